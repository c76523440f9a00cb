"""Traces of the solvers other than DFS and BFS. The programs here share no code with the reference or the checks."""

from collections import deque
from dataclasses import replace
from heapq import heappop, heappush
from itertools import pairwise, product
from math import dist
from random import Random

import pytest

import mazeref
from algorithm_support import carved, judged, judged_maze, made
from mazegrade.checks.visits.marks import marks_show_a_search
from mazegrade.checks.visits.order import judge_by_rule
from mazegrade.model.geometry import inner_walls
from mazegrade.model.reading import Numbering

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
    subject = judged_maze(model, solver=solver, visits=tuple(visits))
    return judge_by_rule(subject, subject.parsed.solutions[0])


def fault(model, solver, visits):
    finding = verdict(model, solver, visits)
    assert finding.status == "failed"
    return finding.message


def corridor(length, entrance, exit):
    return made("prim", 1, length, ends=((0, entrance), (0, exit)))


def along(*cols):
    return [(0, col) for col in cols]


def variety(
    seeds=range(3), grids=("square", "hex"), generators=("backtracker", "prim", "braid"), tunnels=((), TUNNELS)
):
    ends = ((None, None), ((4, 0), (0, 5)), ((7, 3), (7, 3)))
    for seed, grid, generator, holes in product(seeds, grids, generators, tunnels):
        yield made(generator, 8, 9, seed, grid, holes, ends[seed % 3])


def graph_of(model):
    return judged_maze(model).maze.graph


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
    assert "stops" in fault(model, solver, visits[:8])
    assert "no passage joins" in fault(model, solver, (*visits[:4], (6, 6), *visits[4:]))
    assert verdict(model, solver, ()).status == "failed"


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_plain_dfs_or_bfs_does_not_pass_for_another_solver(solver):
    for seed, impostor in product(range(3), ("dfs", "bfs")):
        model = made("kruskal", 16, 16, seed)
        assert verdict(model, solver, mazeref.solve(model, impostor).visits).status != "passed"


def test_a_cell_off_the_grid_fails_and_an_unknown_solver_is_not_judged():
    assert "(9,9) is outside" in fault(SMALL, "astar", [(0, 0), (9, 9)])
    assert verdict(SMALL, "tremaux", [(0, 0)]) is None


def test_a_wall_follower_may_leave_out_its_backtracking_or_list_its_turns():
    for model in variety():
        solution = mazeref.solve(model, "wall-follower")
        walk = solution.visits
        for visits in (dict.fromkeys(walk), walk[1:], [cell for cell in walk for _ in range(2)]):
            assert not solution.path or verdict(model, "wall-follower", visits).status == "passed", model


def test_a_wall_follower_may_leave_out_one_step_of_a_walk_longer_than_the_maze():
    visits = along(*range(9, 0, -1), *range(9), 10, 11)
    assert verdict(corridor(12, 9, 11), "wall-follower", visits).status == "passed"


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
    assert "after the exit" in fault(SMALL, "wall-follower", [*start, (1, 3), (2, 3), (2, 2)])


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


def on_hex_page(row, col):
    return col + row % 2 / 2, row * 3**0.5 / 2


def test_a_star_may_break_ties_at_random_and_use_any_usual_guess():
    for model in variety(range(4), tunnels=((),)):
        guesses = [lambda cell, model=model: model.grid.distance(cell, model.exit)]
        if model.grid.kind == "square":
            guesses.append(lambda cell, model=model: dist(cell, model.exit))
            guesses.append(lambda cell, model=model: max(abs(cell[axis] - model.exit[axis]) for axis in (0, 1)))
        else:
            guesses.append(lambda cell, model=model: dist(on_hex_page(*cell), on_hex_page(*model.exit)))
        for guess in guesses:
            for visits in a_star(model, guess, Random(1)):
                assert verdict(model, "astar", visits).status == "passed", model


def test_a_queued_cell_with_two_possible_finders_is_read_in_the_longer_batch():
    model = made("braid", 4, 4, 416, "hex")
    queued = a_star(model, lambda cell: 6 - sum(cell), Random(1))[1]
    assert verdict(model, "astar", queued).status == "passed"


def test_a_star_is_not_greedy_and_stops():
    model = made("braid", 12, 12, 3)
    greedy = a_star(model, lambda cell: 100 * model.grid.distance(cell, model.exit), Random(1))[0]
    finding = verdict(model, "astar", greedy)
    assert (finding.status, "is waiting" in finding.message) == ("failed", True)
    model = made("prim", 12, 12, 3, ends=((0, 0), (0, 6)))
    endless = a_star(model, lambda cell: model.grid.distance(cell, model.exit), Random(1), stop=False)
    assert "after the exit" in fault(model, "astar", endless[0])
    assert verdict(model, "astar", endless[1]).status == "failed"


def test_a_star_takes_no_cell_that_it_has_reached_only_the_long_way_round():
    model = carved(3, 3, inner_walls("square", 3, 3))
    start = [(0, 0), (0, 1), (1, 1), (2, 1)]
    assert verdict(model, "astar", [*start, (2, 2)]).status == "passed"
    assert "(2,0) before it has found a shortest way" in fault(model, "astar", [*start, (2, 0), (2, 2)])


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
    assert "have met" in fault(model, "bidirectional-bfs", met + flood)


@pytest.mark.parametrize(("fork", "status"), [(1, "passed"), (20, "passed"), (21, "warning")])
def test_a_front_that_starts_near_the_other_is_not_taken_for_idle(fork, status):
    stem = [(row, fork) for row in range(30)]
    model = replace(carved(30, 23, [*pairwise(along(*range(fork + 2))), *pairwise(stem)]), exit=(0, fork + 1))
    assert verdict(model, "bidirectional-dfs", along(*range(fork)) + stem).status == status


