"""Both directions: every legal search passes, and each single corruption fails the right check."""

import random
from itertools import pairwise

import networkx as nx
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from student import ANY_TREE, correct_work, failures, judged, numbered, only

seeds = st.integers(0, 10**9)
works = st.builds(correct_work, st.integers(3, 11), st.integers(3, 11), seeds)
solvers = st.sampled_from(["dfs", "bfs"])
quick = settings(max_examples=40)


@settings(max_examples=150)
@given(st.builds(correct_work, st.integers(1, 18), st.integers(1, 18), seeds), st.booleans())
def test_legal_searches_earn_full_marks(work, headings):
    report = judged(work.text(headings), ANY_TREE)
    assert failures(report) == set()
    assert report.score == report.max_score == 100


@settings(max_examples=100)
@given(st.builds(correct_work, st.integers(2, 12), st.integers(2, 12), seeds, st.integers(1, 40)))
def test_legal_searches_pass_on_mazes_with_loops(work):
    report = judged(work.text(), ANY_TREE)
    assert failures(report) - {("path.shortest", "dfs")} == {("maze.acyclic", None)}
    assert only(report, "visits.order", "dfs").status == "passed"
    best = nx.shortest_path_length(work.maze, (0, 0), max(work.maze)) + 1
    assert (only(report, "path.shortest", "dfs").status == "passed") == (work.answers["dfs"].length == best)


@quick
@given(st.builds(correct_work, st.integers(2, 9), st.integers(2, 9), seeds, st.integers(1, 40)))
def test_a_drawn_path_alone_is_followed_where_it_passes_beside_itself(work):
    text = work.drawing(dict.fromkeys(work.answers["dfs"].path, "#"))
    assert only(judged(text), "path.valid").status == "passed"


@quick
@given(works, st.data())
def test_a_wall_removed_makes_a_loop_that_the_witness_walks(work, data):
    grid = nx.grid_2d_graph(*(last + 1 for last in max(work.maze)))
    wall = data.draw(st.sampled_from([pair for pair in grid.edges if not work.maze.has_edge(*pair)]))
    work.maze.add_edge(*wall)
    report = judged(work.text(), ANY_TREE)
    loop = only(report, "maze.acyclic").cells
    assert set(wall) <= set(loop)
    assert all(work.maze.has_edge(*step) for step in pairwise((*loop, loop[0])))
    assert only(report, "maze.connected").status == "passed"


@quick
@given(works, st.data())
def test_a_wall_added_seals_the_area_that_the_witness_names(work, data):
    work.maze.remove_edge(*data.draw(st.sampled_from(sorted(work.maze.edges))))
    report = judged(work.text(), ANY_TREE)
    assert set(only(report, "maze.connected").cells) in list(nx.connected_components(work.maze))
    assert only(report, "maze.acyclic").status == "passed"


@quick
@given(works, solvers, st.data())
def test_a_wall_that_differs_for_one_solver_fails_same(work, solver, data):
    wall = data.draw(st.sampled_from(sorted(work.maze.edges)))
    work.answers[solver].maze = nx.Graph(nx.restricted_view(work.maze, [], [wall]))
    assert only(judged(work.text(), ANY_TREE), "maze.same").walls == (tuple(sorted(wall)),)


@settings(max_examples=150)
@given(works, solvers, st.integers(1, 9), st.data())
def test_one_wrong_digit_fails_the_order_and_is_in_the_witness(work, solver, change, data):
    numbers = work.answers[solver].numbers
    cell = data.draw(st.sampled_from(list(numbers)[1:]))
    numbers[cell] = (numbers[cell] + change) % 10
    report = judged(work.text(), ANY_TREE)
    assert failures(report) == {("visits.order", solver)}
    # A digit that equals a sibling's is itself possible, and the first impossible visit comes after it.
    rivals = [other for near in work.maze[cell] for other in work.maze[near] if other != cell]
    if all(numbers.get(other) != numbers[cell] for other in rivals):
        assert cell in only(report, "visits.order", solver).cells


@quick
@given(works, solvers, st.data())
def test_a_step_left_out_of_the_list_fails_the_path(work, solver, data):
    path = work.answers[solver].path
    del path[data.draw(st.integers(0, len(path) - 1))]
    assert failures(judged(work.text(), ANY_TREE)) == {("path.valid", solver)}


