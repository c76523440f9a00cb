"""One file, folder or archive, opened as a submission."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from mazegrade.errors import UsageError
from mazegrade.intake.extract import extract
from mazegrade.intake.folders import copy_item, survey
from mazegrade.intake.formats import archive_kind
from mazegrade.intake.layout import tidy
from mazegrade.intake.limits import SUBMISSION, Budget, Unopenable
from mazegrade.intake.names import is_source
from mazegrade.model.submission import Submission


@dataclass(frozen=True)
class OpenedSubmission(Submission):
    remarks: tuple[str, ...] = ()  # what was left out or left packed


@contextmanager
def open_submission(path: str | os.PathLike[str]) -> Iterator[OpenedSubmission]:
    """An output file as it is; anything else as a private folder, unpacked and unwrapped, which lasts for the block.

    Raises Unopenable, whose text is a sentence for the student, for an archive that is broken, past a limit or of a
    kind that cannot be opened.
    """
    origin, path = os.fspath(path), Path(path)
    name = Path(os.path.abspath(path)).name
    if not path.exists():
        raise UsageError(f"there is no file or folder {origin}")
    kind = archive_kind(path) if path.is_file() else None  # a pipe must not be read twice
    if not (kind or path.is_dir() or is_source(name) or path.suffix.lower() == ".jar"):
        yield OpenedSubmission(name, path, origin)
        return
    with tempfile.TemporaryDirectory(prefix="mazegrade-", ignore_cleanup_errors=True) as scratch:
        folder, budget = Path(scratch, "work"), Budget(SUBMISSION)
        folder.mkdir()
        remarks: list[str] = []
        try:
            if kind:
                remarks += extract(path, kind, folder, budget)
            elif path.is_dir():
                items, remarks = survey(path, budget, skip=[Path(scratch).resolve()])
                for relative, item in items:
                    copy_item(item, folder / relative)
            else:
                budget.spend(path.stat().st_size)
                copy_item(path, folder / name)
            remarks += tidy(folder, Path(scratch), budget, depth=1 if kind else 0)
        except Unopenable as refusal:
            raise refusal.about(name) from None
        yield OpenedSubmission(name, folder, origin, remarks=tuple(remarks))
