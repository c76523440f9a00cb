"""What Canvas, Moodle and Blackboard say in the names of a download's files."""

import re
from dataclasses import dataclass
from datetime import datetime

_CANVAS_FILE = r"_(?:(?P<attachment>[0-9]{1,20})_(?P<file>.+)|(?P<page>text|link)\.html)"
_CANVAS = re.compile(r"(?P<name>.*?)(?P<late>_LATE|_late)?_(?P<user>[1-9][0-9]*)" + _CANVAS_FILE, re.DOTALL)
_CANVAS_ANONYMOUS = re.compile(r"(?P<late>LATE_)?(?P<name>anon)_(?P<user>[A-Za-z0-9]+)" + _CANVAS_FILE, re.DOTALL)
# Canvas numbers a name that the student has used before, or after many uses gives it a UUID.
_COPY_MARK = re.compile(r"(?<=.)(?:-[1-9][0-9]?|-[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})(?=\.|$)")
_MOODLE = re.compile(r"(.*)_([0-9]+)_assignsubmission_([a-z0-9]+)(?:_(.*))?", re.DOTALL)
_BLACKBOARD = re.compile(r"(.+?)_attempt_([0-9]{4}(?:-[0-9]{2}){5})(?:\.txt|_(.+))", re.DOTALL)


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
    participant: str
    plugin: str  # "file", "onlinetext" and so on
    file: str | None  # None for a folder


@dataclass(frozen=True)
class BlackboardName:
    owner: str  # <assignment>_<username>; both may hold underscores
    time: datetime
    file: str | None  # None for the receipt


def canvas_name(name: str) -> CanvasName | None:
    anonymous = _CANVAS_ANONYMOUS.fullmatch(name)
    if not (found := anonymous or _CANVAS.fullmatch(name)):
        return None
    late, attachment = bool(found["late"]), int(found["attachment"] or 0)
    return CanvasName(found["name"], found["user"], bool(anonymous), late, attachment, found["file"], found["page"])


def without_copy_mark(file: str) -> str:
    """Maze-1.java was Maze.java, and maze.tar-1.gz was maze.tar.gz."""
    while (shorter := _COPY_MARK.sub("", file)) != file:
        file = shorter
    return file


def moodle_name(name: str) -> MoodleName | None:
    found = _MOODLE.fullmatch(name)
    return MoodleName(found[1], found[2], found[3], found[4] or None) if found else None


def blackboard_name(name: str) -> BlackboardName | None:
    found = _BLACKBOARD.fullmatch(name)
    try:
        return BlackboardName(found[1], datetime.strptime(found[2], "%Y-%m-%d-%H-%M-%S"), found[3]) if found else None
    except ValueError:
        return None
