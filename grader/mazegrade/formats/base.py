"""How a format registers, and how its reader builds a maze without knowing our records."""

import inspect
import json
import tomllib
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

from mazegrade.formats.limits import MAX_FILE_BYTES, ReadBudget
from mazegrade.formats.refusal import Unreadable
from mazegrade.model.assignment import Assignment
from mazegrade.model.geometry import GridKind
from mazegrade.model.maze import Maze
from mazegrade.model.reading import ParsedMaze, Reading
from mazegrade.registry import Registry

ReaderResult = ParsedMaze | Iterable[ParsedMaze] | Reading | None
Reader = TypeVar("Reader", bound=Callable[..., ReaderResult])
CellPairs = Iterable[Sequence[Sequence[int]]]

_SOLUTION_FIELDS = ("solver", "path", "length", "visits", "visited", "marks", "dead_ends")


@dataclass(frozen=True)
class Format:
    read: Callable[[str, Assignment, Maze | None], ReaderResult]
    fallback: bool
    is_likely: Callable[[str], object] | None


FORMATS = Registry[Format](
    "format", *(f"mazegrade.formats.{name}" for name in ("ascii", "maze_json", "postscript", "tiles", "encoding"))
)


def maze_format(
    name: str, *, fallback: bool = False, is_likely: Callable[[str], object] | None = None
) -> Callable[[Reader], Reader]:
    """Register a reader: a function from a file's text to its maze or mazes, or to None if the format is another.

        @maze_format("edges")
        def edges(text):
            if not text.startswith("EDGES"):
                return None
            rows, cols, *rest = map(int, re.findall("[0-9]+", text))
            cells = list(zip(rest[::2], rest[1::2]))
            return make_maze(rows, cols, zip(cells[::2], cells[1::2]))

    The text is decoded already, and has no colour codes. A reader with more parameters also gets the assignment, and
    then the maze that the program was given, or None. For a damaged file of its own format it raises `Unreadable`,
    which the student sees. Any other exception is the grader's error.

    A `fallback` reader searches any text for mazes, so it is asked last, and its refusal does not stop the next one.
    Among fallbacks, those whose `is_likely(text)` is true are asked first.
    """

    def register(reader: Reader) -> Reader:
        taken = len(inspect.signature(reader).parameters)

        def read(text: str, assignment: Assignment, given: Maze | None) -> ReaderResult:
            return reader(*(text, assignment, given)[:taken])

        FORMATS.add(name, Format(read, fallback, is_likely))
        return reader

    return register


def make_maze(
    rows: int,
    cols: int,
    passages: CellPairs,
    *,
    grid: GridKind = "square",
    entrance: Sequence[int] | None = None,
    exit: Sequence[int] | None = None,
    gaps: CellPairs | None = None,
    tunnels: CellPairs = (),
    solutions: Iterable[Mapping[str, Any]] = (),
    line: int = 1,
) -> ParsedMaze:
    """A maze and what the file claims about it, for a format's reader to return. Cells are (row, col) from 0.

        make_maze(1, 2, [((0, 0), (0, 1))], solutions=[{"solver": "bfs", "path": [(0, 0), (0, 1)], "length": 2}])

    The arguments mean what the fields of maze JSON mean. Pass on what the student wrote, right or wrong: a passage
    that leaves the grid fails `maze.walls`, and a bad path fails `path.valid`.
    """
    from mazegrade.formats.maze_json.reader import parsed_maze
    from mazegrade.formats.maze_json.validation import validated

    if rows < 1 or cols < 1:
        raise Unreadable(f"a maze cannot have {rows} rows and {cols} columns", line)
    solutions = [dict(solution) for solution in solutions]
    if unknown := {key for solution in solutions for key in solution}.difference(_SOLUTION_FIELDS):
        raise ValueError(f"make_maze: a solution has no {min(unknown)!r}, only {', '.join(_SOLUTION_FIELDS)}")
    fields: dict[str, object] = {"rows": rows, "cols": cols, "grid": grid, "entrance": entrance, "exit": exit}
    fields |= {"passages": passages, "gaps": gaps, "tunnels": tunnels, "solutions": solutions}
    try:
        # The round trip turns tuples, sets and generators into the lists that the schema knows.
        document = validated(json.loads(json.dumps(fields, default=list)), "", line)
    except Unreadable as wrong_type:
        raise ValueError(f"make_maze: {str(wrong_type).lstrip('.')}") from None
    try:
        return parsed_maze(document, "", line, line, ReadBudget(MAX_FILE_BYTES))
    except Unreadable as refusal:
        raise Unreadable(str(refusal).lstrip("."), line) from None


@cache
def course_conventions(format_name: str) -> Mapping[str, Any]:
    """The labels or colours of a format, from the formats.toml of the one preset whose course defined it."""
    files = (Path(__file__).parent.parent / "presets").glob("*/formats.toml")
    tables = [tomllib.loads(file.read_text(encoding="utf-8")) for file in files]
    found: list[Mapping[str, Any]] = [table[format_name] for table in tables if format_name in table]
    if len(found) != 1:
        raise LookupError(f"one preset's formats.toml must have [{format_name}], but {len(found)} do")
    return found[0]
