"""Which cells are neighbours. Kept apart from mazeref's grids, so that each side tests the other."""

from collections.abc import Iterator
from typing import Literal

Cell = tuple[int, int]
Edge = tuple[Cell, Cell]
# "hex" has pointy tops, and its odd rows are shifted right. "flat-hex" has flat tops, and its odd columns are lower.
# "tiles" is a square grid in which walls are cells too.
GridKind = Literal["square", "hex", "flat-hex", "tiles"]

# Clockwise on the page. Side i is bit i of a wall mask.
SIDES: dict[GridKind, tuple[str, ...]] = {
    "square": ("up", "right", "down", "left"),
    "tiles": ("up", "right", "down", "left"),
    "hex": ("up-right", "right", "down-right", "down-left", "left", "up-left"),
    "flat-hex": ("up", "up-right", "down-right", "down", "down-left", "up-left"),
}

# The step (down, right) across each side, from a cell that is not shifted and from one that is.
STEPS: dict[GridKind, tuple[tuple[Cell, ...], ...]] = {
    "square": (((-1, 0), (0, 1), (1, 0), (0, -1)),) * 2,
    "tiles": (((-1, 0), (0, 1), (1, 0), (0, -1)),) * 2,
    "hex": (
        ((-1, 0), (0, 1), (1, 0), (1, -1), (0, -1), (-1, -1)),
        ((-1, 1), (0, 1), (1, 1), (1, 0), (0, -1), (-1, 0)),
    ),
    "flat-hex": (
        ((-1, 0), (-1, 1), (0, 1), (1, 0), (0, -1), (-1, -1)),
        ((-1, 0), (0, 1), (1, 1), (1, 0), (1, -1), (0, -1)),
    ),
}


def cell_shape(grid: GridKind) -> Literal["square", "hex", "tiles"]:
    """The grid as assignments and reports name it, whichever way its hexagons are turned."""
    return "hex" if grid == "flat-hex" else grid


def shifted_axis(grid: GridKind) -> int:
    """0 if a cell's row says whether it is shifted, and 1 if its column does."""
    return 1 if grid == "flat-hex" else 0


def around(grid: GridKind, cell: Cell) -> list[Cell]:
    """The position beyond each side of a cell, in the order of SIDES, inside the grid or not."""
    row, col = cell
    steps = STEPS[grid][(col if grid == "flat-hex" else row) % 2]
    return [(row + down, col + right) for down, right in steps]


def neighbours(grid: GridKind, rows: int, cols: int, cell: Cell) -> list[Cell]:
    return [(row, col) for row, col in around(grid, cell) if 0 <= row < rows and 0 <= col < cols]


def inner_walls(grid: GridKind, rows: int, cols: int) -> Iterator[Edge]:
    """Every pair of neighbouring cells once, the smaller cell first."""
    for row in range(rows):
        for col in range(cols):
            cell = (row, col)
            yield from ((cell, other) for other in neighbours(grid, rows, cols, cell) if cell < other)


def edge(one: Cell, other: Cell) -> Edge:
    """The one spelling of an unordered pair of cells."""
    return (one, other) if one <= other else (other, one)


def at(cell: Cell) -> str:
    """A cell as messages spell it."""
    return f"({cell[0]},{cell[1]})"


def window(centre: int, start: int, size: int, most: int) -> range:
    """At most `most` of the `size` rows or columns from `start`, with `centre` as near the middle as they allow."""
    first = max(start, min(centre - most // 2, start + size - most))
    return range(first, min(first + most, start + size))
