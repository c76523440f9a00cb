"""Starts one process, feeds and drains it, and stops it at the first limit that it passes."""

import os
import re
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Any, get_args

import psutil

from mazegrade.model.assignment import Limits
from mazegrade.model.program import Ending
from mazegrade.sandbox.process_tree import MARKER, ProcessTree
from mazegrade.sandbox.rlimits import MEGABYTE

_FIRST_LOOK = 0.025  # seconds; most runs are over by then, and cost no look at all
_LONGEST_PAUSE = 0.05
_UNSEEN_READING = 0.3  # not every system tells what a process waits for
# The clock stops while a program waits for a busy machine, but not for ever.
_PATIENCE = 30
# When the kernel refuses a request, all that shows is the program's complaint. These only name a run that has failed.
_COMPLAINTS: dict[Ending, re.Pattern[bytes]] = {
    "input": re.compile(rb"^EOFError|NoSuchElementException.*\s+at \S*java\.util\.Scanner", re.MULTILINE),
    "processes": re.compile(
        rb"Resource temporarily unavailable|can't start new thread|unable to create (new )?native thread|Cannot fork"
    ),
    "memory": re.compile(rb"MemoryError|std::bad_alloc|Cannot allocate memory|[Oo]ut of memory|memory exhausted"),
    "files": re.compile(rb"File too large|File size limit exceeded"),
}
_SIGNALS: dict[str, Ending] = {"SIGXCPU": "cpu", "SIGXFSZ": "files"}
_ENDS_OF_STDERR = 4096


@dataclass(frozen=True)
class Launch:
    argv: Sequence[str]
    env: Mapping[str, str]
    stdin: bytes
    cwd: Path | None = None
    account: tuple[int, int] | None = None  # user and group
    own_tasks: int = 0  # processes in it that are the sandbox's


@dataclass
class Observed:
    exit_code: int = 0
    stdout: bytearray = field(default_factory=bytearray)
    stderr: bytearray = field(default_factory=bytearray)
    exceeded: set[Ending] = field(default_factory=set)
    waited_for_input: bool = False


def wall_seconds(limits: Limits) -> float:
    return limits.wall_seconds if limits.wall_seconds is not None else 3 * limits.cpu_seconds + 2


def watch(launch: Launch, limits: Limits, wrote_too_much: Callable[[], bool]) -> Observed:
    """Run to the end. However this returns, none of the run's processes is left."""
    seen = Observed()
    ended, no_more_input = threading.Event(), threading.Event()
    earlier = set(psutil.pids())
    process = _start(launch)
    processes = ProcessTree(earlier, process.pid, launch.env.get(MARKER))
    threads = []
    try:
        if sys.platform != "win32":
            for pipe in (process.stdin, process.stdout, process.stderr):
                with suppress(OSError):
                    os.fchmod(pipe.fileno(), 0o666)  # type: ignore[union-attr]  # so that another user can open /dev/stdout
        most = int(limits.output_mb * MEGABYTE)
        threads = [
            _in_thread(_reap, process, limits, seen, ended),
            _in_thread(_drain, process.stdout, seen.stdout, most, seen),
            _in_thread(_drain, process.stderr, seen.stderr, most, seen),
            _in_thread(_feed, process.stdin, launch.stdin, no_more_input),
        ]
        _patrol(processes, launch, limits, wrote_too_much, seen, ended, no_more_input)
    finally:
        no_more_input.set()
        if launch.own_tasks and not ended.is_set():
            processes.end(spare_leader=True)  # bubblewrap then reaps its child, and leaves no zombie
            ended.wait(1)
        # A sandbox that has ended has taken everything with it.
        if not (launch.own_tasks and ended.is_set()) and processes.end() >= limits.processes:
            seen.exceeded.add("processes")
        for thread in threads:
            thread.join(10)
    if wrote_too_much():
        seen.exceeded.add("files")
    return seen


def _start(launch: Launch) -> "subprocess.Popen[bytes]":
    options: dict[str, Any] = {"start_new_session": True, "umask": 0o022} if sys.platform != "win32" else {}
    if launch.account:
        options |= {"user": launch.account[0], "group": launch.account[1], "extra_groups": []}
    pipe = subprocess.PIPE
    return subprocess.Popen(
        launch.argv, bufsize=0, stdin=pipe, stdout=pipe, stderr=pipe, cwd=launch.cwd, env=launch.env, **options
    )


