"""All that is known of each student before any work is examined, so that a slip in a CSV stops the run at once."""

from collections import Counter
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

from mazegrade.assignment.model import Assignment
from mazegrade.errors import UsageError
from mazegrade.gradebook.deadline import days_after, time_matters, zoned
from mazegrade.gradebook.directory import Directory
from mazegrade.gradebook.export import Export, read_export
from mazegrade.gradebook.marks import Marks, read_marks
from mazegrade.gradebook.pairs import Group, groups
from mazegrade.intake.entry import Download, Entry, Lms
from mazegrade.model.report import Concern


@dataclass(frozen=True)
class Student:
    entry: Entry
    work: Entry  # the submission that counts: the student's own, or a partner's
    marks: Marks  # with the marks that were given to the group
    group: Group | None
    submitted: datetime | None
    days_late: float | None  # negative when early; None when it is not known
    concerns: tuple[Concern, ...] = ()  # about the student's record, whatever their work


@dataclass(frozen=True)
class Roster:
    students: tuple[Student, ...]
    lms: Lms | None
    export: Export | None
    notices: tuple[str, ...]


def build_roster(
    download: Download, assignment: Assignment, marks: Path | None, gradebook: Path | None, column: str | None
) -> Roster:
    names = [name for entry in download.entries for name in (entry.id, entry.student) if name]
    export = read_export(gradebook, assignment, column, names) if gradebook else None
    if export and download.lms and export.lms != download.lms:
        raise UsageError(f"the download is from {download.lms.title()}, but {gradebook} is from {export.lms.title()}")
    entries = _enrol(download, export) if export else {entry.id: entry for entry in download.entries}
    rows, notices = read_marks(marks, assignment, names) if marks else ([], [])
    if not export:
        entries |= _declared_partners(rows, entries, download.lms)
    directory = _directory(entries, export)
    marked = _by_student(rows, directory)
    partners = {student: _identify(row.partner, row, directory) for student, row in marked.items() if row.partner}
    partners = {student: partner for student, partner in partners.items() if student != partner}
    handed_in = {entry.id for entry in download.entries}
    grouped = groups(partners, marked, handed_in)
    for student, row in marked.items():
        if student not in handed_in and student not in grouped and row.override is None:
            raise row.error(f"{row.student} has no submission. Give a partner, or an override")
    extensions, unknown = _extensions(assignment, directory)
    students = [
        _student(entry, entries, marked, grouped.get(entry.id), extensions, assignment)
        for entry in sorted(entries.values(), key=lambda entry: (entry.id.casefold(), entry.id))
        if entry.id in handed_in or entry.id in grouped or entry.id in marked
    ]
    notices += unknown + _timing_notices(students, assignment)
    return Roster(tuple(students), export.lms if export else download.lms, export, tuple(notices))


def _directory(entries: dict[str, Entry], export: Export | None) -> Directory:
    enrolled = {one.lms_id: one.aliases for one in export.enrolled} if export else {}
    return Directory(
        {
            entry.id: (entry.lms_id, entry.student, *_stems(entry), *enrolled.get(entry.lms_id or "", ()))
            for entry in entries.values()
        }
    )


def _stems(entry: Entry) -> tuple[str, ...]:
    """An id without its file extension, and without the number that an LMS puts after the name."""
    stem = entry.id.removesuffix(f"_{entry.lms_id}") if entry.lms_id else entry.id
    return stem, stem.removesuffix(".gz").rpartition(".")[0] or stem


def _enrol(download: Download, export: Export) -> dict[str, Entry]:
    """The entries with what the export adds to them, and an empty one for each student who handed in nothing."""
    enrolled = {one.lms_id: one for one in export.enrolled}
    directory = Directory({one.lms_id: (one.name, *one.aliases) for one in export.enrolled})
    by_number = Directory(dict.fromkeys(enrolled, ()))

    def match(entry: Entry) -> list[str]:
        if entry.lms_id:
            return by_number.find(entry.lms_id)
        return next(filter(None, map(directory.find, _stems(entry))), [])

    matches = {entry.id: match(entry) for entry in download.entries}
    claims = Counter(found[0] for found in matches.values() if len(found) == 1)
    if not claims:
        raise UsageError("the gradebook lists none of the students who handed in work. Is it this course's?")
    entries = {}
    for entry in download.entries:
        found = matches[entry.id]
        if len(found) == 1 and (claims[found[0]] == 1 or entry.lms_id):
            one = enrolled[found[0]]
            time, late = entry.submitted or one.submitted, entry.late or one.late
            entries[entry.id] = replace(entry, student=one.name, lms_id=one.lms_id, submitted=time, late=late)
        else:
            entries[entry.id] = replace(entry, lms_id=None)
    for one in export.enrolled:
        if one.lms_id not in claims:
            name = one.lms_id if export.lms == "blackboard" else f"{one.name}_{one.lms_id}"
            entries.setdefault(name, Entry(name, student=one.name, lms_id=one.lms_id))
    return entries


