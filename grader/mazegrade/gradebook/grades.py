"""grades.csv: one row a student, for the instructor's own use."""

from collections.abc import Mapping, Sequence

from mazegrade.display import marks as plain_number
from mazegrade.gradebook.final import outstanding
from mazegrade.gradebook.roster import Roster, Student
from mazegrade.lms.csv_table import csv_text, for_spreadsheet
from mazegrade.model.assignment import Assignment
from mazegrade.model.report import Report


def grades_csv(reports: Sequence[Report], roster: Roster, assignment: Assignment, links: Mapping[str, str]) -> str:
    used = dict.fromkeys(line.name for report in reports for line in report.rubric)
    items = [item.name for item in assignment.rubric if item.name in used] or list(used)
    leading = ["submission", "student", "score", "max_score", "status"]
    rows: list[Sequence[str | float | None]] = [
        [*leading, *items, "adjustments", "work of", "submitted", "late", "attention", "page"]
    ]
    for report, student in zip(reports, roster.students, strict=True):
        earned = {line.name: line.earned for line in report.rubric if report.score is not None}
        status = "error" if report.score is None else "marks outstanding" if outstanding(report) else "graded"
        rows.append(
            [
                *(report.submission, report.student, report.score, report.max_score, status),
                *map(earned.get, items),
                adjustments_text(report),
                student.group.owner if student.group else None,
                student.submitted.isoformat() if student.submitted else None,
                _late(student),
                " ".join(report.attention),
                links[report.submission],
            ]
        )
    return for_spreadsheet(csv_text(rows))


def adjustments_text(report: Report) -> str:
    return " ".join(
        f"{adjustment.reason} ({'+' if adjustment.points > 0 else ''}{plain_number(adjustment.points)})."
        if adjustment.points
        else f"{adjustment.reason}."
        for adjustment in report.adjustments
    )


def _late(student: Student) -> str:
    if student.days_late is None:
        return "yes" if student.work.late else ""
    return "yes" if student.days_late > 0 else "no"
