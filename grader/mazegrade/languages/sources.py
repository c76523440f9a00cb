"""A project's source files: their text, and which of them is likely to be the program."""

import re
from collections.abc import Collection, Iterable
from pathlib import Path

from mazegrade.projects import project_files
from mazegrade.text import decode

MOST_PROGRAMS = 4  # entry points tried in one project
_LONGEST_SOURCE = 2 << 20
_ASIDE = re.compile(r"test|(?<![a-z])(old|bak|temp|tmp)(?![a-z])|backup|copy|scratch|example|demo|bench|^setup$")
_MARKS_OF_A_MANUAL = (
    "element-list",
    "package-list",
    "doxygen.css",
    "jacoco-sessions.html",
)  # such folders hold scripts
LIKELY, POSSIBLE, UNLIKELY, ASIDE = range(4)


def source_files(folder: Path, suffixes: Collection[str]) -> list[Path]:
    """Return the project's files with these suffixes, relative and sorted, without those that a tool wrote."""
    files = project_files(folder)
    manuals = {path.parent for path in files if path.name in _MARKS_OF_A_MANUAL and path.parent != Path()}
    return [
        path
        for path in files
        if path.suffix.lower() in suffixes
        and not ("CMakeFiles" in path.parts or belongs_to_a_page(path))
        and not (path.suffix == ".js" and manuals.intersection(path.parents))
    ]


def belongs_to_a_page(path: Path) -> bool:
    """Whether a file is a web page's script: minified, or in the NAME_files folder of a page that a browser saved."""
    is_saved = any(part.endswith("_files") for part in path.parts[:-1])
    return path.name.endswith(".min.js") or (is_saved and path.suffix in (".js", ".mjs", ".php"))


def source_text(path: Path) -> str:
    with path.open("rb") as file:
        return decode(file.read(_LONGEST_SOURCE))


def likelihood(path: Path) -> int:
    """How likely a file of this name is to be the program, and not a test or an old draft. Lower is likelier."""
    stem = path.stem.lower()
    if _ASIDE.search(stem) or any(re.fullmatch(r"tests?|old|backup|examples?", part.lower()) for part in path.parts):
        return ASIDE
    if stem in ("main", "maze", "__main__"):
        return LIKELY
    return POSSIBLE if re.search(r"main|maze|path|proj|driver|run|app", stem) else UNLIKELY


def likeliest_first(paths: Iterable[Path]) -> list[Path]:
    return sorted(paths, key=lambda path: (likelihood(path), len(path.parts), path))


def is_the_program_broken(working: Iterable[Path], broken: Iterable[Path]) -> bool:
    """Whether what failed to compile is the program itself, and what compiled only a test or a sideline."""
    return min(map(likelihood, broken), default=ASIDE + 1) < min(map(likelihood, working), default=ASIDE + 1)


def is_named(path: Path, main: str) -> bool:
    """Whether `[run] main` means this file. The folder, the suffix and the letter case are optional."""
    wanted = "/" + main.lower().removeprefix("./")
    return any(f"/{name.as_posix().lower()}".endswith(wanted) for name in (path, path.with_suffix("")))
