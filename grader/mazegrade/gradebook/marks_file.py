"""The CSV in which the instructor gives marks, overrides, partners and times: reading it, and adding rows to it."""

import codecs
import difflib
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path

from mazegrade.display import marks as plain_number
from mazegrade.errors import UsageError
from mazegrade.files import write_atomically
from mazegrade.gradebook.directory import Directory
from mazegrade.intake.entry import Entry
from mazegrade.lms.csv_table import CODE_PAGES, CsvTable, csv_text, fold, for_spreadsheet, number, read_table
from mazegrade.lms.times import parse_time
from mazegrade.model.assignment import Assignment
from mazegrade.text import NotText, decode

COLUMNS = ("override", "reason", "partner", "share", "submitted", "days late", "feedback", "confirmed")
_STUDENT = ("student", "submission", "id")
_ENCODINGS = ("utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be", "cp1252", *CODE_PAGES, "cp437")


@dataclass(frozen=True)
class Marks:
    """One row."""

    student: str = ""  # as typed
    where: str = ""  # the file and line
    given: Mapping[str, float] = field(default_factory=dict)  # by rubric item
    override: float | None = None
    reason: str = ""
    partner: str = ""
    share: float | None = None
    submitted: datetime | None = None
    days_late: float | None = None
    feedback: str = ""
    confirmed: str = ""  # any new text here says that the row holds for the present work

    @property
    def only_confirms(self) -> bool:
        return self == Marks(self.student, self.where, confirmed=self.confirmed)

    def error(self, message: str) -> UsageError:
        return UsageError(f"{self.where}: {message}")


def template(entries: Iterable[Entry], assignment: Assignment) -> str:
    items = [f"{item.name} (out of {plain_number(item.points)})" for item in assignment.rubric if item.by_person]
    header = ["student", "name", *items, *COLUMNS]
    return for_spreadsheet(csv_text([header, *([e.id, e.student, *[""] * (len(header) - 2)] for e in entries)]))


def marks_table(path: Path, assignment: Assignment, names: Collection[str]) -> tuple[CsvTable, int]:
    """The whole file, and which of its columns names the student."""
    table = read_table(
        path,
        lambda header, _: len(header) > 1 and any(fold(cell) in _STUDENT for cell in header),
        'a "student" column',
        [*names, *(item.name for item in assignment.rubric if item.by_person)],
    )
    return table, next(index for name in _STUDENT for index, cell in enumerate(table.header) if fold(cell) == name)


def read_marks(path: Path, assignment: Assignment, names: Collection[str]) -> tuple[list[Marks], list[str]]:
    """The rows that say something, and a notice of each column that is ignored."""
    points = {item.name: item.points for item in assignment.rubric if item.by_person}
    table, student = marks_table(path, assignment, names)
    items, columns, notices = _columns(table, points, student)
    rows = []
    for row in table.rows:
        given = {name: row.cells[index] for name, index in items.items() if row.cells[index]}
        cells = {name: row.cells[index] for name, index in columns.items() if row.cells[index]}
        try:
            if given or cells:
                rows.append(_marks(row.cells[student], f"{path}, line {row.line}", given, cells, points, assignment))
        except ValueError as error:
            raise table.error(row, str(error)) from None
    return rows, notices


def _columns(table: CsvTable, items: Collection[str], student: int) -> tuple[dict[str, int], dict[str, int], list[str]]:
    by_item, known = {fold(name): name for name in items}, {name: name for name in COLUMNS}
    item_columns: dict[str, int] = {}
    columns: dict[str, int] = {}
    notices = []
    for index, cell in enumerate(table.header):
        heading = fold(cell) if fold(cell) in by_item else re.sub(r" ?\([^(]*\)$", "", fold(cell))
        names, found = (by_item, item_columns) if heading in by_item else (known, columns)
        if heading in names:
            if found.setdefault(names[heading], index) != index:
                raise UsageError(f"{table.path} has two columns for {names[heading]}")
        elif index != student and heading not in ("name", *_STUDENT) and any(row.cells[index] for row in table.rows):
            if near := difflib.get_close_matches(
                heading, [*by_item, *(known.keys() - {"confirmed"})], n=1, cutoff=0.75
            ):
                raise UsageError(f'{table.path} has an unknown column "{cell}". Did you mean "{near[0]}"?')
            notices.append(f'The column "{cell}" of {table.path} is not one of the marks, and was ignored.')
    return item_columns, columns, notices


