"""One file, folder or link of an archive, whatever the archive's format."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import IO, Literal

CHUNK = 64 * 1024


@dataclass(frozen=True)
class Member:
    name: str
    open: Callable[[], IO[bytes]]
    size: int = 0  # as claimed
    kind: Literal["file", "folder", "symlink", "hardlink", "device"] = "file"
    target: str = ""  # of a link
    executable: bool = False
