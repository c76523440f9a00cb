"""All that is known of each student before any work is examined, so that a slip in a CSV stops the run at once."""

from dataclasses import dataclass, field, replace
from datetime import datetime
from pathlib import Path

from mazegrade.errors import UsageError
from mazegrade.gradebook.deadline import days_after, time_matters, zoned
from mazegrade.gradebook.directory import Directory
from mazegrade.gradebook.enrolment import ClassList, enrol, stems
from mazegrade.gradebook.marks_file import Marks, read_marks
from mazegrade.gradebook.partners import Partnership, groups
from mazegrade.gradebook.teams import read_groups
from mazegrade.intake.entry import Entry
from mazegrade.lms import lms_named, read_export
from mazegrade.lms.base import Download, Lms
from mazegrade.lms.csv_table import plain_id
from mazegrade.lms.export import ColumnChoice, Export
from mazegrade.model.assignment import Assignment
from mazegrade.model.report import Concern


@dataclass(frozen=True)
class Student:
    entry: Entry
    work: Entry  # the submission that counts: the student's own, a partner's, or their group's
    marks: Marks  # with the marks that were given to the group
    group: Partnership | None
    submitted: datetime | None
    days_late: float | None  # negative when early; None when it is not known
    concerns: tuple[Concern, ...] = ()  # about the student's record, whatever their work
    in_team: bool = False  # `work` is the submission of a group, and no student's own entry


@dataclass(frozen=True)
class Roster:
    students: tuple[Student, ...]
    lms: str | None
    export: Export | None
    notices: tuple[str, ...]
    directory: Directory = field(default_factory=lambda: Directory({}))  # finds the id that a name stands for


def build_roster(
    download: Download,
    assignment: Assignment,
    marks: Path | None,
    gradebook: Path | None,
    column: str | None,
    group_list: Path | None = None,
) -> Roster:
    """Everyone who gets a mark, each with the submission that counts. Raises UsageError for a slip in any file.

    `marks` is the instructor's marks file, `gradebook` the LMS's export, and `group_list` says who is in which group.
    """
    lms = lms_named(download.lms)
    names = [name for entry in download.entries for name in (entry.id, entry.student) if name]
    choice = ColumnChoice(column, (assignment.title, assignment.name))
    export = _checked(read_export(gradebook, choice, names), lms, gradebook) if gradebook else None
    people, strangers = list(export.enrolled) if export else [], list[str]()
    if group_list:
        people, strangers = read_groups(group_list, export, names)
    known = enrol(download, export, people)
    names += [one.name for one in people]
    rows, notices = read_marks(marks, assignment, names) if marks else ([], [])
    if not export:
        known.entries |= _declared_partners(rows, known, lms)
    directory = _directory(known)
    marked = _by_student(rows, directory)
    partners = _partners(marked, known, directory)
    # A submission that is no one student's stands for those who are joined to it.
    teams = set(partners.values()) & {*known.teams.values(), *known.disputed}
    handed_in = {entry.id for entry in download.entries}
    grouped = groups(partners, marked, handed_in, teams)
    graded = (handed_in - teams) | grouped.keys() | {name for name, row in marked.items() if row.override is not None}
    for name, row in marked.items():
        if name not in graded and name not in teams and not row.only_confirms:
            raise row.error(f"{row.student} has no submission. Give a partner, or an override")
    extensions, unknown = _extensions(assignment, directory, known)
    students = [
        _student(known.entries[name], known, marked, grouped.get(name), extensions, assignment)
        for name in sorted(graded - teams, key=lambda name: (name.casefold(), name))
    ]
    tells_lateness = lms.export_tells_lateness and any(one.late for one in people)
    students = [
        replace(
            student, concerns=_concerns(student, known, extensions, assignment, lms.title if tells_lateness else None)
        )
        for student in students
    ]
    notices += [*download.notices, *strangers, *unknown, *_timing_notices(students, assignment)]
    if lms.how_to_export and not export:
        notices.append(f"There is no import file without --gradebook. {lms.how_to_export}")
    return Roster(tuple(students), export.lms if export else download.lms, export, tuple(notices), directory)


def _checked(export: Export, lms: Lms, path: Path) -> Export:
    if lms.name and export.lms != lms.name:
        raise UsageError(f"the download is from {lms.title}, but {path} is from {export.lms.title()}")
    if lms.name and not lms.export_has_download_ids and not any(one.name for one in export.enrolled):
        raise UsageError(f"{path} holds no names, and only by them can the download be matched. {lms.how_to_export}")
    return export


def _directory(known: ClassList) -> Directory:
    aliases = {}
    for name, entry in known.entries.items():
        aliases[name] = [entry.lms_id, entry.student, *stems(entry)]
        if one := known.enrolled.get(name):
            # The last is the id that the student had in the marks file while they had handed in nothing.
            aliases[name] += [*one.aliases, f"{one.name}_{one.lms_id}"]
    return Directory(aliases)


