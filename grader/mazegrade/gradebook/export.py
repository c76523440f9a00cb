"""The instructor's own export from the LMS: who is enrolled, and which column takes the marks."""

import re
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

from mazegrade.errors import UsageError
from mazegrade.gradebook.table import CsvRow, CsvTable, fold, number, plain_id, read_table
from mazegrade.gradebook.times import extension_in, parse_time
from mazegrade.intake.entry import Lms
from mazegrade.model.assignment import Assignment

_CANVAS_PERSON = ("student", "lastname", "firstname", "id", "sis user id", "sis login id", "integration id")
_CANVAS_LEADING = (*_CANVAS_PERSON, "root account", "section")
_BLACKBOARD_PERSON = ("last name", "first name", "username", "student id")
_BLACKBOARD_COLUMN = re.compile(r"\|\s*\d+$")
_BRIGHTSPACE_IDS = ("orgdefinedid", "org defined id", "username")
_BRIGHTSPACE_COLUMN = re.compile(r" Points Grade\b.*$", re.IGNORECASE)
_END_OF_LINE = "End-of-Line Indicator"
_PARTICIPANT = re.compile(r"(\D{2,}?)(\d+)")
_STATUS_HEADINGS = ("status", "statut", "estado", "estatus", "stato")
_EXCUSED = ("ex", "excused", "exempt")
GROUP_HEADINGS = ("group name", "group", "team", "gruppe", "groep", "groupe", "grupo", "gruppo")


@dataclass(frozen=True)
class Enrolment:
    lms_id: str
    name: str  # empty under anonymous marking
    aliases: tuple[str, ...]  # logins, student numbers, e-mail addresses
    cells: tuple[str, ...]
    submitted: datetime | None = None
    late: bool = False
    group: str = ""
    excused: bool = False
    extension: datetime | None = None  # has no zone
    unread_extension: str = ""  # a status that grants one until a date that cannot be read


@dataclass(frozen=True)
class Export:
    lms: Lms
    header: tuple[str, ...]
    enrolled: tuple[Enrolment, ...]
    kept: tuple[int, ...]  # the columns that go into the import file
    grade: int
    feedback: int | None = None
    out_of: float | None = None
    points_row: tuple[str, ...] | None = None  # Canvas's
    participant_word: str = "Participant"  # Moodle's, in the worksheet's language


def read_export(path: Path, assignment: Assignment, column: str | None, names: Collection[str]) -> Export:
    wanted = "the columns of a Canvas gradebook, a Moodle grading worksheet, or a Blackboard or Brightspace export"
    table = read_table(path, lambda header, first: _lms_of(header, first) is not None, wanted, names)
    lms = _lms_of(list(table.header), list(table.rows[0].cells) if table.rows else [])
    if lms == "moodle":
        export = _moodle(table, column, names)
    elif lms == "brightspace":
        export = _brightspace(table, assignment, column)
    else:
        export = (_canvas if lms == "canvas" else _blackboard)(table, assignment, column)
    if not export.enrolled:
        raise UsageError(f"{path} lists no students")
    enrolled = (replace(one, excused=fold(one.cells[export.grade]) in _EXCUSED) for one in export.enrolled)
    return replace(export, enrolled=tuple(enrolled))


def _lms_of(header: list[str], first: list[str]) -> Lms | None:
    headings = [fold(cell) for cell in header]
    if "id" in headings and ("student" in headings or "lastname" in headings):
        return "canvas"
    is_brightspace = fold(_END_OF_LINE) in headings or any(map(_BRIGHTSPACE_COLUMN.search, header))
    if is_brightspace and not set(headings).isdisjoint(_BRIGHTSPACE_IDS):
        return "brightspace"
    if (
        len(header) > 2
        and "identifier" not in headings
        and ("username" in headings or any(map(_BLACKBOARD_COLUMN.search, header)))
    ):
        return "blackboard"
    # Moodle's headings are in the instructor's language, but its first column always holds "Participant 123".
    if len(header) > 3 and "identifier" in headings:
        return "moodle"
    localised = first and _PARTICIPANT.fullmatch(first[0]) and any(re.search("[(（]", cell) for cell in header)
    return "moodle" if len(header) > 5 and localised else None


def _find(table: CsvTable, *headings: str) -> list[int]:
    return [index for index, cell in enumerate(table.header) if fold(cell) in headings]


