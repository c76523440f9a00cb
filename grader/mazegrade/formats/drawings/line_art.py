"""Drawings of unbroken lines: Unicode box drawing, or `-` and `|` with `+` only where they meet."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import takewhile
from math import gcd

from mazegrade.formats.drawings.drawing import (
    MARKED,
    MOST_OPENINGS,
    OPEN,
    WALL,
    Drawing,
    has_word,
    is_too_open,
    square_drawing,
    with_departure,
)
from mazegrade.formats.refusal import BadDrawing

_ARMS = {"UP": "u", "DOWN": "d", "LEFT": "l", "RIGHT": "r", "VERTICAL": "ud", "HORIZONTAL": "lr"}
_PENS = {"LIGHT": "light", "SINGLE": "light", "HEAVY": "heavy", "DOUBLE": "double", "DASH": "dash", "ARC": "arc"}


@dataclass(frozen=True)
class _Glyph:
    arms: frozenset[str]
    pens: frozenset[str]

    @property
    def is_level(self) -> bool:
        return not self.arms.isdisjoint("lr")

    @property
    def is_upright(self) -> bool:
        return not self.arms.isdisjoint("ud")


def _box_glyph(character: str) -> _Glyph:
    words = unicodedata.name(character).replace("DOUBLE DASH", "DASH").split()
    arms = "".join(_ARMS.get(word, "") for word in words)
    return _Glyph(frozenset(arms), frozenset(_PENS[word] for word in words if word in _PENS))


_GLYPHS = {chr(code): _box_glyph(chr(code)) for code in range(0x2500, 0x2580) if not 0x2571 <= code <= 0x2573} | {
    character: _Glyph(frozenset(arms), frozenset({"ascii"}))
    for character, arms in (("-", "lr"), ("|", "ud"), ("+", "udlr"))
}
_STROKE = re.compile(f"[{re.escape(''.join(_GLYPHS))}]")
_LEVEL = re.compile("[-─━═]")

_WallGlyphs = dict[tuple[int, int], _Glyph]  # by line and column, from the frame's top left corner


def extent(lines: Sequence[str], start: int) -> int:
    """How many lines from `start` on make up a line drawing; 0 if none begins there."""
    if not _LEVEL.search(lines[start]) or len(_STROKE.sub("", lines[start]).split()) > 2:
        return 0

    def belongs(text: str) -> bool:
        # A rule of hyphens is no part of a Unicode drawing that it touches.
        return bool(_STROKE.search(text)) and not has_word(text) and text.isascii() == lines[start].isascii()

    return sum(1 for _ in takewhile(belongs, (lines[index] for index in range(start, len(lines)))))


def read(lines: Sequence[str], line: int) -> Iterator[Drawing]:
    if len(lines) < 3 or not any(_GLYPHS[mark].is_upright for mark in _STROKE.findall(lines[1])):
        return
    left = min(stroke.start() for text in lines if (stroke := _STROKE.search(text)))
    width = max(len(text) - stroke.start() for text in lines if (stroke := _STROKE.search(text[::-1]))) - left
    if width < 3:
        return
    rows = [text[left : left + width].ljust(width) for text in lines]
    walls = _walls(rows)
    pitch_y, pitch_x = _spacing(walls, len(rows), width)
    for pitch in _pitches(pitch_y, pitch_x):
        drawing = _drawing(rows, walls, pitch, line)
        if drawing and drawing.size == (1, 1):
            return  # an empty frame
        if drawing and not _is_doubtful(drawing, rows, walls, pitch):
            yield with_departure(drawing, "the walls are drawn as unbroken lines, not with a '+' at each corner")
            return
    raise BadDrawing(
        "the lines of this drawing do not form a frame around a grid of walls: is it ragged or cut off?", line
    )


def _walls(rows: Sequence[str]) -> _WallGlyphs:
    """The strokes made with the frame's pens. Heavier, dashed or rounded ones within it are a path."""
    frame = rows[0] + rows[-1] + "".join(row[0] + row[-1] for row in rows)
    pens = {pen for mark in set(frame) if mark in _GLYPHS and len(_GLYPHS[mark].arms) > 1 for pen in _GLYPHS[mark].pens}
    return {
        (y, stroke.start()): glyph
        for y, row in enumerate(rows)
        for stroke in _STROKE.finditer(row)
        if (glyph := _GLYPHS[stroke[0]]).pens <= pens
    }


