from dataclasses import replace
from itertools import pairwise

import networkx as nx
import pytest
from hypothesis import given

from maze_strategies import any_maze, graph_of
from mazeref import SOLVERS, Grid, Maze, MazeError, Recipe, generate, solve

SHORTEST = ("bfs", "astar", "bidirectional-bfs", "dead-end-filler")


def by_numbers(rows, cols, passages, tunnels=(), entrance=0, exit=-1):
    grid = Grid("square", rows, cols)
    edges = [tuple((grid.cells[one], grid.cells[other]) for one, other in pairs) for pairs in (passages, tunnels)]
    return Maze(grid, *edges, grid.cells[entrance], grid.cells[exit])


def visit_numbers(maze, solver, recipe=None):
    return [maze.grid.number(cell) for cell in solve(maze, solver, recipe or Recipe()).visits]


# + +-+-+
# |0 1 2|
# + + +-+
# |3|4 5|
# + + +-+
# |6|7 8|
# +-+-+ +
FORKED = by_numbers(3, 3, [(0, 1), (1, 2), (0, 3), (3, 6), (1, 4), (4, 5), (4, 7), (7, 8)])


@pytest.mark.parametrize(
    ("solver", "recipe", "visits"),
    [
        ("dfs", Recipe(), [0, 1, 2, 4, 5, 7, 8]),
        ("dfs", Recipe(order=("down", "right", "up", "left")), [0, 3, 6, 1, 4, 7, 8]),
        ("dfs", Recipe(search_order=("down", "right", "up", "left")), [0, 3, 6, 1, 4, 7, 8]),
        ("bfs", Recipe(), [0, 1, 3, 2, 4, 6, 5, 7, 8]),
        ("astar", Recipe(), [0, 1, 2, 4, 5, 7, 8]),
        ("wall-follower", Recipe(hand="right"), [0, 3, 6, 3, 0, 1, 4, 7, 8]),
        ("wall-follower", Recipe(hand="left"), [0, 1, 2, 1, 4, 5, 4, 7, 8]),
        ("bidirectional-dfs", Recipe(), [0, 8, 1, 7, 2, 4]),
        ("bidirectional-bfs", Recipe(), [0, 8, 1, 3, 7, 2, 4, 6]),
        ("dead-end-filler", Recipe(), [2, 5, 6, 3]),
    ],
)
def test_visits_worked_out_from_the_definitions(solver, recipe, visits):
    assert visit_numbers(FORKED, solver, recipe) == visits
    assert solve(FORKED, solver, recipe).path == ((0, 0), (0, 1), (1, 1), (2, 1), (2, 2))


@pytest.mark.parametrize(("size", "counts"), [(4, (13, 13, 16)), (6, (15, 15, 21)), (8, (45, 45, 60))])
def test_the_courses_recipe_gives_its_path_lengths_and_counts(size, counts):
    recipe = Recipe(order=("down", "right", "up", "left"))
    maze = generate(Grid("square", size, size), rng="java", recipe=recipe)
    dfs, bfs = solve(maze, "dfs", recipe), solve(maze, "bfs", recipe)
    assert (dfs.length, dfs.visited, bfs.visited) == counts


@given(any_maze())
def test_every_solver_finds_a_real_path(maze):
    graph = graph_of(maze)
    for solver in SOLVERS:
        solution = solve(maze, solver, maze.origin.recipe)
        if solver == "wall-follower":
            assert all(graph.has_edge(*step) for step in pairwise(solution.visits))
            if not solution.path and maze.tunnels and maze.origin.generator == "braid":
                continue  # a loop through a tunnel can lead it past the exit
        else:
            assert solution.visited == len(solution.visits)
        assert nx.is_simple_path(graph, solution.path)
        assert (solution.path[0], solution.path[-1]) == (maze.entrance, maze.exit)
        if solver in SHORTEST:
            assert solution.length == nx.shortest_path_length(graph, maze.entrance, maze.exit) + 1
        if solver != "dead-end-filler":
            assert set(solution.path) <= set(solution.visits)


@given(any_maze(["prim"]))
def test_the_filler_leaves_only_the_path_of_a_perfect_maze(maze):
    solution = solve(maze, "dead-end-filler")
    assert sorted(solution.visits + solution.path) == list(maze.grid.cells)


@given(any_maze())
def test_every_solver_ends_when_walls_are_put_back(maze):
    broken = replace(maze, passages=maze.passages[::2])
    if not nx.has_path(graph_of(broken), maze.entrance, maze.exit):
        assert [solve(broken, solver).path for solver in SOLVERS] == [()] * len(SOLVERS)


def test_the_wall_follower_gives_up_after_one_lap_of_an_island():
    ring = [(0, 1), (1, 2), (2, 5), (5, 8), (7, 8), (6, 7), (3, 6), (0, 3)]
    maze = by_numbers(3, 3, [*ring, (1, 4)], exit=4)
    assert visit_numbers(maze, "wall-follower") == [0, 3, 6, 7, 8, 5, 2, 1, 0]
    assert solve(maze, "wall-follower").path == ()


def test_astar_takes_a_tunnel_that_starts_the_wrong_way():
    maze = by_numbers(1, 9, pairwise(range(9)), tunnels=[(0, 8)], entrance=2)
    assert solve(maze, "astar").path == ((0, 2), (0, 1), (0, 0), (0, 8))


def test_no_solver_recurses():
    maze = generate(Grid("square", 1, 3000))
    assert {solve(maze, solver).length for solver in SOLVERS} == {3000}


def test_an_unknown_solver_is_refused():
    with pytest.raises(MazeError, match="unknown solver 'guess': choose from dfs"):
        solve(FORKED, "guess")
