"""Refuses an assignment that is misspelt, or that no student could meet."""

import json
import math
from collections import Counter
from collections.abc import Collection, Iterable
from difflib import get_close_matches
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

import mazeref
from mazegrade.algorithms import generators_of, require_knowledge, solvers_of
from mazegrade.assignment.declarations import check_declarations
from mazegrade.errors import AssignmentError
from mazegrade.formats import FORMATS
from mazegrade.languages.language import check_language_names
from mazegrade.languages.placeholders import unknown_placeholders
from mazegrade.model.assignment import Assignment, Case
from mazegrade.model.check_ids import CHECK_IDS, PART_IDS, selects
from mazegrade.model.geometry import around, neighbours

SCHEMA = Path(__file__).parent.parent / "schemas" / "assignment.schema.json"
# What other graders, and sheets, call our keys.
_OTHER_WORDS = {
    "rows": "height size",
    "cols": "width columns",
    "entrance": "start entry source",
    "exit": "goal end finish target",
    "free": "floor empty open space passage",
    "stdin": "input",
    "expect": "expected expected_output stdout output message",
    "exit_status": "exit_code exitcode status returncode",
    "cpu_seconds": "timeout time_limit time seconds",
    "memory_mb": "memory",
    "points": "marks weight score max_score",
    "maze": "file maze_file given",
    "command": "cmd run",
    "args": "arguments argv",
    "cases": "case testcases test_cases",
    "no_path": "unsolvable no_solution",
    "solvers": "algorithms algorithm",
    "due": "deadline date",
}


def nearest(word: str, known: Iterable[str], cutoff: float = 0.5) -> str:
    """A sentence that offers the closest known word, or nothing."""
    matches = get_close_matches(word.lower(), list(known), n=1, cutoff=cutoff)
    return f" Did you mean {matches[0]!r}?" if matches else ""


def check_keys(table: dict[str, Any]) -> None:
    """Hold one file's table to the schema."""
    from jsonschema import Draft202012Validator, validators

    # JSON Schema takes 4.0 for an integer, and knows nothing of TOML's nan and inf.
    types = Draft202012Validator.TYPE_CHECKER.redefine_many(
        {
            "integer": lambda _, value: type(value) is int,
            "number": lambda _, value: type(value) is int or (type(value) is float and math.isfinite(value)),
        }
    )
    validator = validators.extend(Draft202012Validator, type_checker=types)  # type: ignore[no-untyped-call]
    schema = json.loads(SCHEMA.read_bytes())
    errors = validator(schema).iter_errors(table)
    # A misspelt key also leaves a required one missing, and the misspelling is the cause.
    error = min(errors, key=lambda error: error.validator != "additionalProperties", default=None)
    if error is None:
        return
    where = error.json_path.removeprefix("$").removeprefix(".")
    if error.validator == "additionalProperties":
        known = error.schema["properties"]
        key = next(key for key in error.instance if key not in known)
        raise AssignmentError(f"unknown key {f'{where}.{key}'.lstrip('.')!r}.{_advice(key, known, schema)}")
    if error.validator == "anyOf":  # its own message names no cause
        error = max(error.context, key=lambda cause: (len(cause.absolute_path), cause.validator != "type"))
    raise AssignmentError(f"{where}: {error.message}")


def _advice(key: str, known: Collection[str], schema: dict[str, Any]) -> str:
    """For an unknown key: our word for it, or the table that has it, or a key that is spelt alike, or else all keys."""
    word = key.lower().replace("-", "_")
    meant = [word, *(ours for ours, others in _OTHER_WORDS.items() if word in others.split())]
    if here := next((one for one in meant if one in known), None):
        return f" Did you mean {here!r}?"
    if close := nearest(word, known, 0.8):
        return close
    tables = {f"[{name}]": table.get("properties", ()) for name, table in schema["properties"].items()}
    tables |= {"a case": schema["$defs"]["case"]["properties"], "the top of the file": schema["properties"]}
    for one in meant:
        if homes := [name for name, keys in tables.items() if one in keys]:
            return f" {one!r} belongs in {' or '.join(homes)}."
    return nearest(word, known, 0.6) or f" The keys here are {', '.join(known)}."


