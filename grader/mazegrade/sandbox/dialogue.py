"""A run's standard input: feeds it, ends it, and tells when a program that has had it all will never stop by itself.

A program that waits for more input than there is first gets the end of input, since many read up to it. If it had
already given its answer, and then spins, prompts for ever or crashes, the run counts as it stood at that wait.
"""

import re
import struct
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import IO

from mazegrade.model.program import Run
from mazegrade.sandbox.process_tree import Usage

if sys.platform != "win32":
    import fcntl
    import termios

_NEXT_LINE_UNASKED = 0.05  # seconds of idleness, since not every system tells what a process waits for
_BETWEEN_PEEKS = 0.2  # seconds
# After the end of its input, a program that has answered may still do as much again as it had done, plus this.
_SPARE_SECONDS = 0.03
_SPARE_SLEEP = 0.5
_SPARE_BYTES = 8 << 10
# Output that ends in this many bytes of one repeated prompt will never be an answer.
_ENDLESS_BYTES = 128 << 10
_LONGEST_PROMPT = 2 << 10
_LONGEST_TYPED = 256  # more input than this is data, and its reader may print the same words for each part of it
_WORDS = re.compile(rb"[A-Za-z]{2} \S")


@dataclass(frozen=True)
class Answering:
    """How to tell that a running program has given its answer."""

    so_far: Callable[[], Run]  # what it has printed and written
    is_complete: Callable[[Run], bool]


def unread_bytes(pipe: IO[bytes]) -> int:
    """Return how much a pipe holds, or 0 where that cannot be told."""
    if sys.platform != "win32":
        with suppress(OSError, ValueError):
            return int(struct.unpack("i", fcntl.ioctl(pipe.fileno(), termios.FIONREAD, b"\0" * 4))[0])
    return 0


class Feeder:
    """Writes standard input, all at once or a line at a time. The input stays open until `end`."""

    def __init__(self, pipe: IO[bytes], data: bytes, *, by_line: bool) -> None:
        self._pipe = pipe
        self._parts = data.splitlines(keepends=True) if by_line and data else [data]
        self._offered, self._written = 1, 0
        self._turns = threading.Semaphore(1)
        self._ended = threading.Event()

    def feed(self) -> None:
        """The body of a thread."""
        with suppress(OSError), self._pipe:
            for part in self._parts:
                self._turns.acquire()
                rest = memoryview(b"" if self.is_ended else part)
                while rest:
                    rest = rest[self._pipe.write(rest) :]
                self._written += 1
            self._ended.wait()

    @property
    def is_read(self) -> bool:
        """Whether the program has taken all that it was offered."""
        return self._written >= self._offered and not unread_bytes(self._pipe)

    @property
    def has_more(self) -> bool:
        return self._offered < len(self._parts)

    @property
    def is_ended(self) -> bool:
        return self._ended.is_set()

    def offer_next(self) -> None:
        self._offered += 1
        self._turns.release()

    def end(self) -> None:
        self._ended.set()
        self._turns.release(len(self._parts))


class Dialogue:
    """Decides, at each look at a running program, what becomes of its input."""

    def __init__(self, feeder: Feeder, typed: bytes, answering: Answering, unseen_reading: float) -> None:
        """After `unseen_reading` seconds of idleness, a program is taken to wait for the end of its input."""
        self._feeder = feeder
        self._typed = typed
        self._answering = answering
        self._unseen_reading = unseen_reading
        self._idle = self._asleep = 0.0  # seconds: since it was last given something, and in all
        self._cpu_at_wait = 0.0
        self._is_answered: bool | None = None
        self._peeked: tuple[float, Run | None] = (0.0, None)
        self.at_wait: Run | None = None  # the run so far, when it waited for more input than there was

    def respond(self, usage: Usage, idle: float, *, was_read: bool) -> bool:
        """Give the next line or end the input, if the program waits. Returns whether it did either.

        `idle` is how long it has been idle since the last look. `was_read` is `Feeder.is_read` from before `usage`.
        """
        self._idle += idle
        self._asleep += idle
        if usage.busy or not was_read or self._feeder.is_ended:
            return False
        is_waiting = usage.reading or (usage.polling and bool(self._typed))
        if not is_waiting and self._idle <= (_NEXT_LINE_UNASKED if self._feeder.has_more else self._unseen_reading):
            return False
        self._idle = 0
        if self._feeder.has_more:
            self._feeder.offer_next()
            return True
        if is_waiting:
            self.at_wait, self._cpu_at_wait = self._answering.so_far(), usage.cpu_seconds
        self._feeder.end()
        return True

    def answer_at_wait(self) -> Run | None:
        """Return the run as it stood when it waited, if that is a complete answer."""
        if self._is_answered is None and self.at_wait:
            self._is_answered = self._answering.is_complete(self.at_wait)
        return self.at_wait if self._is_answered else None

    def goes_on_after_answering(self, usage: Usage, printed: int) -> bool:
        if self.at_wait is None:
            return False
        goes_on = (
            usage.cpu_seconds > 2 * self._cpu_at_wait + _SPARE_SECONDS
            or printed > 2 * (len(self.at_wait.stdout) + len(self.at_wait.stderr)) + _SPARE_BYTES
            or self._idle > _SPARE_SLEEP
        )
        return goes_on and self.answer_at_wait() is not None

    def kept_asking(self, printed: int) -> bool:
        """Whether a run that never ended was after more input. One that read up to the end may just be stuck."""
        if self.at_wait is None:
            return False
        prompted = printed > len(self.at_wait.stdout) + len(self.at_wait.stderr) + _SPARE_BYTES
        return not self._typed or (prompted and len(self._typed) <= _LONGEST_TYPED)

    def prompts_for_ever(self, printed: bytearray) -> bool:
        """Whether all that it has lately printed, since the end of its input, is one prompt over and over."""
        if self.at_wait is None or len(self._typed) > _LONGEST_TYPED:
            return False
        if len(printed) < len(self.at_wait.stdout) + _ENDLESS_BYTES:
            return False
        tail = bytes(printed[-_ENDLESS_BYTES:])
        period = tail.find(tail[:_LONGEST_PROMPT], 1, 2 * _LONGEST_PROMPT)
        return period > 0 and tail[period:] == tail[:-period] and bool(_WORDS.search(tail[: 2 * period]))

    def settled_answer(self, usage: Usage) -> Run | None:
        """Return the run so far, if its files are a complete answer and were the same at the last peek."""
        age = self._asleep + usage.cpu_seconds
        if age - self._peeked[0] < _BETWEEN_PEEKS:
            return None
        earlier, now = self._peeked[1], self._answering.so_far()
        self._peeked = age, now
        is_settled = earlier is not None and now.files and earlier.files == now.files
        return now if is_settled and self._answering.is_complete(now) else None
