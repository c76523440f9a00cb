"""Breadth-first search."""

from collections import deque

from mazeref.grid import Cell
from mazeref.maze import Maze
from mazeref.recipe import Recipe
from mazeref.solvers.search import Found, Parents, Ways, path_to, ways_on


def breadth_first(ways: Ways, start: Cell, goal: Cell) -> Found:
    """Visit cells in order of their distance from the start, so the first path to the goal is a shortest one."""
    parents: Parents = {start: None}
    queue = deque([start])
    visits = []
    while queue:
        cell = queue.popleft()
        visits.append(cell)
        if cell == goal:
            break
        for other in ways[cell]:
            if other not in parents:
                parents[other] = cell
                queue.append(other)
    return path_to(goal, parents), visits


def bfs(maze: Maze, recipe: Recipe) -> Found:
    return breadth_first(ways_on(maze, recipe), maze.entrance, maze.exit)