def _title(heading: str) -> str:
    if _BRIGHTSPACE_COLUMN.search(heading):
        return fold(_BRIGHTSPACE_COLUMN.sub("", heading))
    return fold(re.sub(r"\(\d+\)$|(\[[^\[]*\] *)?\| *\d+$", "", heading))


def _choose(table: CsvTable, columns: list[int], column: str | None, titles: tuple[str, ...] = ()) -> int:
    """The one column that the instructor names, or that bears the assignment's name, or that is alone."""
    if column:
        named = [index for index in columns if fold(column) in (fold(table.header[index]), _title(table.header[index]))]
        chosen = named or [index for index in columns if fold(column) in fold(table.header[index])]
    else:
        chosen = [index for index in columns if _title(table.header[index]) in map(fold, titles)] or columns
    if len(chosen) != 1:
        choices = "; ".join(table.header[index] for index in chosen or columns)
        advice = f"Say which with --column. The choices: {choices}" if choices else "Export it again with that column"
        raise UsageError(f"cannot tell which column of {table.path} takes this assignment's marks. {advice}")
    return chosen[0]


def _aliases(row: CsvRow, columns: list[int]) -> tuple[str, ...]:
    names = [row.cells[index] for index in columns if row.cells[index]]
    return (*names, *(name.partition("@")[0] for name in names if "@" in name))


def _with_plain_ids(table: CsvTable, columns: list[int]) -> CsvTable:
    """The LMS would not know its own student as 101.0, so the import file must not say so either."""
    rows = (
        replace(row, cells=tuple(plain_id(cell) if index in columns else cell for index, cell in enumerate(row.cells)))
        for row in table.rows
    )
    return replace(table, rows=tuple(rows))


def _brightspace(table: CsvTable, assignment: Assignment, column: str | None) -> Export:
    ids = [index for heading in _BRIGHTSPACE_IDS for index in _find(table, heading)]
    table = _with_plain_ids(table, ids)
    columns = [index for index, cell in enumerate(table.header) if _BRIGHTSPACE_COLUMN.search(cell)]
    grade = _choose(table, columns, column, (assignment.title, assignment.name))
    names, person = _find(table, "first name") + _find(table, "last name"), ids + _find(table, "email")
    enrolled = []
    for row in table.rows:
        if key := next(filter(None, (row.cells[index].lstrip("#") for index in ids)), None):
            name = " ".join(row.cells[index] for index in names).strip()
            enrolled.append(Enrolment(key, name, _aliases(row, person), (*row.cells, "#")))
    points = re.search(r"Max ?Points: ?(\d[\d.,]*)", table.header[grade], re.IGNORECASE)
    kept = (*ids, grade, len(table.header))  # Brightspace's import takes no names
    header = (*table.header, _END_OF_LINE)
    return Export("brightspace", header, tuple(enrolled), kept, grade, out_of=number(points[1]) if points else None)


def _canvas(table: CsvTable, assignment: Assignment, column: str | None) -> Export:
    leading, [user, *_] = _find(table, *_CANVAS_LEADING), _find(table, "id")
    table = _with_plain_ids(table, _find(table, "id", "sis user id", "sis login id", "integration id"))
    columns = [index for index, cell in enumerate(table.header) if re.search(r"\(\d+\)$", cell)]
    grade = _choose(table, columns, column, (assignment.title, assignment.name))
    name_columns, person = _find(table, "student", "lastname", "firstname"), _find(table, *_CANVAS_PERSON)
    enrolled = [
        Enrolment(row.cells[user], ", ".join(row.cells[i] for i in name_columns), _aliases(row, person), row.cells)
        for row in table.rows
        if row.cells[user]
    ]
    points = next((r.cells for r in table.rows if not r.cells[user] and number(r.cells[grade]) is not None), None)
    out_of = number(points[grade]) if points else None
    return Export("canvas", table.header, tuple(enrolled), (*leading, grade), grade, None, out_of, points)


