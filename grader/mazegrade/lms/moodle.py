"""Moodle: the names in its download, its grading worksheet and its uploads."""

import re
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

from mazegrade.intake.entry import Entry
from mazegrade.lms.base import Download, Lms, Named, children, grouped, parse_names, with_files
from mazegrade.lms.csv_table import CsvRow, CsvTable, fold, number
from mazegrade.lms.export import (
    ColumnChoice,
    Enrolment,
    Export,
    aliases_in,
    choose_column,
    columns_named,
)
from mazegrade.lms.people import GROUP_HEADINGS, is_group_name, names_agree, same_name, squeezed
from mazegrade.lms.times import parse_time
from mazegrade.model.report import Concern

_NAME = re.compile(r"(.*?)(?:_([0-9]+))?_assignsubmission_([a-z0-9]+)(?:_(.*))?", re.DOTALL)
_PARTICIPANT = re.compile(r"(\D{2,}?)(\d+)")
_STATUS_HEADINGS = ("status", "statut", "estado", "estatus", "stato")
_BRACKET = re.compile("[(（]")  # in any language, only the two "Last modified (...)" headings have one


class Moodle(Lms):
    name = "moodle"
    export_has_download_ids = True
    groups_have_own_ids = True
    how_to_name_members = "Give the assignment's grading worksheet, with its Group column, as --gradebook."
    export_rank = 4
    export_tells_lateness = True
    refuses_marks_over_maximum = True
    upload_notice = (
        "For a second upload, download the worksheet again and grade with that, or tick Moodle's "
        '"Allow updating records that have been modified more recently". Otherwise it skips the changed grades.'
    )
    without_export_notice = (
        "the import file has English headings, which Moodle accepts only when it is set to English. "
        "If the work was handed in by groups, do not upload it: their numbers are other students'. Give the worksheet."
    )
    group_feedback_notice = (
        "The feedback zip is named by groups. An older Moodle takes a group's number for a student's, so check "
        "the names that it shows before you confirm the upload."
    )

    def read_download(self, paths: list[Path]) -> Download | None:
        if not (named := parse_names(paths, _parse_name)):
            return None
        students = [_student(own) for own in grouped(named, lambda name: name.participant)]
        by_groups = any(is_group_name(name.name) or not name.participant for name, _ in named)
        return replace(self._download(students, named, paths), by_groups=by_groups)

    def is_export(self, header: list[str], first_row: list[str]) -> bool:
        """The headings are in the instructor's language, but the first column always holds "Participant 123"."""
        if len(header) > 3 and "identifier" in map(fold, header):
            return True
        starts_with_participant = bool(first_row and _PARTICIPANT.fullmatch(first_row[0]))
        return len(header) > 5 and starts_with_participant and any(map(_BRACKET.search, header))

    def read_export(self, table: CsvTable, choice: ColumnChoice, names: Collection[str]) -> Export:
        [identifier, *_] = columns_named(table, "identifier") or [0]
        rows = [(found[2], row) for row in table.rows if (found := _PARTICIPANT.fullmatch(row.cells[identifier]))]
        columns = _grading_columns(table, [row for _, row in rows], choice.named)
        name, status, group = _person_columns(table, identifier, columns.grade, names)
        person = [
            i
            for i in range(identifier + 1, columns.grade)
            if i not in (*status, *group, *columns_named(table, "marker"))
        ]
        enrolled = []
        for participant, row in rows:
            one = Enrolment(participant, row.cells[name[0]] if name else "", aliases_in(row, person), row.cells)
            if columns.submitted is not None:
                with suppress(ValueError):  # the student is then listed as having no time
                    one = replace(one, submitted=parse_time(row.cells[columns.submitted]))
            one = _with_status(one, " - ".join(row.cells[index] for index in status))
            enrolled.append(replace(one, group=row.cells[group[0]] if group else ""))
        maxima = (number(row.cells[columns.maximum]) for _, row in rows if columns.maximum is not None)
        return Export(
            self.name,
            table.header,
            tuple(enrolled),
            kept=tuple(range(len(table.header))),
            grade=columns.grade,
            feedback=columns.feedback,
            out_of=next(filter(None, maxima), None),
            participant_word=re.sub(r"\d+$", "", rows[0][1].cells[identifier]) if rows else "",
        )

    def blank_export(self, entries: Sequence[Entry], title: str, total: float) -> Export:
        people = [(entry.lms_id or "", entry.student or entry.id) for entry in entries]
        enrolled = tuple(Enrolment(user, name, (), (f"Participant {user}", name, "", "-", "")) for user, name in people)
        header = ("Identifier", "Full name", "Grade", "Last modified (grade)", "Feedback comments")
        return Export(self.name, header, enrolled, kept=(0, 1, 2, 3, 4), grade=2, feedback=4, out_of=total)

    def is_own_name(self, name: str, student: Enrolment, download: Download, export: Export) -> bool:
        if student.group and not squeezed(name).startswith(squeezed(student.group)):
            # Before version 4.1, each member had a folder named "<group>-<name>". Any other name may be a group's.
            return same_name(name, student.name) or same_name(name, export.participant_word)
        if student.name and names_agree(name, student.name):
            return True
        # Under anonymous marking Moodle writes "Participant" for the name in the download, the worksheet or both.
        anonymous_download = len(download.entries) > 1 and len({other.student for other in download.entries}) == 1
        if names_agree(name, export.participant_word) or (anonymous_download and not download.by_groups):
            return True
        return not student.name and not student.group and not download.by_groups

    def member_concern(self, team: Entry, name: str | None) -> Concern | None:
        if team.lms_id:
            return None
        return Concern(
            "In Moodle's default group",
            "Moodle gives all who are in no group one submission. Give an override to any who had no part in it.",
            f"Is in no group, and got the mark of the submission of {name}.",
        )

    def feedback_name(self, entry: Entry, by_groups: bool) -> str | None:
        if not entry.lms_id or by_groups:  # Moodle goes by the number alone, and would take it for a group's
            return None
        return entry.feedback_name or _feedback_name(entry.student or "Participant", entry.lms_id)


