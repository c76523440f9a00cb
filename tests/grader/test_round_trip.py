"""The reference against the validator: what one writes, the other reads back unchanged and passes."""

from dataclasses import replace
from itertools import product

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import mazeref
from maze_strategies import mazes
from mazegrade.assignment import NO_ASSIGNMENT, PRESETS, load_assignment
from mazegrade.formats import read
from mazegrade.model_answer import model_output, to_reference
from mazegrade.pipeline.examine import examine_output
from mazegrade.scoring import score

QUICK = settings(max_examples=12, phases=[Phase.generate])  # the mazes are small, and shrinking one takes minutes
MAZE_CHECKS = {"output.readable", "maze.walls", "maze.connected"}


def assert_round_trip(maze, solutions, text):
    (parsed,) = read(text.encode()).mazes
    found = to_reference(parsed.maze)
    assert (found.grid, set(found.passages), set(found.tunnels)) == (maze.grid, set(maze.passages), set(maze.tunnels))
    assert len(parsed.solutions) == len(solutions)

    # Only JSON can say that it is a braid, so the assignment does.
    rules = replace(NO_ASSIGNMENT, maze=replace(NO_ASSIGNMENT.maze, generator=maze.origin.generator))
    checks = examine_output(text.encode(), "maze", rules).checks
    # A warning from generator.algorithm is statistical, and tiny mazes are no evidence either way.
    assert [
        (check.id, check.solver, check.message)
        for check in checks
        if check.status != "passed" and (check.id, check.status) != ("generator.algorithm", "warning")
    ] == []
    assert {check.id for check in checks} >= MAZE_CHECKS
    assert sum(check.id == "path.valid" for check in checks) == len(solutions)
    return {check.id for check in checks}


def solved(maze):
    """A wall follower may rightly give up in a braid with tunnels, and that is no path to pass."""
    solutions = [mazeref.solve(maze, solver, maze.origin.recipe) for solver in mazeref.SOLVERS]
    return [solution for solution in solutions if solution.path]


@pytest.mark.parametrize("kind", ["square", "hex"])
@pytest.mark.parametrize("generator", mazeref.GENERATORS)
@QUICK
@given(data=st.data())
def test_through_json_and_ascii(generator, kind, data):
    maze = data.draw(mazes(generator, kind))
    solutions = solved(maze)
    assert "rerun.reference" in assert_round_trip(maze, solutions, mazeref.to_json(maze, solutions))
    assert_round_trip(maze, solutions, mazeref.to_json(maze, solutions, sections=["marks"]))
    assert_round_trip(maze, solutions, mazeref.to_ascii(maze, solutions, gaps=data.draw(st.booleans())))


@pytest.mark.parametrize("generator", mazeref.GENERATORS)
@QUICK
@given(data=st.data())
def test_through_postscript(generator, data):
    maze = data.draw(mazes(generator, "square", tunnels=False, corners=True))
    solution = mazeref.solve(maze, "dfs", maze.origin.recipe)
    assert_round_trip(maze, [solution], mazeref.to_postscript(maze, solution))


@pytest.mark.parametrize("kind", ["square", "hex"])
@pytest.mark.parametrize("size", [(1, 1), (2, 1), (4, 1), (1, 3), (2, 2)], ids=str)
def test_thin_drawings_with_any_two_ends(kind, size):
    grid = mazeref.Grid(kind, *size)
    for entrance, exit in product(grid.cells, repeat=2):
        maze = mazeref.generate(grid, entrance=entrance, exit=exit)
        solutions = [mazeref.solve(maze, "bfs")]
        assert_round_trip(maze, solutions, mazeref.to_ascii(maze, solutions))


def test_postscript_on_larger_paper():
    maze = mazeref.generate(mazeref.Grid("square", 72, 3), "kruskal")
    solution = mazeref.solve(maze, "dfs")
    assert_round_trip(maze, [solution], mazeref.to_postscript(maze, solution))


WITH_RECIPES = ("braid", "dfs-bfs", "hex-tunnel", "pathfinder", "union-find")
GENERATING = [preset for preset in PRESETS if any(case.wants_maze for case in load_assignment(preset).cases)]


@pytest.mark.parametrize(
    ("preset", "required"), [*((preset, False) for preset in GENERATING), *((preset, True) for preset in WITH_RECIPES)]
)
def test_the_model_answer_earns_full_marks(preset, required):
    rules = load_assignment(preset)
    rules = replace(rules, recipe=replace(rules.recipe, required=required))
    report = score(examine_output(model_output(rules).encode(), "model", rules), rules)
    assert [(check.id, check.case, check.message) for check in report.checks if check.status != "passed"] == []
    assert report.score == report.max_score > 0
