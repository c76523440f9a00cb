"""Whether a search stopped at the exit, where its visits are in no legal order and so cannot be replayed."""

from collections import Counter

import networkx as nx

from mazegrade.algorithms.search.trace import Replay, Trace
from mazegrade.model.geometry import Cell


def plainly_stops(solver: str, attempt: Replay) -> bool:
    """By the numbers where they show which visit was last, and otherwise by the cells that were left alone."""
    trace = attempt.trace
    numbers, graph = trace.numbers, trace.maze.graph
    if not {trace.entrance, trace.exit} <= graph.nodes:
        return False
    is_whole = trace.modulus > 10 and len(set(numbers.values())) == len(numbers)
    if is_whole and numbers[trace.exit] == max(numbers.values()):
        return True
    # The visits are legal as far as the exit, and as far as a BFS may queue cells beyond it, and more follow.
    if len(attempt.stops) >= (3 if solver == "bfs" else 1):
        return False
    before_exit = nx.node_connected_component(
        nx.restricted_view(graph, {trace.exit} - {trace.entrance}, []), trace.entrance
    )
    stays_before_exit = before_exit.issuperset(numbers.keys() - {trace.exit})
    if stays_before_exit and _exit_has_last_digit(trace):
        return True
    if solver == "bfs":
        steps = nx.single_source_shortest_path_length(graph, trace.entrance)
        furthest = steps.get(trace.exit, -1) + 1
        is_near = all(steps.get(cell, furthest + 1) <= furthest for cell in numbers)
        return is_near and _leaves_a_branch(trace, {cell for cell in steps if steps[cell] >= furthest - 1})
    return not is_whole and stays_before_exit and _leaves_a_branch(trace, before_exit)


def _exit_has_last_digit(trace: Trace) -> bool:
    """Whether the numbers are those of so many visits, in whatever cells, and the exit has the last of them."""
    due = [trace.number(visit) for visit in range(len(trace.numbers))]
    return trace.numbers[trace.exit] == due[-1] and Counter(trace.numbers.values()) == Counter(due)


def _leaves_a_branch(trace: Trace, area: set[Cell]) -> bool:
    """Whether two neighbours in this area were never visited. One alone may have been skipped by mistake."""
    left = area - trace.numbers.keys()
    return any(not left.isdisjoint(trace.maze.graph[cell]) for cell in left)
