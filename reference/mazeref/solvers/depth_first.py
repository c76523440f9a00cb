"""Depth-first search."""

from collections.abc import Iterator

from mazeref.grid import Cell
from mazeref.maze import Maze
from mazeref.recipe import Recipe
from mazeref.solvers.search import Found, Parents, Ways, path_to, ways_on


def depth_first(ways: Ways, root: Cell, parents: Parents) -> Iterator[Cell]:
    """Visit cells one by one, noting their parents: take the first unvisited way on, and back up from a dead end."""
    parents[root] = None
    yield root
    stack = [(root, iter(ways[root]))]
    while stack:
        cell, untried = stack[-1]
        other = next(untried, None)
        if other is None:
            stack.pop()
        elif other not in parents:
            parents[other] = cell
            yield other
            stack.append((other, iter(ways[other])))


def dfs(maze: Maze, recipe: Recipe) -> Found:
    parents: Parents = {}
    for cell in depth_first(ways_on(maze, recipe), maze.entrance, parents):
        if cell == maze.exit:
            break
    return path_to(maze.exit, parents), list(parents)
