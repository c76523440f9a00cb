"""The file that the LMS imports. A student with no mark has no row, so no grade is erased."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from mazegrade.gradebook.export import Enrolment, Export
from mazegrade.gradebook.final import outstanding
from mazegrade.gradebook.grades import adjustments_text
from mazegrade.gradebook.roster import Roster
from mazegrade.gradebook.table import csv_text
from mazegrade.intake.entry import Lms
from mazegrade.model.assignment import Assignment
from mazegrade.model.report import Report
from mazegrade.report.clean import marks as plain_number

_COMMENT_START = "Marks: "
_SECOND_MOODLE_UPLOAD = (
    "For a second upload, download the worksheet again and grade with that, or tick Moodle's "
    '"Allow updating records that have been modified more recently". Otherwise it skips the changed grades.'
)


@dataclass(frozen=True)
class ImportFile:
    name: str
    column: str  # the heading over the marks
    text: str
    notices: tuple[str, ...]


def import_file(reports: Sequence[Report], roster: Roster, assignment: Assignment, scale: bool) -> ImportFile | None:
    """`scale` converts the marks to the maximum that the instructor's export states."""
    if not roster.lms or (roster.lms == "brightspace" and not roster.export):
        return None
    excused = {one.lms_id for one in roster.export.enrolled if one.excused} if roster.export else set()
    graded = {
        student.entry.lms_id: report
        for student, report in zip(roster.students, reports, strict=True)
        if student.entry.lms_id and student.entry.lms_id not in excused and report.score is not None
    }
    total = round(reports[0].max_score + sum(line.points for line in reports[0].rubric if line.earned is None), 2)
    export = roster.export or _blank_export(roster.lms, roster, assignment.title or assignment.name, total)
    factor = export.out_of / total if scale and export.out_of and total else 1
    same_maximum = not export.out_of or abs(export.out_of - total * factor) < 0.005
    # Moodle skips a grade above its maximum, and a bonus would then leave the student with none.
    ceiling = export.out_of if export.lms == "moodle" and same_maximum else None
    marks = {lms_id: (report.score or 0) * factor for lms_id, report in graded.items()}
    rows: list[Sequence[str]] = [export.header, *([export.points_row] if export.points_row else [])]
    for one in export.enrolled:
        if one.lms_id in graded:
            rows.append(_filled(one, export, min(marks[one.lms_id], ceiling or float("inf")), graded[one.lms_id]))
    text = csv_text(([row[index] for index in export.kept] for row in rows), quote_all=export.lms == "blackboard")

    notices = [_SECOND_MOODLE_UPLOAD] if export.lms == "moodle" else []
    if names := [student.entry.id for student in roster.students if student.entry.lms_id in excused]:
        notices.append(f"Excused in the gradebook, and so left out of the import file: {', '.join(names)}.")
    if waiting := sum(bool(outstanding(report)) for report in graded.values()):
        notices.append(f"The import file is INCOMPLETE: {waiting} of its totals lack marks that a person has to give.")
    if not same_maximum:
        notices.append(
            f"The marks are out of {plain_number(total)}, but the gradebook's column is out of "
            f"{plain_number(export.out_of or 0)}. They were not converted: --scale does that."
        )
    if capped := [graded[lms_id].submission for lms_id, mark in marks.items() if ceiling and round(mark, 2) > ceiling]:
        notices.append(f"Moodle takes no grade above the maximum, so these were cut to it: {', '.join(capped)}.")
    if export.lms == "canvas" and (uneven := _uneven_teams(reports, roster)):
        notices.append(
            f"The members of {', '.join(uneven)} have different marks. Before the import, tick Canvas's "
            '"Assign grades to each student individually", or it gives one of them to the whole group.'
        )
    if absent := len({one.lms_id for one in export.enrolled} - {student.entry.lms_id for student in roster.students}):
        notices.append(f"{absent} in the gradebook handed in nothing, and the import file leaves them as they are.")
    if not roster.export:
        notices.append(f"Without --gradebook, {_WITHOUT_EXPORT[export.lms]}")
    name = f"{export.lms}-import{'-INCOMPLETE' * bool(waiting)}.csv"
    return ImportFile(name, export.header[export.grade], text, tuple(notices))


def _uneven_teams(reports: Sequence[Report], roster: Roster) -> list[str]:
    scores = defaultdict(set)
    for student, report in zip(roster.students, reports, strict=True):
        if student.in_team:
            scores[student.work.id].add(report.score)
    return [team for team, different in scores.items() if len(different) > 1]


_WITHOUT_EXPORT = {
    "canvas": "Canvas will ask which assignment the import file's column belongs to.",
    "moodle": "the import file has English headings, which Moodle accepts only when it is set to English. "
    "If the work was handed in by groups, do not upload it: their numbers are other students'. Give the worksheet.",
    "blackboard": "Blackboard will put the marks in a new text column.",
}


def _blank_export(lms: Lms, roster: Roster, title: str, total: float) -> Export:
    """The least that each LMS accepts, for the students of the download."""
    header = {
        "canvas": ("Student", "ID", "Section", title),
        "moodle": ("Identifier", "Full name", "Grade", "Last modified (grade)", "Feedback comments"),
        "blackboard": ("Username", title),
    }[lms]
    enrolled = []
    for entry in (student.entry for student in roster.students):
        if entry.lms_id:
            name = entry.student or entry.id
            cells = {
                "canvas": (name, entry.lms_id, "", ""),
                "moodle": (f"Participant {entry.lms_id}", name, "", "-", ""),
                "blackboard": (entry.lms_id, ""),
            }[lms]
            enrolled.append(Enrolment(entry.lms_id, name, (), cells))
    kept = tuple(range(len(header)))
    if lms == "moodle":
        return Export(lms, header, tuple(enrolled), kept, grade=2, feedback=4, out_of=total)
    points = ("Points Possible", "", "", plain_number(total)) if lms == "canvas" else None
    return Export(lms, header, tuple(enrolled), kept, grade=kept[-1], points_row=points)


def _filled(one: Enrolment, export: Export, mark: float, report: Report) -> list[str]:
    cells = list(one.cells)
    cells[export.grade] = plain_number(mark)
    # A comment that a person wrote in Moodle stays.
    if export.feedback is not None and (
        not cells[export.feedback] or cells[export.feedback].startswith(_COMMENT_START)
    ):
        cells[export.feedback] = _comment(report)
    return cells


def _comment(report: Report) -> str:
    """Moodle shows this as HTML, so it holds only the instructor's words and ours."""
    lines = ", ".join(
        f"{line.name} {'not marked yet' if line.earned is None else plain_number(line.earned)}"
        f" (of {plain_number(line.points)})"
        for line in report.rubric
    )
    return f"{_COMMENT_START}{lines}. {adjustments_text(report)}".strip()
