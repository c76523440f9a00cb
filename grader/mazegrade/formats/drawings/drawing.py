"""The one form that every drawing style is reduced to, and how it becomes a maze."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from mazegrade.formats.limits import ReadBudget
from mazegrade.formats.refusal import worded
from mazegrade.model.geometry import Edge, GridKind, around, edge
from mazegrade.model.maze import Maze, build_maze
from mazegrade.model.reading import Remark

WALL, OPEN, MARKED = "W", " ", "*"
# In a style without posts, only the frame shows where a drawing ends. With more gaps than this it is no frame.
MOST_OPENINGS = 4

_PASSABLE = re.compile(r"[ *]")
_MARKED = re.compile(r"\*")
# Three letters in a row, none like the one before: "vvv" and "XXoXX" are marks and walls.
_WORD = re.compile(r"([A-Za-z])(?!\1)([A-Za-z])(?!\1|\2)[A-Za-z]")


class WallPattern(NamedTuple):
    grid: GridKind
    size: tuple[int, int]
    states: str  # WALL or OPEN for each inner wall

    @property
    def shape(self) -> tuple[GridKind, tuple[int, int]]:
        return self.grid, self.size


@dataclass(frozen=True)
class WallRun:
    """One side of each cell in a row, from the cell in column `first` on: WALL, OPEN or MARKED for each."""

    row: int
    side: int  # as in geometry.SIDES
    states: str
    first: int = 0


@dataclass(frozen=True)
class Drawing:
    grid: GridKind
    inner: tuple[WallRun, ...]  # each inner wall once, from the smaller of its cells
    border: tuple[WallRun, ...]
    cells: Sequence[Sequence[str]]  # what is written in each cell, row by row; blank or empty for nothing
    line: int
    last_line: int
    departures: tuple[Remark, ...] = ()

    @property
    def size(self) -> tuple[int, int]:
        return len(self.cells), len(self.cells[0])

    @cached_property
    def walls(self) -> WallPattern:
        """Equal for drawings of one maze, whatever is marked on them and wherever the border is open."""
        return WallPattern(self.grid, self.size, "".join(run.states for run in self.inner).replace(MARKED, OPEN))

    @cached_property
    def written(self) -> set[str]:
        """Each different thing that is written in a cell."""
        return {text for text in set(chain.from_iterable(self.cells)) if text.strip()}

    @property
    def open_walls(self) -> int:
        return self.walls.states.count(OPEN)

    @cached_property
    def gaps(self) -> frozenset[Edge]:
        return frozenset(self._edges(self.border, _PASSABLE))

    def passages(self) -> Iterator[Edge]:
        return self._edges(self.inner, _PASSABLE)

    def marked_passages(self) -> frozenset[Edge]:
        return frozenset(edge(*pair) for pair in self._edges(self.inner, _MARKED))

    def _edges(self, runs: Sequence[WallRun], pattern: re.Pattern[str]) -> Iterator[Edge]:
        for run in runs:
            row = run.row
            other_row, right = around(self.grid, (row, 0))[run.side]
            for col in map(re.Match.start, pattern.finditer(WALL * run.first + run.states)):
                yield (row, col), (other_row, col + right)


@dataclass(frozen=True)
class UnreadableDrawing:
    """A drawing that cannot be read without guessing."""

    remark: Remark
    width: int  # of most of its lines, in characters
    cut_off: bool = False


@dataclass(frozen=True)
class Prose:
    """A line, or the part of one, that is no drawing."""

    text: str
    line: int


Piece = Drawing | UnreadableDrawing | Prose


def square_drawing(
    across: Sequence[str], upright: Sequence[str], cells: Sequence[Sequence[str]], line: int, last_line: int
) -> Drawing:
    """From the states of the horizontal walls (rows + 1 strings) and of the vertical ones (each cols + 1 long)."""
    up, right, down, left = range(4)
    rows, cols = len(upright), len(across[0])
    inner: list[WallRun] = []
    border = [WallRun(0, up, across[0]), WallRun(rows - 1, down, across[-1])]
    for row, states in enumerate(upright):
        inner.append(WallRun(row, right, states[1:-1]))
        if row + 1 < rows:
            inner.append(WallRun(row, down, across[row + 1]))
        if states[0] != WALL:
            border.append(WallRun(row, left, states[0]))
        if states[-1] != WALL:
            border.append(WallRun(row, right, states[-1], cols - 1))
    return Drawing("square", tuple(inner), tuple(border), cells, line, last_line)


def is_too_open(across: Sequence[str], upright: Sequence[str]) -> bool:
    """Whether so many inner corners have no wall at them that the true cells must be larger."""
    corners = [
        WALL in walls[col - 1 : col + 1] or WALL in (above[col], below[col])
        for above, walls, below in zip(upright, across[1:], upright[1:], strict=False)
        for col in range(1, len(walls))
    ]
    return corners.count(False) > 1 + len(corners) // 6


def width_of(block: Sequence[str]) -> int:
    """The commonest width of the wall lines, in characters."""
    return Counter(len(text.strip()) for text in block[::2]).most_common(1)[0][0]


def has_word(text: str) -> bool:
    return _WORD.search(text) is not None


def with_departure(drawing: Drawing, message: str) -> Drawing:
    return replace(drawing, departures=(*drawing.departures, worded(message, drawing.line)))


class MazeBuilder:
    """Turns one file's drawings into mazes. Those with the same walls share a graph."""

    def __init__(self, budget: ReadBudget) -> None:
        self._budget = budget
        self._built: dict[tuple[WallPattern, tuple[Edge, ...]], Maze] = {}

    def build(self, drawing: Drawing, tunnels: tuple[Edge, ...] = ()) -> Maze:
        self._budget.take_marks(len(tunnels), drawing.line)
        key = (drawing.walls, tunnels)
        if key not in self._built:
            self._budget.take_cells(*drawing.size, drawing.line)
            self._built[key] = build_maze(drawing.grid, *drawing.size, drawing.passages(), tunnels)
        return replace(self._built[key], gaps=drawing.gaps, line=drawing.line, last_line=drawing.last_line)