def _marks(
    student: str,
    where: str,
    given: Mapping[str, str],
    cells: Mapping[str, str],
    points: Mapping[str, float],
    assignment: Assignment,
) -> Marks:
    if not student:
        raise ValueError("this row names no student")
    if "override" in cells and "reason" not in cells:
        raise ValueError("an override needs a reason")
    if "submitted" in cells and "days late" in cells:
        raise ValueError('give either "submitted" or "days late", not both')
    if "submitted" in cells and assignment.deadline.due is None:
        raise ValueError('the assignment has no deadline.due to compare this time with. Set one, or give "days late"')
    try:
        submitted = parse_time(cells["submitted"]) if "submitted" in cells else None
    except ValueError as error:
        raise ValueError(f'"{cells["submitted"]}" {error}') from None
    return Marks(
        student,
        where,
        {name: _number(name, text, 0, points[name]) for name, text in given.items()},
        _number("override", cells["override"], 0, 1e6) if "override" in cells else None,
        cells.get("reason", ""),
        cells.get("partner", ""),
        _number("share", cells["share"].removesuffix("%"), 0, 100) if "share" in cells else None,
        submitted,
        _number("days late", cells["days late"], -1000, 1000) if "days late" in cells else None,
        cells.get("feedback", ""),
        cells.get("confirmed", ""),
    )


def _number(column: str, text: str, least: float, most: float) -> float:
    value = number(text)
    if value is None:
        raise ValueError(f'{column} is "{text}", which is not a plain number')
    if not least <= value <= most:
        bound = f"below {plain_number(least)}" if value < least else f"above {plain_number(most)}"
        raise ValueError(f"{column} is {text}, which is {bound}")
    return value


def add_rows(path: Path, students: Sequence[Entry], directory: Directory, assignment: Assignment) -> list[str]:
    """Give each of these students an empty row, unless they have one. Returns notices for the instructor."""
    missing = list(students)
    try:
        names = [name for entry in students for name in (entry.id, entry.student) if name]
        table, column = marks_table(path, assignment, names)
        present = {found[0] for row in table.rows if len(found := directory.find(row.cells[column])) == 1}
        missing = [entry for entry in students if entry.id not in present]
        added = _append(table, column, missing, directory) if missing else []
    except (OSError, UsageError) as error:  # a spreadsheet may hold the file open, or be saving it
        cause = error.strerror if isinstance(error, OSError) else error
        return [f"No row could be added to {path} for {_listed(missing)}: {cause}."] if missing else []
    notices = [f"{path} has a new row for {_listed(added)}."] if added else []
    if left := [entry for entry in missing if entry not in added]:
        notices.append(f"The encoding of {path} cannot spell {_listed(left)}. Save it as CSV UTF-8 to get their rows.")
    return notices


def _listed(entries: Sequence[Entry]) -> str:
    more = f" and {len(entries) - 5} more" if len(entries) > 5 else ""
    return ", ".join(entry.id for entry in entries[:5]) + more


def _append(table: CsvTable, column: int, students: Sequence[Entry], directory: Directory) -> list[Entry]:
    data = table.path.read_bytes()
    encoding = _encoding(data, table.text)
    if not encoding:
        return []
    text = data.decode(encoding)
    line_end = found[0] if (found := re.search(r"\r\n|\n|\r", text)) else "\r\n"
    rows, added = [], []
    for entry in students:
        keys = (key for key in (entry.id, entry.lms_id) if key and _can_spell(key, encoding))
        if key := next((key for key in keys if directory.find(key) == [entry.id]), None):
            name = entry.student if entry.student and _can_spell(entry.student, encoding) else ""
            cells = [name if fold(heading) == "name" else "" for heading in table.header]
            cells[column] = key
            rows.append(csv_text([cells], delimiter=table.delimiter).removesuffix("\r\n") + line_end)
            added.append(entry)
    if added:
        addition = ("" if text.endswith(("\n", "\r")) else line_end) + "".join(rows)
        needs_mark = encoding == "utf-8" and data.isascii() and not addition.isascii()  # or Excel garbles the name
        write_atomically(
            table.path.resolve(), (codecs.BOM_UTF8 if needs_mark else b"") + data + addition.encode(encoding)
        )
    return added


def _encoding(data: bytes, text: str) -> str | None:
    """The encoding in which `data` is `text`."""
    for encoding in _ENCODINGS:
        with suppress(UnicodeError, NotText):
            decoded = data.decode(encoding)
            if "\0" not in decoded and decode(decoded.encode()) == text:
                return encoding
    return None


def _can_spell(text: str, encoding: str) -> bool:
    return text.encode(encoding, "replace").decode(encoding) == text
