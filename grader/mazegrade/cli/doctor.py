"""`mazegrade doctor`: says what this machine has and lacks for grading."""

from typing import Annotated

import typer

from mazegrade.api import LOCAL_ASSIGNMENT
from mazegrade.assignment import load_assignment
from mazegrade.doctor import needs


def doctor(
    assignment: Annotated[
        str | None,
        typer.Option("--assignment", "-a", help="A preset or a TOML file. Default: ./assignment.toml, if it is there."),
    ] = None,
) -> None:
    """Say what this machine has and lacks for grading, and how to mend each lack. Exits 3 if it lacks anything."""
    source = assignment or (LOCAL_ASSIGNMENT if LOCAL_ASSIGNMENT.is_file() else None)
    rules = load_assignment(source, found=not assignment) if source else None
    found = needs(rules)
    width = max(len(need.name) for need in found)
    for need in found:
        state = "ok" if need.found else "optional" if need.optional else "MISSING"
        print(f"{state:8}  {need.name:{width}}  {need.found or need.problem or 'not installed'}")
        if not need.found:
            print(f"{'':8}  To mend it: {need.remedy}")
    lacking = [need.name for need in found if not (need.found or need.optional)]
    purpose = f"to grade {rules.name}" if rules else "to grade programs in every language"
    if lacking:
        print(f"\nThis machine lacks what it needs {purpose}: {', '.join(lacking)}.")
        raise typer.Exit(3)
    print(f"\nThis machine has all that it needs {purpose}.")
