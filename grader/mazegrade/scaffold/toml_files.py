"""The public assignment.toml, and the instructor's file that extends it."""

import re
import secrets
import tomllib
from dataclasses import asdict, replace
from typing import Any

from mazegrade.assignment import Assignment, preset_text
from mazegrade.languages.python.interpreter import OWN_RELEASE
from mazegrade.model.assignment import Case
from mazegrade.model.geometry import cell_shape
from mazegrade.scaffold.releases import local_jdk
from mazegrade.scaffold.render import render

PUBLIC = "assignment.toml"
PRIVATE = "instructor.toml"
SEEDS = range(10**8, 2**31)  # long enough to be known for a seed in a message, and fits a C or Java int


def public_file(preset: str) -> bytes:
    """It extends the preset, and shows every setting of it as a comment."""
    text = preset_text(preset).strip()
    settings = "\n".join(line if not line or line.startswith("#") else f"#{line}" for line in text.splitlines())
    own = _own_settings()
    for table, lines in own.items():  # TOML allows each table only once
        settings = re.sub(rf"(?m)^#\[{table}\].*$", f"[{table}]\n{lines}", settings)
    return render(PUBLIC, preset=preset, preset_settings=settings, own_settings=own, tables=tomllib.loads(text))


def _own_settings() -> dict[str, str]:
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
    """One hidden case for each generator and grid: like the largest public one, with a seed of its own."""
    by_size = sorted(public.cases, key=lambda case: case.rows * case.cols)
    largest = {(case.generator, case.grid): case for case in by_size}
    cases = [_hidden_case(case, number, public) for number, case in enumerate(largest.values(), 1)]
    return render(PRIVATE, cases=cases, any_kind=public.submission.kind == "any")


def _hidden_case(case: Case, number: int, public: Assignment) -> dict[str, Any]:
    # Another size too, unless cells are named. It is the smaller, since an assignment may cap sizes at its largest.
    if not (case.entrance or case.exit or case.tunnels) and min(case.rows, case.cols) > 2:
        case = replace(case, rows=case.rows - 1, cols=case.cols - 1)
    case = replace(case, grid=cell_shape(case.grid))
    inherited = asdict(Case("", 0, 0, public.maze.grid, public.maze.generator, public.solving.solvers))
    own = {key: value for key, value in asdict(case).items() if value != inherited[key] and key != "default_size"}
    return {**own, "name": f"hidden-{number}", "seed": secrets.choice(SEEDS)}
