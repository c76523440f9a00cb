"""An assignment.toml that is guessed from the output of the instructor's own solution."""

import json
import re
import tomllib
from typing import Any

from mazegrade.formats.guess import guess_declaration
from mazegrade.scaffold.render import render
from mazegrade.scaffold.toml_files import SCHEMA_FILE, own_settings
from mazegrade.text import decode

_LEAST_SIDE = 11  # smaller mazes have no room for loops, rooms or a trap


def guessed_file(sample: bytes, maze: bytes | None, name: str, given: str | None) -> bytes:
    """`maze` is what the sample answers, and `given` its path from the assignment's folder. Raises UsageError."""
    declaration = guess_declaration(sample, maze.decode(errors="replace") if maze else "")
    if maze and "kind" in tomllib.loads(declaration)["cases"][0]:  # the sample is only a path
        declaration = guess_declaration(f"{decode(maze)}\n\n{decode(sample)}".encode())
    tables = tomllib.loads(declaration)
    sections = tables.get("output", {}).get("sections", [])
    solvers = tables.get("solving", {}).get("solvers", [])
    (case,) = tables["cases"]
    # A program that makes its maze mostly shows it bare, or at least has no need to mark its ends.
    is_marked = tables.get("maze", {}).get("ends") == "marked"
    solves = bool(given) or "kind" in case or (bool(solvers) and is_marked and "maze" not in sections)
    declaration = re.sub(r"(?m)^cases = .*\n", "", declaration).strip()
    if solves and not solvers:
        declaration += '\n\n[solving]\nsolvers = ["any"]'
    return render(
        "from_sample.toml",
        schema=SCHEMA_FILE,
        name=json.dumps(name, ensure_ascii=False),
        given=given and json.dumps(given, ensure_ascii=False),
        solves=solves,
        rows=max(case["rows"], _LEAST_SIDE) if solves else case["rows"],
        cols=max(case["cols"], _LEAST_SIDE) if solves else case["cols"],
        rubric=_rubric(solves, bool(solvers), sections),
        declaration=declaration,
        own_settings=own_settings(),
    )


def _rubric(solves: bool, has_solvers: bool, sections: list[str]) -> list[dict[str, Any]]:
    """The items that apply, with weights that add up to 100."""
    items = [("Runs, and prints all that is asked", 1, ["program.runs", "output.*", "input.refused"])]
    if not solves:
        items.append(("A sound maze of the size asked for", 5, ["maze.*"]))
    if solves or has_solvers:
        items.append(("The path", 7 if solves else 4, ["maze.given", "path.*"] if solves else ["path.*"]))
    if {"visits", "dead-ends"} & set(sections):
        items.append(("The search", 3, ["visits.*"]))
    total = sum(weight for _, weight, _ in items)
    points = [5 * round(20 * weight / total) for _, weight, _ in items]
    points[1] += 100 - sum(points)
    return [
        {"name": name, "points": worth, "checks": json.dumps(checks)}
        for (name, _, checks), worth in zip(items, points, strict=True)
    ]
