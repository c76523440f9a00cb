"""The ASCII report: the maze, then for each solver its visits, its path and its counts."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import pairwise

from mazeref.errors import MazeError
from mazeref.grid import Cell, Grid, spell
from mazeref.maze import Maze, Solution
from mazeref.writers.tiles import tile_lines

SECTIONS = ("visits", "path-drawing", "path", "length", "visited")

# One cell with all its walls. Neighbours overlap in the wall between them, which lies halfway between their centres.
_STAMPS = {
    "square": ("+-+", "| |", "+-+"),
    "hex": (" / \\ ", "|   |", " \\ / "),
}
_HEADINGS = {
    "dfs": "DFS",
    "bfs": "BFS",
    "astar": "A*",
    "ucs": "UCS",
    "bidirectional-dfs": "Bidirectional DFS",
    "bidirectional-bfs": "Bidirectional BFS",
    "dead-end-filler": "Dead-end filler",
}
_BLANK, _MARK = b" #"

Canvas = list[bytearray]


def to_ascii(
    maze: Maze,
    solutions: Sequence[Solution] = (),
    *,
    gaps: bool = True,
    sections: Collection[str] = SECTIONS,
    headings: Mapping[str, str] | None = None,
) -> str:
    """`gaps` opens the border at the entrance and the exit; `sections` says what to print for each solver.

    `headings` gives the heading of a solver that is not the reference's own.
    """
    headings = {**_HEADINGS, **(headings or {})}
    if maze.grid.kind == "tiles":
        return _as_tiles(maze, solutions)
    if maze.grid.kind not in _STAMPS:
        raise MazeError(f"a {maze.grid.kind} maze has no ASCII drawing: use ps, svg or json")
    walls = _draw_walls(maze, gaps)
    if _is_broken(walls, maze.grid):  # only with ends off the corners, which the captions name
        walls = _draw_walls(maze, gaps=False)
    blocks = [_text(walls), "\n".join(_captions(maze))]
    for solution in solutions:
        parts = []
        if "visits" in sections and solution.visits:  # an empty grid would look like the next maze
            parts.append(_text(_with_visits(walls, maze.grid, solution)))
        if "path-drawing" in sections:
            parts.append(_text(_with_path(walls, maze, solution)))
        lines = {
            "path": f"Path: {' '.join(map(spell, solution.path)) or 'none'}",
            "length": f"Length of path: {solution.length}",
            "visited": f"Visited cells: {solution.visited}",
        }
        parts.append("\n".join(line for section, line in lines.items() if section in sections))
        heading = headings.get(solution.solver, solution.solver.replace("-", " ").capitalize())
        blocks.append(f"{heading}:\n" + "\n\n".join(filter(None, parts)))
    return "\n\n".join(filter(None, blocks)) + "\n"


def _as_tiles(maze: Maze, solutions: Sequence[Solution]) -> str:
    """The maze, and then a copy with each solver's path as stars."""
    drawings = (tile_lines(maze, marks=dict.fromkeys(path, "*")) for path in ((), *(one.path for one in solutions)))
    return "\n\n".join(map("\n".join, drawings)) + "\n"


def _captions(maze: Maze) -> Iterator[str]:
    """What a drawing cannot show."""
    if (maze.entrance, maze.exit) != maze.grid.corners:
        yield f"Entrance: {spell(maze.entrance)}"
        yield f"Exit: {spell(maze.exit)}"
    for one, other in maze.tunnels:
        yield f"Tunnel: {spell(one)} {spell(other)}"


def _centre(grid: Grid, cell: Cell) -> tuple[int, int]:
    """As (line, column)."""
    row, col = cell
    return 2 * row + 1, 2 * col + 1 if grid.kind == "square" else 4 * col + 2 + 2 * (row % 2)


def _put(canvas: Canvas, grid: Grid, one: Cell, other: Cell, character: int) -> None:
    """Write halfway between two cells' centres: on their wall, or in the cell if they are the same."""
    (line, column), (other_line, other_column) = _centre(grid, one), _centre(grid, other)
    canvas[(line + other_line) // 2][(column + other_column) // 2] = character


def _draw_walls(maze: Maze, gaps: bool) -> Canvas:
    grid, stamp = maze.grid, _STAMPS[maze.grid.kind]
    pitch = len(stamp[0]) - 1
    canvas = [bytearray(b" " * pitch * (grid.cols + 1)) for _ in range(2 * grid.rows + 1)]
    for row in range(grid.rows):
        line, column = _centre(grid, (row, 0))
        for stamp_line, characters in enumerate(stamp, line - 1):
            for first, character in enumerate(characters, column - pitch // 2):
                if character != " ":
                    canvas[stamp_line][first : first + pitch * grid.cols : pitch] = character.encode() * grid.cols
    for one, other in (*maze.passages, *(maze.gaps if gaps else ())):
        _put(canvas, grid, one, other, _BLANK)
    return canvas


def _is_broken(walls: Canvas, grid: Grid) -> bool:
    """In a narrow maze, two gaps on one line can cut the drawing in two or leave it no top border."""
    return any(line.isspace() for line in walls) or (grid.cols > 1 and not walls[0].strip(b"+ "))


def _with_visits(walls: Canvas, grid: Grid, solution: Solution) -> Canvas:
    canvas = [line.copy() for line in walls]
    for number, cell in enumerate(dict.fromkeys(solution.visits)):
        _put(canvas, grid, cell, cell, ord("0") + number % 10)
    return canvas


def _with_path(walls: Canvas, maze: Maze, solution: Solution) -> Canvas:
    canvas = [line.copy() for line in walls]
    for cell in solution.path:
        _put(canvas, maze.grid, cell, cell, _MARK)
    for one, other in pairwise(solution.path):
        if maze.is_open(one, other):  # and not a step through a tunnel
            _put(canvas, maze.grid, one, other, _MARK)
            if one[0] == other[0]:
                (line, left), (_, right) = sorted((_centre(maze.grid, one), _centre(maze.grid, other)))
                canvas[line][left:right] = [_MARK] * (right - left)
    return canvas


def _text(canvas: Canvas) -> str:
    return "\n".join(line.decode().rstrip() for line in canvas)
