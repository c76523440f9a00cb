"""The wall follower: the right-hand or left-hand rule."""

from dataclasses import replace
from functools import cache
from itertools import pairwise

from mazeref.grid import Cell
from mazeref.maze import Maze
from mazeref.recipe import Recipe
from mazeref.solvers.search import Found, Parents, path_to, ways_on


def wall_follower(maze: Maze, recipe: Recipe) -> Found:
    """Leave each cell by the next way round from the one that led in, which keeps one hand on the wall.

    A cell's tunnels count as further sides. Each step fixes the next, so a walk that is about to repeat its first
    step will never find the exit, and ends there.
    """
    ways = ways_on(maze, replace(recipe, search_order=_sweep(maze, recipe.hand)))

    @cache
    def way_after(cell: Cell) -> dict[Cell, Cell]:
        return dict(pairwise([*ways[cell], ways[cell][0]]))

    walk = [maze.entrance]
    parents: Parents = {maze.entrance: None}
    if maze.entrance != maze.exit and ways[maze.entrance]:
        step = first_step = (maze.entrance, ways[maze.entrance][0])
        while True:
            came_from, cell = step
            walk.append(cell)
            parents.setdefault(cell, came_from)
            step = (cell, way_after(cell)[came_from])
            if cell == maze.exit or step == first_step:
                break
    return path_to(maze.exit, parents), walk


def _sweep(maze: Maze, hand: str) -> tuple[str, ...]:
    """The sides in the order that the hand passes them, for one who has just come in from outside."""
    sides = maze.grid.sides if hand == "left" else maze.grid.sides[::-1]
    first = sides.index(maze.entrance_side or maze.grid.sides[0]) + 1
    return sides[first:] + sides[:first]
