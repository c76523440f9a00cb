"""Bidirectional BFS: both fronts are legal breadth-first searches, in any interleaving, and stop when they meet."""

from bisect import bisect_left
from collections.abc import Collection, Iterator, Mapping, Sequence
from math import inf

from mazegrade.algorithms import add_solver
from mazegrade.algorithms.rules import BREADTH_FIRST, first_visits, further_than, jumped
from mazegrade.algorithms.two_fronts import BOTH_WAYS, one_sided, past_meeting, unfinished
from mazegrade.model.finding import Finding, SearchProblem, count, failed
from mazegrade.model.geometry import Cell, at

# A program that lists cells as it queues them, and compares the fronts as it takes them, overlaps by this many levels.
_OVERLAP = 3


def _rule(search: SearchProblem, visits: Sequence[Cell]) -> Finding | None:
    """Each cell lies on the nearest unfinished level of one front. Within a level any order will do."""
    trace = first_visits(visits, search.entrance, search.exit)
    forward, backward = search.distances(search.entrance), search.distances(search.exit)
    listed = {search.entrance, search.exit}
    fronts = [(steps, _nearest_unlisted(steps, listed)) for steps in (forward, backward)]
    levels: list[list[float]] = []  # of each cell, for each front that could have taken it
    for cell in trace:
        if listed.isdisjoint(search.graph[cell]):
            return jumped(cell)
        due = [(steps, next(nearest) if cell in steps else None) for steps, nearest in fronts]
        levels.append([steps[cell] if near and steps[cell] == steps[near] else inf for steps, near in due])
        if min(levels[-1]) == inf:
            steps, near = min(((steps, near) for steps, near in due if near), key=lambda front: front[0][cell])
            return failed(
                f"The search from the {'entrance' if steps is forward else 'exit'} visits {at(cell)}, "
                f"{count(steps[cell], 'step')} out, before {at(near)}, which is {steps[near]} out.",
                "Give each front its own first-in, first-out queue.",
                cells=(cell, near),
            )
        listed.add(cell)

    def overlaps(cells: int) -> bool:
        return _least_reach(levels[:cells]) > forward.get(search.exit, inf) + _OVERLAP

    if overlaps(len(trace)):
        return past_meeting(trace[bisect_left(range(len(trace) + 1), True, key=overlaps) - 1])
    return unfinished(search, listed) or one_sided(search, trace)


def _nearest_unlisted(steps: Mapping[Cell, int], listed: Collection[Cell]) -> Iterator[Cell]:
    """Yield the nearest cell that is not yet listed, again and again until it is."""
    for cell in steps:
        while cell not in listed:
            yield cell


def _least_reach(levels: Sequence[list[float]]) -> float:
    """The fewest levels that the two fronts need, between them, to cover cells at these levels of each."""
    least, backward = inf, 0.0
    # Hand the cells to the front from the exit one by one, the furthest from the entrance first.
    for ahead, behind in sorted(levels, reverse=True):
        least, backward = min(least, ahead + backward), max(backward, behind)
    return min(least, backward)


def _cells_beyond_both_ends(search: SearchProblem) -> int:
    ends = search.entrance, search.exit
    return len(further_than(search, *ends) & further_than(search, *ends[::-1]))


add_solver(
    "bidirectional-bfs",
    headings=["Bidirectional BFS"],
    heading_pattern=BOTH_WAYS + BREADTH_FIRST,
    rule=_rule,
    has_two_fronts=True,
    ignores_costs=True,
    cells_left_unmarked=_cells_beyond_both_ends,
)
