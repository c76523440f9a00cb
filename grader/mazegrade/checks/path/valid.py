"""path.valid: the path from entrance to exit, as listed and as drawn."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

import networkx as nx

from mazegrade.checks.base import part_check, solution_check
from mazegrade.checks.maze.openings import lacks_an_end
from mazegrade.checks.maze.shape import between
from mazegrade.checks.path.route import (
    SearchTooLongError,
    cells_off_every_path,
    first_tangle,
    is_plain_walk,
    through_every_cell,
)
from mazegrade.checks.sections import SECTION_NAMES, shows
from mazegrade.model.assignment import Section
from mazegrade.model.finding import Finding, JudgedMaze, count, failed, passed, skipped
from mazegrade.model.geometry import Cell, Edge, around, at, edge
from mazegrade.model.maze import Maze
from mazegrade.model.reading import Claim, DrawnPath, Solution

_FORMS: tuple[Section, ...] = ("path", "path-drawing")
_CLEAR_MARKS = "Clear a cell's mark when the search backs out of it."
THROUGH_A_WALL = "Test for a wall before each step, on the same side as the step."


@solution_check("path.valid", sections=_FORMS)
def valid(judged: JudgedMaze, solution: Solution) -> Finding | None:
    """The path runs from the entrance to the exit through passages. Its list and its drawing agree, with no stray mark.

    On tiles, a drawn path may touch itself. It passes if some order of its marks is a path that visits each once. If
    200,000 steps of search cannot settle that, the check warns. With `may_revisit`, the marks need only be connected.

    A perfect maze has only one path. If one solver shows it, another that visits all of it passes this check and
    `path.shortest` too, and `output.sections` charges for what it left out.

    Where the answer to a given maze must show both forms and only one is wrong, it earns half. To mark them apart, name
    `path.valid/drawing` and `path.valid/list` in the rubric. If both are valid but differ, the list fails.
    """
    if not (solution.path or solution.drawn_path):
        return shared_path(judged, solution)
    fault = path_fault(judged, solution)
    owes_both = judged.given_maze and set(_FORMS).issubset(judged.assignment.output.sections)
    if fault and fault.status == "failed" and owes_both and sound_forms(judged, solution):
        return replace(fault, credit=0.5)
    return fault or passed("The path leads from the entrance to the exit.")


@part_check("path.valid", "drawing", _FORMS)
def valid_drawing(judged: JudgedMaze, solution: Solution) -> Finding | None:
    """The drawn path is valid, whatever the list says."""
    if not shows(judged, solution, "path-drawing"):
        return _absent_form(judged, solution, "path-drawing")
    fault = path_fault(judged, solution)
    if fault and solution.path and solution.drawn_path:
        fault = _fault(judged, replace(solution, path=None))
    return fault or passed("The drawn path leads from the entrance to the exit.")


@part_check("path.valid", "list", _FORMS)
def valid_list(judged: JudgedMaze, solution: Solution) -> Finding | None:
    """The listed cells or directions are a valid path, and the drawn one if that is valid too."""
    if not solution.path:
        return _absent_form(judged, solution, "path")
    fault = path_fault(judged, solution)
    if fault and solution.drawn_path and _fault(judged, replace(solution, path=None)):
        fault = _fault(judged, replace(solution, drawn_path=None))
    return fault or passed("The listed path leads from the entrance to the exit.")


def _absent_form(judged: JudgedMaze, solution: Solution, section: Section) -> Finding | None:
    own = (one for one in judged.parsed.solutions if one.solver == solution.solver)
    if solution.solver not in judged.case.solvers or any(shows(judged, one, section) for one in own):
        return None
    if section in judged.assignment.output.sections:
        return skipped("output.sections")
    return failed(f"Missing: {SECTION_NAMES[section]}.", "Show the path in each form that the sheet asks for.")


def sound_forms(judged: JudgedMaze, solution: Solution) -> list[Collection[Cell]]:
    """Return the cells of the listed path and those of the drawn one, each only if it is a path by itself."""
    forms: list[tuple[Collection[Cell], Solution]] = []
    if solution.path:
        forms.append((solution.path.value, replace(solution, drawn_path=None)))
    if solution.drawn_path:
        forms.append((solution.drawn_path.cells, replace(solution, path=None)))
    if path_fault(judged, solution) is None:
        return [cells for cells, _ in forms]
    return [cells for cells, alone in forms if not (fault := _fault(judged, alone)) or fault.status == "warning"]


def shared_path(judged: JudgedMaze, solution: Solution) -> Finding | None:
    """Pass a solver that shows no path, if it visited all of the maze's only path and another solver shows that.

    Programs often draw the path once, after all the searches. output.sections still charges for what is missing.
    """
    visited = solution.numbering.numbers if solution.numbering else solution.visits
    if not visited or solution.solver not in judged.case.solvers or solution.maze.loops:
        return None
    for other in judged.parsed.solutions:
        drawing = other.drawn_path.maze if other.drawn_path else other.maze
        path = judged.path(other) if drawing.graph is solution.maze.graph else ()
        if path and path_fault(judged, other) is None and set(path).issubset(visited):
            return passed(f"The maze has only one path. It is shown once, and {solution.solver} visits all of it.")
    return None


def path_fault(judged: JudgedMaze, solution: Solution) -> Finding | None:
    """Return the verdict of path.valid unless it is a pass. Several checks ask, so it is worked out once."""
    if id(solution) not in judged.path_verdicts:
        judged.path_verdicts[id(solution)] = _fault(judged, solution)
    return judged.path_verdicts[id(solution)]


def _fault(judged: JudgedMaze, solution: Solution) -> Finding | None:
    if lacks_an_end(judged):
        return skipped("maze.openings")
    listed, drawn = solution.path, solution.drawn_path
    fault = _list_fault(judged, drawn.maze if drawn else solution.maze, listed) if listed else None
    return fault or (_drawing_fault(judged, drawn, listed.value if listed else None) if drawn else None)


def _list_fault(judged: JudgedMaze, maze: Maze, listed: Claim[tuple[Cell, ...]]) -> Finding | None:
    path, rules = listed.value, judged.assignment.solving
    ends = {"entrance": judged.entrance, "exit": judged.exit}
    is_reversed = rules.either_way and path[:1] == (judged.exit,)
    (first_name, first), (last_name, last) = reversed(ends.items()) if is_reversed else ends.items()

    def fault(message: str, hint: str, cells: Sequence[Cell], **witness: object) -> Finding:
        labels = dict.fromkeys(path, "#")
        return failed(message, hint, cells=tuple(cells), line=listed.line, maze=maze, labels=labels, **witness)

    if not path:
        return fault("The path is empty.", "The solver found no way through.", (judged.entrance, judged.exit))
    if path[0] != first:
        hint = "Follow the parents back from the exit, include the entrance, and then reverse the list."
        return fault(f"The path starts at {at(path[0])}, not at the {first_name} {at(first)}.", hint, path[:1])
    has_edge = maze.graph.has_edge
    for one, other in pairwise(path):
        if has_edge(one, other):
            continue
        step = f"from {at(one)} to {at(other)}"
        if other in maze.solid and other in around(maze.grid, one):
            return fault(f"The path runs into a wall {step}.", THROUGH_A_WALL, (other, one))
        if other not in maze.graph and other not in maze.solid:
            return fault(f"The path leaves the maze {step}.", "Cells are (row,col), counted from 0.", (one, other))
        if other in around(maze.grid, one):
            hint = THROUGH_A_WALL
            return fault(f"The path goes through a wall {step}.", hint, (one, other), walls=(edge(one, other),))
        hint = "List each cell of the path once, and none of those that the search backed out of."
        return fault(f"The path {'stands still' if one == other else 'jumps'} {step}.", hint, (one, other))
    if path[-1] != last:
        hint = "The exit is the last cell of the path: add it before you stop."
        return fault(f"The path ends at {at(path[-1])}, not at the {last_name} {at(last)}.", hint, path[-1:])
    if judged.is_declared and not rules.may_revisit and len(set(path)) < len(path):
        twice = next(cell for cell, times in Counter(path).items() if times > 1)
        return fault(
            f"The path passes {at(twice)} twice.", "Leave out the cells that the search backed out of.", [twice]
        )
    return None


def _drawing_fault(judged: JudgedMaze, drawn: DrawnPath, listed: Sequence[Cell] | None) -> Finding | None:
    """Return what is wrong with a drawn path. `listed` is the solver's list of cells, if any, known to be valid."""
    maze = drawn.maze
    if walls := sorted(gap for gap in drawn.gaps if not maze.graph.has_edge(*gap)):
        hint = THROUGH_A_WALL
        return _drawn_failure(
            drawn, f"The drawn path goes through {between(maze, walls[0])}.", hint, walls[0], walls=(walls[0],)
        )
    is_unordered = not listed and (maze.grid == "tiles" or judged.assignment.solving.may_revisit)
    if is_unordered and is_plain_walk(maze, drawn.cells, judged.entrance, judged.exit):
        return None
    if solid := sorted(cell for cell in drawn.cells if cell not in maze.graph) if maze.solid else None:
        return _drawn_failure(drawn, f"The path is drawn on a wall, at {at(solid[0])}.", THROUGH_A_WALL, solid)
    if is_unordered:
        return _unordered_fault(judged, drawn)
    path = listed or _route(judged, drawn)
    if path is None:
        return _break_in(judged, drawn)
    if unmarked := [cell for cell in path if cell not in drawn.cells]:
        message = f"The drawing leaves out {count(len(unmarked), 'cell')} of the listed path, first {at(unmarked[0])}."
        return _drawn_failure(drawn, message, "Draw from the same list that you print, both ends included.", unmarked)
    if strays := sorted(drawn.cells.difference(path)):
        message = f"The drawing marks {count(len(strays), 'cell')} off the path, first {at(strays[0])}."
        return _drawn_failure(drawn, message, _CLEAR_MARKS, strays)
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


