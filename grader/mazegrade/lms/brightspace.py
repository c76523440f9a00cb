"""Brightspace: the names in its download, its export of grades and its uploads."""

import re
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

from mazegrade.intake.archive_kinds import archive_kind
from mazegrade.intake.entry import Entry
from mazegrade.intake.names import listed
from mazegrade.lms.base import Download, Lms, Named, children, grouped, parse_names, with_files
from mazegrade.lms.csv_table import CsvTable, fold, number
from mazegrade.lms.export import (
    ColumnChoice,
    Enrolment,
    Export,
    aliases_in,
    choose_column,
    columns_named,
    with_plain_ids,
)
from mazegrade.lms.times import parse_time
from mazegrade.projects import is_clutter

_NAME = re.compile(
    r"(?P<prefix>(?P<user>[0-9]+)-(?P<folder>[0-9]+) - (?P<name>.+?) - "
    r"(?P<date>(?:(?! - ).){6,40}) (?P<hour>[0-9]{1,2})[:_.h]?(?P<minute>[0-9]{2})(?P<half>\s?[AaPp]\.?\s?[Mm]\.?)?)"
    r"(?: - (?P<file>.+))?",
    re.DOTALL,
)
_ID_HEADINGS = ("orgdefinedid", "org defined id", "username")
_MARKS_COLUMN = re.compile(r" Points Grade\b.*$", re.IGNORECASE)
_END_OF_LINE = "End-of-Line Indicator"


class Brightspace(Lms):
    name = "brightspace"
    export_rank = 2
    how_to_export = "Export the grades with Points grade, Last Name and First Name ticked."

    def read_download(self, paths: list[Path]) -> Download | None:
        if not (named := parse_names(paths, _parse_name)):
            return None
        students = [_student(own) for own in grouped(named, lambda name: f"{name.user}-{name.folder}")]
        return self._download(students, named, [path for path in paths if path.name.lower() != "index.html"])

    def is_export(self, header: list[str], first_row: list[str]) -> bool:
        headings = set(map(fold, header))
        has_own_columns = fold(_END_OF_LINE) in headings or any(map(_MARKS_COLUMN.search, header))
        return has_own_columns and not headings.isdisjoint(_ID_HEADINGS)

    def read_export(self, table: CsvTable, choice: ColumnChoice, names: Collection[str]) -> Export:
        ids = [index for heading in _ID_HEADINGS for index in columns_named(table, heading)]
        table = with_plain_ids(table, ids)
        columns = {i: _MARKS_COLUMN.sub("", cell) for i, cell in enumerate(table.header) if _MARKS_COLUMN.search(cell)}
        grade = choose_column(table, columns, choice)
        name_columns, person = (
            columns_named(table, "first name") + columns_named(table, "last name"),
            ids + columns_named(table, "email"),
        )
        enrolled = []
        for row in table.rows:
            if key := next(filter(None, (row.cells[index].lstrip("#") for index in ids)), None):
                name = " ".join(row.cells[index] for index in name_columns).strip()
                enrolled.append(Enrolment(key, name, aliases_in(row, person), (*row.cells, "#")))
        points = re.search(r"Max ?Points: ?(\d[\d.,]*)", table.header[grade], re.IGNORECASE)
        kept = (*ids, grade, len(table.header))  # Brightspace's import takes no names
        header = (*table.header, _END_OF_LINE)
        return Export(self.name, header, tuple(enrolled), kept, grade, out_of=number(points[1]) if points else None)

    def group_names(self, name: str) -> list[str]:
        """A group's folder is named "<group> - <the member who handed it in>"."""
        return [name.rpartition(" - ")[0]]


@dataclass(frozen=True)
class BrightspaceName:
    prefix: str  # all but the file's own name
    user: str
    folder: str  # the assignment's id
    name: str
    time: datetime | None  # None if it is in a form that cannot be read
    file: str | None  # None for a folder


def _parse_name(name: str) -> BrightspaceName | None:
    if not (found := _NAME.fullmatch(name)):
        return None
    time = None
    with suppress(ValueError):
        time = parse_time(f"{found['date']} {found['hour']}:{found['minute']}{found['half'] or ''}")
    return BrightspaceName(found["prefix"], found["user"], found["folder"], found["name"].strip(), time, found["file"])


def _student(named: Named[BrightspaceName]) -> Entry:
    """The last attempt that holds a file counts."""
    attempts = []
    for parts in grouped(named, lambda name: name.prefix):
        files = [
            item
            for name, path in parts
            for item in (children(path) if path.is_dir() else [(name.file or path.name, path)])
        ]
        attempts.append((parts[0][0], {name: path for name, path in files if not is_clutter(name)}))
    attempts.sort(key=lambda attempt: (bool(attempt[1]), attempt[0].time or datetime.min))
    last, items = attempts[-1]
    entry = Entry(f"{last.name}_{last.user}", student=last.name, lms_id=last.user, submitted=last.time)
    entry = replace(entry, feedback_name=f"{last.prefix}/feedback.html")
    if len(attempts) > 1 and not all(name.time for name, _ in attempts):
        return replace(entry, held="The dates of its attempts cannot be read. Remove all but the one that counts.")
    earlier = {name for _, files in attempts[:-1] for name in files}
    is_whole = any(path.is_file() and archive_kind(path) for path in items.values())
    if not is_whole and (lacking := sorted(earlier - items.keys())):
        entry = replace(entry, remarks=(f"The last attempt was graded. An earlier one also holds {listed(lacking)}.",))
    return with_files(entry, items.items(), "text or a comment")
