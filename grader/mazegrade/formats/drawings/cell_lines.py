"""The lines of a drawing with posts that hold the cells, such as `|0 1|6 5|`."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from mazegrade.formats.drawings.sketch import MARKED, OPEN, WALL
from mazegrade.formats.refusal import Unreadable, excerpt

VERTICALS = "|│┃║¦:!"

_NUMBER = re.compile(r"-?[0-9]+")
_DIGIT = re.compile(r"[0-9]")


@dataclass(frozen=True)
class _Layout:
    left: int
    cols: int
    pitch: int
    vertical: str

    @property
    def width(self) -> int:
        return self.cols * self.pitch + 1


def read_cell_rows(
    rows: Sequence[Sequence[tuple[int, str]]], left: int, cols: int, pitch: int
) -> tuple[list[str], list[Sequence[str]], bool]:
    """For each row the states of its vertical walls and what its cells hold; and whether a number overflowed."""
    edges = Counter(mark for row in rows for _, text in row for mark in (text[left : left + 1], text.rstrip()[-1]))
    vertical = max(VERTICALS, key=lambda mark: edges[mark])
    layout = _Layout(left, cols, pitch, vertical)
    upright: list[str] = []
    cells: list[Sequence[str]] = []
    overflow = False
    for row in rows:
        parts = []
        for number, line in row:
            text = _aligned(line, number, layout)
            part = _split(text, layout)
            if part is None:
                part, overflow = _split_overflowing(text, layout), True
            if part is None:
                raise Unreadable(_raggedness(text, layout), number)
            parts.append(part)
        states, contents = parts[0] if len(parts) == 1 else _merged(parts, row[0][0])
        upright.append(states)
        cells.append(contents)
    return upright, cells, overflow


def _aligned(line: str, number: int, layout: _Layout) -> str:
    """The line from its left border on."""
    text = line.strip()
    if len(text) == layout.width and text[0] == text[-1] == layout.vertical:
        return text
    text = line[layout.left :]
    # Trimming leaves no blank at all, so a short line that ends in one has lost more than blanks.
    if layout.vertical in line[: layout.left] or (len(text) < layout.width - 1 and text.endswith(" ")):
        raise Unreadable(_raggedness(text, layout), number)
    return text


def _split(text: str, layout: _Layout) -> tuple[str, Sequence[str]] | None:
    """None unless every wall stands under a post. Past the right border there may be a label."""
    width, pitch, vertical = layout.width, layout.pitch, layout.vertical
    inside = text[:width].ljust(width)
    between = inside[::pitch]
    if text.count(vertical) != between.count(vertical) or _DIGIT.search(between):
        return None
    states = {ord(mark): MARKED for mark in set(between)} | {ord(" "): OPEN, ord(vertical): WALL}
    if vertical != "|" and "|" in between:
        return None
    cells = inside[1::2] if pitch == 2 else [inside[x : x + pitch - 1].strip() for x in range(1, width, pitch)]
    return between.translate(states), cells


def _split_overflowing(text: str, layout: _Layout) -> tuple[str, Sequence[str]] | None:
    """A number longer than its field pushes the rest of the line along. Cut back, the line must fit exactly."""
    numbers = _NUMBER.findall(text)
    for field in range(1, layout.pitch):
        shortened = _NUMBER.sub(lambda number: "0" * min(len(number[0]), field), text).rstrip()  # noqa: B023
        fits = len(shortened) == layout.width and shortened[-1] == layout.vertical
        part = _split(shortened, layout) if fits else None
        if part and [cell.strip("0 ") for cell in part[1] if "0" in cell] == [""] * len(numbers):
            in_turn = iter(numbers)
            return part[0], [next(in_turn) if "0" in cell else cell for cell in part[1]]
    return None


def _merged(parts: Sequence[tuple[str, Sequence[str]]], number: int) -> tuple[str, Sequence[str]]:
    """The several lines of a tall row as one."""
    if len({states.replace(MARKED, OPEN) for states, _ in parts}) > 1:
        raise Unreadable("the lines of this row of cells disagree about its walls", number)
    states = "".join(map(max, *(states for states, _ in parts)))
    columns = zip(*(cells for _, cells in parts), strict=True)
    return states, ["".join(dict.fromkeys(column)).strip() for column in columns]


def _raggedness(text: str, layout: _Layout) -> str:
    length = len(text.rstrip())
    if length != layout.width:
        return f"the drawing is ragged: this line is {length} characters wide, and its border {layout.width}"
    if _DIGIT.search(text[:: layout.pitch]):
        return f"a number runs into the place of a wall, so the cells cannot be told apart in {excerpt(text)}"
    return f"the drawing is ragged: a {layout.vertical!r} in {excerpt(text)} stands under no corner"
