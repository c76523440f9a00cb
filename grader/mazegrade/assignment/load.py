"""Finds an assignment file, and lays it over those that it extends."""

import os
import re
import shlex
import tomllib
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from mazegrade.assignment.convert import to_assignment
from mazegrade.assignment.validate import check_keys, check_sense, nearest
from mazegrade.errors import AssignmentError
from mazegrade.model.assignment import NO_ASSIGNMENT, Assignment, Plugin
from mazegrade.registry import check_names, installed_plugins
from mazegrade.text import NotText, decode, plain

Table = dict[str, Any]

_MOST_FILE_MB = 64
_MOST_SUPPLIED_MB = 128
_PRESET_FOLDER = Path(__file__).parent.parent / "presets"
_PRESET_FILES = {path.parent.name.replace("_", "-"): path for path in _PRESET_FOLDER.glob("*/preset.toml")}
PRESETS = tuple(sorted(_PRESET_FILES))

# What comes along when a file is copied from a page or a terminal: fences anywhere, and a prompt above.
_WRAPPING = re.compile(
    r"^[ \t]*(?:```\w*|~~~\w*|</?pre>)[ \t]*$|\A[^\n=#\[]*[$%>] ?(?:cat|type|more) [^\n]*", re.MULTILINE
)

# Keys whose values are our own words, in which letter case means nothing.
_CHOICES = {"checks", "gates", "generator", "grid", "solver", "solvers", "shortest", "order", "search_order"}
_CHOICES |= {"openings", "seeding", "format", "sections", "rng", "start", "strategy", "hand", "language", "kind"}
_CHOICES |= {"ends", "loops", "reach", "bits", "one_means", "coordinates", "length_counts"}


def preset_text(name: str) -> str:
    return _locate(name, _PRESET_FOLDER).read_text(encoding="utf-8")


def load_assignment(source: str | os.PathLike[str] | Assignment, *, found: bool = False) -> Assignment:
    """The assignment that a preset's name or a TOML file's path gives.

    `found` says that the user did not name the file. It may then be a student's, so its plugins are refused.
    """
    if source is NO_ASSIGNMENT and (plugins := installed_plugins()):
        return replace(NO_ASSIGNMENT, plugins=plugins)
    if isinstance(source, Assignment):
        return source
    name = os.fspath(source)
    path = _locate(name, Path())
    table = _table(path, (), [])
    if found and any(plugin.source not in _presets_code() for plugin in table.get("plugins", ())):
        raise AssignmentError(
            f"{name} has plugins, which are code that runs outside the sandbox, and you did not name this file. "
            f"If you trust it, name it: mazegrade check PATH -a {shlex.quote(name)}, or pytest {shlex.quote(name)}"
        )
    table.setdefault("name", name.lower() if name.lower() in PRESETS else path.stem)
    try:
        assignment = to_assignment(table, name)
        check_names(assignment.plugins)
        check_sense(assignment)
    except AssignmentError as error:
        raise AssignmentError(f"{name}: {error}") from None
    return assignment


def _presets_code() -> set[bytes]:
    return {path.read_bytes() for path in _PRESET_FOLDER.glob("*/*.py")}


def assignment_files(source: str | os.PathLike[str]) -> tuple[Path, ...]:
    """An assignment's file, those that it extends and those that they name. Presets are not among them."""
    files: list[Path] = []
    _table(_locate(os.fspath(source), Path()), (), files)
    return tuple(dict.fromkeys(path for path in files if not path.is_relative_to(_PRESET_FOLDER)))


def _locate(name: str, folder: Path) -> Path:
    if name.lower() in PRESETS:
        return _PRESET_FILES[name.lower()]
    path = folder / name
    if path.is_dir():
        path /= "assignment.toml"
    if not path.is_file():
        raise AssignmentError(
            f"no preset or file is named {name!r}.{nearest(name, PRESETS)} The presets are {', '.join(PRESETS)}."
        )
    return path


