"""The limits that the kernel enforces. They stop what happens faster than the watcher can look."""

import math
import sys

from mazegrade.assignment.model import Limits

MEGABYTE = 1 << 20
# Written to stderr before the student's command starts, so that no program can pass for a broken sandbox.
STARTED = b"=started="


def ulimit_script(limits: Limits, *, maps_terabytes: bool, processes: int | None) -> str:
    """Shell commands that set the limits. `ulimit` needs no compiler, and no Python code between fork and exec."""
    settings = [
        "-c 0",
        "-s 8192",
        "-n 1024",
        f"-t {math.ceil(limits.cpu_seconds) + 1}",
        f"-f {int(limits.files_mb * MEGABYTE) // 512 + 1}",
    ]
    if sys.platform == "linux" and not maps_terabytes:
        # Unlike address space, data leaves out what a JVM only reserves. The slack is for stacks and for blocks that
        # are allocated and never touched; the verdict rests on resident memory.
        settings.append(f"-d {(2 * limits.memory_mb + 8 * limits.processes + 512) * 1024}")
    if processes is not None:
        settings.append(f"-u {processes} || ulimit -p {processes}")  # bash's spelling, and dash's
    # One that fails is above a limit that we ourselves are under.
    ulimits = "; ".join(f"ulimit {setting}" for setting in settings)
    return f"{{ {ulimits}; }} 2>/dev/null; printf {STARTED.decode()} >&2"
