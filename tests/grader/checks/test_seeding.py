"""rerun.repeatable and generator.random, on real programs."""

from dataclasses import replace

import pytest

from mazegrade.assignment.model import Case
from mazegrade.model.submission import Submission
from mazegrade.pipeline.program import gather
from program_support import CPP_MAZE, PYTHON_MAZE, assignment_of, edited, examined, results, statuses, write_project
from support import require_tool

RNG = "random.Random(146)"
FIXED = assignment_of("dfs-bfs", "4x4", "10x10")
FRESH = replace(FIXED, maze=replace(FIXED.maze, seeding="fresh"))
TOLD = replace(FRESH, run=replace(FRESH.run, args=("{rows}", "{cols}", "{seed}")))
BEYOND_REACH = 'random.Random(open("/proc/sys/kernel/random/uuid").read())'


def project(tmp_path, *pairs):
    return write_project(tmp_path / "work", {"maze.py": edited(PYTHON_MAZE, *pairs)})


def verdicts(report):
    return (*statuses(report, "rerun.repeatable"), *statuses(report, "generator.random"))


@pytest.mark.parametrize(
    ("assignment", "rng", "expected"),
    [
        (FIXED, RNG, ("passed",)),
        (FIXED, "random", ("failed",)),
        (FIXED, 'random.Random(hash("maze"))', ("failed",)),
        (FIXED, BEYOND_REACH, ("warning",)),
        (FRESH, "random", ("passed", "passed")),
        (FRESH, "random.Random(__import__('time').time())", ("passed", "passed")),
        (FRESH, RNG, ("passed", "failed")),
        (FRESH, BEYOND_REACH, ("warning", "passed")),
        (TOLD, "random.Random(sys.argv[3])", ("passed", "passed")),
        (TOLD, "random", ("failed", "passed")),
        (TOLD, RNG, ("passed", "failed")),
    ],
)
def test_verdicts(tmp_path, assignment, rng, expected):
    assert verdicts(examined(project(tmp_path, (RNG, rng)), assignment)) == expected


def test_a_clock_that_no_seed_reaches_is_given_time_to_move(tmp_path):
    report = examined(project(tmp_path, (RNG, "random.Random(__import__('time').ctime())")), FRESH)
    assert statuses(report, "generator.random") == ["passed"]


def test_timings_do_not_count_as_a_difference(tmp_path):
    folder = project(tmp_path, ("print(text)", "print(text, 'Took', random.random(), 'ms')"))
    assert verdicts(examined(folder, FIXED)) == ("passed",)


def test_a_solver_that_wanders_differently_each_time_is_not_repeatable(tmp_path):
    shuffled = ("in ways[visits[-1]]:", "in sorted(ways[visits[-1]], key=lambda _: random.random()):")
    (result,) = results(examined(project(tmp_path, shuffled, (RNG, "random.Random(3)")), FIXED), "rerun.repeatable")
    assert result.status == "failed"
    assert "the mazes are the same, but not" in result.message


def test_the_witness_is_the_walls_that_differ_and_regrading_repeats_it(tmp_path):
    folder = project(tmp_path, (RNG, "random"))
    report = examined(folder, FIXED)
    assert results(report, "rerun.repeatable")[0].walls
    assert examined(folder, FIXED) == report


@pytest.mark.parametrize("size", [(1, 30), (2, 2), (3, 3)])
def test_a_maze_too_small_to_tell_never_fails(tmp_path, size):
    small = replace(FRESH, cases=(Case("small", *size),))
    assert verdicts(examined(project(tmp_path), small)) == ("passed", "warning")


def test_each_generator_must_be_random(tmp_path):
    cases = tuple(Case(name, 6, 6, generator=name) for name in ("backtracker", "prim"))
    assignment = replace(FRESH, cases=cases, run=replace(FRESH.run, args=("{rows}", "{cols}", "{generator}")))
    report = examined(project(tmp_path, (RNG, f'{RNG} if "prim" in sys.argv else random')), assignment)
    found = {result.case: result.status for result in results(report, "generator.random")}
    assert found == {"backtracker": "passed", "prim": "failed"}


@pytest.mark.parametrize(("assignment", "rng", "number"), [(FIXED, RNG, 1), (FRESH, "random", 2)])
def test_a_correct_program_is_rerun_no_more_than_needed(tmp_path, assignment, rng, number):
    evidence = gather(Submission("work", project(tmp_path, (RNG, rng))), assignment, "auto")
    assert len(evidence.reruns) == number


def test_a_clock_that_we_cannot_reach_never_fails(tmp_path):
    require_tool("g++")
    files = {"makefile": "maze: maze.cpp\n\tg++ -static -o maze maze.cpp", "maze.cpp": CPP_MAZE}
    report = examined(write_project(tmp_path / "work", files), assignment_of("union-find", "10x20"))
    assert verdicts(report) == ("warning", "passed")
    assert "statically linked" in report.notes[-1]
