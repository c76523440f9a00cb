"""Drawings of underscores and bars, where a cell's floor is written in the cell's own line: `|_ _|  _|`."""

import re
from collections.abc import Iterator, Sequence
from itertools import takewhile
from math import gcd

from mazegrade.formats.drawings.drawing import OPEN, WALL, Drawing, has_word, square_drawing, with_departure
from mazegrade.formats.refusal import BadDrawing, Unfinished

_TOP = re.compile(r"[ .,+]*+_[ .,+_]*+")
_TALLEST_CELL = 3


def extent(lines: Sequence[str], start: int) -> int:
    """How many lines from `start` on make up an underscore drawing; 0 if none begins there."""
    if not _TOP.fullmatch(lines[start]):
        return 0
    below = (lines[index] for index in range(start + 1, len(lines)))
    count = sum(1 for _ in takewhile(lambda text: ("|" in text or "_" in text) and not has_word(text), below))
    return count + 1 if count else 0


def read(lines: Sequence[str], line: int) -> Iterator[Drawing]:
    bars = {bar.start() for text in lines for bar in re.finditer(r"\|", text)}
    if len(bars) < 2 or len(lines) < 3:
        return
    left, width = min(bars), max(bars) - min(bars) + 1
    for number, text in enumerate(lines, line):
        if len(text.rstrip(" .,+")) > left + width + (number == line):
            raise BadDrawing("the drawing is ragged: this line runs past the right border", number)
    top, *body = (text[left : left + width].ljust(width) for text in lines)
    if lines[0].startswith("_") and len(lines[0].rstrip()) == width - 2:
        top = f" {lines[0].rstrip()} "  # the blank before it was trimmed with the file

    spacing = gcd(*(bar - left for bar in bars))
    for pitch in range(min(spacing, 9), 1, -1):
        floors = [_floors(text, pitch) for text in (top, *body)] if spacing % pitch == 0 else [""]
        if all(len(states) == width // pitch for states in floors):
            yield with_departure(_drawing(floors, body, pitch, line), "the walls are drawn with underscores and bars")
            return
    raise BadDrawing("the underscores and bars of this drawing lie on no grid, or marks hide some of them", line)


def _floors(text: str, pitch: int) -> str:
    """Short if a cell holds anything but a whole floor or none."""
    states = {"_" * (pitch - 1): WALL, " " * (pitch - 1): OPEN}
    return "".join([states.get(text[x : x + pitch - 1], "") for x in range(1, len(text), pitch)])


def _drawing(floors: Sequence[str], body: Sequence[str], pitch: int, line: int) -> Drawing:
    upright = ["".join([WALL if mark == "|" else OPEN for mark in text[::pitch]]) for text in body]

    def fits(height: int) -> bool:
        """In a tall cell only the last line has a floor, and all have the same bars."""
        upper = [index for index in range(len(body)) if index % height != height - 1]
        whole = len(body) % height == 0 and len(body) > height
        return whole and all(WALL not in floors[index + 1] and upright[index] == upright[index + 1] for index in upper)

    height = next((height for height in range(_TALLEST_CELL, 1, -1) if fits(height)), 1)
    if WALL not in floors[-1]:
        raise Unfinished(line + len(body))
    upright = upright[::height]
    return square_drawing(floors[::height], upright, [" " * len(floors[0])] * len(upright), line, line + len(body))
