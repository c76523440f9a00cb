"""Whose each submission is. A number in a file's name counts only where the name beside it agrees."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from mazegrade.errors import UsageError
from mazegrade.gradebook.directory import Directory
from mazegrade.gradebook.export import Enrolment, Export
from mazegrade.gradebook.names import names_agree, same_name, squeezed
from mazegrade.gradebook.table import fold
from mazegrade.intake.entry import Download, Entry, Lms
from mazegrade.intake.lms_names import is_group_name
from mazegrade.model.report import Concern

_MEMBERS_UNKNOWN = "A group whose members are not known"
_HOW_TO_NAME_MEMBERS = {
    "canvas": "Give Canvas's export of the group set with --groups.",
    "moodle": "Give the assignment's grading worksheet, with its Group column, as --gradebook.",
}
_GIVE_GROUPS = "Give a CSV with a student and a group column as --groups."


@dataclass
class ClassList:
    entries: dict[str, Entry] = field(default_factory=dict)  # every submission, and every student who has none
    teams: dict[str, str] = field(default_factory=dict)  # the id of each member's group's submission
    disputed: set[str] = field(default_factory=set)  # submissions whose name and number are not one student's
    concerns: dict[str, Concern] = field(default_factory=dict)
    enrolled: dict[str, Enrolment] = field(default_factory=dict)  # by the id of the student's entry


def stems(entry: Entry) -> tuple[str, ...]:
    """An id without its section, its file extension, and the number that an LMS puts after the name."""
    stem = entry.id.removesuffix(f"_{entry.lms_id}") if entry.lms_id else entry.id
    stem = stem.rpartition("/")[2]
    return stem, stem.removesuffix(".gz").rpartition(".")[0] or stem


def enrol(download: Download, export: Export | None, people: Sequence[Enrolment]) -> ClassList:
    """`people` are the export's students, or without an export those of the groups file."""
    found = ClassList()
    members = _members_by_submission(download, people)
    others = [entry for entry in download.entries if entry.id not in members]
    owners = _add_from_export(found, others, download, export, people) if export else set()
    for entry in others if not export else ():
        _add_without_export(found, entry, download, people)
    for entry in download.entries:
        if entry.id in members:
            _add_team(found, entry, [one for one in members[entry.id] if one.lms_id not in owners], download, export)
    if export:
        _require_a_match(found, download)
        placed = {one.lms_id for one in found.enrolled.values()}
        for one in people:
            if one.lms_id not in placed:
                _add_person(found, one, export.lms)
    return found


def _members_by_submission(download: Download, people: Sequence[Enrolment]) -> dict[str, list[Enrolment]]:
    """The members of each submission that bears a group's name. A name that two of either share fits neither."""
    groups = defaultdict(list)
    for one in people:
        if one.group:
            groups[one.group].append(one)
    claims = defaultdict(list)
    for entry in download.entries if groups else ():
        names = [entry.student] if entry.student else list(stems(entry))
        if download.lms == "brightspace":  # "<group> - <the member who handed it in>"
            names.append(names[0].rpartition(" - ")[0])
        fits = [group for group in groups if fold(group) in map(fold, names)]
        fits = fits or [group for group in groups if squeezed(group) in filter(None, map(squeezed, names))]
        if download.lms == "canvas" and entry.lms_id:
            fits = [group for group in fits if _may_hold(groups[group], entry.lms_id)]
        if len(fits) == 1:
            claims[fits[0]].append(entry.id)
    return {entries[0]: groups[group] for group, entries in claims.items() if len(entries) == 1}


def _may_hold(members: Sequence[Enrolment], canvas_id: str) -> bool:
    """The number beside a group's name in Canvas is that of one of its members."""
    return any(one.lms_id in (canvas_id, "") for one in members)


def _add_team(
    found: ClassList, team: Entry, members: Sequence[Enrolment], download: Download, export: Export | None
) -> None:
    time = team.submitted or max((one.submitted for one in members if one.submitted), default=None)
    late = team.late or (bool(members) and all(one.late for one in members))
    name = members[0].group if members else team.student
    found.entries[team.id] = replace(team, student=name, lms_id=None, submitted=time, late=late)
    for one in members:
        known = one if export or download.lms == "canvas" else replace(one, lms_id="")
        member = _add_person(found, known, export.lms if export else download.lms)
        found.teams[member] = team.id
        if download.lms == "moodle" and not team.lms_id:
            found.concerns[member] = Concern(
                "In Moodle's default group",
                "Moodle gives all who are in no group one submission. Give an override to any who had no part in it.",
                f"Is in no group, and got the mark of the submission of {name}.",
            )


def _add_person(found: ClassList, one: Enrolment, lms: Lms | None) -> str:
    """An entry with no files of its own. Returns its id."""
    name = (
        one.lms_id
        if lms == "blackboard" and one.lms_id
        else "_".join(filter(None, (one.name or "Participant", one.lms_id)))
    )
    while name in found.entries:  # a group may bear the name and the number of a student
        name += "_"
    found.entries[name] = Entry(name, student=one.name or None, lms_id=one.lms_id or None)
    found.enrolled[name] = one
    return name


def _add_without_export(found: ClassList, entry: Entry, download: Download, people: Sequence[Enrolment]) -> None:
    found.entries[entry.id] = entry
    # In Moodle all the submissions are groups' or none is, and a group's number is some other student's too.
    if download.lms == "moodle" and entry.student and (people or download.by_groups):
        found.entries[entry.id] = replace(entry, lms_id=None)
        found.concerns[entry.id] = _members_unknown(entry, download.lms)
        found.disputed.add(entry.id)
    elif download.lms == "canvas" and entry.lms_id and is_group_name(entry.student or ""):
        found.concerns[entry.id] = _one_member_known(entry)


