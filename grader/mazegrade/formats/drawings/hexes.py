r"""Hex drawings: pointy-top cells, odd rows shifted right.

 / \ / \
|       |
 \ / \   \
  |       |
   \ / \ /
"""

import re
from collections.abc import Iterator, Sequence

from mazegrade.formats.drawings.drawing import MARKED, OPEN, WALL, Drawing, WallRun
from mazegrade.formats.refusal import BadDrawing, Unfinished

_SLOPES = re.compile(r"[ #*]*+[/\\][ #*/\\]*+")
_CELLS = re.compile(r"(?=.*\|)(?:[ |#*]|(?<!\w)\w(?!\w))*+")
_STROKE = re.compile(r"[/\\|]")
# Each side as its stroke, and that stroke's line and column from the cell's centre; in the order of geometry.SIDES.
_SIDES = (("\\", -1, 1), ("|", 0, 2), ("/", 1, 1), ("\\", 1, -1), ("|", 0, -2), ("/", -1, -1))
_UP_RIGHT, _RIGHT, _DOWN_RIGHT, _DOWN_LEFT, _LEFT, _UP_LEFT = range(6)


def extent(lines: Sequence[str], start: int) -> int:
    """How many lines from `start` on make up a hex drawing; 0 if none begins there."""
    end = start
    while end < len(lines) and _belongs(lines, end, start):
        end += 1
    return end - start if end - start > 1 else 0


def _belongs(lines: Sequence[str], index: int, start: int) -> bool:
    if (index - start) % 2:
        return _CELLS.fullmatch(lines[index]) is not None
    # In a maze one cell wide, two gaps and a passage can leave an inner line without a wall.
    is_open = index > start and not lines[index].strip(" #*") and index + 1 < len(lines)
    return bool(_SLOPES.fullmatch(lines[index]) or (is_open and _CELLS.fullmatch(lines[index + 1])))


def read(lines: Sequence[str], line: int) -> Iterator[Drawing]:
    last_line = line + len(lines) - 1
    if len(lines) % 2 == 0:
        raise Unfinished(last_line)
    rows, lines = len(lines) // 2, _from_left_border(lines)
    cols = (max(len(text.rstrip(" #*")) for text in lines)) // 4
    if not cols:
        return
    lines = [text.ljust(4 * cols + 4) for text in lines]
    inner: list[WallRun] = []
    border: list[WallRun] = []
    unread = [set(map(re.Match.start, _STROKE.finditer(text))) for text in lines]
    for row in range(rows):
        for side, (stroke, down, right) in enumerate(_SIDES):
            y, first = 2 * row + 1 + down, 2 + 2 * (row % 2) + right
            marks = lines[y][first : first + 4 * cols : 4]
            if _STROKE.search(marks.replace(stroke, "")):
                raise BadDrawing("the hex drawing is ragged: a wall on this line leans the wrong way", line + y)
            unread[y].difference_update(range(first, first + 4 * cols, 4))
            states = marks.translate({ord(mark): MARKED for mark in set(marks)} | {32: OPEN, ord(stroke): WALL})
            low, high = _with_neighbours(row, side, rows, cols)
            border += [WallRun(row, side, states[:low]), WallRun(row, side, states[high:], high)]
            if side in (_RIGHT, _DOWN_RIGHT, _DOWN_LEFT):
                inner.append(WallRun(row, side, states[low:high], low))
    stray = next((y for y, strokes in enumerate(unread) if strokes), None)
    if stray == len(lines) - 1:
        raise Unfinished(last_line)
    if stray is not None:
        raise BadDrawing("the hex drawing is ragged: a wall on this line belongs to no cell", line + stray)
    cells = [lines[2 * row + 1][2 + 2 * (row % 2) :: 4][:cols] for row in range(rows)]
    yield Drawing("hex", tuple(inner), tuple(run for run in border if run.states.strip(WALL)), cells, line, last_line)


def _from_left_border(lines: Sequence[str]) -> list[str]:
    """The top line's strokes show where the cells lie, to within a cell; the leftmost stroke settles it."""
    starts = [stroke.start() for text in lines if (stroke := _STROKE.search(text))]
    phase = starts[0] - (1 if lines[0][starts[0]] == "/" else 3)
    left = min(starts) - (min(starts) - phase) % 4
    return [" " * -left + text[max(left, 0) :] for text in lines]


def _with_neighbours(row: int, side: int, rows: int, cols: int) -> tuple[int, int]:
    """The range of columns whose cells have a neighbour beyond this side."""
    if (row == 0 and side in (_UP_LEFT, _UP_RIGHT)) or (row == rows - 1 and side in (_DOWN_LEFT, _DOWN_RIGHT)):
        return 0, 0
    if side == _LEFT or (row % 2 == 0 and side in (_UP_LEFT, _DOWN_LEFT)):
        return 1, cols
    if side == _RIGHT or (row % 2 == 1 and side in (_UP_RIGHT, _DOWN_RIGHT)):
        return 0, cols - 1
    return 0, cols
