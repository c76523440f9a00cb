"""Two searches, one from the entrance and one from the exit, that take turns until they meet."""

from itertools import cycle

from mazeref.grid import Cell
from mazeref.maze import Maze
from mazeref.recipe import Recipe
from mazeref.solvers.depth_first import depth_first
from mazeref.solvers.search import Found, Parents, path_to, ways_on


def bidirectional_dfs(maze: Maze, recipe: Recipe) -> Found:
    """In its turn, a search visits one more cell, depth first."""
    ways = ways_on(maze, recipe)
    forward: Parents = {}
    backward: Parents = {}
    turns = cycle(
        [(depth_first(ways, maze.entrance, forward), backward), (depth_first(ways, maze.exit, backward), forward)]
    )
    visits: list[Cell] = []
    for search, theirs in turns:
        cell = next(search, None)
        if cell is None:  # one search has seen all that it can reach
            break
        if cell in theirs:
            return _path_through(cell, forward, backward), visits
        visits.append(cell)
    return [], visits


def bidirectional_bfs(maze: Maze, recipe: Recipe) -> Found:
    """In its turn, a search visits all the cells one step further out. Whole levels keep the path a shortest one."""
    if maze.entrance == maze.exit:
        return [maze.exit], [maze.exit]
    ways = ways_on(maze, recipe)
    forward: Parents = {maze.entrance: None}
    backward: Parents = {maze.exit: None}
    visits = [maze.entrance, maze.exit]
    ours, theirs = forward, backward
    level, their_level = [maze.entrance], [maze.exit]
    while level:
        next_level = []
        for cell in level:
            for other in ways[cell]:
                if other not in ours:
                    ours[other] = cell
                    if other in theirs:
                        return _path_through(other, forward, backward), visits
                    visits.append(other)
                    next_level.append(other)
        ours, theirs = theirs, ours
        level, their_level = their_level, next_level
    return [], visits


def _path_through(meeting: Cell, forward: Parents, backward: Parents) -> list[Cell]:
    return path_to(meeting, forward)[:-1] + path_to(meeting, backward)[::-1]