def _add_from_export(
    found: ClassList, entries: Sequence[Entry], download: Download, export: Export, people: Sequence[Enrolment]
) -> set[str]:
    """Adds the submissions that are not known to be groups'. Returns the LMS ids of the students who own them."""
    enrolled = {one.lms_id: one for one in people}
    by_number = Directory(dict.fromkeys(enrolled, ()))
    by_name = Directory({one.lms_id: (one.name, *one.aliases) for one in people})
    numbered = download.lms in ("canvas", "moodle", "blackboard")

    def candidates(entry: Entry) -> list[str]:
        if entry.lms_id and numbered:
            return by_number.find(entry.lms_id)
        # Brightspace's exports do not hold the number that is in its folders' names.
        names = (entry.student,) if entry.student and entry.lms_id else stems(entry)
        exact = next(filter(None, map(by_name.find, names)), [])
        if exact and not entry.lms_id:
            return exact
        return [one.lms_id for one in people if same_name(names[-1], one.name)] or exact

    matches = {entry.id: candidates(entry) for entry in entries}
    claims = Counter(fits[0] for fits in matches.values() if len(fits) == 1)
    owners = set()
    for entry in entries:
        fits, by_id = matches[entry.id], bool(entry.lms_id and numbered)
        one = enrolled[fits[0]] if len(fits) == 1 and (by_id or claims[fits[0]] == 1) else None
        is_named = one is not None and (not by_id or _is_named(entry, one, download, export))
        is_group = is_group_name(entry.student or "") or download.by_groups
        if one and (is_named or (is_group and download.lms == "canvas")):
            time, late = entry.submitted or one.submitted, (entry.late or one.late) and not one.excused
            name = one.name or entry.student
            found.entries[entry.id] = replace(entry, student=name, lms_id=one.lms_id, submitted=time, late=late)
            found.enrolled[entry.id] = one
            owners.add(one.lms_id)
            if not is_named:
                found.concerns[entry.id] = _one_member_known(entry)
            continue
        found.entries[entry.id] = replace(entry, lms_id=None)
        if entry.student and is_group:
            found.concerns[entry.id] = _members_unknown(entry, download.lms)
        elif fits:
            found.concerns[entry.id] = _owner_unknown(entry, [enrolled[fit] for fit in fits], by_id, download.lms)
        if entry.id in found.concerns:
            found.disputed.add(entry.id)
    return owners


def _is_named(entry: Entry, one: Enrolment, download: Download, export: Export) -> bool:
    """Whether the name beside a submission's number is that of the student who has the number."""
    name = entry.student or ""
    if download.lms == "blackboard" or any(same_name(name, alias) for alias in one.aliases):
        return True
    if download.lms == "moodle" and one.group and not squeezed(name).startswith(squeezed(one.group)):
        # Before version 4.1, Moodle gave each member a folder named "<group>-<name>". Any other name may be a group's.
        return same_name(name, one.name) or same_name(name, export.participant_word)
    if one.name and names_agree(name, one.name):
        return True
    if download.lms != "moodle":
        return not squeezed(one.name)
    # Under anonymous marking Moodle writes "Participant" for the name in the download, the worksheet or both.
    anonymous_download = len(download.entries) > 1 and len({other.student for other in download.entries}) == 1
    if names_agree(name, export.participant_word) or (anonymous_download and not download.by_groups):
        return True
    return not one.name and not one.group and not download.by_groups


def _require_a_match(found: ClassList, download: Download) -> None:
    if found.enrolled or found.disputed:
        return
    if download.lms == "canvas" and not any(entry.lms_id for entry in download.entries):
        raise UsageError(
            "an anonymous Canvas download holds no user ids, so the gradebook lists none of the students who handed "
            "in work. Leave out --gradebook, or download the submissions again once their names are shown"
        )
    raise UsageError("the gradebook lists none of the students who handed in work. Is it this course's?")


def _members_unknown(entry: Entry, lms: Lms | None) -> Concern:
    detail = f"{entry.student} seems to be a group. Its members are not known, so its mark goes to nobody."
    return Concern(_MEMBERS_UNKNOWN, _HOW_TO_NAME_MEMBERS.get(lms or "", _GIVE_GROUPS), detail)


def _one_member_known(entry: Entry) -> Concern:
    detail = f"{entry.student} seems to be a group. The import file has only its member with the id {entry.lms_id}."
    return Concern(_MEMBERS_UNKNOWN, _HOW_TO_NAME_MEMBERS["canvas"], detail)


def _owner_unknown(entry: Entry, fits: Sequence[Enrolment], by_id: bool, lms: Lms | None) -> Concern:
    students = " or ".join(f"{one.name} ({one.lms_id})".strip() for one in fits[:5])
    if by_id:
        detail = f"The download calls it {entry.student}, but its number is that of {students}."
    else:
        detail = f"Its name does not show that it alone is the work of {students}."
    remedy = "Add a row for the right student to the marks file, with this submission as partner. If it is a group's: "
    return Concern(
        "Whose work this is cannot be told",
        remedy + _HOW_TO_NAME_MEMBERS.get(lms or "", _GIVE_GROUPS),
        f"{detail} Its mark goes to nobody.",
    )
