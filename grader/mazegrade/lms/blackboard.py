"""Blackboard: the names in its download, its Grade Center export and its upload."""

import os
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from mazegrade.intake.entry import Entry
from mazegrade.lms.base import Download, Lms, Named, grouped, parse_names, with_files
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
from mazegrade.text import NotText, decode

_NAME = re.compile(r"(.+?)_attempt_([0-9]{4}(?:-[0-9]{2}){5})(?:\.txt|_(.+))", re.DOTALL)
_PERSON_HEADINGS = ("last name", "first name", "username", "student id")
_MARKS_COLUMN = re.compile(r"\|\s*\d+$")
_AFTER_TITLE = re.compile(r"(\[[^\[]*\] *)?\| *\d+$")  # as in "Maze [Total Pts: 100 Score] |1234"


class Blackboard(Lms):
    name = "blackboard"
    export_has_download_ids = True
    ids_are_usernames = True
    export_rank = 3
    quotes_every_cell = True
    without_export_notice = "Blackboard will put the marks in a new text column."

    def read_download(self, paths: list[Path]) -> Download | None:
        named = parse_names([path for path in paths if path.is_file()], _parse_name)
        return self._download(_students(named), named, paths) if named else None

    def is_export(self, header: list[str], first_row: list[str]) -> bool:
        headings = set(map(fold, header))
        if len(header) <= 2 or "identifier" in headings:  # Moodle's worksheet may have a Username column too
            return False
        return "username" in headings or any(map(_MARKS_COLUMN.search, header))

    def read_export(self, table: CsvTable, choice: ColumnChoice, names: Collection[str]) -> Export:
        person = columns_named(table, *_PERSON_HEADINGS) if columns_named(table, "username") else [0, 1, 2]
        [user, *_] = columns_named(table, "username") or [2]
        table = with_plain_ids(table, person)
        columns = {i: _AFTER_TITLE.sub("", cell) for i, cell in enumerate(table.header) if _MARKS_COLUMN.search(cell)}
        own = {index: title for index, title in columns.items() if fold(title) not in ("total", "weighted total")}
        grade = choose_column(table, own, choice)
        name_columns = (columns_named(table, "first name") or [1]) + (columns_named(table, "last name") or [0])
        enrolled = [
            Enrolment(
                row.cells[user], " ".join(row.cells[i] for i in name_columns), aliases_in(row, person[2:]), row.cells
            )
            for row in table.rows
            if row.cells[user]
        ]
        points = re.search(r"\[[^\[\]\d]*(\d[\d.,]*)[^\[\]]*\] *\|", table.header[grade])
        out_of = number(points[1]) if points else None
        return Export(self.name, table.header, tuple(enrolled), (*person, grade), grade, out_of=out_of)

    def blank_export(self, entries: Sequence[Entry], title: str, total: float) -> Export:
        people = [(entry.lms_id or "", entry.student or entry.id) for entry in entries]
        enrolled = tuple(Enrolment(username, name, (), (username, "")) for username, name in people)
        return Export(self.name, ("Username", title), enrolled, kept=(0, 1), grade=1)

    def is_own_name(self, name: str, student: Enrolment, download: Download, export: Export) -> bool:
        """A username is no number that a group could have, so it settles whose the work is."""
        return True


@dataclass(frozen=True)
class BlackboardName:
    owner: str  # <assignment>_<username>; both may hold underscores
    time: datetime
    file: str | None  # None for the receipt


def _parse_name(name: str) -> BlackboardName | None:
    found = _NAME.fullmatch(name)
    try:
        return BlackboardName(found[1], datetime.strptime(found[2], "%Y-%m-%d-%H-%M-%S"), found[3]) if found else None
    except ValueError:
        return None


def _students(named: Named[BlackboardName]) -> list[Entry]:
    """Each student's last attempt that holds a file.

    A name starts with "<assignment>_<username>". Receipts show where one ends and the other begins. Without any,
    the assignment is the start that all the names share.
    """
    receipts = {name.owner: found for name, path in named if not name.file and (found := _receipt(name, path))}
    titles = {owner.removesuffix(username) for owner, (_, username) in receipts.items()}
    shared = os.path.commonprefix([name.owner for name, _ in named])  # noqa: RUF071 (these are not paths)
    entries = []
    for attempts in grouped(named, lambda name: name.owner):
        owner = attempts[0][0].owner
        title = max((title for title in titles if owner.startswith(title)), key=len, default=None)
        student, username = receipts.get(owner) or (None, owner[len(title) if title else shared.rfind("_") + 1 :])
        latest = max(name.time for name, _ in attempts)
        time = max((name.time for name, _ in attempts if name.file), default=latest)
        remarks = (f"The attempt of {latest} holds no file, so that of {time} was graded.",) if time < latest else ()
        entry = Entry(username or owner, student=student, lms_id=username or None, submitted=time, remarks=remarks)
        items = [(name.file, path) for name, path in attempts if name.file and name.time == time]
        entries.append(with_files(entry, items, "text or a comment"))
    return entries


def _receipt(name: BlackboardName, path: Path) -> tuple[str, str] | None:
    """The name and username on a receipt's first line: "Name: First Last (username)", in the course's language."""
    with path.open("rb") as file:
        try:
            first_line = decode(file.read(1000)).strip().partition("\n")[0]
        except NotText:
            return None
    found = re.fullmatch(r"[^:：]*[:：](.*)\(([^()]+)\)", first_line.strip())
    return (found[1].strip(), found[2]) if found and name.owner.endswith(f"_{found[2]}") else None
