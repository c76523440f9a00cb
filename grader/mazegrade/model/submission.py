"""One piece of work, unpacked and ready to be examined."""

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Submission:
    id: str
    path: Path  # an output file or a project folder; never changed
    origin: str = ""  # what to type after `mazegrade check` to examine this work again
