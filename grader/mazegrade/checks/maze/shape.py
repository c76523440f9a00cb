"""The maze itself: its size and walls, what is connected, and its loops, blocks and tunnels."""

from collections.abc import Callable
from itertools import pairwise

import networkx as nx

from mazegrade.algorithms import allows_loops
from mazegrade.checks.base import maze_check
from mazegrade.checks.cases import loop_rule
from mazegrade.model.finding import Finding, JudgedMaze, count, failed, passed, skipped
from mazegrade.model.geometry import Cell, Edge, at, cell_shape, edge, neighbours
from mazegrade.model.maze import Maze


def distinct_drawings(judged: JudgedMaze) -> list[Maze]:
    """Each set of walls once. Drawings with the same walls share a graph."""
    first: dict[int, Maze] = {}
    for drawing in judged.parsed.drawings:
        first.setdefault(id(drawing.graph), drawing)
    return list(first.values())


@maze_check("maze.size", asked=lambda assignment, case: case.rows > 0)
def size(judged: JudgedMaze) -> Finding | None:
    """The rows, columns and grid are those asked for, or else those that the file states.

    In a final mark, work whose every maze is smaller than every case earns nothing for those mazes. A self-check does
    not charge that, but says what the final mark would be.
    """
    maze, case, stated = judged.maze, judged.case, judged.parsed.stated_size
    found = (maze.rows, maze.cols)
    if case.rows == 0:
        return None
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


@maze_check("maze.walls", asked=lambda assignment, case: case.grid != "tiles")
def walls(judged: JudgedMaze) -> Finding | None:
    """Both sides of each wall agree, and passages join neighbours only."""
    for maze in judged.parsed.drawings:
        if maze.wall_faults:
            fault, others = maze.wall_faults[0], len(maze.wall_faults) - 1
            message = fault.message
            if others:
                message += f" There {'is' if others == 1 else 'are'} {others} more like it."
            hint = "A wall lies between two neighbours. When you remove it, remove it from both."
            return failed(message, hint, cells=fault.cells, line=fault.line, maze=maze)
    return None if judged.maze.grid == "tiles" else passed("Both sides of every wall agree.")


@maze_check("maze.connected")
def connected(judged: JudgedMaze) -> Finding:
    """Every free cell can be reached from every other. With `reach = "ends"`, only the exit need be reachable."""
    if not judged.graph:
        return failed("The maze is all wall.", "Open some cells. Are the characters for wall and floor swapped?")
    if judged.case.reach == "ends":
        return _ends_joined(judged)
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


def _ends_joined(judged: JudgedMaze) -> Finding:
    if judged.entrance not in judged.graph or judged.exit not in judged.graph:
        return skipped("maze.openings")
    if judged.best_path:
        return passed("The exit can be reached from the entrance.")
    areas = [nx.node_connected_component(judged.graph, end) for end in (judged.entrance, judged.exit)]
    smaller = min(areas, key=len)
    return failed(
        f"No path leads from the entrance at {at(judged.entrance)} to the exit at {at(judged.exit)}.",
        "Make sure that the carving reaches the exit, also when the number of rows or columns is even.",
        cells=tuple(sorted(smaller)),
    )


@maze_check("maze.acyclic", asked=lambda assignment, case: not allows_loops(assignment, case))
def acyclic(judged: JudgedMaze) -> Finding | None:
    """The maze has no loop, where loops are forbidden. A tunnel counts like any other passage."""
    if allows_loops(judged.assignment, judged.case):
        return None
    for maze in distinct_drawings(judged):
        if maze.loops:
            loop = _a_loop(maze)
            message = f"A loop of {count(len(loop), 'cell')} runs through {at(loop[0])}."
            if maze.loops > 1:
                message += f" The maze has {maze.loops} passages too many."
            through_tunnel = any(edge(*step) in maze.tunnels for step in pairwise((*loop, loop[0])))
            hint = (
                "A tunnel already joins its two ends: treat it as a passage that was carved before you began."
                if through_tunnel
                else "A wall was removed between two cells that were already joined. Test for that before you carve."
            )
            if maze.grid == "tiles" and len(loop) == 4:
                hint = "Four free tiles in a square are a loop. Free a tile only if it touches just one free tile."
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


