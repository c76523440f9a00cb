import hashlib
from dataclasses import replace

import networkx as nx
import pytest
from hypothesis import given

from maze_strategies import any_maze, graph_of
from mazeref import GENERATORS, RANDOM_SOURCES, Grid, MazeError, Recipe, generate
from mazeref.generators.disjoint_sets import DisjointSets

TREES = [name for name in GENERATORS if name != "braid"]


def assert_passages_are_walls_knocked_down_once(maze):
    assert all(one < other and other in maze.grid.neighbours(one) for one, other in maze.passages)
    assert len({*maze.passages, *maze.tunnels}) == len(maze.passages) + len(maze.tunnels)


@given(any_maze(TREES))
def test_passages_and_tunnels_make_a_spanning_tree(maze):
    assert_passages_are_walls_knocked_down_once(maze)
    assert nx.is_tree(graph_of(maze))


@given(any_maze(["braid"]))
def test_a_braid_is_connected_and_has_no_dead_end(maze):
    assert_passages_are_walls_knocked_down_once(maze)
    assert nx.is_connected(graph_of(maze))
    assert min(degree for _, degree in graph_of(maze).degree) >= 2


@pytest.mark.parametrize("kind", ["square", "hex"])
def test_the_backtrackers_standing_walls_part_ancestors_from_descendants(kind):
    grid = Grid(kind, 9, 8)
    maze = generate(grid, tunnels=[((1, 1), (7, 6))], recipe=Recipe(start=(4, 3)))
    tree = nx.bfs_tree(graph_of(maze), (4, 3))
    for cell in grid.cells:
        assert set(grid.neighbours(cell)) <= nx.ancestors(tree, cell) | nx.descendants(tree, cell)


@pytest.mark.parametrize(
    ("generator", "recipe", "share"),
    [
        ("backtracker", Recipe(), 0.101),
        ("growing-tree", Recipe(newest_percent=90), 0.122),
        ("growing-tree", Recipe(), 0.212),
        ("growing-tree", Recipe(strategy="random"), 0.277),
        ("kruskal", Recipe(), 0.305),
        ("prim", Recipe(), 0.354),
    ],
)
def test_each_generator_has_its_known_share_of_dead_ends(generator, recipe, share):
    graph = graph_of(generate(Grid("square", 50, 50), generator, recipe=recipe))
    assert sum(degree == 1 for _, degree in graph.degree) / 2500 == pytest.approx(share, abs=0.015)


def test_the_growing_tree_is_depth_first_from_the_newest_cell_and_breadth_first_from_the_oldest():
    grid = Grid("hex", 7, 7)
    assert generate(grid, "growing-tree", recipe=Recipe(strategy="newest")).passages == generate(grid).passages
    oldest = graph_of(generate(grid, "growing-tree", recipe=Recipe(strategy="oldest")))
    assert nx.shortest_path_length(oldest, (0, 0)) == {cell: grid.distance((0, 0), cell) for cell in grid.cells}


# Marks depend on these: a change that alters one breaks every assignment that has published a recipe.
PINNED = {
    "backtracker": {"python": "e04d42c947", "java": "a490df253e", "glibc": "e5ffd86345", "msvc": "c12ccb9655"},
    "prim": {"python": "9a5885b34a", "java": "deceaad8a2", "glibc": "d89b7b57eb", "msvc": "ae5e9ad906"},
    "growing-tree": {"python": "1428aff2a8", "java": "9381c6a7a3", "glibc": "9e76933ddb", "msvc": "4964f7e036"},
    "kruskal": {"python": "c3b43cdfe4", "java": "ea628a0bfc", "glibc": "ed53de74b1", "msvc": "6bb1a4dbd0"},
    "braid": {"python": "d7a0958ea1", "java": "a1cbcd2b0f", "glibc": "265a30d10a", "msvc": "5131bf45db"},
}


def digest(generator, rng):
    plain = Recipe()
    recipes = [plain, Recipe(start="random", order=("left", "down", "up", "right"), strategy="random")]
    if rng == "java":
        recipes.append(replace(plain, draw="next-int"))
    passages = [
        generate(Grid(kind, 7, 9), generator, 2024, rng, tunnels=tunnels, recipe=recipe).passages
        for kind in ("square", "hex")
        for tunnels in ([], [((0, 0), (5, 5)), ((5, 5), (2, 7)), ((3, 1), (3, 2))])
        for recipe in recipes
    ]
    return hashlib.sha256(repr(passages).encode()).hexdigest()[:10]


@pytest.mark.parametrize("generator", GENERATORS)
def test_a_seeds_maze_never_changes(generator):
    assert {rng: digest(generator, rng) for rng in RANDOM_SOURCES} == PINNED[generator]


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"generator": "wilson"}, "unknown generator 'wilson': choose from backtracker"),
        ({"rng": "dice"}, "unknown random source 'dice'"),
        ({"entrance": (1, 1)}, r"entrance \(1,1\) is not on the border"),
        ({"exit": (4, 0)}, r"exit \(4,0\) is outside the 4x4 grid"),
        ({"tunnels": [((0, 0), (-1, 2))]}, r"tunnel end \(-1,2\) is outside"),
        ({"tunnels": [((1, 1), (1, 1))]}, "its ends are one cell"),
        ({"tunnels": [((0, 0), (2, 2)), ((2, 2), (0, 0))]}, "makes a loop"),
        ({"tunnels": [((0, 0), (2, 2)), ((2, 2), (3, 0)), ((3, 0), (0, 0))]}, r"\(0,0\) to \(3,0\) makes a loop"),
        ({"recipe": Recipe(start=(9, 9))}, r"start \(9,9\) is outside"),
        ({"recipe": Recipe(draw="next-int")}, "only the java random source"),
    ],
)
def test_a_refusal_gives_its_reason(options, reason):
    with pytest.raises(MazeError, match=reason):
        generate(Grid("square", 4, 4), **options)


@pytest.mark.parametrize("grid", [Grid("square", 1, 1), Grid("square", 1, 5), Grid("hex", 5, 1)], ids=str)
def test_a_braid_needs_room(grid):
    with pytest.raises(MazeError, match="too thin for a braid"):
        generate(grid, "braid")


def test_disjoint_sets_weigh_unions_and_compress_paths():
    sets = DisjointSets(5)
    assert [sets.union(*pair) for pair in [(0, 1), (2, 3), (0, 2), (4, 0), (4, 1)]] == [True] * 4 + [False]
    assert (sets.count, sets._parent) == (1, [0, 0, 0, 2, 0])
    assert (sets.find(3), sets._parent) == (0, [0] * 5)
