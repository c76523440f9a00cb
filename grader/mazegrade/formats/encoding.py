"""The format "encoding": a walled maze as numbers, laid out as the assignment's [encoding] table declares."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from mazegrade.formats.base import maze_format
from mazegrade.formats.ends import ends_at_gaps, with_stated_ends
from mazegrade.formats.limits import ReadBudget, check_size
from mazegrade.formats.masks import maze_from_masks
from mazegrade.formats.refusal import Unreadable, excerpt, worded
from mazegrade.formats.templates import PLACEHOLDER, fields_in, pair_in
from mazegrade.model.assignment import Assignment, Encoding
from mazegrade.model.geometry import SIDES, Cell, GridKind, around
from mazegrade.model.maze import Maze
from mazegrade.model.reading import Claim, ParsedMaze, Reading, Remark, Solution

_SEPARATORS = re.compile(r"[\s,;|\[\]]+")
_DIGITS = {16: "0-9a-fA-F", 10: "0-9", 2: "01"}

NumberRows = list[list[int]]


@dataclass
class _Record:
    """One maze's lines."""

    fields: dict[str, Claim[str]] = field(default_factory=dict)  # of the header and the trailer
    matrices: list[NumberRows] = field(default_factory=list)  # just one for masks
    first_line: int = 0  # of the numbers
    last_line: int = 0
    other_lines: set[int] = field(default_factory=set)
    missing: list[Remark] = field(default_factory=list)  # declared lines that are not there

    def number(self, name: str) -> int | None:
        return int(self.fields[name].value) if name in self.fields else None


@maze_format("encoding")
def read_encoded(text: str, assignment: Assignment, given: Maze | None) -> Reading | None:
    if assignment.encoding is None:
        return None
    from mazegrade.formats.answers import prose_outside, with_answers

    lines, budget = text.split("\n"), ReadBudget(len(text))
    try:
        records = _Scanner(lines, assignment.encoding, len(SIDES[assignment.maze.grid]), budget).records()
    except Unreadable:
        if given:
            return None  # the numbers may be a list of cells
        raise
    if given:
        records = [one for one in records if _size(one) == (given.rows, given.cols) or one.other_lines]
    mazes = [_parsed(record, assignment, given, budget) for record in records]
    if len(mazes) == 1 and not mazes[0].solutions and (given or assignment.solving.solvers):
        taken = [range(records[0].first_line, records[0].last_line + 1)]
        taken += (range(line, line + 1) for line in records[0].other_lines)
        mazes = [with_answers(mazes[0], prose_outside(lines, taken), assignment)]
    return Reading("encoding", tuple(mazes))


def describe_encoding(encoding: Encoding) -> str:
    """What the assignment asks for, for a hint."""
    if encoding.kind == "matrices":
        body = f"a matrix of 0 and 1 for each of these sides: {', '.join(encoding.bits)}"
    else:
        number = {16: "a hexadecimal digit", 10: "a number", 2: "a binary number"}[encoding.base]
        body = f"a line for each row, with {number} for each cell"
    parts = [*map(repr, filter(None, encoding.header)), body, *map(repr, filter(None, encoding.trailer))]
    return f"Write {', then '.join(parts)}."


