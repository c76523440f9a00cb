"""Traces of the solvers other than DFS and BFS. The programs here share no code with the reference or the checks."""

from collections import deque
from dataclasses import replace
from heapq import heappop, heappush
from itertools import product
from math import dist
from random import Random

import pytest

import mazeref
from algorithm_support import carved, judged, made, trial_of
from mazegrade.checks.traces import judge_trace, marks_show_a_search

SOLVERS = ("astar", "wall-follower", "bidirectional-dfs", "bidirectional-bfs", "dead-end-filler")
TUNNELS = (((0, 0), (5, 6)), ((2, 7), (7, 1)), ((3, 3), (3, 4)))

#  +-+-+-+-+
#  |E      |
#  +-+ +-+ +
#  |   | | |
#  +-+-+ + +
#  |      X|
#  +-+-+-+-+
SMALL = carved(
    3,
    4,
    [((0, col), (0, col + 1)) for col in range(3)]
    + [((2, col), (2, col + 1)) for col in range(3)]
    + [((0, 1), (1, 1)), ((1, 0), (1, 1)), ((0, 3), (1, 3)), ((1, 3), (2, 3)), ((1, 2), (2, 2))],
)


def verdict(model, solver, visits):
    trial = trial_of(model, solver=solver, visits=tuple(visits))
    return judge_trace(trial, trial.exhibit.solutions[0])


def variety(
    seeds=range(3), grids=("square", "hex"), generators=("backtracker", "prim", "braid"), tunnels=((), TUNNELS)
):
    ends = ((None, None), ((4, 0), (0, 5)), ((7, 3), (7, 3)))
    for seed, grid, generator, holes in product(seeds, grids, generators, tunnels):
        yield made(generator, 8, 9, seed, grid, holes, ends[seed % 3])


def graph_of(model):
    return trial_of(model).maze.graph


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("hand", ["left", "right"])
def test_the_reference_is_legal(solver, hand):
    for model in variety():
        solution = mazeref.solve(model, solver, mazeref.Recipe(hand=hand))
        if solution.path:  # a tunnel can trap a wall follower in a braid
            assert verdict(model, solver, solution.visits).status == "passed", model


@pytest.mark.parametrize("solver", SOLVERS[:4])
def test_a_search_that_stops_early_or_jumps_fails(solver):
    model = made("backtracker", 12, 12, 1)
    visits = mazeref.solve(model, solver).visits
    assert "stops" in verdict(model, solver, visits[:8]).message
    assert "no passage joins" in verdict(model, solver, (*visits[:4], (6, 6), *visits[4:])).message
    assert verdict(model, solver, ()).status == "failed"


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_plain_dfs_or_bfs_does_not_pass_for_another_solver(solver):
    for seed, impostor in product(range(3), ("dfs", "bfs")):
        model = made("kruskal", 16, 16, seed)
        assert verdict(model, solver, mazeref.solve(model, impostor).visits).status != "passed"


def test_a_cell_off_the_grid_fails_and_an_unknown_solver_is_not_judged():
    assert "(9,9) is outside" in verdict(SMALL, "astar", [(0, 0), (9, 9)]).message
    assert verdict(SMALL, "tremaux", [(0, 0)]) is None


def test_a_wall_follower_may_leave_out_its_backtracking_or_list_its_turns():
    for model in variety():
        solution = mazeref.solve(model, "wall-follower")
        walk = solution.visits
        for visits in (dict.fromkeys(walk), walk[1:], [cell for cell in walk for _ in range(2)]):
            assert not solution.path or verdict(model, "wall-follower", visits).status == "passed", model


