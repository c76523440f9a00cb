"""The one exception that this package raises."""

from collections.abc import Mapping
from typing import TypeVar

Entry = TypeVar("Entry")


class MazeError(ValueError):
    """What was asked for cannot be made. The message says why."""


def look_up(registry: Mapping[str, Entry], name: str, what: str) -> Entry:
    if name not in registry:
        raise MazeError(f"unknown {what} {name!r}: choose from {', '.join(registry)}")
    return registry[name]
