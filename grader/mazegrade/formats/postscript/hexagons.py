"""A page of flat-topped hexagons in columns, the odd columns half a cell lower. Each black stroke is one side."""

from collections import Counter
from dataclasses import dataclass, replace
from itertools import chain, product

from mazegrade.formats.postscript.interpreter import HINT
from mazegrade.formats.postscript.strokes import Page, Point, Stroke
from mazegrade.formats.refusal import Unreadable
from mazegrade.model.geometry import Cell, around, edge, inner_walls
from mazegrade.model.maze import Maze, build_maze

_UP, _UP_RIGHT, _DOWN_RIGHT = range(3)  # as in geometry.SIDES
_NO_GRID = "this page has slanted walls, but they are not the sides of flat-topped hexagons with the odd columns lower"


@dataclass(frozen=True)
class HexLattice:
    left: int
    top: int
    flat: int  # the length of a level side
    run: int  # the width of a slanted side
    rise: int  # its height, which is half a cell's
    rows: int
    cols: int

    def cell(self, point: Point) -> Cell | None:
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

    def _top_left(self, cell: Cell) -> Point:
        row, col = cell
        return self.left + self.run + col * (self.flat + self.run), self.top - (2 * row + col % 2) * self.rise


def hex_lattice(page: Page) -> HexLattice:
    """Measured from the commonest strokes, and from how far they all reach."""
    walls = page.strokes["black"]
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
    walls = set(map(lattice.wall, page.strokes["black"]))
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
