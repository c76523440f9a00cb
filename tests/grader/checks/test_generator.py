"""generator.algorithm: fingerprints, patterns, and what is left out or skipped."""

from dataclasses import replace
from itertools import pairwise, product
from random import Random
from statistics import fmean

import pytest

from algorithm_support import ANY, carved, findings_as, judged, judged_maze, made, statuses_as
from mazegrade.algorithms import variants
from mazegrade.algorithms.fingerprints import profiles
from mazegrade.algorithms.linear import dot, least_squares
from mazegrade.checks.generator import calibrate
from mazegrade.checks.generator.algorithm import algorithm
from mazegrade.model.assignment import Case
from mazegrade.model.evidence import Evidence, Output
from mazegrade.model.program import Build
from mazegrade.model.reading import Reading

GRIDS = ("square", "hex")
PERFECT = ("backtracker", "prim", "kruskal", "growing-tree")
NEW_SEED = calibrate.SEEDS.stop


def by_maker(name, rows, cols, grid="square", seed=NEW_SEED, start=(1, 2)):
    return carved(rows, cols, variants()[name].carve(grid, rows, cols, start, seed), grid)


@pytest.mark.parametrize(("name", "grid"), list(product(variants(), GRIDS)))
def test_one_large_maze_passes_under_its_own_name_alone(name, grid):
    model = by_maker(name, 30, 30, grid)
    for claimed in PERFECT:
        expected = "failed" if claimed == "backtracker" else "warning"
        expected = "passed" if claimed in (variants()[name].generator, "growing-tree") else expected
        assert statuses_as(claimed, model) == {expected}


def test_the_warning_says_what_the_maze_looks_like_and_how_sure_that_is():
    [finding] = findings_as("prim", made("growing-tree", 30, 30, strategy="random"))
    assert "a growing tree that grows from a random cell, not of Prim's" in finding.message
    assert "fewer than 1 in 10,000" in finding.message
    [finding] = findings_as("kruskal", made("growing-tree", 30, 30, strategy="oldest"))
    assert "or of any other generator known here" in finding.message


def test_small_mazes_are_pooled_and_too_little_evidence_is_left_out():
    impostors = [made("prim", 11, 11, seed) for seed in range(6)]
    honest = [made("kruskal", 11, 11, seed) for seed in range(6)]
    assert [finding.status for finding in findings_as("kruskal", *impostors)] == ["warning"] * 6
    assert [finding.status for finding in findings_as("kruskal", *honest)] == ["passed"] * 6
    assert not findings_as("kruskal", honest[0])
    assert not findings_as("kruskal", *[honest[0]] * 6)
    assert not findings_as("growing-tree", honest[0])


def test_each_kind_of_grid_is_judged_apart():
    findings = findings_as("prim", made("prim", 30, 30), made("kruskal", 30, 30, grid="hex"))
    assert [(finding.judged.maze.grid, finding.status) for finding in findings] == [
        ("square", "passed"),
        ("hex", "warning"),
    ]


@pytest.mark.parametrize(("rows", "cols"), [(130, 130), (6, 400)])
def test_sizes_beyond_the_calibration(rows, cols):
    model = made("prim", rows, cols)
    assert statuses_as("prim", model) == {"passed"}
    assert statuses_as("kruskal", model) == {"warning"}


def test_many_mazes_with_one_habit_do_not_add_up_to_a_warning():
    assert statuses_as("prim", *(made("prim", 12, 12, seed) for seed in range(80))) == {"passed"}


def comb(size):
    return [((0, col), (0, col + 1)) for col in range(size - 1)] + [
        ((row, col), (row + 1, col)) for row in range(size - 1) for col in range(size)
    ]


def zigzag(size):
    return list(pairwise((row, size - 1 - col if row % 2 else col) for row in range(size) for col in range(size)))


def spiral(size):
    def place(cell):
        row, col = cell
        ring = min(row, col, size - 1 - row, size - 1 - col)
        return ring, row + col if row <= col else 4 * size - row - col

    return list(pairwise(sorted(product(range(size), repeat=2), key=place)))


def binary_tree(size):
    """Towards the bottom left."""
    random, passages = Random(1), []
    for row, col in product(range(size), repeat=2):
        ways = [(row + 1, col)] * (row < size - 1) + [(row, col - 1)] * (col > 0)
        passages += [((row, col), random.choice(ways))] if ways else []
    return passages


