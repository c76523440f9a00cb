"""A project's source files: their language, and which of them is likely to be the program."""

import re
from collections.abc import Collection, Iterable
from pathlib import Path

from mazegrade.projects import project_files
from mazegrade.text import decode

SUFFIXES = {".java": "java", ".py": "python", ".c": "c", ".cc": "cpp", ".cpp": "cpp", ".cxx": "cpp", ".c++": "cpp"}
HEADERS = frozenset({".h", ".hh", ".hpp", ".hxx", ".tpp", ".inl", ".inc"})
MOST_PROGRAMS = 4  # entry points tried in one project
_LONGEST_SOURCE = 2 << 20
_ASIDE = re.compile(r"test|(?<![a-z])(old|bak|temp|tmp)(?![a-z])|backup|copy|scratch|example|demo|bench|^setup$")
LIKELY, POSSIBLE, UNLIKELY, ASIDE = range(4)


def source_files(folder: Path) -> list[Path]:
    """Relative and sorted. CMake's own test programs are not the student's."""
    return [path for path in project_files(folder) if language_of(path) and "CMakeFiles" not in path.parts]


def language_of(path: Path) -> str | None:
    return SUFFIXES.get(path.suffix.lower())


def source_text(path: Path) -> str:
    with path.open("rb") as file:
        return decode(file.read(_LONGEST_SOURCE))


def detect_language(folder: Path, supplied: Collection[Path] = ()) -> str | None:
    """The language of most of the student's code. A plotting script beside a C++ project does not make it Python."""
    sizes: dict[str | None, int] = {}
    for path in source_files(folder):
        if path not in supplied:
            sizes[language_of(path)] = sizes.get(language_of(path), 0) + (folder / path).stat().st_size
    if not sizes and supplied and any(p.suffix.lower() in HEADERS for p in project_files(folder) if p not in supplied):
        return detect_language(folder)  # the student wrote only headers, for a supplied driver
    if "cpp" in sizes:
        sizes["cpp"] += sizes.pop("c", 0)
    native = "cpp" if "cpp" in sizes else "c"
    if native in sizes and "java" not in sizes and _has_makefile_that_compiles(folder):
        return native
    return max(sizes, key=lambda language: sizes[language], default=None)


def _has_makefile_that_compiles(folder: Path) -> bool:
    makefiles = (path for path in project_files(folder) if path.name.lower() in ("makefile", "gnumakefile"))
    return any(re.search(r"[gc]\+\+|gcc|clang|\bC(C|XX)\b", source_text(folder / path)) for path in makefiles)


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
