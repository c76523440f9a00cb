"""An SVG picture: the bare maze, or one panel for each solver, side by side."""

from cmath import rect
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from itertools import pairwise
from math import pi, sqrt, tan

from mazeref.grid import Cell, Grid
from mazeref.maze import Maze, Solution

# Points are complex numbers, x + yj, so that they can be added and turned.
_CELL = 24  # pixels between neighbours' centres
_MARGIN = 16
_CAPTION = 24
_LETTER = 8  # no letter of a caption is wider, on average
_TUNNEL_COLOURS = ("#8e24aa", "#00796b", "#a65300", "#c2185b", "#558b2f", "#455a64")


def to_svg(maze: Maze, solutions: Sequence[Solution] = (), *, gaps: bool = True) -> str:
    """Visited cells are shaded. S and E mark the entrance and the exit; a tunnel's ends share a number and a colour."""
    grid = maze.grid
    captions = [f"{solution.solver}: path {solution.length}, visited {solution.visited}" for solution in solutions]
    drawing_width, drawing_height = _extent(grid)
    panel_width = max([drawing_width, *(_LETTER * len(caption) for caption in captions)]) + 2 * _MARGIN
    top = _MARGIN + (_CAPTION if solutions else 0)
    width = panel_width * max(1, len(solutions))
    height = round(top + drawing_height + _MARGIN)
    walls = f'<path class="walls" d="{_lines(_walls(maze, gaps))}" stroke="#111" stroke-width="2"/>'
    if solid := [cell for cell in grid.cells if maze.is_solid(cell)]:
        walls += f'<path class="solid" d="{_lines(_outlines(grid, solid))}" fill="#111"/>'
    labels = list(_labels(maze))

    panels = [
        [f'<text y="-14" font-size="13" fill="#111">{escape(caption)}</text>', *_search(maze, solution)]
        for caption, solution in zip(captions, solutions, strict=True)
    ]
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" '
        'font-family="sans-serif" fill="none" stroke-linecap="round">',
        f"<title>{grid.rows}x{grid.cols} {grid.kind} maze</title>",
        f'<rect width="{width}" height="{height}" fill="#fff"/>',
    ]
    for index, panel in enumerate(panels or [[]]):
        lines += [f'<g transform="translate({index * panel_width + _MARGIN} {top})">', *panel, walls, *labels, "</g>"]
    return "\n".join([*lines, "</svg>", ""])


def _extent(grid: Grid) -> tuple[int, float]:
    """The drawing's width and height."""
    far = _centre(grid, grid.corners[1]) + _centre(grid, (0, 0))
    if grid.kind == "flat-hex":
        return round(far.real), _CELL * (grid.rows + 0.5)
    return round(_CELL * (grid.cols + (0.5 if grid.kind == "hex" else 0))), far.imag


def _centre(grid: Grid, cell: Cell) -> complex:
    row, col = cell
    if grid.kind == "flat-hex":
        return _CELL * complex(col * sqrt(3) / 2 + 1 / sqrt(3), row + 0.5 + col % 2 / 2)
    if grid.kind in ("square", "tiles"):
        return _CELL * complex(col + 0.5, row + 0.5)
    return _CELL * complex(col + 0.5 + row % 2 / 2, row * sqrt(3) / 2 + 1 / sqrt(3))


def _side(grid: Grid, cell: Cell, other: Cell) -> tuple[complex, complex]:
    """The ends of the wall between two cells: at right angles to the line between their centres, and halfway."""
    here, there = _centre(grid, cell), _centre(grid, other)
    middle, half = (here + there) / 2, (there - here) * rect(tan(pi / len(grid.sides)) / 2, pi / 2)
    return middle - half, middle + half


def _walls(maze: Maze, gaps: bool) -> Iterator[tuple[complex, complex]]:
    grid, openings = maze.grid, maze.gaps if gaps else ()
    for cell in grid.cells if grid.kind != "tiles" else ():
        for other in (grid.beyond(cell, side) for side in grid.sides):
            if (cell < other or other not in grid) and not maze.is_open(cell, other) and (cell, other) not in openings:
                yield _side(grid, cell, other)


def _outlines(grid: Grid, cells: Iterable[Cell]) -> Iterator[list[complex]]:
    return ([_side(grid, cell, grid.beyond(cell, side))[0] for side in grid.sides] for cell in cells)


def _search(maze: Maze, solution: Solution) -> Iterator[str]:
    grid = maze.grid
    outlines = _outlines(grid, dict.fromkeys(solution.visits))
    yield f'<path class="visited" d="{_lines(outlines)}" fill="#ffe9b0"/>'
    steps = ([_centre(grid, cell) for cell in step] for step in pairwise(solution.path) if maze.is_open(*step))
    yield f'<path class="path" d="{_lines(steps)}" stroke="#1565c0" stroke-width="5"/>'


def _labels(maze: Maze) -> Iterator[str]:
    labels: dict[Cell, list[tuple[str, str]]] = {}
    labels.setdefault(maze.entrance, []).append(("S", "#1565c0"))
    labels.setdefault(maze.exit, []).append(("E", "#c62828"))
    for index, tunnel in enumerate(maze.tunnels):
        for end in tunnel:
            labels.setdefault(end, []).append((str(index + 1), _TUNNEL_COLOURS[index % len(_TUNNEL_COLOURS)]))
    for cell, entries in labels.items():
        centre, text = _centre(maze.grid, cell), ",".join(name for name, _ in entries)
        yield (
            f'<g transform="translate({_point(centre)})"><circle r="9" fill="{entries[-1][1]}"/>'
            f'<text y="0.36em" font-size="{min(12, 28 // len(text))}" font-weight="bold" text-anchor="middle" '
            f'fill="#fff">{text}</text></g>'
        )


def _lines(lines: Iterable[Sequence[complex]]) -> str:
    return "".join("M" + "L".join(map(_point, line)) for line in lines)


def _point(point: complex) -> str:
    return f"{point.real:z.1f} {point.imag:z.1f}".replace(".0", "")
