"""The usual layout of a report. A preset defines it, and any other layout that can be read is a departure."""

from collections.abc import Mapping

from mazegrade.formats.base import course_conventions

_LAYOUT = course_conventions("ascii")

LABELS: Mapping[str, str] = _LAYOUT["labels"]  # by topic: "path", "length" and "visited"
PATH_MARK: str = _LAYOUT["path_mark"]
SOLVERS: tuple[str, ...] = tuple(_LAYOUT["solvers"])  # in the order of their sections
