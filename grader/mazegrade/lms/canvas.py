"""Canvas: the names in its download, its gradebook export and its uploads."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path

from mazegrade.display import marks as plain_number
from mazegrade.intake.archive_kinds import archive_kind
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
from mazegrade.lms.people import GROUP_WORD
from mazegrade.projects import is_source

_FILE = r"_(?:(?P<attachment>[0-9]{1,20})_(?P<file>.+)|(?P<page>text|link)\.html)"
_NAME = re.compile(r"(?P<name>.*?)(?P<late>_LATE|_late)?_(?P<user>[1-9][0-9]*)" + _FILE, re.DOTALL)
_NUMBERED_NAME = re.compile(r"(?P<name>.*?_[0-9]+)(?P<late>)_(?P<user>[1-9][0-9]*)" + _FILE, re.DOTALL)
_ANONYMOUS_NAME = re.compile(r"(?P<late>LATE_)?(?P<name>anon)_(?P<user>[A-Za-z0-9]+)" + _FILE, re.DOTALL)
# Canvas numbers a name that the student has used before, or after many uses gives it a UUID.
_COPY_MARK = re.compile(r"(?<=.)(?:-[1-9][0-9]?|-[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})(?=\.|$)")
_PERSON_HEADINGS = ("student", "lastname", "firstname", "id", "sis user id", "sis login id", "integration id")
_LEADING_HEADINGS = (*_PERSON_HEADINGS, "root account", "section")
_MARKS_COLUMN = re.compile(r"\(\d+\)$")  # the assignment's id follows its title


class Canvas(Lms):
    name = "canvas"
    export_has_download_ids = True
    group_bears_member_id = True
    group_file_id = "canvas user id"
    how_to_name_members = "Give Canvas's export of the group set with --groups."
    export_rank = 1
    without_export_notice = "Canvas will ask which assignment the import file's column belongs to."
    uneven_group_notice = (
        'Before the import, tick Canvas\'s "Assign grades to each student individually", '
        "or it gives one of them to the whole group."
    )

    def read_download(self, paths: list[Path]) -> Download | None:
        named = parse_names([path for path in paths if path.is_file()], _parse_name)
        if not _is_canvas([name for name, _ in named], len(paths)):
            return None
        return self._download([_student(own) for own in grouped(named, lambda name: name.user)], named, paths)

    def is_export(self, header: list[str], first_row: list[str]) -> bool:
        headings = set(map(fold, header))
        return "id" in headings and ("student" in headings or "lastname" in headings)

    def read_export(self, table: CsvTable, choice: ColumnChoice, names: Collection[str]) -> Export:
        leading, [user, *_] = columns_named(table, *_LEADING_HEADINGS), columns_named(table, "id")
        table = with_plain_ids(table, columns_named(table, "id", "sis user id", "sis login id", "integration id"))
        columns = {i: _MARKS_COLUMN.sub("", cell) for i, cell in enumerate(table.header) if _MARKS_COLUMN.search(cell)}
        grade = choose_column(table, columns, choice)
        name_columns, person = (
            columns_named(table, "student", "lastname", "firstname"),
            columns_named(table, *_PERSON_HEADINGS),
        )
        enrolled = [
            Enrolment(
                row.cells[user], ", ".join(row.cells[i] for i in name_columns), aliases_in(row, person), row.cells
            )
            for row in table.rows
            if row.cells[user]
        ]
        points = next((r.cells for r in table.rows if not r.cells[user] and number(r.cells[grade]) is not None), None)
        out_of = number(points[grade]) if points else None
        return Export(self.name, table.header, tuple(enrolled), (*leading, grade), grade, None, out_of, points)

    def blank_export(self, entries: Sequence[Entry], title: str, total: float) -> Export:
        people = [(entry.lms_id or "", entry.student or entry.id) for entry in entries]
        enrolled = tuple(Enrolment(user, name, (), (name, user, "", "")) for user, name in people)
        header, points = ("Student", "ID", "Section", title), ("Points Possible", "", "", plain_number(total))
        return Export(self.name, header, enrolled, kept=(0, 1, 2, 3), grade=3, points_row=points)

    def why_none_match(self, download: Download) -> str:
        if any(entry.lms_id for entry in download.entries):
            return super().why_none_match(download)
        return (
            "an anonymous Canvas download holds no user ids, so the gradebook lists none of the students who handed "
            "in work. Leave out --gradebook, or download the submissions again once their names are shown"
        )


@dataclass(frozen=True)
class CanvasName:
    name: str
    user: str
    anonymous: bool
    late: bool
    attachment: int
    file: str | None
    page: str | None  # "text" or "link", for what is not a file


def _parse_name(name: str) -> CanvasName | None:
    anonymous = _ANONYMOUS_NAME.fullmatch(name)
    if not (found := anonymous or _NAME.fullmatch(name)):
        return None
    if not anonymous and (numbered := _NUMBERED_NAME.fullmatch(name)) and _name_ends_in_number(found, numbered):
        found = numbered
    late, attachment = bool(found["late"]), int(found["attachment"] or 0)
    return CanvasName(found["name"], found["user"], bool(anonymous), late, attachment, found["file"], found["page"])


def _name_ends_in_number(plain: re.Match[str], numbered: re.Match[str]) -> bool:
    """team_1_4701_9001_a.txt is user 4701 of Team_1, but ann_4701_9001_1_a.txt is Ann's file 1_a.txt."""
    if plain["late"] or numbered["name"] != f"{plain['name']}_{plain['user']}":
        return False
    number, user, attachment = plain["user"], numbered["user"], numbered["attachment"]
    if re.fullmatch(GROUP_WORD, plain["name"]):
        return True
    ids_are_long = len(user) >= 3 and (attachment is None or len(attachment) >= len(user))
    return ids_are_long and len(number) <= 2


