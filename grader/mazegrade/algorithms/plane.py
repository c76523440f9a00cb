"""Where cells lie on the page."""

from math import sqrt

from mazegrade.model.geometry import Cell, GridKind

_HEX_ROW_HEIGHT = sqrt(3) / 2


def centre(grid: GridKind, cell: Cell) -> complex:
    """Across and down, as one number, scaled so that neighbours are 1 apart."""
    row, col = cell
    if grid == "flat-hex":
        return complex(col * _HEX_ROW_HEIGHT, row + col % 2 / 2)
    return complex(col, row) if grid != "hex" else complex(col + row % 2 / 2, row * _HEX_ROW_HEIGHT)