@maze_check("maze.loops", asked=lambda assignment, case: loop_rule(assignment, case) == "demanded")
def loops(judged: JudgedMaze) -> Finding | None:
    """There are at least as many independent loops as are demanded."""
    if loop_rule(judged.assignment, judged.case) != "demanded":
        return None
    found, least = judged.maze.loops, judged.case.least_loops
    has = f"The maze has {count(found, 'loop') if found else 'no loop'}"
    if found >= least:
        return passed(f"{has}.")
    hint = "After carving, open more walls between cells that are already joined. Each one makes a loop."
    return failed(f"{has}, and it needs at least {least}.", hint)


@maze_check(
    "maze.blocks", asked=lambda assignment, case: bool(assignment.maze.no_open_block or assignment.maze.no_solid_block)
)
def blocks(judged: JudgedMaze) -> Finding | None:
    """No square of the forbidden side is all open, or all wall."""
    rules, maze = judged.assignment.maze, judged.maze
    if not (rules.no_open_block or rules.no_solid_block):
        return None
    graph, edge_at = maze.graph, maze.graph.has_edge

    def has_no_post(row: int, col: int) -> bool:
        """Whether the four cells around the lower right corner of this one are open to each other."""
        here, right, below, across = (row, col), (row, col + 1), (row + 1, col), (row + 1, col + 1)
        return edge_at(here, right) and edge_at(here, below) and edge_at(right, across) and edge_at(below, across)

    if (side := rules.no_open_block) and (corner := _first_square(maze, max(side - 1, 1), has_no_post)):
        hint = "Before you open a wall, test whether that leaves such an area with no wall in it."
        return failed(f"The {side}x{side} area at {at(corner)} is all open.", hint, cells=_square(corner, side))
    if (side := rules.no_solid_block) and (corner := _first_square(maze, side, lambda *cell: cell not in graph)):
        hint = "Carve the whole grid, also when the number of rows or columns is even."
        return failed(f"The {side}x{side} area at {at(corner)} is all wall.", hint, cells=_square(corner, side))
    return passed("The maze has no block that is too large.")


def _first_square(maze: Maze, side: int, holds: Callable[[int, int], bool]) -> Cell | None:
    """Return the top left cell of the first square of this side in which every cell satisfies `holds`."""
    heights = [0] * maze.cols  # of the column of such cells that ends in this row
    for row in range(maze.rows):
        width = 0
        for col in range(maze.cols):
            heights[col] = heights[col] + 1 if holds(row, col) else 0
            width = width + 1 if heights[col] >= side else 0
            if width == side:
                return row - side + 1, col - side + 1
    return None


def _square(corner: Cell, side: int) -> tuple[Cell, ...]:
    return tuple((corner[0] + down, corner[1] + right) for down in range(side) for right in range(side))


@maze_check("maze.braid", asked=lambda assignment, case: case.generator == "braid")
def braid(judged: JudgedMaze) -> Finding | None:
    """A braid has no dead end: every cell has two ways out. A gap in the border is a way out."""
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


@maze_check("maze.tunnels", asked=lambda assignment, case: bool(case.tunnels))
def tunnels(judged: JudgedMaze) -> Finding | None:
    """The maze has exactly the tunnels that are asked for, and each leads both ways."""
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


def between(maze: Maze, pair: Edge) -> str:
    noun = "wall" if pair[1] in neighbours(maze.grid, maze.rows, maze.cols, pair[0]) else "tunnel"
    return f"the {noun} between {at(pair[0])} and {at(pair[1])}"
