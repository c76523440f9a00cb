"""What both bidirectional searches must do: move both fronts, and stop when they meet."""

from collections.abc import Collection, Sequence
from math import inf

from mazegrade.model.finding import Finding, SearchProblem, failed, warning
from mazegrade.model.geometry import Cell, at

BOTH_WAYS = r"bi-?dir\w*[\W_]{0,3}"  # how a heading says "bidirectional"
# A program that lists cells as it takes them, but compares fronts as it queues, stops with this many steps between.
_GAP = 3
_LONE_FRONT = 20  # cells off the path that one front may visit before the other's idleness is suspect


def past_meeting(cell: Cell) -> Finding:
    return failed(
        f"The search visits {at(cell)} after its two fronts have met.",
        "Stop as soon as one front reaches any cell that the other has visited, not only its newest cell.",
        cells=(cell,),
    )


def unfinished(search: SearchProblem, listed: Collection[Cell]) -> Finding | None:
    """Return a failure if the fronts could have met, and were still apart at the end."""
    reached = {search.entrance}
    level = [search.entrance]
    gap = 0
    while level and search.exit not in reached:
        beyond: list[Cell] = []
        for cell in level:
            for other in search.graph[cell]:
                if other not in reached:
                    reached.add(other)
                    (level if other in listed else beyond).append(other)
        level, gap = beyond, gap + 1
    if search.exit not in reached or gap <= _GAP:
        return None
    return failed(
        f"The search stops while its two fronts are still {gap} steps apart.",
        "Go on until one front reaches a cell that the other has visited, and list the visits of both.",
        cells=(search.entrance, search.exit),
    )


def one_sided(search: SearchProblem, trace: Sequence[Cell]) -> Finding | None:
    """Return a warning if one front makes all the visits. That order is legal, but it is no bidirectional search."""
    for start, idle in ((search.entrance, search.exit), (search.exit, search.entrance)):
        reached = {start}
        for cell in trace:
            may_be_the_other = len(reached) <= _LONE_FRONT and cell in search.graph[idle]
            if may_be_the_other or reached.isdisjoint(search.graph[cell]):
                break
            reached.add(cell)
        else:
            if len(trace) - search.distances(start).get(idle, inf) >= _LONE_FRONT:
                return warning(
                    f"All {len(trace)} visits belong to the front from {at(start)}. The other never moves.",
                    "Let the two fronts take turns, and list the visits of both.",
                    cells=(idle,),
                )
    return None
