"""Refuses what looks like a whole maze but is only a part of a larger drawing."""

from collections.abc import Sequence
from itertools import pairwise

from mazegrade.formats.drawings.sketch import Drawing, Piece, UnreadableDrawing, width_of
from mazegrade.formats.refusal import worded

_TALLEST_ROW = 3  # lines
_HINT = "Draw a border all round the maze, with the entrance at the top and the exit at the bottom."


def without_halves(pieces: Sequence[Piece], lines: Sequence[str]) -> list[Piece]:
    """A row that is open at both ends can look like the space between two mazes, whose only gaps then face it."""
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
    """In a style without posts, a wall right across a larger drawing can look like a border."""
    sketches = [piece for piece in pieces if isinstance(piece, Drawing)]
    borders = {number for sketch in sketches for number in (sketch.line, sketch.last_line)}

    def unread_line(number: int) -> str:
        return lines[number - 1] if 0 < number <= len(lines) and number not in borders else ""

    refused: dict[int, UnreadableDrawing] = {}
    for sketch in sketches:
        drawing = lines[sketch.line - 1 : sketch.last_line]
        open_rows = {row for _, (row, _) in sketch.gaps}
        for number, step, outside in ((sketch.line - 1, -1, -1), (sketch.last_line + 1, 1, sketch.size[0])):
            # The first or the last row may be one corridor, open at both ends, with the true border beyond it.
            is_corridor = open_rows == {outside} and number not in borders and not unread_line(number).strip()
            if _continues(unread_line(number), drawing) or (
                is_corridor and _is_border(unread_line(number + step), drawing)
            ):
                cause = (
                    "this line has no border at its ends, yet goes on with the drawing beside it, which is not whole"
                )
                refused[id(sketch)] = _refusal(sketch, lines, cause, number)
    return _replaced(pieces, refused)


def _continues(text: str, drawing: Sequence[str]) -> bool:
    """Whether a line is made of a drawing's own characters, and is no rule above or below it."""
    width, marks = width_of(drawing), text.strip()
    is_rule = len(set(marks) - {" "}) == 1 and "  " not in marks and len(marks) >= width - 1
    return 0 < len(marks) <= width and not is_rule and set(marks) <= set("".join(drawing))


def _is_border(text: str, drawing: Sequence[str]) -> bool:
    return len(text.strip()) == width_of(drawing) and set(text.strip()) <= set("".join(drawing))


def _refusal(sketch: Drawing, lines: Sequence[str], cause: str, line: int) -> UnreadableDrawing:
    return UnreadableDrawing(worded(cause, line, _HINT), width_of(lines[sketch.line - 1 : sketch.last_line]))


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
