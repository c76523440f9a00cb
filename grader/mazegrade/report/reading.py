"""Describes what the readers made of a file, so that a wrong declaration is seen at once."""

from collections.abc import Iterator, Mapping, Sequence

from mazegrade.checks.matching import match_to_cases
from mazegrade.formats.ascii.cell_lists import is_list_text
from mazegrade.model.assignment import Assignment
from mazegrade.model.evidence import Evidence, Output
from mazegrade.model.finding import count
from mazegrade.model.geometry import Cell, at, cell_shape
from mazegrade.model.maze import Maze, is_open
from mazegrade.model.reading import ParsedMaze, Reading, Remark, Solution

MOST_ROWS, MOST_COLS = 30, 38
MOST_MAZES = 10
MOST_LINES = 15  # of those that were ignored
MOST_CELLS = 12  # of a path


def describe_reading(reading: Reading, assignment: Assignment, given: Maze | None = None) -> str:
    lines = [f"Format: {reading.format}"] if reading.mazes else []
    for number, parsed in enumerate(reading.mazes[:MOST_MAZES], 1):
        lines += ["", *_maze(number, parsed, reading, assignment, given)]
    if len(reading.mazes) > MOST_MAZES:
        lines += ["", f"{count(len(reading.mazes) - MOST_MAZES, 'more maze')} not shown."]
    for refusal in reading.refusals[:MOST_LINES]:
        lines += ["", _remark("Cannot be read", refusal), *refusal.hint.splitlines()]
    if reading.mazes:
        lines += ["", *_ignored(reading, given)]
    return "\n".join(lines).strip("\n") + "\n"


def _maze(
    number: int, parsed: ParsedMaze, reading: Reading, assignment: Assignment, given: Maze | None
) -> Iterator[str]:
    maze = parsed.maze
    drawn = ", ".join(f"{one.line}-{one.last_line}" for one in parsed.drawings[:MOST_LINES])
    unit = "tile" if maze.grid == "tiles" else "cell"
    where = "the given one, not drawn again" if maze is given else f"lines {drawn}"
    yield f"Maze {number} ({where}): {maze.rows} rows and {maze.cols} columns of {_kind(maze)}"
    facts = [count(len(maze.graph), f"free {unit}"), count(maze.passages, "passage")]
    yield "  " + ", ".join([*facts, count(maze.pieces, "connected piece"), count(maze.loops, "loop")])

    if given:
        ends = (given.entrance, given.exit)
    else:
        judged = match_to_cases(Evidence(assignment, (Output(Reading(reading.format, (parsed,)), ""),)))[0]
        ends = (maze.entrance or judged.entrance, maze.exit or judged.exit)
    yield f"  Entrance {at(ends[0] or (0, 0))}, exit {at(ends[1] or (0, 0))}, as (row,col) from 0"
    for solution in parsed.solutions[:MOST_MAZES]:
        yield from (f"  {line}" for line in _solution(solution, unit))
    yield from (f"  {_remark('Wall fault', Remark(one.message, one.line))}" for one in maze.wall_faults[:3])
    yield from (f"  {_remark('Cannot be read', remark)}" for remark in parsed.unread[:MOST_LINES])
    yield from (f"  {_remark('Unusual', remark)}" for remark in parsed.departures[:MOST_LINES])
    if cell_shape(maze.grid) != "hex":
        marks = _marks(parsed.solutions[:1]) | {cell: mark for cell, mark in zip(ends, "SE", strict=True) if cell}
        yield from ("", *(f"  {line}".rstrip() for line in _picture(maze, marks)))
        part = "The top left corner only. " if maze.rows > MOST_ROWS or maze.cols > MOST_COLS else ""
        yield f"  {part}# wall or solid, S entrance, E exit, * path, . visited"


def _kind(maze: Maze) -> str:
    return "tiles" if maze.grid == "tiles" else f"{cell_shape(maze.grid)} cells"


