"""What goes back to the LMS: the import file of marks, and the zip of feedback pages.

A student with no mark has no row in the import file, so no grade is erased.
"""

import io
import math
import zipfile
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from mazegrade.display import marks as plain_number
from mazegrade.gradebook.final import outstanding
from mazegrade.gradebook.grades import adjustments_text
from mazegrade.gradebook.roster import Roster, Student
from mazegrade.lms import lms_named
from mazegrade.lms.csv_table import csv_text
from mazegrade.lms.export import Enrolment, Export
from mazegrade.model.assignment import Assignment
from mazegrade.model.report import Report
from mazegrade.report.html import feedback_page

_COMMENT_START = "Marks: "


@dataclass(frozen=True)
class ImportFile:
    name: str
    column: str  # the heading over the marks
    text: str
    notices: tuple[str, ...]


def import_file(reports: Sequence[Report], roster: Roster, assignment: Assignment, scale: bool) -> ImportFile | None:
    """`scale` converts the marks to the maximum that the instructor's export states."""
    if not roster.lms:
        return None
    lms = lms_named(roster.lms)
    total = round(reports[0].max_score + sum(line.points for line in reports[0].rubric if line.earned is None), 2)
    with_ids = [student.entry for student in roster.students if student.entry.lms_id]
    export = roster.export or lms.blank_export(with_ids, assignment.title or assignment.name, total)
    if not export:
        return None
    excused = {one.lms_id for one in export.enrolled if one.excused}
    graded = {
        student.entry.lms_id: report
        for student, report in zip(roster.students, reports, strict=True)
        if student.entry.lms_id and student.entry.lms_id not in excused and report.score is not None
    }
    factor = export.out_of / total if scale and export.out_of and total else 1
    same_maximum = not export.out_of or abs(export.out_of - total * factor) < 0.005
    # An LMS that skips a mark above its maximum would leave a student who earned a bonus with none.
    ceiling = (export.out_of if lms.refuses_marks_over_maximum and same_maximum else None) or math.inf
    marks = {lms_id: (report.score or 0) * factor for lms_id, report in graded.items()}
    rows: list[Sequence[str]] = [export.header, *([export.points_row] if export.points_row else [])]
    for one in export.enrolled:
        if one.lms_id in graded:
            rows.append(_filled(one, export, min(marks[one.lms_id], ceiling), graded[one.lms_id]))
    text = csv_text(([row[index] for index in export.kept] for row in rows), quote_all=lms.quotes_every_cell)

    notices = [lms.upload_notice] if lms.upload_notice else []
    if names := [student.entry.id for student in roster.students if student.entry.lms_id in excused]:
        notices.append(f"Excused in the gradebook, and so left out of the import file: {', '.join(names)}.")
    if waiting := sum(bool(outstanding(report)) for report in graded.values()):
        notices.append(f"The import file is INCOMPLETE: {waiting} of its totals lack marks that a person has to give.")
    if not same_maximum:
        notices.append(
            f"The marks are out of {plain_number(total)}, but the gradebook's column is out of "
            f"{plain_number(export.out_of or 0)}. They were not converted: --scale does that."
        )
    if capped := [graded[lms_id].submission for lms_id, mark in marks.items() if round(mark, 2) > ceiling]:
        notices.append(f"{lms.title} takes no grade above the maximum, so these were cut to it: {', '.join(capped)}.")
    notices += _roster_notices(reports, roster, export)
    name = f"{lms.name}-import-INCOMPLETE.csv" if waiting else f"{lms.name}-import.csv"
    return ImportFile(name, export.header[export.grade], text, tuple(notices))


def _roster_notices(reports: Sequence[Report], roster: Roster, export: Export) -> Iterator[str]:
    lms = lms_named(export.lms)
    if lms.uneven_group_notice and (uneven := _uneven_teams(reports, roster)):
        yield f"The members of {', '.join(uneven)} have different marks. {lms.uneven_group_notice}"
    if absent := len({one.lms_id for one in export.enrolled} - {student.entry.lms_id for student in roster.students}):
        yield f"{absent} in the gradebook handed in nothing, and the import file leaves them as they are."
    if not roster.export:
        yield f"Without --gradebook, {lms.without_export_notice}"


