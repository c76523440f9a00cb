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

    def centre(self, cell: Cell) -> Point:
        row, col = cell
        return col * self.across + row % 2 * self.shift, row * self.down

    def outline(self, cell: Cell) -> list[Point]:
        x, y = self.centre(cell)
        return [(x + right, y + down) for right, down in self.corners]

    def side(self, cell: Cell, index: int) -> tuple[Point, Point]:
        outline = self.outline(cell)
        return outline[index], outline[(index + 1) % len(outline)]


def layout_of(grid: GridKind) -> Layout:
    if grid == "square":
        return Layout(32, 32, 0, ((-16, -16), (16, -16), (16, 16), (-16, 16)))
    return Layout(34, 30, 17, ((0, -20), (17, -10), (17, 10), (0, 20), (-17, 10), (-17, -10)))
