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
from dataclasses import replace
from functools import partial
from pathlib import Path

from mazegrade.batch.digests import ReportDigests, short_hash
from mazegrade.batch.reuse import Part, ReusingWriter
from mazegrade.batch.scores import ScoreCache
from mazegrade.errors import UsageError
from mazegrade.files import write_atomically
from mazegrade.gradebook.grades import grades_csv
from mazegrade.gradebook.roster import Roster
from mazegrade.gradebook.uploads import FeedbackZip, ImportFile, zip_bytes
from mazegrade.intake.folders import RESULTS_MARK
from mazegrade.model.assignment import Assignment
from mazegrade.model.report import Report
from mazegrade.report.html import class_page, feedback_page
from mazegrade.report.json_report import report_to_json
from mazegrade.report.junit import JUNIT_END, junit_start, junit_suite, suite_names

MARKS = "marks.csv"
_OURS_TO_REMOVE = re.compile(r"feedback/[\w-]+\.html|[a-z]+-(import(-INCOMPLETE)?\.csv|feedback(-INCOMPLETE)?\.zip)")


class ResultsFolder:
    """Writes one run's files. Use it only while the folder is locked."""

    def __init__(self, out: Path, students: Collection[str], assignment: Assignment) -> None:
        self.out = out
        self.writer = ReusingWriter(out)
        self._links = page_names(students)
        self._digests = ReportDigests()
        self.scores = ScoreCache(out, assignment, self._digests)
        self._page_by_key: dict[str, str] = {}
        _remove_partial_files(out)
        self._ours = _read_written(out)

    def write_page(self, report: Report) -> None:
        if self._links[report.submission] not in self._ours:
            # Record the pages before they are written, so that the next run knows of them even if this one is stopped.
            self._ours.update(self._links.values())
            _record_written(self.out, sorted(self._ours))
        key = self._page_key(report)
        self._page_by_key[key] = self._links[report.submission]
        self.writer.write(self._links[report.submission], key, partial(feedback_page, report))

    def write_class_files(
        self,
        reports: Sequence[Report],
        roster: Roster,
        assignment: Assignment,
        upload: ImportFile | None,
        feedback: FeedbackZip | None,
    ) -> None:
        """The marks come first, in case the disk fills."""
        out, links = self.out, self._links
        self._remove_stale([*links.values(), *(file.name for file in (upload, feedback) if file)])
        write_atomically(out / "grades.csv", grades_csv(reports, roster, assignment, links))
        if upload:
            write_atomically(out / upload.name, upload.text)
        keys = [self._digests.of(report) for report in reports]
        self.writer.write_parts("results.json", _json_parts(reports, keys))
        self.writer.write_parts("junit.xml", _junit_parts(reports, keys))
        self.writer.write("index.html", short_hash((keys, links)), partial(class_page, reports, links))
        if feedback:
            key = short_hash([(name, self._page_key(report)) for name, report in feedback.pages.items()])
            self.writer.write(feedback.name, key, partial(zip_bytes, feedback, self._page_text))
        self.writer.save_index()
        self.scores.save()

    def _page_key(self, report: Report) -> str:
        """A page shows nothing of why the instructor should look, which is known only once the class is reviewed."""
        return self._digests.of(replace(report, attention=(), concerns=()))

    def _page_text(self, report: Report) -> str:
        link = self._page_by_key.get(self._page_key(report))
        if link and (self.out / link).is_file():
            return (self.out / link).read_bytes().decode()
        return feedback_page(report)  # a group's page, which is no one student's

    def _remove_stale(self, names: list[str]) -> None:
        """An earlier run's page or import file must not be handed out by mistake. Only what we wrote is removed."""
        for name in self._ours.difference(names):
            if _OURS_TO_REMOVE.fullmatch(name):
                (self.out / name).unlink(missing_ok=True)
        _record_written(self.out, names)


def _json_parts(reports: Sequence[Report], keys: Sequence[str]) -> Iterator[Part]:
    yield '{"version": 1, "submissions": ['
    for index, (report, key) in enumerate(zip(reports, keys, strict=True)):
        yield ",\n" if index else "\n"
        yield key, partial(_json_line, report)
    yield "\n]}\n"


def _json_line(report: Report) -> str:
    return json.dumps(report_to_json(report))


def _junit_parts(reports: Sequence[Report], keys: Sequence[str]) -> Iterator[Part]:
    yield junit_start(reports)
    for report, key, name in zip(reports, keys, suite_names(reports), strict=True):
        yield short_hash((key, name)), partial(junit_suite, report, name)
    yield JUNIT_END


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


def _read_written(out: Path) -> set[str]:
    with suppress(FileNotFoundError, ValueError, LookupError, TypeError):
        return set(map(str, json.loads((out / RESULTS_MARK / "written.json").read_bytes())["files"]))
    return set()


def _record_written(out: Path, names: list[str]) -> None:
    write_atomically(out / RESULTS_MARK / "written.json", json.dumps({"version": 1, "files": names}))


def _remove_partial_files(out: Path) -> None:
    """A run that is killed while it writes leaves the unfinished copy of that file."""
    for folder in (".", "feedback", "copies", RESULTS_MARK, f"{RESULTS_MARK}/results", f"{RESULTS_MARK}/fingerprints"):
        for path in (out / folder).glob(".*.[0-9]*.partial"):
            path.unlink(missing_ok=True)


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
