"""Turns a perfect maze into a trap, in which neither a DFS nor a greedy search finds the shortest path.

Walls near the entrance are opened at random until the maze has one shortest path and two proofs hold:

- A DFS that takes a side branch which also leads to the exit never comes back. So each such branch says that one side
  must be tried before another, and together they contradict each other: no order of the sides obeys them all.
- From some cell the shortest path leads further from the exit than another way does, by the Manhattan distance and by
  the straight line. A greedy search takes the other way however it breaks ties.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import islice, pairwise
from math import dist
from random import Random

from mazeref.grid import Cell, Edge, Grid
from mazeref.lattice import Lattice
from mazeref.maze import Maze
from mazeref.recipe import DEFAULT_RECIPE
from mazeref.solvers.breadth_first import breadth_first
from mazeref.solvers.search import ways_on

_CELLS_WITH_LOOPS = 90  # the rest stays a tree, so the proofs take no longer in a large maze
_TRIES = 40
_PASSAGES_PER_TRY = 300  # a new tree costs about so much, so a large one is given more tries

Adjacency = Mapping[Cell, Sequence[Cell]]


def trap_walls(lattice: Lattice, tree: Sequence[Edge], random: Random) -> list[Edge] | None:
    """The walls whose fall makes a trap of this perfect maze, or None if none were found."""
    grid, (start, goal) = lattice.cell_grid, lattice.ends
    branches = ways_on(Maze(grid, tuple(tree), (), start, goal), DEFAULT_RECIPE)
    path, _ = breadth_first(branches, start, goal)
    near = dict.fromkeys(islice(breadth_first(branches, start, (-1, -1))[1], _CELLS_WITH_LOOPS))
    # Every way to the exit leaves the near cells through this one.
    door = lattice.place([cell for cell in path if cell in near][-1])
    pairs = [(cell, other) for cell in near for other in grid.neighbours(cell) if cell < other and other in near]
    passages = [(cell, other) for cell, other in pairs if other in branches[cell]]
    walls = [(cell, other) for cell, other in pairs if other not in branches[cell]]
    tries = _TRIES + len(tree) // _PASSAGES_PER_TRY
    for _ in range(tries if len(walls) >= 2 else 0):
        opened = random.sample(walls, random.randint(2, max(len(walls) // 2, 2)))
        joined = defaultdict(list)
        for passage in (*passages, *opened):
            for one, other in pairwise(lattice.route(*passage)):
                joined[one].append(other)
                joined[other].append(one)
        shortest = _only_shortest_path(joined, lattice.place(start), door)
        if shortest and _fools_dfs(lattice.grid, joined, shortest) and _fools_greedy(lattice, joined, shortest):
            return opened
    return None


def _only_shortest_path(joined: Adjacency, start: Cell, goal: Cell) -> list[Cell] | None:
    """A second shortest path would be found by the search that tries the neighbours in the opposite order."""
    path, _ = breadth_first(joined, start, goal)
    other, _ = breadth_first({cell: others[::-1] for cell, others in joined.items()}, start, goal)
    return path if path == other else None


def _reaches(joined: Adjacency, start: Cell, goal: Cell, may_enter: Callable[[Cell], bool]) -> bool:
    seen, waiting = {start}, [start]
    while waiting and goal not in seen:
        onward = [other for other in joined[waiting.pop()] if other not in seen and may_enter(other)]
        seen.update(onward)
        waiting += onward
    return goal in seen


def _fools_dfs(grid: Grid, joined: Adjacency, path: Sequence[Cell]) -> bool:
    sides_before: dict[str, set[str]] = defaultdict(set)
    marked = {path[0]}  # a DFS that marks cells as it pushes them has marked the path's neighbours too
    for cell, onward in pairwise(path):
        branches = [other for other in joined[cell] if other not in marked and other != onward]
        marked.update(joined[cell])
        for branch in branches:
            if _reaches(joined, branch, path[-1], lambda other: other not in marked):
                sides_before[grid.side_towards(cell, branch)].add(grid.side_towards(cell, onward))
    try:
        TopologicalSorter(sides_before).prepare()
    except CycleError:
        return True
    return False


def _fools_greedy(lattice: Lattice, joined: Adjacency, path: Sequence[Cell]) -> bool:
    def is_fooled(measure: Callable[[Cell, Cell], float]) -> bool:
        estimate = {cell: measure(cell, lattice.exit) for cell in joined}
        for index, cell in enumerate(path[:-2]):
            furthest = max(estimate[other] for other in path[index + 1 : -1])
            nearer = {other for other in joined if estimate[other] < furthest}
            if _reaches(joined, cell, path[-1], nearer.difference(path[:index]).__contains__):
                return True
        return False

    return is_fooled(lattice.grid.distance) and is_fooled(dist)
