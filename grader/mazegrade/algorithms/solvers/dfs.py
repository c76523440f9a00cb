"""Depth-first search: each visit is a new neighbour of the latest cell that still has one.

Two such neighbours show the same last digit when a branch holds ten cells, or twenty. In a perfect maze the sizes of
the branches settle which came first. With loops they do not, and each choice is tried in turn. So is each where no
arrangement fits: the order is then illegal, and the choice that gets furthest shows where it really goes wrong.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import replace
from functools import cache
from itertools import pairwise, permutations
from typing import TYPE_CHECKING

from mazegrade.algorithms import Search, add_solver
from mazegrade.algorithms.rules import DEPTH_FIRST, leaves_a_branch
from mazegrade.model.finding import Finding, JudgedMaze, count, failed, passed, skipped
from mazegrade.model.geometry import SIDES, Cell, at
from mazegrade.model.visits import Replay, VisitNumbers, in_order, side_order

if TYPE_CHECKING:
    from mazegrade.model.maze import Maze
    from mazegrade.model.reading import Solution


Branches = dict[Cell, tuple[int, bool, bool]]  # numbered cells from here on, whether some are left out, has the exit
# The number of cells on the stack, the neighbours that the top one claimed, and the stack below it. It is a linked
# list, so that going back to a choice costs nothing.
Stack = tuple[int, list[Cell], "Stack"] | None

STEPS_A_CELL = 4
SPARE_STEPS = 200_000
MOST_BRANCHES = 6


def _replay(trace: VisitNumbers, is_grid: bool) -> Replay:
    """Replay a strict DFS. If that fails, try one that marks cells as it pushes them, and then discovery times."""
    strict = _replay_walk(trace)
    if strict.legal:
        return strict
    if trace.maze.loops:
        on_push = _replay_walk(trace, mark_on_push=True)
        if on_push.legal:
            return replace(on_push, marks_on_push=True)
    if is_grid:
        timed = _replay_walk(replace(trace, counts_returns=True))
        # After the exit, one wrong digit fits a discovery time once in ten. Two are no such accident.
        if timed.legal and (len(timed.order) in timed.stops or len(timed.order) > len(strict.order) + 1):
            return timed
    return strict


def _unclaimed(
    trace: VisitNumbers,
    adjacent: Mapping[Cell, Collection[Cell]],
    cell: Cell,
    visited: Collection[Cell],
    mark_on_push: bool,
) -> list[Cell]:
    """Return the neighbours to which the search may go on from a cell."""
    fresh = [other for other in adjacent[cell] if other not in visited]
    if mark_on_push:
        fresh = [other for other in fresh if not any(near in visited and near != cell for near in adjacent[other])]
    return trace.onward(cell, fresh)


def _replay_walk(trace: VisitNumbers, mark_on_push: bool = False) -> Replay:
    """Return the longest depth-first walk that fits the numbers, trying each ambiguous choice within a budget.

    With `mark_on_push`, a cell belongs to the first neighbour that sees it, as in many stack-based searches.
    """
    adjacent = dict(trace.maze.graph.adjacency())
    branches = cache(lambda: _branches(trace))
    order: list[Cell] = []
    visit_of: dict[Cell, int] = {}
    untried: list[tuple[int, Stack, Cell]] = [(0, None, trace.entrance)]
    best = Replay(trace, ())
    budget = STEPS_A_CELL * len(trace.numbers) + SPARE_STEPS

    while untried and budget > 0 and not best.legal:
        visits, stack, cell = untried.pop()
        while len(order) > visits:
            del visit_of[order.pop()]
        while True:
            visit_of[cell] = len(order)
            order.append(cell)
            stack = (stack[0] + 1 if stack else 1, _unclaimed(trace, adjacent, cell, visit_of, mark_on_push), stack)
            allowed: list[Cell] = []
            while stack and not (allowed := [other for other in stack[1] if other not in visit_of]):
                stack = stack[2]
                budget -= 1
            allowed = allowed[:1] if trace.sides else allowed
            number = trace.number(len(order), returns=len(order) - (stack[0] if stack else 0))
            matches = [other for other in allowed if trace.numbers.get(other) == number]
            if not matches:
                break
            cell = matches[0]
            if len(matches) > 1:
                cell, sizes_fit = _first_branch(trace, allowed, matches, branches())
                if trace.maze.loops or not sizes_fit:
                    untried += [(len(order), stack, other) for other in matches if other != cell]
        budget -= len(order) - visits
        if len(order) > len(best.order):
            stops = (visit_of[trace.exit] + 1,) if trace.exit in visit_of else ()
            best = Replay(trace, tuple(order), tuple(allowed), stops)
            budget -= visits // 50  # the copy is cheap, but not free
    undecided = bool(untried and trace.maze.loops) and not best.legal
    return Replay(trace, best.order, best.allowed, best.stops, undecided)


def _first_branch(trace: VisitNumbers, allowed: list[Cell], matches: list[Cell], facts: Branches) -> tuple[Cell, bool]:
    """Return the sibling branch that came first, going by the branches' sizes, and whether those fit exactly."""
    siblings = [cell for cell in allowed if cell in trace.numbers][:MOST_BRANCHES]
    ticks = 2 if trace.counts_returns else 1  # for each cell of a branch that is searched and left

    def faults(arrangement: tuple[Cell, ...]) -> tuple[int, bool]:
        found = 0
        for one, following in pairwise(arrangement):
            size, unfinished, _ = facts[one]
            found += unfinished or (trace.numbers[one] + ticks * size) % trace.modulus != trace.numbers[following]
        return found, any(facts[cell][2] for cell in arrangement[:-1])

    arrangements = (arrangement for arrangement in permutations(siblings) if arrangement[0] in matches)
    best = min(arrangements, key=faults, default=tuple(matches))
    return best[0], faults(best)[0] == 0


