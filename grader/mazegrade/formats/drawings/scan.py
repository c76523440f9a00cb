"""Cuts a text into drawings and prose, and refuses a drawing that is only a part of a larger one."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Protocol

from mazegrade.formats.drawings import blocks, hexes, line_art, underscores
from mazegrade.formats.drawings.drawing import Drawing, Piece, Prose, UnreadableDrawing, width_of
from mazegrade.formats.drawings.posts import Posts
from mazegrade.formats.limits import MAX_UNUSUAL_CHARACTERS, ReadBudget
from mazegrade.formats.refusal import BadDrawing, OverLimit, Unfinished, Unreadable, worded

CUT_OFF_HINT = "Let the program run to its end, flush or close its output, and save or paste all of it."

# Every drawing's first line has one of these; most prose has none.
_DRAWN = re.compile(r"[^\w\s(),:.\[\]>]|_|[XxWwHO10] ?[XxWwHO10] ?[XxWwHO10]")
_OTHER_POSTS = "o.*O#·•"

_TALLEST_ROW = 3  # lines
_HINT = "Draw a border all round the maze, with the entrance at the top and the exit at the bottom."


class Style(Protocol):
    def extent(self, lines: Sequence[str], start: int) -> int:
        """How many lines from `start` on may make up one drawing; 0 if none begins there."""

    def read(self, lines: Sequence[str], line: int) -> Iterator[Drawing | Prose]:
        """What those lines hold; nothing if they are a rule or a table. Raises Unreadable."""


def find_drawings(lines: Sequence[str], budget: ReadBudget) -> list[Piece]:
    """The drawings and the lines between them, in order; empty if there is no drawing.

    Banners and rules look much like block and line drawings, so those are sought only where there are no others.
    """
    lines = [text.expandtabs() if "\t" in text else text for text in lines]
    usual = list(_scan(lines, [Posts("+"), hexes], budget))
    if any(isinstance(piece, Drawing) for piece in usual):
        return without_halves(usual, lines)
    text = "\n".join(lines)
    posts = [Posts(post) for post in _OTHER_POSTS if re.search(f"{re.escape(post)} ?--?+", text)]
    other = list(_scan(lines, [*posts, underscores, blocks, line_art], budget))
    if any(isinstance(piece, Drawing) for piece in other):
        return without_parts(without_halves(other, lines), lines)
    return next(
        (pieces for pieces in (usual, other) if any(isinstance(piece, UnreadableDrawing) for piece in pieces)), []
    )


def _scan(original: Sequence[str], styles: Sequence[Style], budget: ReadBudget) -> Iterator[Piece]:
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
    if area > MAX_UNUSUAL_CHARACTERS and (style in (underscores, blocks, line_art) or area > 4 * sum(map(len, block))):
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


def _refuse_lost_line_end(drawing: Drawing, block: Sequence[str], line: int) -> None:
    """Raises Unreadable for a short line that leaves both an odd opening and a loop.

    Any other short line may be an opening whose blanks were trimmed.
    """
    rows, cols = drawing.size
    if (
        len(drawing.gaps) != 2
        and drawing.open_walls >= rows * cols
        and any(col == cols for _, (_, col) in drawing.gaps)
    ):
        width = Counter(len(text.rstrip()) for text in block).most_common(1)[0][0]
        for number, text in enumerate(block[1:], line + 1):
            if drawing.grid == "square" and text.strip() and len(text) < width - 1:
                raise BadDrawing("the drawing is ragged: this line stops short of the right border", number)


def _begins_a_drawing(text: str, tops: set[str]) -> bool:
    """A last line that is a top border, or the start of one, and no rule."""
    return text.startswith("+") and (
        re.match(r"\+ +\+-", text) is not None or any(top.startswith(text) for top in tops)
    )


def cut_off(line: int, last_line: int, width: int) -> UnreadableDrawing:
    message = f"the file is cut off inside the drawing that begins on line {line}"
    return UnreadableDrawing(worded(message, last_line, CUT_OFF_HINT), width, cut_off=True)


def without_halves(pieces: Sequence[Piece], lines: Sequence[str]) -> list[Piece]:
    """Refuses two drawings whose only gaps face each other: they may be one maze with a row open at both ends."""
    refused: dict[int, UnreadableDrawing] = {}
    for upper, lower in pairwise(piece for piece in pieces if isinstance(piece, Drawing)):
        rows, cols = upper.size
        if (
            1 < lower.line - upper.last_line <= _TALLEST_ROW + 1
            and lower.size[1] == cols
            and {row for _, (row, _) in upper.gaps} == {rows}
            and {row for _, (row, _) in lower.gaps} == {-1}
        ):
            cause = "this line is open at both ends, so the drawings above and below it may be one maze or two"
            for half in (upper, lower):
                refused[id(half)] = _refusal(half, lines, cause, upper.last_line + 1)
    return _replaced(pieces, refused)


def without_parts(pieces: Sequence[Piece], lines: Sequence[str]) -> list[Piece]:
    """Refuses a drawing that goes on past its border. Without posts, an inner wall can look like a border."""
    drawings = [piece for piece in pieces if isinstance(piece, Drawing)]
    borders = {number for drawing in drawings for number in (drawing.line, drawing.last_line)}

    def unread_line(number: int) -> str:
        return lines[number - 1] if 0 < number <= len(lines) and number not in borders else ""

    refused: dict[int, UnreadableDrawing] = {}
    for drawing in drawings:
        block = lines[drawing.line - 1 : drawing.last_line]
        open_rows = {row for _, (row, _) in drawing.gaps}
        for number, step, outside in ((drawing.line - 1, -1, -1), (drawing.last_line + 1, 1, drawing.size[0])):
            # The first or the last row may be one corridor, open at both ends, with the true border beyond it.
            is_corridor = open_rows == {outside} and number not in borders and not unread_line(number).strip()
            if _continues(unread_line(number), block) or (
                is_corridor and _is_border(unread_line(number + step), block)
            ):
                cause = "this line seems to belong to the drawing next to it, but it has no border at its ends"
                refused[id(drawing)] = _refusal(drawing, lines, cause, number)
    return _replaced(pieces, refused)


def _continues(text: str, block: Sequence[str]) -> bool:
    """Whether a line is made of a drawing's own characters, and is no rule above or below it."""
    width, marks = width_of(block), text.strip()
    is_rule = len(set(marks) - {" "}) == 1 and "  " not in marks and len(marks) >= width - 1
    return 0 < len(marks) <= width and not is_rule and set(marks) <= set("".join(block))


def _is_border(text: str, block: Sequence[str]) -> bool:
    return len(text.strip()) == width_of(block) and set(text.strip()) <= set("".join(block))


def _refusal(drawing: Drawing, lines: Sequence[str], cause: str, line: int) -> UnreadableDrawing:
    return UnreadableDrawing(worded(cause, line, _HINT), width_of(lines[drawing.line - 1 : drawing.last_line]))


def _replaced(pieces: Sequence[Piece], refused: dict[int, UnreadableDrawing]) -> list[Piece]:
    """Two parts that are refused for one line give one refusal."""
    kept: list[Piece] = []
    given: set[UnreadableDrawing] = set()
    for piece in pieces:
        unread = refused.get(id(piece))
        if unread not in given:
            kept.append(unread or piece)
        if unread:
            given.add(unread)
    return kept
