"""Maze solvers. A new one is a function from a maze and a recipe to a path and visits, and a line in SOLVERS."""

from collections.abc import Callable

from mazeref.errors import look_up
from mazeref.maze import Maze, Solution
from mazeref.recipe import DEFAULT_RECIPE, Recipe
from mazeref.solvers import astar, bidirectional, breadth_first, dead_end_filler, depth_first, wall_follower
from mazeref.solvers.search import Found

SOLVERS: dict[str, Callable[[Maze, Recipe], Found]] = {
    "dfs": depth_first.dfs,
    "bfs": breadth_first.bfs,
    "astar": astar.astar,
    "wall-follower": wall_follower.wall_follower,
    "bidirectional-dfs": bidirectional.bidirectional_dfs,
    "bidirectional-bfs": bidirectional.bidirectional_bfs,
    "dead-end-filler": dead_end_filler.dead_end_filler,
    "ucs": astar.ucs,
}


def solve(maze: Maze, solver: str, recipe: Recipe = DEFAULT_RECIPE) -> Solution:
    """Every solver ends on every maze. Where it finds no path, the solution's path is empty."""
    search = look_up(SOLVERS, solver, "solver")
    path, visits = ([], []) if maze.is_solid(maze.entrance) else search(maze, recipe)
    return Solution(solver, tuple(path), tuple(visits))
