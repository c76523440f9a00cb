"""`mazegrade view`: a page that replays a maze's generation and solving."""

import sys
from collections.abc import Sequence
from itertools import accumulate
from pathlib import Path
from typing import Annotated

import typer

import mazeref
from mazegrade.assignment import NO_ASSIGNMENT, load_assignment
from mazegrade.cli import reference_options as shared
from mazegrade.errors import UsageError
from mazegrade.files import write_atomically
from mazegrade.model.reading import ParsedMaze
from mazegrade.model_answer.replay import replays
from mazegrade.report.html.replay import replay_page

MOST_CELLS = 250_000  # on one page
MOST_MAZES = 100


def view(
    file: Annotated[Path, typer.Argument(help="A file of one or more mazes, or - for standard input.")],
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="F", help="Write the page here.", show_default="NAME.replay.html"),
    ] = None,
    solver: shared.Solvers = None,
    maze: Annotated[int | None, typer.Option(metavar="N", help="Only the file's Nth maze, from 1.")] = None,
    open_page: Annotated[bool, typer.Option("--open", help="Open the page in a browser.")] = False,
    assignment: shared.AssignmentName = None,
    given: Annotated[Path | None, typer.Option(metavar="F", help="The maze that the file is the answer to.")] = None,
) -> None:
    """Write a page that replays a maze's generation, the file's own solvers and the reference's, step by step."""
    name = "maze" if file == Path("-") else file.name
    output = output or Path(f"{Path(name).stem}.replay.html")
    shared.keep_input(file, output, "page")
    rules = load_assignment(NO_ASSIGNMENT if assignment is None else assignment)
    if given:
        shared.keep_input(given, output, "page")
    parsed_mazes = _chosen(
        shared.read_mazes(file, rules, shared.read_given_maze(given, rules) if given else None), maze
    )
    try:
        page = replay_page(name, replays(parsed_mazes, list(dict.fromkeys(solver or mazeref.SOLVERS)), rules))
    except mazeref.MazeError as error:
        raise UsageError(str(error)) from error
    if output == Path("-"):
        sys.stdout.buffer.write(page.encode())
        return
    write_atomically(output, page)
    print(f"wrote {output}")
    if open_page:
        import webbrowser

        webbrowser.open(output.resolve().as_uri())


def _chosen(parsed_mazes: Sequence[ParsedMaze], number: int | None) -> Sequence[ParsedMaze]:
    if number is not None:
        if not 1 <= number <= len(parsed_mazes):
            raise UsageError(f"--maze must be from 1 to {len(parsed_mazes)} for this file, not {number}")
        parsed_mazes = [parsed_mazes[number - 1]]
    totals = accumulate(parsed.maze.rows * parsed.maze.cols for parsed in parsed_mazes[:MOST_MAZES])
    fitting = sum(total <= MOST_CELLS for total in totals)
    if not fitting:
        first = parsed_mazes[0].maze
        raise UsageError(f"a {first.rows}x{first.cols} maze is over the replay's limit of {MOST_CELLS:,} cells")
    if fitting < len(parsed_mazes):
        print(
            f"mazegrade: the page holds {fitting} of {len(parsed_mazes)} mazes; --maze N shows another", file=sys.stderr
        )
    return parsed_mazes[:fitting]
