"""A shortcut for short runs: one sandbox and one started interpreter, which forks for each run.

Starting those two costs several times what a small maze does. The shortcut gives no verdict of its own: it returns only
a run that ended well and far inside every limit. Any other is made again the ordinary way.

A language offers it by setting `Command.warm_words`. Its interpreter, started with MAZEGRADE_FORKS set, prints "ready"
and then answers the requests that `WarmInterpreter.run` writes.
"""

import os
import select
import subprocess
import time
from contextlib import suppress
from dataclasses import replace

import psutil

from mazegrade.model.assignment import Limits
from mazegrade.model.program import Run
from mazegrade.sandbox.command import SEED, Command
from mazegrade.sandbox.process_tree import ProcessTree
from mazegrade.sandbox.rlimits import MEGABYTE
from mazegrade.sandbox.watch import Launch, wall_seconds

_START_SECONDS = 10
_RUN_SECONDS = 0.5  # nothing but the kernel's limits watches a run here, so it must be brief
_START_MILLISECONDS = 100  # of CPU time, which an ordinary run is charged too
_LONGEST_REQUEST = 512  # a pipe delivers this much in one piece on any system
_OWN_PROCESSES = 2  # the sandbox's shell and the interpreter


def server_command(command: Command) -> Command:
    """What runs that can share one interpreter have in common."""
    env = {name: value for name, value in command.env.items() if name != SEED}
    return replace(
        command,
        argv=command.argv[: command.warm_words],
        stdin=b"",
        files=(),
        dialogue=False,
        env={**env, "MAZEGRADE_FORKS": "1"},
    )


class WarmInterpreter:
    def __init__(self, launch: Launch, limits: Limits) -> None:
        self._limits = limits
        self._unread = bytearray()
        earlier = set(psutil.pids())
        pipe, nowhere = subprocess.PIPE, subprocess.DEVNULL
        self._process = subprocess.Popen(
            launch.argv, 0, stdin=pipe, stdout=pipe, stderr=nowhere, env=launch.env, start_new_session=True, umask=0o022
        )
        self._processes = ProcessTree(earlier, self._process.pid, None)

    def is_ready(self) -> bool:
        return self._line(time.monotonic() + _START_SECONDS) == b"ready"

    def run(self, command: Command) -> Run | None:
        """None where the run must be made again. The interpreter is then good only for closing."""
        limits = self._limits
        most = min(int(limits.output_mb * MEGABYTE), MEGABYTE)
        arguments = map(os.fsencode, command.argv[command.warm_words :])
        request = b"\0".join([command.env[SEED].encode(), b"%d" % most, command.stdin, *arguments])
        if len(request) > _LONGEST_REQUEST or b"\0" in command.stdin:
            return None
        deadline = time.monotonic() + min(_RUN_SECONDS, wall_seconds(limits) / 2)
        try:
            os.write(self._process.stdin.fileno(), request)  # type: ignore[union-attr]
            status, milliseconds, kilobytes, processes, printed, complained = map(int, self._line(deadline).split())
        except (OSError, ValueError):
            return None
        is_plain = (
            status == 0
            and processes == _OWN_PROCESSES
            and 2 * milliseconds + _START_MILLISECONDS < 1000 * limits.cpu_seconds
            and 2 * kilobytes < 1024 * limits.memory_mb
            and 0 <= min(printed, complained) <= max(printed, complained) <= most
        )
        while is_plain and len(self._unread) < printed + complained:
            is_plain = self._receive(deadline)
        streams, self._unread = bytes(self._unread), bytearray()
        return Run("ok", 0, streams[:printed], streams[printed : printed + complained]) if is_plain else None

    def close(self) -> None:
        with self._process as process:
            self._processes.end(spare_leader=True)  # bubblewrap then reaps its child, and ends
            with suppress(subprocess.TimeoutExpired):
                process.wait(1)
            process.kill()

    def _line(self, deadline: float) -> bytes:
        while b"\n" not in self._unread and len(self._unread) < _LONGEST_REQUEST and self._receive(deadline):
            pass
        line, _, self._unread = self._unread.partition(b"\n")
        return bytes(line)

    def _receive(self, deadline: float) -> bool:
        stream = self._process.stdout.fileno()  # type: ignore[union-attr]
        waiter = select.poll()
        waiter.register(stream, select.POLLIN)
        chunk = os.read(stream, 1 << 16) if waiter.poll(max(0, 1000 * (deadline - time.monotonic()))) else b""
        self._unread += chunk
        return bool(chunk)
