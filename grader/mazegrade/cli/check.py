"""`mazegrade check`: one submission."""

import json
import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from mazegrade.errors import UsageError
from mazegrade.files import is_same_file, write_atomically
from mazegrade.model.report import Report

_COLOURS = {"passed": "green", "warning": "yellow", "failed": "red", "error": "magenta"}


def check(
    path: Annotated[str, typer.Argument(help="An output file, a project folder, an archive, or -.")],
    assignment: Annotated[
        str | None, typer.Option("--assignment", "-a", help="A preset or a TOML file. Default: ./assignment.toml.")
    ] = None,
    json_file: Annotated[
        str | None, typer.Option("--json", metavar="FILE", help="Write the report as JSON. With -, print only that.")
    ] = None,
    junit_file: Annotated[str | None, typer.Option("--junit", metavar="FILE", help="Write JUnit XML.")] = None,
    html_file: Annotated[str | None, typer.Option("--html", metavar="FILE", help="Write a feedback page.")] = None,
    cases: Annotated[
        list[str] | None, typer.Option("--case", metavar="NAME", help="Run a program on this case alone. Repeatable.")
    ] = None,
    no_sandbox: Annotated[bool, typer.Option("--no-sandbox", help="Run a program under limits only.")] = False,
    given: Annotated[
        str | None, typer.Option(metavar="FILE", help="Judge saved output as the answer to the maze in this file.")
    ] = None,
) -> None:
    """Check one submission, and show what to fix. Exits 1 if a check fails."""
    from mazegrade import api

    wanted = [(file, write) for file, write in ((json_file, _json), (junit_file, _junit), (html_file, _html)) if file]
    files = [file for file, _ in wanted]
    if len(set(files)) < len(files):
        raise UsageError("give each of --json, --junit and --html a file of its own")
    for file in files:
        if file != "-" and is_same_file(Path(file), Path(path)):
            raise UsageError(f"{file} is the submission itself: write the report to another file")
    report = api.check(path, assignment, cases=cases or (), sandbox=not no_sandbox, given=given)
    if "-" not in files:
        _show(report, Path(path))
    for file, write in wanted:
        if file == "-":
            sys.stdout.buffer.write(write(report).encode())
        else:
            write_atomically(Path(file), write(report))
    statuses = {result.status for result in report.checks}
    raise typer.Exit(3 if "error" in statuses else 1 if "failed" in statuses else 0)


def _show(report: Report, checked: Path) -> None:
    from mazegrade.report.hidden import NOT_FINAL
    from mazegrade.report.terminal import terminal_report

    text = terminal_report(report) if os.environ.get("NO_COLOR") else terminal_report(report, _paint)
    if report.assignment and not any(result.hidden for result in report.checks):
        text += NOT_FINAL + "\n"
    if os.environ.get("GITHUB_ACTIONS") != "true":
        typer.echo(text, nl=False)  # drops the colours where the output is no terminal
        return
    from mazegrade.report import github

    with github.commands_ignored():
        typer.echo(text, nl=False)
    folder = os.path.relpath(checked if checked.is_dir() else checked.parent)
    typer.echo(github.annotations(report, Path(folder)), nl=False)
    if summary := os.environ.get("GITHUB_STEP_SUMMARY"):
        with open(summary, "a", encoding="utf-8") as file:
            file.write(github.step_summary(report))


def _paint(text: str, status: str) -> str:
    return typer.style(text, fg=_COLOURS[status], bold=True)


def _json(report: Report) -> str:
    from mazegrade.report.json_report import report_to_json

    return json.dumps(report_to_json(report)) + "\n"


def _junit(report: Report) -> str:
    from mazegrade.report.junit import junit_xml

    return junit_xml([report])


def _html(report: Report) -> str:
    from mazegrade.report.html import feedback_page

    return feedback_page(report, self_check=True)
