"""Grids of tiles in which nothing shows what is wall and what is floor."""

import re
from collections.abc import Sequence
from itertools import groupby

import networkx as nx

from mazegrade.formats.drawings.sketch import Drawing
from mazegrade.formats.refusal import EXAMPLE, Unreadable, worded
from mazegrade.model.reading import Remark

FLOORS = " .·░⬜"  # never walls
_WALLS = "#Xx█▓⬛"  # never floors
_TILE_ROW = re.compile(r"\S{4,}")
_HEX_DIGITS = set("0123456789abcdefABCDEF")
_MOST_KINDS = 6  # wall, floor, start, goal, path and visited


def require_one_reading(sketch: Drawing, solid: str, floor: str) -> None:
    """Raises Unreadable if what was taken for the walls may be the floor of a maze that has no border."""
    solid_is_wall, floor_is_wall = solid in set(_WALLS), floor in set(_WALLS)
    if floor in set(FLOORS) or (solid_is_wall and not floor_is_wall):
        return
    if (floor_is_wall and not solid_is_wall) or solid in set(FLOORS) or not _is_closed_or_crossed(sketch):
        raise Unreadable(
            f"nothing shows whether {solid!r} or {floor!r} is the wall: this may be a grid of tiles with no border",
            sketch.line,
        )


def _is_closed_or_crossed(sketch: Drawing) -> bool:
    """A way from one gap to another cuts the walls in two, so they are no maze's floor. Nor is an unbroken ring."""
    joined: nx.utils.UnionFind[tuple[int, int]] = nx.utils.UnionFind()
    for one, other in sketch.passages() if sketch.gaps else ():
        joined.union(one, other)
    return not sketch.gaps or len({joined[cell] for cell, _ in sketch.gaps}) < len(sketch.gaps)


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