def _declared_partners(rows: list[Marks], entries: dict[str, Entry], lms: Lms | None) -> dict[str, Entry]:
    """With no list of the class, a row that names a partner may bring in a student who handed in nothing."""
    directory = _directory(entries, None)
    declared = {}
    for row in rows:
        if row.partner and not directory.find(row.student):
            nearest = directory.nearest(row.student)
            remark = f"Known only from {row.where}. Check that it is not a slip for another name, such as {nearest}."
            lms_id = row.student if lms == "blackboard" or (lms and row.student.isdigit()) else None
            declared[row.student] = Entry(row.student, lms_id=lms_id, remarks=(remark,))
    return declared


def _identify(name: str, row: Marks, directory: Directory) -> str:
    found = directory.find(name)
    if len(found) > 1:
        raise row.error(f'"{name}" may be any of {", ".join(found[:5])}. Use one of these ids')
    if not found:
        advice = " A partner who handed in nothing needs a row of their own." if name == row.partner else ""
        raise row.error(f'there is no student "{name}". The nearest is "{directory.nearest(name)}".{advice}')
    return found[0]


def _by_student(rows: list[Marks], directory: Directory) -> dict[str, Marks]:
    marked: dict[str, Marks] = {}
    for row in rows:
        student = _identify(row.student, row, directory)
        if marked.setdefault(student, row) is not row:
            raise row.error(f"{student} already has a row, at {marked[student].where}")
    return marked


def _extensions(assignment: Assignment, directory: Directory) -> tuple[dict[str, datetime], list[str]]:
    """An unknown name is no error here: that student may be using the extension still."""
    extensions, notices = {}, []
    for name, time in assignment.deadline.extensions.items():
        if len(found := directory.find(name)) == 1:
            extensions[found[0]] = time
        else:
            notices.append(
                f'The extension for "{name}" fits no one student. The nearest is "{directory.nearest(name)}".'
            )
    return extensions, notices


def _student(
    entry: Entry,
    entries: dict[str, Entry],
    marked: dict[str, Marks],
    group: Group | None,
    extensions: dict[str, datetime],
    assignment: Assignment,
) -> Student:
    members = [entry.id, group.owner, *group.shares] if group else [entry.id]
    work = entries[group.owner] if group else entry
    rows = [marked[member] for member in members if member in marked]
    given = {name: points for row in reversed(rows) for name, points in row.given.items()}
    timed = next((row for row in rows if row.submitted or row.days_late is not None), Marks())
    submitted, days = timed.submitted or work.submitted, timed.days_late
    if submitted and days is None:
        extension = max((extensions[member] for member in members if member in extensions), default=None)
        days = days_after(submitted, assignment.deadline, extension)
    marks = replace(marked.get(entry.id, Marks()), given=given)
    return Student(entry, work, marks, group, submitted and zoned(submitted, assignment.deadline), days)


def _timing_notices(students: list[Student], assignment: Assignment) -> list[str]:
    untimed = [student for student in students if student.days_late is None and student.work.items]
    if not untimed or not time_matters(assignment.deadline):
        return []
    if assignment.deadline.due is None:
        return [
            f"The assignment sets no deadline.due, so {len(untimed)} of {len(students)} got no bonus and no penalty. "
            'Set it, or fill in "days late" in the marks file.'
        ]
    return [
        f"No time of submission is known for {len(untimed)} of {len(students)}, who got no bonus and no penalty. "
        'Fill in "submitted" or "days late" in the marks file.'
    ]
