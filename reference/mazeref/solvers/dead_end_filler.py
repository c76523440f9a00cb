"""The dead-end filler, which works on the whole maze as seen from above."""

from mazeref.maze import Maze
from mazeref.recipe import Recipe
from mazeref.solvers.breadth_first import breadth_first
from mazeref.solvers.search import Found, ways_on


def dead_end_filler(maze: Maze, recipe: Recipe) -> Found:
    """Fill in each dead end, back to its junction. The visits are the cells filled.

    In a perfect maze only the path is left. Loops cannot be filled, so a search picks the path out of what remains.
    """
    unfilled = {cell: dict.fromkeys(ways) for cell, ways in ways_on(maze, recipe).items()}  # sets that keep their order
    filled = []
    for cell in maze.grid.cells:
        while len(unfilled[cell]) == 1 and cell not in (maze.entrance, maze.exit):
            filled.append(cell)
            onward, _ = unfilled[cell].popitem()
            del unfilled[onward][cell]
            cell = onward
    path, _ = breadth_first(unfilled, maze.entrance, maze.exit)
    return path, filled
