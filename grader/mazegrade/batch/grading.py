"""From a download to the results folder."""

from collections import defaultdict
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

from mazegrade.assignment.model import Assignment
from mazegrade.batch.examining import examine_all
from mazegrade.batch.options import Options
from mazegrade.batch.outputs import MARKS, page_names, write_outputs
from mazegrade.batch.review import Review, review_class
from mazegrade.errors import UsageError
from mazegrade.files import write_atomically
from mazegrade.gradebook.final import final_report
from mazegrade.gradebook.imports import ImportFile, import_file
from mazegrade.gradebook.marks import template
from mazegrade.gradebook.roster import Roster, build_roster
from mazegrade.intake.download import open_download
from mazegrade.model.report import Report
from mazegrade.report.html import feedback_page

Progress = Callable[[int, int], None]


@dataclass(frozen=True)
class Outcome:
    reports: list[Report]
    lms: str | None
    reused: int  # submissions that had not changed, and were only scored again
    notices: tuple[str, ...]  # about the whole class
    marks: Path | None
    upload: ImportFile | None
    review: Review


def grade_class(
    source: Path, assignment: Assignment, options: Options, progress: Progress = lambda done, total: None
) -> Outcome:
    out = options.out
    if out and out.resolve() == source.resolve():
        raise UsageError("--out must not be the folder of submissions itself. A folder inside it will do.")
    own_files = (out, options.marks, options.gradebook, Path(assignment.source) if assignment.source else None)
    skip = {path.resolve() for path in own_files if path and (path is out or path.is_file())}
    marks = options.marks or (out / MARKS if out and (out / MARKS).exists() else None)
    with open_download(source, skip, options.plain) as download:
        roster = build_roster(download, assignment, marks, options.gradebook, options.column)
        reports, reused = _final_reports(roster, assignment, options, skip, progress)
        review = review_class(reports, roster, assignment, options, skip)
    reports = review.reports
    upload = import_file(reports, roster, assignment, options.scale)
    if out:
        write_outputs(out, reports, roster, assignment, upload)
        marks = marks or out / MARKS
        if not marks.exists():
            write_atomically(marks, template((student.entry for student in roster.students), assignment))
    notices = roster.notices + (upload.notices if upload else ())
    return Outcome(reports, roster.lms, reused, notices, marks, upload, review)


def _final_reports(
    roster: Roster, assignment: Assignment, options: Options, skip: set[Path], progress: Progress
) -> tuple[list[Report], int]:
    """In the roster's order, and how many were not examined again. Pages are written while the workers go on."""
    links = page_names([student.entry.id for student in roster.students])
    students = defaultdict(list)
    for student in roster.students:
        students[student.work.id].append(student)
    works = [sharers[0].work for sharers in students.values()]
    handed_in = [work for work in works if work.items or work.held]
    absent = [
        (Report(work.id, assignment.name, notes=("Nothing was handed in.",)), False)
        for work in works
        if not (work.items or work.held)
    ]
    reports: dict[str, Report] = {}
    reused = 0
    progress(0, len(roster.students))
    with closing(examine_all(handed_in, assignment, options, skip)) as results:
        for examined, stored in chain(results, absent):
            reused += stored
            for student in students[examined.submission]:
                report = reports[student.entry.id] = final_report(examined, student, assignment)
                if options.out:
                    write_atomically(options.out / links[report.submission], feedback_page(report))
            progress(len(reports), len(roster.students))
    return [reports[student.entry.id] for student in roster.students], reused
