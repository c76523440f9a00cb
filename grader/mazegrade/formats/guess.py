"""Guesses an assignment's declarations from one sample of correct output. The instructor checks the guess."""

import json
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields, replace
from itertools import groupby, permutations, product

from mazegrade.errors import UsageError
from mazegrade.formats import read
from mazegrade.formats.answers import prose_outside
from mazegrade.formats.directions import find_walk
from mazegrade.formats.drawings.drawing import has_word
from mazegrade.formats.templates import fields_in
from mazegrade.model.assignment import NO_ASSIGNMENT, Assignment, Directions, Encoding, MazeRules, OutputRules, Tiles
from mazegrade.model.geometry import SIDES, cell_shape
from mazegrade.model.maze import Maze, build_maze
from mazegrade.model.reading import ParsedMaze, Reading

MAX_SAMPLE_BYTES = 1 << 20
_MOST_KINDS = 8
_CELLS_TO_TRY = 12  # the side of the corner of a maze on which each order of bits is tried
# Characters in the order in which courses tend to use them for each purpose.
_WALLS, _FLOORS, _PATHS, _STARTS = "█#%X=1▓■@Wx+", " .·░0-_*", "*o./+x#2", "SsAPI@R"
_VOCABULARIES = (
    *(
        Directions((up,), (right,), (down,), (left,))
        for up, right, down, left in map(list, ("NESW", "URDL", "^>v<", "↑→↓←"))
    ),
    Directions(("North",), ("East",), ("South",), ("West",)),
    Directions(("up",), ("right",), ("down",), ("left",)),
    Directions(forward=("F",), turn_left=("L",), turn_right=("R",), counts=True),
)
_NUMBERS = re.compile(r"[0-9a-fA-F]+(?:[ ,]+[0-9a-fA-F]+)*")
_COMMENTS = {
    "cases": 'the size of the sample. To give the program a maze, add kind = "perfect" or maze = "FILE".',
    "wall": "if this and the next are swapped, the maze is read inside out",
    "width": "characters a tile",
    "visited": "this and the path's mark may be the other way round",
    "bits": "the sides, lowest bit first, or in the order of the matrices",
    "solid_cells": "a cell with all its walls is no part of the maze",
    "ends": "or corners, marked, stated, gaps",
    "loops": "the sample has loops",
    "reach": "the sample has free parts that cannot be reached",
    "solvers": 'with "bfs" in place of "any", the path must be a shortest one',
    "sections": "what the output must show",
    "length_counts": "the sample's length is one less than the cells of its path",
}


@dataclass(frozen=True)
class _Block:
    """Neighbouring lines that may be a maze."""

    start: int  # an index into the lines
    rows: tuple[str, ...]


def guess_declaration(sample: bytes, given: str = "") -> str:
    """Commented TOML: a `cases` line with the sample's size, then the tables that describe its format.

    `given` is the text of the maze that the sample answers, whose characters are no marks of a solution.
    Raises UsageError if the sample shows neither a maze nor a path.
    """
    if len(sample) > MAX_SAMPLE_BYTES:
        raise UsageError(f"the sample is larger than {MAX_SAMPLE_BYTES >> 20} MiB: use the output for a small maze")
    plain = read(sample)
    for assignment in _candidates(plain, sample, given):
        reading = read(sample, assignment)
        if reading.mazes:
            return _toml(*_with_claims(assignment, reading, sample))
    directions = _directions_alone(plain.lines)
    if directions is None:
        cause = plain.refusals[0].message if plain.refusals and not plain.lines else "It shows no maze and no path."
        raise UsageError(f"no format can be guessed from this sample. {cause}")
    note = "# The sample shows a path and no maze. Put a maze above it in the sample to have its format guessed too."
    case = 'cases = [{ kind = "perfect", rows = 11, cols = 11 }]'
    tables = [_table("directions", _changed(directions)), _table("solving", {"solvers": ["any"]})]
    return "\n\n".join([f"{note}\n{case}", *tables]) + "\n"


def _candidates(plain: Reading, sample: bytes, given: str) -> Iterator[Assignment]:
    """The likeliest first. A drawing in blocks can be read with no declaration too, but its course counts tiles."""
    departures = (remark.message for parsed in plain.mazes for remark in parsed.departures)
    if plain.mazes and not any("as blocks" in message for message in departures):
        yield NO_ASSIGNMENT
    lines = [text.rstrip() for text in plain.lines]
    blocks = sorted(_blocks(lines), key=lambda block: -sum(map(len, block.rows)))
    if blocks:
        alike = sorted((one for one in blocks if len(one.rows) == len(blocks[0].rows)), key=lambda one: one.start)
        yield from _encodings(alike, lines, sample)
        yield from _tile_grids(alike, lines, sample, given)
    yield NO_ASSIGNMENT


