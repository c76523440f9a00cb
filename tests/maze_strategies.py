"""Hypothesis strategies for the reference's mazes, and their graphs in networkx."""

import networkx as nx
from hypothesis import strategies as st

import mazeref
from mazeref.grid import SIDES


def graph_of(maze):
    """A multigraph, so that a tunnel beside a passage shows as the loop that it is."""
    graph = nx.MultiGraph([*maze.passages, *maze.tunnels])
    graph.add_nodes_from(maze.grid.cells)
    return graph


def recipes(kind):
    return st.builds(
        mazeref.Recipe,
        order=st.permutations(SIDES[kind]),
        start=st.sampled_from(["top-left", "random"]),
        strategy=st.sampled_from(["newest", "oldest", "random", "mix"]),
        hand=st.sampled_from(["left", "right"]),
    )


@st.composite
def mazes(draw, generator, kind, *, tunnels=True, corners=False):
    sizes = st.integers(2 if generator == "braid" else 1, 8)
    grid = mazeref.Grid(kind, draw(sizes), draw(sizes))
    cells = st.sampled_from(grid.cells)
    border = st.sampled_from([cell for cell in grid.cells if grid.outer_sides(cell)])
    entrance, exit = grid.corners if corners else (draw(border), draw(border))
    joined, chosen = nx.utils.UnionFind(), []
    for one, other in draw(st.lists(st.tuples(cells, cells), max_size=4 if tunnels else 0)):
        if joined[one] != joined[other]:
            joined.union(one, other)
            chosen.append((one, other))
    seed, rng = draw(st.integers(0, 10**6)), draw(st.sampled_from(list(mazeref.RANDOM_SOURCES)))
    return mazeref.generate(
        grid, generator, seed, rng, entrance=entrance, exit=exit, tunnels=chosen, recipe=draw(recipes(kind))
    )


def any_maze(generators=tuple(mazeref.GENERATORS), **options):
    return st.one_of([mazes(generator, kind, **options) for generator in generators for kind in SIDES])
