"""Both fronts of a bidirectional search are legal searches, in any interleaving, and they stop when they meet."""

from bisect import bisect_left
from collections.abc import Collection, Iterator, Mapping, Sequence
from math import inf

from mazegrade.algorithms.traces.search import Search, first_visits, jumped
from mazegrade.checks.base import Finding, count, failed, warning
from mazegrade.model.geometry import Cell, at

# A program that lists cells as it queues them, and compares the fronts as it takes them, overlaps by this many levels.
_OVERLAP = 3
# One that lists cells as it takes them, and compares as it queues, leaves this many steps between its fronts.
_GAP = 3
_MOST_READINGS = 64  # of a depth-first trace with cells that either front could have taken
_LONE_FRONT = 20  # cells off the path that one front may visit before the other's idleness is suspect


def breadth_first_objection(search: Search, visits: Sequence[Cell]) -> Finding | None:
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
        return _past_meeting(trace[bisect_left(range(len(trace) + 1), True, key=overlaps) - 1])
    return _unfinished(search, listed) or one_sided(search, trace)


def _nearest_unlisted(steps: Mapping[Cell, int], listed: Collection[Cell]) -> Iterator[Cell]:
    """The same cell each time that it is asked, until that cell has been listed."""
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


def depth_first_objection(search: Search, visits: Sequence[Cell]) -> Finding | None:
    """Each cell is a depth-first step of one front. Where both could have taken it, both readings are tried."""
    trace = first_visits(visits, search.entrance, search.exit)
    untried: list[dict[Cell, int]] = [{}]
    furthest: tuple[int, Finding] | None = None
    for _ in range(_MOST_READINGS):
        fault = _read_depth_first(search, trace, untried.pop(), untried)
        if fault is None:
            return _unfinished(search, {search.entrance, search.exit, *trace}) or one_sided(search, trace)
        furthest = fault if furthest is None or fault[0] > furthest[0] else furthest
        if not untried:
            return furthest[1]
    return warning(
        "The two fronts run so close together that their visits could not be told apart.",
        "Check that the search stops as soon as one front reaches a cell of the other.",
    )


def _read_depth_first(
    search: Search, trace: Sequence[Cell], choices: dict[Cell, int], untried: list[dict[Cell, int]]
) -> tuple[int, Finding] | None:
    """The first fault and its position. A choice that is not yet made is made, and its opposite put in `untried`."""
    graph = search.graph
    stacks = ([search.entrance], [search.exit])
    owners = {search.entrance: 0, search.exit: 1}
    for position, cell in enumerate(trace):
        for front, stack in enumerate(stacks):
            # A cell of the other front counts as a way on: stepping there is the meeting, so there is no backing out.
            while len(stack) > 1 and all(owners.get(other) == front for other in graph[stack[-1]]):
                stack.pop()
        able = [front for front, stack in enumerate(stacks) if cell in graph[stack[-1]]]
        if not able:
            return position, _out_of_turn(search, cell, stacks, owners)
        if len(able) > 1 and cell not in choices:
            choices[cell] = position % 2
            untried.append({**choices, cell: 1 - choices[cell]})
        owners[cell] = choices[cell] if len(able) > 1 else able[0]
        stacks[owners[cell]].append(cell)
    return None


def _out_of_turn(search: Search, cell: Cell, stacks: Sequence[Sequence[Cell]], owners: Mapping[Cell, int]) -> Finding:
    front = next((owners[other] for other in search.graph[cell] if other in owners), None)
    if front is None:
        return jumped(cell)
    top = stacks[front][-1]
    left = next((other for other in search.graph[top] if other not in owners), None)
    touch = any(owners.get(other) == 1 - own for own, stack in enumerate(stacks) for other in search.graph[stack[-1]])
    if left is None or touch:
        return _past_meeting(cell)
    return failed(
        f"The search from the {('entrance', 'exit')[front]} backs out of {at(top)} to visit {at(cell)}, though "
        f"{at(left)} is still unvisited.",
        "Give each front its own stack, and back up only from a cell with no unvisited way on.",
        cells=(cell, top, left),
    )


def _past_meeting(cell: Cell) -> Finding:
    return failed(
        f"The search visits {at(cell)} after its two fronts have met.",
        "Stop as soon as one front reaches any cell that the other has visited, not only its newest cell.",
        cells=(cell,),
    )


def _unfinished(search: Search, listed: Collection[Cell]) -> Finding | None:
    """A fault if the fronts could have met, and were still apart at the end."""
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


def one_sided(search: Search, trace: Sequence[Cell]) -> Finding | None:
    """Taking no turns at all is an interleaving too, but no longer a bidirectional search."""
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
