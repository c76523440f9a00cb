"""A* search."""

from heapq import heappop, heappush
from itertools import count
from math import inf

from mazeref.grid import Cell
from mazeref.maze import Maze
from mazeref.recipe import Recipe
from mazeref.solvers.search import Found, Parents, path_to, ways_on


def astar(maze: Maze, recipe: Recipe) -> Found:
    """Always visit the cell with the least sum of steps so far and estimated steps to go.

    Ties go to the lower estimate, then to the cell that was queued first.
    """
    ways = ways_on(maze, recipe)
    # An estimate must never be too high, and a tunnel may beat the distance across the grid.
    by_tunnel = 1 + min((maze.grid.distance(end, maze.exit) for ends in maze.tunnels for end in ends), default=inf)
    parents: Parents = {maze.entrance: None}
    steps = {maze.entrance: 0}
    arrival = count()
    frontier: list[tuple[float, float, int, Cell]] = [(0, 0, next(arrival), maze.entrance)]
    visits: dict[Cell, None] = {}  # a set that keeps its order
    while frontier and maze.exit not in visits:
        cell = heappop(frontier)[-1]
        if cell in visits:  # it was queued again, by a shorter way
            continue
        visits[cell] = None
        for other in ways[cell]:
            if steps[cell] + 1 < steps.get(other, inf):
                steps[other], parents[other] = steps[cell] + 1, cell
                estimate = min(maze.grid.distance(other, maze.exit), by_tunnel)
                heappush(frontier, (steps[other] + estimate, estimate, next(arrival), other))
    return path_to(maze.exit, parents), list(visits)