def check_sense(assignment: Assignment) -> None:
    """What the schema cannot say: names that come from registries, and values that depend on each other."""
    solvers, generators = solvers_of(assignment.plugins), generators_of(assignment.plugins)
    _known("maze.generator", [assignment.maze.generator], generators)
    _known("output.format", [assignment.output.format], FORMATS.of(assignment.plugins))
    check_language_names(assignment)
    _known("solving.solvers", assignment.solving.solvers, solvers)
    _known("solving.shortest", assignment.solving.shortest, solvers)
    _known("recipe.rng", [assignment.recipe.rng], mazeref.RANDOM_SOURCES)
    try:
        mazeref.Recipe(**assignment.recipe.options)
    except mazeref.MazeError as error:
        raise AssignmentError(f"recipe: {error}") from None
    for name, uses in Counter(case.name for case in assignment.cases).items():
        if uses > 1:
            raise AssignmentError(f"cases: {uses} cases are named {name!r}. Give each its own name.")
    for case in assignment.cases:
        _check_case(case, assignment)
    check_declarations(assignment)
    for problem in unknown_placeholders(assignment):
        raise AssignmentError(problem)
    _check_patterns("gates", assignment.gates, assignment)
    _check_rubric(assignment)
    require_knowledge(assignment)


def _known(key: str, names: Iterable[str | None], known: Collection[str]) -> None:
    for name in names:
        if name is not None and name not in known:
            raise AssignmentError(f"{key}: {name!r} is not one of {', '.join(known)}.{nearest(name, known)}")


def _check_case(case: Case, assignment: Assignment) -> None:
    where = f"case {case.name!r}"
    _known(f"{where}: generator", [case.generator], generators_of(assignment.plugins))
    _known(f"{where}: solvers", case.solvers, solvers_of(assignment.plugins))
    ends = [("entrance", case.entrance), ("exit", case.exit)]
    tunnel_ends = [("tunnels", cell) for tunnel in case.tunnels for cell in tunnel]
    if not case.rows:
        return  # the size of a given file is not known yet
    for key, cell in (*ends, *tunnel_ends, ("maze.root", assignment.maze.root)):
        if cell is not None and not (cell[0] < case.rows and cell[1] < case.cols):
            raise AssignmentError(f"{where}: {key}: {list(cell)} lies outside the {case.rows}x{case.cols} grid")
    for key, cell in () if assignment.maze.ends or assignment.tiles else ends:
        if cell is not None and neighbours(case.grid, case.rows, case.cols, cell) == around(case.grid, cell):
            raise AssignmentError(f"{where}: {key}: {list(cell)} is not on the border")
    if case.generator == "braid" and min(case.rows, case.cols) == 1 < max(case.rows, case.cols):
        raise AssignmentError(f"{where}: a braid needs two rows and two columns")
    if case.tunnels:
        import networkx as nx

        if not nx.is_forest(nx.MultiGraph(list(case.tunnels))):
            raise AssignmentError(f"{where}: tunnels: they make a loop by themselves")


def _check_patterns(key: str, patterns: Iterable[str], assignment: Assignment) -> None:
    known: Collection[str] = CHECK_IDS
    if assignment.plugins:
        from mazegrade.checks import check_ids  # late, since the checks import networkx

        known = check_ids(assignment.plugins)
    for pattern in patterns:
        if pattern not in PART_IDS and not any(selects(pattern, check_id) for check_id in known):
            raise AssignmentError(f"{key}: no check is named {pattern!r}.{nearest(pattern, known, 0)}")


def _check_rubric(assignment: Assignment) -> None:
    names = [case.name for case in assignment.cases]
    for index, item in enumerate(assignment.rubric):
        key = f"rubric[{index}]"
        if bool(item.checks) == item.by_person:
            raise AssignmentError(f"{key}: give either checks or by_person = true")
        if any(other.name == item.name for other in assignment.rubric[:index]):
            raise AssignmentError(f"{key}.name: two items are named {item.name!r}")
        _check_patterns(f"{key}.checks", item.checks, assignment)
        _known(f"{key}.solver", [item.solver], solvers_of(assignment.plugins))
        _known(f"{key}.generator", [item.generator], generators_of(assignment.plugins))
        for pattern in item.cases:
            if not any(fnmatchcase(name, pattern) for name in names):
                raise AssignmentError(f"{key}.cases: no case is named {pattern!r}.{nearest(pattern, names)}")