def _branches(trace: VisitNumbers) -> Branches:
    """Describe the branch below each numbered cell. With loops it is a guess, taken along one spanning tree."""
    import networkx as nx

    graph, numbers = trace.maze.graph, trace.numbers
    facts = {
        cell: (1, cell != trace.exit and any(other not in numbers for other in graph[cell]), cell == trace.exit)
        for cell in numbers
        if cell in graph
    }
    edges = nx.generic_bfs_edges(graph, trace.entrance, lambda cell: (near for near in graph[cell] if near in numbers))
    for parent, child in reversed(list(edges)):
        above, below = facts[parent], facts[child]
        facts[parent] = (above[0] + below[0], above[1] or below[1], above[2] or below[2])
    return facts


def _shows_stop(trace: VisitNumbers, before_exit: set[Cell]) -> bool:
    """Whether the search kept to the entrance's side of the exit, and left a branch there unvisited."""
    if trace.has_whole_numbers:
        return False  # they would have shown the exit to be last
    return before_exit.issuperset(trace.numbers.keys() - {trace.exit}) and leaves_a_branch(trace, before_exit)


def judge_dead_ends(judged: JudgedMaze, solution: Solution) -> Finding | None:
    """Judge the cells that a search says it backed out of. They show its order without any numbers."""
    import networkx as nx

    marked, maze = solution.dead_ends, solution.maze
    if marked is None:
        return None
    if judged.exit not in maze.graph or judged.entrance not in maze.graph:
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
    """Return the dead ends of the one search that tries the sides in this order."""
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
    """Return the cells of each area beside the path that has a mark in it.

    Whatever its order, a search backs out of such an area whole or not at all, and never out of one at the exit.
    """
    import networkx as nx

    cells: set[Cell] = set()
    for area in nx.connected_components(nx.restricted_view(maze.graph, route, [])):
        doors = nx.node_boundary(maze.graph, area)
        if doors and exit_cell not in doors and not marked.isdisjoint(area):
            cells |= area
    return cells


_HINT = "DFS goes on from the newest cell that has an unvisited neighbour. Number a cell once, when you enter it."

add_solver(
    "dfs",
    headings=["DFS"],
    heading_pattern=DEPTH_FIRST,
    search=Search(_replay, _HINT, _shows_stop),
    is_depth_first=True,
)
