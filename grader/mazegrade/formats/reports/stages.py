"""Tells the frames that a generator prints as it works from the finished maze."""

import re
from collections.abc import Sequence

from mazegrade.formats.drawings.sketch import OPEN, WALL, Drawing, UnreadableDrawing
from mazegrade.formats.reports.facts import Fact
from mazegrade.formats.reports.headings import Heading

_SOLVERS_MARK = re.compile(r"[0-9#]")


def find_stages(drawings: Sequence[Drawing | UnreadableDrawing], notes: Sequence[Sequence[Heading | Fact]]) -> set[int]:
    """The indices of the all-walls grid and of each later step. `notes[i]` stands above drawing i."""
    stages: set[int] = set()
    repeats: set[int] = set()
    for index in reversed(range(len(drawings) - 1)):
        sketch, following = drawings[index : index + 2]
        if not (isinstance(sketch, Drawing) and isinstance(following, Drawing)):
            continue
        is_solvers = any(note.solver for note in (*notes[index], *notes[index + 1]))
        if sketch.open_walls and (_shows_a_search(sketch, is_solvers) or _shows_a_search(following, is_solvers)):
            continue
        if _grows_into(sketch, following) or (sketch.walls == following.walls and index + 1 in stages):
            stages.add(index)
        elif sketch.walls == following.walls and not notes[index + 1]:
            repeats.add(index)
    # A generator may go on printing after it has opened its last wall, as a backtracker does on its way home.
    for index in sorted(repeats):
        if index - 1 in stages:
            stages.add(index)
    return stages


def _shows_a_search(sketch: Drawing, is_solvers: bool) -> bool:
    """Other marks than numbers and `#` may be the generator's own, such as its current cell."""
    return any(is_solvers or _SOLVERS_MARK.search(text) for text in sketch.written)


def _grows_into(sketch: Drawing, following: Drawing) -> bool:
    """Whether a drawing is unfinished, and the next has all of its passages and more."""
    rows, cols = sketch.size
    if sketch.walls[:2] != following.walls[:2] or sketch.open_walls >= min(rows * cols - 1, following.open_walls):
        return False
    return not any(
        here == OPEN and there == WALL for here, there in zip(sketch.walls[2], following.walls[2], strict=True)
    )
