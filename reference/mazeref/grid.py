"""Square, hex and tile grids. Only this module and the writers know a cell's shape: algorithms see neighbours."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product

from mazeref.errors import MazeError, look_up

Cell = tuple[int, int]
Edge = tuple[Cell, Cell]

# Each side, clockwise on the page, with its step (rows down, columns right) from an even row and from an odd row.
# "hex" has pointy tops, and its odd rows are shifted right. "flat-hex" has flat tops and its odd columns are lower, so
# its steps are from an even column and from an odd column.
_STEPS = {
    "square": {
        "up": ((-1, 0), (-1, 0)),
        "right": ((0, 1), (0, 1)),
        "down": ((1, 0), (1, 0)),
        "left": ((0, -1), (0, -1)),
    },
    "hex": {
        "up-right": ((-1, 0), (-1, 1)),
        "right": ((0, 1), (0, 1)),
        "down-right": ((1, 0), (1, 1)),
        "down-left": ((1, -1), (1, 0)),
        "left": ((0, -1), (0, -1)),
        "up-left": ((-1, -1), (-1, 0)),
    },
    "flat-hex": {
        "up": ((-1, 0), (-1, 0)),
        "up-right": ((-1, 1), (0, 1)),
        "down-right": ((0, 1), (1, 1)),
        "down": ((1, 0), (1, 0)),
        "down-left": ((0, -1), (1, -1)),
        "up-left": ((-1, -1), (0, -1)),
    },
}
_STEPS["tiles"] = _STEPS["square"]  # walls are cells too, which cannot be entered
ALL_SIDES = {kind: tuple(steps) for kind, steps in _STEPS.items()}
SIDES = {kind: ALL_SIDES[kind] for kind in ("square", "hex")}  # of the grids that have an ASCII drawing
MAX_CELLS = 4_000_000
OUTSIDE = -1  # in place of a cell's number: beyond the border


def edge(one: Cell, other: Cell) -> Edge:
    """The one spelling of a pair of cells: the smaller first."""
    return (one, other) if one <= other else (other, one)


def spell(cell: Cell) -> str:
    return f"({cell[0]},{cell[1]})"


@dataclass(frozen=True)
class Grid:
    """Cells are (row, col) from (0, 0) at the top left, and are numbered from 0 row by row."""

    kind: str
    rows: int
    cols: int

    def __post_init__(self) -> None:
        look_up(ALL_SIDES, self.kind, "grid")
        if self.rows < 1 or self.cols < 1:
            raise MazeError(f"a maze needs at least one row and one column, not {self.rows}x{self.cols}")
        if self.rows * self.cols > MAX_CELLS:
            raise MazeError(f"a {self.rows}x{self.cols} maze is over the limit of {MAX_CELLS:,} cells")

    def __contains__(self, cell: Cell) -> bool:
        return 0 <= cell[0] < self.rows and 0 <= cell[1] < self.cols

    @property
    def sides(self) -> tuple[str, ...]:
        return ALL_SIDES[self.kind]

    @cached_property
    def cells(self) -> tuple[Cell, ...]:
        return tuple(product(range(self.rows), range(self.cols)))

    @property
    def corners(self) -> tuple[Cell, Cell]:
        """The top left and bottom right cells: the usual entrance and exit."""
        return (0, 0), (self.rows - 1, self.cols - 1)

    def number(self, cell: Cell) -> int:
        return cell[0] * self.cols + cell[1]

    def beyond(self, cell: Cell, side: str) -> Cell:
        """The position across one side of a cell, inside the grid or not."""
        row, col = cell
        down, right = _STEPS[self.kind][side][(col if self.kind == "flat-hex" else row) % 2]
        return row + down, col + right

    def neighbours(self, cell: Cell) -> list[Cell]:
        """The cells next to this one, clockwise."""
        return [other for side in self.sides if (other := self.beyond(cell, side)) in self]

    def side_towards(self, cell: Cell, neighbour: Cell) -> str:
        return next(side for side in self.sides if self.beyond(cell, side) == neighbour)

    def outer_sides(self, cell: Cell) -> list[str]:
        """The sides of a cell that are part of the border."""
        return [side for side in self.sides if self.beyond(cell, side) not in self]

    def distance(self, one: Cell, other: Cell) -> int:
        """The fewest steps between two cells if there were no walls."""
        down, right = other[0] - one[0], other[1] - one[1]
        if self.kind in ("square", "tiles"):
            return abs(down) + abs(right)
        if self.kind == "flat-hex":  # the mirror image of hex, with rows and columns swapped
            down, right, one, other = right, down, one[::-1], other[::-1]
        slant = right - (other[0] // 2 - one[0] // 2)  # columns counted along a straight diagonal
        return max(abs(down), abs(slant), abs(down + slant))

    def neighbour_table(self, sides: Sequence[str]) -> list[tuple[int, ...]]:
        """For each cell's number, the number of the cell across each of these sides, or OUTSIDE."""
        if self.kind == "flat-hex":
            beyond = ([self.beyond(cell, side) for side in sides] for cell in self.cells)
            return [tuple(self.number(other) if other in self else OUTSIDE for other in others) for others in beyond]
        numbers = list(range(self.rows * self.cols))
        border = [OUTSIDE] * (self.cols + 2)
        framed = [
            border,
            *([OUTSIDE, *numbers[first : first + self.cols], OUTSIDE] for first in numbers[:: self.cols]),
            border,
        ]
        table: list[tuple[int, ...]] = []
        for row in range(self.rows):
            # All the cells of a row take the same steps, so the neighbours on one side are a slice of another row.
            steps = [_STEPS[self.kind][side][row % 2] for side in sides]
            table += zip(*(framed[row + 1 + down][1 + right :][: self.cols] for down, right in steps), strict=True)
        return table

    def require(self, cell: Cell, what: str) -> None:
        if cell not in self:
            raise MazeError(
                f"{what} {spell(cell)} is outside the {self.rows}x{self.cols} grid, "
                f"whose last cell is {spell(self.corners[1])}"
            )
