"""Draws a maze in each style that the readers know, from a graph of (row, col) cells."""

import unicodedata
from functools import partial

from mazegrade.formats import read


def tiles(maze, gaps=True):
    """True for each post and wall, on a grid of 2 * rows + 1 by 2 * cols + 1."""
    rows, cols = (last + 1 for last in max(maze))
    solid = [[y % 2 == 0 or x % 2 == 0 for x in range(2 * cols + 1)] for y in range(2 * rows + 1)]
    for (row, col), (other_row, other_col) in maze.edges:
        solid[row + other_row + 1][col + other_col + 1] = False
    solid[0][1] = solid[-1][-2] = not gaps
    return solid


def posts(maze, labels=(), wall="-", post="+", bar="|", height=1, gaps=True, label=str.center):
    labels, lines = dict(labels), []
    for y, row in enumerate(tiles(maze, gaps)):
        if y % 2 == 0:
            lines.append(
                "".join(post if x % 2 == 0 else wall if solid else " " * len(wall) for x, solid in enumerate(row))
            )
            continue
        for line in range(height):
            texts = [str(labels.get((y // 2, x // 2), "")) * (line == 0) for x in range(len(row))]
            parts = [label(texts[x], len(wall)) if x % 2 else bar if solid else " " for x, solid in enumerate(row)]
            lines.append("".join(parts))
    return "\n".join(lines) + "\n"


def blocks(maze, wall="#", floor=" ", cell_width=1, between="", gaps=True):
    rows = (
        between.join((wall if solid else floor) * (cell_width if x % 2 else 1) for x, solid in enumerate(row))
        for row in tiles(maze, gaps)
    )
    return "\n".join(rows) + "\n"


def half_blocks(maze, gaps=True):
    solid = [*tiles(maze, gaps), [False] * (2 * max(maze)[1] + 3)]
    pairs = zip(solid[::2], solid[1::2], strict=True)
    return "".join("".join(" ▀▄█"[up + 2 * down] for up, down in zip(*pair, strict=True)) + "\n" for pair in pairs)


def underscores(maze, width=1, filled=False, tall=False, gaps=True):
    solid, lines = tiles(maze, gaps), []
    for y in range(0, len(solid), 2):
        bars = ["|" if y and solid[y - 1][x] else " " for x in range(0, len(solid[0]), 2)]
        floors = [("_" if wall else " ") * width for wall in solid[y][1::2]]
        if y and tall:
            lines.append((" " * width).join(bars))
        joints = [bar.replace(" ", "_") if filled else bar for bar in bars]
        lines.append("".join(joint + floor for joint, floor in zip(joints, [*floors, ""], strict=True)))
    return "\n".join(lines) + "\n"


def _box(arms, pen):
    if pen == "ASCII":
        return {(): " ", ("UP", "DOWN"): "|", ("LEFT", "RIGHT"): "-"}.get(arms, "+")
    name = " AND ".join(arms).replace("UP AND DOWN", "VERTICAL").replace("LEFT AND RIGHT", "HORIZONTAL")
    return unicodedata.lookup(f"BOX DRAWINGS {pen} {name}") if arms else " "


def lines(maze, width=3, height=1, pen="LIGHT", gaps=True):
    solid = tiles(maze, gaps)

    def stands(y, x):
        return 0 <= y < len(solid) and 0 <= x < len(solid[0]) and solid[y][x]

    def glyph(y, x):
        if y % 2 or x % 2:
            arms = (("UP", "DOWN") if y % 2 else ("LEFT", "RIGHT")) * solid[y][x]
            return _box(arms, pen) * (width if x % 2 else 1)
        around = {"UP": (y - 1, x), "DOWN": (y + 1, x), "LEFT": (y, x - 1), "RIGHT": (y, x + 1)}
        return _box(tuple(arm for arm, place in around.items() if stands(*place)), pen)

    rows = ["".join(glyph(y, x) for x in range(len(solid[0]))) + "\n" for y in range(len(solid))]
    return "".join(row * (height if y % 2 else 1) for y, row in enumerate(rows))


STYLES = {
    "+-+": posts,
    "+--+": partial(posts, wall="--"),
    "+---+": partial(posts, wall="---"),
    "+ - +": partial(posts, wall=" - "),
    "+====+ tall": partial(posts, wall="====", height=2),
    "o---o": partial(posts, wall="---", post="o"),
    ".--. colons": partial(posts, wall="--", post=".", bar=":"),
    "*-*": partial(posts, post="*"),
    "#": blocks,
    "X": partial(blocks, wall="X"),
    "# on dots": partial(blocks, floor="."),
    "# spaced": partial(blocks, between=" "),
    "# wide": partial(blocks, cell_width=3),
    "full blocks": partial(blocks, wall="██", floor="  "),
    "emoji": partial(blocks, wall="⬛", floor="⬜"),
    "ones and zeros": partial(blocks, wall="1", floor="0", between=" "),
    "half blocks": half_blocks,
    "underscores": underscores,
    "underscores filled": partial(underscores, filled=True),
    "underscores tall": partial(underscores, width=2, tall=True),
    "light lines": lines,
    "narrow lines": partial(lines, width=1),
    "heavy compact lines": partial(lines, width=1, height=0, pen="HEAVY"),
    "tall lines": partial(lines, width=4, height=2),
    "ASCII lines": partial(lines, pen="ASCII"),
}


def reading_of(text):
    return read(text.encode())


def exhibit_of(text):
    reading = reading_of(text)
    assert reading.refusals == ()
    (parsed,) = reading.mazes
    return parsed


def refusal_of(text):
    (refusal,) = reading_of(text).refusals
    return refusal


def edges(graph):
    return {frozenset(pair) for pair in graph.edges}


def summary(reading):
    """All that a verdict depends on, without the line numbers."""

    def solution(one):
        claims = [claim and claim.value for claim in (one.path, one.length, one.visited)]
        drawn = one.drawn_path and (one.drawn_path.cells, one.drawn_path.gaps)
        return one.solver, claims, drawn, one.numbering and dict(one.numbering.numbers), one.visits, one.marks

    def parsed(one):
        drawings = [(maze.rows, maze.cols, edges(maze.graph), maze.gaps, maze.entrance) for maze in one.drawings]
        remarks = [remark.message for remark in one.departures + one.unread]
        return drawings, [solution(each) for each in one.solutions], remarks, one.stated_size and one.stated_size.value

    return [parsed(one) for one in reading.mazes], [remark.message for remark in reading.refusals]
