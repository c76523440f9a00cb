"""What a reader found in one output: mazes, and the claims made about them. Nothing here is judged yet."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from mazegrade.model.geometry import Cell, Edge
from mazegrade.model.maze import Maze

Value = TypeVar("Value")


@dataclass(frozen=True)
class Claim(Generic[Value]):
    value: Value
    line: int | None = None


@dataclass(frozen=True)
class Remark:
    """A reader's message about one place in a file."""

    message: str
    line: int | None = None
    hint: str = ""


@dataclass(frozen=True)
class DrawnPath:
    """A path marked on a drawing. It has no order."""

    maze: Maze
    cells: frozenset[Cell]
    gaps: frozenset[Edge] = frozenset()  # marked inner gaps, or strokes from cell to cell; smaller cell first


@dataclass(frozen=True)
class Numbering:
    """A visit grid: the number printed in each visited cell, as printed."""

    maze: Maze
    numbers: Mapping[Cell, int]


@dataclass(frozen=True)
class Solution:
    """All that an output says about one run of one solver. What it does not say is None."""

    solver: str | None  # None when no heading or label names it
    maze: Maze  # the drawing that belongs to this solver, or else the case's
    line: int | None = None
    path: Claim[tuple[Cell, ...]] | None = None  # as (row, col) from 0, entrance first; cells may lie off the grid
    drawn_path: DrawnPath | None = None
    length: Claim[int] | None = None
    visited: Claim[int] | None = None
    numbering: Numbering | None = None
    visits: tuple[Cell, ...] | None = None  # a search order
    marks: frozenset[Cell] | None = None  # marked cells, where order and repeats prove nothing
    dead_ends: frozenset[Cell] | None = None  # the cells that a depth-first search backed out of
    solved: bool | None = None  # what the solver itself reported
    crash: str | None = None  # why the solver did not finish
    maze_after: Maze | None = None  # the maze once the solver had run, where a harness saw it change
    listed_marks: tuple[Cell, ...] = ()  # `marks` in the file's order, which means something only from a harness
    says_no_path: bool = False  # it printed one of the phrases of `output.no_path`


@dataclass(frozen=True)
class ParsedMaze:
    """One maze in an output, with all of its drawings and solutions."""

    drawings: tuple[Maze, ...]  # at least one, in file order; an all-walls starting grid is not among them
    solutions: tuple[Solution, ...] = ()
    has_bare_drawing: bool = True  # the maze is shown once with nothing on it
    stated_size: Claim[tuple[int, int]] | None = None
    case: str | None = None
    generator: str | None = None
    seed: int | None = None
    rng: str | None = None
    recipe: Mapping[str, Any] = field(default_factory=dict)  # keyword arguments of mazeref.Recipe
    departures: tuple[Remark, ...] = ()  # harmless departures from the usual layout, for output.format
    unread: tuple[Remark, ...] = ()  # drawings or lines of this maze that cannot be read without guessing
    other_lines: frozenset[int] = frozenset()  # those read beside its drawings: header, trailer, path and numbers

    @property
    def maze(self) -> Maze:
        return self.drawings[0]


@dataclass(frozen=True)
class Reading:
    """One output, read. With no maze there is at least one refusal."""

    format: str | None  # the name under which the format is registered
    mazes: tuple[ParsedMaze, ...] = ()
    refusals: tuple[Remark, ...] = ()  # why the file, or a whole maze in it, cannot be read; or that it is cut off
    lines: Sequence[str] = ()  # the decoded text; line n of a message is lines[n - 1]
