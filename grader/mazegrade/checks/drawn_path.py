"""What is wrong with a path that is marked on a drawing. Marks have no order, so one is looked for."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

import networkx as nx

from mazegrade.checks.base import Finding, JudgedMaze, count, failed
from mazegrade.checks.maze import between
from mazegrade.model.geometry import Cell, around, at, edge
from mazegrade.model.reading import DrawnPath

SPARE_STEPS = 200_000
THROUGH_A_WALL = "Test for a wall before each step, on the same side as the step."


def drawing_fault(judged: JudgedMaze, drawn: DrawnPath, listed: Sequence[Cell] | None) -> Finding | None:
    """`listed` is the same solver's list of cells, if it gave one. It is known to be a valid path."""
    maze = drawn.maze
    if walls := sorted(gap for gap in drawn.gaps if not maze.graph.has_edge(*gap)):
        hint = THROUGH_A_WALL
        return _fault(
            drawn, f"The drawn path goes through {between(maze, walls[0])}.", hint, walls[0], walls=(walls[0],)
        )
    path = listed or _route(judged, drawn)
    if path is None:
        return _break_in(judged, drawn)
    if unmarked := [cell for cell in path if cell not in drawn.cells]:
        message = f"The drawing leaves out {count(len(unmarked), 'cell')} of the listed path, first {at(unmarked[0])}."
        return _fault(drawn, message, "Draw from the same list that you print, both ends included.", unmarked)
    if strays := sorted(drawn.cells.difference(path)):
        message = f"The drawing marks {count(len(strays), 'cell')} off the path, first {at(strays[0])}."
        return _fault(drawn, message, "Clear a cell's mark when the search backs out of it.", strays)
    # In a text the cells are the path, and a mark in a gap is an ornament. In PostScript the strokes are the path.
    if judged.output.reading.format != "ps":
        return None
    steps = {edge(*step) for step in pairwise(path)}
    if stray_gaps := sorted(drawn.gaps - steps):
        message = f"The drawing marks the gap between {at(stray_gaps[0][0])} and {at(stray_gaps[0][1])}, off the path."
        hint = "Mark a gap only where the path steps from the cell on one side to the cell on the other."
        return _fault(drawn, message, hint, stray_gaps[0], walls=tuple(stray_gaps))
    if missing := sorted(steps - drawn.gaps):
        message = f"The drawn path breaks between {at(missing[0][0])} and {at(missing[0][1])}."
        return _fault(drawn, message, "Mark every cell of the path as visited, and none as a dead end.", missing[0])
    return None


def _fault(drawn: DrawnPath, message: str, hint: str, cells: Iterable[Cell], **witness: object) -> Finding:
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
    """In a maze with loops a path can pass beside itself, and then only trying tells where it turned."""
    path = {start: None}

    def choices(cell: Cell) -> list[Cell]:
        """Best last: a marked gap, and then the cell with the fewest other ways in."""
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
    """Where marks that do not join the entrance to the exit give out."""
    for name, cell in (("entrance", judged.entrance), ("exit", judged.exit)):
        if cell not in drawn.cells:
            hint = "Both ends belong to the path. A loop over parents often stops one cell short."
            return _fault(drawn, f"The drawn path leaves out the {name}, {at(cell)}.", hint, (cell,))
    reached = nx.single_source_shortest_path_length(_marked_graph(drawn), judged.entrance)
    last = max(reached, key=reached.__getitem__)
    for beyond in around(drawn.maze.grid, last):
        if beyond in drawn.cells and beyond not in reached and len(drawn.maze.graph[last]) == 1:
            message = f"The drawn path goes through {between(drawn.maze, (last, beyond))}."
            hint = THROUGH_A_WALL
            return _fault(drawn, message, hint, (last, beyond), walls=(edge(last, beyond),))
    message = f"The drawn path breaks off at {at(last)}: no passage leads on to a marked cell."
    return _fault(drawn, message, "A cell of the path is not marked, or the path goes through a wall here.", (last,))
