"""The four measures that make up a maze's fingerprint.

Each is a mean over cells of something near the cell, so it settles as mazes grow and a sample of the cells will do.
None changes when the maze is mirrored, and none needs to know where the generator started.
"""

from dataclasses import dataclass
from statistics import fmean

from mazegrade.checks.generator.tree import Tree
from mazegrade.checks.plane import centre
from mazegrade.model.geometry import Cell, GridKind

FEATURES = ("dead ends", "reach in 3 steps", "reach in 8 steps", "alignment")

_MOST_CELLS = 8000  # to sample


@dataclass(frozen=True)
class Fingerprint:
    grid: GridKind
    rows: int
    cols: int
    values: tuple[float, ...]  # in the order of FEATURES

    @property
    def cells(self) -> int:
        return self.rows * self.cols


def fingerprint(tree: Tree) -> Fingerprint:
    """Of a maze hung from its middle cell.

    Reach is how far a few steps towards the root get, as the crow flies. Alignment is how well the first of those
    steps agrees with that of the cells to the right and below.
    """
    maze, parents = tree.maze, tree.parents
    sample = range(0, len(tree.cells), len(tree.cells) // _MOST_CELLS + 1)

    def place(rank: int) -> complex:
        return centre(maze.grid, tree.cells[rank])

    def heading(rank: int) -> complex:
        step = place(parents[rank]) - place(rank)
        return step / abs(step) if step else step

    def reach(steps: int) -> float:
        ends = list(sample)
        for _ in range(steps):
            ends = [parents[rank] for rank in ends]
        # Only a tunnel can beat the cap.
        return fmean([min(abs(place(end) - place(rank)) / steps, 1) for rank, end in zip(sample, ends, strict=True)])

    def next_cells(cell: Cell) -> list[Cell]:
        row, col = cell
        return [other for other in ((row, col + 1), (row + 1, col)) if other[0] < maze.rows and other[1] < maze.cols]

    alignment = fmean(
        [
            (heading(rank) * heading(tree.rank(other)).conjugate()).real
            for rank in sample
            for other in next_cells(tree.cells[rank])
        ]
    )
    dead_ends = fmean([len(maze.graph[tree.cells[rank]]) == 1 for rank in sample])
    return Fingerprint(maze.grid, maze.rows, maze.cols, (dead_ends, reach(3), reach(8), alignment))
