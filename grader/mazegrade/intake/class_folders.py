"""Tells a folder that holds several students, such as a wrapper or a section, from one student's project."""

import re
from collections.abc import Collection, Sequence
from pathlib import Path

from mazegrade.intake.archive_kinds import archive_kind
from mazegrade.projects import is_source

_CLASS_NAME = re.compile(
    r"\b(submissions|students|hand ?ins|uploads|downloads?|abgaben|entregas|consegne|inzendingen|rendus)\b|^class$"
    r"|\b(section|sec|sect|tutorial|tut|period|recitation|discussion|cohort) ?([a-z]?\d{1,5}[a-z]?|[a-z])\b"
)
_BUILD_NAMES = {"src", "makefile", "pom.xml", "build.gradle", "cmakelists.txt", "pyproject.toml", "__init__.py"}
# The words from which students make the names of their own files and folders.
_PROJECT_WORD = re.compile(
    r"(maze|labyrinth|main|app|src|source|code|lib|include|bin|build|target|dist|doc|test|data|asset|resource|image"
    r"|example|sample|out|output|input|result|run|log|report|readme|note|solution|solved|solver?|gen|generator|dfs|bfs"
    r"|path|cell|graph|grid|node|util|part|task|step|stage|lab|hw|project|assignment|exercise|version|v|x|old|new"
    r"|final|draft|backup|copy|small|medium|large|big|size|seed|case|my|java|python|cpp)s?"
)
_OUTPUT_SUFFIXES = {".txt", ".out", ".json", ".ps"}


def is_named_for_a_class(path: Path) -> bool:
    """Whether the name is one such as "submissions" or "Section 2"."""
    return bool(_CLASS_NAME.search(re.sub(r"[_.-]", " ", path.name.lower().removesuffix(".zip"))))


def is_code_project(children: Sequence[Path]) -> bool:
    """Whether a folder with these entries is one program. A stray main.py among many students does not make it so."""
    if any(child.name.lower() in _BUILD_NAMES for child in children):
        return True
    has_own_source = any(is_source(child.name) and _is_project_name(child) for child in children)
    return has_own_source and sum(not is_source(child.name) for child in _possible_students(children)) < 3


def holds_students(folder: Path, children: Sequence[Path], alone: bool) -> bool:
    """Whether the folder surely holds students. `alone`: there is nothing beside it."""
    if is_code_project(children):
        return False
    students = _possible_students(children)
    if is_named_for_a_class(folder):
        return not children or (bool(students) and (alone or 2 * len(students) > len(children)))
    if alone and children and all(child.is_dir() and is_named_for_a_class(child) for child in children):
        return True
    whole_works = [child for child in students if child.is_dir() or archive_kind(child)]
    has_sources = any(is_source(child.name) for child in children)
    return alone and not has_sources and len(whole_works) >= 3 and 2 * len(whole_works) > len(children)


def may_hold_students(folder: Path, children: Sequence[Path], shared: Collection[str], alone: bool) -> bool:
    """Whether the folder is worth a person's look. `shared` holds the names that the folders beside it use too."""
    if is_code_project(children):
        return False
    if is_named_for_a_class(folder) and _possible_students(children):
        return True
    if not alone and any(is_source(child.name) for child in children):
        return False
    # Students give their files the same names as each other, or their own name. Sections do neither.
    students = [
        child
        for child in _possible_students(children)
        if child.name not in shared and not (len(folder.name) > 2 and folder.name.lower() in child.name.lower())
    ]
    return len(students) >= 2 and 2 * len(students) > len(children)


def _possible_students(children: Sequence[Path]) -> list[Path]:
    return [child for child in children if not _is_project_name(child) and may_be_work(child)]


def may_be_work(path: Path) -> bool:
    if path.is_symlink():
        return False
    if path.is_dir() or is_source(path.name) or path.suffix.lower() in _OUTPUT_SUFFIXES:
        return True
    try:
        return path.is_file() and archive_kind(path) is not None
    except OSError:
        return False


def _is_project_name(path: Path) -> bool:
    """Whether the name says only what the file is, as MazeSolver.java and out_4x4.txt do, and not whose."""
    words = re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", path.name.partition(".")[0]))
    return bool(words) and all(_PROJECT_WORD.fullmatch(word.lower()) for word in words)
