"""Draws a witness on the student's maze in plain characters, so that it reads without colour."""

from mazegrade.model.geometry import Cell, GridKind, around, edge, window
from mazegrade.model.report import COSTLY, SOLID, CheckResult, MazeWindow

MOST_ROWS = 12
MOST_COLS = 16
MOST_TILES = 21  # a side

CanvasPoint = tuple[int, int]  # line, column

# For each side of a cell: where its wall is drawn, from the cell's centre, and with what.
_STROKES: dict[GridKind, tuple[tuple[int, int, str], ...]] = {
    "square": ((-1, -1, "---"), (0, 2, "|"), (1, -1, "---"), (0, -2, "|")),
    "hex": ((-1, 1, "\\"), (0, 2, "|"), (1, 1, "/"), (1, -1, "\\"), (0, -2, "|"), (-1, -1, "/")),
    "flat-hex": ((-1, -1, "___"), (0, 2, "\\"), (1, 2, "/"), (1, -1, "___"), (1, -2, "\\"), (0, -2, "/")),
}


def draw(result: CheckResult, sketch: MazeWindow) -> list[str]:
    """The part of the maze around the witness, with row and column numbers, and a legend."""
    focus = result.walls[0][0] if result.walls else result.cells[0] if result.cells else (sketch.top, sketch.left)
    if sketch.grid == "tiles":
        return _draw_tiles(result, sketch, focus)
    rows = window(focus[0], sketch.top, len(sketch.walls), MOST_ROWS)
    cols = window(focus[1], sketch.left, len(sketch.walls[0]), MOST_COLS)
    cells, walls = set(result.cells), {edge(*pair) for pair in result.walls}
    tunnel_ends = {cell: "T" for ends in sketch.tunnels for cell in ends}
    labels = {**tunnel_ends, **dict(sketch.labels)}
    canvas: dict[CanvasPoint, str] = {}

    def write(line: int, column: int, text: str) -> None:
        canvas.update({(line, column + offset): character for offset, character in enumerate(text)})

    for row in rows:
        for col in cols:
            cell = (row, col)
            line, column = _centre(sketch.grid, cell, rows[0], cols[0])
            mask = sketch.walls[row - sketch.top][col - sketch.left]
            for side, (beyond, (down, right, stroke)) in enumerate(
                zip(around(sketch.grid, cell), _STROKES[sketch.grid], strict=True)
            ):
                standing = mask >> side & 1
                if edge(cell, beyond) in walls:
                    write(line + down, column + right, ("X" if standing else "!") * len(stroke))
                elif standing:
                    write(line + down, column + right, stroke)
            if sketch.grid == "square":
                canvas.update({(line + down, column + right): "+" for down in (-1, 1) for right in (-2, 2)})
            write(
                line,
                column - 1,
                _face(labels.get(cell, "###" if mask & SOLID and cell not in cells else ""), cell in cells),
            )
    width = max(column for _, column in canvas) + 1 if canvas else 0
    picture = [f"{'':4} " + "".join(f"{col:^4}" for col in cols).rjust(4 * len(cols) + 1).rstrip()]
    numbers = {2 * index + 1: row for index, row in enumerate(rows)}
    for line in range(2 * len(rows) + 1 + (sketch.grid == "flat-hex")):
        number = numbers.get(line, "")
        picture.append(f"{number:>4} " + "".join(canvas.get((line, column), " ") for column in range(width)).rstrip())
    return [*picture, f"{'':5}{_legend(picture, sketch, rows, cols)}".rstrip()]


def _draw_tiles(result: CheckResult, sketch: MazeWindow, focus: Cell) -> list[str]:
    rows = window(focus[0], sketch.top, len(sketch.walls), MOST_TILES)
    cols = window(focus[1], sketch.left, len(sketch.walls[0]), MOST_TILES)
    witness = {*result.cells, *(cell for wall in result.walls for cell in wall)}
    ends = {end: sign for end, sign in ((sketch.entrance, "S"), (sketch.exit, "E")) if end}
    labels = {**dict(sketch.labels), **ends}

    def face(cell: Cell) -> str:
        mask = sketch.walls[cell[0] - sketch.top][cell[1] - sketch.left]
        if mask & SOLID:
            return "[#]" if cell in witness else "###"
        label = labels.get(cell, "") + ("~" if mask & COSTLY else "")
        return _face(label or ("" if cell in witness else "."), cell in witness)

    every = 1 if cols[-1] < 100 else 2  # longer numbers would run together
    ruler = "".join(f"{col:^3}".ljust(3 * every) for col in cols[::every])
    tiles = ["".join(face((row, col)) for col in cols) for row in rows]
    keys = {"[": "[ ] look here", "#": "# wall", "S": "S entrance", "E": "E exit", "o": "o your path", "~": "~ costly"}
    legend = [meaning for sign, meaning in keys.items() if sign in "".join(tiles)]
    if (len(rows), len(cols)) != (sketch.rows, sketch.cols):
        legend.append(f"(part of the {sketch.rows}x{sketch.cols} maze)")
    picture = [f"{row:>4} {line}".rstrip() for row, line in zip(rows, tiles, strict=True)]
    return [f"{'':5}{ruler}".rstrip(), *picture, f"{'':5}{'   '.join(legend)}".rstrip()]


def _centre(grid: GridKind, cell: Cell, top: int, left: int) -> CanvasPoint:
    shift = 2 if grid == "hex" and cell[0] % 2 else 0
    drop = 1 if grid == "flat-hex" and cell[1] % 2 else 0
    return 2 * (cell[0] - top) + 1 + drop, 4 * (cell[1] - left) + 2 + shift


def _face(label: str, in_witness: bool) -> str:
    """Three characters. A longer number keeps its last digits."""
    if not in_witness:
        return label[-3:].center(3)
    return f"[{label or '*'}]" if len(label) < 2 else f"[{label[-2:]}"


def _legend(picture: list[str], sketch: MazeWindow, rows: range, cols: range) -> str:
    drawn = "".join(picture)
    keys = {"[": "[ ] look here", "X": "X this wall", "!": "! this gap", "T": "T tunnel end"}
    parts = [meaning for sign, meaning in keys.items() if sign in drawn]
    if (len(rows), len(cols)) != (sketch.rows, sketch.cols):
        parts.append(f"(part of the {sketch.rows}x{sketch.cols} maze)")
    return "   ".join(parts)
