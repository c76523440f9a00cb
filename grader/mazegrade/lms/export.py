"""The instructor's own export from an LMS, and what the four readers of exports have in common."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import datetime

from mazegrade.errors import UsageError
from mazegrade.lms.csv_table import CsvRow, CsvTable, fold, plain_id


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
    lms: str
    header: tuple[str, ...]
    enrolled: tuple[Enrolment, ...]
    kept: tuple[int, ...]  # the columns that go into the import file
    grade: int
    feedback: int | None = None
    out_of: float | None = None
    points_row: tuple[str, ...] | None = None  # the row under the header that holds each column's maximum
    participant_word: str = "Participant"  # stands for a name under anonymous marking


@dataclass(frozen=True)
class ColumnChoice:
    """What tells the column that takes this assignment's marks."""

    named: str | None  # by the instructor, with --column
    titles: tuple[str, ...] = ()  # of the assignment


def columns_named(table: CsvTable, *headings: str) -> list[int]:
    return [index for index, cell in enumerate(table.header) if fold(cell) in headings]


def choose_column(table: CsvTable, columns: Mapping[int, str], choice: ColumnChoice) -> int:
    """The one column that the instructor names, or that bears the assignment's name, or that is alone.

    `columns` gives the title of each candidate: its heading, without what the LMS adds to it.
    """
    if choice.named:
        wanted = fold(choice.named)
        exact = [index for index, title in columns.items() if wanted in (fold(table.header[index]), fold(title))]
        chosen = exact or [index for index in columns if wanted in fold(table.header[index])]
    else:
        chosen = [index for index, title in columns.items() if fold(title) in map(fold, choice.titles)] or list(columns)
    if len(chosen) != 1:
        choices = "; ".join(table.header[index] for index in chosen or columns)
        advice = f"Say which with --column. The choices: {choices}" if choices else "Export it again with that column"
        raise UsageError(f"cannot tell which column of {table.path} takes this assignment's marks. {advice}")
    return chosen[0]


def aliases_in(row: CsvRow, columns: list[int]) -> tuple[str, ...]:
    names = [row.cells[index] for index in columns if row.cells[index]]
    return (*names, *(name.partition("@")[0] for name in names if "@" in name))


def with_plain_ids(table: CsvTable, columns: list[int]) -> CsvTable:
    """The LMS would not know its own student as 101.0, so the import file must not say so either."""
    rows = (
        replace(row, cells=tuple(plain_id(cell) if index in columns else cell for index, cell in enumerate(row.cells)))
        for row in table.rows
    )
    return replace(table, rows=tuple(rows))
