"""Mazes from a wall mask for each cell, where the two sides of a wall may disagree."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from mazegrade.model.geometry import SIDES, STEPS, Cell, Edge, GridKind, at, shifted_axis
from mazegrade.model.maze import Maze, WallFault, build_maze


def maze_from_masks(
    grid: GridKind, masks: Sequence[Sequence[int]], line: int | None, solid_cells: bool = False
) -> Maze:
    """Bit i of a mask is the wall on side i. A wall that either side has removed counts as open.

    With `solid_cells`, a cell that has all its walls is no part of the maze, unless it is the only cell.
    """
    rows, cols, sides = len(masks), len(masks[0]), len(SIDES[grid])
    gaps: set[Edge] = set()
    faults: list[WallFault] = []

    def open_sides(row: int, steps: Sequence[Cell], mask: int) -> list[tuple[int, int, int]]:
        """For each: the neighbour's bit for the same wall, its row, and how far to the right it lies."""
        return [
            (1 << (side + sides // 2) % sides, row + down, right)
            for side, (down, right) in enumerate(steps)
            if not mask >> side & 1
        ]

    def passages() -> Iterator[Edge]:
        axis = shifted_axis(grid)
        for row, row_masks in enumerate(masks):
            open_steps = [{mask: open_sides(row, steps, mask) for mask in set(row_masks)} for steps in STEPS[grid]]
            for col, mask in enumerate(row_masks):
                cell = (row, col)
                for opposite, other_row, right in open_steps[cell[axis] % 2][mask]:
                    other = (other_row, col + right)
                    if not (0 <= other_row < rows and 0 <= col + right < cols):
                        gaps.add((cell, other))
                    elif masks[other_row][col + right] & opposite:
                        faults.append(one_sided_wall(cell, other, line))
                        yield cell, other
                    elif cell < other:
                        yield cell, other

    closed = ((row, col) for row in range(rows) for col in range(cols) if masks[row][col] == 2**sides - 1)
    maze = build_maze(grid, rows, cols, passages(), solid=closed if solid_cells and rows * cols > 1 else ())
    return replace(maze, gaps=frozenset(gaps), wall_faults=tuple(faults), line=line)


def one_sided_wall(one: Cell, other: Cell, line: int | None) -> WallFault:
    message = f"The cells {at(one)} and {at(other)} disagree about the wall between them."
    return WallFault(message, (one, other), line)
