"""The processes of one run: finding them, measuring them and ending them."""

import os
import signal
import sys
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

# Without a process namespace, this variable is how we know a child that left its parent and its session.
MARKER = "MAZEGRADE_RUN"

_GONE = (psutil.Error, OSError)


@dataclass(frozen=True)
class Usage:
    cpu_seconds: float = 0
    memory: int = 0
    tasks: int = 0  # processes and threads
    busy: bool = False  # some thread is running, or would be if the machine had room
    reading: bool = False  # some thread waits on a pipe
    polling: bool = False  # some thread waits in an event loop, as Node does for its input


class ProcessTree:
    """All that descends from one process. Only processes that are newer than it are ever looked at."""

    def __init__(self, earlier: set[int], leader: int, marker: str | None) -> None:
        self._strangers = earlier - {leader}
        self._leader = leader
        self._marker = marker
        self._members: dict[int, psutil.Process] = {}

    def members(self) -> list[psutil.Process]:
        alive = set(psutil.pids())
        self._strangers &= alive
        self._members = {pid: process for pid, process in self._members.items() if pid in alive}
        for pid in sorted(alive - self._strangers - self._members.keys()):
            self._adopt(pid)
        return list(self._members.values())

    def _adopt(self, pid: int) -> bool:
        if pid in self._members or pid in self._strangers:
            return pid in self._members
        self._strangers.add(pid)
        with suppress(*_GONE):
            process = psutil.Process(pid)
            if pid == self._leader or self._adopt(process.ppid()) or self._is_marked(process):
                self._strangers.remove(pid)
                self._members[pid] = process
        return pid in self._members

    def _is_marked(self, process: psutil.Process) -> bool:
        if self._marker is None:
            return False
        if sys.platform != "win32" and os.getsid(process.pid) == self._leader:
            return True
        return process.environ().get(MARKER) == self._marker

    def usage(self, memory_limit: int) -> Usage:
        cpu = 0.0
        memory = tasks = 0
        awake = False
        members = self.members()
        for process in members:
            with suppress(*_GONE), process.oneshot():
                cpu += sum(process.cpu_times()[:4])  # its own, and that of the children whom it has reaped
                memory += process.memory_info().rss
                tasks += process.num_threads()
                awake = awake or _is_busy(process)
        if memory > memory_limit and sys.platform == "linux":
            memory = sum(map(_share_of_memory, members))
        places = b"" if awake else b" ".join(place for one in members for place in _about_threads(one, "wchan"))
        reading = b"pipe_read" in places or b"pipe_wait" in places
        return Usage(cpu, memory, tasks, awake, reading, polling=b"ep_poll" in places or b"epoll_wait" in places)

    def end(self, *, spare_leader: bool = False) -> int:
        """Kill them all, and any that they start meanwhile. Returns how many there were at first."""
        first = None
        deadline = time.monotonic() + 10  # a process that waits on a dead disk cannot be killed
        while True:
            living = [one for one in self.members() if _lives(one) and not (spare_leader and one.pid == self._leader)]
            first = len(living) if first is None else first
            if not living or time.monotonic() > deadline:
                return first
            if sys.platform != "win32" and not spare_leader:
                with suppress(OSError):
                    os.killpg(self._leader, signal.SIGKILL)  # at one stroke, which no loop of forks can outrun
            for process in living:
                with suppress(*_GONE):
                    process.kill()
            time.sleep(0.001)


def _lives(process: psutil.Process) -> bool:
    try:
        return process.is_running() and (process.status() != psutil.STATUS_ZOMBIE or process.num_threads() > 1)
    except _GONE:
        return False


def _share_of_memory(process: psutil.Process) -> int:
    """Slow to measure, but it counts once the pages that forked processes have in common."""
    try:
        return int(process.memory_full_info().pss)
    except psutil.AccessDenied:
        return int(process.memory_info().rss)
    except _GONE:
        return 0


def _about_threads(process: psutil.Process, name: str) -> list[bytes]:
    found = []
    with suppress(OSError):
        for thread in os.listdir(f"/proc/{process.pid}/task"):
            with suppress(OSError):
                found.append(Path(f"/proc/{process.pid}/task/{thread}/{name}").read_bytes())
    return found


def _is_busy(process: psutil.Process) -> bool:
    """Only Linux tells of each thread. Elsewhere nothing counts as busy, and the wall clock is a plain one."""
    return any(line.rpartition(b") ")[2][:1] in (b"R", b"D") for line in _about_threads(process, "stat"))
