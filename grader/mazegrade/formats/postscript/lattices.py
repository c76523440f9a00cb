"""Measures the grid of squares or hexagons that a page's walls lie on, and builds its maze."""

from collections import Counter
from dataclasses import dataclass, replace
from itertools import chain, product
from math import gcd

from mazegrade.formats.drawings.drawing import OPEN, WALL, MazeBuilder, square_drawing
from mazegrade.formats.postscript.interpreter import HINT
from mazegrade.formats.postscript.strokes import Page, PagePoint, Stroke
from mazegrade.formats.refusal import Unreadable
from mazegrade.model.geometry import Cell, around, edge, inner_walls
from mazegrade.model.maze import Maze, build_maze

_UP, _UP_RIGHT, _DOWN_RIGHT = range(3)  # as in geometry.SIDES
_NO_GRID = "this page has slanted walls, but they are not the sides of flat-topped hexagons with the odd columns lower"


@dataclass(frozen=True)
class SquareLattice:
    left: int
    top: int
    pitch: int
    rows: int
    cols: int

    def corner(self, point: PagePoint) -> Cell:
        return (self.top - point[1]) // self.pitch, (point[0] - self.left) // self.pitch

    def cell(self, point: PagePoint) -> Cell | None:
        """The cell that a point lies inside of; None on a wall or beyond the border."""
        row, col = self.corner(point)
        on_wall = (self.top - point[1]) % self.pitch == 0 or (point[0] - self.left) % self.pitch == 0
        return (row, col) if 0 <= row < self.rows and 0 <= col < self.cols and not on_wall else None


@dataclass(frozen=True)
class HexLattice:
    """Flat-topped hexagons in columns, the odd columns half a cell lower. Each wall stroke is one side."""

    left: int
    top: int
    flat: int  # the length of a level side
    run: int  # the width of a slanted side
    rise: int  # its height, which is half a cell's
    rows: int
    cols: int

    def cell(self, point: PagePoint) -> Cell | None:
        """The cell whose centre a point is near; None for one nearer a wall, or beyond the border."""
        col = (point[0] - self.left - self.run // 2) // (self.flat + self.run)
        row = (self.top - point[1] - col % 2 * self.rise) // (2 * self.rise)
        x, y = self._top_left((row, col))
        is_near = abs(2 * (point[0] - x) - self.flat) <= self.flat and 2 * abs(y - self.rise - point[1]) <= self.rise
        return (row, col) if is_near and self.holds((row, col)) else None

    def holds(self, cell: Cell) -> bool:
        return 0 <= cell[0] < self.rows and 0 <= cell[1] < self.cols

    def wall(self, stroke: Stroke) -> tuple[Cell, Cell] | None:
        """The two positions that a stroke lies between, if it is a side of a cell."""
        (x, y), (to_x, to_y) = sorted(stroke)
        # By its direction: which side it is, and the way from its left end to that cell's top left corner.
        sides = {
            (self.flat, 0): (_UP, 0, 0),
            (self.run, -self.rise): (_UP_RIGHT, -self.flat, 0),
            (self.run, self.rise): (_DOWN_RIGHT, -self.flat, 2 * self.rise),
        }
        if (to_x - x, to_y - y) not in sides:
            return None
        side, right, up = sides[to_x - x, to_y - y]
        col = (x + right - self.left - self.run) // (self.flat + self.run)
        cell = ((self.top - y - up) // (2 * self.rise), col)
        other = around("flat-hex", cell)[side]
        is_a_side = self._top_left(cell) == (x + right, y + up) and (self.holds(cell) or self.holds(other))
        return edge(cell, other) if is_a_side else None

    def _top_left(self, cell: Cell) -> PagePoint:
        row, col = cell
        return self.left + self.run + col * (self.flat + self.run), self.top - (2 * row + col % 2) * self.rise


def lattice_of(page: Page) -> SquareLattice | HexLattice:
    walls = page.strokes.get("wall", [])
    if any(one[0] != other[0] and one[1] != other[1] for one, other in walls):
        return _hex_lattice(page)
    points = set(chain.from_iterable(walls))
    xs, ys = {x for x, _ in points}, {y for _, y in points}
    if len(xs) < 2 or len(ys) < 2:
        raise Unreadable("this page has no border round a maze", page.line, HINT)
    left, top = min(xs), max(ys)
    pitch = gcd(*(x - left for x in xs), *(top - y for y in ys))
    # WallPattern one cell long are the rule. If none is, a stray stroke has made the lattice finer than the cells.
    if sum(abs(one[0] - other[0] + one[1] - other[1]) == pitch for one, other in walls) * 4 < len(walls):
        raise Unreadable("the walls on this page lie on no grid of square cells", page.line, HINT)
    return SquareLattice(left, top, pitch, (top - min(ys)) // pitch, (max(xs) - left) // pitch)


def square_maze(page: Page, lattice: SquareLattice, builder: MazeBuilder) -> Maze:
    rows, cols = lattice.rows, lattice.cols
    across = [[OPEN] * cols for _ in range(rows + 1)]
    upright = [[OPEN] * (cols + 1) for _ in range(rows)]
    walls = {edge(lattice.corner(one), lattice.corner(other)) for one, other in page.strokes["wall"]}
    if sum(end[0] - start[0] + end[1] - start[1] for start, end in walls) > 10 * (rows + 1) * (cols + 1):
        raise Unreadable("the walls on this page are drawn over each other many times", page.line, HINT)
    for (row, col), (last_row, last_col) in walls:
        across[row][col:last_col] = WALL * (last_col - col)
        for states in upright[row:last_row]:
            states[col] = WALL
    cells = [" " * cols] * rows
    drawing = square_drawing(list(map("".join, across)), list(map("".join, upright)), cells, page.line, page.last_line)
    return builder.build(drawing)


def _hex_lattice(page: Page) -> HexLattice:
    """Measured from the commonest strokes, and from how far they all reach."""
    walls = page.strokes["wall"]
    spans = Counter((abs(one[0] - other[0]), abs(one[1] - other[1])) for one, other in walls)
    commonest = [span for span, _ in spans.most_common()]
    run, rise = next(span for span in commonest if all(span))
    flat = next((across for across, up in commonest if across and not up), 0)
    xs, ys = zip(*chain.from_iterable(walls), strict=True)
    rows, cols = (max(ys) - min(ys)) // (2 * rise), (max(xs) - min(xs)) // (flat + run)
    lattice = HexLattice(min(xs), max(ys), flat, run, rise, rows, cols)
    if not flat or not all(lattice.wall(stroke) for stroke in walls if stroke[0] != stroke[1]):
        raise Unreadable(_NO_GRID, page.line, HINT)
    return lattice


def hex_maze(page: Page, lattice: HexLattice) -> Maze:
    walls = set(map(lattice.wall, page.strokes["wall"]))
    rows, cols = lattice.rows, lattice.cols
    passages = (wall for wall in inner_walls("flat-hex", rows, cols) if wall not in walls)
    border = chain(product((0, rows - 1), range(cols)), product(range(rows), (0, cols - 1)))
    gaps = frozenset(
        (cell, other)
        for cell in border
        for other in around("flat-hex", cell)
        if not lattice.holds(other) and edge(cell, other) not in walls
    )
    return replace(build_maze("flat-hex", rows, cols, passages), gaps=gaps, line=page.line, last_line=page.last_line)