def _blocks(lines: Sequence[str]) -> Iterator[_Block]:
    def is_row(text: str) -> bool:
        return bool(text) and bool(_NUMBERS.fullmatch(text.strip()) or not has_word(text.lower()) or text.isupper())

    index = 0
    for are_rows, group in groupby(lines, key=is_row):
        rows, start = list(group), index
        index += len(rows)
        width = Counter(map(_width, rows)).most_common(1)[0][0]
        fitting = [number for number, text in enumerate(rows) if _width(text) == width]
        if are_rows and len(fitting) > 1:
            first, last = fitting[0], fitting[-1]
            if first == 0 and re.fullmatch(r"\d+[ ,]+\d+", rows[0]) and str(last) in re.findall(r"\d+", rows[0]):
                first = 1  # the size, above a maze that is as wide as that line
            yield _Block(start + first, tuple(rows[first : last + 1]))


def _width(text: str) -> int:
    """In numbers, if the line is a list of them, and otherwise in characters."""
    words = text.replace(",", " ").split()
    return len(words) if len(words) > 1 and _NUMBERS.fullmatch(text.strip()) else len(text)


def _size_line(lines: Sequence[str], start: int, rows: int, cols: int) -> str:
    """The template of the line above a block, if that line gives its size."""
    text = lines[start - 1].strip() if start else ""
    numbers = tuple(map(int, re.findall(r"\d{1,9}", text)))
    names = {(cols, rows): ["{cols}", "{rows}"], (rows, cols): ["{rows}", "{cols}"]}.get(numbers)  # type: ignore[arg-type]
    return re.sub(r"\d{1,9}", lambda _: names.pop(0), text) if names and "{" not in text and text.isprintable() else ""


def _encodings(blocks: Sequence[_Block], lines: Sequence[str], sample: bytes) -> Iterator[Assignment]:
    block = blocks[0]
    if not all(_NUMBERS.fullmatch(text.strip()) for text in block.rows):
        return
    cells = [words if len(words := text.replace(",", " ").split()) > 1 else list(text.strip()) for text in block.rows]
    kinds = {cell.upper() for row in cells for cell in row}
    header = tuple(filter(None, [_size_line(lines, block.start, len(cells), len(cells[0]))]))
    if kinds <= {"0", "1"}:
        if len(blocks) != 2 or blocks[0].rows == blocks[1].rows:
            return
        orders = (("right", "down"), ("down", "right"))
        options = [Encoding("matrices", bits, 2, means, header) for bits in orders for means in ("wall", "open")]
        body = "\n\n".join("\n".join(one.rows) for one in blocks)
        block = blocks[1]
    else:
        is_binary = all(len(cell) == 4 and not cell.strip("01") for cell in kinds)
        base = 2 if is_binary else 10 if any(len(cell) > 1 for cell in kinds) else 16
        sides = permutations(SIDES["square"])
        options = [Encoding("masks", bits, base, means, header) for bits in sides for means in ("wall", "open")]
        body = "\n".join(" ".join(row[:_CELLS_TO_TRY]) for row in cells[:_CELLS_TO_TRY])
    scored = [(faults, one) for one in options if (faults := _faults_under(one, body)) is not None]
    if not scored or (best := min(scored, key=lambda entry: entry[0]))[0][0] > len(cells):
        return
    encoding = replace(best[1], trailer=_trailer(lines[block.start + len(block.rows) :]), solid_cells=True)
    has_solid = any(parsed.maze.solid for parsed in read(sample, Assignment("", encoding=encoding)).mazes)
    is_stated = "{entrance}" in encoding.trailer
    yield Assignment(
        "", maze=MazeRules(ends="stated" if is_stated else None), encoding=replace(encoding, solid_cells=has_solid)
    )


def _faults_under(encoding: Encoding, body: str) -> tuple[int, int, int] | None:
    """How badly an encoding fits: walls that neighbours disagree about, gaps in the border, and separate pieces."""
    mazes = read(body.encode(), Assignment("", encoding=replace(encoding, header=()))).mazes
    return next(((len(one.maze.wall_faults), len(one.maze.gaps or ()), one.maze.pieces) for one in mazes), None)


