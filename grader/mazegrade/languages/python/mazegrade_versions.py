"""Keeps the content of a file that the program truncates, replaces or deletes. run/versions.py gives the format.

It runs in the student's interpreter. The grader never imports this file.
"""

import os
import sys

TYPE_CHECKING = False  # importing typing would slow every run
if TYPE_CHECKING:
    from typing import Any

_MOST_VERSIONS = 50
_MOST_BYTES = 4 << 20
_TIME_OF_SHIPPED_FILES = 1_000_000_000
_EVENTS = frozenset({"open", "os.remove", "os.rename", "os.truncate"})


def watch_files(project: str, versions: str, largest_file: int) -> None:
    def on_event(event: str, arguments: "tuple[Any, ...]") -> None:
        if event not in _EVENTS:
            return
        try:
            path = _losing_content(event, arguments)
            if path is not None:
                _keep(os.path.realpath(path), project, versions, largest_file)
        except (OSError, ValueError, TypeError):  # the program's own call reports what is wrong with its arguments
            pass

    sys.addaudithook(on_event)


def _losing_content(event: str, arguments: "tuple[Any, ...]") -> "str | None":
    """The file that an audit event is about to empty or remove, if any."""
    if event == "open":
        path, _, flags = arguments
        return os.fsdecode(path) if flags & os.O_TRUNC and not isinstance(path, int) else None
    if event == "os.truncate":
        path, size = arguments
        if size:
            return None
        return f"/proc/self/fd/{path}" if isinstance(path, int) else os.fsdecode(path)
    path, folder = arguments if event == "os.remove" else arguments[1::2]
    return os.path.join("" if folder in (None, -1) else f"/proc/self/fd/{folder}", os.fsdecode(path))


def _keep(path: str, project: str, versions: str, largest_file: int) -> None:
    if not path.startswith(project + os.sep) or not os.path.isfile(path):
        return
    status = os.stat(path)
    name = path[len(project) + 1 :].replace(os.sep, "/")
    label = b"%d %d %s\0" % (status.st_mtime_ns, status.st_size, os.fsencode(name))
    total = len(label) + status.st_size
    if not status.st_size or status.st_mtime == _TIME_OF_SHIPPED_FILES or total > largest_file:
        return
    for number in range(1, _MOST_VERSIONS + 1):
        version = os.path.join(versions, str(number))
        if total > _MOST_BYTES:
            return
        if not os.path.exists(version):
            with open(path, "rb") as source, open(version, "xb") as target:
                target.write(label + source.read())
            return
        total += os.path.getsize(version)
