"""Builds and starts a language that is only data: its suffixes, a build command and a start command."""

import os
import re
import shlex
import shutil
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from mazegrade.errors import GraderError
from mazegrade.languages.binaries import remove_stale_builds
from mazegrade.languages.language import Need, Program, commands_of
from mazegrade.languages.sources import ASIDE, MOST_PROGRAMS, is_named, likelihood, source_files, source_text
from mazegrade.languages.starts import Start, given_start, usual_starts
from mazegrade.languages.supplied import Supplied
from mazegrade.languages.tools import NO_SEED, run_build, search_path
from mazegrade.model.assignment import Assignment, RunRules, SimpleLanguage
from mazegrade.model.program import Build
from mazegrade.sandbox.command import Command, Workspace

_FILE_PLACEHOLDER = re.compile(r"\{(sources|main|stem)\}")
_CASE_PLACEHOLDER = re.compile(r"\{(rows|cols|size|seed|maze_file)\}")
_DEFINES_MAIN = re.compile(r"\bmain\s*(\(|=|::|\{)", re.IGNORECASE)
_SOFTWARE_FOLDERS = ("bin", "lib", "lib64", "libexec", "include", "share")


def build(
    name: str, language: SimpleLanguage, workspace: Workspace, assignment: Assignment, supplied: Supplied
) -> Program:
    """`run.build` and `run.command` take the place of the language's own commands."""
    rules = assignment.run
    sources = source_files(workspace.project, [suffix.lower() for suffix in language.suffixes])
    mains = _likeliest_mains(workspace.project, sources, supplied.paths)
    mains = [path for path in mains if not rules.main or is_named(path, rules.main)]
    if not mains:
        return Program(Build(False, name, f"The project has no {rules.main or f'{name} source file'}"))
    remove_stale_builds(workspace.project, {*supplied.paths, *sources})
    build_words, start_words = rules.build or language.build, rules.command or language.start
    base = _environment(
        workspace,
        name,
        [tool for words in (build_words, start_words, *commands_of(assignment)) for tool in _tools(words)],
    )
    result = Build(True, name, "Nothing was built")
    if build_words:
        command = replace(base, argv=_with_files(build_words, sources, mains[0]))
        result = run_build(workspace, command, assignment.limits, name, shlex.join(command.argv))
    if not result.ok:
        return Program(result)
    mains = mains[: 1 if _names_main(build_words) else MOST_PROGRAMS]
    commands = dict.fromkeys(_with_files(start_words, sources, main) for main in mains)

    def start_for(rules: RunRules) -> Start:
        words = _with_files(rules.command, sources, mains[0])
        return given_start(replace(rules, command=words), replace(base, argv=words[:1]))

    starts = tuple(start for words in commands for start in _starts(words, base, rules))
    return Program(result, starts, NO_SEED, start_for)


def needs(language: SimpleLanguage) -> Iterator[Need]:
    for tool in dict.fromkeys((*_tools(language.build), *_tools(language.start))):
        yield Need(tool, shutil.which(tool), f"install {tool}, so that it is on the PATH")


def _starts(words: tuple[str, ...], base: Command, rules: RunRules) -> Sequence[Start]:
    if rules.command or any(_CASE_PLACEHOLDER.search(word) for word in words):
        return [given_start(replace(rules, command=words), replace(base, argv=words[:1]))]
    return usual_starts(replace(base, argv=words), rules)


def _likeliest_mains(folder: Path, sources: Sequence[Path], supplied: Collection[Path]) -> list[Path]:
    """Return the sources, with those first that are likeliest to be the program and not a test or a module."""
    texts = {path: source_text(folder / path) for path in sources}
    real = [path for path in sources if likelihood(path) != ASIDE]
    imports = {
        path: " ".join(re.findall(r"(?im)^.*\b(?:import|require|use|include|mod|load)\b.*", texts[path]))
        for path in real
    }

    def is_imported(path: Path) -> bool:
        name = re.compile(rf"\b{re.escape(path.stem)}\b")
        return any(name.search(lines) for other, lines in imports.items() if other != path)

    def rank(path: Path) -> tuple[object, ...]:
        lacks_main = not _DEFINES_MAIN.search(texts[path])
        return path not in real, is_imported(path), path in supplied, lacks_main, likelihood(path), len(path.parts)

    return sorted(sources, key=rank)


def _names_main(words: Sequence[str]) -> bool:
    return any("{main}" in word or "{stem}" in word for word in words)


def _with_files(words: Sequence[str], sources: Sequence[Path], main: Path) -> tuple[str, ...]:
    """Fill in {sources}, {main} and {stem}. In a shell's script, the word after -c, the names are quoted."""
    names = {"sources": list(map(_as_argument, sources)), "main": [_as_argument(main)], "stem": [main.stem]}

    def quoted(match: re.Match[str]) -> str:
        return shlex.join(names[match[1]])

    def plain(match: re.Match[str]) -> str:
        return " ".join(names[match[1]])

    filled: list[str] = []
    for number, word in enumerate(words):
        if whole := _FILE_PLACEHOLDER.fullmatch(word):
            filled += names[whole[1]]
            continue
        is_script = number > 0 and words[number - 1] == "-c"
        filled.append(_FILE_PLACEHOLDER.sub(quoted if is_script else plain, word))
    return tuple(filled)


def _as_argument(path: Path) -> str:
    """A file's name must not pass for an option."""
    return f"./{path.as_posix()}" if path.as_posix().startswith("-") else path.as_posix()


def _tools(words: Sequence[str]) -> list[str]:
    """Return the installed program that a command starts, if it does. A relative path is the project's own file."""
    is_own = not words or "{" in words[0] or ("/" in words[0] and not os.path.isabs(words[0]))
    return [] if is_own else [words[0]]


def _environment(workspace: Workspace, language: str, tools: Sequence[str]) -> Command:
    """Return a command with no words yet, which sees these tools wherever they are installed."""
    folders: list[str] = []
    readable: list[Path] = []
    for tool in dict.fromkeys(tools):
        found = shutil.which(tool)
        if found is None:
            raise GraderError(
                f"The language {language} needs {tool}, which is not on this machine's PATH. "
                "Install it, and grade this work again."
            )
        launcher = Path(found).parent.resolve() / Path(found).name
        if not workspace.can_read(launcher):
            raise GraderError(f"Students' commands run as another user, who may not read {launcher}.")
        folders.append(str(launcher.parent))
        readable += (*_installation(launcher), *_installation(launcher.resolve()), Path(found).absolute())
    path = os.pathsep.join([*folders, search_path(workspace)])
    return Command((), env={"PATH": path}, readable=tuple(filter(workspace.can_read, dict.fromkeys(readable))))


def _installation(program: Path) -> list[Path]:
    """Return what a program needs to see of the folder that it is installed in.

    A folder that is named after it (/usr/local/go, /opt/node-v22) is all its own. Any other may be a home or hold a
    course's files, so only its folders for software are shown.
    """
    is_in_bin = program.parent.name == "bin"
    prefix = program.parents[1] if is_in_bin else program.parent
    is_personal = prefix in (Path.home().resolve(), Path.home().resolve() / ".local")
    if not is_personal and re.match(rf"{re.escape(program.name)}($|[-_.\d])", prefix.name):
        return [prefix]
    if not is_in_bin:
        return [program]
    # ~/.local/share holds the user's own data, and /usr/local/share is kept out of the sandbox.
    is_shared = is_personal or prefix == Path("/usr/local")
    folders = (prefix / name for name in _SOFTWARE_FOLDERS if not (is_shared and name == "share"))
    return [folder for folder in folders if folder.is_dir()]