def _is_canvas(names: list[CanvasName], entries: int) -> bool:
    """Ordinary names such as first_2026_12_01.txt and out_10_10_dfs.txt fit Canvas's pattern, but repeat its ids."""
    one_name_a_user = len({(name.user, name.name) for name in names}) == len({name.user for name in names})
    repeats = len({(name.user, name.attachment) for name in names}) < len(names)
    return len(names) * 2 > entries and one_name_a_user and not (repeats and len({name.name for name in names}) == 1)


def _student(named: Named[CanvasName]) -> Entry:
    first = named[0][0]
    uploads = sorted(((name, path) for name, path in named if name.file), key=lambda pair: pair[0].attachment)
    items, remarks = [], []
    for versions in grouped(uploads, lambda name: without_copy_mark(name.file or "")):
        names = [name.file or "" for name, _ in versions]
        original, newest = without_copy_mark(names[-1]), versions[-1][1]
        # maze-4.txt and maze-6.txt are two files. Maze-1.java and Maze-2.java are two versions of one.
        if len(set(names)) == 1 or original in names or is_source(original) or archive_kind(newest):
            items.append((original, newest))
            if len(names) > 1:
                remarks.append(f"Of {', '.join(names)}, only the last was graded.")
        else:
            items += [(name.file or "", path) for name, path in versions]
    entry = Entry(
        f"{first.name}_{first.user}",
        student=None if first.anonymous else first.name,
        lms_id=None if first.anonymous else first.user,
        late=any(name.late for name, _ in named),
        remarks=tuple(remarks),
        feedback_name=_best_feedback_name([name for name, _ in uploads]),
    )
    return with_files(entry, items, "a link" if first.page == "link" else "a text entry")


def without_copy_mark(file: str) -> str:
    """Maze-1.java was Maze.java, and maze.tar-1.gz was maze.tar.gz."""
    while (shorter := _COPY_MARK.sub("", file)) != file:
        file = shorter
    return file


def _best_feedback_name(uploads: list[CanvasName]) -> str | None:
    """The page comes back under the name of one of the student's files. A zip is best, since it can hold the page."""
    names = sorted(map(_feedback_name, uploads), key=lambda name: not name.endswith(".zip"))
    return names[0] if names else None


def _feedback_name(upload: CanvasName) -> str:
    """Canvas takes the first two numbers between underscores for the ids, so the name must add none.

    It shows the file under the name of the student's own upload. Where that is a zip, the page has to be in one.
    """
    name = re.sub(r"_(?=[0-9])", "", upload.name)
    name = f"group{name}" if name[:1].isdigit() else name
    suffix = "zip" if (upload.file or "").lower().endswith(".zip") else "html"
    return f"{name}_{upload.user}_{upload.attachment}_feedback.{suffix}"
