"""Reads bytes as mazes and the claims made about them. Readers neither judge nor guess."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace

from mazegrade.collector import collector_paused
from mazegrade.errors import GraderError, UsageError
from mazegrade.formats.base import FORMATS, Format, ReaderResult, make_maze, maze_format
from mazegrade.formats.ends import corners, ends_at_gaps
from mazegrade.formats.limits import MAX_FILE_BYTES, MAX_LINES, ReadBudget
from mazegrade.formats.refusal import EXAMPLE, OverLimit, Unreadable, excerpt, worded
from mazegrade.model.assignment import NO_ASSIGNMENT, Assignment, Case
from mazegrade.model.geometry import Cell
from mazegrade.model.maze import Maze
from mazegrade.model.reading import ParsedMaze, Reading, Remark
from mazegrade.registry import describe_fault, fault_in_plugin
from mazegrade.text import NotText, decode, plain, without_markup

__all__ = ["FORMATS", "Unreadable", "make_maze", "maze_format", "read", "read_given"]


def read(data: bytes, assignment: Assignment = NO_ASSIGNMENT, given: Maze | None = None) -> Reading:
    """Everything that an output says. What cannot be read becomes a refusal.

    With the maze that the program was `given`, the output is its answer, which may hold a path and no drawing.
    Raises GraderError only if a plugin's reader fails.
    """
    lines: list[str] = []
    try:
        text = _text(data)
        lines = text.split("\n")
        with collector_paused():
            return replace(_read_text(without_markup(text), assignment, given), lines=lines)
    except NotText as error:
        hint = f"Hand in the text that the program prints, not a picture or a document of it. {EXAMPLE}"
        return Reading(None, refusals=(worded(str(error), hint=hint),))
    except OverLimit as error:
        return Reading(None, refusals=(error.remark,), lines=lines)


def read_given(data: bytes, assignment: Assignment, case: Case | None = None, name: str = "the given maze") -> Maze:
    """The instructor's maze, with both of its ends. Raises UsageError if the file is not exactly one sound maze."""
    reading = _read_one_maze(data, assignment)
    faults = [*reading.refusals, *(remark for parsed in reading.mazes for remark in parsed.unread)]
    faults += (Remark(one.message, one.line) for parsed in reading.mazes for one in parsed.maze.wall_faults)
    if len(reading.mazes) > 1:
        faults.append(Remark("A second maze begins here, but a case takes one.", reading.mazes[1].maze.line))
    if faults:
        line = f", line {faults[0].line}" if faults[0].line else ""
        raise UsageError(f"{name}{line}: {faults[0].message} {faults[0].hint}".strip())

    (parsed,) = reading.mazes
    maze, rule = parsed.maze, assignment.maze.ends
    if parsed.stated_size and parsed.stated_size.value != (maze.rows, maze.cols):
        raise UsageError(f"{name}, line {parsed.stated_size.line}: the maze is {maze.rows}x{maze.cols}, not this size")
    shown = (maze.entrance, maze.exit)
    entrance, exit_cell = corners(maze) if rule == "corners" else shown
    entrance, exit_cell = (case and case.entrance) or entrance, (case and case.exit) or exit_cell
    if not (entrance and exit_cell):
        default = _default_ends(maze, assignment)
        if default is None:
            how = {"gaps": "a gap in the border", "stated": "a line or a key of the case"}.get(
                rule or "", "its mark, or a key of the case"
            )
            raise UsageError(f"{name}: the {'exit' if entrance else 'entrance'} is missing; it needs {how}")
        entrance, exit_cell = entrance or default[0], exit_cell or default[1]
    for row, col in (entrance, exit_cell):
        if not (0 <= row < maze.rows and 0 <= col < maze.cols):
            raise UsageError(f"{name}: the end ({row},{col}) lies outside the {maze.rows}x{maze.cols} maze")
    return replace(maze, entrance=entrance, exit=exit_cell)


def _read_one_maze(data: bytes, assignment: Assignment) -> Reading:
    """A given maze need not be in the format that the answer is asked for in."""
    if assignment.tiles:
        from mazegrade.formats.tiles.reader import read_tiles

        with suppress(NotText, OverLimit), collector_paused():  # `read` words the refusal
            reading = read_tiles(_text(data), assignment, None, is_whole=True)
            if reading and (reading.mazes or reading.refusals):
                return reading
    reading = read(data, assignment)
    if assignment.encoding and reading.format != "encoding" and not reading.mazes:
        drawn = read(data, replace(assignment, encoding=None))
        return drawn if drawn.mazes else reading
    return reading


def _default_ends(maze: Maze, assignment: Assignment) -> tuple[Cell, Cell] | None:
    """The ends of a given maze that shows none, or None if the assignment says that it must show them."""
    rule, tiles = assignment.maze.ends, assignment.tiles
    if rule == "gaps":
        return ends_at_gaps(maze)
    if rule or (tiles and (tiles.entrance or tiles.exit)):
        return None
    has_two_gaps = maze.grid != "tiles" and len({cell for cell, _ in maze.gaps or ()}) == 2
    if has_two_gaps and assignment.maze.openings == "any":
        first, last = sorted({cell for cell, _ in maze.gaps or ()})
        return first, last
    return corners(maze)