def _solution(solution: Solution, unit: str) -> Iterator[str]:
    if solution.solver:
        yield f"Solver: {solution.solver}"
    if solution.says_no_path:
        yield "Says that there is no path"
    if solution.path:
        cells = solution.path.value
        listed = (
            [*map(at, cells[: MOST_CELLS - 1]), "...", at(cells[-1])] if len(cells) > MOST_CELLS else map(at, cells)
        )
        yield f"Path (line {solution.path.line}), {count(len(cells), unit)}: {' '.join(listed)}"
    if solution.drawn_path:
        yield f"Drawn path (line {solution.drawn_path.maze.line}): {count(len(solution.drawn_path.cells), unit)}"
    numbered = solution.numbering.numbers if solution.numbering else None
    for name, cells_shown in (("Visits", solution.visits or numbered), ("Marks", solution.marks)):
        if cells_shown:
            yield f"{name}: {count(len(cells_shown), unit)}"
    if solution.dead_ends:
        yield f"Dead ends: {count(len(solution.dead_ends), unit)}"
    for name, claim in (("Length", solution.length), ("Visited count", solution.visited)):
        if claim:
            yield f"{name} (line {claim.line}): {claim.value}"


def _marks(solutions: Sequence[Solution]) -> dict[Cell, str]:
    marks: dict[Cell, str] = {}
    for solution in solutions:
        numbered = solution.numbering.numbers if solution.numbering else ()
        marks |= dict.fromkeys(solution.marks or solution.visits or numbered, ".")
        path = solution.drawn_path.cells if solution.drawn_path else solution.path.value if solution.path else ()
        marks |= dict.fromkeys(path, "*")
    return marks


def _picture(maze: Maze, marks: Mapping[Cell, str]) -> Iterator[str]:
    rows, cols, gaps = range(min(maze.rows, MOST_ROWS)), range(min(maze.cols, MOST_COLS)), maze.gaps or ()

    def face(cell: Cell) -> str:
        return marks.get(cell, " " if cell in maze.graph else "#")

    def wall(cell: Cell, other: Cell, stroke: str) -> str:
        return " " if is_open(maze, cell, other) or (cell, other) in gaps else stroke

    if maze.grid == "tiles":
        yield from ("".join(face((row, col)) for col in cols) for row in rows)
        return
    yield "+" + "".join(wall((0, col), (-1, col), "-") + "+" for col in cols)
    for row in rows:
        cells = (face((row, col)) + wall((row, col), (row, col + 1), "|") for col in cols)
        yield wall((row, 0), (row, -1), "|") + "".join(cells)
        yield "+" + "".join(wall((row, col), (row + 1, col), "-") + "+" for col in cols)


def _remark(kind: str, remark: Remark) -> str:
    return f"{kind}{f' (line {remark.line})' if remark.line else ''}: {remark.message}"


def _ignored(reading: Reading, given: Maze | None) -> Iterator[str]:
    used = {number for parsed in reading.mazes for number in _lines_used(parsed, reading.lines, given)}
    ignored = [(number, text) for number, text in enumerate(reading.lines, 1) if text.strip() and number not in used]
    yield f"Ignored: {count(len(ignored), 'line')}"
    yield from (f"  {number:>4}  {text[:100]}" for number, text in ignored[:MOST_LINES])
    if len(ignored) > MOST_LINES:
        yield f"  and {len(ignored) - MOST_LINES} more"


def _lines_used(parsed: ParsedMaze, lines: Sequence[str], given: Maze | None) -> Iterator[int | None]:
    yield from parsed.other_lines
    yield parsed.stated_size.line if parsed.stated_size else None
    for maze in parsed.drawings:
        yield from range(maze.line or 0, (maze.last_line or 0) + 1) if maze is not given else ()
    for solution in parsed.solutions:
        yield solution.line
        yield from (claim.line for claim in (solution.path, solution.length, solution.visited) if claim)
        below = solution.path.line if solution.path else None
        while below and below < len(lines) and is_list_text(lines[below]):  # a list may run over several lines
            below += 1
            yield below
