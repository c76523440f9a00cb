"""The instructor's own export from Canvas, Moodle or Blackboard: who is enrolled, and which column takes the marks."""

import re
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from mazegrade.assignment.model import Assignment
from mazegrade.errors import UsageError
from mazegrade.gradebook.table import Row, Table, fold, number, read_table
from mazegrade.gradebook.times import parse_time
from mazegrade.intake.entry import Lms

_CANVAS_PERSON = ("student", "lastname", "firstname", "id", "sis user id", "sis login id", "integration id")
_CANVAS_LEADING = (*_CANVAS_PERSON, "root account", "section")
_BLACKBOARD_PERSON = ("last name", "first name", "username", "student id")
_BLACKBOARD_COLUMN = re.compile(r"\|\s*\d+$")
_PARTICIPANT = re.compile(r"\D{2,}?(\d+)")


@dataclass(frozen=True)
class Enrolment:
    lms_id: str
    name: str
    aliases: tuple[str, ...]  # logins, student numbers, e-mail addresses
    cells: tuple[str, ...]
    submitted: datetime | None = None
    late: bool = False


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


def read_export(path: Path, assignment: Assignment, column: str | None, names: Collection[str]) -> Export:
    wanted = "the columns of a Canvas gradebook, a Moodle grading worksheet or a Blackboard Grade Center"
    table = read_table(path, lambda header, first: _lms_of(header, first) is not None, wanted, names)
    lms = _lms_of(list(table.header), list(table.rows[0].cells) if table.rows else [])
    if lms == "moodle":
        export = _moodle(table, column)
    else:
        export = (_canvas if lms == "canvas" else _blackboard)(table, assignment, column)
    if not export.enrolled:
        raise UsageError(f"{path} lists no students")
    return export


def _lms_of(header: list[str], first: list[str]) -> Lms | None:
    headings = [fold(cell) for cell in header]
    if "id" in headings and ("student" in headings or "lastname" in headings):
        return "canvas"
    if len(header) > 2 and ("username" in headings or any(map(_BLACKBOARD_COLUMN.search, header))):
        return "blackboard"
    # Moodle's headings are in the instructor's language, but its first column always holds "Participant 123".
    if len(header) > 3 and "identifier" in headings:
        return "moodle"
    localised = first and _PARTICIPANT.fullmatch(first[0]) and any(re.search("[(（]", cell) for cell in header)
    return "moodle" if len(header) > 5 and localised else None


def _find(table: Table, *headings: str) -> list[int]:
    return [index for index, cell in enumerate(table.header) if fold(cell) in headings]


def _title(heading: str) -> str:
    return fold(re.sub(r"\(\d+\)$|(\[[^\[]*\] *)?\| *\d+$", "", heading))


def _choose(table: Table, columns: list[int], column: str | None, titles: tuple[str, ...] = ()) -> int:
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


def _aliases(row: Row, columns: list[int]) -> tuple[str, ...]:
    names = [row.cells[index] for index in columns if row.cells[index]]
    return (*names, *(name.partition("@")[0] for name in names if "@" in name))


def _canvas(table: Table, assignment: Assignment, column: str | None) -> Export:
    leading, [user, *_] = _find(table, *_CANVAS_LEADING), _find(table, "id")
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


def _blackboard(table: Table, assignment: Assignment, column: str | None) -> Export:
    person = _find(table, *_BLACKBOARD_PERSON) if _find(table, "username") else [0, 1, 2]
    [user, *_] = _find(table, "username") or [2]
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


def _moodle(table: Table, column: str | None) -> Export:
    """Where the headings are not English, the columns are told by their order and by what they hold."""
    everything = list(range(len(table.header)))
    [identifier, *_] = _find(table, "identifier") or [0]
    rows = [(found[1], row) for row in table.rows if (found := _PARTICIPANT.fullmatch(row.cells[identifier]))]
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
    [name, *_] = _find(table, "full name") or [identifier + 1]
    person = [index for index in range(name, grade) if index not in _find(table, "status", "group", "marker")]
    enrolled = []
    for participant, row in rows:
        submitted = None
        with suppress(ValueError):  # the student is then listed as having no time
            submitted = parse_time(row.cells[handed_in[0]]) if handed_in else None
        late = any(re.search(r"\blate\b", row.cells[index]) for index in _find(table, "status"))
        enrolled.append(Enrolment(participant, row.cells[name], _aliases(row, person), row.cells, submitted, late))
    out_of = number(rows[0][1].cells[maximum[0]]) if rows and maximum else None
    return Export(
        "moodle", table.header, tuple(enrolled), tuple(everything), grade, min(feedback, default=None), out_of
    )
