"""The order of first marks, which only the harness vouches for."""

import random
from dataclasses import replace

import pytest

import mazeref
from mazegrade.assignment import load_assignment
from mazegrade.checks import run_checks
from mazegrade.formats import read
from mazegrade.model.evidence import Evidence, Output
from mazegrade.model.program import Run

HEX_TUNNEL = load_assignment("hex-tunnel")
CASES = [case for case in HEX_TUNNEL.cases if case.name in ("backtracker-tunnel", "prim-square", "growing-tree-hex")]


def warnings(case, solver, really, arrange=list, from_harness=True):
    grid = mazeref.Grid(case.grid, case.rows, case.cols)
    maze = mazeref.generate(grid, case.generator, 1, entrance=case.entrance, exit=case.exit, tunnels=case.tunnels)
    made = mazeref.solve(maze, really)
    claimed = replace(made, solver=solver, visits=tuple(arrange(made.visits)))
    data = mazeref.to_json(replace(maze, origin=None), [claimed], sections=["marks"]).encode()
    output = Output(read(data), "stdout", case, Run("ok", 0, data) if from_harness else None)
    _, results = run_checks(Evidence(HEX_TUNNEL, (output,)))
    return " ".join(one.message for one in results if one.id == "visits.order" and one.status != "skipped")


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
@pytest.mark.parametrize(
    ("solver", "really", "warning"),
    [
        ("wall-follower", "bfs", "like a flood"),
        ("bidirectional-dfs", "bidirectional-bfs", "like a flood"),
        ("bidirectional-dfs", "dfs", "never moves"),
    ],
)
def test_another_search_draws_a_warning_under_the_harness_alone(case, solver, really, warning):
    assert warning in warnings(case, solver, really)
    assert warning not in warnings(case, solver, really, from_harness=False)


def shuffled(cells):
    return random.Random(0).sample(cells, len(cells))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
@pytest.mark.parametrize("solver", ["wall-follower", "bidirectional-dfs"])
@pytest.mark.parametrize("arrange", [list, sorted, reversed, shuffled])
def test_an_honest_solver_may_mark_in_any_order(case, solver, arrange):
    assert warnings(case, solver, solver, arrange) == ""
