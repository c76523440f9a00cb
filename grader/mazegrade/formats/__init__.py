"""Reads bytes as mazes and the claims made about them. Readers neither judge nor guess."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from mazegrade.collector import collector_paused
from mazegrade.errors import GraderError
from mazegrade.formats.base import FORMATS, Format, ReaderResult, make_maze, maze_format
from mazegrade.formats.limits import MAX_FILE_BYTES, MAX_LINES, ReadBudget
from mazegrade.formats.refusal import EXAMPLE, OverLimit, Unreadable, worded
from mazegrade.model.assignment import NO_ASSIGNMENT, Assignment
from mazegrade.model.maze import Maze
from mazegrade.model.reading import ParsedMaze, Reading, Remark
from mazegrade.registry import describe_fault, fault_in_plugin
from mazegrade.text import NotText, decode, plain, without_markup

__all__ = ["FORMATS", "Unreadable", "make_maze", "maze_format", "read"]


def read(data: bytes, assignment: Assignment = NO_ASSIGNMENT, given: Maze | None = None) -> Reading:
    """Everything that an output says. What cannot be read becomes a refusal.

    Raises GraderError only if a plugin's reader fails.
    """
    lines: list[str] = []
    try:
        text = _text(data)
        lines = text.split("\n")
        with collector_paused():
            return replace(_read_text(without_markup(text), assignment), lines=lines)
    except NotText as error:
        hint = f"Hand in the text that the program prints, not a picture or a document of it. {EXAMPLE}"
        return Reading(None, refusals=(worded(str(error), hint=hint),))
    except OverLimit as error:
        return Reading(None, refusals=(error.remark,), lines=lines)


def _text(data: bytes) -> str:
    if len(data) > MAX_FILE_BYTES:
        raise OverLimit(f"the file is larger than the limit of {MAX_FILE_BYTES >> 20} MiB")
    text = decode(data)
    if text.count("\n") > MAX_LINES:
        raise OverLimit(f"the file has more than the limit of {MAX_LINES:,} lines")
    return plain(text)


def _read_text(text: str, assignment: Assignment) -> Reading:
    if not text or text.isspace():
        return Reading(None, refusals=(worded("the file is empty", 1, EXAMPLE),))
    first_refused = None
    for name, format in _formats_in_order(text, assignment):
        reading = _read_as(name, format, text, assignment)
        if reading.mazes or (reading.refusals and not format.fallback):
            return reading
        if reading.refusals:
            first_refused = first_refused or reading
    return first_refused or Reading(None, refusals=(_why_no_maze(text),))


def _formats_in_order(text: str, assignment: Assignment) -> Iterator[tuple[str, Format]]:
    """Formats that know their own files, the assignment's first. Then the fallbacks, the likely ones first."""
    formats = FORMATS.of(assignment.plugins).items()
    own = [(name, format) for name, format in formats if not format.fallback]
    yield from sorted(own, key=lambda entry: entry[0] != assignment.output.format)
    fallbacks = [(name, format) for name, format in formats if format.fallback]
    yield from sorted(fallbacks, key=lambda entry: not (entry[1].is_likely and entry[1].is_likely(text)))


def _read_as(name: str, format: Format, text: str, assignment: Assignment) -> Reading:
    """One format's reading. It has neither mazes nor refusals if the text is in another format."""
    try:
        result = format.read(text, assignment)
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


def _why_no_maze(text: str) -> Remark:
    from mazegrade.formats.drawings.blocks import unread_grid

    first_written = text.count("\n", 0, len(text) - len(text.lstrip())) + 1
    nothing = worded("no maze was found: no line begins a drawing or a JSON maze", first_written, EXAMPLE)
    return unread_grid(text.split("\n")) or nothing
