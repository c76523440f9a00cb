import networkx as nx
import pytest

from mazegrade.model import geometry
from mazeref import Grid, MazeError
from mazeref.grid import OUTSIDE, SIDES

GRIDS = [Grid(kind, *size) for kind in SIDES for size in [(1, 1), (1, 4), (4, 1), (5, 6)]]


@pytest.mark.parametrize("grid", GRIDS, ids=str)
def test_neighbours_agree_with_the_graders_geometry(grid):
    assert grid.sides == geometry.SIDES[grid.kind]
    for cell in grid.cells:
        assert grid.neighbours(cell) == geometry.neighbours(grid.kind, grid.rows, grid.cols, cell)


@pytest.mark.parametrize("grid", GRIDS, ids=str)
def test_the_table_lists_each_side_in_the_order_asked(grid):
    sides = grid.sides[::-1]
    for cell, entry in zip(grid.cells, grid.neighbour_table(sides), strict=True):
        across = [grid.beyond(cell, side) for side in sides]
        assert list(entry) == [grid.number(other) if other in grid else OUTSIDE for other in across]


@pytest.mark.parametrize("kind", SIDES)
def test_distance_is_the_shortest_path_without_walls(kind):
    grid = Grid(kind, 6, 5)
    for one, lengths in nx.all_pairs_shortest_path_length(nx.Graph(geometry.inner_walls(kind, 6, 5))):
        assert {other: grid.distance(one, other) for other in grid.cells} == lengths


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        (("round", 2, 2), "unknown grid 'round'"),
        (("square", 0, 3), "at least one row"),
        (("hex", 3, -1), "at least one row"),
        (("square", 10**9, 10**9), "over the limit"),
    ],
)
def test_impossible_grids_are_refused(arguments, reason):
    with pytest.raises(MazeError, match=reason):
        Grid(*arguments)
