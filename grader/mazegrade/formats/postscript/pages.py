"""Pages of strokes as mazes: black strokes are walls, blue ones the path, and red ones start at dead ends."""

import re
from dataclasses import dataclass
from itertools import chain
from math import gcd

from mazegrade.formats.drawings.scan import CUT_OFF_HINT
from mazegrade.formats.drawings.sketch import OPEN, WALL, Builder, square_sketch
from mazegrade.formats.limits import Budget
from mazegrade.formats.postscript.hexagons import HexLattice, hex_lattice, hex_maze
from mazegrade.formats.postscript.interpreter import HINT
from mazegrade.formats.postscript.strokes import Colour, Page, Point, Stroke, pages_in
from mazegrade.formats.refusal import Unreadable, worded
from mazegrade.model.geometry import Cell, Edge, GridKind, edge
from mazegrade.model.maze import Maze
from mazegrade.model.reading import DrawnPath, ParsedMaze, Reading, Solution


@dataclass(frozen=True)
class _Lattice:
    left: int
    top: int
    pitch: int
    rows: int
    cols: int

    def corner(self, point: Point) -> Cell:
        return (self.top - point[1]) // self.pitch, (point[0] - self.left) // self.pitch

    def cell(self, point: Point) -> Cell | None:
        """The cell that a point lies inside of; None on a wall or beyond the border."""
        row, col = self.corner(point)
        on_wall = (self.top - point[1]) % self.pitch == 0 or (point[0] - self.left) % self.pitch == 0
        return (row, col) if 0 <= row < self.rows and 0 <= col < self.cols and not on_wall else None


@dataclass(frozen=True)
class _Sheet:
    page: Page
    maze: Maze
    marks: dict[Colour, list[Edge]]
    strays: int  # coloured strokes that join no cells


def is_postscript(text: str) -> bool:
    return re.search(r"^[ \t]*%!(?:PS|\s*$)", text[:2000], re.MULTILINE) is not None and "moveto" in text


def read_postscript(text: str, budget: Budget) -> Reading:
    builder = Builder(budget)
    groups: list[list[_Sheet]] = []
    refusals = []
    try:
        for page in pages_in(text):
            budget.take_maze(page.line)
            if not page.finished:
                raise Unreadable("the file is cut off: its last page has no showpage", page.last_line, CUT_OFF_HINT)
            sheet = _sheet(page, builder, budget)
            if groups and sheet.marks and _size(sheet.maze) == _size(groups[-1][0].maze):
                groups[-1].append(sheet)
            else:
                groups.append([sheet])
    except Unreadable as refusal:
        refusals.append(refusal.remark)
    if not groups and not refusals:
        refusals.append(worded("the PostScript draws no walls", 1, HINT))
    return Reading("ps", tuple(map(_exhibit, groups)), tuple(refusals))


def _size(maze: Maze) -> tuple[GridKind, int, int]:
    return maze.grid, maze.rows, maze.cols


def _lattice(page: Page) -> _Lattice | HexLattice:
    walls = page.strokes.get("black", [])
    if any(one[0] != other[0] and one[1] != other[1] for one, other in walls):
        return hex_lattice(page)
    points = set(chain.from_iterable(walls))
    xs, ys = {x for x, _ in points}, {y for _, y in points}
    if len(xs) < 2 or len(ys) < 2:
        raise Unreadable("this page has no border round a maze", page.line, HINT)
    left, top = min(xs), max(ys)
    pitch = gcd(*(x - left for x in xs), *(top - y for y in ys))
    # Walls one cell long are the rule. If none is, a stray stroke has made the lattice finer than the cells.
    if sum(abs(one[0] - other[0] + one[1] - other[1]) == pitch for one, other in walls) * 4 < len(walls):
        raise Unreadable("the walls on this page lie on no grid of square cells", page.line, HINT)
    return _Lattice(left, top, pitch, (top - min(ys)) // pitch, (max(xs) - left) // pitch)


def _sheet(page: Page, builder: Builder, budget: Budget) -> _Sheet:
    lattice = _lattice(page)
    budget.take_cells(lattice.rows, lattice.cols, page.line)
    maze = hex_maze(page, lattice) if isinstance(lattice, HexLattice) else _square_maze(page, lattice, builder)
    marks: dict[Colour, list[Edge]] = {
        colour: _steps(strokes, lattice) for colour, strokes in page.strokes.items() if colour != "black"
    }
    strays = sum(not any(map(lattice.cell, stroke)) for colour in marks for stroke in page.strokes[colour])
    return _Sheet(page, maze, marks, strays)


def _square_maze(page: Page, lattice: _Lattice, builder: Builder) -> Maze:
    rows, cols = lattice.rows, lattice.cols
    across = [[OPEN] * cols for _ in range(rows + 1)]
    upright = [[OPEN] * (cols + 1) for _ in range(rows)]
    walls = {edge(lattice.corner(one), lattice.corner(other)) for one, other in page.strokes["black"]}
    if sum(end[0] - start[0] + end[1] - start[1] for start, end in walls) > 10 * (rows + 1) * (cols + 1):
        raise Unreadable("the walls on this page are drawn over each other many times", page.line, HINT)
    for (row, col), (last_row, last_col) in walls:
        across[row][col:last_col] = WALL * (last_col - col)
        for states in upright[row:last_row]:
            states[col] = WALL
    cells = [" " * cols] * rows
    sketch = square_sketch(list(map("".join, across)), list(map("".join, upright)), cells, page.line, page.last_line)
    return builder.build(sketch)


def _steps(strokes: list[Stroke], lattice: _Lattice | HexLattice) -> list[Edge]:
    """Each stroke as the cell that it starts in and the cell that it leads to, which may be the same.

    A stroke may stop at its cell's wall, or leave through an opening. Two such halves that meet are one step.
    """
    steps: list[Edge] = []
    halves: dict[tuple[Cell, Cell | None], None] = {}
    for one, other in strokes:
        start, end = lattice.cell(one), lattice.cell(other)
        if start and end:
            steps.append((start, end))
        elif cell := start or end:
            (x, y), (wall_x, wall_y) = (one, other) if start else (other, one)
            halves[cell, lattice.cell((2 * wall_x - x, 2 * wall_y - y))] = None
    return steps + [(cell, beyond if beyond and (beyond, cell) in halves else cell) for cell, beyond in halves]


def _exhibit(sheets: list[_Sheet]) -> ParsedMaze:
    with_path = [sheet for sheet in sheets if "blue" in sheet.marks]
    with_dead_ends = [sheet for sheet in sheets if "red" in sheet.marks]
    solutions = []
    if marked := with_path or with_dead_ends:
        maze = marked[0].maze
        steps = [step for sheet in with_path for step in sheet.marks["blue"]]
        # A path of one cell has no step to draw.
        cells = frozenset(maze.graph if len(maze.graph) == 1 else chain.from_iterable(steps))
        path = DrawnPath(maze, cells, frozenset(edge(*step) for step in steps if step[0] != step[1]))
        dead_ends = frozenset(start for sheet in with_dead_ends for start, _ in sheet.marks["red"])
        solutions.append(
            Solution(
                "dfs",
                maze,
                maze.line,
                drawn_path=path if with_path else None,
                dead_ends=dead_ends if with_dead_ends else None,
            )
        )
    unread = (
        worded(f"{sheet.strays} coloured strokes on this page lie in no cell", sheet.page.line, HINT)
        for sheet in sheets
        if sheet.strays
    )
    return ParsedMaze(
        tuple(sheet.maze for sheet in sheets), tuple(solutions), not sheets[0].marks, unread=tuple(unread)
    )
