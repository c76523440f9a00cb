"""Drawings with a post at every corner, such as `+-+`, `+---+`, `+ - +` and `o---o`, of any cell width and height."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from mazegrade.formats.drawings.drawing import (
    MARKED,
    OPEN,
    WALL,
    Drawing,
    Prose,
    has_word,
    square_drawing,
    with_departure,
)
from mazegrade.formats.refusal import BadDrawing, Unfinished, excerpt

_DASHES = "-=_~─━═–—−"
_DASH = re.compile(f"[{_DASHES}]")
_SAMPLE = 200  # enough of a top border to know it by

_NumberedLine = tuple[int, str]  # its number and its text

VERTICALS = "|│┃║¦:!"

_NUMBER = re.compile(r"-?[0-9]+")
_DIGIT = re.compile(r"[0-9]")


@dataclass(frozen=True)
class _WallLine:
    number: int
    text: str
    start: int
    end: int
    segments: list[str]  # what stands between the posts


class Posts:
    """The style that has one given character as its post."""

    def __init__(self, post: str) -> None:
        self._post = post
        escaped = re.escape(post)
        # Of the small letters only o, v and x are ever marks in a gap; the others mean prose.
        self._run = re.compile(f"{escaped}(?:[^{escaped}a-np-uwyz]{{1,15}}+{escaped})++")

    def extent(self, lines: Sequence[str], start: int) -> int:
        """How many lines from `start` on make up one drawing; 0 if none begins there."""
        top = self._run.search(lines[start]) if self._post in lines[start] else None
        if top is None:
            # A row of cells straight above a wall line is a drawing that has lost its top.
            topless = lines[start].lstrip().startswith("|") and not has_word(lines[start]) and start + 1 < len(lines)
            top = self._run.search(lines[start + 1]) if topless else None
        if top is None or not (_DASH.search(top[0]) or top[0].count(self._post) == 2):
            return 0
        end, walls = start + 1, 1
        last_wall = top[0] if top.string is lines[start] else None
        while end < len(lines):
            # Some programs, and some editors, leave a blank line after every line.
            index = end if lines[end].strip() or end + 1 == len(lines) else end + 1
            if self._is_cell_line(lines, index, len(top[0])):
                last_wall = None
            elif run := self._run.search(lines[index]):
                if last_wall and (index > end or self._are_apart(top[0], last_wall, walls - 1, lines, index)):
                    break
                last_wall, walls = run[0], walls + 1
                if lines[index].startswith(self._post, run.end()) and self._run.match(lines[index], run.end()):
                    return index + 1 - start  # the next drawing begins on this very line
            else:
                break
            end = index + 1
        return end - start

    def _is_cell_line(self, lines: Sequence[str], index: int, width: int) -> bool:
        text = lines[index].strip()
        if text.startswith(self._post) and self._run.match(text) and (self._post == "+" or text[-1] == self._post):
            return False
        below = lines[index + 1] if index + 1 < len(lines) else ""
        if has_word(text):
            return text.count("|") >= 2 and len(self._run_in(below)) == width
        if text.startswith(("|", "│")):
            return True
        # With an opening or a label at its left, or with odd walls, it must have more of the drawing below it.
        has_walls = text.startswith(tuple(VERTICALS)) or "|" in text or "│" in text
        return has_walls and (len(self._run_in(below)) > width // 2 or below.rstrip()[-1:] == text[-1] in VERTICALS)

    def _run_in(self, text: str) -> str:
        run = self._run.search(text)
        return run[0] if run else ""

    def _are_apart(self, top: str, above: str, rows: int, lines: Sequence[str], index: int) -> bool:
        """Of two wall lines that touch: is one a rule or another drawing's border, or has a row been lost?"""
        below = self._run_in(lines[index])
        gaps = [sum(not _DASH.search(part) for part in run.split(self._post)[1:-1]) for run in (above, below)]
        if len(below) != len(top) or below == top or rows == top.count(self._post) - 1:
            return True
        if rows == 0:
            return gaps[0] == 0 and gaps[1] <= 1
        has_cells = index + 1 < len(lines) and self._is_cell_line(lines, index + 1, len(top))
        return gaps[0] <= 1 and gaps[1] <= has_cells

    def read(self, lines: Sequence[str], line: int) -> Iterator[Drawing | Prose]:
        numbered = [(number, text) for number, text in enumerate(lines, line) if text.strip()]
        if len(numbered) == 1 or self._is_table(lines):
            return
        for strip in self._side_by_side(numbered):
            yield from self._read_one(strip)

    def _is_table(self, lines: Sequence[str]) -> bool:
        """Words, in a frame or grid that has no opening."""
        if len(lines) == 3 and len(re.findall(r"\|[A-Za-z](?=\|)", lines[1])) > 2:
            return True  # a banner with each letter in a box
        runs = map(self._run_in, lines)
        closed = all(_DASH.search(part) for run in runs for part in set(run.split(self._post)[1:-1]))
        return closed and any(re.search(r"\|[^|]*?(?:[A-Za-z]{2}|\dx\d)", text) for text in lines)

    def _side_by_side(self, numbered: list[_NumberedLine]) -> Iterator[list[_NumberedLine]]:
        """Drawings that share their lines, cut apart where a band of blanks runs from top to bottom."""
        top, post = numbered[0][1], re.escape(self._post)
        wall = re.search(f"(?<={post})[^{post}]*?[{_DASHES}][^{post}]*+(?={post})", top[:_SAMPLE])
        left = 0
        for band in re.finditer(f"(?<={post}) ++(?={post})", top):
            start, end = band.span()
            before = top[left : min(start, left + _SAMPLE)].strip()
            twins = len(before) > 4 and top.startswith(before, end)
            if wall is None or (len(wall[0]) == end - start and not twins):
                continue  # as wide as a cell, so an opening
            if all(text[start:end].isspace() and text[start - 1] != " " for _, text in numbered):
                yield [(number, text[left:start]) for number, text in numbered]
                left = end
        yield [(number, text[left:]) for number, text in numbered] if left else numbered

    def _read_one(self, numbered: list[_NumberedLine]) -> Iterator[Drawing | Prose]:
        walls, rows = self._sort_lines(numbered)
        top, bottom = walls[0], walls[-1]
        cols = Counter(len(wall.segments) for wall in walls).most_common(1)[0][0]
        pitch = Counter(len(part) for wall in (top, bottom) for part in wall.segments).most_common(1)[0][0] + 1
        left = Counter(wall.start for wall in walls[1:]).most_common(1)[0][0]
        if not any(len(wall.segments) == cols and wall.end - wall.start == cols * pitch + 1 for wall in walls):
            raise BadDrawing("the posts of this drawing are not evenly spaced", top.number)

        if (
            len(rows) >= cols > len(bottom.segments)
            and top.segments[0].isspace()
            and bottom.text[left:].rstrip() == top.text[left + pitch :].rstrip()
        ):
            # The entrance's mirror image, but for the last post: the exit is left wide open.
            bottom = walls[-1] = replace(bottom, segments=[*bottom.segments, " "])
        segments = [self._segments(wall, cols, pitch, left, wall is bottom) for wall in walls]
        across = _wall_states(segments, walls)
        upright, cells, overflow = read_cell_rows(rows, left, cols, pitch)
        drawing = square_drawing(across, upright, cells, top.number, bottom.number)
        if self._post != "+":
            drawing = with_departure(drawing, f"the corners are drawn as {self._post!r}, not '+'")
        if pitch > 2 or len(rows[0]) > 1:
            drawing = with_departure(
                drawing, f"a cell is {pitch - 1} characters wide and {len(rows[0])} high, not 1 by 1"
            )
        if overflow:
            drawing = with_departure(drawing, "numbers overflow their cells and push the walls aside")
        if top.text[: top.start].strip():
            yield Prose(top.text[: top.start], top.number)
        yield drawing
        if len(bottom.segments) == cols and bottom.text[bottom.end :].strip():
            yield Prose(bottom.text[bottom.end :], bottom.number)

    def _sort_lines(self, numbered: list[_NumberedLine]) -> tuple[list[_WallLine], list[list[_NumberedLine]]]:
        """The wall lines, and the lines of each row of cells between them."""
        walls: list[_WallLine] = []
        rows: list[list[_NumberedLine]] = []
        for number, text in numbered:
            run = self._run.search(text)
            if run and not text[: run.start()].lstrip().startswith(tuple(VERTICALS)):
                if rows and not rows[-1]:
                    raise BadDrawing("a row of cells is missing above this line", number)
                walls.append(_WallLine(number, text, *run.span(), run[0].split(self._post)[1:-1]))
                rows.append([])
            elif rows:
                rows[-1].append((number, text))
            else:
                raise BadDrawing("the drawing has no top border", number)
        if rows.pop() or not rows:
            raise Unfinished(numbered[-1][0])
        height = Counter(map(len, rows)).most_common(1)[0][0]
        for row in rows:
            if len(row) != height:
                cause = f"this row of cells is {len(row)} lines high and the others {height}: is a wall line missing?"
                raise BadDrawing(cause, row[-1][0])
        return walls, rows

    def _segments(self, wall: _WallLine, cols: int, pitch: int, left: int, is_bottom: bool) -> list[str]:
        if len(wall.segments) == cols and (is_bottom or {self._post, "|"}.isdisjoint(wall.text[wall.end :])):
            return wall.segments
        # Posts may be left out or written over, as long as the others stay in their places.
        text, width = wall.text[left:].rstrip(), cols * pitch + 1
        if width - 1 <= len(text) <= width and text.count(self._post) == text[::pitch].count(self._post):
            return [text[x + 1 : x + pitch] for x in range(0, width - 1, pitch)]
        if is_bottom and len(text) < width and text.count(self._post) == text[::pitch].count(self._post):
            raise Unfinished(wall.number)
        raise BadDrawing(
            f"the drawing is ragged: this line, {excerpt(text)}, does not have the {cols} cells of the others",
            wall.number,
        )


