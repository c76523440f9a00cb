"""The pathfinder assignment's maze.ps: the walls; the walls and the path; the walls, the dead ends and the path."""

from collections.abc import Iterator
from itertools import pairwise
from math import inf

from mazeref.errors import MazeError
from mazeref.grid import Cell, Grid
from mazeref.maze import Maze, Solution

_LEFT, _TOP, _CELL = 54, 708, 10  # in points
_HEX_CORNERS = ((-3, 5), (3, 5), (6, 0), (3, -5), (-3, -5), (-6, 0))  # from the centre; side i starts at corner i
_PAGE_WIDTH, _PAGE_HEIGHT = 612, 792

Point = tuple[int, int]


def to_postscript(maze: Maze, solution: Solution, *, dead_ends: bool = True) -> str:
    """Of a square or flat-hex maze. Without `dead_ends` there is no third page."""
    grid = maze.grid
    if grid.kind == "tiles":
        raise MazeError("a PostScript file cannot show tiles: use ascii, json or svg")
    if grid.kind == "hex" or maze.tunnels:
        raise MazeError("PostScript can show neither a hex grid with pointy tops nor tunnels: use svg, json or ascii")
    if (maze.entrance, maze.exit) != grid.corners:
        raise MazeError("PostScript shows only mazes that run from top left to bottom right: use svg, json or ascii")
    walls = list(_walls(maze) if grid.kind == "square" else _hex_walls(maze))
    steps = [_stroke(_centre(grid, one), _centre(grid, other)) for one, other in pairwise(solution.path)]
    # A path of one cell has no step, so it is a dot.
    steps = steps or [_stroke(_centre(grid, cell), _centre(grid, cell)) for cell in solution.path]
    path = ["0 0 1 setrgbcolor", "3 setlinewidth", "1 setlinecap", *steps]
    pages = {"Maze": walls, "Path": walls + path}
    if dead_ends:
        pages["Path and dead ends"] = [*walls, "1 0 0 setrgbcolor", *_dead_ends(maze, solution), *path]

    # The coordinates are fixed, so a large maze gets larger paper, and is lifted on to it.
    right, bottom = _corner(grid.rows, grid.cols)
    lift = max(0, _LEFT - bottom)
    width, height = max(_PAGE_WIDTH, right + _LEFT), _PAGE_HEIGHT + lift
    lines = ["%!PS-Adobe-2.0", f"%%BoundingBox: 0 0 {width} {height}", f"%%Pages: {len(pages)}", "%%EndComments"]
    if (width, height) != (_PAGE_WIDTH, _PAGE_HEIGHT):
        lines.append(f"<< /PageSize [{width} {height}] >> setpagedevice")
    for number, (title, drawing) in enumerate(pages.items(), 1):
        lines.append(f"%%Page: {number} {number}")
        if lift:
            lines.append(f"0 {lift} translate")
        lines += ["/Helvetica findfont 20 scalefont setfont", f"{_LEFT} {_TOP + 22} moveto ({title}) show"]
        lines += [*drawing, "showpage"]
    return "\n".join([*lines, "%%EOF", ""])


def _walls(maze: Maze) -> Iterator[str]:
    """The left and top border first, as it gives the size; then each cell's right and lower wall."""
    yield _stroke(_corner(maze.grid.rows, 0), _corner(0, 0), _corner(0, maze.grid.cols))
    for row, col in maze.grid.cells:
        if not maze.is_open((row, col), (row, col + 1)):
            yield _stroke(_corner(row, col + 1), _corner(row + 1, col + 1))
        if not maze.is_open((row, col), (row + 1, col)):
            yield _stroke(_corner(row + 1, col), _corner(row + 1, col + 1))


def _hex_walls(maze: Maze) -> Iterator[str]:
    """One stroke for each side that has a wall."""
    grid = maze.grid
    for cell in grid.cells:
        x, y = _centre(grid, cell)
        corners = [(x + right, y + up) for right, up in (*_HEX_CORNERS, _HEX_CORNERS[0])]
        for side, ends in zip(grid.sides, pairwise(corners), strict=True):
            other = grid.beyond(cell, side)
            if (cell < other or other not in grid) and not maze.is_open(cell, other):
                yield _stroke(*ends)


def _dead_ends(maze: Maze, solution: Solution) -> Iterator[str]:
    """From each dead-end cell back to the neighbour that was visited first."""
    turn = {cell: number for number, cell in enumerate(dict.fromkeys(solution.visits))}
    for cell in solution.dead_ends:
        ways = [other for other in maze.grid.neighbours(cell) if maze.is_open(cell, other)]
        back = min(ways, key=lambda other: turn.get(other, inf), default=cell)
        yield _stroke(_centre(maze.grid, cell), _centre(maze.grid, back))


def _corner(row: int, col: int) -> Point:
    return _LEFT + _CELL * col, _TOP - _CELL * row


def _centre(grid: Grid, cell: Cell) -> Point:
    if grid.kind == "flat-hex":
        row, col = cell
        return _LEFT + 6 + 9 * col, _TOP - 5 - 10 * row - 5 * (col % 2)
    x, y = _corner(*cell)
    return x + _CELL // 2, y - _CELL // 2


def _stroke(start: Point, *points: Point) -> str:
    return "\n".join(["newpath", f"{start[0]} {start[1]} moveto", *(f"{x} {y} lineto" for x, y in points), "stroke"])
