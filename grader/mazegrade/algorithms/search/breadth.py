"""Breadth-first search: the new neighbours of each cell, taken in turn, get the next numbers.

A cell has fewer than ten neighbours, so their last digits differ and leave nothing to guess, with loops or without.
"""

from mazegrade.algorithms.search.trace import Replay, Trace
from mazegrade.model.geometry import Cell


def replay_bfs(trace: Trace) -> Replay:
    adjacent = dict(trace.maze.graph.adjacency())
    order = [trace.entrance]
    seen = {trace.entrance}
    # A search that numbers cells as it queues them may stop at three moments: when it queues the exit, when it has
    # queued the exit's siblings, and when it takes the exit from the queue.
    stops: list[int] = [1] if trace.entrance == trace.exit else []
    for cell in order:
        if cell == trace.exit:
            stops.append(len(order))
        waiting = trace.onward(cell, [other for other in adjacent[cell] if other not in seen])
        finds_exit = trace.exit in waiting
        while waiting:
            allowed = waiting[:1] if trace.sides else waiting
            following = _numbered(trace, allowed, trace.number(len(order)))
            if following is None:
                return Replay(trace, tuple(order), tuple(allowed), tuple(stops))
            waiting.remove(following)
            order.append(following)
            seen.add(following)
            if following == trace.exit:
                stops.append(len(order))
        if finds_exit:
            stops.append(len(order))
    return Replay(trace, tuple(order), (), tuple(stops))


def _numbered(trace: Trace, cells: list[Cell], number: int) -> Cell | None:
    for cell in cells:
        if trace.numbers.get(cell) == number:
            return cell
    return None
