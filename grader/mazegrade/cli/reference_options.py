"""The options, input and output that the commands which run the reference share."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import mazeref
from mazegrade.display import printable
from mazegrade.errors import UsageError
from mazegrade.files import is_same_file, write_atomically
from mazegrade.model.assignment import NO_ASSIGNMENT, Assignment
from mazegrade.model.geometry import Cell
from mazegrade.model_answer import FORMATS

if TYPE_CHECKING:
    from mazegrade.model.maze import Maze, WallFault
    from mazegrade.model.reading import ParsedMaze, Remark

Solvers = Annotated[
    list[str] | None, typer.Option("--solver", metavar="S", help=f"{', '.join(mazeref.SOLVERS)}. May be repeated.")
]
FormatOption = Annotated[
    str | None, typer.Option("--format", metavar="|".join(FORMATS), help="Default: by the ending of -o, or ascii.")
]
OutputFile = Annotated[Path | None, typer.Option("--output", "-o", metavar="F", help="Write to this file.")]
AssignmentName = Annotated[
    str | None,
    typer.Option("--assignment", "-a", metavar="ASSIGNMENT", help="Read the file as this assignment declares."),
]
Entrance = Annotated[str | None, typer.Option("--entrance", metavar="ROW,COL", help="Where the path starts.")]
Exit = Annotated[str | None, typer.Option("--exit", metavar="ROW,COL", help="Where the path ends.")]
RecipeOptions = Annotated[
    list[str] | None,
    typer.Option(
        "--recipe",
        metavar="KEY=VALUE",
        help="Such as hand=left, strategy=oldest, start=random or order=down,right,up,left. May be repeated.",
    ),
]


def chosen_format(format: str | None, output: Path | None) -> str | None:
    if format is None:
        ending = output.suffix.lower().removeprefix(".") if output else None
        return ending if ending in FORMATS else None
    if format.lower() not in FORMATS:
        raise UsageError(f"unknown format {format!r}: choose from {', '.join(FORMATS)}")
    return format.lower()


def parse_cells(text: str, flag: str, count: int) -> list[Cell]:
    numbers = [_value(part) for part in text.strip("()[]").split(",")]
    if len(numbers) != 2 * count or not all(isinstance(number, int) for number in numbers):
        raise UsageError(f"{flag} takes {','.join(['ROW,COL'] * count)}, not {text!r}")
    return list(zip(numbers[::2], numbers[1::2], strict=True))


def parse_cell(text: str | None, flag: str) -> Cell | None:
    return None if text is None else parse_cells(text, flag, 1)[0]


def parse_recipe(settings: Sequence[str] | None) -> dict[str, Any]:
    options = {}
    for setting in settings or ():
        key, equals, text = setting.partition("=")
        if not equals:
            raise UsageError(f"--recipe takes KEY=VALUE, such as hand=left, not {setting!r}")
        values = [_value(part) for part in text.split(",")]
        options[key.strip().replace("-", "_")] = values if len(values) > 1 else values[0]
    return options


def _value(text: str) -> Any:
    try:
        return int(text)
    except ValueError:
        return text.strip()


def read_file(path: Path, limit: int) -> bytes:
    """Standard input for "-". One byte past the limit is read, so that the reader can tell and refuse."""
    if str(path) == "-":
        return sys.stdin.buffer.read(limit + 1)
    try:
        with path.open("rb") as file:
            return file.read(limit + 1)
    except OSError as error:
        raise UsageError(f"cannot read {path}: {error.strerror}") from error


def read_mazes(file: Path, assignment: Assignment = NO_ASSIGNMENT, given: Maze | None = None) -> tuple[ParsedMaze, ...]:
    """The readable mazes of a file. The others are named on standard error."""
    from mazegrade.formats import read
    from mazegrade.formats.limits import MAX_FILE_BYTES

    reading = read(read_file(file, MAX_FILE_BYTES), assignment, given)
    if not reading.mazes:
        refusal = reading.refusals[0]
        raise UsageError("\n".join([placed(file, refusal), *map(printable, refusal.hint.splitlines())]))
    for refusal in reading.refusals:
        print(f"mazegrade: passed over {placed(file, refusal)}", file=sys.stderr)
    return reading.mazes


def read_given_maze(file: Path, assignment: Assignment) -> Maze:
    """A file that holds one maze and nothing else, as a program is given it."""
    from mazegrade.formats import read_given
    from mazegrade.formats.limits import MAX_FILE_BYTES

    return read_given(read_file(file, MAX_FILE_BYTES), assignment, name=str(file))


def placed(file: Path, remark: Remark | WallFault) -> str:
    line = f", line {remark.line}" if remark.line else ""
    return printable(f"{'stdin' if str(file) == '-' else file}{line}: {remark.message}")


def keep_input(file: Path, output: Path | None, what: str = "output") -> None:
    if output and is_same_file(file, output):
        raise UsageError(f"the {what} would replace {file}: choose another name with -o")


def emit(text: str | bytes, output: Path | None) -> None:
    if output is None or str(output) == "-":
        if isinstance(text, bytes):
            sys.stdout.buffer.write(text)
        else:
            sys.stdout.write(text)
        return
    try:
        write_atomically(output, text)
    except OSError as error:
        raise UsageError(f"cannot write {output}: {error.strerror}") from error
