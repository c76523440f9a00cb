"""Which case a maze in an output file answers, and where its ends are."""

import pytest

from mazegrade.model.assignment import Assignment, Case
from student import corridor, failures, judged, only

SNAKE = corridor((0, 0), (0, 1), (0, 2), (1, 2), (1, 1), (1, 0), (2, 0), (2, 1), (2, 2))
MAZE = {"rows": 3, "cols": 3, "passages": SNAKE}
TUNNEL = ((0, 0), (2, 2))


@pytest.mark.parametrize(
    ("other", "own", "stated"),
    [
        ({}, {"tunnels": (TUNNEL,)}, {"tunnels": [TUNNEL]}),
        ({"entrance": (0, 2)}, {"entrance": (0, 1)}, {"entrance": (0, 1)}),
        ({"exit": (0, 2)}, {"exit": (0, 1)}, {"exit": (0, 1)}),
        ({"seed": 1}, {"seed": 2}, {"seed": 2}),
        ({"default_size": True}, {}, {}),
        ({"generator": "prim"}, {"generator": "kruskal"}, {"generator": "kruskal"}),
        ({"grid": "hex"}, {}, {}),
        ({}, {"seed": 5}, {"case": "own"}),
    ],
)
def test_of_two_cases_of_one_size_the_better_fit_is_chosen(other, own, stated):
    assignment = Assignment("two", cases=(Case("other", 3, 3, **other), Case("own", 3, 3, **own)))
    assert judged({**MAZE, **stated}, assignment).mazes[0].case == "own"


def test_a_maze_that_names_no_generator_still_answers_its_case():
    assert judged(MAZE, Assignment("one", cases=(Case("own", 3, 3, generator="prim"),))).mazes[0].case == "own"


def test_mazes_of_one_size_are_cases_of_their_own():
    report = judged([MAZE, {**MAZE, "passages": SNAKE[1:]}])
    assert [maze.case for maze in report.mazes] == ["3x3", "3x3 #2"]


def test_another_size_takes_the_solvers_of_its_generator_and_any_grid_or_tunnel_that_some_case_has():
    def missing(generator):
        return only(judged({**MAZE, "generator": generator}, "braid"), "output.sections").message

    assert "dead-end-filler" in missing("prim")
    assert "dead-end-filler" not in missing("braid")
    assert only(judged({**MAZE, "grid": "hex"}, "hex-tunnel"), "maze.size").status == "passed"
    assert only(judged({**MAZE, "tunnels": [TUNNEL]}, "hex-tunnel"), "maze.tunnels").status == "passed"
    assert only(judged({**MAZE, "tunnels": [TUNNEL]}, "braid"), "maze.tunnels").status == "failed"


def test_in_a_closed_drawing_the_path_shows_its_own_ends():
    assert only(judged("+-+-+-+\n|  # #|\n+ + +-+\n| |#  |\n+-+-+-+\n"), "path.valid").status == "passed"


def test_where_the_border_has_two_gaps_the_path_must_join_them():
    assert failures(judged("+ +-+-+\n|# # #|\n+ + +-+\n| |   |\n+-+-+ +\n")) == {("path.valid", None)}


@pytest.mark.parametrize("stated", [{"entrance": [0, 2]}, {"exit": [0, 0]}])
def test_one_stated_end_tells_which_gap_is_the_other(stated):
    solutions = [{"solver": "dfs", "visits": [(0, 2), (0, 1), (0, 0)]}]
    assert failures(judged({"rows": 1, "cols": 3, "walls": [[12, 5, 3]], "solutions": solutions, **stated})) == set()


def test_each_result_names_the_generator_of_its_case():
    assert only(judged({**MAZE, "generator": "prim"}), "maze.acyclic").generator == "prim"
