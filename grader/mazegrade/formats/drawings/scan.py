"""Cuts a text into drawings and prose."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Protocol

from mazegrade.formats.drawings import blocks, hexes, strokes, underscores
from mazegrade.formats.drawings.fragments import without_halves, without_parts
from mazegrade.formats.drawings.posts import Posts
from mazegrade.formats.drawings.sketch import Drawing, Piece, Prose, UnreadableDrawing, width_of
from mazegrade.formats.limits import MAX_UNUSUAL_CHARACTERS, Budget
from mazegrade.formats.refusal import OverLimit, Unfinished, Unreadable, worded

CUT_OFF_HINT = "Let the program run to its end, flush or close its output, and save or paste all of it."

# Every drawing's first line has one of these; most prose has none.
_DRAWN = re.compile(r"[^\w\s(),:.\[\]>]|_|[XxWwHO10] ?[XxWwHO10] ?[XxWwHO10]")
_OTHER_POSTS = "o.*O#·•"


class Style(Protocol):
    def extent(self, lines: Sequence[str], start: int) -> int:
        """How many lines from `start` on may make up one drawing; 0 if none begins there."""

    def read(self, lines: Sequence[str], line: int) -> Iterator[Drawing | Prose]:
        """What those lines hold; nothing if they are a rule or a table. Raises Unreadable."""


def find_drawings(lines: Sequence[str], budget: Budget) -> list[Piece]:
    """The drawings and the lines between them, in order; empty if there is no drawing.

    Banners and rules look much like block and line drawings, so those are sought only where there are no others.
    """
    lines = [text.expandtabs() if "\t" in text else text for text in lines]
    usual = list(_scan(lines, [Posts("+"), hexes], budget))
    if any(isinstance(piece, Drawing) for piece in usual):
        return without_halves(usual, lines)
    text = "\n".join(lines)
    posts = [Posts(post) for post in _OTHER_POSTS if re.search(f"{re.escape(post)} ?--?+", text)]
    other = list(_scan(lines, [*posts, underscores, blocks, strokes], budget))
    if any(isinstance(piece, Drawing) for piece in other):
        return without_parts(without_halves(other, lines), lines)
    return next(
        (pieces for pieces in (usual, other) if any(isinstance(piece, UnreadableDrawing) for piece in pieces)), []
    )


def _scan(original: Sequence[str], styles: Sequence[Style], budget: Budget) -> Iterator[Piece]:
    lines = list(original)
    end = last_written(lines)
    index = 0
    tops: set[str] = set()
    while index < end:
        text = lines[index]
        style, count = _style_at(lines, index, styles) if _DRAWN.search(text) else (None, 0)
        pieces = _read(style, lines[index : index + count], index + 1, end) if style else []
        if pieces:
            budget.take_maze(index + 1, sum(not isinstance(piece, Prose) for piece in pieces))
            tops.add(text.strip())
        elif index + 1 == end and _begins_a_drawing(text.strip(), tops):
            pieces = [cut_off(end, end, len(text))]
        else:
            block = enumerate(lines[index : index + max(count, 1)], index + 1)
            pieces = [Prose(text, number) for number, text in block if text.strip()]
        index += max(count, 1)
        # What follows a bottom border on its line may be the next drawing's top.
        if len(pieces) > 1 and isinstance(pieces[-2], Drawing) and isinstance(tail := pieces[-1], Prose):
            index, lines[tail.line - 1] = tail.line - 1, tail.text
            pieces.pop()
        yield from pieces
        if pieces and isinstance(pieces[-1], UnreadableDrawing) and pieces[-1].cut_off:
            return


def last_written(lines: Sequence[str]) -> int:
    """The number of the last line that is neither blank nor the end of a Markdown fence."""
    return next((number for number in range(len(lines), 0, -1) if lines[number - 1].strip(" \t`~")), 0)


def _style_at(lines: Sequence[str], index: int, styles: Sequence[Style]) -> tuple[Style | None, int]:
    return next(((style, count) for style in styles if (count := style.extent(lines, index))), (None, 0))


def _read(style: Style, block: Sequence[str], line: int, end: int) -> list[Piece]:
    # Readers pad short lines, so it is the area that takes time.
    area = len(block) * max(map(len, block))
    if area > MAX_UNUSUAL_CHARACTERS and (style in (underscores, blocks, strokes) or area > 4 * sum(map(len, block))):
        raise OverLimit(f"this drawing is past its style's limit of {MAX_UNUSUAL_CHARACTERS:,} characters", line)
    try:
        pieces: list[Piece] = list(style.read(block, line))
        for piece in pieces:
            if isinstance(piece, Drawing):
                _refuse_lost_line_end(piece, block, line)
        return pieces
    except Unreadable as refusal:
        width = width_of(block)
        # The last line may be too short to look like a part of the drawing.
        if isinstance(refusal, Unfinished) and line + len(block) >= end:
            return [cut_off(line, end, width)]
        return [UnreadableDrawing(refusal.remark, width)]


def _refuse_lost_line_end(sketch: Drawing, block: Sequence[str], line: int) -> None:
    """A short line may be an opening whose blanks were trimmed; but not if it leaves both an odd opening and a loop."""
    rows, cols = sketch.size
    if len(sketch.gaps) != 2 and sketch.open_walls >= rows * cols and any(col == cols for _, (_, col) in sketch.gaps):
        width = Counter(len(text.rstrip()) for text in block).most_common(1)[0][0]
        for number, text in enumerate(block[1:], line + 1):
            if sketch.grid == "square" and text.strip() and len(text) < width - 1:
                raise Unreadable("the drawing is ragged: this line stops short of the right border", number)


def _begins_a_drawing(text: str, tops: set[str]) -> bool:
    """A last line that is a top border, or the start of one, and no rule."""
    return text.startswith("+") and (
        re.match(r"\+ +\+-", text) is not None or any(top.startswith(text) for top in tops)
    )


def cut_off(line: int, last_line: int, width: int) -> UnreadableDrawing:
    message = f"the file is cut off inside the drawing that begins on line {line}"
    return UnreadableDrawing(worded(message, last_line, CUT_OFF_HINT), width, cut_off=True)
