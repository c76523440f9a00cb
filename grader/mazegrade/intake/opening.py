"""Opens one file, folder or archive as a submission: a private copy, without wrapper folders or inner archives."""

import filecmp
import os
import re
import shutil
import tempfile
import zipfile
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from mazegrade.errors import UsageError
from mazegrade.intake.allowance import ARCHIVE_DEPTH, MEGABYTE, SUBMISSION, Unopenable, UnpackedSoFar
from mazegrade.intake.archive_kinds import archive_kind
from mazegrade.intake.folders import copy_item, files_under, survey
from mazegrade.model.submission import Submission
from mazegrade.projects import is_source

_REPORT_SUFFIXES = {".pdf", ".doc", ".docx", ".odt", ".rtf", ".pages"}
_OUTPUT_SUFFIXES = {".txt", ".out", ".json", ".ps"}


@dataclass(frozen=True)
class OpenedSubmission(Submission):
    remarks: tuple[str, ...] = ()  # what was left out or left packed


@contextmanager
def open_submission(path: str | os.PathLike[str], suffixes: Collection[str] = ()) -> Iterator[OpenedSubmission]:
    """An output file as it is; anything else as a private folder, unpacked and unwrapped, which lasts for the block.

    `suffixes` are those of the assignment's own languages, whose files count as source too.
    Raises Unopenable, whose text is a sentence for the student, for an archive that is broken, past a limit or of a
    kind that cannot be opened.
    """
    origin, path = os.fspath(path), Path(path)
    name = Path(os.path.abspath(path)).name
    if not path.exists():
        raise UsageError(f"there is no file or folder {origin}")
    kind = archive_kind(path) if path.is_file() else None  # a pipe must not be read twice
    if not (kind or path.is_dir() or is_source(name, suffixes) or path.suffix.lower() == ".jar"):
        yield OpenedSubmission(name, path, origin)
        return
    with tempfile.TemporaryDirectory(prefix="mazegrade-", ignore_cleanup_errors=True) as scratch:
        folder, usage = Path(scratch, "work"), UnpackedSoFar(SUBMISSION)
        folder.mkdir()
        remarks: list[str] = []
        try:
            if kind:
                remarks += _extract(path, kind, folder, usage)
            elif path.is_dir():
                items, remarks = survey(path, usage, skip=[Path(scratch).resolve()])
                for relative, item in items:
                    copy_item(item, folder / relative)
            else:
                usage.spend(path.stat().st_size)
                copy_item(path, folder / name)
            remarks += tidy(folder, Path(scratch), usage, suffixes, depth=1 if kind else 0)
        except Unopenable as refusal:
            raise refusal.about(name) from None
        yield OpenedSubmission(name, folder, origin, remarks=tuple(remarks))


def tidy(folder: Path, scratch: Path, usage: UnpackedSoFar, suffixes: Collection[str], depth: int = 0) -> list[str]:
    """Leave the work itself at the top of `folder`. Returns notes on the choices that a person may want to check.

    Wrapper folders go, and inner archives are unpacked, except beside loose sources that are a program already. An
    archive that cannot be opened raises Unopenable only where it may have held the work.
    """
    _unwrap(folder, scratch)
    loose = _sources(folder, suffixes)
    # Beside loose sources, an archive further down is a library or test data.
    candidates = [path for path in files_under(folder) if not loose or path.parent == folder]
    archives = [(path, kind) for path in candidates if (kind := archive_kind(path) or _source_jar(path, loose))]
    if archives and depth >= ARCHIVE_DEPTH and not loose:
        raise Unopenable(f"it holds archives inside archives past the limit of {ARCHIVE_DEPTH} deep")
    notes, refusals, projects = [], [], []
    for archive, kind in archives if depth < ARCHIVE_DEPTH else ():
        unpacked = Path(tempfile.mkdtemp(dir=scratch))
        try:
            inner_notes = _extract(archive, kind, unpacked, usage) + tidy(unpacked, scratch, usage, suffixes, depth + 1)
        except Unopenable as refusal:
            refusals.append(Unopenable(f"{archive.name}: {refusal}", refusal.held))
            shutil.rmtree(unpacked)
            continue
        inner = _sources(unpacked, suffixes)
        if loose and inner and (_has_main(loose) or not _has_main(inner)):
            notes.append(f"{archive.name} was left packed, and the sources beside it were graded.")
            continue
        notes += inner_notes
        if inner:
            projects.append(archive.name)
            loose = _drop_copies(loose, inner)
        _put_in_place(unpacked, archive)
    if refusals and not _sources(folder, suffixes):
        decisive = max(refusals, key=lambda refusal: refusal.held)
        if decisive.held or not any(map(_may_be_output, files_under(folder))):
            raise decisive
    if len(projects) > 1:
        notes.append(f"Several archives hold sources, and all were unpacked: {', '.join(projects)}.")
    _unwrap(folder, scratch)
    return notes + [f"Not opened: {refusal}." for refusal in refusals]


