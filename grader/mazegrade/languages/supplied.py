"""Lays the instructor's files (`run.supplied`) over a project, and over the student's own copies of them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from mazegrade.languages.sources import source_text
from mazegrade.projects import HEADERS, language_of, project_files
from mazegrade.sandbox import tree

_NATIVE = ("C", "C++")
_JAVA = (".java", ".jar", ".class")
_PACKAGE = re.compile(r"^\s*package\s+([\w.]+)\s*;", re.MULTILINE)


@dataclass(frozen=True)
class Supplied:
    paths: frozenset[Path] = frozenset()  # the files of the project that are the instructor's
    # The same files with none of the student's among them, for a compiler to search: a student's string.h on the search
    # path would hide the system's.
    pure: tuple[Path, ...] = ()
    folder: Path | None = None  # holds `pure`

    @property
    def header_folders(self) -> list[Path]:
        """Outermost first, so that both <course/stack.h> and <stack.h> find course/stack.h."""
        above = {folder for path in self.pure if path.suffix.lower() in (*HEADERS, "") for folder in path.parents}
        return sorted(folder for folder in above if self.folder and folder.is_relative_to(self.folder))

    @property
    def libraries(self) -> list[Path]:
        return [path for path in self.pure if is_library(path)]

    @property
    def library_folders(self) -> list[Path]:
        return sorted({path.parent for path in self.libraries})


def is_library(path: Path) -> bool:
    return path.suffix in (".a", ".o", ".dylib") or ".so" in path.suffixes


def lay_supplied(project: Path, files: Sequence[tuple[str, bytes]]) -> Supplied:
    if not files:
        return Supplied()
    folder = project.with_name("supplied")
    names = {Path(name) for name, _ in files}
    students = [path for path in project_files(project) if path not in names]
    laid: set[Path] = set()
    for name, content in files:
        path = Path(name)
        tree.write_file(folder, path, content)
        copies = [other for other in students if other not in laid and _is_copy(project, other, folder, path)]
        if path.suffix in _JAVA:  # a class is found by its package, and must not be there twice
            for copy in copies:
                tree.remove(project / copy)
            students = [other for other in students if other not in copies]
            copies = []
        # A makefile that compiles every source that it finds must not find this one twice.
        is_placed = copies and language_of(path) in _NATIVE and not (project / path).exists()
        for place in copies if is_placed else (path, *copies):
            tree.write_file(project, place, content)
            laid.add(place)
    return Supplied(frozenset(laid), tuple(folder / name for name, _ in files), folder)


def _is_copy(project: Path, other: Path, folder: Path, supplied: Path) -> bool:
    """Whether a student's file stands for a supplied one. A Node.java of another package, or a package's
    __init__.py, merely shares its name."""
    if other.name.lower() != supplied.name.lower():
        return False
    if supplied.suffix == ".java":
        packages = [_PACKAGE.findall(source_text(file))[:1] for file in (project / other, folder / supplied)]
        return packages[0] == packages[1]
    if supplied.suffix.lower() in (*HEADERS, ".jar") or language_of(supplied) in _NATIVE or is_library(supplied):
        return True
    return f"/{other.as_posix()}".lower().endswith(f"/{supplied.as_posix()}".lower()) and str(supplied) != "__init__.py"
