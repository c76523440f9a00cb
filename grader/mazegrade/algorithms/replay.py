"""Replays visit numbers as a depth-first or breadth-first search, and tells whether it stopped at the exit."""

from collections import Counter

import networkx as nx

from mazegrade.algorithms import Search, solvers_of
from mazegrade.model.geometry import Cell
from mazegrade.model.reading import Solution
from mazegrade.model.visits import Replay, VisitNumbers, visit_numbers


def searches() -> dict[str, Search]:
    """Return the solvers whose visits can be replayed, by name."""
    return {name: solver.search for name, solver in solvers_of().items() if solver.search}


def replay(solver: str, solution: Solution, entrance: Cell, exit_cell: Cell, order: tuple[str, ...] = ()) -> Replay:
    """Return how far the solution's visits fit this solver, which tries neighbours in `order`, or else in any."""
    trace = visit_numbers(solution, entrance, exit_cell, order)
    if trace.numbers.get(entrance) != trace.first or entrance not in trace.maze.graph:
        return Replay(trace, (), (entrance,))
    return searches()[solver].replay(trace, solution.numbering is not None)


def plainly_stops(solver: str, attempt: Replay) -> bool:
    """Whether a search whose order is impossible can still be seen to stop at the exit.

    The numbers decide where they show which visit was last. Otherwise the cells that were left unvisited do.
    """
    search, trace = searches()[solver], attempt.trace
    numbers, graph = trace.numbers, trace.maze.graph
    if not {trace.entrance, trace.exit} <= graph.nodes:
        return False
    if trace.has_whole_numbers and numbers[trace.exit] == max(numbers.values()):
        return True
    if len(attempt.stops) >= search.stopping_points:
        return False  # the visits are legal up to the last moment at which it could stop, and more follow
    without_exit = nx.restricted_view(graph, {trace.exit} - {trace.entrance}, [])
    before_exit = nx.node_connected_component(without_exit, trace.entrance)
    if before_exit.issuperset(numbers.keys() - {trace.exit}) and _exit_has_last_digit(trace):
        return True
    return search.shows_stop(trace, before_exit)


def _exit_has_last_digit(trace: VisitNumbers) -> bool:
    """Whether the numbers are those of so many visits, in whatever cells, and the exit has the last of them."""
    due = [trace.number(visit) for visit in range(len(trace.numbers))]
    return trace.numbers[trace.exit] == due[-1] and Counter(trace.numbers.values()) == Counter(due)
