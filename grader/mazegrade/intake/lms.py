"""Gathers the files of an LMS download into one entry a student."""

import os
import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import TypeVar

from mazegrade.intake.archives import archive_kind
from mazegrade.intake.entry import Download, Entry, Lms
from mazegrade.intake.extract import listed
from mazegrade.intake.lms_names import (
    BlackboardName,
    BrightspaceName,
    CanvasName,
    MoodleName,
    blackboard_name,
    brightspace_name,
    canvas_feedback_name,
    canvas_name,
    is_group_name,
    moodle_feedback_name,
    moodle_name,
    without_copy_mark,
)
from mazegrade.intake.names import is_clutter, is_source
from mazegrade.text import NotText, decode

Name = TypeVar("Name")
Named = list[tuple[Name, Path]]


def recognise(paths: list[Path]) -> Download | None:
    """The download that these files and folders are, or None if no LMS named them."""
    files = [path for path in paths if path.is_file()]
    if moodle := _parsed(paths, moodle_name):
        students = [_moodle_entry(named) for named in _grouped(moodle, lambda name: name.participant)]
        by_groups = any(is_group_name(name.name) or not name.participant for name, _ in moodle)
        return replace(_download("moodle", students, moodle, paths), by_groups=by_groups)
    if brightspace := _parsed(paths, brightspace_name):
        attempts = _grouped(brightspace, lambda name: f"{name.user}-{name.folder}")
        without_index = [path for path in paths if path.name.lower() != "index.html"]
        return _download("brightspace", list(map(_brightspace_entry, attempts)), brightspace, without_index)
    if blackboard := _parsed(files, blackboard_name):
        return _download("blackboard", _blackboard_entries(blackboard), blackboard, paths)
    canvas = _parsed(files, canvas_name)
    if _is_canvas([name for name, _ in canvas], len(paths)):
        students = [_canvas_entry(named) for named in _grouped(canvas, lambda name: name.user)]
        return _download("canvas", students, canvas, paths)
    return None


def _is_canvas(names: list[CanvasName], entries: int) -> bool:
    """Ordinary names such as first_2026_12_01.txt and out_10_10_dfs.txt fit Canvas's pattern, but repeat its ids."""
    one_name_a_user = len({(name.user, name.name) for name in names}) == len({name.user for name in names})
    repeats = len({(name.user, name.attachment) for name in names}) < len(names)
    return len(names) * 2 > entries and one_name_a_user and not (repeats and len({name.name for name in names}) == 1)


def _parsed(paths: list[Path], parse: Callable[[str], Name | None]) -> Named[Name]:
    return [(name, path) for path in paths if (name := parse(path.name))]


def _grouped(named: Named[Name], key: Callable[[Name], str]) -> list[Named[Name]]:
    groups = defaultdict(list)
    for name, path in named:
        groups[key(name)].append((name, path))
    return list(groups.values())


def _download(lms: Lms, students: list[Entry], named: Named[Name], paths: list[Path]) -> Download:
    claimed = {path for _, path in named}
    remark = f"This is not named as {lms.title()} names its files, so it is graded as a submission of its own."
    strays = [Entry(path.name, ((path.name, path),), remarks=(remark,)) for path in paths if path not in claimed]
    return Download((*students, *strays), lms)


def _entry(entry: Entry, items: Iterable[tuple[str, Path]], otherwise: str) -> Entry:
    kept = {name: path for name, path in items if not is_clutter(name) and name not in (".", "..")}
    held = None if kept else f"No file was handed in, only {otherwise}."
    return replace(entry, items=tuple(sorted(kept.items())), held=held)


def _canvas_entry(named: Named[CanvasName]) -> Entry:
    first = named[0][0]
    uploads = sorted(((name, path) for name, path in named if name.file), key=lambda pair: pair[0].attachment)
    items, remarks = [], []
    for versions in _grouped(uploads, lambda name: without_copy_mark(name.file or "")):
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
        feedback_name=_canvas_feedback_name([name for name, _ in uploads]),
    )
    return _entry(entry, items, "a link" if first.page == "link" else "a text entry")


def _canvas_feedback_name(uploads: list[CanvasName]) -> str | None:
    """Of a student's files a zip suits best, as the one whose name the page can bear and still be opened."""
    names = sorted(map(canvas_feedback_name, uploads), key=lambda name: not name.endswith(".zip"))
    return names[0] if names else None


def _moodle_entry(named: Named[MoodleName]) -> Entry:
    first = named[0][0]
    items = []
    for name, path in named:
        if name.plugin == "file" and not name.file and path.is_dir():
            items += _children(path)
        elif name.plugin == "file":
            items.append((name.file or path.name, path))
    entry = Entry(first.name or "Default group", student=first.name)
    if number := first.participant:
        feedback_name = moodle_feedback_name(first.name, number)
        entry = replace(entry, id=f"{first.name}_{number}", lms_id=number, feedback_name=feedback_name)
    return _entry(entry, items, "online text or a comment")


def _children(folder: Path) -> list[tuple[str, Path]]:
    return [(child.name, child) for child in folder.iterdir() if not child.is_symlink()]


def _brightspace_entry(named: Named[BrightspaceName]) -> Entry:
    """The last attempt that holds a file counts."""
    attempts = []
    for parts in _grouped(named, lambda name: name.prefix):
        files = [
            item
            for name, path in parts
            for item in (_children(path) if path.is_dir() else [(name.file or path.name, path)])
        ]
        attempts.append((parts[0][0], {name: path for name, path in files if not is_clutter(name)}))
    attempts.sort(key=lambda attempt: (bool(attempt[1]), attempt[0].time or datetime.min))
    last, items = attempts[-1]
    entry = Entry(f"{last.name}_{last.user}", student=last.name, lms_id=last.user, submitted=last.time)
    entry = replace(entry, feedback_name=f"{last.prefix}/feedback.html")
    if len(attempts) > 1 and not all(name.time for name, _ in attempts):
        return replace(entry, held="The dates of its attempts cannot be read. Remove all but the one that counts.")
    earlier = {name for _, files in attempts[:-1] for name in files}
    is_whole = any(path.is_file() and archive_kind(path) for path in items.values())
    if not is_whole and (lacking := sorted(earlier - items.keys())):
        entry = replace(entry, remarks=(f"The last attempt was graded. An earlier one also holds {listed(lacking)}.",))
    return _entry(entry, items.items(), "text or a comment")


def _blackboard_entries(named: Named[BlackboardName]) -> list[Entry]:
    receipts = {name.owner: found for name, path in named if not name.file and (found := _receipt(name, path))}
    titles = {owner.removesuffix(username) for owner, (_, username) in receipts.items()}
    shared = os.path.commonprefix([name.owner for name, _ in named])  # noqa: RUF071 (these are not paths)
    entries = []
    for attempts in _grouped(named, lambda name: name.owner):
        owner = attempts[0][0].owner
        title = max((title for title in titles if owner.startswith(title)), key=len, default=None)
        student, username = receipts.get(owner) or (None, owner[len(title) if title else shared.rfind("_") + 1 :])
        latest = max(name.time for name, _ in attempts)
        time = max((name.time for name, _ in attempts if name.file), default=latest)
        remarks = (f"The attempt of {latest} holds no file, so that of {time} was graded.",) if time < latest else ()
        entry = Entry(username or owner, student=student, lms_id=username or None, submitted=time, remarks=remarks)
        items = [(name.file, path) for name, path in attempts if name.file and name.time == time]
        entries.append(_entry(entry, items, "text or a comment"))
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