def _trailer(below: Sequence[str]) -> tuple[str, ...]:
    templates, ends = [], ["{entrance}", "{exit}"]
    for text in below[:6]:
        if not text:
            templates.append("")
        elif ends and fields_in(text, "{entrance}") is not None:
            templates.append(ends.pop(0))
        elif len(ends) < 2 and "{path}" not in templates:
            templates.append("{path}")
        else:
            break
    while templates and not templates[-1]:
        templates.pop()
    return tuple(templates)


def _tile_grids(blocks: Sequence[_Block], lines: Sequence[str], sample: bytes, given: str) -> Iterator[Assignment]:
    rows = [text for block in blocks for text in block.rows]
    width = next(width for width in (3, 2, 1) if _have_width(rows, width))
    cols = max(len(text[::width]) for text in rows)
    counts = Counter(mark for text in blocks[-1].rows for mark in text[::width].ljust(cols))
    counts.update({mark: 2 for text in rows for mark in set(text[::width]) if mark not in counts})
    if not 1 < len(counts) <= _MOST_KINDS or not "".join(counts).isprintable():
        return
    singles = [mark for mark in counts if counts[mark] == 1 and mark not in " #█"]
    ends = sorted(singles, key=lambda mark: _rank(mark, _STARTS)) if len(singles) == 2 else []
    marks = [mark for mark, _ in counts.most_common() if mark not in ends]
    if len(marks) < 2:
        return
    wall = min(marks, key=lambda mark: (mark not in given, mark in " .", _rank(mark, _WALLS)))
    free = min((mark for mark in marks if mark != wall), key=lambda mark: (mark not in given, _rank(mark, _FLOORS)))
    others = sorted((mark for mark in marks if mark not in (wall, free)), key=lambda mark: _rank(mark, _PATHS))
    tiles = Tiles(
        wall,
        free,
        entrance="".join(ends[:1]),
        exit="".join(ends[1:]),
        path="".join(others[:1]),
        visited="".join(others[1:]),
        width=width,
        padding=next((text[1] for text in rows if width > 1 and text[1:2] not in ("", text[0])), ""),
        header=_size_line(lines, blocks[0].start, len(blocks[0].rows), cols),
        ragged=any(len(text[::width]) < cols for text in rows) and width == 1,
    )
    assignment = Assignment("", maze=MazeRules("tiles", ends="marked" if ends else "corners"), tiles=tiles)
    gaps = {cell for parsed in read(sample, assignment).mazes[:1] for cell, _ in parsed.maze.gaps or ()}
    yield replace(assignment, maze=MazeRules("tiles", ends="gaps")) if len(gaps) == 2 and not ends else assignment


def _have_width(rows: Sequence[str], width: int) -> bool:
    """Whether every tile of this width is one character repeated, or every one is a character and its padding."""
    tiles = {text[left : left + width] for text in rows for left in range(0, len(text), width)}
    return all(tile == tile[0] * width for tile in tiles) or all(not tile[1:].strip(" ,") for tile in tiles)


def _rank(mark: str, usual: str) -> int:
    return usual.index(mark) if mark in usual else len(usual)


def _with_claims(assignment: Assignment, reading: Reading, sample: bytes) -> tuple[Assignment, ParsedMaze]:
    """With the directions, and the way of counting cells, under which the sample's path is a true one."""
    parsed = reading.mazes[0]
    conventions = product((0, 1), ("row,col", "col,row")) if assignment.maze.ends == "stated" else [(None, None)]
    for (first_index, coordinates), directions in product(conventions, (None, *_VOCABULARIES)):
        rules = OutputRules(coordinates=coordinates, first_index=first_index)  # type: ignore[arg-type]
        tried = replace(assignment, directions=directions, output=rules)
        if directions and not _mentions(directions, reading):
            continue
        found = read(sample, tried).mazes[0]
        if not found.unread and any(_is_true_path(one.path.value, found.maze) for one in found.solutions if one.path):
            assignment, parsed = tried, found
            break
    return _with_length(replace(assignment, output=replace(assignment.output, format=reading.format)), parsed, reading)


def _mentions(directions: Directions, reading: Reading) -> bool:
    maze = reading.mazes[0].maze
    prose = prose_outside(reading.lines, [range(maze.line or 0, (maze.last_line or 0) + 1)])
    return find_walk(prose, maze, Assignment("", directions=directions)) is not None


