"""Breadth-first search: the new neighbours of each cell, taken in turn, get the next numbers.

A cell has fewer than ten neighbours, so their last digits differ and leave nothing to guess, with loops or without.
"""

from mazegrade.algorithms import Search, add_solver
from mazegrade.algorithms.rules import BREADTH_FIRST, cells_beyond_exit, leaves_a_branch
from mazegrade.model.finding import SearchProblem
from mazegrade.model.geometry import Cell
from mazegrade.model.visits import Replay, VisitNumbers


def _replay(trace: VisitNumbers, is_grid: bool) -> Replay:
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


def _numbered(trace: VisitNumbers, cells: list[Cell], number: int) -> Cell | None:
    for cell in cells:
        if trace.numbers.get(cell) == number:
            return cell
    return None


def _shows_stop(trace: VisitNumbers, before_exit: set[Cell]) -> bool:
    """Whether the search went at most one level past the exit, and left a branch that far out unvisited."""
    steps = SearchProblem(trace.maze, trace.entrance, trace.exit).distances(trace.entrance)
    furthest = steps.get(trace.exit, -1) + 1
    is_near = all(steps.get(cell, furthest + 1) <= furthest for cell in trace.numbers)
    return is_near and leaves_a_branch(trace, {cell for cell in steps if steps[cell] >= furthest - 1})


_HINT = "BFS visits all new neighbours of the oldest waiting cell, then those of the next. Number each cell once."

add_solver(
    "bfs",
    headings=["BFS"],
    heading_pattern=BREADTH_FIRST,
    search=Search(_replay, _HINT, _shows_stop, stopping_points=3),
    ignores_costs=True,
    cells_left_unmarked=cells_beyond_exit,
)
