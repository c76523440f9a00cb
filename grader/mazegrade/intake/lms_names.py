"""What Canvas, Moodle, Blackboard and Brightspace say in the names of a download's files."""

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime

from mazegrade.intake.times import parse_time

_CANVAS_FILE = r"_(?:(?P<attachment>[0-9]{1,20})_(?P<file>.+)|(?P<page>text|link)\.html)"
_CANVAS = re.compile(r"(?P<name>.*?)(?P<late>_LATE|_late)?_(?P<user>[1-9][0-9]*)" + _CANVAS_FILE, re.DOTALL)
_CANVAS_NUMBERED = re.compile(r"(?P<name>.*?_[0-9]+)(?P<late>)_(?P<user>[1-9][0-9]*)" + _CANVAS_FILE, re.DOTALL)
_CANVAS_ANONYMOUS = re.compile(r"(?P<late>LATE_)?(?P<name>anon)_(?P<user>[A-Za-z0-9]+)" + _CANVAS_FILE, re.DOTALL)
# Canvas numbers a name that the student has used before, or after many uses gives it a UUID.
_COPY_MARK = re.compile(r"(?<=.)(?:-[1-9][0-9]?|-[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})(?=\.|$)")
_MOODLE = re.compile(r"(.*?)(?:_([0-9]+))?_assignsubmission_([a-z0-9]+)(?:_(.*))?", re.DOTALL)
_BLACKBOARD = re.compile(r"(.+?)_attempt_([0-9]{4}(?:-[0-9]{2}){5})(?:\.txt|_(.+))", re.DOTALL)
_BRIGHTSPACE = re.compile(
    r"(?P<prefix>(?P<user>[0-9]+)-(?P<folder>[0-9]+) - (?P<name>.+?) - "
    r"(?P<date>(?:(?! - ).){6,40}) (?P<hour>[0-9]{1,2})[:_.h]?(?P<minute>[0-9]{2})(?P<half>\s?[AaPp]\.?\s?[Mm]\.?)?)"
    r"(?: - (?P<file>.+))?",
    re.DOTALL,
)
# Canvas drops the spaces from a name, so there the word must start it or end it.
_GROUP_WORD = r"(?:team|group|groupe|gruppe|groep|grupo|gruppo|grupa|[eé]quipe|equipo)"
_GROUP_NAME = re.compile(
    rf"\b{_GROUP_WORD}\b|^{_GROUP_WORD}[a-z]?$|{_GROUP_WORD}[ _]?[a-z]?[0-9]|^(?:pair|paar|duo|squad)[ _]?[0-9]+$"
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


@dataclass(frozen=True)
class MoodleName:
    name: str
    participant: str  # or the id of a group; empty for the default group
    plugin: str  # "file", "onlinetext" and so on
    file: str | None  # None for a folder


@dataclass(frozen=True)
class BlackboardName:
    owner: str  # <assignment>_<username>; both may hold underscores
    time: datetime
    file: str | None  # None for the receipt


@dataclass(frozen=True)
class BrightspaceName:
    prefix: str  # all but the file's own name
    user: str
    folder: str  # the assignment's id
    name: str
    time: datetime | None  # None if it is in a form that cannot be read
    file: str | None  # None for a folder


def is_group_name(name: str) -> bool:
    """Whether a name is plainly a group's, such as "Team B" or "group_12". Many groups' names are not."""
    return bool(_GROUP_NAME.search(name.lower()))


def canvas_name(name: str) -> CanvasName | None:
    anonymous = _CANVAS_ANONYMOUS.fullmatch(name)
    if not (found := anonymous or _CANVAS.fullmatch(name)):
        return None
    if not anonymous and (numbered := _CANVAS_NUMBERED.fullmatch(name)) and _name_ends_in_number(found, numbered):
        found = numbered
    late, attachment = bool(found["late"]), int(found["attachment"] or 0)
    return CanvasName(found["name"], found["user"], bool(anonymous), late, attachment, found["file"], found["page"])


def _name_ends_in_number(plain: re.Match[str], numbered: re.Match[str]) -> bool:
    """team_1_4701_9001_a.txt is user 4701 of Team_1, but ann_4701_9001_1_a.txt is Ann's file 1_a.txt."""
    if plain["late"] or numbered["name"] != f"{plain['name']}_{plain['user']}":
        return False
    number, user, attachment = plain["user"], numbered["user"], numbered["attachment"]
    if re.fullmatch(_GROUP_WORD, plain["name"]):
        return True
    ids_are_long = len(user) >= 3 and (attachment is None or len(attachment) >= len(user))
    return ids_are_long and len(number) <= 2


def canvas_feedback_name(upload: CanvasName) -> str:
    """Canvas takes the first two numbers between underscores for the ids, so the name must add none.

    It shows the file under the name of the student's own upload. Where that is a zip, the page has to be in one.
    """
    name = re.sub(r"_(?=[0-9])", "", upload.name)
    name = f"group{name}" if name[:1].isdigit() else name
    suffix = "zip" if (upload.file or "").lower().endswith(".zip") else "html"
    return f"{name}_{upload.user}_{upload.attachment}_feedback.{suffix}"


def moodle_feedback_name(name: str, number: str) -> str:
    """Moodle takes what follows the first underscore for the number, and passes over hidden files."""
    plain = re.sub(r"[_/\\]", " ", name).lstrip(".~ ")
    return f"{plain}_{number}_assignsubmission_file_feedback.html"


def brightspace_name(name: str) -> BrightspaceName | None:
    if not (found := _BRIGHTSPACE.fullmatch(name)):
        return None
    time = None
    with suppress(ValueError):
        time = parse_time(f"{found['date']} {found['hour']}:{found['minute']}{found['half'] or ''}")
    return BrightspaceName(found["prefix"], found["user"], found["folder"], found["name"].strip(), time, found["file"])


def without_copy_mark(file: str) -> str:
    """Maze-1.java was Maze.java, and maze.tar-1.gz was maze.tar.gz."""
    while (shorter := _COPY_MARK.sub("", file)) != file:
        file = shorter
    return file


def moodle_name(name: str) -> MoodleName | None:
    found = _MOODLE.fullmatch(name)
    return MoodleName(found[1], found[2] or "", found[3], found[4] or None) if found else None


def blackboard_name(name: str) -> BlackboardName | None:
    found = _BLACKBOARD.fullmatch(name)
    try:
        return BlackboardName(found[1], datetime.strptime(found[2], "%Y-%m-%d-%H-%M-%S"), found[3]) if found else None
    except ValueError:
        return None