def _table(path: Path, extenders: tuple[Path, ...], files: list[Path]) -> Table:
    """Every file that is read is added to `files`."""
    try:
        if path.resolve() in extenders:
            raise AssignmentError("extends: the files extend each other in a circle")
        written = tomllib.loads(_WRAPPING.sub("", plain(decode(path.read_bytes()))))
        if not written:
            raise AssignmentError('the file sets nothing. Start it with a line such as extends = "dfs-bfs"')
        table: Table = _with_lower_case_names(written)
        if not path.is_relative_to(_PRESET_FOLDER):  # tests hold the presets to the schema, which saves start-up time
            check_keys(table)
        inherited: list[Path] = []
        base = _locate(table.pop("extends"), path.parent) if "extends" in table else None
        extended = _table(base, (*extenders, path.resolve()), inherited) if base else {}
        presets = [file.parent for file in inherited if file in _PRESET_FILES.values()]
        files += [path, *_read_named_files(table, partial(_find, path.parent, presets)), *inherited]
        # The extended file's rubric may need its plugins, so this list alone does not replace.
        return _merge(extended, {**table, "plugins": [*extended.get("plugins", ()), *table.get("plugins", ())]})
    except (AssignmentError, NotText, tomllib.TOMLDecodeError) as error:
        raise AssignmentError(f"{path}: {error}") from None
    except RecursionError:
        raise AssignmentError(f"{path}: its values are nested too deeply") from None
    except OSError as error:
        raise AssignmentError(f"{path}: cannot read {error.filename}: {error.strerror}") from None


def _with_lower_case_names(value: Any, key: str = "") -> Any:
    if isinstance(value, dict) and key not in ("variables", "files"):
        return {name: _with_lower_case_names(item, name) for name, item in value.items()}
    if isinstance(value, list):
        return [_with_lower_case_names(item, key) for item in value]
    return value.lower() if isinstance(value, str) and key in _CHOICES else value


def _find(folder: Path, presets: list[Path], name: str) -> Path:
    """Beside the file that names it, or else in the preset that it extends, whose lines it may have copied."""
    return next((place / name for place in (folder, *presets) if (place / name).exists()), folder / name)


def _read_named_files(table: Table, find: Callable[[str], Path]) -> list[Path]:
    """Put each named file's content in place of its name. Paths count from their own file, so this precedes merging."""
    paths = []

    def read(key: str, name: str) -> tuple[str, bytes]:
        path = find(name)
        if not path.is_file():
            raise AssignmentError(f"{key}: there is no file {path}")
        if path.stat().st_size > _MOST_FILE_MB << 20:
            raise AssignmentError(f"{key}: {path} is over the limit of {_MOST_FILE_MB} MB")
        paths.append(path)
        return path.name, path.read_bytes()

    for section, key in (("maze", "given"), ("tests", "instructor")):
        if key in table.get(section, {}):
            table[section][key] = [read(f"{section}.{key}", name) for name in table[section][key]]
    for case in (*table.get("cases", ()), *table.get("hidden_cases", ())):
        if "maze" in case:
            case["maze"] = read("cases.maze", case["maze"])
    table["plugins"] = [Plugin(*read("plugins", name)) for name in table.get("plugins", ())]
    for owner in (table, *table.get("students", {}).values()):
        if "supplied" in owner.get("run", {}):
            supplied = _supplied_files(map(find, owner["run"]["supplied"]))
            owner["run"]["supplied"] = [(name, path.read_bytes()) for name, path in supplied.items()]
            paths += supplied.values()
    for key in table.get("copies", {}).keys() & {"starter", "earlier"}:
        table["copies"][key] = [find(name).absolute() for name in table["copies"][key]]
    return paths


def _supplied_files(named: Iterable[Path]) -> dict[str, Path]:
    """Each file by the name that it has in a student's project. A later one takes the place of an earlier one."""
    supplied = {}
    for path in named:
        if path.is_file():
            supplied[path.name] = path
        elif path.is_dir():
            inside = {file.relative_to(path).as_posix(): file for file in sorted(path.rglob("*")) if file.is_file()}
            supplied |= {name: file for name, file in inside.items() if not re.search(r"(^|/)(\.|__pycache__)", name)}
        else:
            raise AssignmentError(f"run.supplied: there is no file or folder {path}")
    if sum(path.stat().st_size for path in supplied.values()) > _MOST_SUPPLIED_MB << 20:
        raise AssignmentError(f"run.supplied: the files are over the limit of {_MOST_SUPPLIED_MB} MB")
    return supplied


def _merge(base: Table, own: Table) -> Table:
    """Tables merge key by key. Lists and other values replace."""
    merged = dict(base)
    for key, value in own.items():
        both_tables = isinstance(value, dict) and isinstance(base.get(key), dict)
        merged[key] = _merge(base[key], value) if both_tables else value
    return merged
