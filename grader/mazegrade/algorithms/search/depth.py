"""Depth-first search: each visit is a new neighbour of the latest cell that still has one.

Two such neighbours show the same last digit when a branch holds ten cells, or twenty. In a perfect maze the sizes of
the branches settle which came first. With loops they do not, and each choice is tried in turn. So is each where no
arrangement fits: the order is then illegal, and the choice that gets furthest shows where it really goes wrong.
"""

from functools import cache
from itertools import pairwise, permutations

import networkx as nx

from mazegrade.algorithms.search.trace import Replay, Trace
from mazegrade.model.geometry import Cell

Branches = dict[Cell, tuple[int, bool, bool]]  # numbered cells from here on, whether some are left out, has the exit
# The number of cells on the stack, the neighbours that the top one claimed, and the stack below it. It is a linked
# list, so that going back to a choice costs nothing.
Stack = tuple[int, list[Cell], "Stack"] | None

STEPS_A_CELL = 4
SPARE_STEPS = 200_000
MOST_BRANCHES = 6


def replay_dfs(trace: Trace, mark_on_push: bool = False) -> Replay:
    """With `mark_on_push`, a cell belongs to the first neighbour that sees it, as in many stack-based searches."""
    adjacent = dict(trace.maze.graph.adjacency())
    branches = cache(lambda: _branches(trace))
    order: list[Cell] = []
    visit_of: dict[Cell, int] = {}
    untried: list[tuple[int, Stack, Cell]] = [(0, None, trace.entrance)]
    best = Replay(trace, ())
    budget = STEPS_A_CELL * len(trace.numbers) + SPARE_STEPS

    def unclaimed(cell: Cell) -> list[Cell]:
        fresh = [other for other in adjacent[cell] if other not in visit_of]
        if mark_on_push:
            fresh = [other for other in fresh if not any(near in visit_of and near != cell for near in adjacent[other])]
        return trace.onward(cell, fresh)

    while untried and budget > 0 and not best.legal:
        visits, stack, cell = untried.pop()
        while len(order) > visits:
            del visit_of[order.pop()]
        while True:
            visit_of[cell] = len(order)
            order.append(cell)
            stack = (stack[0] + 1 if stack else 1, unclaimed(cell), stack)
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


def _first_branch(trace: Trace, allowed: list[Cell], matches: list[Cell], facts: Branches) -> tuple[Cell, bool]:
    """The first of the sibling branches, in the arrangement that their sizes explain best, and whether they fit it."""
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


def _branches(trace: Trace) -> Branches:
    """What hangs from each numbered cell. With loops it is a guess, taken along one spanning tree."""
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
