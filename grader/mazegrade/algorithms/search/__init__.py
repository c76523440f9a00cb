"""Replays a student's visit numbers as a depth-first or breadth-first search, in any neighbour order."""

from dataclasses import replace

from mazegrade.algorithms.search.breadth import replay_bfs
from mazegrade.algorithms.search.depth import replay_dfs
from mazegrade.algorithms.search.stopping import plainly_stops
from mazegrade.algorithms.search.trace import Replay, Trace, in_order, side_order, trace_of
from mazegrade.model.geometry import Cell
from mazegrade.model.reading import Solution

__all__ = ["SEARCHES", "Replay", "Trace", "in_order", "plainly_stops", "replay", "side_order"]

SEARCHES = {"dfs": replay_dfs, "bfs": replay_bfs}


def replay(solver: str, solution: Solution, entrance: Cell, exit_cell: Cell, order: tuple[str, ...] = ()) -> Replay:
    trace = trace_of(solution, entrance, exit_cell, order)
    if trace.numbers.get(entrance) != trace.first or entrance not in trace.maze.graph:
        return Replay(trace, (), (entrance,))
    result = SEARCHES[solver](trace)
    if solver == "dfs" and not result.legal and trace.maze.loops:
        on_push = replay_dfs(trace, mark_on_push=True)
        if on_push.legal:
            return replace(on_push, marks_on_push=True)
    if solver == "dfs" and not result.legal and solution.numbering:
        timed = replay_dfs(replace(trace, counts_returns=True))
        # After the exit, one wrong digit fits a discovery time once in ten. Two are no such accident.
        if timed.legal and (len(timed.order) in timed.stops or len(timed.order) > len(result.order) + 1):
            return timed
    return result
