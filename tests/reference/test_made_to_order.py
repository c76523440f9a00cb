"""Mazes made to order, judged by networkx and by searches that are written out here."""

from heapq import heappop, heappush
from itertools import permutations, product
from math import dist
from random import Random

import networkx as nx
import pytest

from mazeref import Grid, MazeError, generate, make_maze, solve

LAYOUTS = [
    ("tiles", {}),
    ("tiles", {"ends": "anywhere"}),
    ("tiles", {"ends": "anywhere", "border": True}),
    ("tiles", {"ends": "gaps"}),
    ("square", {}),
    ("square", {"ends": "anywhere"}),
    ("hex", {}),
]


def graph_of(maze):
    graph = nx.Graph(maze.passages)
    graph.add_nodes_from(maze.open_cells)
    return graph


def mazes(kind, sizes=((13, 15), (14, 17), (15, 14), (16, 16))):
    for seed, ((grid, layout), size) in enumerate(product(LAYOUTS, sizes)):
        maze = make_maze(Grid(grid, *size), kind, seed, **layout)
        assert not (maze.is_solid(maze.entrance) or maze.is_solid(maze.exit)) and maze.entrance != maze.exit
        yield maze, graph_of(maze)


def test_each_kind_is_what_it_says():
    assert all(nx.is_tree(graph) for _, graph in mazes("perfect"))
    assert all(nx.is_connected(graph) and len(nx.cycle_basis(graph)) >= 3 for _, graph in mazes("loops"))
    for _, graph in mazes("rooms"):
        assert nx.is_connected(graph)
        assert len(nx.k_core(graph, 2)) >= 9 and any(len(cycle) <= 4 for cycle in nx.simple_cycles(graph, 4))
    for maze, graph in mazes("unsolvable"):
        assert nx.number_connected_components(graph) == 2 and not nx.has_path(graph, maze.entrance, maze.exit)
    for maze, graph in mazes("spiral"):
        assert nx.is_tree(graph) and nx.shortest_path_length(graph, maze.entrance, maze.exit) > 0.8 * len(graph)


def test_tiles_come_in_every_size_with_any_ends():
    for rows, cols, kind in product(range(1, 8), range(1, 8), ("perfect", "spiral")):
        maze = make_maze(Grid("tiles", rows, cols), kind, rows)
        assert nx.is_tree(graph_of(maze)) and {(0, 0), (rows - 1, cols - 1)} <= set(maze.open_cells)
        assert nx.is_tree(graph_of(generate(Grid("tiles", rows, cols), "prim", cols)))
    grid = Grid("tiles", 7, 8)
    for seed in range(400):
        entrance, exit = Random(seed).sample(grid.cells, 2)
        if 1 < dist(entrance, exit) < 2:
            with pytest.raises(MazeError, match="touch at a corner"):
                make_maze(grid, "perfect", seed, entrance=entrance, exit=exit)
            continue
        maze = make_maze(grid, "perfect", seed, entrance=entrance, exit=exit)
        assert (maze.entrance, maze.exit) == (entrance, exit)
        assert nx.is_tree(graph_of(maze)) and not (maze.is_solid(entrance) or maze.is_solid(exit)), (entrance, exit)


def test_a_border_is_open_only_at_its_gaps():
    for seed, (rows, cols) in enumerate(product(range(5, 11), repeat=2)):
        for ends, expected in (("gaps", [0, cols - 1]), ("anywhere", [])):
            maze = make_maze(Grid("tiles", rows, cols), "rooms", seed, ends=ends, border=True)
            assert sorted(cell[1] for cell in maze.open_cells if maze.grid.outer_sides(cell)) == expected


def search(maze, graph, order, priority, marks_on_push):
    """The steps of the path that a best-first search finds. `priority` gets a cell and the count of pushes."""
    frontier, pushes, seen, done = [(0, 0, maze.entrance, 0)], 0, {maze.entrance}, set()
    while True:
        *_, cell, steps = heappop(frontier)
        if cell == maze.exit:
            return steps
        if cell not in done:
            done.add(cell)
            for other in (maze.grid.beyond(cell, side) for side in order):
                if other in graph[cell] and other not in (seen if marks_on_push else done):
                    seen.add(other)
                    pushes += 1
                    heappush(frontier, (*priority(other, pushes), other, steps + 1))


def test_no_dfs_or_greedy_search_is_shortest_in_a_trap():
    for maze, graph in mazes("trap", sizes=((15, 17), (22, 20))):
        shortest = nx.shortest_path_length(graph, maze.entrance, maze.exit)
        priorities = [lambda cell, pushes: (-pushes, 0)]
        for measure, ties in product((maze.grid.distance, dist), (1, -1)):
            priorities.append(lambda cell, pushes, m=measure, t=ties, exit=maze.exit: (m(cell, exit), t * pushes))
        orders = list(permutations(maze.grid.sides))[:: 1 if len(maze.grid.sides) == 4 else 29]
        for order, priority, marks_on_push in product(orders, priorities, (True, False)):
            assert search(maze, graph, order, priority, marks_on_push) > shortest


def test_costs_make_the_fewest_steps_dearer_than_a_detour():
    for seed in range(8):
        maze = make_maze(Grid("tiles", 15, 21), "rooms", seed, ends="anywhere", border=True, costs=[3, 9])
        graph, ends = graph_of(maze), (maze.entrance, maze.exit)
        cheapest = nx.dijkstra_path_length(graph, *ends, lambda _, onto, __, maze=maze: maze.costs.get(onto, 1))
        assert set(maze.costs.values()) == {3, 9}
        assert maze.cost(solve(maze, "ucs").path) == maze.cost(solve(maze, "astar").path) == cheapest
        assert maze.cost(solve(maze, "bfs").path) > cheapest


@pytest.mark.parametrize("kind", ["loops", "rooms", "unsolvable", "trap"])
def test_a_grid_that_is_too_small_is_refused(kind):
    with pytest.raises(MazeError, match="2x2 is too small"):
        make_maze(Grid("tiles", 2, 2), kind)