def test_a_wall_follower_keeps_one_hand():
    model = made("prim", 9, 9, 2)
    left, right = (mazeref.solve(model, "wall-follower", mazeref.Recipe(hand=hand)) for hand in ("left", "right"))
    middle = left.path[len(left.path) // 2]
    finding = verdict(
        model, "wall-follower", left.visits[: left.visits.index(middle)] + right.visits[right.visits.index(middle) :]
    )
    assert finding.status == "failed"
    assert "left hand" in finding.message


def test_a_wall_follower_neither_turns_back_in_a_corridor_nor_passes_the_exit():
    start = [(0, 0), (0, 1), (0, 2), (0, 3)]
    assert verdict(SMALL, "wall-follower", [*start, (1, 3), (2, 3)]).status == "passed"
    assert verdict(SMALL, "wall-follower", [*start, (0, 2), (0, 3), (1, 3), (2, 3)]).cells == ((0, 2), (0, 3), (1, 3))
    assert "after the exit" in verdict(SMALL, "wall-follower", [*start, (1, 3), (2, 3), (2, 2)]).message


def a_star(model, guess, random, stop=True):
    """The cells as taken and as queued, with ties broken at random."""
    graph, steps, taken = graph_of(model), {model.entrance: 0}, {}
    heap = [(0, 0, model.entrance)]
    while heap:
        cell = heappop(heap)[-1]
        taken[cell] = None
        if cell == model.exit and stop:
            break
        for other in random.sample(list(graph[cell]), len(graph[cell])):
            if steps[cell] + 1 < steps.get(other, 1e9):
                steps[other] = steps[cell] + 1
                heappush(heap, (steps[other] + guess(other), random.random(), other))
    return list(taken), list(steps)


def test_a_star_may_break_ties_at_random_and_use_any_usual_guess():
    for model in variety(range(4), tunnels=((),)):
        guesses = [lambda cell, model=model: model.grid.distance(cell, model.exit)]
        if model.grid.kind == "square":
            guesses.append(lambda cell, model=model: dist(cell, model.exit))
        for guess in guesses:
            for visits in a_star(model, guess, Random(1)):
                assert verdict(model, "astar", visits).status == "passed", model


def test_a_star_is_not_greedy_and_stops():
    model = made("braid", 12, 12, 3)
    greedy = a_star(model, lambda cell: 100 * model.grid.distance(cell, model.exit), Random(1))[0]
    finding = verdict(model, "astar", greedy)
    assert (finding.status, "is waiting" in finding.message) == ("failed", True)
    model = made("prim", 12, 12, 3, ends=((0, 0), (0, 6)))
    endless = a_star(model, lambda cell: model.grid.distance(cell, model.exit), Random(1), stop=False)
    assert "after the exit" in verdict(model, "astar", endless[0]).message
    assert verdict(model, "astar", endless[1]).status == "failed"


def test_with_tunnels_an_unknown_guess_only_warns():
    model = made("kruskal", 12, 12, 0, tunnels=TUNNELS)
    assert verdict(model, "astar", mazeref.solve(model, "dfs").visits).status == "warning"


def two_fronts(model, random, depth_first, stop=True):
    """Fronts that move at random, and list each cell that they come back to."""
    graph = graph_of(model)
    fronts = [(deque([cell]), {cell}) for cell in (model.entrance, model.exit)]
    visits = []
    while model.entrance != model.exit and all(cells for cells, _ in fronts):
        turn = random.randrange(2)
        (cells, seen), (_, theirs) = fronts[turn], fronts[1 - turn]
        here = cells[-1 if depth_first else 0]
        visits.append(here)
        ways = [other for other in graph[here] if other not in seen]
        if not ways:
            cells.pop() if depth_first else cells.popleft()
            continue
        cell = random.choice(ways)
        visits.append(cell)
        if cell in theirs and stop:
            break
        seen.add(cell)
        cells.append(cell)
    return visits


@pytest.mark.parametrize("solver", ["bidirectional-dfs", "bidirectional-bfs"])
def test_fronts_may_interleave_in_any_way_but_stop_when_they_meet(solver):
    for model in variety(range(6)):
        assert verdict(model, solver, two_fronts(model, Random(2), "dfs" in solver)).status == "passed", model
    model = made("kruskal", 16, 16, 2, ends=((0, 5), (0, 10)))
    finding = verdict(model, solver, two_fronts(model, Random(2), "dfs" in solver, stop=False))
    assert (finding.status, "have met" in finding.message) == ("failed", True)


@pytest.mark.parametrize(("solver", "other"), [("bidirectional-dfs", "bfs"), ("bidirectional-bfs", "dfs")])
def test_fronts_of_the_wrong_kind_fail_and_one_front_alone_warns(solver, other):
    model = made("prim", 12, 12, 1)
    assert verdict(model, solver, mazeref.solve(model, f"bidirectional-{other}").visits).status == "failed"
    finding = verdict(model, solver, mazeref.solve(model, solver[-3:]).visits)
    assert (finding.status, "never moves" in finding.message) == ("warning", True)


def test_one_front_may_not_flood_on_through_the_other():
    model = made("backtracker", 15, 16, 2)
    met, flood = (mazeref.solve(model, solver).visits for solver in ("bidirectional-bfs", "bfs"))
    assert "have met" in verdict(model, "bidirectional-bfs", met + flood).message


def test_a_front_that_starts_beside_the_other_is_not_taken_for_idle():
    stem = [((row, 1), (row + 1, 1)) for row in range(29)]
    model = replace(carved(30, 3, [((0, 0), (0, 1)), ((0, 1), (0, 2)), *stem]), exit=(0, 2))
    assert verdict(model, "bidirectional-dfs", [(row, 1) for row in range(30)]).status == "passed"


def test_a_cell_with_a_great_many_tunnels_is_not_replayed():
    model = made("kruskal", 9, 9, tunnels=[((0, 0), (row, col)) for row in (5, 7) for col in range(9)])
    assert verdict(model, "wall-follower", mazeref.solve(model, "wall-follower").visits).status == "warning"


def test_the_filler_fills_all_dead_ends_and_nothing_else():
    filled = [(2, 0), (1, 0), (1, 2), (2, 1), (1, 1), (2, 2)]
    path = [(0, 0), (0, 1), (0, 2), (0, 3), (1, 3), (2, 3)]
    assert verdict(SMALL, "dead-end-filler", filled).status == "passed"
    assert verdict(SMALL, "dead-end-filler", filled + path).status == "passed"
    assert "(2,2), which is no dead end" in verdict(SMALL, "dead-end-filler", [(2, 0), (2, 1), (2, 2)]).message
    assert "leaves the dead end at (2,2)" in verdict(SMALL, "dead-end-filler", filled[:-1]).message
    assert "fills the entrance" in verdict(SMALL, "dead-end-filler", [(0, 0), *filled]).message
    assert verdict(SMALL, "dead-end-filler", path).status == "failed"


def mark_warnings(solver, models, marks):
    trials = [trial_of(model, solver=solver, marks=frozenset(marks(model))) for model in models]
    return [(finding.status, finding.solver, finding.message) for finding in judged(marks_show_a_search, trials)]


def test_marks_of_everything_or_of_the_path_alone_warn():
    models = [made("prim", 20, 20, seed) for seed in range(2)]
    [everything] = mark_warnings("wall-follower", models, lambda model: model.grid.cells)
    [path] = mark_warnings("wall-follower", models, lambda model: mazeref.solve(model, "bfs").path[1:])
    assert everything[:2] == path[:2] == ("warning", "wall-follower")
    assert "every cell of all 2 mazes" in everything[2]
    assert "only the true path" in path[2]


def test_marks_that_luck_explains_do_not_warn():
    big, row = made("prim", 20, 20), made("prim", 1, 60)
    assert not mark_warnings("wall-follower", [SMALL] * 40, lambda model: model.grid.cells)
    assert not mark_warnings("wall-follower", [big, row], lambda model: mazeref.solve(model, "wall-follower").visits)
    furthest = made("growing-tree", 30, 30, strategy="oldest")
    assert not mark_warnings("bfs", [furthest], lambda model: model.grid.cells)
    spine = [((0, col), (0, col + 1)) for col in range(39)]
    teeth = carved(2, 40, spine + [((0, col), (1, col)) for col in range(40)])
    assert not mark_warnings("dfs", [teeth], lambda model: mazeref.solve(model, "bfs").path)
    assert not mark_warnings("wall-follower", [made("braid", 30, 30)], lambda model: mazeref.solve(model, "bfs").path)
    # The front from the exit covers what lies behind it.
    behind = made("prim", 1, 100, ends=((0, 0), (0, 60)))
    assert not mark_warnings("bidirectional-bfs", [behind], lambda model: model.grid.cells)
