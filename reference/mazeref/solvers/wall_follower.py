"""The wall follower: the right-hand or left-hand rule."""

from dataclasses import replace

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
    walk = [maze.entrance]
    parents: Parents = {maze.entrance: None}
    cell: Cell = maze.entrance
    way = 0
    while cell != maze.exit and ways[cell]:
        came_from, cell = cell, ways[cell][way]
        walk.append(cell)
        parents.setdefault(cell, came_from)
        way = (ways[cell].index(came_from) + 1) % len(ways[cell])
        if (cell, way) == (maze.entrance, 0):
            break
    return path_to(maze.exit, parents), walk


def _sweep(maze: Maze, hand: str) -> tuple[str, ...]:
    """The sides in the order that the hand passes them, for one who has just come in from outside."""
    sides = maze.grid.sides if hand == "left" else maze.grid.sides[::-1]
    first = sides.index(maze.entrance_side or maze.grid.sides[0]) + 1
    return sides[first:] + sides[:first]
