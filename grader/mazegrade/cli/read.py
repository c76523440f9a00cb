"""`mazegrade read`: shows how a file is read, and judges nothing."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from mazegrade.cli.reference_options import read_file
from mazegrade.display import printable


def read(
    file: Annotated[Path, typer.Argument(help="A program's output, or - for standard input.")],
    assignment: Annotated[
        str | None, typer.Option("--assignment", "-a", help="A preset or a TOML file. Default: ./assignment.toml.")
    ] = None,
    given: Annotated[Path | None, typer.Option(metavar="FILE", help="The maze that the program was given.")] = None,
) -> None:
    """Show how a file is read: the maze, its ends, the path, the numbers and the lines that are ignored."""
    from mazegrade import formats
    from mazegrade.assignment import load_assignment
    from mazegrade.formats.limits import MAX_FILE_BYTES
    from mazegrade.model.assignment import NO_ASSIGNMENT
    from mazegrade.report.reading import describe_reading

    found = Path("assignment.toml")
    if assignment is None and found.is_file():
        rules = load_assignment(found, found=True)
    else:
        rules = load_assignment(assignment or NO_ASSIGNMENT)
    maze = formats.read_given(read_file(given, MAX_FILE_BYTES), rules, name=str(given)) if given else None
    reading = formats.read(read_file(file, MAX_FILE_BYTES), rules, maze)
    typer.echo(printable(describe_reading(reading, rules, maze)), nl=False)
    raise typer.Exit(0 if reading.mazes else 1)
