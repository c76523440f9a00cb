"""Starts one process, feeds and drains it, and stops it at the first limit that it passes."""

import os
import re
import select
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Any, cast, get_args

import psutil

from mazegrade.model.assignment import Limits
from mazegrade.model.program import Ending, Run
from mazegrade.sandbox.command import never
from mazegrade.sandbox.dialogue import Answering, Dialogue, Feeder, unread_bytes
from mazegrade.sandbox.process_tree import MARKER, ProcessTree
from mazegrade.sandbox.rlimits import MEGABYTE, STARTED

_FIRST_LOOK = 0.025  # seconds; most runs are over by then, and cost no look at all
_QUICK_LOOK = 0.003  # while a program may be waiting for us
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
    by_line: bool = False  # as `Command.dialogue`
    ends_with_file: bool = False  # as in `Command`
    files_so_far: Callable[[], tuple[tuple[str, bytes], ...]] = tuple
    is_answer: Callable[[Run], bool] = never


@dataclass
class Observed:
    exit_code: int = 0
    stdout: bytearray = field(default_factory=bytearray)
    stderr: bytearray = field(default_factory=bytearray)
    exceeded: set[Ending] = field(default_factory=set)
    kept_asking: bool = False  # for more input than there was
    answer: Run | None = None  # the run up to its complete answer, where it did not then end well by itself


def wall_seconds(limits: Limits) -> float:
    return limits.wall_seconds if limits.wall_seconds is not None else 3 * limits.cpu_seconds + 2


def watch(launch: Launch, limits: Limits, wrote_too_much: Callable[[], bool]) -> Observed:
    """Run to the end. However this returns, none of the run's processes is left."""
    seen = Observed()
    ended = threading.Event()
    earlier = set(psutil.pids())
    process = _start(launch)
    processes = ProcessTree(earlier, process.pid, launch.env.get(MARKER))
    stdin, stdout, stderr = cast("tuple[IO[bytes], ...]", (process.stdin, process.stdout, process.stderr))
    feeder = Feeder(stdin, launch.stdin, by_line=launch.by_line)
    drains = [_Drain(pipe, kept, limits, seen) for pipe, kept in ((stdout, seen.stdout), (stderr, seen.stderr))]

    def so_far() -> Run:
        printed, complained = (drain.so_far() for drain in drains)
        return Run("ok", 0, printed, complained.partition(STARTED)[2], launch.files_so_far())

    unseen_reading = min(_UNSEEN_READING, wall_seconds(limits) / 3)
    dialogue = Dialogue(feeder, launch.stdin, Answering(so_far, launch.is_answer), unseen_reading)
    threads = []
    try:
        if sys.platform != "win32":
            for pipe in (stdin, stdout, stderr):
                with suppress(OSError):
                    os.fchmod(pipe.fileno(), 0o666)  # so that another user can open /dev/stdout
        threads = [_in_thread(_reap, process, limits, seen, ended), _in_thread(feeder.feed)]
        threads += [_in_thread(drain.run) for drain in drains]
        _patrol(processes, launch, limits, wrote_too_much, seen, ended, feeder, dialogue)
    finally:
        if launch.own_tasks and not ended.is_set():
            processes.end(spare_leader=True)  # bubblewrap then reaps its child, and leaves no zombie
            ended.wait(1)
        # A sandbox that has ended has taken everything with it.
        if not (launch.own_tasks and ended.is_set()) and processes.end() >= limits.processes:
            seen.exceeded.add("processes")
        feeder.end()
        for thread in threads:
            thread.join(10)
    if wrote_too_much():
        seen.exceeded.add("files")
    seen.kept_asking = dialogue.kept_asking(len(seen.stdout) + len(seen.stderr))
    if seen.exit_code or seen.exceeded:
        seen.answer = seen.answer or dialogue.answer_at_wait()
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
    feeder: Feeder,
    dialogue: Dialogue,
) -> None:
    """Look at the run again and again, until it ends or must be stopped."""
    began = last_look = time.monotonic()
    asleep = 0.0
    pause = _QUICK_LOOK if launch.stdin else _FIRST_LOOK
    while not ended.wait(pause) and not seen.exceeded:
        was_read = feeder.is_read
        usage = processes.usage(limits.memory_mb * MEGABYTE)
        now = time.monotonic()
        idle = 0 if usage.busy else min(now - last_look, 2 * _LONGEST_PAUSE)  # in a longer gap we did not get to look
        if dialogue.respond(usage, idle, was_read=was_read):
            pause = _QUICK_LOOK  # it was waiting for us, which is not sleeping
        else:
            asleep, pause = asleep + idle, min(1.5 * pause, _LONGEST_PAUSE)
        last_look = now
        wall = wall_seconds(limits)
        passed: dict[Ending, bool] = {
            "cpu": usage.cpu_seconds > limits.cpu_seconds,
            "wall": asleep + usage.cpu_seconds > wall or now - began > _PATIENCE * wall,
            "input": dialogue.prompts_for_ever(seen.stdout),
            "memory": usage.memory > limits.memory_mb * MEGABYTE,
            "files": wrote_too_much(),
            "processes": usage.tasks - launch.own_tasks > limits.processes,
        }
        seen.exceeded.update(limit for limit, is_passed in passed.items() if is_passed)
        if dialogue.goes_on_after_answering(usage, len(seen.stdout) + len(seen.stderr)):
            seen.answer = dialogue.at_wait
        elif launch.ends_with_file:
            seen.answer = dialogue.settled_answer(usage)
        if seen.exceeded or seen.answer:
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


