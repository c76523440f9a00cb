"""A witness on the student's own maze, as the shapes that templates/picture.html draws."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import pairwise

from mazegrade.model.geometry import Cell, Edge, around, edge, window
from mazegrade.model.report import COSTLY, SOLID, CheckResult, MazeWindow
from mazegrade.report.html.layout import Layout, Point, layout_of

LOOP_CHECK = "maze.acyclic"
AREA_CHECK = "maze.connected"
MARGIN = 24  # around the outermost centres
RULER = 22  # more above and to the left, for the row and column numbers
LEGIBLE = 16  # cells a side. What is printed in the cells of a larger picture is too small to read.
CLOSE_UP = 11
MOST_RINGED = 6  # more cells than this are hatched, and only the first has a ring


@dataclass(frozen=True)
class Spot:
    cell: Cell
    x: int
    y: int
    text: str = ""


@dataclass(frozen=True)
class WitnessWall:
    cells: Edge
    path: str
    standing: bool


@dataclass(frozen=True)
class Picture:
    sketch: MazeWindow
    box: tuple[int, int, int, int]  # left, top, width, height
    rows: range  # of the window
    cols: range
    cell_outline: str  # about (0,0)
    walls: str
    solid: str  # a path that outlines the wall tiles and solid cells
    costly: str  # and the cells that cost more to step on
    rulers: tuple[Spot, ...]
    labels: tuple[Spot, ...]
    labelled: str  # a path with a dot on each labelled cell
    ends: tuple[Spot, ...]  # their text is "entrance" or "exit"
    tunnels: tuple[tuple[int, Spot], ...]  # both mouths of a tunnel bear its number
    kind: str  # of witness: "loop", "area" or "cells"
    cells: tuple[Spot, ...]
    ringed: tuple[Spot, ...]
    hatched: bool
    loop: str
    witness_walls: tuple[WitnessWall, ...]
    unseen: int  # cells of the witness that lie beyond the picture
    frame: tuple[int, int, int, int] | None = None  # the box of its close-up


def pictures_of(result: CheckResult) -> tuple[Picture, ...]:
    """The sketch; and for a large one, a close-up of where the witness starts."""
    sketch = result.sketch
    if sketch is None or not sketch.walls:
        return ()
    focus = [*(wall[0] for wall in result.walls[:1]), *result.cells[:1]]
    if max(len(sketch.walls), len(sketch.walls[0])) <= LEGIBLE or not focus:
        return (_picture(result, sketch),)
    whole = _picture(result, sketch, ruled_every=5)
    close_up = _picture(result, _cropped(sketch, focus[0]))
    left, top, width, height = close_up.box
    return replace(whole, labels=(), frame=(left + RULER, top + RULER, width - RULER, height - RULER)), close_up


def _cropped(sketch: MazeWindow, focus: Cell) -> MazeWindow:
    down = window(focus[0] - sketch.top, 0, len(sketch.walls), CLOSE_UP).start
    across = window(focus[1] - sketch.left, 0, len(sketch.walls[0]), CLOSE_UP).start
    walls = tuple(line[across : across + CLOSE_UP] for line in sketch.walls[down : down + CLOSE_UP])
    return replace(sketch, top=sketch.top + down, left=sketch.left + across, walls=walls)


def _picture(result: CheckResult, sketch: MazeWindow, ruled_every: int = 1) -> Picture:
    layout = layout_of(sketch.grid)
    rows = range(sketch.top, sketch.top + len(sketch.walls))
    cols = range(sketch.left, sketch.left + len(sketch.walls[0]))
    masks = {
        (row, col): mask
        for row, line in zip(rows, sketch.walls, strict=True)
        for col, mask in zip(cols, line, strict=True)
    }

    def spot(cell: Cell, text: str = "") -> Spot:
        return Spot(cell, *layout.centre(cell), text)

    witness = dict.fromkeys(result.cells)
    seen = [cell for cell in witness if cell in masks or _just_off_grid(sketch, cell, masks)]
    box = _box(layout, [*masks, *seen])
    kind = {LOOP_CHECK: "loop", AREA_CHECK: "area"}.get(result.id, "cells")
    ends = ((sketch.entrance, "entrance"), (sketch.exit, "exit"))
    labels = tuple(spot(cell, text) for cell, text in sketch.labels if cell in masks)
    many = len(witness) > MOST_RINGED
    ringed = [cell for cell in seen if kind == "cells" and (not many or cell == result.cells[0])]
    return Picture(
        sketch=sketch,
        box=box,
        rows=rows,
        cols=cols,
        cell_outline=" ".join(f"{x},{y}" for x, y in layout.corners),
        walls=_path(_tile_frame(sketch, layout, masks) if sketch.grid == "tiles" else _standing_sides(layout, masks)),
        solid=_outlines(layout, (cell for cell, mask in masks.items() if mask & SOLID)),
        costly=_outlines(layout, (cell for cell, mask in masks.items() if mask & COSTLY)),
        rulers=_rulers(layout, rows[::ruled_every], cols[::ruled_every], box),
        labels=labels,
        labelled="".join(f"M{label.x} {label.y}h0" for label in labels),
        ends=tuple(spot(cell, name) for cell, name in ends if cell is not None and cell in masks),
        tunnels=tuple(
            (number, spot(mouth))
            for number, tunnel in enumerate(sketch.tunnels, 1)
            for mouth in tunnel
            if mouth in masks
        ),
        kind=kind,
        cells=tuple(spot(cell) for cell in seen),
        ringed=tuple(map(spot, ringed)),
        hatched=kind == "area" or (kind == "cells" and many),
        loop=_loop(sketch, layout, list(witness), masks) if kind == "loop" else "",
        witness_walls=tuple(filter(None, (_witness_wall(sketch, layout, wall, masks) for wall in result.walls))),
        unseen=len(witness) - len(seen),
    )


def _just_off_grid(sketch: MazeWindow, cell: Cell, masks: dict[Cell, int]) -> bool:
    """A path that steps off the maze is drawn where it lands."""
    in_grid = 0 <= cell[0] < sketch.rows and 0 <= cell[1] < sketch.cols
    return not in_grid and any(other in masks for other in around(sketch.grid, cell))


def _box(layout: Layout, cells: list[Cell]) -> tuple[int, int, int, int]:
    xs, ys = zip(*map(layout.centre, cells), strict=True)
    left, top = min(xs) - MARGIN - RULER, min(ys) - MARGIN - RULER
    return left, top, max(xs) + MARGIN - left, max(ys) + MARGIN - top


def _rulers(layout: Layout, rows: range, cols: range, box: tuple[int, int, int, int]) -> tuple[Spot, ...]:
    """Row and column numbers, so that a cell which the message names can be found."""
    left, top = box[0] + RULER * 2 // 3, box[1] + RULER * 2 // 3
    return (
        *(Spot((row, cols[0]), left, layout.centre((row, cols[0]))[1], str(row)) for row in rows),
        *(Spot((rows[0], col), layout.centre((rows[0], col))[0], top, str(col)) for col in cols),
    )


def _standing_sides(layout: Layout, masks: dict[Cell, int]) -> Iterable[tuple[Point, Point]]:
    """Each wall once, though two cells share it."""
    sides: dict[tuple[Point, Point], None] = {}
    for cell, mask in masks.items():
        outline = layout.outline(cell)
        for index, ends in enumerate(pairwise([*outline, outline[0]])):
            if mask >> index & 1:
                sides[edge(*ends)] = None
    return sides


def _tile_frame(sketch: MazeWindow, layout: Layout, masks: dict[Cell, int]) -> Iterable[tuple[Point, Point]]:
    """The edge of a grid of tiles, which may have no border of its own."""
    for cell in masks:
        for index, (row, col) in enumerate(around(sketch.grid, cell)):
            if not (0 <= row < sketch.rows and 0 <= col < sketch.cols):
                yield layout.side(cell, index)


def _loop(sketch: MazeWindow, layout: Layout, cells: list[Cell], masks: dict[Cell, int]) -> str:
    """A line round the loop. It breaks at a tunnel and where the loop leaves the window."""
    return _path(
        (layout.centre(one), layout.centre(other))
        for one, other in pairwise([*cells, *cells[:1]])
        if one in masks and other in masks and other in around(sketch.grid, one)
    )


def _witness_wall(sketch: MazeWindow, layout: Layout, wall: Edge, masks: dict[Cell, int]) -> WitnessWall | None:
    inside, other = wall if wall[0] in masks else wall[::-1]
    beyond = around(sketch.grid, inside)
    if inside not in masks or other not in beyond:
        return None
    index = beyond.index(other)
    return WitnessWall(wall, _path([layout.side(inside, index)]), bool(masks[inside] >> index & 1))


def _outlines(layout: Layout, cells: Iterable[Cell]) -> str:
    return "".join("M" + " ".join(f"{x} {y}" for x, y in layout.outline(cell)) + "z" for cell in cells)


def _path(segments: Iterable[tuple[Point, Point]]) -> str:
    return "".join(f"M{x} {y} {to_x} {to_y}" for (x, y), (to_x, to_y) in segments)
