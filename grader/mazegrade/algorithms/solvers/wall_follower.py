"""A wall follower keeps one hand on the wall: it leaves each cell by the next way round from the one that led in."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from mazegrade.algorithms import add_solver
from mazegrade.algorithms.rules import jumped, stopped_short, went_on
from mazegrade.model.finding import Finding, SearchProblem, failed
from mazegrade.model.geometry import Cell, around, at

Step = tuple[Cell, Cell]  # from, to

_TURNS = {"left": 1, "right": -1}  # clockwise or not, from the side that led in
# An honest walk passes each passage twice. The rest is room for trying the ways on at tunnels.
_STEPS_PER_CELL = 32


@dataclass(frozen=True)
class _Deviation:
    """Where a trace leaves the walk of one hand."""

    position: int
    hand: str
    instead: Cell | None  # the new cell that this hand leads to


def _rule(search: SearchProblem, visits: Sequence[Cell]) -> Finding | None:
    """Either hand and any first step will do, and any of the backtracking may be left out of the list."""
    trace = [cell for cell, _ in groupby((search.entrance, *visits))]  # turning on the spot repeats a cell
    deviations = []
    for hand in _TURNS:
        deviation = _follow(search, trace, hand)
        if deviation is None and search.exit in trace[:-1]:
            return went_on(trace[trace.index(search.exit) + 1])
        if deviation is None:
            return stopped_short(search, set(trace))
        deviations.append(deviation)
    deviation = max(deviations, key=lambda deviation: deviation.position)
    last, cell = trace[deviation.position - 1 : deviation.position + 1]
    if {cell, *search.graph[cell]}.isdisjoint(trace[: deviation.position]):
        return jumped(cell)
    leads = f"leads to {at(deviation.instead)} first" if deviation.instead else "never leads there"
    return failed(
        f"After {at(last)} the walk goes to {at(cell)}. Until then it keeps its {deviation.hand} hand on the wall, "
        f"which {leads}.",
        "Choose each turn relative to the direction of travel, not by the compass, and always with the same hand.",
        cells=(cell, last, deviation.instead) if deviation.instead else (cell, last),
    )


def _follow(search: SearchProblem, trace: Sequence[Cell], hand: str) -> _Deviation | None:
    """Walk from each listed cell to the next, over none but cells that were listed before."""
    free = {cell for tunnel in search.maze.tunnels for cell in tunnel}
    allowance = _STEPS_PER_CELL * (len(search.graph) + len(trace))
    seen = {search.entrance}
    steps = [(search.entrance, other) for other in search.graph[search.entrance]]
    for position, target in enumerate(trace[1:], 1):
        tried = set(steps)
        instead = None
        while not (arrivals := [step for step in steps if step[1] == target]):
            instead = instead or next((cell for _, cell in steps if cell not in seen), None)
            passable = [step for step in steps if step[1] in seen]
            steps = [after for step in passable for after in _steps_on(search, step, hand, free) if after not in tried]
            tried.update(steps)
            allowance -= len(steps)
            if not steps or allowance < 0:
                return _Deviation(position, hand, instead)
        seen.add(target)
        steps = list({after: None for step in arrivals for after in _steps_on(search, step, hand, free)})
    return None


def _steps_on(search: SearchProblem, step: Step, hand: str, free: set[Cell]) -> Iterator[Step]:
    """Yield the steps that may follow this one. At a tunnel's end any will do, since a tunnel is on no side."""
    came_from, cell = step
    ways = search.graph[cell]
    if cell in free:
        yield from ((cell, other) for other in ways)
    else:
        round_about = [other for other in around(search.maze.grid, cell) if other in ways]
        yield cell, round_about[(round_about.index(came_from) + _TURNS[hand]) % len(round_about)]


add_solver(
    "wall-follower",
    headings=["Wall follower"],
    heading_pattern=r"wall[ _-]?follow\w*|(?:left|right)[ -]hand rule",
    rule=_rule,
    is_depth_first=True,
    may_count_steps=True,
)
