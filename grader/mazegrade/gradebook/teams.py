"""Who is in which of the LMS's groups. The code calls these teams, since a `Partnership` may be a declared pair."""

from collections.abc import Collection
from dataclasses import replace
from pathlib import Path

from mazegrade.errors import UsageError
from mazegrade.gradebook.directory import Directory
from mazegrade.lms import SYSTEMS, lms_named
from mazegrade.lms.csv_table import fold, plain_id, read_table
from mazegrade.lms.export import Enrolment, Export
from mazegrade.lms.people import GROUP_HEADINGS, same_name

_LMS_IDS = tuple(lms.group_file_id for lms in SYSTEMS.values() if lms.group_file_id)
_NAME = ("name", "student", "full name")
_OTHER_NAMES = ("login id", "user id", "username", "email", "email address", "id")


def read_groups(path: Path, export: Export | None, names: Collection[str]) -> tuple[list[Enrolment], list[str]]:
    """The class with each student's group, and a notice of the rows that fit nobody in the export.

    The file is Canvas's export of a group set, or any CSV with a student's name or id and a group in each row.
    """
    person = (*_LMS_IDS, *_NAME, *_OTHER_NAMES)

    def is_header(header: list[str], _: list[str]) -> bool:
        headings = set(map(fold, header))
        return not headings.isdisjoint(GROUP_HEADINGS) and not headings.isdisjoint(person)

    table = read_table(path, is_header, 'a "student" and a "group" column', names)
    enrolled = {one.lms_id: one for one in export.enrolled} if export else {}
    directory = Directory({one.lms_id: (one.name, *one.aliases) for one in enrolled.values()})
    id_heading = lms_named(export.lms).group_file_id if export else ""
    members: dict[str, Enrolment] = {}
    unknown = []
    for row in table.rows:
        cells = {fold(heading): cell for heading, cell in zip(table.header, row.cells, strict=True) if cell}
        group = next((cells[heading] for heading in GROUP_HEADINGS if heading in cells), None)
        keys = [plain_id(cells[heading]) for heading in person if heading in cells]
        if not group or not keys:
            continue
        name = next((cells[heading] for heading in _NAME if heading in cells), keys[0])
        if not export:
            lms_id = next((cells[heading] for heading in _LMS_IDS if heading in cells), "")
            key, one = keys[0], Enrolment(plain_id(lms_id), name, tuple(keys), ())
        else:
            # The LMS's own id settles it: if the export lacks that id, a namesake is not this student.
            by_id = bool(id_heading) and id_heading in cells
            fits = [[key] for key in keys[:1] if key in enrolled] if by_id else list(map(directory.find, keys))
            if not by_id and not any(fits):
                fits = [[one.lms_id for one in enrolled.values() if same_name(name, one.name)]]
            if not (key := next((found[0] for found in fits if len(found) == 1), "")):
                unknown.append(name)
                continue
            one = enrolled[key]
        if members.setdefault(key, replace(one, group=group)).group != group:
            raise table.error(row, f"{name} is in two groups, {members[key].group} and {group}")
    if not members:
        raise UsageError(f"{path} puts none of this class's students in a group")
    notices = [f"These in {path} fit no one student of the gradebook: {', '.join(unknown)}."] if unknown else []
    return list((enrolled | members).values()), notices
