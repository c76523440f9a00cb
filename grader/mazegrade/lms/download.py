"""A class: a folder or an archive with one entry a student, or an LMS download."""

import os
import tempfile
from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from itertools import chain
from pathlib import Path

from mazegrade.errors import UsageError
from mazegrade.intake.allowance import DOWNLOAD, Unopenable, UnpackedSoFar
from mazegrade.intake.archive_kinds import archive_kind
from mazegrade.intake.class_folders import (
    holds_students,
    is_code_project,
    is_named_for_a_class,
    may_be_work,
    may_hold_students,
)
from mazegrade.intake.entry import Entry
from mazegrade.intake.extract import extract
from mazegrade.intake.folders import RESULTS_MARK
from mazegrade.intake.names import listed
from mazegrade.lms import recognise
from mazegrade.lms.base import Download
from mazegrade.projects import is_clutter

_MOST_LEVELS = 5


@contextmanager
def open_download(
    source: Path, skip: Collection[Path] = (), plain: bool = False, depth: int | None = None
) -> Iterator[Download]:
    """The students in `source`, sorted by id.

    `skip` holds resolved paths. `plain` ignores what looks like an LMS, a wrapper or a section. `depth` says how many
    folders down the students lie.
    """
    if not source.is_dir() and not source.is_file():
        raise UsageError(f"there is no folder or archive {source}")
    if source.is_file() and not archive_kind(source):
        raise UsageError(f"{source} is neither a folder nor an archive. For one submission, use `mazegrade check`.")
    with ExitStack() as scratch:
        finder = _Finder(skip, plain, scratch, UnpackedSoFar(DOWNLOAD))
        paths = finder.inside(source)
        download = finder.search(paths, source.is_file()) if depth is None else finder.at_depth(paths, depth)
        yield _checked(download, source)


@dataclass(frozen=True)
class _Finder:
    """Finds the level of a class's folders at which the students lie."""

    skip: Collection[Path]
    plain: bool
    scratch: ExitStack  # keeps the unpacked archives until the download is closed
    usage: UnpackedSoFar

    def inside(self, path: Path) -> list[Path]:
        """The entries of a folder, or of an archive of the class."""
        if path.is_dir():
            return _listing(path, self.skip)
        temporary = tempfile.TemporaryDirectory(prefix="mazegrade-", ignore_cleanup_errors=True)
        folder = Path(self.scratch.enter_context(temporary), path.name)
        try:
            extract(path, archive_kind(path) or "zip", folder, self.usage)
        except Unopenable as refusal:
            raise UsageError(f"{refusal.about(str(path))} Download it again, or unpack it yourself.") from None
        return _listing(folder, ())

    def at_depth(self, paths: list[Path], depth: int) -> Download:
        for _ in range(depth):
            opened = (self.inside(path) if path.is_dir() or _is_class_archive(path) else [path] for path in paths)
            paths = list(chain.from_iterable(opened))
        return (None if self.plain else recognise(paths)) or _one_student_each(paths)

    def search(self, paths: list[Path], packed: bool, depth: int = 0) -> Download:
        if not self.plain and (download := recognise(paths)):
            return download
        folders = {path: self.inside(path) for path in paths if _is_readable_folder(path)}
        alone = len(paths) == 1
        # An archive's only folder is a wrapper, unless it is one program.
        if packed and alone and folders and not is_code_project(folders[paths[0]]):
            return self.search(folders[paths[0]], packed, depth + 1)
        if self.plain or depth > _MOST_LEVELS:
            return _one_student_each(paths)
        if paths and all(path in folders or _is_class_archive(path) for path in paths):
            folders |= {path: self.inside(path) for path in paths if path not in folders}
        loose = [path for path in paths if path not in folders]
        below = [*chain.from_iterable(folders.values()), *loose]
        if _are_downloads(folders) and (download := recognise(below)):
            return download
        # A class list or a note beside the folders says nothing about them.
        alone = len(folders) == 1 and not any(map(may_be_work, loose))
        if folders and all(holds_students(path, children, alone) for path, children in folders.items()):
            download = self.search(below, False, depth + 1)
            names = listed([path.name for path in folders])
            notice = f"The students were found inside {names}. If that is wrong, give --plain or --depth."
            return replace(download, notices=(notice, *download.notices))
        if alone and (download := self.search(below, packed, depth + 1)).lms:
            return download
        return _one_student_each(paths, _doubts(folders, depth))


def _is_readable_folder(path: Path) -> bool:
    return path.is_dir() and not path.is_symlink() and os.access(path, os.R_OK | os.X_OK)


def _is_class_archive(path: Path) -> bool:
    return path.is_file() and is_named_for_a_class(path) and archive_kind(path) is not None


def _are_downloads(folders: Mapping[Path, list[Path]]) -> bool:
    """Whether each folder is a download of the same LMS, and not a student's that holds a file with such a name."""
    downloads = []
    for children in filter(None, folders.values()):
        if not (download := recognise(children)):
            return False
        downloads.append(download)
    several = any(len(download.entries) > 1 for download in downloads) or all(map(is_named_for_a_class, folders))
    return len({download.lms for download in downloads}) == 1 and (several or len(folders) == 1)


def _doubts(folders: Mapping[Path, list[Path]], depth: int) -> dict[Path, str]:
    uses = Counter(child.name for children in folders.values() for child in children)
    shared = {name for name, times in uses.items() if times > 1}
    return {
        folder: f"It was graded as one student, but may hold several: {listed([child.name for child in children])}. "
        f"If it does, give --depth {depth + 1}; if not, --depth {depth}."
        for folder, children in folders.items()
        if may_hold_students(folder, children, shared, alone=len(folders) == 1)
    }


def _one_student_each(paths: list[Path], doubts: Mapping[Path, str] | None = None) -> Download:
    """Namesakes in two sections are told apart by the section's name."""
    uses = Counter(path.name for path in paths)
    entries = []
    for path in paths:
        name = path.name if uses[path.name] == 1 else f"{path.parent.name}/{path.name}"
        remarks = (doubts[path],) if doubts and path in doubts else ()
        entries.append(Entry(name, ((path.name, path),), remarks=remarks))
    return Download(tuple(entries))


def _listing(folder: Path, skip: Collection[Path]) -> list[Path]:
    def is_ours(path: Path) -> bool:
        if path.resolve() in skip or (path / RESULTS_MARK / "results").is_dir():
            return True
        # So is a folder that was made only to hold ours.
        return any(ours.is_relative_to(path.resolve()) for ours in skip) and not _listing(path, skip)

    paths = sorted(folder.iterdir())
    return [path for path in paths if not (path.name.startswith(".") or is_clutter(path.name) or is_ours(path))]


def _checked(download: Download, source: Path) -> Download:
    if not download.entries:
        raise UsageError(f"{source} holds no submissions")
    [(commonest, times)] = Counter(entry.id for entry in download.entries).most_common(1)
    if times > 1:
        raise UsageError(f"{source} holds {times} submissions by {commonest}. Is it more than one assignment?")
    return replace(download, entries=tuple(sorted(download.entries, key=lambda entry: (entry.id.casefold(), entry.id))))
