"""Students who share one submission."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from mazegrade.display import marks as plain_number
from mazegrade.gradebook.marks_file import Marks


@dataclass(frozen=True)
class Partnership:
    owner: str  # whose submission counts
    shares: Mapping[str, float]  # of each member, adding up to 100


def groups(
    partners: Mapping[str, str], marks: Mapping[str, Marks], handed_in: Collection[str], teams: Collection[str] = ()
) -> dict[str, Partnership]:
    """The group of each student who has one.

    `partners` holds the id of the student or submission that each student joins. `teams` are the submissions that
    belong to no one student, and so take no share.
    """
    members: dict[str, set[str]] = {}
    for pair in partners.items():
        joined = set(pair).union(*(members.get(student, ()) for student in pair))
        members.update(dict.fromkeys(joined, joined))
    for student, row in marks.items():
        if row.share is not None and (student not in members or student in teams):
            raise row.error(f"{student} has a share but no partner")
    found = {}
    for student in partners:
        if student not in found and student not in teams:
            group = sorted(members[student])
            row = next((marks[member] for member in (student, *group) if member in marks), Marks())
            people = [member for member in group if member not in teams]
            found.update(
                dict.fromkeys(people, Partnership(_owner(group, partners, handed_in, row), _shares(people, marks)))
            )
    return found


def _owner(group: list[str], partners: Mapping[str, str], handed_in: Collection[str], row: Marks) -> str:
    submitters = [student for student in group if student in handed_in]
    if not submitters:
        raise row.error(f"none of {', '.join(group)} has a submission")
    owners = submitters if len(submitters) == 1 else [student for student in submitters if student not in partners]
    if len(owners) != 1:
        raise row.error(
            f"{' and '.join(submitters)} each have a submission. "
            "Leave the partner cell empty in the row of the one whose submission counts, and only there"
        )
    return owners[0]


def _shares(group: list[str], marks: Mapping[str, Marks]) -> dict[str, float]:
    """Those who have no share of their own split what is left."""
    given = {s: share for s in group if s in marks and (share := marks[s].share) is not None}
    if all(share <= 1 for share in given.values()):  # fractions, as a spreadsheet may save percentages
        given = {student: share * 100 for student, share in given.items()}
    total, others = sum(given.values()), len(group) - len(given)
    if total > 101 or (total < 99 and not others):
        raise marks[min(given)].error(f"the shares of {', '.join(group)} add up to {plain_number(total)}, not 100")
    return {student: given[student] if student in given else max(100 - total, 0) / others for student in group}
