"""What grading needs to know of an LMS, and what the readers of downloads have in common."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TypeVar

from mazegrade.intake.entry import Entry
from mazegrade.lms.csv_table import CsvTable
from mazegrade.lms.export import ColumnChoice, Enrolment, Export
from mazegrade.lms.people import names_agree, squeezed
from mazegrade.model.report import Concern
from mazegrade.projects import is_clutter

Name = TypeVar("Name")
Named = list[tuple[Name, Path]]  # files and folders, each with what its name says


@dataclass(frozen=True)
class Download:
    entries: tuple[Entry, ...]
    lms: str | None = None
    by_groups: bool = False  # the names show that the numbers beside them are groups', not students'
    notices: tuple[str, ...] = ()


class Lms:
    """One learning management system. The defaults describe a plain folder of submissions, which has none."""

    name = ""  # in lower case, as in the names of the files to upload

    # Ids and groups
    export_has_download_ids = False  # otherwise a download is matched with an export by the students' names
    ids_are_usernames = False  # otherwise they are numbers
    group_bears_member_id = False  # the id beside a group's name in a download is that of one of its members
    groups_have_own_ids = False  # that id is the group's own, and may be some student's too
    group_file_id = ""  # the heading over the students' ids in its export of groups
    how_to_name_members = "Give a CSV with a student and a group column as --groups."

    # The export
    export_rank = 0  # where a header fits several systems, the lowest rank takes it
    export_tells_lateness = False
    how_to_export = ""  # set where there can be no import file without an export

    # The uploads. An empty notice is not shown.
    quotes_every_cell = False
    refuses_marks_over_maximum = False
    upload_notice = ""
    without_export_notice = ""
    uneven_group_notice = ""  # when the members of a group have different marks
    group_feedback_notice = ""  # when the feedback zip is named by groups

    @property
    def title(self) -> str:
        return self.name.title()

    def read_download(self, paths: list[Path]) -> Download | None:
        """One entry a student, or None if this LMS did not name these files and folders."""
        return None

    def is_export(self, header: list[str], first_row: list[str]) -> bool:
        return False

    def read_export(self, table: CsvTable, choice: ColumnChoice, names: Collection[str]) -> Export:
        """Called only for a table that `is_export` accepts. `names` are those in the download."""
        raise NotImplementedError

    def blank_export(self, entries: Sequence[Entry], title: str, total: float) -> Export | None:
        """The least that its import accepts for these students, or None if it needs the instructor's export."""
        return None

    def group_names(self, name: str) -> list[str]:
        """Further names that a group may have, whose submission has this name in the download."""
        return []

    def is_own_name(self, name: str, student: Enrolment, download: Download, export: Export) -> bool:
        """Whether the name beside a number in the download is that of the student who has the number."""
        return not squeezed(student.name) or names_agree(name, student.name)

    def member_concern(self, team: Entry, name: str | None) -> Concern | None:
        """Why a person should look at each member of the group that has this submission and this name."""
        return None

    def why_none_match(self, download: Download) -> str:
        return "the gradebook lists none of the students who handed in work. Is it this course's?"

    def feedback_name(self, entry: Entry, by_groups: bool) -> str | None:
        """The name in the feedback zip that reaches a student who is in no group. `by_groups`: others are in one."""
        return entry.feedback_name

    def _download(self, students: list[Entry], named: Named[Name], paths: list[Path]) -> Download:
        """These students, and an entry of its own for each of `paths` that is not among `named`."""
        claimed = {path for _, path in named}
        remark = f"This is not named as {self.title} names its files, so it is graded as a submission of its own."
        strays = [Entry(path.name, ((path.name, path),), remarks=(remark,)) for path in paths if path not in claimed]
        return Download((*students, *strays), self.name)


def parse_names(paths: list[Path], parse: Callable[[str], Name | None]) -> Named[Name]:
    return [(name, path) for path in paths if (name := parse(path.name))]


def grouped(named: Named[Name], key: Callable[[Name], str]) -> list[Named[Name]]:
    groups = defaultdict(list)
    for name, path in named:
        groups[key(name)].append((name, path))
    return list(groups.values())


def with_files(entry: Entry, items: Iterable[tuple[str, Path]], otherwise: str) -> Entry:
    """The entry with these files. With none it is held, and `otherwise` says what was handed in instead."""
    kept = {name: path for name, path in items if not is_clutter(name) and name not in (".", "..")}
    held = None if kept else f"No file was handed in, only {otherwise}."
    return replace(entry, items=tuple(sorted(kept.items())), held=held)


def children(folder: Path) -> list[tuple[str, Path]]:
    return [(child.name, child) for child in folder.iterdir() if not child.is_symlink()]