def _spacing(walls: _WallGlyphs, height: int, width: int) -> tuple[int, int]:
    """The widest spacing of lines, and of columns, that every wall and every end of a wall keeps to."""
    ys, xs = {height - 1}, {width - 1}
    for (y, x), glyph in walls.items():
        is_end = len(glyph.arms) == 1
        if (y in (0, height - 1) and not glyph.is_level) or (x in (0, width - 1) and not glyph.is_upright):
            continue  # it may point at an opening
        if is_end or glyph.is_level:
            ys.add(y)
        if is_end or glyph.is_upright:
            xs.add(x)
    return gcd(*ys), gcd(*xs)


def _pitches(*spacing: int) -> list[tuple[int, int]]:
    """A maze whose walls all run one way keeps to a spacing of several cells, so its divisors are tried too."""
    ys, xs = ([size for size in range(12, 0, -1) if most % size == 0 and (size > 1 or most == 1)] for most in spacing)
    return [(y, x) for y in ys for x in xs]


def _drawing(rows: Sequence[str], walls: _WallGlyphs, pitch: tuple[int, int], line: int) -> Drawing | None:
    """None if a stretch between two corners is partly a wall, or the grid is too fine for the walls."""
    pitch_y, pitch_x = pitch
    ys, xs = range(0, len(rows), pitch_y), range(0, len(rows[0]), pitch_x)

    def state(places: list[tuple[int, int]], arms: str) -> str:
        first, *between, last = places
        if not between:
            joined = first in walls and last in walls and arms[1] in walls[first].arms and arms[0] in walls[last].arms
            return WALL if joined else OPEN
        marks = [rows[y][x] for y, x in between]
        along = [mark in _GLYPHS and _GLYPHS[mark].arms >= set(arms) for mark in marks]
        if all(along) and all(place in walls for place in between):
            return WALL
        return "" if any(along) else MARKED if "".join(marks).strip() else OPEN

    across = ["".join(state([(y, x + i) for i in range(pitch_x + 1)], "lr") for x in xs[:-1]) for y in ys]
    upright = ["".join(state([(y + i, x) for i in range(pitch_y + 1)], "ud") for x in xs) for y in ys[:-1]]
    if any(len(states) != len(xs) - 1 for states in across) or any(len(states) != len(xs) for states in upright):
        return None
    if is_too_open(across, upright):
        return None
    cells = [
        ["".join(row[x + 1 : x + pitch_x].strip() for row in rows[y + 1 : y + pitch_y]) for x in xs[:-1]]
        for y in ys[:-1]
    ]
    return square_drawing(across, upright, cells, line, line + len(rows) - 1)


def _is_doubtful(drawing: Drawing, rows: Sequence[str], walls: _WallGlyphs, pitch: tuple[int, int]) -> bool:
    """Whether the strokes may be something else than walls: the outlines of corridors, or a path in the same pen."""
    pitch_y, pitch_x = pitch
    if len(drawing.gaps) > MOST_OPENINGS or re.search("[┐╗┓╮][┌╔┏╭]|[┘╝┛╯][└╚┗╰]", rows[0] + " " + rows[-1]):
        return True
    if pitch == (1, 1) and not rows[0].startswith(tuple("┌╔┏╭╷╶╻╺")):
        return True
    frame_posts = rows[0][::pitch_x] + "".join(row[0] for row in rows[::pitch_y])
    if min(pitch) == 1 and any("ascii" in glyph.pens for glyph in walls.values()):
        return True  # a '+' does not show which way its walls run
    if "+" in frame_posts and not frame_posts.strip("+ "):
        return True  # a '+' at every corner is another style, whose reader has refused this drawing
    posts = ((y, x) for y in range(0, len(rows), pitch_y) for x in range(0, len(rows[0]), pitch_x))
    if any(rows[y][x] in _GLYPHS and (y, x) not in walls for y, x in posts):
        return True
    # A path between walls halves the spacing, and then no bend of the one lies in line with the other.
    bends = {
        (y // pitch_y % 2, x // pitch_x % 2) for (y, x), glyph in walls.items() if glyph.is_level and glyph.is_upright
    }
    return bends == {(0, 0), (1, 1)} and min(drawing.size) >= 4 and drawing.size[0] % 2 == drawing.size[1] % 2 == 0