class _Scanner:
    """Goes through the lines, and takes each header, numbers and trailer that it finds."""

    def __init__(self, lines: Sequence[str], encoding: Encoding, sides: int, budget: ReadBudget) -> None:
        self._lines, self._encoding, self._budget = lines, encoding, budget
        self._index = 0
        self._is_matrices = encoding.kind == "matrices"
        self._base = 2 if self._is_matrices else encoding.base
        self._largest = 1 if self._is_matrices else 2 ** min(len(encoding.bits), sides) - 1
        self._row = re.compile(rf"[\s,;|\[\]]*+[{_DIGITS[self._base]}][{_DIGITS[self._base]}\s,;|\[\]]*+")
        self._hint = describe_encoding(encoding)

    def records(self) -> list[_Record]:
        """Those that have their header or, failing that, those without it."""
        return self._scan(self._encoding.header) or self._without_header()

    def _without_header(self) -> list[_Record]:
        wanted = [template for template in self._encoding.header if template.strip()]
        records = self._scan(()) if wanted else []
        for record in records:
            record.missing.append(worded(f"the line {wanted[0]!r} is missing above the maze", record.first_line))
        return records

    def _scan(self, header: Sequence[str]) -> list[_Record]:
        records = []
        self._index = 0
        written = sum(1 for text in self._lines if text.strip())
        while self._skip_blank_lines():
            start, record = self._index, _Record()
            if all(self._take(template, record) for template in header if template.strip()) and self._numbers(record):
                has_header = bool(record.other_lines)
                self._trailer(record)
                # A single line such as "42" or "added" is a maze only if something else says so.
                is_framed = has_header or (record.other_lines and not record.missing)
                if record.last_line > record.first_line or is_framed or written == 1:
                    self._budget.take_maze(record.first_line)
                    records.append(record)
                    continue
            self._index = start + 1
        return records

    def _skip_blank_lines(self) -> bool:
        """Whether a written line follows."""
        while self._index < len(self._lines) and not self._lines[self._index].strip(" \t`"):
            self._index += 1
        return self._index < len(self._lines)

    def _take(self, template: str, record: _Record) -> bool:
        found = fields_in(self._lines[self._index], template) if self._skip_blank_lines() else None
        if found is not None:
            self._index += 1
            record.fields |= {name: Claim(text, self._index) for name, text in found.items()}
            record.other_lines.add(self._index)
        return found is not None

    def _trailer(self, record: _Record) -> None:
        for template in filter(str.strip, self._encoding.trailer):
            is_about_path = {"path", "length"} & set(PLACEHOLDER.findall(template))
            if not self._take(template, record) and not is_about_path:
                line = min(self._index + 1, len(self._lines))
                record.missing.append(worded(f"the line {template!r} is missing below the maze", line, self._hint))

    def _numbers(self, record: _Record) -> bool:
        wanted = len(self._encoding.bits) if self._is_matrices else 1
        while len(record.matrices) < wanted and self._skip_blank_lines():
            first_line = self._index + 1
            rows = self._rows(record.number("rows") if self._is_matrices else None)
            if not rows:
                break
            record.matrices.append(rows)
            record.first_line, record.last_line = record.first_line or first_line, self._index
        if len(record.matrices) == 1 < wanted and len(rows := record.matrices[0]) % wanted == 0:
            height = len(rows) // wanted  # no blank line stands between the matrices
            record.matrices = [rows[top : top + height] for top in range(0, len(rows), height)]
        if record.matrices and len(record.matrices) < wanted and record.last_line > record.first_line:
            raise Unreadable(f"this is only {len(record.matrices)} of {wanted} matrices", record.last_line, self._hint)
        return len(record.matrices) == wanted

    def _rows(self, most: int | None) -> NumberRows:
        """The lines of numbers from here on, up to a blank line or to the trailer."""
        rows: NumberRows = []
        trailer = next(filter(str.strip, self._encoding.trailer), None)
        is_spaced = False
        while self._index < len(self._lines) and len(rows) != most:
            text, line = self._lines[self._index].strip(), self._index + 1
            if not self._row.fullmatch(text):
                self._refuse_stray_character(text, rows, line)
                break
            words = _SEPARATORS.sub(" ", text).split()
            is_digits = len(words) == 1 and (self._is_matrices or (self._base == 16 and self._largest < 16))
            cells = words[0] if is_digits else words
            is_spaced = is_spaced if rows else len(words) > 1
            if rows and (len(cells) != len(rows[0]) or is_spaced != (len(words) > 1)):
                if is_spaced != (len(words) > 1) or (trailer and fields_in(text, trailer) is not None):
                    break
                if len(rows) == 1 and not self._continues(line):
                    break  # neither line is the start of a maze
                cause = f"this row has {len(cells)} cells, and the row above has {len(rows[0])}"
                raise Unreadable(cause, line, self._hint)
            check_size(len(rows) + 1, len(cells), line)
            values = {cell: int(cell[:20], self._base) for cell in set(cells)}
            if max(values.values()) > self._largest:
                if not rows:
                    break
                wrong = excerpt(max(values, key=values.__getitem__))
                raise Unreadable(f"{wrong} is more than a cell's walls can add up to", line, self._hint)
            rows.append(list(map(values.__getitem__, cells)))
            self._index += 1
        return rows

    def _continues(self, index: int) -> bool:
        return index < len(self._lines) and self._row.fullmatch(self._lines[index]) is not None

    def _refuse_stray_character(self, text: str, rows: NumberRows, line: int) -> None:
        """A line in the midst of the rows must not cut the maze in two."""
        if rows and text and len(text) == len(self._lines[line - 2].strip()) and self._continues(line):
            stray = next((mark for mark in text if not self._row.fullmatch(f"0{mark}")), text[0])
            raise Unreadable(f"this row holds {stray!r}, which is not a digit of base {self._base}", line, self._hint)


def _size(record: _Record) -> tuple[int, int]:
    return max(map(len, record.matrices)), max(len(matrix[0]) for matrix in record.matrices)