def _uneven_teams(reports: Sequence[Report], roster: Roster) -> list[str]:
    scores = defaultdict(set)
    for student, report in zip(roster.students, reports, strict=True):
        if student.in_team:
            scores[student.work.id].add(report.score)
    return [team for team, different in scores.items() if len(different) > 1]


def _filled(one: Enrolment, export: Export, mark: float, report: Report) -> list[str]:
    cells = list(one.cells)
    cells[export.grade] = plain_number(mark)
    # A comment that a person wrote in the LMS stays.
    if export.feedback is not None and (
        not cells[export.feedback] or cells[export.feedback].startswith(_COMMENT_START)
    ):
        cells[export.feedback] = _comment(report)
    return cells


def _comment(report: Report) -> str:
    """The LMS may show this as HTML, so it holds only the instructor's words and ours."""
    lines = ", ".join(
        f"{line.name} {'not marked yet' if line.earned is None else plain_number(line.earned)}"
        f" (of {plain_number(line.points)})"
        for line in report.rubric
    )
    return f"{_COMMENT_START}{lines}. {adjustments_text(report)}".strip()


@dataclass(frozen=True)
class FeedbackZip:
    name: str
    pages: Mapping[str, Report]  # by the name inside the zip
    notices: tuple[str, ...]


def feedback_zip(reports: Sequence[Report], roster: Roster) -> FeedbackZip | None:
    """None unless the download came from an LMS that takes such a zip. A student with no mark gets no page."""
    if not any(student.work.feedback_name for student in roster.students):
        return None
    lms = lms_named(roster.lms)
    by_groups = any(student.in_team for student in roster.students)
    readers: dict[str | None, list[tuple[Student, Report]]] = defaultdict(list)
    for student, report in zip(roster.students, reports, strict=True):
        if report.score is not None:
            name = student.work.feedback_name if student.in_team else lms.feedback_name(student.entry, by_groups)
            readers[name].append((student, report))
    left_out = [student.entry.id for student, _ in readers.pop(None, [])]
    pages = {}
    for name, members in readers.items():
        if name and (page := _shared_page(members)):
            pages[name] = page
        else:
            left_out += [student.entry.id for student, _ in members]
    notices = []
    if left_out:
        more = f" and {len(left_out) - 5} more" if len(left_out) > 5 else ""
        notices.append(
            "The feedback zip has no page for those whom the LMS would not reach, or not alone. "
            f"Hand back theirs from feedback/: {', '.join(left_out[:5])}{more}."
        )
    if by_groups and lms.group_feedback_notice:
        notices.append(lms.group_feedback_notice)
    suffix = "-INCOMPLETE" if any(map(outstanding, pages.values())) else ""
    return FeedbackZip(f"{roster.lms}-feedback{suffix}.zip", pages, tuple(notices)) if pages else None


def _shared_page(members: Sequence[tuple[Student, Report]]) -> Report | None:
    """The LMS shows a group's file to all its members, so there is none where a page holds anything personal."""
    student, report = members[0]
    if not student.in_team:
        return report
    if len({(other.score, other.adjustments, other.notes, other.rubric) for _, other in members}) > 1:
        return None
    return replace(report, submission=student.work.id, student=student.work.student)


def zip_bytes(feedback: FeedbackZip, page_of: Callable[[Report], str] = feedback_page) -> bytes:
    return _zipped(_files(feedback, page_of))


def _files(feedback: FeedbackZip, page_of: Callable[[Report], str]) -> Iterator[tuple[str, bytes]]:
    for name, report in feedback.pages.items():
        page = page_of(report).encode(errors="backslashreplace")
        yield name, _zipped([("feedback.html", page)]) if name.endswith(".zip") else page


def _zipped(files: Iterable[tuple[str, bytes]]) -> bytes:
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, content in files:
            # A ZipInfo's date is fixed, so the same marks give the same bytes.
            info = zipfile.ZipInfo(name.encode(errors="replace").decode())
            info.external_attr = 0o644 << 16
            archive.writestr(info, content, zipfile.ZIP_DEFLATED)
    return data.getvalue()
