from statistics import stdev

import pytest

import mazeref
from mazegrade.errors import UsageError
from mazegrade.model_answer.comparison import Spread, compare


def test_every_combination_is_measured_once_on_the_seeded_mazes():
    measurements = compare(["prim", "braid"], ["dfs", "astar", "dfs"], [4, 9], seeds=3, grid="hex")
    assert [(each.generator, each.size, each.solver) for each in measurements] == [
        (generator, size, solver) for generator in ("prim", "braid") for size in (4, 9) for solver in ("dfs", "astar")
    ]
    mazes = [mazeref.generate(mazeref.Grid("hex", 9, 9), "braid", seed) for seed in range(3)]
    visited = [mazeref.solve(maze, "astar").visited for maze in mazes]
    last = measurements[-1]
    assert last.visited == Spread(sum(visited) / 3, stdev(visited), min(visited), max(visited))
    assert (last.runs, last.solved) == (3, 3)
    assert 0 < last.seconds.low <= last.seconds.mean <= last.seconds.high


def test_one_seed_has_no_spread():
    assert compare(["kruskal"], ["bfs"], [1], seeds=1)[0].length == Spread(1, 0, 1, 1)


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        ((["wilson"], ["bfs"], [4]), "unknown generator"),
        ((["prim"], ["guess"], [4]), "unknown solver"),
        ((["prim"], ["bfs"], [0]), "at least one row"),
        ((["braid"], ["bfs"], [1]), "too thin"),
        ((["prim"], ["bfs"], [4], 0), "at least one seed"),
    ],
)
def test_a_bad_request_is_a_usage_error(arguments, reason):
    with pytest.raises(UsageError, match=reason):
        compare(*arguments)
