"""What the order of first marks shows, where the grader's harness recorded it.

A solver may mark cells late, or from a set of its own, so an order that fits no search proves nothing. Only an order
that is plainly another search's is held against it, and that only warns.
"""

from collections.abc import Sequence

from mazegrade.algorithms.traces.bidirectional import one_sided
from mazegrade.algorithms.traces.search import Search, first_visits
from mazegrade.checks.base import Finding, JudgedMaze, warning
from mazegrade.model.geometry import Cell, at
from mazegrade.model.reading import Solution

_DEPTH_FIRST = ("wall-follower", "bidirectional-dfs", "dfs")
_BIDIRECTIONAL = ("bidirectional-dfs", "bidirectional-bfs")
_ENOUGH_RETURNS = 24  # an honest solver makes a few where it puts off a tunnel, or where its fronts cross


def judge_first_marks(judged: JudgedMaze, solution: Solution) -> Finding | None:
    rules, maze = judged.assignment.run, solution.maze
    is_recorded = rules.harness and not rules.command and judged.output.run is not None
    if not is_recorded or not solution.listed_marks or maze.loops:
        return None
    search = Search(maze, judged.entrance, judged.exit)
    if not all(cell in search.graph for cell in (search.entrance, search.exit, *solution.listed_marks)):
        return None  # visits.connected reports it
    has_two_fronts = solution.solver in _BIDIRECTIONAL
    starts = (search.entrance, search.exit) if has_two_fronts else (search.entrance,)
    marks = first_visits(solution.listed_marks, *starts)
    if has_two_fronts and (finding := one_sided(search, marks)):
        return finding
    return _flood(search, solution.solver, starts, marks) if solution.solver in _DEPTH_FIRST else None


def _flood(search: Search, solver: str | None, starts: Sequence[Cell], marks: Sequence[Cell]) -> Finding | None:
    """A depth-first walk is done with a branch when it leaves it. A flood keeps coming back to its branches."""
    parents: dict[Cell, Cell] = {start: start for start in starts}
    for cell in marks:
        parent = next((other for other in search.graph[cell] if other in parents), None)
        if parent is None:
            return None  # the marks were not made as the search went
        parents[cell] = parent
    fronts = {start: start for start in starts}
    routes = {start: {start: None} for start in starts}  # from each start to its newest mark, in order
    returns: list[Cell] = []
    for cell in marks:
        fronts[cell] = fronts[parents[cell]]
        route, branch = routes[fronts[cell]], [cell]
        while parents[branch[-1]] not in route:
            branch.append(parents[branch[-1]])
        while next(reversed(route)) != parents[branch[-1]]:
            route.popitem()
        route.update(dict.fromkeys(reversed(branch)))
        # A search that marks cells as it stacks them comes back to branches of one cell, and is still depth-first.
        if len(branch) > 2:
            returns.append(cell)
        if len(returns) == _ENOUGH_RETURNS:
            return warning(
                f"The marks spread like a flood: {solver} leaves a branch unfinished and comes back to it "
                f"{_ENOUGH_RETURNS} times or more, first at {at(returns[0])}.",
                "Walk one step at a time, and back up only from a dead end. A queue makes it a breadth-first search.",
                cells=tuple(returns),
                labels={mark: number for number, mark in enumerate(marks, 1)},
            )
    return None