def _masks(record: _Record, encoding: Encoding, grid: GridKind) -> NumberRows:
    """Our own masks. A side that is not declared is as its neighbour has it, and closed at the border."""
    names, (rows, cols) = SIDES[grid], _size(record)
    sides = [names.index(name) for name in encoding.bits]
    wall = int(encoding.one_means == "wall")
    if encoding.kind == "masks":
        (numbers,) = record.matrices
        ours = [
            sum(1 << side for bit, side in enumerate(sides) if value >> bit & 1 == wall)
            for value in range(2 ** len(sides))
        ]
        masks = [list(map(ours.__getitem__, row)) for row in numbers]
    else:
        masks = [[0] * cols for _ in range(rows)]
        for side, matrix in zip(sides, record.matrices, strict=True):
            for masks_row, values in zip(
                masks, _with_border(matrix, names[side], rows, cols, wall, record), strict=True
            ):
                masks_row[:] = [mask | (value == wall) << side for mask, value in zip(masks_row, values, strict=True)]
    for side in set(range(len(names))).difference(sides):
        opposite = (side + len(names) // 2) % len(names)
        for row in range(rows):
            for col in range(cols):
                other_row, other_col = around(grid, (row, col))[side]
                is_inside = 0 <= other_row < rows and 0 <= other_col < cols
                masks[row][col] |= (masks[other_row][other_col] >> opposite & 1 if is_inside else 1) << side
    return masks


def _with_border(matrix: NumberRows, side: str, rows: int, cols: int, wall: int, record: _Record) -> NumberRows:
    """A matrix may leave out the row or column of the outer wall."""
    if len(matrix) == rows - 1 and side in ("up", "down"):
        matrix = [[wall] * cols, *matrix] if side == "up" else [*matrix, [wall] * cols]
    elif len(matrix[0]) == cols - 1 and side in ("left", "right"):
        matrix = [[wall, *row] if side == "left" else [*row, wall] for row in matrix]
    if len(matrix) != rows or any(len(row) != cols for row in matrix):
        raise Unreadable(f"the matrix for the side {side!r} is not {rows}x{cols} like the other", record.first_line)
    return matrix


def _parsed(record: _Record, assignment: Assignment, given: Maze | None, budget: ReadBudget) -> ParsedMaze:
    assert assignment.encoding
    grid, (rows, cols) = assignment.maze.grid, _size(record)
    budget.take_cells(rows, cols, record.first_line)
    masks = _masks(record, assignment.encoding, grid)
    maze = maze_from_masks(grid, masks, record.first_line, assignment.encoding.solid_cells)
    maze = replace(maze, last_line=record.last_line)
    if given and (given.rows, given.cols) == (rows, cols):
        maze = replace(maze, entrance=given.entrance, exit=given.exit)
    elif assignment.maze.ends == "gaps" and (ends := ends_at_gaps(maze)):
        maze = replace(maze, entrance=ends[0], exit=ends[1])

    stated = {name: record.fields[name] for name in ("entrance", "exit") if name in record.fields}
    pairs: dict[str, Cell] = {name: pair_in(claim.value) for name, claim in stated.items()}
    readings = [_with_claims(one, record, assignment) for one in with_stated_ends(maze, pairs, assignment.output)]
    if readings:
        return max(readings, key=_fit)
    order = assignment.output.coordinates or "row,col"
    cause = f"the ends {' and '.join(excerpt(one.value) for one in stated.values())} do not lie in this maze"
    hint = f"Write each as {order}. The maze has {rows} rows and {cols} columns."
    record.missing.append(worded(cause, min(claim.line or 1 for claim in stated.values()), hint))
    return _with_claims(maze, record, assignment)


def _with_claims(maze: Maze, record: _Record, assignment: Assignment) -> ParsedMaze:
    from mazegrade.formats.answers import ClaimReader, says_no_path

    reader, solution = ClaimReader(maze, assignment), Solution(None, maze, maze.line)
    blank = solution
    if (path := record.fields.get("path")) and says_no_path(path.value, assignment):
        solution = replace(solution, says_no_path=True)
    elif path:
        solution = replace(solution, path=reader.path_in(path.value, path.line or 1))
    if length := record.fields.get("length"):
        solution = replace(solution, length=Claim(int(length.value), length.line))
    size = None
    if claim := record.fields.get("rows") or record.fields.get("cols"):
        rows, cols = record.number("rows"), record.number("cols")
        size = Claim((maze.rows if rows is None else rows, maze.cols if cols is None else cols), claim.line)
    solutions = () if solution == blank else (solution,)
    lines = frozenset(record.other_lines)
    return reader.noted_on(
        ParsedMaze((maze,), solutions, stated_size=size, unread=tuple(record.missing), other_lines=lines)
    )


def _fit(parsed: ParsedMaze) -> int:
    """How well the path suits the ends, where the assignment leaves open how cells are counted."""
    cells = next((solution.path.value for solution in parsed.solutions if solution.path), ())
    ends_right = bool(cells) and (cells[0], cells[-1]) == (parsed.maze.entrance, parsed.maze.exit)
    return ends_right + all(map(parsed.maze.graph.has_edge, cells, cells[1:]))
