"""The public assignment.toml, and the instructor's file that extends it."""

import json
import re
import secrets
import tomllib
from dataclasses import asdict, replace
from fnmatch import fnmatchcase
from typing import Any

from mazegrade.assignment import Assignment, preset_text
from mazegrade.languages.python.interpreter import OWN_RELEASE
from mazegrade.model.assignment import Case
from mazegrade.scaffold.releases import local_jdk
from mazegrade.scaffold.render import render

PUBLIC = "assignment.toml"
PRIVATE = "instructor.toml"
SCHEMA_FILE = ".mazegrade/assignment.schema.json"  # TOML editors follow the "#:schema" line to it
_LARGE = 10_000  # cells
SEEDS = range(10**8, 2**31)  # long enough to be known for a seed in a message, and fits a C or Java int


def public_file(preset: str) -> bytes:
    """It extends the preset, and shows every setting of it as a comment."""
    text = preset_text(preset).strip()
    settings = "\n".join(line if not line or line.startswith("#") else f"#{line}" for line in text.splitlines())
    own = own_settings()
    if "supplied" in tomllib.loads(text).get("run", {}):
        own["run"] = own["run"].rpartition("\n")[0]  # the preset's own line shows that key
    for table, lines in own.items():  # TOML allows each table only once
        settings = re.sub(rf"(?m)^#\[{table}\].*$", f"[{table}]\n{lines}", settings)
    return render(
        PUBLIC,
        schema=SCHEMA_FILE,
        preset=preset,
        preset_settings=settings,
        own_settings=own,
        tables=tomllib.loads(text),
    )


def own_settings() -> dict[str, str]:
    """The lines that `init` adds to each table. They are in force, unlike the rest."""
    return {
        "submission": "all_cases = true  # a case that the work does not answer earns nothing",
        "run": (
            "# The releases that the course uses. CI and Gradescope install these, so set them before you add either.\n"
            f'jdk = {local_jdk()}\npython = "{OWN_RELEASE}"\n'
            '#python_libraries = ["numpy"]  # what students may import\n'
            '#supplied = []  # your headers, libraries and jars, such as ["course"]'
        ),
    }


def private_file(public: Assignment) -> bytes:
    """One hidden case for each kind of public one: like the largest of them, with a seed of its own."""
    made = [case for case in public.cases if case.wants_maze or (case.kind and case.path is None)]
    # A huge case is a test of speed, and one of those is enough.
    made.sort(key=lambda case: (case.rows * case.cols <= _LARGE, case.rows * case.cols))
    largest = {
        (case.generator, case.grid, case.kind, case.loops, case.solvers if case.kind else ()): case for case in made
    }
    cases = [_hidden_case(case, number, public) for number, case in enumerate(largest.values(), 1)]
    return render(PRIVATE, schema=SCHEMA_FILE, cases=cases, any_kind=public.submission.kind == "any")


def _hidden_case(case: Case, number: int, public: Assignment) -> dict[str, str]:
    """Its keys, and their values in TOML."""
    # Another size too, unless cells are named. It is the smaller, since an assignment may cap sizes at its largest.
    less = 2 if public.tiles else 1  # many generators of tiles need an odd size
    if not (case.entrance or case.exit or case.tunnels or case.variables) and min(case.rows, case.cols) > 1 + less:
        case = replace(case, rows=case.rows - less, cols=case.cols - less)
    maze = public.maze
    usual = Case("", 0, 0, maze.grid, maze.generator, public.solving.solvers)
    inherited = asdict(replace(usual, loops=maze.loops, least_loops=maze.least_loops, reach=maze.reach))
    keys = {**asdict(case), "grid": "hex" if case.grid == "flat-hex" else case.grid}
    own = {key: value for key, value in keys.items() if value not in (inherited[key], None) and key != "default_size"}
    own |= {key: dict(own[key]) for key in own.keys() & {"files", "variables"}}
    # A rubric that picks its cases by their names must count this one too.
    is_picked = any(fnmatchcase(case.name, pattern) for item in public.rubric for pattern in item.cases)
    own |= {"name": f"{case.name}-hidden" if is_picked else f"hidden-{number}", "seed": secrets.choice(SEEDS)}
    return {key: _toml(value) for key, value in own.items()}


def _toml(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{_toml(key)} = {_toml(item)}" for key, item in value.items()) + " }"
    return json.dumps(value, ensure_ascii=False)
