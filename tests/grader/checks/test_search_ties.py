"""Last digits leave a DFS ambiguous where a branch holds ten cells. The verdict must be exact all the same."""

import random
from itertools import permutations

import networkx as nx
import pytest

from mazegrade.algorithms.replay import replay
from mazegrade.algorithms.solvers import dfs as dfs_replay
from mazegrade.model.maze import build_maze
from mazegrade.model.reading import Numbering, Solution
from student import answer, correct_work, corridor, dfs, judged, numbered, only, random_maze

CENTRE = (12, 12)


def arm(down, right, cells):
    return [(12 + down * step, 12 + right * step) for step in range(1, cells + 1)]


def replayed(solver, edges, visits, entrance, exit_cell, size=25):
    maze = build_maze("square", size, size, edges)
    return replay(solver, Solution(solver, maze, numbering=Numbering(maze, numbered(visits))), entrance, exit_cell)


@pytest.fixture
def no_second_tries(monkeypatch):
    """In a perfect maze the sizes of the branches alone must settle every tie."""
    monkeypatch.setattr(dfs_replay, "SPARE_STEPS", 0)
    monkeypatch.setattr(dfs_replay, "STEPS_A_CELL", 1e-9)


@pytest.mark.usefixtures("no_second_tries")
@pytest.mark.parametrize("steps", list(permutations([(0, 1), (1, 0), (0, -1), (-1, 0)])))
@pytest.mark.parametrize(("sizes", "last"), [((10, 3, 7, 10), 10), ((4, 6, 10, 12), 10), ((10, 10, 10, 12), 5)])
def test_tied_branches_are_taken_in_the_order_that_fits(steps, sizes, last):
    arms = [arm(*step, size) for step, size in zip(steps, sizes, strict=True)]
    edges = [step for cells in sorted(arms) for step in corridor(CENTRE, *cells)]
    visits = [CENTRE, *arms[0], *arms[1], *arms[2], *arms[3][:last]]
    # The search ends at the exit, or gives up part of the way along its last branch.
    for exit_cell in (visits[-1], arms[3][-1]):
        result = replayed("dfs", edges, visits, CENTRE, exit_cell)
        assert result.legal
        assert (len(visits) in result.stops) == (exit_cell == visits[-1])


@pytest.mark.usefixtures("no_second_tries")
def test_large_perfect_mazes_need_no_second_try():
    for seed in range(20):
        dice = random.Random(seed)
        maze = random_maze(25, 25, dice)
        visits = list(answer(maze, dfs, dice).numbers)
        result = replayed("dfs", maze.edges, visits, (0, 0), (24, 24))
        assert (result.legal, result.stops) == (True, (len(visits),))


def test_an_order_that_cannot_be_decided_in_time_is_a_warning_and_only_with_loops(no_second_tries):
    verdicts = {0: set(), 60: set()}
    for loops, seen in verdicts.items():
        for seed in range(25):
            work = correct_work(12, 12, seed, loops)
            numbers = work.answers["dfs"].numbers
            numbers[11, 11] = (numbers[11, 11] + 1) % 10
            report = judged(work.text())
            seen.add((only(report, "visits.order", "dfs").status, only(report, "visits.stop", "dfs").status))
    assert verdicts == {0: {("failed", "passed")}, 60: {("failed", "passed"), ("warning", "warning")}}


def test_a_bfs_may_stop_at_three_moments_and_at_no_other():
    arms = [arm(0, 1, 2), arm(1, 0, 2), arm(0, -1, 2), arm(-1, 0, 2)]
    edges = [step for cells in arms for step in corridor(CENTRE, *cells)]
    order = [CENTRE, *(cells[0] for cells in arms), *(cells[1] for cells in arms)]
    assert replayed("bfs", edges, order, CENTRE, arms[2][0]).stops == (4, 5, 7)
    assert set(replayed("bfs", edges, order, CENTRE, CENTRE).stops) == {1}


@pytest.mark.parametrize("solver", ["dfs", "bfs"])
def test_the_entrance_is_numbered_zero_or_one(solver):
    maze = build_maze("square", 1, 3, nx.grid_2d_graph(1, 3).edges)
    numbers = {(0, 0): 7, (0, 1): 1, (0, 2): 2}
    assert not replay(solver, Solution(solver, maze, numbering=Numbering(maze, numbers)), (0, 0), (0, 2)).legal
