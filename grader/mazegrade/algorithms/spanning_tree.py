"""A perfect maze as a rooted tree in flat lists, so that a million cells take a few passes and no recursion."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from mazegrade.model.geometry import STEPS, Cell

if TYPE_CHECKING:
    from mazegrade.model.maze import Maze


@dataclass(frozen=True)
class Tree:
    """Cells are known by their rank in a preorder walk: the root is 0, and a parent comes before its children."""

    maze: Maze
    cells: list[Cell]
    parents: list[int]  # the root is its own parent
    ranks: list[int]  # by place on the grid; see `_place`

    def rank(self, cell: Cell) -> int:
        return self.ranks[_place(self.maze, cell)]

    def right_and_below(self, ranks: Iterable[int]) -> list[list[int]]:
        """The next cell in each one's row, and the next in its column. Past the border it is the number of cells."""
        places = [_place(self.maze, self.cells[rank]) for rank in ranks]
        return [[self.ranks[place + step] for place in places] for step in (1, self.maze.cols + 1)]


def _place(maze: Maze, cell: Cell) -> int:
    """Row by row, with a margin all round, so that looking at a neighbour needs no test of bounds."""
    return (cell[0] + 1) * (maze.cols + 1) + cell[1] + 1


def rooted_tree(maze: Maze, root: Cell | None = None) -> Tree:
    """A perfect maze as a tree with this root, or else with the middle cell."""
    root = root or (maze.rows // 2, maze.cols // 2)
    size, width = maze.rows * maze.cols, maze.cols + 1
    ranks = [size] * (_place(maze, (maze.rows, maze.cols)) + 1)
    links: list[Collection[Cell]] = [()] * len(ranks)
    origin = _place(maze, (0, 0))
    for (row, col), others in maze.graph.adjacency():
        links[origin + row * width + col] = others
    cells: list[Cell] = []
    parents: list[int] = []
    waiting = [(root, _place(maze, root), 0)]
    ranks[_place(maze, root)] = 0
    while waiting:
        cell, place, parent = waiting.pop()
        ranks[place] = rank = len(cells)
        cells.append(cell)
        parents.append(parent)
        for other in links[place]:
            beyond = origin + other[0] * width + other[1]
            if ranks[beyond] == size:
                ranks[beyond] = rank  # claimed; its own rank comes when it is taken
                waiting.append((other, beyond, rank))
    return Tree(maze, cells, parents, ranks)


def standing_walls(tree: Tree) -> Iterator[tuple[int, int, int, list[int]]]:
    """Each inner wall as (earlier cell, later cell, fork, line).

    `line` holds the later cell's ancestors, from the root to the cell itself, and is good until the next wall.
    `line[fork]` is the last of them that the earlier cell shares: the earlier cell itself, if it is an ancestor.
    """
    maze, ranks = tree.maze, tree.ranks
    width, origin = maze.cols + 1, _place(maze, (0, 0))
    steps = [[down * width + right for down, right in sides] for sides in STEPS[maze.grid]]
    by_column = maze.grid == "flat-hex"
    line = [0]
    for later in range(1, len(tree.cells)):
        row, col = tree.cells[later]
        parent = tree.parents[later]
        while line[-1] != parent:
            line.pop()
        line.append(later)
        place = origin + row * width + col
        for step in steps[(col if by_column else row) & 1]:
            earlier = ranks[place + step]
            if earlier < parent or parent < earlier < later:
                yield earlier, later, bisect_right(line, earlier) - 1, line
