"""The four measures that make up a maze's fingerprint.

Each is a mean over cells of something near the cell, so it settles as mazes grow and a sample of the cells will do.
None changes when the maze is mirrored, and none needs to know where the generator started.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from operator import sub

from mazegrade.checks.generator.tree import Tree
from mazegrade.checks.plane import centre
from mazegrade.model.geometry import GridKind

FEATURES = ("dead ends", "reach in 3 steps", "reach in 8 steps", "alignment")

_REACHES = (3, 8)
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
    maze, cells, parents = tree.maze, tree.cells, tree.parents
    sample = range(0, len(cells), len(cells) // _MOST_CELLS + 1)

    @cache
    def place(rank: int) -> complex:
        return centre(maze.grid, cells[rank])

    @cache
    def heading(rank: int) -> complex:
        step = place(parents[rank]) - place(rank)
        return step / abs(step) if step else step

    ends, reaches = list(sample), []
    for steps in range(1, _REACHES[-1] + 1):
        ends = [parents[rank] for rank in ends]
        if steps in _REACHES:
            spans = map(abs, map(sub, map(place, ends), map(place, sample)))
            reaches.append(_mean([min(span, steps) for span in spans]) / steps)  # only a tunnel can beat the cap
    alignments = [
        (heading(rank) * heading(other).conjugate()).real
        for others in tree.right_and_below(sample)
        for rank, other in zip(sample, others, strict=True)
        if other < len(cells)
    ]
    dead_ends = _mean([degree == 1 for _, degree in maze.graph.degree([cells[rank] for rank in sample])])
    values = (dead_ends, *reaches, _mean(alignments))
    if maze.grid == "flat-hex":  # the mirror image of a hex maze with rows and columns swapped
        return Fingerprint("hex", maze.cols, maze.rows, values)
    return Fingerprint(maze.grid, maze.rows, maze.cols, values)


def _mean(values: Sequence[float]) -> float:
    return sum(values) / len(values)
