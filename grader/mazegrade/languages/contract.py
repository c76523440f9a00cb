"""What a language's toolchain and the sandbox promise each other."""

from collections.abc import Callable
from dataclasses import dataclass

from mazegrade.model.assignment import Case
from mazegrade.model.program import Build
from mazegrade.sandbox.command import Command


@dataclass(frozen=True)
class Start:
    """One way to start a built program."""

    how: str  # "java Main, with the size on stdin"
    takes_size: bool  # whether the command passes the case's size at all
    command: Callable[[Case, int], Command]  # for a case, and a seed to pass or inject
    by_tests: bool = False  # it runs unit tests, which print scraps of mazes beside the program's real output


@dataclass(frozen=True)
class Program:
    """A toolchain's result. The caller tries the starts in order, and keeps the one that gives the mazes asked for."""

    build: Build
    starts: tuple[Start, ...] = ()
    uncontrolled_entropy: str | None = None  # a source of randomness in the code that no injected seed reaches
