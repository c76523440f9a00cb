"""The presets that give a maze to a search, on real programs."""

from pathlib import Path

import mazegrade
from support import require_tool

COURSES = Path(__file__).parents[3] / "fixtures" / "courses"


def checked(preset, program, *cases):
    report = mazegrade.check(COURSES / preset / program, preset, cases=cases)
    return report.score, {result.id for result in report.checks if result.status != "passed"}


def test_four_right_searches_earn_full_marks():
    assert checked("pacman", "correct", "dfs-rooms", "bfs-loops", "ucs-costs", "astar-costs") == (100, set())


def test_a_uniform_cost_search_that_ignores_costs_keeps_only_its_path():
    score, faults = checked("pacman", "ucs-ignores-costs", "ucs-costs")
    assert (score, faults) == (20, {"path.shortest", "visits.order"})


def test_a_right_tile_solver_earns_full_marks():
    require_tool("g++")
    cases = ("solve-side-by-side", "solve-rooms", "blocked-middle", "invalid-two-starts", "unreadable-no-file")
    assert checked("tile-bfs", "correct", *cases) == (100, set())


def test_a_stack_in_place_of_the_queue_costs_the_shortest_path():
    require_tool("g++")
    assert checked("tile-bfs", "depth-first", "solve-trap")[1] == {"path.shortest"}
