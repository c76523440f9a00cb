"""The students' pages in one zip, named so that the LMS hands each to the right student."""

import io
import zipfile
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from mazegrade.gradebook.final import outstanding
from mazegrade.gradebook.roster import Roster, Student
from mazegrade.intake.lms_names import moodle_feedback_name
from mazegrade.model.report import Report
from mazegrade.report.html import feedback_page


@dataclass(frozen=True)
class FeedbackZip:
    name: str
    pages: Mapping[str, Report]  # by the name inside the zip
    notices: tuple[str, ...]


def feedback_zip(reports: Sequence[Report], roster: Roster) -> FeedbackZip | None:
    """None unless the download came from an LMS that takes such a zip. A student with no mark gets no page."""
    if not any(student.work.feedback_name for student in roster.students):
        return None
    by_groups = any(student.in_team for student in roster.students)
    readers: dict[str | None, list[tuple[Student, Report]]] = defaultdict(list)
    for student, report in zip(roster.students, reports, strict=True):
        if report.score is not None:
            readers[_name_in_zip(student, roster, by_groups)].append((student, report))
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
    if by_groups and roster.lms == "moodle":
        notices.append(
            "The feedback zip is named by groups. An older Moodle takes a group's number for a student's, so check "
            "the names that it shows before you confirm the upload."
        )
    suffix = "-INCOMPLETE" if any(map(outstanding, pages.values())) else ""
    return FeedbackZip(f"{roster.lms}-feedback{suffix}.zip", pages, tuple(notices)) if pages else None


def _name_in_zip(student: Student, roster: Roster, by_groups: bool) -> str | None:
    entry = student.entry
    if student.in_team:
        return student.work.feedback_name
    if roster.lms != "moodle":
        return entry.feedback_name
    if not entry.lms_id or by_groups:  # Moodle goes by the number alone
        return None
    return entry.feedback_name or moodle_feedback_name(entry.student or "Participant", entry.lms_id)


def _shared_page(members: Sequence[tuple[Student, Report]]) -> Report | None:
    """The LMS shows a group's file to all its members, so there is none where a page holds anything personal."""
    student, report = members[0]
    if not student.in_team:
        return report
    if len({(other.score, other.adjustments, other.notes, other.rubric) for _, other in members}) > 1:
        return None
    return replace(report, submission=student.work.id, student=student.work.student)


def zip_bytes(feedback: FeedbackZip) -> bytes:
    return _zipped(_files(feedback))


def _files(feedback: FeedbackZip) -> Iterator[tuple[str, bytes]]:
    for name, report in feedback.pages.items():
        page = feedback_page(report).encode(errors="backslashreplace")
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
