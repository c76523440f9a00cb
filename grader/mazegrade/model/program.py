"""What building and running a student's program gave. Nothing here is judged yet."""

from dataclasses import dataclass
from typing import Literal

# When several hold, the first in this order is the verdict.
Ending = Literal["cpu", "wall", "input", "memory", "output", "files", "processes", "crash", "ok"]
# The file in which the harness reports the solvers' work on a maze of ours, where the generator left no sound one.
STAND_IN = "mazegrade-stand-in.json"


@dataclass(frozen=True)
class Build:
    ok: bool
    language: str
    how: str  # one sentence for the report: how it was built and started
    log: str = ""  # the compiler's first errors


@dataclass(frozen=True)
class Run:
    ending: Ending
    exit_code: int  # negative for a signal
    stdout: bytes = b""
    stderr: bytes = b""
    files: tuple[tuple[str, bytes], ...] = ()  # files that this very run wrote, by relative name


@dataclass(frozen=True)
class TestRun:
    """One run of JUnit tests."""

    owner: Literal["student", "instructor"]
    passed: int
    failures: tuple[tuple[str, str], ...] = ()  # test name, reason
    problem: str = ""  # why the tests could not be compiled or did not finish
    unrun: int = 0  # the tests that a problem or a failed set-up kept from running
    empty: tuple[str, ...] = ()  # those of the passed tests that check nothing


@dataclass(frozen=True)
class Coverage:
    """Lines of the student's own classes, tests apart, that the student's tests ran."""

    covered: int
    lines: int
    least_covered: tuple[tuple[str, int, int], ...] = ()  # class, covered, lines
    on_display: int = 0  # lines that were not run and need a display, which `lines` leaves out
