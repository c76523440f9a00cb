"""How a class is to be graded. The fields are the options of `mazegrade grade`."""

from dataclasses import dataclass
from pathlib import Path

from mazegrade.errors import UsageError
from mazegrade.intake.allowance import FOLDER_DEPTH


@dataclass(frozen=True)
class Options:
    out: Path | None = None
    jobs: int | None = None
    scheduler: str | None = None
    sandbox: bool = True
    marks: Path | None = None
    gradebook: Path | None = None
    column: str | None = None
    scale: bool = False
    plain: bool = False
    groups: Path | None = None
    depth: int | None = None

    def __post_init__(self) -> None:
        if self.jobs is not None and self.jobs < 1:
            raise UsageError("--jobs must be 1 or more")
        if self.depth is not None and not 0 <= self.depth <= FOLDER_DEPTH:
            raise UsageError(f"--depth must be from 0 to {FOLDER_DEPTH}")
        if (self.column or self.scale) and not self.gradebook:
            raise UsageError("--column and --scale need --gradebook")
        if self.out and self.out.exists() and not self.out.is_dir():
            raise UsageError(f"--out must be a folder, and {self.out} is a file")
