"""The path from entrance to exit, as listed and as drawn."""

from collections.abc import Sequence
from itertools import pairwise

import networkx as nx

from mazegrade.checks.base import Finding, JudgedMaze, count, failed, passed, skipped, solver_check
from mazegrade.checks.drawn_path import THROUGH_A_WALL, drawing_fault
from mazegrade.model.geometry import Cell, around, at, edge
from mazegrade.model.maze import Maze
from mazegrade.model.reading import Claim, Solution


@solver_check("path.valid", sections=("path", "path-drawing"))
def valid(judged: JudgedMaze, solution: Solution) -> Finding | None:
    """The path runs from entrance to exit through passages; list and drawing agree; there are no stray marks."""
    if not (solution.path or solution.drawn_path):
        return None
    return _fault(judged, solution) or passed("The path leads from the entrance to the exit.")


def _fault(judged: JudgedMaze, solution: Solution) -> Finding | None:
    listed, drawn = solution.path, solution.drawn_path
    fault = _list_fault(judged, drawn.maze if drawn else solution.maze, listed) if listed else None
    return fault or (drawing_fault(judged, drawn, listed.value if listed else None) if drawn else None)


def _list_fault(judged: JudgedMaze, maze: Maze, listed: Claim[tuple[Cell, ...]]) -> Finding | None:
    path = listed.value

    def fault(message: str, hint: str, cells: Sequence[Cell], **witness: object) -> Finding:
        labels = dict.fromkeys(path, "#")
        return failed(message, hint, cells=tuple(cells), line=listed.line, maze=maze, labels=labels, **witness)

    if not path:
        return fault("The path is empty.", "The solver found no way through.", (judged.entrance, judged.exit))
    if path[0] != judged.entrance:
        hint = "Follow the parents back from the exit, include the entrance, and then reverse the list."
        return fault(f"The path starts at {at(path[0])}, not at the entrance {at(judged.entrance)}.", hint, path[:1])
    has_edge = maze.graph.has_edge
    for one, other in pairwise(path):
        if has_edge(one, other):
            continue
        step = f"from {at(one)} to {at(other)}"
        if other not in maze.graph:
            return fault(f"The path leaves the maze {step}.", "Cells are (row,col), counted from 0.", (one, other))
        if other in around(maze.grid, one):
            hint = THROUGH_A_WALL
            return fault(f"The path goes through a wall {step}.", hint, (one, other), walls=(edge(one, other),))
        hint = "List each cell of the path once, and none of those that the search backed out of."
        return fault(f"The path {'stands still' if one == other else 'jumps'} {step}.", hint, (one, other))
    if path[-1] != judged.exit:
        hint = "The exit is the last cell of the path: add it before you stop."
        return fault(f"The path ends at {at(path[-1])}, not at the exit {at(judged.exit)}.", hint, path[-1:])
    return None


@solver_check(
    "path.shortest",
    sections=("path", "path-drawing"),
    asked=lambda assignment, name: name in assignment.solving.shortest,
)
def shortest(judged: JudgedMaze, solution: Solution) -> Finding | None:
    """It is a shortest path, where the assignment requires that of this solver."""
    drawn = solution.drawn_path
    cells = solution.path.value if solution.path else drawn.cells if drawn else None
    if cells is None:
        return None
    if _fault(judged, solution):
        return skipped("path.valid")
    maze = drawn.maze if drawn else solution.maze
    # Without loops, the one path that repeats no cell is the shortest.
    if maze.loops or len(set(cells)) < len(cells):
        best = nx.shortest_path(maze.graph, judged.entrance, judged.exit)
        if len(best) < len(cells):
            return failed(
                f"The path has {len(cells)} cells, and this one has only {len(best)}.",
                "Give each cell its parent when it is first reached, and follow the parents back from the exit.",
                cells=tuple(best),
                labels=dict.fromkeys(cells, "#"),
                maze=maze,
                line=solution.path.line if solution.path else maze.line,
            )
    return passed("No path is shorter.")


@solver_check("path.length", sections=("length",))
def length(judged: JudgedMaze, solution: Solution) -> Finding | None:
    """The reported length is the number of cells on the path."""
    claim, graph = solution.length, solution.maze.graph
    if claim is None:
        return None
    paths = [tuple(solution.path.value)] if solution.path else []
    paths += [tuple(sorted(solution.drawn_path.cells))] if solution.drawn_path else []
    if not paths:
        # With no path shown, the length can still be judged where only one is possible.
        if solution.maze.loops and solution.solver not in judged.assignment.solving.shortest:
            return skipped("output.sections") if "length" in judged.assignment.output.sections else None
        if judged.exit not in graph or not nx.has_path(graph, judged.entrance, judged.exit):
            return skipped("maze.connected")
        paths = [tuple(nx.shortest_path(graph, judged.entrance, judged.exit))]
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
