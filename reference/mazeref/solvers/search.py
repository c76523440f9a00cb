"""What the solvers share: the maze as adjacency lists, and the tree of a search."""

from collections.abc import Iterable, Mapping

from mazeref.grid import Cell
from mazeref.maze import Maze
from mazeref.recipe import Recipe

Ways = Mapping[Cell, Iterable[Cell]]  # the cells that are one step from each cell
Parents = dict[Cell, Cell | None]  # the cell from which each was reached, in the order reached; None for the root
Found = tuple[list[Cell], list[Cell]]  # the path, empty if there is none, and the visits


def ways_on(maze: Maze, recipe: Recipe) -> dict[Cell, list[Cell]]:
    """From each cell: its passages in the recipe's order, then its tunnels."""
    grid, cells = maze.grid, maze.grid.cells
    linked: list[list[int]] = [[] for _ in cells]
    for one, other in maze.passages:
        linked[grid.number(one)].append(grid.number(other))
        linked[grid.number(other)].append(grid.number(one))
    table = grid.neighbour_table(recipe.searching_sides(grid))
    ways = {
        cell: [cells[other] for other in neighbours if other in links]
        for cell, neighbours, links in zip(cells, table, linked, strict=True)
    }
    for one, other in sorted(set(maze.tunnels)):
        if not maze.is_open(one, other):
            ways[one].append(other)
            ways[other].append(one)
    return ways


def path_to(cell: Cell, parents: Parents) -> list[Cell]:
    """From the root of a search to a cell. Empty if the search never reached it."""
    if cell not in parents:
        return []
    path = [cell]
    while (parent := parents[path[-1]]) is not None:
        path.append(parent)
    return path[::-1]
