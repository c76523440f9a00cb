"""Why a person should look at a submission."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from mazegrade.assignment.model import Assignment
from mazegrade.gradebook.deadline import after_last_day, time_matters
from mazegrade.gradebook.final import outstanding
from mazegrade.gradebook.roster import Roster, Student
from mazegrade.model.report import Report
from mazegrade.report.clean import marks as plain_number
from mazegrade.scoring import gate_reason


def with_attention(reports: Sequence[Report], roster: Roster, assignment: Assignment) -> list[Report]:
    """`reports` are in the roster's order."""
    mostly_programs = 2 * sum(report.kind == "program" for report in reports) > len(reports)
    programs = assignment.submission.kind == "program" or (assignment.submission.kind == "any" and mostly_programs)
    flagged = []
    for report, student in zip(reports, roster.students, strict=True):
        # An override is a person's last word on the work itself.
        work = () if student.marks.override is not None else _about_work(report, student, assignment, programs)
        reasons = (
            *work,
            *_about_record(report, student, roster, assignment),
            *(one.detail for one in student.concerns),
        )
        flagged.append(replace(report, attention=tuple(dict.fromkeys(reasons))))
    return flagged


def _about_work(report: Report, student: Student, assignment: Assignment, programs: bool) -> Iterator[str]:
    yield from report.attention
    yield from student.work.remarks
    seen = set()
    for check in report.checks:
        worrying = check.status == "error" or (check.status == "warning" and check.id != "output.format")
        if worrying and (check.id, check.status) not in seen:
            seen.add((check.id, check.status))
            if not any(check.message in reason for reason in report.attention):
                yield f"{'Not graded' if check.status == 'error' else check.id}: {check.message}"
    if report.kind == "output" and report.mazes and programs:
        yield "This is an output file, where the class hands in programs. Nothing was built or run."
    elif not report.mazes and report.score == 0 and not report.attention:
        yield f"Earns 0, with no maze to judge. {_why_no_maze(report)}".strip()
    elif report.score == 0 and (gate := gate_reason(report, assignment)) and report.mazes:
        yield f"Earns 0: {gate}."
    elif report.score == 0 and after_last_day(student.days_late, assignment.deadline):
        yield "Earns 0: it was handed in after the last day."
    if student.work.late and student.days_late is None:
        penalty = ", so no penalty was applied" if time_matters(assignment.deadline) else ""
        yield f"Late, says the LMS, but by how much is not known{penalty}."
    if names := outstanding(report):
        yield f"Awaits a person's mark for {', '.join(names)}."


def _why_no_maze(report: Report) -> str:
    failures = {check.id: check.message for check in reversed(report.checks) if check.status == "failed"}
    stages = ("program.builds", "program.runs", "output.readable", "submission.files")
    return next((failures[stage] for stage in stages if stage in failures), "")


def _about_record(report: Report, student: Student, roster: Roster, assignment: Assignment) -> Iterator[str]:
    if not student.entry.items and student.entry is not student.work:
        yield from student.entry.remarks
    if roster.lms and not student.entry.lms_id:
        yield f"Left out of the import file: no one {roster.lms.title()} student is known by this name."
    override = student.marks.override
    if override is not None and override > report.max_score + assignment.deadline.early_bonus:
        yield f"The override of {plain_number(override)} is above the total of {plain_number(report.max_score)}."
