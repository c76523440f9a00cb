"""What a language's toolchain and the sandbox promise each other."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Protocol

from mazegrade.model.assignment import Case, Limits
from mazegrade.model.program import Build, Run


@dataclass(frozen=True)
class Command:
    """One process to start. Paths are spelled the same inside the sandbox as outside it."""

    argv: tuple[str, ...]
    cwd: str = "."  # relative to the project
    stdin: bytes = b""
    env: Mapping[str, str] = field(default_factory=dict)  # added to a clean environment
    readable: tuple[Path, ...] = ()  # what it must see besides the system and the project: a JDK, our helpers
    maps_terabytes: bool = False  # as sanitizers do: only the memory that it touches can be limited
    warm_words: int = 0  # how many words start our Python, which may then be kept for further runs: see warm.py


class Workspace(Protocol):
    """A private copy of one project, in which commands run under limits."""

    @property
    def project(self) -> Path:
        """The copy. It holds whatever the student put there, stale binaries included."""

    @property
    def not_sandboxed(self) -> str | None:
        """Why commands run with limits only, or None when they run in the sandbox."""

    def can_read(self, path: Path) -> bool:
        """Whether the user who runs the commands could reach this path, if it were listed as `readable`."""

    def build(self, command: Command, limits: Limits) -> Run:
        """Run a command whose changes to the project stay. It gets `build_seconds`, and a compiler's room."""

    def run(self, command: Command, limits: Limits) -> Run:
        """Run a command whose changes are thrown away. `Run.files` holds the files that it wrote."""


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
