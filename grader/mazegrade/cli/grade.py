"""`mazegrade grade`: a whole class."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from mazegrade.batch.grading import GradedClass

_INTERRUPTED = 130


def grade(
    source: Annotated[Path, typer.Argument(help="A folder or archive with one entry a student, or an LMS's download.")],
    assignment: Annotated[str, typer.Option("--assignment", "-a", help="A preset's name or a TOML file.")],
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where the results go. The same DIR again resumes.")],
    gradebook: Annotated[Path | None, typer.Option(metavar="CSV", help="Your export from the LMS, to fill in.")] = None,
    column: Annotated[str | None, typer.Option(metavar="TITLE", help="The gradebook's column for these marks.")] = None,
    scale: Annotated[bool, typer.Option("--scale", help="Convert the marks to that column's maximum.")] = False,
    marks: Annotated[
        Path | None, typer.Option(metavar="CSV", help="Your own marks, overrides and pairs. Default: DIR/marks.csv.")
    ] = None,
    plain: Annotated[bool, typer.Option("--plain", help="One entry a student, even if named as by an LMS.")] = False,
    jobs: Annotated[
        int | None, typer.Option("--jobs", "-j", metavar="N", help="Submissions at a time. Default: one a core.")
    ] = None,
    scheduler: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")] = None,
    no_sandbox: Annotated[
        bool, typer.Option("--no-sandbox", help="Run students' programs with your own rights, without bubblewrap.")
    ] = False,
    groups: Annotated[
        Path | None, typer.Option(metavar="CSV", help="Who is in which group, such as Canvas's export of a group set.")
    ] = None,
    depth: Annotated[
        int | None, typer.Option(metavar="N", help="How many folders down the students lie: 1 for section folders.")
    ] = None,
) -> None:
    """Grade a class, and write its marks, feedback pages and LMS import file."""
    from mazegrade.assignment import load_assignment
    from mazegrade.batch.grading import grade_class
    from mazegrade.batch.options import Options

    options = Options(out, jobs, scheduler, not no_sandbox, marks, gradebook, column, scale, plain, groups, depth)
    try:
        with _progress_bar() as progress:
            graded_class = grade_class(source, load_assignment(assignment), options, progress)
    except KeyboardInterrupt:
        print("mazegrade: interrupted. The same command goes on from here.", file=sys.stderr)
        raise typer.Exit(_INTERRUPTED) from None
    print("\n".join(_closing_lines(graded_class, out)))
    raise typer.Exit(3 if any(report.score is None for report in graded_class.reports) else 0)


@contextmanager
def _progress_bar() -> Iterator[Callable[[int, int], None]]:
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    console = Console(stderr=True)
    columns = ("Grading", BarColumn(), MofNCompleteColumn(), TimeRemainingColumn())
    with Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task("", total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


def _closing_lines(graded_class: GradedClass, out: Path) -> Iterator[str]:
    from mazegrade.display import one_line
    from mazegrade.report.summary import class_summary

    total = len(graded_class.reports)
    graded = sum(report.score is not None for report in graded_class.reports)
    origin = f" for {graded_class.lms.title()}" if graded_class.lms else ""
    reused = f" ({graded_class.reused} unchanged, and not examined again)" if graded_class.reused else ""
    yield f"Graded {graded} of {total}{origin}{reused}."
    if graded < total:
        yield "The others have no mark yet. Mend the cause and run this again, or give an override."
    yield f"\n{class_summary(graded_class.reports)}\n"
    yield from (f"{text}\n" for text in graded_class.review.lines)
    yield from (f"Note: {one_line(notice)}" for notice in graded_class.notices)
    if graded_class.notices:
        yield ""
    yield f"Class page     {out / 'index.html'}"
    yield f"All marks      {out / 'grades.csv'}"
    yield f"Yours to edit  {graded_class.marks}"
    if graded_class.upload:
        yield f'To upload      {out / graded_class.upload.name}, column "{one_line(graded_class.upload.column)}"'
    if graded_class.feedback:
        yield f"To hand back   {out / graded_class.feedback.name}"
