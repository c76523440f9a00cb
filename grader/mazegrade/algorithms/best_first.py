"""A best-first search, such as A* or uniform-cost search, never takes a cell with a worse estimate than one that waits.

A cell's estimate is its cost from the entrance plus a guess at the cost to the exit. With a guess that is never too
high, the search has found the cheapest way to a cell by the time that it takes it, so true costs stand in for its own.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from heapq import heappop, heappush
from math import inf

from mazegrade.algorithms.rules import first_visits, jumped, stopped_short, went_on
from mazegrade.model.finding import Finding, SearchProblem, failed
from mazegrade.model.geometry import Cell, at

Guess = Callable[[Cell], float]

ROUNDING = 1e-4  # single-precision floats break ties that exact sums would keep


@dataclass(frozen=True)
class _Misstep:
    position: int
    taken: Cell
    waiting: Cell | None  # None: the cell was taken before the cell that leads to it
    is_late: bool = False  # the exit had been taken


# Words the failure, from the cell that was taken, the better one that was waiting, the estimates and the guess's name.
Explain = Callable[[SearchProblem, Cell, Cell, Mapping[Cell, float], str], Finding]


def best_first_fault(
    search: SearchProblem, visits: Sequence[Cell], guesses: Iterable[tuple[str, Guess]], explain: Explain
) -> Finding | None:
    """Ties may fall any way, any of the guesses will do, and cells may be listed as they are taken or as they queue."""
    trace = [search.entrance, *first_visits(visits, search.entrance)]
    listed = {search.entrance}
    for cell in trace[1:]:
        if listed.isdisjoint(search.graph[cell]):
            return jumped(cell)
        listed.add(cell)
    costs = search.costs_from(search.entrance)
    missteps = []
    for name, guess in guesses:
        estimates = {cell: cost + guess(cell) for cell, cost in costs.items()}
        misstep = _as_taken(search, trace, costs, estimates)
        if misstep is None or _fits_as_queued(search, trace, estimates):
            return stopped_short(search, listed)
        missteps.append((misstep, estimates, name))
    misstep, estimates, name = max(missteps, key=lambda tried: tried[0].position)
    if misstep.is_late:
        return went_on(misstep.taken)
    if misstep.waiting:
        return explain(search, misstep.taken, misstep.waiting, estimates, name)
    return failed(
        f"The search takes {at(misstep.taken)} before it has found a shortest way there.",
        "Mark a cell when you take it from the queue, not when you add it: a better way to it may still be found.",
        cells=(misstep.taken,),
    )


def _as_taken(
    search: SearchProblem, trace: Sequence[Cell], costs: Mapping[Cell, float], estimates: Mapping[Cell, float]
) -> _Misstep | None:
    """Return the first misstep, if the cells are listed as they are taken from the queue."""
    waiting = [(0.0, search.entrance)]
    queued = {search.entrance}
    taken: set[Cell] = set()
    for position, cell in enumerate(trace):
        if search.exit in taken:
            return _Misstep(position, cell, None, is_late=True)
        if cell not in queued:
            return _Misstep(position, cell, None)
        while waiting[0][1] in taken:
            heappop(waiting)
        if estimates[cell] > estimates[waiting[0][1]] + ROUNDING:
            return _Misstep(position, cell, waiting[0][1])
        taken.add(cell)
        for other in search.graph[cell]:
            is_on_cheapest_way = costs[cell] + search.maze.costs.get(other, 1) <= costs[other] + ROUNDING
            if is_on_cheapest_way and other not in queued:
                queued.add(other)
                heappush(waiting, (estimates[other], other))
    return None


def _fits_as_queued(search: SearchProblem, trace: Sequence[Cell], estimates: Mapping[Cell, float]) -> bool:
    """Whether the trace falls into batches, each all the new neighbours of a best cell among those that have any."""
    queued = {search.entrance}
    waiting = [(estimates[search.entrance], search.entrance)]

    def new_neighbours(cell: Cell) -> set[Cell]:
        return {other for other in search.graph[cell] if other not in queued}

    while (position := len(queued)) < len(trace):
        while not new_neighbours(waiting[0][1]):
            heappop(waiting)
        best = min(waiting[0][0], estimates[search.exit] if search.exit in queued else inf) + ROUNDING
        takers = [other for other in search.graph[trace[position]] if other in queued and estimates[other] <= best]
        batches = (new for new in map(new_neighbours, takers) if new.issuperset(trace[position : position + len(new)]))
        batch = max(batches, key=len, default=None)
        if batch is None:
            return False
        queued.update(batch)
        for cell in batch:
            heappush(waiting, (estimates[cell], cell))
    return True