def _unordered_fault(judged: JudgedMaze, drawn: DrawnPath) -> Finding | None:
    """Judge marks that say nothing of their order: some order of them must be a path."""
    ends = judged.entrance, judged.exit
    if not drawn.cells.issuperset(ends):
        return _break_in(judged, drawn)
    marked = _marked_graph(drawn)
    reached = nx.node_connected_component(marked, judged.entrance)
    if judged.exit not in reached:
        return _break_in(judged, drawn)
    strays = drawn.cells - reached if judged.assignment.solving.may_revisit else cells_off_every_path(marked, *ends)
    if strays:
        message = f"The drawing marks {count(len(strays), 'cell')} off the path, first {at(min(strays))}."
        return _drawn_failure(drawn, message, _CLEAR_MARKS, sorted(strays))
    if judged.assignment.solving.may_revisit:
        return None
    try:
        tangle = first_tangle(marked, *ends)
    except SearchTooLongError as unsettled:
        message = "The marks join the entrance to the exit, but they touch in too many places to find their order."
        finding = _drawn_failure(drawn, message, "Look at the path by eye.", unsettled.cells)
        return replace(finding, status="warning")
    if tangle is None:
        return None
    message = f"The marks are no single path: no walk passes each of the {len(tangle)} from {at(tangle[0])} just once."
    return _drawn_failure(drawn, message, _CLEAR_MARKS, tangle)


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
    # A mark in the wrong gap may mislead the search, so it is tried without the gaps too.
    for gaps in dict.fromkeys((drawn.gaps, frozenset[Edge]())):
        with suppress(SearchTooLongError):
            if route := through_every_cell(marked, judged.entrance, judged.exit, gaps)[0]:
                return route
    return direct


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
