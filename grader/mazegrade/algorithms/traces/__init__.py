"""visits.order for every solver but plain DFS and BFS, and for marks that have no order."""

from collections.abc import Callable, Sequence

from mazegrade.algorithms.traces import astar, bidirectional, dead_end_filler, wall_follower
from mazegrade.algorithms.traces.first_marks import judge_first_marks
from mazegrade.algorithms.traces.marks import marks_show_a_search
from mazegrade.algorithms.traces.search import Search
from mazegrade.checks.base import Finding, JudgedMaze, count, failed, passed, warning
from mazegrade.model.geometry import Cell, at
from mazegrade.model.reading import Solution

__all__ = ["judge_first_marks", "judge_trace", "marks_show_a_search"]

_MOST_WAYS = 12  # the rules look at a cell's ways again and again, so this keeps them near-linear

# Each gives what is wrong with a trace, or None.
_OBJECTIONS: dict[str | None, Callable[[Search, Sequence[Cell]], Finding | None]] = {
    "astar": astar.objection,
    "wall-follower": wall_follower.objection,
    "bidirectional-dfs": bidirectional.depth_first_objection,
    "bidirectional-bfs": bidirectional.breadth_first_objection,
    "dead-end-filler": dead_end_filler.objection,
}


def judge_trace(judged: JudgedMaze, solution: Solution) -> Finding | None:
    """Whether some run of the named solver gives these visits. None for a solver that has no rule here."""
    objection = _OBJECTIONS.get(solution.solver)
    if objection is None or solution.visits is None:
        return None
    search = Search(solution.maze, judged.entrance, judged.exit)
    for cell in (judged.entrance, judged.exit, *solution.visits):
        if cell not in search.graph:
            return failed(
                f"{at(cell)} is outside the {search.maze.rows}x{search.maze.cols} maze.",
                "Cells are [row, col], counted from 0.",
            )
    if any(len(search.graph[end]) > _MOST_WAYS for tunnel in search.maze.tunnels for end in tunnel):
        return warning(
            f"A cell has more than {_MOST_WAYS} ways out, too many for the order of visits to be judged.",
            "Keep to the tunnels that the assignment gives.",
        )
    return objection(search, solution.visits) or passed(
        f"Some run of {solution.solver} makes the {count(len(solution.visits), 'visit')} listed, in that order."
    )
