"""`mazegrade compare`: solvers by generators by sizes."""

from collections.abc import Sequence
from itertools import groupby
from pathlib import Path
from typing import Annotated

import typer

import mazeref
from mazegrade.cli.reference_options import emit
from mazegrade.errors import UsageError
from mazegrade.model_answer import comparison
from mazegrade.report.comparison import HEADINGS, comparison_csv, table_row

GENERATORS = ("prim", "backtracker", "braid")
SIZES = (10, 20, 40, 80)
BAR_WIDTH = 10


def compare(
    generator: Annotated[
        list[str] | None, typer.Option(help="A generator; repeat for more.", show_default=", ".join(GENERATORS))
    ] = None,
    solver: Annotated[list[str] | None, typer.Option(help="A solver; repeat for more.", show_default="all")] = None,
    size: Annotated[
        list[int] | None,
        typer.Option(help="Rows and columns; repeat for more.", show_default=", ".join(map(str, SIZES))),
    ] = None,
    seeds: Annotated[int, typer.Option(help="Mazes of each generator and size.")] = 5,
    grid: Annotated[str, typer.Option(help="square or hex.")] = "square",
    csv: Annotated[Path | None, typer.Option(help="Write the figures as CSV; - prints only that.")] = None,
    html: Annotated[Path | None, typer.Option(help="Write a page of charts.")] = None,
) -> None:
    """Compare the reference's solvers: cells visited and time, by generator and size."""
    if csv and csv == html:
        raise UsageError("give each of --csv and --html a file of its own")
    measurements = comparison.compare(
        generator or GENERATORS, solver or list(mazeref.SOLVERS), size or SIZES, seeds, grid
    )
    if html:
        from mazegrade.report.html.comparison import comparison_page

        emit(comparison_page(measurements, grid), html)
    if csv:
        emit(comparison_csv(measurements), csv)
    if Path("-") not in (csv, html):
        _print_tables(measurements)


def _print_tables(measurements: Sequence[comparison.Measurement]) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Column, Table

    console = Console(highlight=False)
    block, plus_minus = ("#", "+-") if console.options.ascii_only else ("█", "±")
    for generator, of_generator in groupby(measurements, lambda measurement: measurement.generator):
        columns = [
            Column(heading, justify="left" if index < 2 else "right", overflow="fold")
            for index, heading in enumerate(HEADINGS)
        ]
        table = Table(*columns, "Share", title=generator, title_justify="left", box=box.HORIZONTALS, padding=0)
        for _, of_size in groupby(of_generator, lambda measurement: measurement.size):
            for measurement in of_size:
                share = measurement.visited.mean / measurement.size**2
                texts = (text.replace("±", plus_minus) for text in table_row(measurement))
                table.add_row(*texts, block * round(share * BAR_WIDTH))
            table.add_section()
        console.print(table)
    console.print(f"Mean {plus_minus} standard deviation. Each {block} is a tenth of the maze, visited.")