def _is_true_path(cells: Sequence[tuple[int, int]], maze: Maze) -> bool:
    return len(cells) > 1 and maze.exit in (cells[-1], None) and all(map(maze.graph.has_edge, cells, cells[1:]))


def _with_length(assignment: Assignment, parsed: ParsedMaze, reading: Reading) -> tuple[Assignment, ParsedMaze]:
    """With a pattern for the first labelled number that is the path's length, unless the reader found one."""
    solution = next((one for one in parsed.solutions if one.path or one.drawn_path), None)
    if solution is None:
        return assignment, parsed
    cells = len(solution.path.value if solution.path else solution.drawn_path.cells if solution.drawn_path else ())
    rules, length = assignment.output, solution.length.value if solution.length else None
    for text in reading.lines if length is None else ():
        found = re.fullmatch(r"\s*([A-Za-z][A-Za-z ]+)[:= ]+(\d{1,9})\s*", text)
        if found and int(found[2]) in (cells, cells - 1):
            rules, length = replace(rules, length_pattern=rf"{found[1].strip()}\W*(\d+)"), int(found[2])
            break
    rules = replace(rules, length_counts="steps") if length == cells - 1 else rules
    return replace(assignment, output=rules), parsed


def _directions_alone(lines: Sequence[str]) -> Directions | None:
    """The vocabulary that gives the longest walk."""
    prose, side = prose_outside(lines, ()), 10**6
    field = replace(build_maze("square", 1, 1, ()), rows=side, cols=side, entrance=(side // 2, side // 2))
    walks = {one: find_walk(prose, field, Assignment("", directions=one)) for one in _VOCABULARIES}
    lengths = {one: len(walked.cells) for one, walked in walks.items() if walked and len(walked.cells) > 2}
    return max(lengths, key=lengths.__getitem__, default=None)


def _toml(assignment: Assignment, parsed: ParsedMaze) -> str:
    maze, rules, solutions = parsed.maze, assignment.output, parsed.solutions
    shown = {
        "maze": parsed.has_bare_drawing and bool(solutions),
        "visits": any(one.numbering or one.visits for one in solutions),
        "path-drawing": any(one.drawn_path for one in solutions),
        "path": any(one.path for one in solutions),
        "length": any(one.length for one in solutions) or bool(rules.length_pattern),
        "dead-ends": any(one.dead_ends for one in solutions),
    }
    shown["visited"] = shown["visits"] and any(one.visited for one in solutions)
    solvers = list(dict.fromkeys(one.solver or "any" for one in solutions))
    tables: dict[str, dict[str, object]] = {
        "tiles": _changed(assignment.tiles, "wall", "free"),
        "encoding": _changed(assignment.encoding, "bits"),
        "directions": _changed(assignment.directions),
        "maze": {
            "grid": "hex" if cell_shape(maze.grid) == "hex" else None,
            "ends": assignment.maze.ends,
            "loops": "allowed" if maze.loops else None,
            "reach": "ends" if maze.pieces > 1 else None,
        },
        "solving": {"solvers": solvers},
        "output": {**_changed(rules), "sections": [name for name, is_shown in shown.items() if is_shown]},
    }
    if maze.grid == "tiles" and not assignment.tiles:
        tables["maze"]["grid"] = "tiles"
    if assignment.tiles or assignment.encoding:
        del tables["output"]["format"]  # those tables say it
    cases = f"cases = [{{ rows = {maze.rows}, cols = {maze.cols} }}]  # {_COMMENTS['cases']}"
    return "\n\n".join([cases, *filter(None, (_table(name, keys) for name, keys in tables.items()))]) + "\n"


def _changed(record: Tiles | Encoding | Directions | OutputRules | None, *always: str) -> dict[str, object]:
    """The fields that differ from their defaults."""
    values = {one.name: (getattr(record, one.name), one.default) for one in fields(record)} if record else {}
    return {name: value for name, (value, default) in values.items() if value != default or name in always}


def _table(name: str, keys: dict[str, object]) -> str:
    """JSON's strings, numbers and lists are TOML's too."""
    lines = [
        f"{key} = {json.dumps(value, ensure_ascii=False)}{f'  # {_COMMENTS[key]}' if key in _COMMENTS else ''}"
        for key, value in keys.items()
        if value not in (None, [])
    ]
    return "\n".join([f"[{name}]", *lines]) if lines else ""
