"""Grades a class, from its download to the results folder."""

from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

from mazegrade.batch.copies import EarlyFingerprints, compare_sources
from mazegrade.batch.examining import examine_all, runs_by_student
from mazegrade.batch.hand_marks import History, read_history, with_outlived_marks, write_history
from mazegrade.batch.moves import moves_text, note_moves
from mazegrade.batch.options import Options
from mazegrade.batch.results_folder import MARKS, ResultsFolder, locked
from mazegrade.errors import UsageError
from mazegrade.files import write_atomically
from mazegrade.gradebook.attention import with_attention
from mazegrade.gradebook.final import final_report
from mazegrade.gradebook.marks_file import add_rows, template
from mazegrade.gradebook.roster import Roster, build_roster
from mazegrade.gradebook.uploads import FeedbackZip, ImportFile, feedback_zip, import_file
from mazegrade.lms.download import open_download
from mazegrade.model.assignment import Assignment
from mazegrade.model.report import Report

Progress = Callable[[int, int], None]


@dataclass(frozen=True)
class Review:
    reports: list[Report]  # with the reasons why a person should look
    notices: tuple[str, ...]
    lines: tuple[str, ...]  # to print after the summary


def review_class(
    reports: Sequence[Report],
    roster: Roster,
    assignment: Assignment,
    folder: ResultsFolder | None,
    skip: Collection[Path],
) -> Review:
    """Call it while the download is open, and before the last run's files are replaced."""
    works = {student.work.id: student.work for student in roster.students if student.work.items}
    runs, notices = runs_by_student(list(works.values()), assignment)
    moves = note_moves(folder.out, reports, roster, assignment, runs) if folder else None
    copies = compare_sources(roster, assignment, folder.writer if folder else None, skip)
    flagged = with_attention(reports, roster, assignment, copies)
    return Review(flagged, tuple(notices), () if moves is None else (moves_text(moves),))


@dataclass(frozen=True)
class GradedClass:
    reports: list[Report]
    lms: str | None
    reused: int  # submissions that had not changed, and were only scored again
    notices: tuple[str, ...]  # about the whole class
    marks: Path | None
    upload: ImportFile | None
    review: Review
    feedback: FeedbackZip | None = None


def grade_class(
    source: Path, assignment: Assignment, options: Options, progress: Progress = lambda done, total: None
) -> GradedClass:
    out = options.out
    if out and out.resolve() == source.resolve():
        raise UsageError("--out must not be the folder of submissions itself. A folder inside it will do.")
    own_files = (
        out,
        options.marks,
        options.gradebook,
        options.groups,
        Path(assignment.source) if assignment.source else None,
    )
    skip = {path.resolve() for path in own_files if path and (path is out or path.is_file())}
    marks = options.marks or (out / MARKS if out and (out / MARKS).exists() else None)
    with ExitStack() as stack:
        download = stack.enter_context(open_download(source, skip, options.plain, options.depth))
        roster = build_roster(download, assignment, marks, options.gradebook, options.column, options.groups)
        folder = None
        if out:
            stack.enter_context(locked(out))
            folder = ResultsFolder(out, [student.entry.id for student in roster.students], assignment)
            past = read_history(out)
            roster, history = with_outlived_marks(roster, assignment, past, options.marks, skip)
        reports, reused = _final_reports(roster, assignment, options, folder, skip, progress)
        review = review_class(reports, roster, assignment, folder, skip)
        reports = review.reports
        upload = import_file(reports, roster, assignment, options.scale)
        feedback = feedback_zip(reports, roster) if out else None
        notices = [notice for part in (roster, review, feedback, upload) if part for notice in part.notices]
        if out and folder:
            folder.write_class_files(reports, roster, assignment, upload, feedback)
            marks = marks or out / MARKS
            notices += _complete_marks_file(marks, roster, assignment, past, is_ours=not options.marks)
            write_history(out, history)
    return GradedClass(reports, roster.lms, reused, tuple(notices), marks, upload, review, feedback)


def _complete_marks_file(path: Path, roster: Roster, assignment: Assignment, past: History, is_ours: bool) -> list[str]:
    """DIR/marks.csv has a row for everyone. A file given with --marks gains only those who are new since last time."""
    entries = [student.entry for student in roster.students]
    if not path.exists():
        write_atomically(path, template(entries, assignment))
        return []
    if not is_ours:
        entries = [entry for entry in entries if past.students and entry.id not in past.students]
    return add_rows(path, entries, roster.directory, assignment) if entries and path.is_file() else []


def _final_reports(
    roster: Roster,
    assignment: Assignment,
    options: Options,
    folder: ResultsFolder | None,
    skip: set[Path],
    progress: Progress,
) -> tuple[list[Report], int]:
    """In the roster's order, and how many were not examined again.

    Pages are written, and fingerprints taken, while the workers go on.
    """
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
    score = folder.scores.score if folder else None
    fingerprints = EarlyFingerprints(folder.out, skip) if folder and assignment.copies.compare else None
    progress(0, len(roster.students))
    with closing(examine_all(handed_in, assignment, options, skip)) as results:
        for examined, stored in chain(results, absent):
            reused += stored
            if fingerprints and not stored:
                fingerprints.take(students[examined.submission][0].work)
            for student in students[examined.submission]:
                report = reports[student.entry.id] = final_report(examined, student, assignment, score)
                if folder:
                    folder.write_page(report)
            progress(len(reports), len(roster.students))
    return [reports[student.entry.id] for student in roster.students], reused
