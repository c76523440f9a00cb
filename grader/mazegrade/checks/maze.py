"""The maze itself: its size, walls, loops, openings and tunnels, and whether all its drawings agree."""

from collections.abc import Iterator
from itertools import pairwise

import networkx as nx

from mazegrade.algorithms import allows_loops
from mazegrade.checks.base import maze_check, solution_check
from mazegrade.model.finding import Finding, JudgedMaze, count, failed, passed, skipped
from mazegrade.model.geometry import Cell, Edge, around, at, cell_shape, edge, neighbours
from mazegrade.model.maze import Maze
from mazegrade.model.reading import Solution


def distinct_drawings(judged: JudgedMaze) -> list[Maze]:
    """Each set of walls once. Drawings with the same walls share a graph."""
    first: dict[int, Maze] = {}
    for drawing in judged.parsed.drawings:
        first.setdefault(id(drawing.graph), drawing)
    return list(first.values())


@maze_check("maze.size", asked=lambda assignment, case: case.rows > 0)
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


@maze_check("maze.walls")
def walls(judged: JudgedMaze) -> Finding:
    """Both sides of each wall agree, and passages join neighbours only."""
    for maze in judged.parsed.drawings:
        if maze.wall_faults:
            fault, others = maze.wall_faults[0], len(maze.wall_faults) - 1
            message = fault.message
            if others:
                message += f" There {'is' if others == 1 else 'are'} {others} more like it."
            hint = "A wall lies between two neighbours. When you remove it, remove it from both."
            return failed(message, hint, cells=fault.cells, line=fault.line, maze=maze)
    return passed("Both sides of every wall agree.")


@maze_check("maze.connected")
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


@maze_check("maze.acyclic", asked=lambda assignment, case: not allows_loops(assignment, case))
def acyclic(judged: JudgedMaze) -> Finding | None:
    """No loop. Tunnels are edges like any other."""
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


@maze_check("maze.braid", asked=lambda assignment, case: case.generator == "braid")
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


@maze_check("maze.tunnels", asked=lambda assignment, case: bool(case.tunnels))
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


@maze_check("maze.openings")
def openings(judged: JudgedMaze) -> Finding:
    """Entrance and exit are where asked, and the border has no other gap."""
    for maze in judged.parsed.drawings:
        if (maze.rows, maze.cols) != (judged.maze.rows, judged.maze.cols):
            continue  # maze.same reports it
        if finding := _misplaced_end(judged, maze) or _border_fault(judged, maze):
            return finding
    return passed(f"The entrance is at {at(judged.entrance)} and the exit at {at(judged.exit)}, with no other gap.")


def _misplaced_end(judged: JudgedMaze, maze: Maze) -> Finding | None:
    # JSON that names no ends means the two corners.
    unstated = ((0, 0), (maze.rows - 1, maze.cols - 1)) if maze.gaps is None else (None, None)
    ends = (
        ("entrance", maze.entrance or unstated[0], judged.entrance),
        ("exit", maze.exit or unstated[1], judged.exit),
    )
    for name, found, asked in ends:
        if found is not None and found != asked:
            hint = f"Leave the {name} where the assignment puts it. Cells are (row,col), counted from 0."
            return failed(f"The {name} is at {at(found)}, not at {at(asked)}.", hint, cells=(found, asked), maze=maze)
    return None


def _border_fault(judged: JudgedMaze, maze: Maze) -> Finding | None:
    if maze.gaps is None:
        return None
    rule = judged.assignment.maze.openings
    spare = sorted(maze.gaps)
    for name, cell in () if rule == "closed" else (("entrance", judged.entrance), ("exit", judged.exit)):
        gap = next((gap for gap in _outer_walls(maze, cell) if gap in spare), None)
        if gap:
            spare.remove(gap)
        elif rule == "gaps":
            hint = "Leave out the outer wall above the entrance, and the one below the exit."
            message = f"The border is closed at the {name}, {at(cell)}."
            return failed(message, hint, cells=(cell,), walls=tuple(_outer_walls(maze, cell)[:1]), maze=maze)
    if rule != "closed":  # a corner may be open on both of its outer sides
        spare = [gap for gap in spare if gap[0] not in (judged.entrance, judged.exit)]
    ends_are_free = rule == "any" and not (judged.case.entrance or judged.case.exit)
    if not spare or (ends_are_free and len(maze.gaps) <= 2):
        return None
    message = f"The border has {count(len(spare), 'gap')} too many, the first at {at(spare[0][0])}."
    hint = "Remove only walls that lie between two cells. Check the bounds before you carve towards a neighbour."
    return failed(message, hint, cells=tuple(cell for cell, _ in spare), walls=tuple(spare), maze=maze)


def _outer_walls(maze: Maze, cell: Cell) -> list[Edge]:
    """Return a cell's walls on the border, those above and below first, where gaps are usually drawn."""
    outside = [other for other in around(maze.grid, cell) if other not in maze.graph]
    return [(cell, other) for other in sorted(outside, key=lambda other: other[0] == cell[0])]


@maze_check("maze.same", asked=lambda assignment, case: bool(case.solvers))
def same_drawings(judged: JudgedMaze) -> Finding | None:
    """All drawings of one case show the same walls."""
    first, *others = distinct_drawings(judged)
    hint = "Generate the maze once, and hand that one to each solver and each printer."
    for other in others:
        if finding := _compare(first, other, f"This drawing differs from the one on line {first.line}", hint):
            return finding
    if len(judged.parsed.drawings) > 1 or judged.parsed.solutions:
        return passed("All drawings and solutions show one maze.")
    # One drawing is no evidence, where the assignment asks for solutions too.
    return skipped("output.sections") if judged.case.solvers and judged.assignment.output.sections else None


@solution_check("maze.same", sections=(), shares_id=True)
def solver_leaves_walls(judged: JudgedMaze, solution: Solution) -> Finding | None:
    """Under a harness, the walls are the same after a solver has run."""
    if solution.maze_after is None:
        return None
    hint = "A solver may only look at walls. Keep what it has visited in a structure of its own."
    return _compare(solution.maze, solution.maze_after, "The solver changed the maze", hint)


def _compare(first: Maze, other: Maze, subject: str, hint: str) -> Finding | None:
    if (other.grid, other.rows, other.cols) != (first.grid, first.rows, first.cols):
        message = f"{subject}: it is {other.rows}x{other.cols}, not {first.rows}x{first.cols}."
        return failed(message, hint, maze=other)
    differences = tuple(wall_differences(first, other))
    if not differences:
        return None
    message = f"{subject} in {count(len(differences), 'place')}, first at {between(first, differences[0])}."
    return failed(message, hint, cells=differences[0], walls=differences, maze=other)
