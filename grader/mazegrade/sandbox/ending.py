"""Names the one way in which a run ended."""

import re
import signal
from typing import get_args

from mazegrade.model.program import Ending
from mazegrade.sandbox.watch import Observed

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
