"""rerun.repeatable and generator.random, on real programs and on records of runs."""

from dataclasses import replace

import pytest

from algorithm_support import judged_maze, made
from mazegrade.checks.generator.randomness import is_random
from mazegrade.checks.rerun import difference, repeatable
from mazegrade.model.assignment import Case
from mazegrade.model.evidence import Evidence, Output, Rerun
from mazegrade.model.program import Build, Run
from mazegrade.model.reading import Claim, ParsedMaze, Reading, Solution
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


ONE, OTHER = (judged_maze(made("prim", 4, 4, seed)).maze for seed in range(2))
NARROW = judged_maze(made("prim", 3, 5)).maze
BUILT = Build(True, "python", "Started")


def printed(*mazes, ending="ok", solutions=(), case=None):
    parsed_mazes = tuple(ParsedMaze((maze,), solutions) for maze in mazes)
    return Output(Reading("ascii", parsed_mazes), "stdout", case, Run(ending, 0))


def test_a_maze_that_is_missing_counts_unless_a_limit_cut_the_run_short():
    assert difference(printed(ONE, OTHER), printed(ONE))
    assert difference(printed(ONE, OTHER), printed(ONE, ending="crash"))
    assert not difference(printed(ONE, OTHER), printed(ONE, ending="cpu"))
    assert difference(printed(ONE, OTHER), printed(ending="cpu"))


def test_solutions_must_agree_but_for_their_order_and_their_lines():
    dfs, bfs = Solution("dfs", ONE, length=Claim(9, line=1)), Solution("bfs", ONE, length=Claim(7, line=2))
    first = printed(ONE, solutions=(dfs, bfs))
    assert not difference(first, printed(ONE, solutions=(replace(bfs, length=Claim(7, line=1)), dfs)))
    assert difference(first, printed(ONE, solutions=(dfs, replace(bfs, length=Claim(8, line=2)))))
    assert difference(first, printed(ONE, solutions=(bfs,)))


@pytest.mark.parametrize(
    ("first", "again", "controlled", "status"),
    [
        pytest.param([ONE], [ONE], True, "failed", id="the same maze"),
        pytest.param([ONE], [ONE], False, "warning", id="entropy beyond reach"),
        pytest.param([ONE], [], False, "failed", id="no maze at all"),
        pytest.param([NARROW], [NARROW], True, "warning", id="too small to tell"),
        pytest.param([NARROW, ONE], [NARROW, ONE], True, "failed", id="one maze is large enough"),
        pytest.param([NARROW, ONE], [NARROW, OTHER], True, "passed", id="one maze changes"),
    ],
)
def test_what_another_seed_shows(first, again, controlled, status):
    rerun = Rerun(printed(*first), printed(*again), same_seed=False, controlled=controlled)
    assert [one.status for one in is_random.judge(Evidence(FRESH, build=BUILT, reruns=(rerun,)), ())] == [status]


@pytest.mark.parametrize("check", [repeatable, is_random])
def test_a_generator_that_gave_no_maze_to_run_again_is_skipped(check):
    prim, kruskal = cases = tuple(Case(name, 4, 4, generator=name) for name in ("prim", "kruskal"))

    def skips(*firsts, cases=cases, build=BUILT):
        reruns = tuple(Rerun(first, first, same_seed=True) for first in firsts)
        findings = check.judge(Evidence(replace(FRESH, cases=cases), build=build, reruns=reruns), ())
        return [(finding.case, finding.blocked_by) for finding in findings if finding.status == "skipped"]

    assert skips(printed(ONE, case=prim)) == [(kruskal, "output.readable")]
    assert skips(printed(ONE)) == []
    assert skips(cases=(), build=Build(False, "c", "Tried")) == [(None, "program.builds")]
