"""A* and uniform-cost search, which heed the costs of steps."""

from collections.abc import Callable
from heapq import heappop, heappush
from itertools import count
from math import inf

from mazeref.grid import Cell
from mazeref.maze import Maze
from mazeref.recipe import Recipe
from mazeref.solvers.search import Found, Parents, path_to, ways_on


def astar(maze: Maze, recipe: Recipe) -> Found:
    """Always visit the cell with the least sum of the cost so far and the estimated cost to go.

    Ties go to the lower estimate, then to the cell that was queued first.
    """
    # An estimate must never be too high, and a tunnel may beat the distance across the grid.
    by_tunnel = 1 + min((maze.grid.distance(end, maze.exit) for ends in maze.tunnels for end in ends), default=inf)
    cheapest_step = min([1, *maze.costs.values()])
    return _best_first(maze, recipe, lambda cell: cheapest_step * min(maze.grid.distance(cell, maze.exit), by_tunnel))


def ucs(maze: Maze, recipe: Recipe) -> Found:
    """Always visit the cell that costs least to reach. Ties go to the cell that was queued first."""
    return _best_first(maze, recipe, lambda cell: 0)


def _best_first(maze: Maze, recipe: Recipe, estimate: Callable[[Cell], float]) -> Found:
    ways = ways_on(maze, recipe)
    parents: Parents = {maze.entrance: None}
    spent: dict[Cell, float] = {maze.entrance: 0}
    arrival = count()
    frontier: list[tuple[float, float, int, Cell]] = [(0, 0, next(arrival), maze.entrance)]
    visits: dict[Cell, None] = {}  # a set that keeps its order
    while frontier and maze.exit not in visits:
        cell = heappop(frontier)[-1]
        if cell in visits:  # it was queued again, by a cheaper way
            continue
        visits[cell] = None
        for other in ways[cell]:
            cost = spent[cell] + maze.costs.get(other, 1)
            if cost < spent.get(other, inf):
                spent[other], parents[other] = cost, cell
                to_go = estimate(other)
                heappush(frontier, (cost + to_go, to_go, next(arrival), other))
    return path_to(maze.exit, parents), list(visits)
