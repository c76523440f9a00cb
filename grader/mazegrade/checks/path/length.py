"""Whether a path is a shortest one, and whether its reported length is right."""

from collections.abc import Collection, Sequence

import networkx as nx

from mazegrade.checks.base import solution_check
from mazegrade.checks.path.valid import path_fault, shared_path
from mazegrade.checks.visits.marks import solver_named
from mazegrade.model.finding import Finding, JudgedMaze, cheapest_path, count, failed, passed, skipped
from mazegrade.model.geometry import Cell
from mazegrade.model.reading import Claim, Solution

_ROUNDING = 1e-6


@solution_check(
    "path.shortest",
    sections=("path", "path-drawing"),
    asked=lambda assignment, name: name in assignment.solving.shortest,
)
def shortest(judged: JudgedMaze, solution: Solution) -> Finding | None:
    """No path is shorter, or with step costs cheaper. It applies to the solvers in `solving.shortest`.

    BFS needs only the fewest steps, even with costs.
    """
    drawn = solution.drawn_path
    cells = solution.path.value if solution.path else drawn.cells if drawn else None
    if cells is None:
        return shared_path(judged, solution)
    fault = path_fault(judged, solution)
    if fault and fault.status != "warning":
        return skipped(fault.blocked_by or "path.valid")
    maze = drawn.maze if drawn else solution.maze
    # Without loops, the one path that repeats no cell is the shortest.
    if not judged.given_maze and not maze.loops and len(set(cells)) == len(cells):
        return passed("No path is shorter.")
    ends = judged.entrance, judged.exit
    best = (judged.best_path if maze.graph is judged.graph else cheapest_path(maze, *ends)) or ()
    own, least = _cost(judged, cells), _cost(judged, best)
    if own <= least + _ROUNDING:
        return passed("No path is cheaper." if maze.costs else "No path is shorter.")
    if maze.costs and not solver_named(judged.assignment, solution.solver).ignores_costs:
        message = f"The path costs {own:g}, and this one costs only {least:g}."
        hint = "Order the queue by the whole cost from the entrance, and stop when you take the exit from it."
    else:
        best = nx.shortest_path(maze.graph, *ends) if maze.costs else best
        if len(cells) <= len(best):
            return passed("No path is shorter.")
        message = f"The path has {len(cells)} cells, and this one has only {len(best)}."
        hint = "Give each cell its parent when it is first reached, and follow the parents back from the exit."
    line = solution.path.line if solution.path else maze.line
    return failed(message, hint, cells=tuple(best), labels=dict.fromkeys(cells, "#"), maze=maze, line=line)


def _cost(judged: JudgedMaze, path: Collection[Cell]) -> float:
    """Return the cost of the steps onto each cell of a path but the entrance."""
    costs = judged.maze.costs
    return sum(costs.get(cell, 1) for cell in path) - costs.get(judged.entrance, 1) if costs else len(path) - 1


@solution_check("path.length", sections=("length",))
def length(judged: JudgedMaze, solution: Solution) -> Finding | None:
    """The reported length is the number of cells on the path, or of its steps where the assignment counts those."""
    claim = solution.length
    if claim is None:
        return None
    paths = [tuple(solution.path.value)] if solution.path else []
    paths += [tuple(sorted(solution.drawn_path.cells))] if solution.drawn_path else []
    if not paths:
        # With no path shown, the length can still be judged where only one is possible.
        if solution.maze.loops and solution.solver not in judged.assignment.solving.shortest:
            return skipped("output.sections") if "length" in judged.assignment.output.sections else None
        best = cheapest_path(solution.maze, judged.entrance, judged.exit)
        if best is None:
            return skipped("maze.connected")
        paths = [tuple(best)]
    if judged.assignment.output.length_counts == "steps":
        return _length_in_steps(judged, claim, paths)
    # Where list and drawing disagree, path.valid has already said so.
    if any(len(path) == claim.value for path in paths):
        return passed(f"The length is {claim.value}, as reported.")
    counts_steps = claim.value == len(paths[0]) - 1
    hint = "Count cells, not steps: " if counts_steps else "Count the cells of the path alone: "
    return failed(
        f"The reported length is {claim.value}, but the path has {count(len(paths[0]), 'cell')}.",
        hint + "the entrance and the exit both count.",
        cells=paths[0],
        line=claim.line,
    )


def _length_in_steps(judged: JudgedMaze, claim: Claim[int], paths: Sequence[tuple[Cell, ...]]) -> Finding:
    """Where steps have costs, a program may report their sum instead."""
    if any(claim.value in (len(path) - 1, _cost(judged, path)) for path in paths):
        return passed(f"The length is {claim.value}, as reported.")
    steps = max(len(paths[0]) - 1, 0)
    hint = "Count steps, not cells: there is one step fewer." if claim.value == steps + 1 else "Count the path's steps."
    message = f"The reported length is {claim.value}, but the path has {count(steps, 'step')}."
    return failed(message, hint, cells=paths[0], line=claim.line)
