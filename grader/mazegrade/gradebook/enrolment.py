"""Whose each submission is. A number in a file's name counts only where the name beside it agrees."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from mazegrade.errors import UsageError
from mazegrade.gradebook.directory import Directory
from mazegrade.intake.entry import Entry
from mazegrade.lms import lms_named
from mazegrade.lms.base import Download, Lms
from mazegrade.lms.csv_table import fold
from mazegrade.lms.export import Enrolment, Export
from mazegrade.lms.people import is_group_name, same_name, squeezed
from mazegrade.model.report import Concern

_MEMBERS_UNKNOWN = "A group whose members are not known"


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
        if not found.enrolled and not found.disputed:
            raise UsageError(lms_named(download.lms).why_none_match(download))
        placed = {one.lms_id for one in found.enrolled.values()}
        for one in people:
            if one.lms_id not in placed:
                _add_person(found, one, lms_named(export.lms))
    return found


def _members_by_submission(download: Download, people: Sequence[Enrolment]) -> dict[str, list[Enrolment]]:
    """The members of each submission that bears a group's name. A name that two of either share fits neither."""
    groups = defaultdict(list)
    for one in people:
        if one.group:
            groups[one.group].append(one)
    lms = lms_named(download.lms)
    claims = defaultdict(list)
    for entry in download.entries if groups else ():
        names = [entry.student] if entry.student else list(stems(entry))
        names += lms.group_names(names[0])
        fits = [group for group in groups if fold(group) in map(fold, names)]
        fits = fits or [group for group in groups if squeezed(group) in filter(None, map(squeezed, names))]
        if lms.group_bears_member_id and entry.lms_id:
            fits = [group for group in fits if _may_hold(groups[group], entry.lms_id)]
        if len(fits) == 1:
            claims[fits[0]].append(entry.id)
    return {entries[0]: groups[group] for group, entries in claims.items() if len(entries) == 1}


def _may_hold(members: Sequence[Enrolment], lms_id: str) -> bool:
    """Whether one of the members has this id, or has no known id."""
    return any(one.lms_id in (lms_id, "") for one in members)


def _add_team(
    found: ClassList, team: Entry, members: Sequence[Enrolment], download: Download, export: Export | None
) -> None:
    time = team.submitted or max((one.submitted for one in members if one.submitted), default=None)
    late = team.late or (bool(members) and all(one.late for one in members))
    name = members[0].group if members else team.student
    found.entries[team.id] = replace(team, student=name, lms_id=None, submitted=time, late=late)
    lms = lms_named(download.lms)
    for one in members:
        known = one if export or lms.group_file_id else replace(one, lms_id="")
        member = _add_person(found, known, lms_named(export.lms) if export else lms)
        found.teams[member] = team.id
        if concern := lms.member_concern(team, name):
            found.concerns[member] = concern


def _add_person(found: ClassList, one: Enrolment, lms: Lms) -> str:
    """An entry with no files of its own. Returns its id."""
    if lms.ids_are_usernames and one.lms_id:
        name = one.lms_id
    else:
        name = "_".join(filter(None, (one.name or "Participant", one.lms_id)))
    while name in found.entries:  # a group may bear the name and the number of a student
        name += "_"
    found.entries[name] = Entry(name, student=one.name or None, lms_id=one.lms_id or None)
    found.enrolled[name] = one
    return name


def _add_without_export(found: ClassList, entry: Entry, download: Download, people: Sequence[Enrolment]) -> None:
    lms = lms_named(download.lms)
    found.entries[entry.id] = entry
    # Where groups have ids of their own, all the submissions are groups' or none is.
    if lms.groups_have_own_ids and entry.student and (people or download.by_groups):
        found.entries[entry.id] = replace(entry, lms_id=None)
        found.concerns[entry.id] = _members_unknown(entry, lms)
        found.disputed.add(entry.id)
    elif lms.group_bears_member_id and entry.lms_id and is_group_name(entry.student or ""):
        found.concerns[entry.id] = _one_member_known(entry, lms)