def _wall_states(segments: list[list[str]], walls: list[_WallLine]) -> list[str]:
    borders = [part for part in segments[0] + segments[-1] if _DASH.search(part)]
    usual = Counter(borders).most_common(1)[0][0] if borders else "-"
    dashes = set(usual) - {" "}
    states: dict[str, str] = {}
    for wall, parts in zip(walls, segments, strict=True):
        for part in set(parts) - states.keys():
            if part == usual or set(part) <= set(_DASHES):
                states[part] = WALL
            elif part.isspace():
                states[part] = OPEN
            elif dashes.isdisjoint(part) or wall is walls[0] or wall is walls[-1]:
                states[part] = MARKED  # in a border also a door, such as "- -" or "-*-"
            else:
                raise BadDrawing(f"{part!r} is neither a wall, like {usual!r}, nor an opening", wall.number)
    return ["".join(map(states.__getitem__, parts)) for parts in segments]


@dataclass(frozen=True)
class _RowLayout:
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
    layout = _RowLayout(left, cols, pitch, vertical)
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
                raise BadDrawing(_raggedness(text, layout), number)
            parts.append(part)
        states, contents = parts[0] if len(parts) == 1 else _merged(parts, row[0][0])
        upright.append(states)
        cells.append(contents)
    return upright, cells, overflow