def _partners(marked: dict[str, Marks], known: ClassList, directory: Directory) -> dict[str, str]:
    """Whom each student joins. A partner in the marks file takes a student out of their group in the LMS."""
    named = {student: _identify(row.partner, row, directory) for student, row in marked.items() if row.partner}
    for student, partner in named.items():
        if student in known.teams.values():
            raise marked[student].error(f"{student} is a group. Name it as the partner in the row of {partner}")
    teams = known.teams
    return teams | {
        student: partner
        for student, partner in named.items()
        if teams.get(student, student) != teams.get(partner, partner)
    }


def _declared_partners(rows: list[Marks], known: ClassList, lms: Lms) -> dict[str, Entry]:
    """With no list of the class, a row that names a partner may bring in a student who handed in nothing."""
    directory = _directory(known)
    declared = {}
    for row in rows:
        if row.partner and not directory.find(row.student):
            nearest = directory.nearest(row.student)
            remark = f"Known only from {row.where}. Check that it is not a slip for another name, such as {nearest}."
            key = plain_id(row.student)
            lms_id = key if lms.ids_are_usernames or (lms.name and key.isdigit()) else None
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


def _extensions(
    assignment: Assignment, directory: Directory, known: ClassList
) -> tuple[dict[str, datetime], list[str]]:
    """The later of the LMS's and the assignment's. An unknown name is no error: that student may be using it still."""
    deadline, notices = assignment.deadline, []
    granted = {name: one.extension for name, one in known.enrolled.items() if one.extension and deadline.due}
    extensions = {name: zoned(time, deadline) for name, time in granted.items()}
    for name, time in assignment.deadline.extensions.items():
        if len(found := directory.find(name)) == 1:
            extensions[found[0]] = max(time, extensions.get(found[0], time))
        else:
            notices.append(
                f'The extension for "{name}" fits no one student. The nearest is "{directory.nearest(name)}".'
            )
    return extensions, notices


def _student(
    entry: Entry,
    known: ClassList,
    marked: dict[str, Marks],
    group: Partnership | None,
    extensions: dict[str, datetime],
    assignment: Assignment,
) -> Student:
    """A student's own row of the marks file comes first, then that of the submission's owner, then the partners'."""
    members = [entry.id, group.owner, *group.shares] if group else [entry.id]
    work = known.entries[group.owner] if group else entry
    rows = [marked[member] for member in members if member in marked]
    given = {name: points for row in reversed(rows) for name, points in row.given.items()}
    timed = next((row for row in rows if row.submitted or row.days_late is not None), Marks())
    submitted, days = timed.submitted or work.submitted, timed.days_late
    if submitted and days is None:
        extension = max((extensions[member] for member in members if member in extensions), default=None)
        days = days_after(submitted, assignment.deadline, extension)
    in_team = group is not None and group.owner not in group.shares
    marks = replace(marked.get(entry.id, Marks()), given=given, submitted=timed.submitted, days_late=timed.days_late)
    marks = replace(marks, confirmed=" ".join(sorted({row.confirmed for row in rows} - {""})))
    if in_team and (shared := marked.get(work.id)):  # a row for the group speaks for all its members
        marks = replace(marks, feedback=marks.feedback or shared.feedback)
        if marks.override is None:
            marks = replace(marks, override=shared.override, reason=shared.reason)
    return Student(entry, work, marks, group, submitted and zoned(submitted, assignment.deadline), days, (), in_team)


def _concerns(
    student: Student,
    known: ClassList,
    extensions: dict[str, datetime],
    assignment: Assignment,
    timing_lms: str | None,
) -> tuple[Concern, ...]:
    """What is doubtful in a student's record. `timing_lms` names the LMS if its export says who was late."""
    name, marks = student.entry.id, student.marks
    concerns = [known.concerns[name]] if name in known.concerns else []
    if student.group and student.group.owner == name:
        concerns = []  # the marks file names its members
    if not (one := known.enrolled.get(name)):
        return tuple(concerns)
    if one.excused and marks.override is not None:
        remedy = "To upload the override, lift the excuse in the LMS and export again. Otherwise clear the override."
        concerns.append(Concern("Excused, but has an override", remedy, "Is excused, so the override is not uploaded."))
    timed_by_hand = marks.override is not None or marks.submitted or marks.days_late is not None
    penalised = (student.days_late or 0) > 0 and time_matters(assignment.deadline)
    if penalised and not timed_by_hand and name not in extensions:
        remedy = 'Give the extension under deadline.extensions, or fill in "days late" in the marks file.'
        if one.unread_extension:
            detail = f'Counted as late, since the date in "{one.unread_extension}" cannot be read.'
            concerns.append(Concern("May have an extension", remedy, detail))
        elif timing_lms and one.submitted and not one.late:
            detail = (
                f"Counted as late, but {timing_lms} does not call it late. It may have a due date of its own there."
            )
            concerns.append(Concern("May have an extension", remedy, detail))
    return tuple(concerns)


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
