"""The entrance, the exit and the border."""

from mazegrade.checks.base import Finding, JudgedMaze, case_check, count, failed, passed
from mazegrade.model.geometry import Cell, Edge, around, at
from mazegrade.model.maze import Maze


@case_check("maze.openings")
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
    """Those above and below first, since that is where the sheets draw their gaps."""
    outside = [other for other in around(maze.grid, cell) if other not in maze.graph]
    return [(cell, other) for other in sorted(outside, key=lambda other: other[0] == cell[0])]
