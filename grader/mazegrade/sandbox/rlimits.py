"""The limits that the kernel enforces. They stop what happens faster than the watcher can look."""

import math
import sys
from collections.abc import Mapping

from mazegrade.model.assignment import Limits

MEGABYTE = 1 << 20
# Written to stderr before the student's command starts, so that no program can pass for a broken sandbox.
STARTED = b"=started="


def start_script(limits: Limits, *, maps_terabytes: bool, processes: int | None) -> str:
    """A shell script that sets the limits and becomes the command. Its arguments are `exports`, then the command.

    `ulimit` needs no compiler, and no Python code between fork and exec.
    """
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
    export = 'while [ "$1" != -- ]; do export "$1"; shift; done; shift'
    return f'{{ {ulimits}; }} 2>/dev/null; {export}; printf {STARTED.decode()} >&2; exec "$@"'


def exports(env: Mapping[str, str]) -> list[str]:
    """A command's own variables are set last, so that a preloaded library is not loaded into the sandbox's shell."""
    return [*(f"{name}={value}" for name, value in env.items()), "--"]
