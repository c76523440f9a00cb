"""A* never takes a cell with a worse estimate than one that is waiting.

A cell's estimate is its steps from the entrance plus a guess at the steps to the exit. With a guess that is never too
high, A* has found the fewest steps to a cell by the time that it takes it, so true distances stand in for its own.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from heapq import heappop, heappush
from math import dist, floor, inf

from mazegrade.algorithms import add_solver
from mazegrade.algorithms.plane import centre
from mazegrade.algorithms.rules import cells_beyond_exit, first_visits, jumped, stopped_short, went_on
from mazegrade.model.finding import Finding, SearchProblem, failed, warning
from mazegrade.model.geometry import Cell, at

Guess = Callable[[Cell], float]

_ROUNDING = 1e-4  # single-precision floats break ties that exact sums would keep


@dataclass(frozen=True)
class _Misstep:
    position: int
    taken: Cell
    waiting: Cell | None  # None: the cell was taken before the cell that leads to it
    is_late: bool = False  # the exit had been taken


def _rule(search: SearchProblem, visits: Sequence[Cell]) -> Finding | None:
    """Ties may fall any way, any usual guess will do, and cells may be listed as they are taken or as they queue."""
    trace = [search.entrance, *first_visits(visits, search.entrance)]
    listed = {search.entrance}
    for cell in trace[1:]:
        if listed.isdisjoint(search.graph[cell]):
            return jumped(cell)
        listed.add(cell)
    steps = search.distances(search.entrance)
    missteps = []
    for name, guess in _guesses(search):
        estimates = {cell: distance + guess(cell) for cell, distance in steps.items()}
        misstep = _as_taken(search, trace, steps, estimates)
        if misstep is None or _fits_as_queued(search, trace, estimates):
            return stopped_short(search, listed)
        missteps.append((misstep.position, _explain(search, misstep, name, estimates)))
    return max(missteps, key=lambda pair: pair[0])[1]


def _guesses(search: SearchProblem) -> Iterator[tuple[str, Guess]]:
    grid, goal = search.maze.grid, search.exit

    def manhattan(cell: Cell) -> int:
        return abs(cell[0] - goal[0]) + abs(cell[1] - goal[1])

    def hex_steps(cell: Cell) -> int:
        one, other = (cell[::-1], goal[::-1]) if grid == "flat-hex" else (cell, goal)
        down, across = one[0] - other[0], one[1] - one[0] // 2 - other[1] + other[0] // 2
        return max(abs(down), abs(across), abs(down + across))

    grid_steps = manhattan if grid == "square" else hex_steps
    if search.maze.tunnels:
        by_tunnel = 1 + min(grid_steps(end) for tunnel in search.maze.tunnels for end in tunnel)
        yield "the distance by grid or tunnel", lambda cell: min(grid_steps(cell), by_tunnel)
        yield "no guess", lambda cell: 0
    if grid != "square":
        yield "hex distance", hex_steps
        yield "straight-line distance", lambda cell: abs(centre(grid, cell) - centre(grid, goal))
    yield "Manhattan distance", manhattan
    yield "straight-line distance", lambda cell: dist(cell, goal)
    yield "whole straight-line distance", lambda cell: floor(dist(cell, goal))
    yield "Chebyshev distance", lambda cell: max(abs(cell[0] - goal[0]), abs(cell[1] - goal[1]))


def _as_taken(
    search: SearchProblem, trace: Sequence[Cell], steps: Mapping[Cell, int], estimates: Mapping[Cell, float]
) -> _Misstep | None:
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
        if estimates[cell] > estimates[waiting[0][1]] + _ROUNDING:
            return _Misstep(position, cell, waiting[0][1])
        taken.add(cell)
        for other in search.graph[cell]:
            if steps[other] == steps[cell] + 1 and other not in queued:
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
        best = min(waiting[0][0], estimates[search.exit] if search.exit in queued else inf) + _ROUNDING
        takers = [other for other in search.graph[trace[position]] if other in queued and estimates[other] <= best]
        batches = (new for new in map(new_neighbours, takers) if new.issuperset(trace[position : position + len(new)]))
        batch = max(batches, key=len, default=None)
        if batch is None:
            return False
        queued.update(batch)
        for cell in batch:
            heappush(waiting, (estimates[cell], cell))
    return True


def _explain(search: SearchProblem, misstep: _Misstep, guess: str, estimates: Mapping[Cell, float]) -> Finding:
    hint = "Always take the waiting cell with the least sum of steps from the entrance and distance to the exit."
    taken, waiting = misstep.taken, misstep.waiting
    if misstep.is_late:
        return went_on(taken)
    if waiting is None:
        return failed(f"A* takes {at(taken)} before it has found a shortest way there.", hint, cells=(taken,))
    # There are too many fair ways to allow for a tunnel in a guess to try them all.
    return (warning if search.maze.tunnels else failed)(
        f"A* takes {at(taken)}, estimated at {estimates[taken]:g} steps in all, while {at(waiting)} is waiting at "
        f"{estimates[waiting]:g}. That is by {guess}; no other usual measure fits more of the visits.",
        hint,
        cells=(taken, waiting),
    )


add_solver(
    "astar", headings=["A*"], heading_pattern=r"\ba(?:\*|[ _-]?star)", rule=_rule, cells_left_unmarked=cells_beyond_exit
)
