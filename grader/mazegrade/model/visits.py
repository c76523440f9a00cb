"""A solver's visits as a number for each cell, and the result of replaying them as a search."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from mazegrade.model.geometry import SIDES, Cell, around

if TYPE_CHECKING:
    from mazegrade.model.maze import Maze
    from mazegrade.model.reading import Solution


@dataclass(frozen=True)
class VisitNumbers:
    """A visit grid or a list of visits, with all that is needed to replay it."""

    maze: Maze
    numbers: Mapping[Cell, int]
    first: int  # the entrance's number: 0 or 1
    modulus: int  # 10 where only last digits are shown
    entrance: Cell
    exit: Cell
    sides: tuple[int, ...] = ()  # the one neighbour order allowed; empty: any
    counts_returns: bool = False  # discovery times: the clock also ticks when a DFS backs out of a cell

    @property
    def has_whole_numbers(self) -> bool:
        """Whether the numbers are more than last digits, so that they sort the visits."""
        return self.modulus > 10 and len(set(self.numbers.values())) == len(self.numbers)

    def number(self, visit: int, returns: int = 0) -> int:
        """What the cell of this visit, counted from 0, must show, after backing out of `returns` cells."""
        return (self.first + visit + (returns if self.counts_returns else 0)) % self.modulus

    def onward(self, cell: Cell, cells: Iterable[Cell]) -> list[Cell]:
        """Those of a cell's unvisited neighbours that a search must take, in the fixed order if there is one."""
        if cell == self.exit:  # a search may turn back at the exit
            cells = [other for other in cells if other in self.numbers]
        return in_order(self.maze, cell, cells, self.sides) if self.sides else list(cells)


@dataclass(frozen=True)
class Replay:
    """How far the visits can be explained as one kind of search."""

    trace: VisitNumbers
    order: tuple[Cell, ...]  # the longest legal run of visits that was found
    allowed: tuple[Cell, ...] = ()  # the cells that could have come next
    stops: tuple[int, ...] = ()  # the numbers of visits after which this search may stop, once it has the exit
    undecided: bool = False  # the loops allow too many readings of the last digits to try them all
    marks_on_push: bool = False  # legal only for a DFS that marks cells as it pushes them

    @property
    def legal(self) -> bool:
        return bool(self.order) and len(self.order) == len(self.trace.numbers)


def visit_numbers(solution: Solution, entrance: Cell, exit_cell: Cell, order: tuple[str, ...]) -> VisitNumbers:
    if solution.numbering:
        maze, numbers = solution.numbering.maze, solution.numbering.numbers
    else:
        maze = solution.maze
        numbers = {cell: visit for visit, cell in enumerate(dict.fromkeys(solution.visits or ()))}
    first = 1 if solution.numbering and numbers.get(entrance) == 1 else 0
    # Whole numbers are treated as last digits with a modulus that they never reach.
    digits = len(str(max(numbers.values(), default=0)))
    return VisitNumbers(maze, numbers, first, 10**digits, entrance, exit_cell, side_order(maze, order))


def side_order(maze: Maze, order: tuple[str, ...]) -> tuple[int, ...]:
    """Return side names as indices, or () for another grid's order. A square order serves flat-hex too."""
    sides = SIDES[maze.grid]
    if maze.grid == "flat-hex" and len(order) == len(SIDES["square"]):
        # Right and left are two sides each, taken the way that the order turns.
        turn = -1 if order[(order.index("up") + 1) % len(order)] == "left" else 1
        order = tuple(side for name in order for side in sides[::turn] if side.endswith(name))
    return tuple(map(sides.index, order)) if set(order) == set(sides) else ()


def in_order(maze: Maze, cell: Cell, cells: Iterable[Cell], sides: tuple[int, ...]) -> list[Cell]:
    """A cell's neighbours sorted by side, and those beyond tunnels last."""
    beyond = around(maze.grid, cell)
    rank = {beyond[side]: place for place, side in enumerate(sides)}
    return sorted(cells, key=lambda other: rank.get(other, len(rank)))