def test_breadth_first_fronts_keep_to_their_levels_and_overlap_by_three_at_most():
    model = corridor(20, 5, 10)
    visits = along(6, 4, 7, 3, 8, 2, 9, 1, 11, 12, 13, 14)
    assert verdict(model, "bidirectional-bfs", visits).status == "passed"
    assert "(0,15) after its two fronts have met" in fault(model, "bidirectional-bfs", [*visits, (0, 15)])
    assert "entrance visits (0,3), 2 steps out, before (0,6)" in fault(model, "bidirectional-bfs", along(4, 3))


@pytest.mark.parametrize("solver", ["bidirectional-dfs", "bidirectional-bfs"])
def test_fronts_may_stop_three_steps_apart_or_when_they_cannot_meet(solver):
    assert verdict(corridor(6, 0, 5), solver, along(1, 4)).status == "passed"
    assert "still 4 steps apart" in fault(corridor(7, 0, 6), solver, along(1, 5))
    sealed = carved(1, 6, [*pairwise(along(0, 1)), *pairwise(along(2, 3, 4, 5))])
    assert verdict(sealed, solver, along(1, 4, 3, 2)).status == "passed"


def test_a_front_is_idle_once_the_other_has_made_twenty_visits_off_the_path():
    for cells, status in ((20, "passed"), (21, "warning")):
        model = corridor(cells + 31, cells, cells + 30)
        visits = along(*reversed(range(cells)), *range(cells + 1, cells + 30))
        assert verdict(model, "bidirectional-dfs", visits).status == status


def test_depth_first_fronts_that_cannot_be_told_apart_only_warn():
    for cols, status in ((10, "failed"), (50, "warning")):
        model = replace(carved(2, cols, inner_walls("hex", 2, cols), "hex"), exit=(1, 0))
        side_by_side = [(row, col) for col in range(cols - 3) for row in (0, 1)]
        assert verdict(model, "bidirectional-dfs", [*side_by_side, (0, cols - 1)]).status == status


@pytest.mark.parametrize(("tunnels", "status"), [(11, "passed"), (12, "warning")])
def test_a_cell_with_a_great_many_tunnels_is_not_replayed(tunnels, status):
    model = carved(1, 20, pairwise(along(*range(20))), tunnels=[((0, 0), (0, 2 + col)) for col in range(tunnels)])
    assert verdict(model, "wall-follower", along(*range(20))).status == status


def test_the_filler_fills_all_dead_ends_and_nothing_else():
    filled = [(2, 0), (1, 0), (1, 2), (2, 1), (1, 1), (2, 2)]
    path = [(0, 0), (0, 1), (0, 2), (0, 3), (1, 3), (2, 3)]
    assert verdict(SMALL, "dead-end-filler", filled).status == "passed"
    assert verdict(SMALL, "dead-end-filler", filled + path).status == "passed"
    assert "(2,2), which is no dead end" in fault(SMALL, "dead-end-filler", [(2, 0), (2, 1), (2, 2)])
    assert "leaves the dead end at (2,2)" in fault(SMALL, "dead-end-filler", filled[:-1])
    assert "fills the entrance" in fault(SMALL, "dead-end-filler", [(0, 0), *filled])
    assert verdict(SMALL, "dead-end-filler", path).status == "failed"


def mark_warnings(solver, models, marks):
    judged_mazes = [judged_maze(model, solver=solver, marks=frozenset(marks(model))) for model in models]
    return [(finding.status, finding.solver, finding.message) for finding in judged(marks_show_a_search, judged_mazes)]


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


def test_a_turning_is_a_junction_on_the_only_path():
    def path(model):
        return mazeref.solve(model, "bfs").path

    winding = [(row, row % 2 + col * (-1) ** row) for row in range(30) for col in (0, 1)]
    assert not mark_warnings("dfs", [replace(carved(30, 2, pairwise(winding)), exit=winding[-1])], path)
    perfect = made("prim", 30, 30)
    walls = set(inner_walls("square", 30, 30)) - set(perfect.passages)
    looped = carved(30, 30, [*perfect.passages, max(walls, key=lambda wall: wall[0][0] - wall[0][1])])
    assert mark_warnings("dfs", [perfect], path)
    assert not mark_warnings("dfs", [looped], path)
    assert not mark_warnings("dfs", [carved(2, 2, [])], lambda model: model.grid.cells)


@pytest.mark.parametrize(("length", "unmarked", "warns"), [(36, 0, True), (35, 0, False), (36, 1, False)])
def test_a_search_by_levels_must_have_marked_24_cells_too_many(length, unmarked, warns):
    subject = judged_maze(
        corridor(length, 0, 10), solver="bfs", marks=frozenset(along(*range(-unmarked, length - unmarked)))
    )
    assert [finding.judged for finding in judged(marks_show_a_search, [subject])] == [subject] * warns


@pytest.mark.parametrize(
    ("solver", "order", "step", "status"),
    [
        ("astar", "astar", 1, "passed"),
        ("astar", "dfs", 1, "failed"),
        ("ucs", "bfs", 1, "passed"),
        ("wall-follower", "wall-follower", 1, "passed"),
        ("wall-follower", "wall-follower", 2, "warning"),
    ],
)
def test_visits_that_are_printed_as_last_digits_are_judged(solver, order, step, status):
    model = made("prim", 8, 9, 2)
    visits = dict.fromkeys(mazeref.solve(model, order).visits)
    judged = judged_maze(model, solver=solver)
    grid = Numbering(judged.maze, {cell: visit * step % 10 for visit, cell in enumerate(visits)})
    assert judge_by_rule(judged, replace(judged.parsed.solutions[0], numbering=grid)).status == status
