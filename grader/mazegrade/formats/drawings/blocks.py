"""Drawings whose walls are solid blocks: #, X, full blocks, or any other one character."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, takewhile

from networkx.utils import UnionFind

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
from mazegrade.formats.refusal import EXAMPLE, BadDrawing, worded
from mazegrade.model.reading import Remark

# A top border: one character over and over, perhaps spaced out, with at most two openings.
_TOP = re.compile(r" *+([^\w\s|+=_~.\-\u2014\u2500-\u2570]|[XxWwHO10])(?:.{0,6}?\1){3}")
_THICKEST_WALL, _WIDEST_CELL = 4, 9
_WHOLE = str.maketrans("▀▄", "██")
_HALVES = (str.maketrans("▀▄", "█ "), str.maketrans("▀▄", " █"))

Bands = list[range]  # the text rows or columns of the first wall, the first cell, the next wall, and so on

FLOORS = " .·░⬜"  # never walls
_WALLS = "#Xx█▓⬛"  # never floors
_TILE_ROW = re.compile(r"\S{4,}")
_HEX_DIGITS = set("0123456789abcdefABCDEF")
_MOST_KINDS = 6  # wall, floor, start, goal, path and visited


def extent(lines: Sequence[str], start: int) -> int:
    """How many lines from `start` on make up a block drawing; 0 if none begins there."""
    top = _TOP.match(lines[start].translate(_WHOLE))
    if not top or not _is_border(lines[start].translate(_WHOLE), top[1]):
        return 0
    solids = "█▀▄" if top[1] == "█" else top[1]
    left, right = top.start(1), len(lines[start].rstrip()) - 1

    def belongs(index: int) -> bool:
        line = lines[index]
        at_edge = any(line[column : column + 1] in set(solids) for column in (left, right))
        return at_edge and not has_word(line)

    return sum(1 for _ in takewhile(belongs, range(start, len(lines))))


def _is_border(line: str, solid: str) -> bool:
    marks = line.replace(" ", "")
    return marks.count(solid) >= max(4, len(marks) * 0.6)


def read(lines: Sequence[str], line: int) -> Iterator[Drawing]:
    rows = list(lines)
    if len(rows) < 3 or len({row.rstrip() for row in rows}) == 1:
        return  # a rule
    solid = rows[0].lstrip()[0]
    if solid in "█▀▄" and any("▀" in row or "▄" in row for row in rows):
        solid, rows = "█", [half for row in rows for table in _HALVES if (half := row.translate(table)).strip()]
    left, width = rows[0].index(solid), len(rows[0].rstrip())
    if any(len(row.rstrip()) > width + 2 or solid in row[width:] + row[:left] for row in rows):
        raise BadDrawing("the lines of this block drawing differ in length", line + _longest(lines))
    rows = [row[:width].ljust(width)[left:] for row in rows]
    if len(rows[0]) % 2 and all(not row[1::2].strip(" ,") for row in rows):
        rows = [row[::2] for row in rows]
    drawing = block_drawing(rows, solid, line)
    if drawing and min(drawing.size) == 1 and not drawing.gaps:
        return  # a frame round a title
    if drawing is None or len(drawing.gaps) > MOST_OPENINGS:
        raise BadDrawing(
            f"this drawing in {solid!r} is not a grid of cells with walls between them, or it is ragged or cut off",
            line,
        )
    require_one_reading(drawing, solid, _floor(Counter("".join(rows).replace(solid, ""))))
    yield with_departure(
        replace(drawing, last_line=line + len(lines) - 1), f"the walls are drawn as blocks of {solid!r}"
    )


def _longest(lines: Sequence[str]) -> int:
    return max(range(len(lines)), key=lambda index: len(lines[index].rstrip()))


def block_drawing(rows: Sequence[str], solid: str, line: int) -> Drawing | None:
    """Rows of equal length as a drawing, or None if they lie on no lattice of posts, walls and cells."""
    others = Counter("".join(rows).replace(solid, ""))
    if not others:
        return None
    floor = _floor(others)
    states = {ord(character): MARKED for character in others} | {ord(floor): OPEN, ord(solid): WALL}
    marked = [row.translate(states) for row in rows]
    plain = [row.replace(MARKED, OPEN) for row in marked]
    layouts = [
        (down, along)
        for down in _layouts(plain)
        for along in _layouts(["".join(column) for column in zip(*plain, strict=True)])
    ]
    # A post with no wall at it is often left out, but a wide corridor looks the same: whole posts go first.
    for needs_posts in (True, False):
        for down, along in layouts:
            tiles = [_sample(plain[band[0]], along) for band in down]
            if _is_lattice(tiles, needs_posts):
                texts = [row.replace(solid, " ").replace(floor, " ") for row in rows]
                return _drawing(marked, texts, down, along, line, needs_posts)
    return None


def _floor(others: Counter[str]) -> str:
    """Of the characters that are no wall. A long path can have more marks than there is floor left."""
    return " " if " " in others else max(others, key=lambda character: (character in FLOORS, others[character]))


def _layouts(strips: Sequence[str]) -> Iterator[Bands]:
    """Each way, finest first, to cut the strips into alternating walls and cells that are alike within."""
    changes, position = [], 0
    for _, same in groupby(strips):
        changes.append(position)
        position += sum(1 for _ in same)
    wall = changes[1] if len(changes) > 1 else len(strips)
    if wall > _THICKEST_WALL:
        return
    for pitch in range(2 * wall, wall + _WIDEST_CELL + 1):
        if len(strips) % pitch == wall < len(strips) and all(change % pitch in (0, wall) for change in changes):
            starts = range(0, len(strips), pitch)
            yield [band for x in starts for band in (range(x, x + wall), range(x + wall, x + pitch))][:-1]


def _sample(row: str, bands: Bands) -> str:
    return row if len(bands) == len(row) else "".join([row[band[0]] for band in bands])


def _is_lattice(tiles: Sequence[str], needs_posts: bool) -> bool:
    """A missing post must have no wall at it, and a solid cell (one never carved) no passage."""
    height, width = len(tiles), len(tiles[0])
    if max(height, width) < 5:
        return False  # an empty frame
    for y, row in enumerate(tiles):
        odd = WALL if y % 2 else OPEN
        if odd not in row[y % 2 :: 2]:
            continue
        if needs_posts and odd == OPEN:
            return False
        for x in range(y % 2, width, 2):
            if row[x] == odd and not (
                0 < y < height - 1
                and 0 < x < width - 1
                and row[x - 1] == row[x + 1] == tiles[y - 1][x] == tiles[y + 1][x] == odd
            ):
                return False
    return True


def _drawing(
    marked: Sequence[str], texts: Sequence[str], down: Bands, along: Bands, line: int, needs_posts: bool
) -> Drawing | None:
    def states(band: range, parts: Bands) -> str:
        # MARKED sorts after OPEN, and a wall is alike throughout.
        return "".join([max([max(marked[y][part.start : part.stop]) for y in band]) for part in parts])

    def cells(band: range) -> list[str]:
        return ["".join([texts[y][part.start : part.stop].strip() for y in band]) for part in along[1::2]]

    across = [states(band, along[1::2]) for band in down[::2]]
    upright = [states(band, along[::2]) for band in down[1::2]]
    if not needs_posts and is_too_open(across, upright):
        return None
    return square_drawing(across, upright, [cells(band) for band in down[1::2]], line, line + len(marked) - 1)


def require_one_reading(drawing: Drawing, solid: str, floor: str) -> None:
    """Raises Unreadable if what was taken for the walls may be the floor of a maze that has no border."""
    solid_is_wall, floor_is_wall = solid in set(_WALLS), floor in set(_WALLS)
    if floor in set(FLOORS) or (solid_is_wall and not floor_is_wall):
        return
    if (floor_is_wall and not solid_is_wall) or solid in set(FLOORS) or not _is_closed_or_crossed(drawing):
        raise BadDrawing(
            f"nothing shows whether {solid!r} or {floor!r} is the wall: this may be a grid of tiles with no border",
            drawing.line,
        )


def _is_closed_or_crossed(drawing: Drawing) -> bool:
    """Whether the border is closed, or a path joins two of its gaps. Either shows that the walls are not floor."""
    joined: UnionFind[tuple[int, int]] = UnionFind()
    for one, other in drawing.passages() if drawing.gaps else ():
        joined.union(one, other)
    return not drawing.gaps or len({joined[cell] for cell, _ in drawing.gaps}) < len(drawing.gaps)


def unread_grid(lines: Sequence[str]) -> Remark | None:
    """For a file with no maze: why the first block of lines of one length, with no blanks in them, is none."""
    number = 1
    for width, block in groupby(map(str.strip, lines), key=lambda text: len(text) if _TILE_ROW.fullmatch(text) else 0):
        rows = list(block)
        kinds = set("".join(rows)) if width and len(rows) > 2 else set()
        if 1 < len(kinds) <= _MOST_KINDS:
            found = f"this is a grid of tiles ({' '.join(sorted(kinds))}) with no border of walls"
            return worded(f"no maze was found: {found}, so nothing shows which tile is the wall", number, EXAMPLE)
        if len(kinds) > _MOST_KINDS and kinds <= _HEX_DIGITS:
            found = "this is a grid of hexadecimal digits, and nothing shows which bit is which wall"
            return worded(f"no maze was found: {found}", number, EXAMPLE)
        number += len(rows)
    return None
