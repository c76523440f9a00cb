"""The exact depth-first test, against every search that can be run."""

from dataclasses import replace
from itertools import combinations
from random import Random

import pytest

from algorithm_support import ANY, carved, findings_as, made, statuses_as
from mazegrade.algorithms.generators.backtracker import judge_from_any_root, judge_from_root
from mazegrade.algorithms.spanning_tree import rooted_tree
from mazegrade.model.assignment import MazeRules
from mazegrade.model.geometry import edge, inner_walls, neighbours
from mazegrade.model.maze import build_maze

TUNNELS = (((0, 0), (9, 9)), ((2, 7), (7, 1)))


def every_backtracker_maze(grid, rows, cols, root):
    def runs(stack, seen, passages):
        if not stack:
            yield frozenset(passages)
            return
        choices = [other for other in neighbours(grid, rows, cols, stack[-1]) if other not in seen]
        for other in choices:
            yield from runs([*stack, other], seen | {other}, [*passages, edge(stack[-1], other)])
        if not choices:
            yield from runs(stack[:-1], seen, passages)

    return set(runs([root], {root}, []))


def spanning_trees(grid, rows, cols):
    for passages in combinations(inner_walls(grid, rows, cols), rows * cols - 1):
        areas = {}
        for one, other in passages:
            while one in areas:
                one = areas[one]
            while other in areas:
                other = areas[other]
            if one == other:
                break
            areas[one] = other
        else:
            yield frozenset(passages)


@pytest.mark.parametrize(
    ("grid", "rows", "cols", "trees"), [("square", 3, 3, 192), ("square", 3, 4, 2415), ("hex", 3, 3, 2071)]
)
def test_agrees_with_brute_force_on_every_spanning_tree(grid, rows, cols, trees):
    cells = [(row, col) for row in range(rows) for col in range(cols)]
    possible = {root: every_backtracker_maze(grid, rows, cols, root) for root in cells}
    all_trees = list(spanning_trees(grid, rows, cols))
    assert len(all_trees) == trees
    for number, passages in enumerate(all_trees):
        maze = build_maze(grid, rows, cols, passages)
        roots = {root for root in cells if passages in possible[root]}
        verdict = judge_from_any_root(rooted_tree(maze, cells[number % len(cells)]))
        assert (verdict.root in roots) == (not verdict.walls) == bool(roots)
        against = {root: judge_from_root(rooted_tree(maze, root)).walls for root in cells}
        assert {root for root, walls in against.items() if not walls} == roots
        assert len(verdict.walls) == min(map(len, against.values()))


@pytest.mark.parametrize("grid", ["square", "hex"])
def test_a_backtracker_passes_from_any_start_and_prim_fails(grid):
    for seed in range(5):
        assert statuses_as("backtracker", made("backtracker", 9, 13, seed, grid, start="random")) == {"passed"}
        assert statuses_as("backtracker", made("prim", 9, 13, seed, grid)) == {"failed"}


def test_the_witness_is_a_standing_wall_and_the_message_names_the_impostor():
    model = made("kruskal", 30, 30)
    [finding] = findings_as("backtracker", model)
    assert finding.cells == finding.walls[0]
    assert not any(model.is_open(*wall) for wall in finding.walls)
    assert "looks like the work of Kruskal's algorithm" in finding.message
    assert (finding.generator, finding.judged.maze.rows) == ("backtracker", 30)


def test_a_root_that_the_assignment_fixes_is_the_only_one_tried():
    model = made("backtracker", 10, 10, start=(5, 5))
    for root, status in (((5, 5), "passed"), ((0, 0), "failed"), ((50, 50), "passed")):
        assignment = replace(ANY, maze=MazeRules(root=root))
        assert statuses_as("backtracker", model, assignment=assignment) == {status}


def test_with_tunnels_it_only_warns():
    assert statuses_as("backtracker", made("backtracker", 10, 10, tunnels=TUNNELS)) == {"passed"}
    assert statuses_as("backtracker", made("prim", 10, 10, tunnels=TUNNELS)) == {"warning"}


def test_the_walls_at_a_tunnel_count_against_no_start():
    for seed in range(12):
        model = made("kruskal", 4, 4, seed, tunnels=(((1, 1), (2, 3)),))
        maze = build_maze("square", 4, 4, model.passages, model.tunnels)
        fewest = min(len(judge_from_root(rooted_tree(maze, root)).walls) for root in maze.graph)
        assert len(judge_from_any_root(rooted_tree(maze)).walls) == fewest


def test_a_backtracker_may_jump_from_a_tunnel_mouth_and_never_return_to_it():
    tunnels = (((2, 2), (7, 7)), ((2, 7), (7, 2)))
    far_ends = {**dict(tunnels), **{far: near for near, far in tunnels}}
    for random in map(Random, range(5)):
        stack, seen, passages = [(0, 0)], {(0, 0)}, []
        while stack:
            if choices := [other for other in neighbours("square", 10, 10, stack[-1]) if other not in seen]:
                cell = random.choice(choices)
                passages.append((stack[-1], cell))
                stack.append(far_ends.get(cell, cell))
                seen.update((cell, stack[-1]))
            else:
                stack.pop()
        assert statuses_as("backtracker", carved(10, 10, passages, tunnels=tunnels)) == {"passed"}


def test_a_maze_deeper_than_the_recursion_limit():
    assert statuses_as("backtracker", made("backtracker", 120, 120)) == {"passed"}