@dataclass(frozen=True)
class MoodleName:
    name: str
    participant: str  # or the id of a group; empty for the default group
    plugin: str  # "file", "onlinetext" and so on
    file: str | None  # None for a folder


def _parse_name(name: str) -> MoodleName | None:
    found = _NAME.fullmatch(name)
    return MoodleName(found[1], found[2] or "", found[3], found[4] or None) if found else None


def _student(named: Named[MoodleName]) -> Entry:
    first = named[0][0]
    items = []
    for name, path in named:
        if name.plugin == "file" and not name.file and path.is_dir():
            items += children(path)
        elif name.plugin == "file":
            items.append((name.file or path.name, path))
    entry = Entry(first.name or "Default group", student=first.name)
    if number := first.participant:
        feedback_name = _feedback_name(first.name, number)
        entry = replace(entry, id=f"{first.name}_{number}", lms_id=number, feedback_name=feedback_name)
    return with_files(entry, items, "online text or a comment")


def _feedback_name(name: str, number: str) -> str:
    """Moodle takes what follows the first underscore for the number, and passes over hidden files."""
    plain = re.sub(r"[_/\\]", " ", name).lstrip(".~ ")
    return f"{plain}_{number}_assignsubmission_file_feedback.html"


@dataclass(frozen=True)
class _GradingColumns:
    grade: int
    maximum: int | None
    submitted: int | None
    feedback: int | None


def _grading_columns(table: CsvTable, rows: Sequence[CsvRow], named: str | None) -> _GradingColumns:
    """Where the headings are not English, the columns are told by their order and by what they hold.

    The order is the grade, its maximum (the same number in every row), the two times of last change, and the feedback.
    """
    everything = list(range(len(table.header)))
    modified = [index for index in everything if _BRACKET.search(table.header[index])][-2:]
    constant = [
        index
        for index in everything[3 : min(modified, default=0)]
        if len(values := {row.cells[index] for row in rows}) == 1 and number(values.pop())
    ]
    maximum = columns_named(table, "maximum grade") or constant[-1:]
    guess = columns_named(table, "grade") or [index - 1 for index in maximum]
    candidates = {index: table.header[index] for index in (everything if named or not guess else guess)}
    last = everything[-1:] if modified and modified[-1] == len(everything) - 2 else []
    return _GradingColumns(
        grade=choose_column(table, candidates, ColumnChoice(named)),
        maximum=min(maximum, default=None),
        submitted=min(columns_named(table, "last modified (submission)") or modified[:-1], default=None),
        feedback=min(columns_named(table, "feedback comments") or last, default=None),
    )


def _person_columns(
    table: CsvTable, identifier: int, grade: int, names: Collection[str]
) -> tuple[list[int], list[int], list[int]]:
    """The columns of the name, the status and the group, each a list of one or none.

    Moodle's order is the identifier, [the name and the like], the status, [the group], [the marker], the grade.
    """
    between = range(identifier + 1, grade)
    cells = {index: [row.cells[index] for row in table.rows] for index in between}
    status = columns_named(table, *_STATUS_HEADINGS) or [
        i for i in between if re.search(r"\d:\d\d", " ".join(cells[i]))
    ]
    in_download = set(map(fold, names))
    # The status always stands before the group, so the first of these columns is never the group's.
    group = columns_named(table, *GROUP_HEADINGS) or [i for i in between[1:] if in_download & set(map(fold, cells[i]))]
    group = [index for index in group if index not in columns_named(table, "full name", "marker")]
    first = [index for index in between[:1] if index not in (*status, *group)]
    is_english = columns_named(table, "identifier") and columns_named(table, "status")
    return columns_named(table, "full name") or ([] if is_english else first), status[:1], group[:1]


def _with_status(one: Enrolment, status: str) -> Enrolment:
    one = replace(one, late=bool(re.search(r"\blate\b", status)))
    try:
        return replace(one, extension=_extension_in(status))
    except ValueError:
        return replace(one, unread_extension=status)


def _extension_in(status: str) -> datetime | None:
    """The end of the extension that a status names. Raises ValueError if its date cannot be read.

    A status is a list such as "Submitted for grading - Extension granted until: Friday, 20 March 2026, 11:00 PM".
    In any language, only the extension has a time of day.
    """
    for part in re.split(r" - |\n", status):
        if re.search(r"\d:\d\d", part):
            return parse_time(re.sub(r"^\D*[:：]", "", part).strip(" -"))
    return None
