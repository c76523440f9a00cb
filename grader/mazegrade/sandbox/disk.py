"""Notices that the temporary disk is full, which would make right work fail, or write only half of a maze."""

import errno
import os
import re
import shutil
import sys
import tempfile
from pathlib import Path

from mazegrade.errors import GraderError
from mazegrade.sandbox.rlimits import MEGABYTE

FULL_ERRORS = (errno.ENOSPC, errno.EDQUOT)
# A compiler that fails removes its half-written files, and a makefile may hide its complaint. So a failed build is
# believed only where it had this much room.
ROOM_FOR_A_BUILD = 32 * MEGABYTE
_NEARLY_NO_BYTES = MEGABYTE
_NEARLY_NO_FILES = 16
_COMPLAINT = re.compile(rb"No space left on device|Disk quota exceeded|not enough space on the disk")


def is_full(folder: Path, needed: int = _NEARLY_NO_BYTES) -> bool:
    """Some file systems report no size, or no number of files. They count as having room."""
    if sys.platform != "win32":
        status = os.statvfs(folder)
        if status.f_files and status.f_favail < _NEARLY_NO_FILES:
            return True
    usage = shutil.disk_usage(folder)
    return usage.total > 0 and usage.free < needed


def complains_of_full_disk(*streams: bytes) -> bool:
    return any(map(_COMPLAINT.search, streams))


def full_disk_error() -> GraderError:
    return GraderError(
        f"The disk that holds {tempfile.gettempdir()} is full. Free some space, or point TMPDIR at another disk, "
        "and grade this work again."
    )
