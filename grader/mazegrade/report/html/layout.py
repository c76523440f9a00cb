"""Where the cells of a grid lie on a page. The replay's script is given these same numbers."""

from dataclasses import dataclass

from mazegrade.model.geometry import Cell, GridKind

Point = tuple[int, int]


@dataclass(frozen=True)
class Layout:
    across: int  # from the centre of one cell to the next
    down: int
    shift: int  # of odd rows, to the right
    corners: tuple[Point, ...]  # about the centre; side i of SIDES runs from corner i to the next
    drop: int = 0  # of odd columns, downwards

    def centre(self, cell: Cell) -> Point:
        row, col = cell
        return col * self.across + row % 2 * self.shift, row * self.down + col % 2 * self.drop

    def outline(self, cell: Cell) -> list[Point]:
        x, y = self.centre(cell)
        return [(x + right, y + down) for right, down in self.corners]

    def side(self, cell: Cell, index: int) -> tuple[Point, Point]:
        outline = self.outline(cell)
        return outline[index], outline[(index + 1) % len(outline)]


def layout_of(grid: GridKind) -> Layout:
    if grid in ("square", "tiles"):
        return Layout(32, 32, 0, ((-16, -16), (16, -16), (16, 16), (-16, 16)))
    if grid == "flat-hex":
        return Layout(30, 34, 0, ((-10, -17), (10, -17), (20, 0), (10, 17), (-10, 17), (-20, 0)), drop=17)
    return Layout(34, 30, 17, ((0, -20), (17, -10), (17, 10), (0, 20), (-17, 10), (-17, -10)))