class _Drain:
    """Collects one stream. It reads on past the limit, since a closed pipe would make the program fail."""

    def __init__(self, pipe: IO[bytes], kept: bytearray, limits: Limits, seen: Observed) -> None:
        self._pipe, self._kept, self._seen = pipe, kept, seen
        self._most = int(limits.output_mb * MEGABYTE)
        self._lock = threading.Lock()

    def run(self) -> None:
        """The body of a thread."""
        with self._pipe:
            while self._take():
                pass

    def so_far(self) -> bytes:
        """Return all that the program has written, with what is still in the pipe."""
        if sys.platform == "win32":
            return bytes(self._kept)
        with self._lock:
            if waiting := unread_bytes(self._pipe):
                self._keep(self._pipe.read(waiting))
            return bytes(self._kept)

    def _take(self) -> bool:
        if sys.platform == "win32":
            return self._keep(self._pipe.read(1 << 16))
        waiter = select.poll()
        waiter.register(self._pipe, select.POLLIN)
        waiter.poll()
        with self._lock:  # `so_far` may have emptied the pipe meanwhile
            return self._keep(self._pipe.read(1 << 16)) if waiter.poll(0) else True

    def _keep(self, chunk: bytes) -> bool:
        self._kept += chunk
        if len(self._kept) > self._most:
            del self._kept[self._most :]
            self._seen.exceeded.add("output")
        return bool(chunk)


def ending_of(seen: Observed, *, was_given_input: bool) -> Ending:
    """The first of the limits that were passed, in the order of `Ending`; or else a crash; or else "ok"."""
    causes = set(seen.exceeded)
    if not causes and seen.exit_code == 0:
        return "ok"
    causes |= {cause for name, cause in _SIGNALS.items() if -seen.exit_code == getattr(signal, name, None)}
    # Told that there is no more input, a program that wanted some spins, prompts for ever or crashes.
    if seen.kept_asking and (causes & {"cpu", "wall", "output"} or not (causes or was_given_input)):
        return "input"
    if causes:
        first: Ending = next(cause for cause in get_args(Ending) if cause in causes)
        return first
    words = bytes(seen.stderr[:_ENDS_OF_STDERR] + b"\n" + seen.stderr[-_ENDS_OF_STDERR:])
    return next((cause for cause, complaint in _COMPLAINTS.items() if complaint.search(words)), "crash")
