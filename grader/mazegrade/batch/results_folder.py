"""The files that grading leaves in the results folder, and the lock that keeps a second grader out of it."""

import errno
import hashlib
import json
import os
import re
import sys
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from mazegrade.errors import UsageError
from mazegrade.files import write_atomically
from mazegrade.gradebook.grades import grades_csv
from mazegrade.gradebook.roster import Roster
from mazegrade.gradebook.uploads import FeedbackZip, ImportFile, zip_bytes
from mazegrade.intake.folders import RESULTS_MARK
from mazegrade.model.assignment import Assignment
from mazegrade.model.report import Report
from mazegrade.report.html import class_page
from mazegrade.report.json_report import report_to_json
from mazegrade.report.junit import junit_xml

MARKS = "marks.csv"
_OURS_TO_REMOVE = re.compile(r"feedback/[\w-]+\.html|[a-z]+-(import(-INCOMPLETE)?\.csv|feedback(-INCOMPLETE)?\.zip)")


def write_outputs(
    out: Path,
    reports: Sequence[Report],
    roster: Roster,
    assignment: Assignment,
    upload: ImportFile | None,
    feedback: FeedbackZip | None = None,
) -> None:
    """The files about the whole class. The marks come first, in case the disk fills."""
    links = page_names([report.submission for report in reports])
    _remove_stale(out, [*links.values(), *(file.name for file in (upload, feedback) if file)])
    write_atomically(out / "grades.csv", grades_csv(reports, roster, assignment, links))
    if upload:
        write_atomically(out / upload.name, upload.text)
    write_atomically(out / "results.json", _results_json(reports))
    write_atomically(out / "junit.xml", junit_xml(reports))
    write_atomically(out / "index.html", class_page(reports, links))
    if feedback:
        write_atomically(out / feedback.name, zip_bytes(feedback))


def _results_json(reports: Sequence[Report]) -> Iterator[str]:
    """A line at a time, since a large class's file is bigger than all else that we hold."""
    yield '{"version": 1, "submissions": ['
    for index, report in enumerate(reports):
        yield f"{',' if index else ''}\n{json.dumps(report_to_json(report))}"
    yield "\n]}\n"


def page_names(students: Collection[str]) -> dict[str, str]:
    """Names that need no quoting in a URL or a shell, and differ even where letter case does not count."""
    slugs = {}
    for student in students:
        unaccented = unicodedata.normalize("NFKD", student).encode("ascii", "ignore").decode()
        slugs[student] = re.sub(r"[^\w-]+", "-", unaccented)[:80].strip("-_")
    uses = Counter(slug.lower() for slug in slugs.values())
    names = {}
    for student, slug in slugs.items():
        # Windows keeps some short names for its devices.
        if uses[slug.lower()] > 1 or re.fullmatch(r"(?i)|con|prn|aux|nul|(com|lpt)\d|.*-[0-9a-f]{12}", slug):
            slug = f"{slug or 'student'}-{hashlib.sha256(ascii(student).encode()).hexdigest()[:12]}"
        names[student] = f"feedback/{slug}.html"
    return names


def _remove_stale(out: Path, names: list[str]) -> None:
    """An earlier run's page or import file must not be handed out by mistake. Only what we wrote is removed."""
    record = out / RESULTS_MARK / "written.json"
    with suppress(FileNotFoundError, ValueError, LookupError, TypeError):
        for name in set(json.loads(record.read_bytes())["files"]).difference(names):
            if _OURS_TO_REMOVE.fullmatch(name):
                (out / name).unlink(missing_ok=True)
    write_atomically(record, json.dumps({"version": 1, "files": names}))


@contextmanager
def locked(out: Path) -> Iterator[None]:
    """Raises UsageError while another grader is at work on `out`."""
    path = out / RESULTS_MARK / "lock"
    path.parent.mkdir(parents=True, exist_ok=True)
    while True:
        with path.open("ab") as file:
            if not _try_lock(file.fileno()):
                raise UsageError(f"another mazegrade is grading into {out}. Wait for it to end, or give another --out")
            if not _is_at(file.fileno(), path):  # its last holder removed it just as we opened it
                continue
            try:
                yield
            finally:
                with suppress(OSError):  # Windows removes no open file, and one left behind does no harm
                    path.unlink()
            return


def _try_lock(descriptor: int) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        # Any other error comes from a file system without locks, where grading must still be possible.
        return error.errno not in (errno.EAGAIN, errno.EACCES)
    return True


def _is_at(descriptor: int, path: Path) -> bool:
    try:
        return os.path.samestat(os.fstat(descriptor), path.stat())
    except FileNotFoundError:
        return False
