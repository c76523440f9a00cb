"""`mazegrade verify`: an assignment against correct work and known faults."""

import shlex
import textwrap
from collections.abc import Sequence
from typing import Annotated

import typer

from mazegrade.display import marks, one_line

_RESULTS = {
    "accepted": "full marks",
    "rejected": "REJECTED",
    "caught": "caught",
    "flagged": "flagged for a person",
    "missed": "MISSED",
    "allowed": "allowed by the assignment",
}


def verify(
    assignment: Annotated[str, typer.Argument(metavar="ASSIGNMENT", help="A preset or a TOML file.")],
    solution: Annotated[str | None, typer.Option(metavar="PATH", help="Grade your own solution too.")] = None,
    no_sandbox: Annotated[bool, typer.Option("--no-sandbox", help="Run that solution under limits only.")] = False,
) -> None:
    """Show that correct work earns full marks and that each known fault loses some. Exits 1 if not."""
    from mazegrade import api
    from mazegrade import verify as verifier
    from mazegrade.assignment import load_assignment

    rules = load_assignment(assignment)
    report = None if solution is None else api.check(solution, rules, sandbox=not no_sandbox, final=True)
    found = verifier.verify(rules, report)
    lost = f"Marks lost of {marks(found.max_score)}"
    _print_table(
        ("Correct work", lost, "Result"),
        [(one.name, marks(one.marks_lost), _RESULTS[one.result]) for one in found.correct],
    )
    _print_table(
        ("Fault", "Check", lost, "Result"),
        [(one.name, one.check, marks(one.marks_lost), _RESULTS[one.result]) for one in found.faults],
    )
    _print_table(
        ("Work not done", f"Earns of {marks(found.max_score)}", "Result"),
        [(one.name, marks(one.earns), _RESULTS[one.result]) for one in found.shortcuts],
    )
    if found.left_out:
        print(textwrap.fill(f"Cannot occur under this assignment: {'; '.join(found.left_out)}.", 100), end="\n\n")
    if found.dialogues and rules.plugins and not solution:
        cases = one_line(", ".join(found.dialogues))
        print(f"The reference follows no menu. To try a plugin's checks of {cases}, give --solution.", end="\n\n")
    for problem in found.problems:
        print(one_line(f"{problem.result.capitalize()}: {problem.name} ({problem.reason.removesuffix('.')})."))
    if solution and any(problem.name == verifier.OWN_SOLUTION for problem in found.problems):
        print(f"To see all that it fails: {shlex.join(['mazegrade', 'check', solution, '-a', assignment])}")
    if found.problems:
        print("Mend the rubric or the cases before you release this assignment.")
        raise typer.Exit(1)
    flagged = sum(one.result == "flagged" for one in found.faults)
    summary = (
        f"Correct work earns full marks, and {len(found.faults) - flagged} of {len(found.faults)} faults lose some."
    )
    if flagged:
        summary += " The others cannot be proved: they draw a warning, which costs nothing here."
    print(summary)


def _print_table(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    """One line a row whatever the terminal's width, so that it can be searched. Marks are last but one."""
    widths = [max(map(len, column)) for column in zip(headings, *rows, strict=True)]
    for row in (headings, ["-" * width for width in widths], *rows):
        cells = [cell.ljust(width) for cell, width in zip(row, widths, strict=True)]
        cells[-2] = row[-2].rjust(widths[-2])
        print("  ".join(cells).rstrip())
    print()
