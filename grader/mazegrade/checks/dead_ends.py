"""The cells that a depth-first search backed out of, which show its order without any numbers."""

import networkx as nx

from mazegrade.algorithms.search import in_order, side_order
from mazegrade.checks.base import Finding, JudgedMaze, count, failed, passed, skipped
from mazegrade.model.geometry import SIDES, Cell, at
from mazegrade.model.maze import Maze
from mazegrade.model.reading import Solution


def judge_dead_ends(judged: JudgedMaze, solution: Solution) -> Finding | None:
    marked, maze = solution.dead_ends, solution.maze
    if marked is None:
        return None
    if judged.exit not in maze.graph:
        return skipped("maze.same")
    sides = side_order(maze, judged.assignment.solving.order)
    names = [SIDES[maze.grid][side] for side in sides]
    if sides:
        expected = _backed_out_of(maze, judged.entrance, judged.exit, sides)
    else:
        path = solution.path.value if solution.path else solution.drawn_path.cells if solution.drawn_path else None
        if not path and not nx.has_path(maze.graph, judged.entrance, judged.exit):
            return skipped("maze.connected")
        route = set(path or nx.shortest_path(maze.graph, judged.entrance, judged.exit))
        expected = _side_areas(maze, route, judged.exit, marked)
    if marked == expected:
        return passed(f"A DFS backs out of exactly these {count(len(marked), 'cell')}.")
    search = f"A DFS that tries {', '.join(names)}" if sides else "A DFS"
    missing, extra = sorted(expected - marked), sorted(marked - expected)
    if missing:
        message = f"{search} backs out of {count(len(missing), 'unmarked cell')}, first {at(missing[0])}."
    else:
        message = f"{search} never backs out of {count(len(extra), 'marked cell')}, first {at(extra[0])}."
    hint = "Try the directions in the sheet's order, mark a cell when you pop it, and stop at the exit."
    return failed(message, hint, cells=tuple(missing or extra), labels=dict.fromkeys(marked, "x"))


def _backed_out_of(maze: Maze, entrance: Cell, exit_cell: Cell, sides: tuple[int, ...]) -> set[Cell]:
    """By the one search that tries the sides in this order."""
    seen = {entrance}
    stack = [entrance]
    while stack and stack[-1] != exit_cell:
        fresh = [near for near in maze.graph[stack[-1]] if near not in seen]
        if fresh:
            stack.append(in_order(maze, stack[-1], fresh, sides)[0])
            seen.add(stack[-1])
        else:
            stack.pop()
    return seen.difference(stack)


def _side_areas(maze: Maze, route: set[Cell], exit_cell: Cell, marked: frozenset[Cell]) -> set[Cell]:
    """In any order, a search backs out of an area beside its path whole or not at all, and never of one at the exit."""
    cells: set[Cell] = set()
    for area in nx.connected_components(nx.restricted_view(maze.graph, route, [])):
        doors = nx.node_boundary(maze.graph, area)
        if doors and exit_cell not in doors and not marked.isdisjoint(area):
            cells |= area
    return cells
