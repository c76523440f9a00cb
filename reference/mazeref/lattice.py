"""Where a generator's cells lie in a maze. On tiles they are every second tile, and a passage frees those between."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from math import dist, sqrt
from random import Random

from mazeref.errors import MazeError
from mazeref.grid import Cell, Edge, Grid, spell
from mazeref.maze import Maze, tile_maze

Room = tuple[Cell, Cell]  # the top left and bottom right cells


@dataclass(frozen=True)
class Lattice:
    grid: Grid  # the finished maze's
    row_at: Sequence[int]  # for each row of cells, its row in that grid
    col_at: Sequence[int]
    entrance: Cell  # in that grid too
    exit: Cell

    @cached_property
    def cell_grid(self) -> Grid:
        """The grid that generators carve."""
        return Grid("square", len(self.row_at), len(self.col_at)) if self.grid.kind == "tiles" else self.grid

    @property
    def ends(self) -> tuple[Cell, Cell]:
        """The cells from which the entrance and the exit are reached."""
        return self._cell_for(self.entrance), self._cell_for(self.exit)

    def _cell_for(self, end: Cell) -> Cell:
        def nearest(lines: Sequence[int], place: int) -> int:
            return min(range(len(lines)), key=lambda index: abs(lines[index] - place))

        return nearest(self.row_at, end[0]), nearest(self.col_at, end[1])

    def place(self, cell: Cell) -> Cell:
        return self.row_at[cell[0]], self.col_at[cell[1]]

    def route(self, one: Cell, other: Cell) -> list[Cell]:
        """The steps of the finished maze along the passage between two cells, with both its ends."""
        return _straight(self.place(one), self.place(other)) if self.grid.kind == "tiles" else [one, other]

    def maze(self, passages: Iterable[Edge], rooms: Iterable[Room] = ()) -> Maze:
        """The finished maze. On tiles, the corners of walls within `rooms` are cleared too."""
        if self.grid.kind != "tiles":
            return Maze(self.grid, tuple(passages), (), self.entrance, self.exit)
        rows, cols, row_at, col_at = self.grid.rows, self.grid.cols, self.row_at, self.col_at
        free = bytearray(rows * cols)
        row_of_cells = bytearray(cols)
        for col in col_at:
            row_of_cells[col] = 1
        for row in row_at:
            free[row * cols : (row + 1) * cols] = row_of_cells
        for (row, col), (other_row, other_col) in passages:
            first, last = row_at[row] * cols + col_at[col], row_at[other_row] * cols + col_at[other_col]
            step = 1 if row == other_row else cols
            free[first + step] = free[last - step] = 1  # one tile or two lie between neighbours
        for (top, left), (bottom, right) in (map(self.place, room) for room in rooms):
            for row in range(top, bottom + 1):
                free[row * cols + left : row * cols + right + 1] = b"\1" * (right - left + 1)
        for end, cell in zip((self.entrance, self.exit), self.ends, strict=True):
            for row, col in _straight(self.place(cell), end):
                free[row * cols + col] = 1
        return tile_maze(self.grid, bytes(free), self.entrance, self.exit)


def lay_out(
    grid: Grid,
    random: Random,
    ends: str = "corners",
    border: bool = False,
    entrance: Cell | None = None,
    exit: Cell | None = None,
) -> Lattice:
    """A lattice for a maze of any size, whose cells include the ends or lead straight to them.

    `ends` places those that are not given: at the "corners", at "gaps" on the left and right, or far apart
    "anywhere". `border` frames a maze of tiles with wall.
    """
    for end, what in ((entrance, "the entrance"), (exit, "the exit")):
        grid.require(end or (0, 0), what)
    if grid.kind != "tiles":
        rows, cols = range(grid.rows), range(grid.cols)
        usual = _far_apart(rows, cols, random) if ends == "anywhere" else grid.corners
        return Lattice(grid, rows, cols, entrance or usual[0], exit or usual[1])
    if entrance and exit and dist(entrance, exit) == sqrt(2) and grid.rows * grid.cols > 4:
        raise MazeError(f"the ends {spell(entrance)} and {spell(exit)} touch at a corner: put them further apart")
    frame = int(border or ends == "gaps")
    if min(grid.rows, grid.cols) <= 2 * frame:
        raise MazeError(f"a maze of tiles with a border needs at least 3 rows and columns, not {grid.rows}x{grid.cols}")
    given = [end for end in (entrance, exit) if end]
    row_at = _lines(frame, grid.rows - 1 - frame, [row for row, _ in given], random)
    col_at = _lines(frame, grid.cols - 1 - frame, [col for _, col in given], random)
    if ends == "gaps":
        usual = (random.choice(row_at), 0), (random.choice(row_at), grid.cols - 1)
    elif ends == "anywhere":
        usual = _far_apart(row_at, col_at, random)
    else:
        usual = (frame, frame), (grid.rows - 1 - frame, grid.cols - 1 - frame)
    start, goal = entrance or usual[0], exit or usual[1]
    if start == goal:  # there is room for one cell only
        start, goal = entrance or (frame, frame), exit or (grid.rows - 1 - frame, grid.cols - 1 - frame)
    if start == goal and ends != "corners":
        raise MazeError(f"the entrance and the exit of this {grid.rows}x{grid.cols} maze would both be {spell(start)}")
    return Lattice(grid, row_at, col_at, start, goal)


def _lines(first: int, last: int, through: Iterable[int], random: Random) -> list[int]:
    """The rows (or columns) that hold cells: two or three apart, and through these where that is possible."""
    wanted = sorted({min(max(line, first), last) for line in through})
    fixed = set(wanted)
    if len(wanted) == 2 and wanted[1] == wanted[0] + 1:
        # The second end lies just past the first's line. A wall beyond it keeps it from closing a loop.
        fixed = {wanted[0], wanted[1] + 2} if wanted[1] + 2 <= last else {wanted[0]}
    for line in (first, last):
        if all(abs(line - other) >= 2 for other in (*fixed, *wanted)):
            fixed.add(line)
    lines = [min(fixed)]
    for start, stop in pairwise(sorted(fixed)):
        steps = [2] * ((stop - start) // 2)
        steps[random.randrange(len(steps))] += (stop - start) % 2
        for step in steps:
            lines.append(lines[-1] + step)
    return lines


def _far_apart(rows: Sequence[int], cols: Sequence[int], random: Random) -> tuple[Cell, Cell]:
    """Two cells in opposite quarters, so that the way between them may lead in any direction."""

    def opposite(lines: Sequence[int]) -> list[int]:
        quarter = max(len(lines) // 4, 1)
        return random.sample([random.choice(lines[:quarter]), random.choice(lines[-quarter:])], 2)

    (row, other_row), (col, other_col) = opposite(rows), opposite(cols)
    return (row, col), (other_row, other_col)


def _straight(start: Cell, stop: Cell) -> list[Cell]:
    """Along the start's column and then along the stop's row."""
    down, right = (1 if stop[axis] >= start[axis] else -1 for axis in (0, 1))
    column = [(row, start[1]) for row in range(start[0], stop[0], down)]
    return column + [(stop[0], col) for col in range(start[1], stop[1] + right, right)]
