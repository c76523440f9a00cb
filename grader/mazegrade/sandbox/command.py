"""A command to run, and the workspace that runs it. This is all that a language knows of the sandbox."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Protocol

from mazegrade.model.assignment import Limits
from mazegrade.model.program import Run

SEED = "MAZEGRADE_SEED"  # the variable that holds the seed to inject. A warm interpreter gets it anew for each run.


@dataclass(frozen=True)
class Command:
    """One process to start. Paths are spelled the same inside the sandbox as outside it.

    Example: `Command(("lua", "maze.lua", "8", "8"), stdin=b"yes\\n")`
    """

    argv: tuple[str, ...]
    cwd: str = "."  # relative to the project
    stdin: bytes = b""
    env: Mapping[str, str] = field(default_factory=dict)  # added to a clean environment
    readable: tuple[Path, ...] = ()  # what it must see besides the system and the project: a JDK, our helpers
    maps_terabytes: bool = False  # as sanitizers do: only the memory that it touches can be limited
    warm_words: int = 0  # how many words start an interpreter that can be kept for further runs: see warm.py
    files: tuple[tuple[str, bytes], ...] = ()  # input files that this run finds in `cwd`, by relative name
    dialogue: bool = False  # stdin comes a line at a time, when the program waits for it
    ends_with_file: bool = False  # stop it once the files that it has written are its answer


def never(run: Run) -> bool:
    return False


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

    def run(self, command: Command, limits: Limits, is_answer: Callable[[Run], bool] = never) -> Run:
        """Run a command whose changes are thrown away. `Run.files` holds the files that it wrote.

        If it waits for more input than there is, and `is_answer` holds of the run so far, it has ended well.
        """