def _aligned(line: str, number: int, layout: _RowLayout) -> str:
    """The line from its left border on."""
    text = line.strip()
    if len(text) == layout.width and text[0] == text[-1] == layout.vertical:
        return text
    text = line[layout.left :]
    # Trimming leaves no blank at all, so a short line that ends in one has lost more than blanks.
    if layout.vertical in line[: layout.left] or (len(text) < layout.width - 1 and text.endswith(" ")):
        raise BadDrawing(_raggedness(text, layout), number)
    return text


def _split(text: str, layout: _RowLayout) -> tuple[str, Sequence[str]] | None:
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


def _split_overflowing(text: str, layout: _RowLayout) -> tuple[str, Sequence[str]] | None:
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
        raise BadDrawing("the lines of this row of cells disagree about its walls", number)
    states = "".join(map(max, *(states for states, _ in parts)))
    columns = zip(*(cells for _, cells in parts), strict=True)
    return states, ["".join(dict.fromkeys(column)).strip() for column in columns]


def _raggedness(text: str, layout: _RowLayout) -> str:
    length = len(text.rstrip())
    if length != layout.width:
        return f"the drawing is ragged: this line is {length} characters wide, and its border {layout.width}"
    if _DIGIT.search(text[:: layout.pitch]):
        return f"a number runs into the place of a wall, so the cells cannot be told apart in {excerpt(text)}"
    return f"the drawing is ragged: a {layout.vertical!r} in {excerpt(text)} stands under no corner"
