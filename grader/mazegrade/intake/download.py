"""A class: a folder or an archive with one entry a student, or an LMS download."""

import tempfile
from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path

from mazegrade.errors import UsageError
from mazegrade.intake.entry import Download, Entry
from mazegrade.intake.extract import extract
from mazegrade.intake.formats import archive_kind
from mazegrade.intake.limits import DOWNLOAD, Budget, Unopenable
from mazegrade.intake.lms import recognise
from mazegrade.intake.names import is_clutter

# A folder that holds this holds the results of grading, and is nobody's submission.
RESULTS_MARK = ".mazegrade"


@contextmanager
def open_download(source: Path, skip: Collection[Path] = (), plain: bool = False) -> Iterator[Download]:
    """The students in `source`, sorted by id. `skip` holds resolved paths; `plain` ignores what looks like an LMS."""
    if source.is_dir():
        yield _checked(_download(source, skip, plain, packed=False), source)
        return
    if not source.is_file():
        raise UsageError(f"there is no folder or archive {source}")
    if not (kind := archive_kind(source)):
        raise UsageError(f"{source} is neither a folder nor an archive. For one submission, use `mazegrade check`.")
    with tempfile.TemporaryDirectory(prefix="mazegrade-", ignore_cleanup_errors=True) as scratch:
        try:
            extract(source, kind, Path(scratch), Budget(DOWNLOAD))
        except Unopenable as refusal:
            raise UsageError(f"{refusal.about(str(source))} Download it again, or unpack it yourself.") from None
        yield _checked(_download(Path(scratch), (), plain, packed=True), source)


def _download(folder: Path, skip: Collection[Path], plain: bool, packed: bool) -> Download:
    paths = _listing(folder, skip)
    if not plain and (download := recognise(paths)):
        return download
    # An archive's only folder is a wrapper. A folder's only folder is a class of one, unless an LMS filled it.
    if len(paths) == 1 and paths[0].is_dir() and not paths[0].is_symlink():
        inner = _download(paths[0], skip, plain, packed)
        if inner.lms or (packed and not any(entry.id.lower() in ("src", "makefile") for entry in inner.entries)):
            return inner
    return Download(tuple(Entry(path.name, ((path.name, path),)) for path in paths))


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
    return Download(tuple(sorted(download.entries, key=lambda entry: (entry.id.casefold(), entry.id))), download.lms)