def _sources(folder: Path, suffixes: Collection[str] = ()) -> list[Path]:
    return [path for path in files_under(folder) if is_source(path.name, suffixes)]


def _head(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(MEGABYTE)


def _has_main(sources: list[Path]) -> bool:
    return any(path.suffix == ".py" or re.search(rb"\bmain\s*\(", _head(path)) for path in sources)


def _may_be_output(path: Path) -> bool:
    return path.suffix.lower() in _OUTPUT_SUFFIXES and "readme" not in path.name.lower()


def _source_jar(path: Path, loose: list[Path]) -> str | None:
    """Eclipse exports a project as a jar. With no other sources in sight, one that holds some is the work."""
    if loose or path.suffix.lower() != ".jar" or not zipfile.is_zipfile(path):
        return None
    with path.open("rb") as file:
        file.seek(max(path.stat().st_size - MEGABYTE, 0))  # a zip's table of contents is at its end
        return "zip" if b".java" in file.read() else None


def _drop_copies(loose: list[Path], inner: list[Path]) -> list[Path]:
    """A file that was handed in both loose and packed would be compiled twice."""
    packed = {path.name: path for path in inner}
    copies = {path for path in loose if path.name in packed and filecmp.cmp(path, packed[path.name], shallow=False)}
    for path in copies:
        path.unlink()
    return [path for path in loose if path not in copies]


def _put_in_place(unpacked: Path, archive: Path) -> None:
    """The contents take the archive's place, in a folder of its name only where they would clash."""
    archive.unlink()
    if not _move_contents(unpacked, archive.parent):
        unpacked.rename(archive)


def _move_contents(source: Path, target: Path) -> bool:
    entries = list(source.iterdir())
    clashes = [entry for entry in entries if (target / entry.name).exists()]
    if not all(entry.is_file() and filecmp.cmp(entry, target / entry.name, shallow=False) for entry in clashes):
        return False
    for entry in entries:
        entry.replace(target / entry.name)
    return True


def _unwrap(folder: Path, scratch: Path) -> None:
    """A wrapper is a folder with nothing beside it but, at most, written reports."""
    while True:
        entries = [path for path in folder.iterdir() if path.is_dir() or path.suffix.lower() not in _REPORT_SUFFIXES]
        if len(entries) != 1 or not entries[0].is_dir() or _is_part_of_project(entries[0]):
            return
        aside = entries[0].rename(Path(tempfile.mkdtemp(dir=scratch)) / "wrapper")  # it may hold its own namesake
        if not _move_contents(aside, folder):
            aside.rename(entries[0])
            return


def _is_part_of_project(folder: Path) -> bool:
    """Whether build commands or imports would name this folder: src, or a Python or Java package."""
    if folder.name == "src" or ((folder / "__main__.py").exists() and (folder / "__init__.py").exists()):
        return True
    for path in [path for path in _sources(folder) if path.suffix == ".java"][:20]:
        package = re.search(rb"\bpackage\s+([\w.]+)\s*;", _head(path))
        if package and tuple(package[1].decode().split(".")) == path.parent.relative_to(folder.parent).parts:
            return True
    return False


def _extract(archive: Path, kind: str, folder: Path, usage: UnpackedSoFar) -> list[str]:
    from mazegrade.intake.extract import extract  # late, since most self-checks open no archive

    return extract(archive, kind, folder, usage)
