"""Examines a project while a small temporary disk fills. test_full_disk.py starts it in a private mount namespace.

Prints one line of JSON for each attempt: the messages of the errors, and the ids of the failed checks.
"""

import json
import os
import shutil
import sys
import tempfile
from contextlib import suppress
from dataclasses import replace
from itertools import count
from pathlib import Path

from mazegrade.sandbox import workspace
from program_support import assignment_of, examined

DISK = Path(tempfile.gettempdir())  # asked while there is room, or Python would choose another folder
FILLER = DISK / "filler"
assert shutil.disk_usage(DISK).total <= 64 << 20, "this must never fill a real disk"


def fill(leaving):
    with FILLER.open("wb") as file, suppress(OSError):
        os.posix_fallocate(file.fileno(), 0, shutil.disk_usage(DISK).free - leaving)


def examine(folder, files_mb=64):
    assignment = assignment_of("dfs-bfs", "4x4")
    assignment = replace(assignment, limits=replace(assignment.limits, files_mb=files_mb))
    checks = examined(folder, assignment, "off").checks
    FILLER.unlink(missing_ok=True)
    errors = [check.message for check in checks if check.status == "error"]
    print(json.dumps([errors, sorted({check.id for check in checks if check.status == "failed"})]))


def with_little_room(folder):
    for kilobytes in (0, 8, 500, 1100, 2000, 3500, 40_000):
        fill(kilobytes << 10)
        examine(folder)


def at_each_command(folder):
    """The disk fills just as one command starts, and has room again as soon as that has ended."""
    watch = workspace.watch
    for victim in count():
        numbers = count()

        def watch_on_a_full_disk(*arguments, numbers=numbers, victim=victim):
            if next(numbers) == victim:
                fill(0)
            try:
                return watch(*arguments)
            finally:
                FILLER.unlink(missing_ok=True)

        workspace.watch = watch_on_a_full_disk
        examine(folder)
        if next(numbers) <= victim or victim > 20:
            return


def with_a_low_limit(folder):
    examine(folder, files_mb=2)


globals()[sys.argv[1]](Path(sys.argv[2]))