def _text(data: bytes) -> str:
    if len(data) > MAX_FILE_BYTES:
        raise OverLimit(f"the file is larger than the limit of {MAX_FILE_BYTES >> 20} MiB")
    text = decode(data)
    if text.count("\n") > MAX_LINES:
        raise OverLimit(f"the file has more than the limit of {MAX_LINES:,} lines")
    return plain(text)


def _read_text(text: str, assignment: Assignment, given: Maze | None) -> Reading:
    if not text or text.isspace():
        return Reading(None, refusals=(worded("the file is empty", 1, _what_is_due(assignment, given)),))
    refused = None
    for name, format in _formats_in_order(text, assignment):
        reading = _read_as(name, format, text, assignment, given)
        if reading.mazes or (reading.refusals and not format.fallback):
            return reading
        if reading.refusals:
            refused = refused or reading
    if given and (answer := _answer_without_drawing(text, assignment, given)):
        return answer
    return refused or Reading(None, refusals=(_why_nothing(text, assignment, given),))


def _answer_without_drawing(text: str, assignment: Assignment, given: Maze) -> Reading | None:
    from mazegrade.formats.answers import prose_outside, with_answers

    bare = ParsedMaze((given,), has_bare_drawing=False)
    parsed = with_answers(bare, prose_outside(text.split("\n"), ()), assignment)
    asked = assignment.output.format
    name = asked if asked and asked not in ("json", "ps") else "text"
    if parsed.solutions:
        return Reading(name, (parsed,))
    return Reading(name, refusals=parsed.unread) if parsed.unread else None


def _formats_in_order(text: str, assignment: Assignment) -> Iterator[tuple[str, Format]]:
    """Formats that know their own files, the assignment's first. Then the fallbacks, the likely ones first."""
    formats = FORMATS.of(assignment.plugins).items()
    own = [(name, format) for name, format in formats if not format.fallback]
    yield from sorted(own, key=lambda entry: entry[0] != assignment.output.format)
    fallbacks = [(name, format) for name, format in formats if format.fallback]
    yield from sorted(fallbacks, key=lambda entry: not (entry[1].is_likely and entry[1].is_likely(text)))


def _read_as(name: str, format: Format, text: str, assignment: Assignment, given: Maze | None) -> Reading:
    """One format's reading. It has neither mazes nor refusals if the text is in another format."""
    try:
        result = format.read(text, assignment, given)
        return result if isinstance(result, Reading) else Reading(name, tuple(_mazes_in(result, name)))
    except Unreadable as refusal:
        return Reading(name, refusals=(refusal.remark,))
    except OverLimit:
        raise
    except Exception as error:
        if fault_in_plugin(error, assignment.plugins):
            cause = describe_fault(error, assignment.plugins)
            raise GraderError(f"The reader of the format {name!r} failed: {cause}") from error
        raise


def _mazes_in(result: ReaderResult, name: str) -> Iterator[ParsedMaze]:
    """What a reader returned, held to the limits for one file."""
    if result is None:
        return
    budget = ReadBudget(MAX_FILE_BYTES)
    for parsed in result if isinstance(result, Iterable) else (result,):
        if not isinstance(parsed, ParsedMaze):
            gave = f"a value of type {type(parsed).__name__}"
            raise GraderError(f"The reader of the format {name!r} gave {gave}, not what make_maze returns.")
        maze = parsed.maze
        budget.take_maze(maze.line)
        budget.take_cells(maze.rows, maze.cols, maze.line)
        budget.take_solutions(len(parsed.solutions), maze.rows * maze.cols, maze.line)
        yield parsed


def _why_nothing(text: str, assignment: Assignment, given: Maze | None) -> Remark:
    from mazegrade.formats.drawings.blocks import unread_grid

    line = text.count("\n", 0, len(text) - len(text.lstrip())) + 1
    hint = _what_is_due(assignment, given)
    if given:
        return worded(f"no answer was found in the output, which begins {excerpt(text.strip())}", line, hint)
    if assignment.tiles or assignment.encoding:
        return worded(f"no maze was found in the output, which begins {excerpt(text.strip())}", line, hint)
    nothing = worded("no maze was found: no line begins a drawing or a JSON maze", line, hint)
    return unread_grid(text.split("\n")) or nothing


def _what_is_due(assignment: Assignment, given: Maze | None) -> str:
    """A hint that shows the output which the assignment asks for."""
    from mazegrade.formats.answers import describe_path
    from mazegrade.formats.encoding import describe_encoding
    from mazegrade.formats.tiles.grids import describe_tiles

    if given:
        phrases = assignment.output.no_path
        otherwise = f" If there is none, print {phrases[0].split('|')[0]!r}." if phrases else ""
        return f"Print the path as {describe_path(assignment)}.{otherwise}"
    if assignment.tiles:
        return describe_tiles(assignment.tiles)
    return describe_encoding(assignment.encoding) if assignment.encoding else EXAMPLE
