"""The entrance, the exit and the border."""

from mazegrade.checks.base import maze_check
from mazegrade.model.finding import Finding, JudgedMaze, count, failed, passed
from mazegrade.model.geometry import Cell, Edge, around, at
from mazegrade.model.maze import Maze


@maze_check("maze.openings")
def openings(judged: JudgedMaze) -> Finding:
    """The entrance and the exit are where asked, and the border has no other gap.

    Each end may be open on any of its outer sides.
    """
    for maze in judged.parsed.drawings:
        if (maze.rows, maze.cols) != (judged.maze.rows, judged.maze.cols):
            continue  # maze.same reports it
        if finding := _missing_end(judged, maze) or _misplaced_end(judged, maze) or _gap_fault(judged, maze):
            return finding
    if judged.is_declared:
        return passed(f"The entrance is at {at(judged.entrance)} and the exit at {at(judged.exit)}.")
    return passed(f"The entrance is at {at(judged.entrance)} and the exit at {at(judged.exit)}, with no other gap.")


def lacks_an_end(judged: JudgedMaze) -> bool:
    """Whether a maze has no entrance or no exit between which a path could be judged."""
    return judged.given_maze is None and _missing_end(judged, judged.maze) is not None


def _missing_end(judged: JudgedMaze, maze: Maze) -> Finding | None:
    rule = judged.assignment.maze.ends
    if rule == "gaps" and maze.gaps is not None and len(_gaps(maze)) < 2:
        message = f"The border has {count(len(_gaps(maze)), 'gap')}, and it needs two: the entrance and the exit."
        return failed(
            message, "Open the border after carving.", cells=tuple(cell for cell, _ in _gaps(maze)), maze=maze
        )
    ends = (
        ("entrance", judged.maze.entrance, judged.case.entrance, judged.entrance),
        ("exit", judged.maze.exit, judged.case.exit, judged.exit),
    )
    for name, shown, asked, cell in ends:
        if shown is None and (rule == "marked" or (rule == "stated" and asked is None)):
            return failed(f"The {name} is not {rule}.", f"Show exactly one {name}, as the sheet does.", maze=maze)
        if cell in maze.solid:
            hint = f"Leave the {name} free, also when the number of rows or columns is even."
            return failed(f"The {name}, {at(cell)}, is a wall.", hint, cells=(cell,), maze=maze)
    return None


def _gaps(maze: Maze) -> list[Edge]:
    """Return the gaps in the border. A free corner tile is one gap, though it is open on two sides."""
    gaps = sorted(maze.gaps or ())
    return list(dict(gaps).items()) if maze.grid == "tiles" else gaps


def _gap_fault(judged: JudgedMaze, maze: Maze) -> Finding | None:
    """Hold the border to the number of gaps that is asked for, or else to the rule of `maze.openings`."""
    rules, gaps = judged.assignment.maze, _gaps(maze)
    asked = rules.border_gaps
    if asked is None and maze.grid == "tiles" and rules.ends == "gaps":
        asked = 2
    if asked is None or maze.gaps is None:
        return _tile_border_fault(judged, maze) if maze.grid == "tiles" else _border_fault(judged, maze)
    if len(gaps) == asked:
        return None
    message = f"The border has {count(len(gaps), 'gap')}, where the assignment asks for {asked}."
    spare = [cell for cell, _ in gaps if cell not in (judged.entrance, judged.exit)]
    hint = "Keep the border whole while you carve, and open its gaps afterwards."
    return failed(message, hint, cells=tuple(spare or (cell for cell, _ in gaps)), maze=maze)


def _tile_border_fault(judged: JudgedMaze, maze: Maze) -> Finding | None:
    """Tiles need no border, unless the assignment says how it opens."""
    rule, ends = judged.assignment.maze.openings, (judged.entrance, judged.exit)
    free = [tile for tile, _ in _gaps(maze)]
    if rule == "gaps" and (inside := [end for end in ends if end not in free]):
        return failed(
            f"The end at {at(inside[0])} is not in the border.", "Open the border there.", cells=(inside[0],), maze=maze
        )
    if rule != "any" and (spare := tuple(tile for tile in free if tile not in ends)):
        message = f"The border has {count(len(spare), 'gap')} too many, the first at {at(spare[0])}."
        return failed(message, "Keep the border whole while you carve.", cells=spare, maze=maze)
    return None


def _misplaced_end(judged: JudgedMaze, maze: Maze) -> Finding | None:
    # JSON that names no ends means the two corners.
    unstated = ((0, 0), (maze.rows - 1, maze.cols - 1)) if maze.gaps is None else (None, None)
    ends = (
        ("entrance", maze.entrance or unstated[0], judged.entrance),
        ("exit", maze.exit or unstated[1], judged.exit),
    )
    if (
        maze.grid == "tiles"
        and judged.assignment.maze.ends == "gaps"
        and not (judged.case.entrance or judged.case.exit)
    ):
        return None  # any two gaps will do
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
