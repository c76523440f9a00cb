"""The cells that a depth-first search backed out of, which show its order without any numbers."""

from collections.abc import Callable

import networkx as nx

from mazegrade.checks.base import Finding, Trial, at, count, failed, passed, skipped
from mazegrade.checks.search import in_order, side_order
from mazegrade.model.geometry import Cell
from mazegrade.model.reading import Solution


def judge_dead_ends(trial: Trial, solution: Solution) -> Finding | None:
    marked, maze = solution.dead_ends, solution.maze
    if marked is None:
        return None
    if trial.exit not in maze.graph:
        return skipped("maze.same")
    names = trial.assignment.solving.order
    sides = side_order(maze, names)
    path = solution.path.value if solution.path else solution.drawn_path.cells if solution.drawn_path else None
    if path is None and not sides and not nx.has_path(maze.graph, trial.entrance, trial.exit):
        return skipped("maze.connected")
    route = set() if sides else set(path or nx.shortest_path(maze.graph, trial.entrance, trial.exit))

    def choices(cell: Cell) -> list[Cell]:
        if sides:
            return in_order(maze, cell, maze.graph[cell], sides)
        # With no fixed order, the search that comes closest tries the marked cells, and then follows the path.
        return sorted(maze.graph[cell], key=lambda near: (near in route or near not in marked, near not in route))

    expected = _backed_out_of(trial.entrance, trial.exit, choices)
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


def _backed_out_of(entrance: Cell, exit_cell: Cell, choices: Callable[[Cell], list[Cell]]) -> set[Cell]:
    seen = {entrance}
    stack = [(entrance, iter(choices(entrance)))]
    while stack and stack[-1][0] != exit_cell:
        following = next((near for near in stack[-1][1] if near not in seen), None)
        if following is None:
            stack.pop()
        else:
            seen.add(following)
            stack.append((following, iter(choices(following))))
    return seen.difference(cell for cell, _ in stack)