@quick
@given(works, solvers, st.data())
def test_a_mark_added_or_removed_fails_the_path(work, solver, data):
    cell = data.draw(st.sampled_from(sorted(work.maze)))
    work.answers[solver].marks ^= {cell}
    report = judged(work.text(), ANY_TREE)
    assert failures(report) == {("path.valid", solver)}
    assert only(report, "path.valid", solver).cells == (cell,)


@quick
@given(works, solvers, st.sampled_from([-1, 1, 10]))
def test_a_wrong_length_or_count_fails_that_check_alone(work, solver, change):
    answer = work.answers[solver]
    answer.length += change
    assert failures(judged(work.text(), ANY_TREE)) == {("path.length", solver)}
    answer.length -= change
    answer.visited += change
    assert failures(judged(work.text(), ANY_TREE)) == {("visits.count", solver)}


@settings(max_examples=100)
@given(works, st.integers(1, 60))
def test_a_dfs_that_goes_on_fails_stop_alone(work, more):
    answer = work.answers["dfs"]
    visits = answer.whole_search[: answer.visited + more]
    assume(len(visits) > answer.visited)
    spoilt = numbered(visits)
    answer.numbers, answer.visited = spoilt, len(visits)
    # Branches of ten cells can swap places unseen, and then the same digits show a search that did stop.
    assume(len(visits) % 10 != (spoilt[max(work.maze)] + 1) % 10)
    assert failures(judged(work.text(), ANY_TREE)) == {("visits.stop", "dfs")}


@quick
@given(works)
def test_a_bfs_may_number_cells_as_it_queues_them(work):
    answer, exit_cell = work.answers["bfs"], max(work.maze)
    expanded = answer.whole_search[: answer.visited - 1]
    queued = {near for cell in expanded for near in work.maze[cell]} | {(0, 0)}
    visits = answer.whole_search[: len(queued)]
    answer.numbers, answer.visited = numbered(visits), len(visits)
    report = judged(work.text(), ANY_TREE)
    assert report.score == 100
    assert ("queues" in only(report, "output.format").message) == (visits[-1] != exit_cell)

    if len(answer.whole_search) > len(visits):
        answer.numbers, answer.visited = numbered(answer.whole_search), len(answer.whole_search)
        assert failures(judged(work.text(), ANY_TREE)) == {("visits.stop", "bfs")}


@quick
@given(st.builds(correct_work, st.integers(2, 8), st.integers(2, 8), seeds, st.integers(0, 30)))
def test_the_dead_ends_of_any_dfs_pass_and_one_fewer_fails(work):
    answer, (row, col) = work.answers["dfs"], max(work.maze)
    dead_ends = set(answer.numbers) - answer.marks

    def verdict(cells):
        solution = {"solver": "dfs", "path": answer.path, "dead_ends": sorted(cells)}
        maze = {"rows": row + 1, "cols": col + 1, "passages": list(work.maze.edges), "solutions": [solution]}
        return only(judged(maze), "visits.order", "dfs").status

    assert verdict(dead_ends) == "passed"
    for cell in [cell for cell in sorted(dead_ends) if dead_ends & set(work.maze[cell])][:1]:
        assert verdict(dead_ends - {cell}) == "failed"


def _every_order(maze, solver, order, waiting):
    """All prefixes of all runs of a search, by its definition."""
    yield tuple(order)
    live = [cell for cell in waiting if any(near not in order for near in maze[cell])]
    if live:
        for near in maze[live[-1 if solver == "dfs" else 0]]:
            if near not in order:
                yield from _every_order(maze, solver, [*order, near], [*live, near])


@settings(max_examples=150)
@given(seeds, st.integers(0, 3), solvers)
def test_the_verdict_on_shuffled_digits_agrees_with_brute_force(seed, loops, solver):
    work, dice = correct_work(4, 4, seed, loops), random.Random(seed)
    numbers = work.answers[solver].numbers
    one, other = dice.sample(list(numbers)[1:], 2)
    numbers[one], numbers[other] = numbers[other], numbers[one]
    legal = any(numbered(order) == numbers for order in _every_order(work.maze, solver, [(0, 0)], [(0, 0)]))
    assert (only(judged(work.text(), ANY_TREE), "visits.order", solver).status == "passed") == legal