def _in_thread(work: Callable[..., None], *arguments: object) -> threading.Thread:
    thread = threading.Thread(target=work, args=arguments, daemon=True)
    thread.start()
    return thread


def _patrol(
    processes: ProcessTree,
    launch: Launch,
    limits: Limits,
    wrote_too_much: Callable[[], bool],
    seen: Observed,
    ended: threading.Event,
    no_more_input: threading.Event,
) -> None:
    began = last_look = time.monotonic()
    asleep = 0.0
    pause = _FIRST_LOOK
    while not ended.wait(pause) and not seen.exceeded:
        usage = processes.usage(limits.memory_mb * MEGABYTE)
        now = time.monotonic()
        if not usage.busy:
            asleep += min(now - last_look, 2 * _LONGEST_PAUSE)  # a longer gap is one in which we did not get to look
            # Input stays open until now, to tell a program that wanted more of it from one that is merely stuck.
            seen.waited_for_input |= usage.reading and not no_more_input.is_set()
            if usage.reading or asleep > min(_UNSEEN_READING, wall_seconds(limits) / 3):
                no_more_input.set()
        last_look, pause = now, min(1.5 * pause, _LONGEST_PAUSE)
        wall = wall_seconds(limits)
        passed: dict[Ending, bool] = {
            "cpu": usage.cpu_seconds > limits.cpu_seconds,
            "wall": asleep + usage.cpu_seconds > wall or now - began > _PATIENCE * wall,
            "memory": usage.memory > limits.memory_mb * MEGABYTE,
            "files": wrote_too_much(),
            "processes": usage.tasks - launch.own_tasks > limits.processes,
        }
        if any(passed.values()):
            seen.exceeded.update(limit for limit, is_passed in passed.items() if is_passed)
            return


def _reap(process: "subprocess.Popen[bytes]", limits: Limits, seen: Observed, ended: threading.Event) -> None:
    """Wait for the end. The kernel's own figures then settle what happened between two looks."""
    try:
        if sys.platform == "win32":
            seen.exit_code = process.wait()
            return
        import resource

        _, status, used = os.wait4(process.pid, 0)
        seen.exit_code = process.returncode = os.waitstatus_to_exitcode(status)
        if used.ru_utime + used.ru_stime > limits.cpu_seconds:
            seen.exceeded.add("cpu")
        # A child's peak starts at its parent's, so only a higher one is the child's own.
        is_its_own = used.ru_maxrss > resource.getrusage(resource.RUSAGE_SELF).ru_maxrss + 4096
        if is_its_own and used.ru_maxrss * (1 if sys.platform == "darwin" else 1024) > limits.memory_mb * MEGABYTE:
            seen.exceeded.add("memory")
    finally:
        ended.set()


def _drain(pipe: IO[bytes], kept: bytearray, most: int, seen: Observed) -> None:
    """Reads on past the limit: a closed pipe would make the program fail with a complaint that is not its fault."""
    with pipe:
        while chunk := pipe.read(1 << 16):
            kept += chunk
            if len(kept) > most:
                del kept[most:]
                seen.exceeded.add("output")


def _feed(pipe: IO[bytes], data: bytes, no_more_input: threading.Event) -> None:
    with suppress(OSError), pipe:
        while data:
            data = data[pipe.write(data) :]
        no_more_input.wait()


def ending_of(seen: Observed, *, was_given_input: bool) -> Ending:
    """The first of the limits that were passed, in the order of `Ending`; or else a crash; or else "ok"."""
    causes = set(seen.exceeded)
    if not causes and seen.exit_code == 0:
        return "ok"
    causes |= {cause for name, cause in _SIGNALS.items() if -seen.exit_code == getattr(signal, name, None)}
    # Told that there is no more input, a program that wanted some spins, prompts for ever or crashes.
    if seen.waited_for_input and (causes & {"cpu", "wall", "output"} or not (causes or was_given_input)):
        return "input"
    if causes:
        first: Ending = next(cause for cause in get_args(Ending) if cause in causes)
        return first
    words = bytes(seen.stderr[:_ENDS_OF_STDERR] + b"\n" + seen.stderr[-_ENDS_OF_STDERR:])
    return next((cause for cause, complaint in _COMPLAINTS.items() if complaint.search(words)), "crash")
