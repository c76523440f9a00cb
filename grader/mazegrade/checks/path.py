"""The path from entrance to exit, as listed and as drawn."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

import networkx as nx

from mazegrade.checks.base import solution_check
from mazegrade.checks.maze import between
from mazegrade.model.finding import Finding, JudgedMaze, count, failed, passed, skipped
from mazegrade.model.geometry import Cell, around, at, edge
from mazegrade.model.maze import Maze
from mazegrade.model.reading import Claim, DrawnPath, Solution

SPARE_STEPS = 200_000
THROUGH_A_WALL = "Test for a wall before each step, on the same side as the step."


@solution_check("path.valid", sections=("path", "path-drawing"))
def valid(judged: JudgedMaze, solution: Solution) -> Finding | None:
    """The path runs from entrance to exit through passages; list and drawing agree; there are no stray marks."""
    if not (solution.path or solution.drawn_path):
        return None
    return _fault(judged, solution) or passed("The path leads from the entrance to the exit.")


def _fault(judged: JudgedMaze, solution: Solution) -> Finding | None:
    listed, drawn = solution.path, solution.drawn_path
    fault = _list_fault(judged, drawn.maze if drawn else solution.maze, listed) if listed else None
    return fault or (_drawing_fault(judged, drawn, listed.value if listed else None) if drawn else None)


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


@solution_check(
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


@solution_check("path.length", sections=("length",))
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


def _drawing_fault(judged: JudgedMaze, drawn: DrawnPath, listed: Sequence[Cell] | None) -> Finding | None:
    """Return what is wrong with a drawn path. `listed` is the solver's list of cells, if any, known to be valid."""
    maze = drawn.maze
    if walls := sorted(gap for gap in drawn.gaps if not maze.graph.has_edge(*gap)):
        hint = THROUGH_A_WALL
        return _drawn_failure(
            drawn, f"The drawn path goes through {between(maze, walls[0])}.", hint, walls[0], walls=(walls[0],)
        )
    path = listed or _route(judged, drawn)
    if path is None:
        return _break_in(judged, drawn)
    if unmarked := [cell for cell in path if cell not in drawn.cells]:
        message = f"The drawing leaves out {count(len(unmarked), 'cell')} of the listed path, first {at(unmarked[0])}."
        return _drawn_failure(drawn, message, "Draw from the same list that you print, both ends included.", unmarked)
    if strays := sorted(drawn.cells.difference(path)):
        message = f"The drawing marks {count(len(strays), 'cell')} off the path, first {at(strays[0])}."
        return _drawn_failure(drawn, message, "Clear a cell's mark when the search backs out of it.", strays)
    # In a text the cells are the path, and a mark in a gap is an ornament. In PostScript the strokes are the path.
    if judged.output.reading.format != "ps":
        return None
    steps = {edge(*step) for step in pairwise(path)}
    if stray_gaps := sorted(drawn.gaps - steps):
        message = f"The drawing marks the gap between {at(stray_gaps[0][0])} and {at(stray_gaps[0][1])}, off the path."
        hint = "Mark a gap only where the path steps from the cell on one side to the cell on the other."
        return _drawn_failure(drawn, message, hint, stray_gaps[0], walls=tuple(stray_gaps))
    if missing := sorted(steps - drawn.gaps):
        message = f"The drawn path breaks between {at(missing[0][0])} and {at(missing[0][1])}."
        return _drawn_failure(
            drawn, message, "Mark every cell of the path as visited, and none as a dead end.", missing[0]
        )
    return None


def _drawn_failure(drawn: DrawnPath, message: str, hint: str, cells: Iterable[Cell], **witness: object) -> Finding:
    labels = dict.fromkeys(drawn.cells, "#")
    return failed(message, hint, cells=tuple(cells), maze=drawn.maze, line=drawn.maze.line, labels=labels, **witness)


def _marked_graph(drawn: DrawnPath) -> "nx.Graph[Cell]":
    """The marked cells and the passages between them, in an order that no hash decides."""
    graph: nx.Graph[Cell] = nx.Graph()
    graph.add_nodes_from(sorted(drawn.cells))
    graph.add_edges_from([(cell, near) for cell in graph for near in drawn.maze.graph[cell] if near in drawn.cells])
    return graph


def _route(judged: JudgedMaze, drawn: DrawnPath) -> list[Cell] | None:
    """A way from entrance to exit over marked cells: over all of them, if there is such a way."""
    marked = _marked_graph(drawn)
    try:
        direct: list[Cell] = nx.shortest_path(marked, judged.entrance, judged.exit)
    except (nx.NodeNotFound, nx.NetworkXNoPath):
        return None
    if len(direct) == len(marked) or not drawn.maze.loops:
        return direct
    route = _through_every_cell(marked, drawn, judged.entrance, judged.exit)
    if route is None and drawn.gaps:  # a mark in the wrong gap may have misled the search
        route = _through_every_cell(marked, replace(drawn, gaps=frozenset()), judged.entrance, judged.exit)
    return route or direct


def _through_every_cell(marked: "nx.Graph[Cell]", drawn: DrawnPath, start: Cell, end: Cell) -> list[Cell] | None:
    """Search for a path over all the marked cells. With loops a path can pass beside itself, hiding its turns."""
    path = {start: None}

    def choices(cell: Cell) -> list[Cell]:
        """Return the next cells to try, best last: across a marked gap, or else with the fewest other ways in."""
        free = [near for near in marked[cell] if near not in path] if cell != end else []
        ways = {near: sum(other not in path for other in marked[near]) + (near == end) for near in free}
        cornered = [near for near in free if ways[near] == 1 and near != end]  # now, or it is never passed through
        by_gap = [near for near in free if edge(cell, near) in drawn.gaps]
        return by_gap or cornered[:1] or sorted(free, key=lambda near: -ways[near])

    pending = [choices(start)]
    for _ in range(4 * len(marked) + SPARE_STEPS):
        if len(path) == len(marked) and next(reversed(path)) == end:
            return list(path)
        if pending[-1]:
            cell = pending[-1].pop()
            path[cell] = None
            pending.append(choices(cell))
        elif len(pending) == 1:
            break
        else:
            pending.pop()
            path.popitem()
    return None


def _break_in(judged: JudgedMaze, drawn: DrawnPath) -> Finding:
    """Return the failure for marks that do not join the entrance to the exit, at the place where they end."""
    for name, cell in (("entrance", judged.entrance), ("exit", judged.exit)):
        if cell not in drawn.cells:
            hint = "Both ends belong to the path. A loop over parents often stops one cell short."
            return _drawn_failure(drawn, f"The drawn path leaves out the {name}, {at(cell)}.", hint, (cell,))
    reached = nx.single_source_shortest_path_length(_marked_graph(drawn), judged.entrance)
    last = max(reached, key=reached.__getitem__)
    for beyond in around(drawn.maze.grid, last):
        if beyond in drawn.cells and beyond not in reached and len(drawn.maze.graph[last]) == 1:
            message = f"The drawn path goes through {between(drawn.maze, (last, beyond))}."
            hint = THROUGH_A_WALL
            return _drawn_failure(drawn, message, hint, (last, beyond), walls=(edge(last, beyond),))
    message = f"The drawn path breaks off at {at(last)}: no passage leads on to a marked cell."
    return _drawn_failure(
        drawn, message, "A cell of the path is not marked, or the path goes through a wall here.", (last,)
    )
