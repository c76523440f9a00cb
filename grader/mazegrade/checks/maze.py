"""The maze itself: its size and its walls, and whether it is perfect or a braid."""

from collections.abc import Iterator
from itertools import pairwise

import networkx as nx

from mazegrade.checks.base import Finding, JudgedMaze, case_check, count, failed, passed
from mazegrade.model.geometry import Cell, Edge, at, cell_shape, edge, neighbours
from mazegrade.model.maze import Maze


def distinct_drawings(judged: JudgedMaze) -> list[Maze]:
    """Each set of walls once. Drawings with the same walls share a graph."""
    first: dict[int, Maze] = {}
    for drawing in judged.parsed.drawings:
        first.setdefault(id(drawing.graph), drawing)
    return list(first.values())


@case_check("maze.size", asked=lambda assignment, case: case.rows > 0)
def size(judged: JudgedMaze) -> Finding | None:
    """Rows and columns are those asked for, or else those that the file itself states."""
    maze, case, stated = judged.maze, judged.case, judged.parsed.stated_size
    found = (maze.rows, maze.cols)
    shape, asked = cell_shape(maze.grid), cell_shape(case.grid)
    if shape != asked:
        message = f"The grid is {shape}, not {asked}."
        if judged.output.reading.format == "ps":
            message += f' If the course uses the {shape} edition, the assignment needs maze.grid = "{shape}".'
        return failed(message, f"This case asks for {asked} cells.")
    if found != (case.rows, case.cols):
        swapped = found == (case.cols, case.rows)
        hint = "Rows and columns are swapped." if swapped else "Take the size from the input, rows first."
        return failed(f"The maze is {maze.rows}x{maze.cols}, where {case.rows}x{case.cols} was asked for.", hint)
    if stated and judged.output.case is None and sorted(stated.value) != sorted(found):
        message = f"The maze is {maze.rows}x{maze.cols}, but the file says {stated.value[0]}x{stated.value[1]}."
        return failed(message, "Check the bounds of the loops that print it.", line=stated.line)
    return passed(f"The maze is {maze.rows}x{maze.cols}.")


@case_check("maze.walls")
def walls(judged: JudgedMaze) -> Finding:
    """Both sides of each wall agree, and passages join neighbours only."""
    for maze in judged.parsed.drawings:
        if maze.wall_faults:
            fault, others = maze.wall_faults[0], len(maze.wall_faults) - 1
            message = fault.message + (f" There {'is' if others == 1 else 'are'} {others} more like it." * bool(others))
            hint = "A wall lies between two neighbours. When you remove it, remove it from both."
            return failed(message, hint, cells=fault.cells, line=fault.line, maze=maze)
    return passed("Both sides of every wall agree.")


@case_check("maze.connected")
def connected(judged: JudgedMaze) -> Finding:
    """Every cell can be reached from every other."""
    for maze in distinct_drawings(judged):
        if maze.pieces > 1:
            areas = list(nx.connected_components(maze.graph))
            areas.remove(max(areas, key=len))
            sealed = min(areas, key=len)
            cells = tuple(sorted(sealed))
            message = f"{count(len(cells), 'cell')} at {at(cells[0])} cannot be reached from the rest of the maze"
            message += "." if maze.pieces == 2 else f", which falls into {maze.pieces} pieces."
            hint = "The generator stopped too early, or marked a cell as visited without opening a wall to it."
            return failed(message, hint, cells=cells, maze=maze)
    return passed("Every cell can be reached.")


@case_check("maze.acyclic", asked=lambda assignment, case: case.generator != "braid")
def acyclic(judged: JudgedMaze) -> Finding | None:
    """No loop. Tunnels are edges like any other."""
    if judged.case.generator == "braid":
        return None
    for maze in distinct_drawings(judged):
        if maze.loops:
            loop = _a_loop(maze)
            message = f"A loop of {count(len(loop), 'cell')} runs through {at(loop[0])}."
            message += f" The maze has {maze.loops} passages too many." * (maze.loops > 1)
            through_tunnel = any(edge(*step) in maze.tunnels for step in pairwise((*loop, loop[0])))
            hint = (
                "A tunnel already joins its two ends: treat it as a passage that was carved before you began."
                if through_tunnel
                else "A wall was removed between two cells that were already joined. Test for that before you carve."
            )
            return failed(message, hint, cells=loop, maze=maze)
    return passed("The maze has no loop.")


def _a_loop(maze: Maze) -> tuple[Cell, ...]:
    """A short loop, in order: the shortest way round the first edge that closes one."""
    if maze.doubled:
        return maze.doubled[0]
    joined: nx.utils.UnionFind[Cell] = nx.utils.UnionFind()
    for one, other in maze.graph.edges:
        if joined[one] == joined[other]:
            return tuple(nx.shortest_path(nx.restricted_view(maze.graph, [], [(one, other)]), one, other))
        joined.union(one, other)
    raise AssertionError("a maze with more edges than a forest has a loop")


@case_check("maze.braid", asked=lambda assignment, case: case.generator == "braid")
def braid(judged: JudgedMaze) -> Finding | None:
    """No dead end: every cell has two ways out, of which a gap in the border is one."""
    if judged.case.generator != "braid":
        return None
    for maze in distinct_drawings(judged):
        with_gap = {cell for cell, _ in maze.gaps or ()}
        ends = tuple(cell for cell, ways in maze.graph.adjacency() if len(ways) == 1 and cell not in with_gap)
        if ends:
            hint = "After carving, open one more wall of every cell that has a single passage, the first cell too."
            message = f"The maze has {count(len(ends), 'dead end')}, the first at {at(ends[0])}."
            return failed(message, hint, cells=ends, maze=maze)
    return passed("The maze has no dead end.")


@case_check("maze.tunnels", asked=lambda assignment, case: bool(case.tunnels))
def tunnels(judged: JudgedMaze) -> Finding | None:
    """Exactly the tunnels asked for, both ways."""
    maze = judged.maze
    asked = {edge(*tunnel) for tunnel in judged.case.tunnels}
    faults = [
        *((ends, "works in one direction only") for ends in maze.one_way_tunnels),
        *((ends, "is missing") for ends in sorted(asked - set(maze.tunnels))),
        *((ends, "was not asked for") for ends in sorted(set(maze.tunnels) - asked)),
    ]
    if faults:
        ends, fault = faults[0]
        hint = "Tunnels exist before generation. Leave both ends of each as they were given."
        return failed(f"The tunnel from {at(ends[0])} to {at(ends[1])} {fault}.", hint, cells=ends)
    return passed(f"The maze has the {count(len(asked), 'tunnel')} asked for.") if asked else None


def wall_differences(one: Maze, other: Maze) -> Iterator[Edge]:
    """The edges that only one of two mazes of one size has, in reading order."""
    adjacent = dict(other.graph.adjacency())
    for cell, joined in one.graph.adjacency():
        if joined.keys() != adjacent[cell].keys():
            yield from ((cell, near) for near in sorted(joined.keys() ^ adjacent[cell].keys()) if cell < near)


def between(maze: Maze, pair: Edge) -> str:
    noun = "wall" if pair[1] in neighbours(maze.grid, maze.rows, maze.cols, pair[0]) else "tunnel"
    return f"the {noun} between {at(pair[0])} and {at(pair[1])}"