def _add_from_export(
    found: ClassList, entries: Sequence[Entry], download: Download, export: Export, people: Sequence[Enrolment]
) -> set[str]:
    """Adds the submissions that are not known to be groups'. Returns the LMS ids of the students who own them."""
    lms = lms_named(download.lms)
    candidates = _candidates(entries, people, lms)
    claims = Counter(fits[0].lms_id for fits in candidates.values() if len(fits) == 1)
    owners = set()
    for entry in entries:
        fits, by_id = candidates[entry.id], bool(entry.lms_id and lms.export_has_download_ids)
        is_group = is_group_name(entry.student or "") or download.by_groups
        # A student who is found by name alone must not be the match of a second submission.
        if len(fits) == 1 and (by_id or claims[fits[0].lms_id] == 1):
            is_named = not by_id or _is_own_name(entry.student or "", fits[0], download, export)
            if is_named or (is_group and lms.group_bears_member_id):
                _add_owned(found, entry, fits[0])
                owners.add(fits[0].lms_id)
                if not is_named:
                    found.concerns[entry.id] = _one_member_known(entry, lms)
                continue
        found.entries[entry.id] = replace(entry, lms_id=None)
        if entry.student and is_group:
            found.concerns[entry.id] = _members_unknown(entry, lms)
        elif fits:
            found.concerns[entry.id] = _owner_unknown(entry, fits, by_id, lms)
        if entry.id in found.concerns:
            found.disputed.add(entry.id)
    return owners


def _candidates(entries: Sequence[Entry], people: Sequence[Enrolment], lms: Lms) -> dict[str, list[Enrolment]]:
    """The students whose work each submission may be: by its number where the export has those, or else by its name."""
    enrolled = {one.lms_id: one for one in people}
    by_number = Directory(dict.fromkeys(enrolled, ()))
    by_name = Directory({one.lms_id: (one.name, *one.aliases) for one in people})

    def ids(entry: Entry) -> list[str]:
        if entry.lms_id and lms.export_has_download_ids:
            return by_number.find(entry.lms_id)
        names = (entry.student,) if entry.student and entry.lms_id else stems(entry)
        exact = next(filter(None, map(by_name.find, names)), [])
        if exact and not entry.lms_id:
            return exact
        return [one.lms_id for one in people if same_name(names[-1], one.name)] or exact

    return {entry.id: [enrolled[lms_id] for lms_id in ids(entry)] for entry in entries}


def _is_own_name(name: str, one: Enrolment, download: Download, export: Export) -> bool:
    is_alias = any(same_name(name, alias) for alias in one.aliases)
    return is_alias or lms_named(download.lms).is_own_name(name, one, download, export)


def _add_owned(found: ClassList, entry: Entry, owner: Enrolment) -> None:
    found.enrolled[entry.id] = owner
    found.entries[entry.id] = replace(
        entry,
        student=owner.name or entry.student,
        lms_id=owner.lms_id,
        submitted=entry.submitted or owner.submitted,
        late=(entry.late or owner.late) and not owner.excused,
    )


def _members_unknown(entry: Entry, lms: Lms) -> Concern:
    detail = f"{entry.student} seems to be a group. Its members are not known, so its mark goes to nobody."
    return Concern(_MEMBERS_UNKNOWN, lms.how_to_name_members, detail)


def _one_member_known(entry: Entry, lms: Lms) -> Concern:
    detail = f"{entry.student} seems to be a group. The import file has only its member with the id {entry.lms_id}."
    return Concern(_MEMBERS_UNKNOWN, lms.how_to_name_members, detail)


def _owner_unknown(entry: Entry, fits: Sequence[Enrolment], by_id: bool, lms: Lms) -> Concern:
    students = " or ".join(f"{one.name} ({one.lms_id})".strip() for one in fits[:5])
    if by_id:
        detail = f"The download calls it {entry.student}, but its number is that of {students}."
    else:
        detail = f"Its name does not show that it alone is the work of {students}."
    remedy = "Add a row for the right student to the marks file, with this submission as partner. If it is a group's: "
    return Concern(
        "Whose work this is cannot be told",
        remedy + lms.how_to_name_members,
        f"{detail} Its mark goes to nobody.",
    )
