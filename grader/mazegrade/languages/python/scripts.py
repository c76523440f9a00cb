"""Which of a project's Python files start something, and whether they compile. No code of theirs runs here."""

import ast
import re
import traceback
import warnings
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from mazegrade.languages.sources import likeliest_first, source_files, source_text
from mazegrade.projects import SUFFIXES

_LONGEST = 4 << 20


@dataclass(frozen=True)
class Script:
    """A file, together with the project's modules that it imports, directly or not."""

    path: Path
    text: str
    errors: tuple[str, ...]
    imports: frozenset[Path]
    acts: bool  # running it does more than define things
    package_root: Path | None  # the folder from which it must be started with -m


@dataclass(frozen=True)
class _Module:
    text: str
    error: str | None = None
    names: frozenset[str] = frozenset()  # every part of every name that it imports
    acts: bool = True
    levels_up: int = 0  # of its deepest relative import


def read_scripts(folder: Path, compiles_anyway: Callable[[Path], bool]) -> dict[Path, Script]:
    """`compiles_anyway` is asked about a file that our own Python cannot compile, since another may run it."""
    modules = {path: _parse(folder, path) for path in source_files(folder, SUFFIXES["Python"])}
    for path, module in modules.items():
        if module.error and compiles_anyway(path):
            modules[path] = _skim(module.text)
    by_name: dict[str, list[Path]] = {}
    for path in modules:
        by_name.setdefault(path.parent.name if path.stem == "__init__" else path.stem, []).append(path)
    scripts = {}
    for path, module in modules.items():
        used = _with_imports(path, modules, by_name)
        root = path.parents[min(module.levels_up, len(path.parents) - 1)] if module.levels_up else None
        text = "\n".join(modules[one].text for one in used)
        errors = tuple(error for one in used if (error := modules[one].error))
        scripts[path] = Script(path, text, errors, frozenset(used[1:]), module.acts, root)
    return scripts


def entry_scripts(scripts: Mapping[Path, Script], supplied: Collection[Path]) -> list[Script]:
    """The files that may be the program, likeliest first: those that act and that no other such file imports.

    A supplied file is the program only where none of the student's acts, or where it imports theirs that do.
    """
    acting = [scripts[path] for path in likeliest_first(scripts) if scripts[path].acts and path.stem != "__init__"]
    own = {script.path for script in acting if script.path not in supplied}
    acting = [script for script in acting if script.path in own or own <= script.imports]
    acting.sort(key=lambda script: script.path in supplied)
    acting = acting or [scripts[path] for path in likeliest_first(scripts)]
    imported = {path for script in acting for path in script.imports}
    return sorted(acting, key=lambda script: script.path in imported)


def _with_imports(start: Path, modules: Mapping[Path, _Module], by_name: Mapping[str, list[Path]]) -> list[Path]:
    used = [start]
    for path in used:
        for name in sorted(modules[path].names & by_name.keys()):
            # Only what Python would find: beside the importer, or along folders that the import names.
            for other in by_name[name]:
                folders = set(other.parent.parts) - set(path.parent.parts) - modules[path].names - {"src"}
                if not folders and other not in used:
                    used.append(other)
    return used


def _parse(folder: Path, path: Path) -> _Module:
    text = source_text(folder / path)
    if (folder / path).stat().st_size > _LONGEST:
        return _Module(text)
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse((folder / path).read_bytes(), path.as_posix())
            compile(tree, path.as_posix(), "exec", dont_inherit=True)
    except SyntaxError as error:
        # Python would quote the line from a file of this name in our own folder.
        lines = text.splitlines()
        error.text = lines[error.lineno - 1] if error.lineno and 0 < error.lineno <= len(lines) else None
        return _Module(text, "".join(traceback.format_exception_only(error)).rstrip()[:2000])
    except (ValueError, RecursionError, MemoryError) as error:
        return _Module(text, f"{path.as_posix()}: {error or 'nested too deeply'}")
    imports = list(_imports(tree))
    names = [alias.name for node in imports for alias in node.names]
    names += [node.module for node in imports if isinstance(node, ast.ImportFrom) and node.module]
    levels = max((node.level for node in imports if isinstance(node, ast.ImportFrom)), default=0)
    parts = frozenset(part for name in names for part in name.split("."))
    return _Module(text, None, parts, any(map(_acts, tree.body)), levels)


def _skim(text: str) -> _Module:
    """What can be told of a module without parsing it."""
    imports = re.findall(r"^\s*(?:from|import)\s.*", text, re.MULTILINE)
    levels = max(map(len, re.findall(r"^\s*from\s+(\.+)", text, re.MULTILINE)), default=0)
    acts = re.search(r"^((if|for|while|with|try)\b|[\w.]+\()", text, re.MULTILINE) is not None
    return _Module(text, None, frozenset(re.findall(r"\w+", " ".join(imports))), acts, levels)


def _imports(node: ast.AST) -> Iterator[ast.Import | ast.ImportFrom]:
    pending = [node]
    while pending:
        node = pending.pop()
        if isinstance(node, ast.Import | ast.ImportFrom):
            yield node
        for block in ("body", "orelse", "handlers", "finalbody"):
            pending += getattr(node, block, ())


def _acts(statement: ast.stmt) -> bool:
    if isinstance(statement, ast.Expr):
        return not isinstance(statement.value, ast.Constant)
    return isinstance(statement, ast.If | ast.For | ast.While | ast.With | ast.Try | ast.Raise)
