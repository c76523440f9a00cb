"""A maze, and what a solver made of it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import compress, pairwise
from operator import and_

from mazeref.grid import Cell, Edge, Grid, edge
from mazeref.recipe import Recipe

# The side on which the border opens, by preference: in from above and out below, as the assignments draw it.
_WAYS_IN = ("up", "up-left", "up-right", "left", "down", "down-left", "down-right", "right")
_WAYS_OUT = ("down", "down-right", "down-left", "right", "up", "up-right", "up-left", "left")


@dataclass(frozen=True)
class Origin:
    """All that it takes to make a maze again."""

    generator: str
    seed: int
    rng: str
    recipe: Recipe


@dataclass(frozen=True)
class Maze:
    grid: Grid
    passages: tuple[Edge, ...]  # smaller cell first, in the order carved: the generator's steps
    tunnels: tuple[Edge, ...]
    entrance: Cell
    exit: Cell
    origin: Origin | None = None  # None for a maze that was made elsewhere
    free: bytes = b""  # a byte a cell, row by row: 0 for a wall tile or a solid cell. Empty where there are none.
    costs: Mapping[Cell, float] = field(default_factory=dict, hash=False)  # of a step onto a cell, where that is not 1

    def __post_init__(self) -> None:
        self.grid.require(self.entrance, "the entrance")
        self.grid.require(self.exit, "the exit")

    @cached_property
    def _open(self) -> frozenset[Edge]:
        return frozenset(self.passages)

    @property
    def open_cells(self) -> Sequence[Cell]:
        """The cells that are not solid."""
        return tuple(compress(self.grid.cells, self.free)) if self.free else self.grid.cells

    def is_solid(self, cell: Cell) -> bool:
        return bool(self.free) and not self.free[self.grid.number(cell)]

    def cost(self, path: Sequence[Cell]) -> float:
        return sum(self.costs.get(cell, 1) for cell in path[1:])

    def is_open(self, one: Cell, other: Cell) -> bool:
        """Whether the wall between two cells is down. A tunnel between them does not open it."""
        return edge(one, other) in self._open

    @property
    def entrance_side(self) -> str | None:
        """The side by which one comes in. None when the entrance is not on the border."""
        return min(self.grid.outer_sides(self.entrance), key=_WAYS_IN.index, default=None)

    @property
    def gaps(self) -> tuple[Edge, ...]:
        """Where a drawing opens the border, each as (cell, the position outside it)."""
        exit_side = min(self.grid.outer_sides(self.exit), key=_WAYS_OUT.index, default=None)
        openings = ((self.entrance, self.entrance_side), (self.exit, exit_side))
        return tuple((cell, self.grid.beyond(cell, side)) for cell, side in openings if side)


def tile_maze(grid: Grid, free: bytes, entrance: Cell, exit: Cell) -> Maze:
    """A maze whose passages join all the free tiles that touch. `free` has a byte a tile, 1 or 0, row by row."""
    cells, cols = grid.cells, grid.cols
    has_right = bytearray(map(and_, free, free[1:] + b"\0"))
    has_right[cols - 1 :: cols] = bytes(grid.rows)
    across = compress(pairwise(cells), has_right)
    down = compress(zip(cells, cells[cols:], strict=False), map(and_, free, free[cols:]))
    return Maze(grid, (*across, *down), (), entrance, exit, free=free)


@dataclass(frozen=True)
class Solution:
    solver: str
    path: tuple[Cell, ...]  # from entrance to exit; empty when the solver found none
    visits: tuple[Cell, ...]  # the solver's steps; only a wall follower's repeat a cell

    @property
    def length(self) -> int:
        return len(self.path)

    @property
    def visited(self) -> int:
        return len(set(self.visits))

    @property
    def dead_ends(self) -> tuple[Cell, ...]:
        """The visited cells that are not on the path, in the order first visited."""
        on_path = set(self.path)
        return tuple(cell for cell in dict.fromkeys(self.visits) if cell not in on_path)