def _blackboard(table: CsvTable, assignment: Assignment, column: str | None) -> Export:
    person = _find(table, *_BLACKBOARD_PERSON) if _find(table, "username") else [0, 1, 2]
    [user, *_] = _find(table, "username") or [2]
    table = _with_plain_ids(table, person)
    columns = [index for index, cell in enumerate(table.header) if _BLACKBOARD_COLUMN.search(cell)]
    own = [index for index in columns if _title(table.header[index]) not in ("total", "weighted total")]
    grade = _choose(table, own, column, (assignment.title, assignment.name))
    name_columns = (_find(table, "first name") or [1]) + (_find(table, "last name") or [0])
    enrolled = [
        Enrolment(row.cells[user], " ".join(row.cells[i] for i in name_columns), _aliases(row, person[2:]), row.cells)
        for row in table.rows
        if row.cells[user]
    ]
    points = re.search(r"\[[^\[\]\d]*(\d[\d.,]*)[^\[\]]*\] *\|", table.header[grade])
    out_of = number(points[1]) if points else None
    return Export("blackboard", table.header, tuple(enrolled), (*person, grade), grade, out_of=out_of)


def _moodle(table: CsvTable, column: str | None, names: Collection[str]) -> Export:
    """Where the headings are not English, the columns are told by their order and by what they hold."""
    everything = list(range(len(table.header)))
    [identifier, *_] = _find(table, "identifier") or [0]
    rows = [(found[2], row) for row in table.rows if (found := _PARTICIPANT.fullmatch(row.cells[identifier]))]
    modified = [index for index in everything if re.search("[(（]", table.header[index])][-2:]
    constant = [
        index
        for index in everything[3 : min(modified, default=0)]
        if len(values := {row.cells[index] for _, row in rows}) == 1 and number(values.pop())
    ]
    maximum = _find(table, "maximum grade") or constant[-1:]
    guess = _find(table, "grade") or [index - 1 for index in maximum]
    grade = _choose(table, everything if column or not guess else guess, column)
    last = everything[-1:] if modified and modified[-1] == len(everything) - 2 else []
    feedback = _find(table, "feedback comments") or last
    handed_in = _find(table, "last modified (submission)") or modified[:-1]
    name, status, group = _moodle_person_columns(table, identifier, grade, names)
    person = [i for i in range(identifier + 1, grade) if i not in (*status, *group, *_find(table, "marker"))]
    enrolled = []
    for participant, row in rows:
        one = Enrolment(participant, row.cells[name[0]] if name else "", _aliases(row, person), row.cells)
        with suppress(ValueError):  # the student is then listed as having no time
            one = replace(one, submitted=parse_time(row.cells[handed_in[0]]) if handed_in else None)
        one = _with_status(one, " - ".join(row.cells[index] for index in status))
        enrolled.append(replace(one, group=row.cells[group[0]] if group else ""))
    out_of = next(filter(None, (number(row.cells[index]) for index in maximum[:1] for _, row in rows)), None)
    word = re.sub(r"\d+$", "", rows[0][1].cells[identifier]) if rows else ""
    comments = min(feedback, default=None)
    return Export("moodle", table.header, tuple(enrolled), tuple(everything), grade, comments, out_of, None, word)


def _moodle_person_columns(
    table: CsvTable, identifier: int, grade: int, names: Collection[str]
) -> tuple[list[int], list[int], list[int]]:
    """The columns of the name, the status and the group, each a list of one or none.

    Moodle's order is the identifier, [the name and the like], the status, [the group], [the marker], the grade.
    """
    between = range(identifier + 1, grade)
    cells = {index: [row.cells[index] for row in table.rows] for index in between}
    status = _find(table, *_STATUS_HEADINGS) or [i for i in between if re.search(r"\d:\d\d", " ".join(cells[i]))]
    in_download = set(map(fold, names))
    # The status always stands before the group, so the first of these columns is never the group's.
    group = _find(table, *GROUP_HEADINGS) or [i for i in between[1:] if in_download & set(map(fold, cells[i]))]
    group = [index for index in group if index not in _find(table, "full name", "marker")]
    first = [index for index in between[:1] if index not in (*status, *group)]
    is_english = _find(table, "identifier") and _find(table, "status")
    return _find(table, "full name") or ([] if is_english else first), status[:1], group[:1]


def _with_status(one: Enrolment, status: str) -> Enrolment:
    one = replace(one, late=bool(re.search(r"\blate\b", status)))
    try:
        return replace(one, extension=extension_in(status))
    except ValueError:
        return replace(one, unread_extension=status)