@pytest.mark.parametrize(
    ("pattern", "words"), [(comb, "a comb"), (zigzag, "a comb"), (spiral, "a spiral"), (binary_tree, "a binary tree")]
)
def test_patterns_are_flagged_under_every_generator(pattern, words):
    for generator, grid in product((*PERFECT, "braid"), GRIDS):
        [finding] = findings_as(generator, carved(16, 16, pattern(16), grid))
        if generator != "backtracker" or finding.status != "failed":
            assert (finding.status, words in finding.message) == ("warning", True)


def test_a_small_pattern_may_be_chance_but_not_at_every_size():
    lucky = carved(4, 4, zigzag(4))
    assert statuses_as("backtracker", lucky) == {"passed"}
    assert statuses_as("backtracker", *[lucky] * 9) == {"passed"}
    assert statuses_as("backtracker", lucky, carved(6, 6, zigzag(6)), made("backtracker", 10, 10)) == {"passed"}
    assert statuses_as("backtracker", *(carved(size, size, zigzag(size)) for size in (4, 5, 6))) == {"warning"}


def test_a_maze_that_answers_two_cases_still_counts_towards_a_pattern():
    judged_mazes = [judged_maze(carved(size, size, spiral(size)), "backtracker") for size in (4, 5, 6, 7, 8, 10)]
    assert [finding.status for finding in judged(algorithm, [*judged_mazes, judged_mazes[-1]])] == ["warning"] * 7


@pytest.mark.parametrize("strategy", ["newest", "oldest", "random", "mix"])
def test_any_growing_tree_strategy_is_legal(strategy):
    for seed, grid, (rows, cols) in product(range(3), GRIDS, [(16, 16), (4, 70)]):
        assert statuses_as("growing-tree", made("growing-tree", rows, cols, seed, grid, strategy=strategy)) == {
            "passed"
        }


def test_a_braid_may_have_loops_but_must_have_walls():
    assert statuses_as("braid", made("braid", 16, 16)) == {"passed"}
    rows = [((row, col), (row, col + 1)) for row in range(16) for col in range(15)]
    assert statuses_as("braid", carved(16, 16, {*rows, *comb(16)})) == {"warning"}


def test_what_is_left_out():
    impostor = made("prim", 10, 10)
    assert not findings_as("backtracker", impostor, given=True)
    assert not findings_as(None, impostor)
    assert not findings_as("wilson", impostor)
    assert not findings_as("backtracker", made("prim", 1, 500), made("prim", 500, 1), made("prim", 1, 1))


def test_an_imperfect_maze_is_skipped():
    sealed, looped = carved(15, 15, comb(15)[1:]), made("braid", 15, 15)
    findings = findings_as("prim", sealed, looped)
    assert [(finding.status, finding.blocked_by, finding.generator) for finding in findings] == [
        ("skipped", "maze.connected", "prim"),
        ("skipped", "maze.acyclic", "prim"),
    ]


def test_a_case_with_no_maze_is_skipped():
    asked, free = Case("asked", 20, 20, generator="prim"), Case("free", 9, 9)
    assignment = replace(ANY, cases=(asked, free))
    silent = Evidence(assignment, tuple(Output(Reading(None), "stdout", case) for case in assignment.cases))
    unbuilt = Evidence(assignment, build=Build(False, "c", ""))
    for evidence, blocker in ((silent, "output.readable"), (unbuilt, "program.builds")):
        [finding] = algorithm.judge(evidence, ())
        assert (finding.status, finding.blocked_by, finding.case, finding.generator) == (
            "skipped",
            blocker,
            asked,
            "prim",
        )


@pytest.mark.parametrize("grid", GRIDS)
def test_the_shipped_profiles_fit_new_mazes(grid):
    """If this fails, a feature or a generator has changed: run the calibration again."""
    assert set(profiles(grid)) == set(variants())
    scores = [
        profiles(grid)[name].scores(calibrate.sample(maker, grid, NEW_SEED + 10 * index + seed))
        for index, (name, maker) in enumerate(variants().items())
        for seed in range(6)
    ]
    assert 3 < fmean(dot(row, row) for row in scores) < 5.3


def test_calibration_gives_standard_scores():
    samples = [calibrate.sample(variants()["kruskal"], "square", seed) for seed in range(50)]
    profile = calibrate.fit(samples)
    for feature in zip(*map(profile.scores, samples), strict=True):
        assert fmean(score**2 for score in feature) == pytest.approx(1, abs=0.01)


def test_least_squares_recovers_a_polynomial():
    inputs = [[1, x, x * x] for x in range(6)]
    assert least_squares(inputs, [2 - 3 * x + 0.5 * x * x for x in range(6)]) == pytest.approx([2, -3, 0.5])
