from dataclasses import replace

import networkx as nx
import pytest

from mazegrade.assignment import load_assignment
from mazegrade.checks import run_checks
from mazegrade.formats import read
from mazegrade.model.assignment import Assignment, Case
from mazegrade.model.evidence import Evidence, Output
from mazegrade.model.maze import build_maze, digest
from student import ANY_TREE, correct_work, corridor, failures, judged, only

U = corridor((0, 0), (1, 0), (1, 1), (0, 1))
RING = [*U, [(0, 0), (0, 1)]]
SNAKE = corridor((0, 0), (0, 1), (0, 2), (1, 2), (1, 1), (1, 0), (2, 0), (2, 1), (2, 2))


def square(size, passages, **more):
    return {"rows": size, "cols": size, "passages": passages, **more}


def asking(**case):
    return Assignment("test", cases=(Case("one", 3, 3, **case),))


def test_a_built_maze_is_the_graph_that_networkx_would_build():
    expected = nx.Graph([*map(tuple, SNAKE), ((0, 0), (2, 2))])
    maze = build_maze("square", 3, 3, map(tuple, SNAKE), [((2, 2), (0, 0))])
    assert nx.utils.graphs_equal(maze.graph, expected)
    assert (maze.passages, maze.pieces, maze.loops) == (8, 1, 1)


def test_a_digest_never_changes():
    assert digest(build_maze("square", 3, 3, map(tuple, SNAKE))) == "c56ba2efdff05bcc"


def test_a_perfect_maze_alone_earns_full_marks_without_an_assignment():
    report = judged(square(2, U))
    assert {result.status for result in report.checks} == {"passed"}
    assert (report.score, report.max_score) == (100, 100)


def test_a_loop_and_a_sealed_area_do_not_cancel_out():
    passages = [*RING, *corridor((0, 1), (0, 2), (1, 2)), *corridor((1, 0), (2, 0), (2, 1))]
    report = judged(square(3, passages))
    assert failures(report) == {("maze.acyclic", None), ("maze.connected", None)}
    assert only(report, "maze.connected").cells == ((2, 2),)


def test_a_braid_may_have_loops_but_no_dead_end():
    assert failures(judged(square(2, RING, generator="braid"))) == set()
    result = only(judged(square(2, U, generator="braid")), "maze.braid")
    assert (result.status, result.cells) == ("failed", ((0, 0), (0, 1)))


def test_a_gap_in_the_border_is_a_way_out_of_a_braid_cell():
    assert (
        only(judged({"rows": 1, "cols": 2, "walls": [[12, 3]], "generator": "braid"}), "maze.braid").status == "passed"
    )


def test_claiming_a_braid_does_not_excuse_loops_where_none_is_asked_for():
    assert ("maze.acyclic", None) in failures(judged(square(2, RING, generator="braid"), "hex-tunnel"))


def test_a_maze_that_names_no_generator_still_loses_marks_under_a_rubric_by_generator():
    assert judged(square(2, RING), "hex-tunnel").score == 0


def test_walls_must_agree_from_both_sides():
    assert ("maze.walls", None) in failures(judged({"rows": 1, "cols": 2, "walls": [[13, 15]]}))
    assert ("maze.walls", None) in failures(judged(square(2, [*U[:2], [(0, 1), (1, 0)]])))


@pytest.mark.parametrize("tunnel", [[(0, 0), (2, 2)], [(0, 0), (0, 1)]])
def test_a_tunnel_is_an_edge_that_can_close_a_loop(tunnel):
    result = only(judged(square(3, SNAKE, tunnels=[tunnel])), "maze.acyclic")
    assert result.status == "failed"
    assert "tunnel" in result.hint


@pytest.mark.parametrize(
    ("stated", "fault"),
    [
        ({"tunnels": [[(2, 2), (0, 0)]]}, None),
        ({}, "is missing"),
        ({"tunnels": [[(0, 0), (2, 2)], [(0, 2), (2, 0)]]}, "was not asked for"),
        ({"one_way_tunnels": [[(0, 0), (2, 2)]]}, "one direction"),
    ],
)
def test_tunnels_are_exactly_those_asked_for(stated, fault):
    result = only(judged(square(3, SNAKE[:-1], **stated), asking(tunnels=(((0, 0), (2, 2)),))), "maze.tunnels")
    assert result.status == ("failed" if fault else "passed")
    assert (fault or "") in result.message


def test_the_ends_are_where_the_case_puts_them():
    assignment = asking(entrance=(0, 1), exit=(2, 0))
    assert failures(judged(square(3, SNAKE, entrance=[0, 1], exit=[2, 0]), assignment)) == set()
    assert only(judged(square(3, SNAKE, entrance=[0, 1], exit=[2, 1]), assignment), "maze.openings").cells[0] == (2, 1)
    assert failures(judged(square(3, SNAKE), assignment)) == {("maze.openings", None)}


@pytest.mark.parametrize(
    ("gaps", "message"),
    [
        ({(8, 7)}, "closed at the entrance"),
        ({(0, 1)}, "closed at the exit"),
        ({(0, 1), (8, 7), (0, 5)}, "1 gap too many, the first at (0,2)"),
        ({(0, 1), (8, 7), (3, 0)}, "1 gap too many, the first at (1,0)"),
    ],
)
def test_the_border_opens_at_both_ends_and_nowhere_else(gaps, message):
    report = judged(replace(correct_work(4, 4, 1), gaps=gaps).text(), ANY_TREE)
    assert failures(report) == {("maze.openings", None)}
    assert message in only(report, "maze.openings").message


def test_a_gap_may_be_in_the_side_of_its_cell():
    assert judged(replace(correct_work(4, 4, 1), gaps={(1, 0), (7, 8)}).text(), ANY_TREE).score == 100


def test_without_an_assignment_two_gaps_may_be_anywhere_but_three_are_a_fault():
    work = correct_work(4, 4, 1)
    for gaps in (set(), {(0, 3)}, {(0, 3), (5, 0)}):
        assert failures(judged(replace(work, gaps=gaps).drawing())) == set()
    assert failures(judged(replace(work, gaps={(0, 3), (5, 0), (8, 1)}).drawing())) == {("maze.openings", None)}


def test_a_closed_border_has_no_gap():
    assert ("maze.openings", None) in failures(judged(correct_work(4, 4, 1).drawing(), "pathfinder"))


@pytest.mark.parametrize(("rows", "cols", "status"), [(3, 5, "passed"), (5, 3, "failed"), (3, 4, "failed")])
def test_a_program_must_give_the_size_asked_for(rows, cols, status):
    output = Output(read(correct_work(3, 5, 1).text().encode()), "stdout", Case("asked", rows, cols))
    _, results = run_checks(Evidence(ANY_TREE, (output,)))
    assert [result.status for result in results if result.id == "maze.size"] == [status]


def test_a_hex_maze_is_no_answer_to_a_square_assignment():
    assert ("maze.size", None) in failures(judged(square(2, U, grid="hex"), "dfs-bfs"))


def test_a_file_is_held_to_the_size_that_it_states():
    drawing = correct_work(4, 4, 1).drawing()
    assert failures(judged("4 4\n" + drawing)) == set()
    assert failures(judged("5 5\n" + drawing)) == {("maze.size", None)}


def test_a_solver_that_knocks_down_a_wall_fails_same():
    solution = {"solver": "wall-follower", "marks": [[0, 0], [1, 0], [1, 1]], "passages_after": RING}
    result = only(judged(square(2, U, solutions=[solution])), "maze.same", "wall-follower")
    assert (result.status, result.walls) == ("failed", (((0, 0), (0, 1)),))


def test_the_generator_of_a_given_maze_is_not_judged(tmp_path):
    drawing = correct_work(8, 8, 1).drawing()
    assert ("generator.algorithm", None) in failures(judged(drawing, "dfs-bfs"))
    (tmp_path / "given.txt").write_text(drawing)
    (tmp_path / "a.toml").write_text('extends = "dfs-bfs"\nmaze.given = ["given.txt"]')
    report = judged(drawing, load_assignment(tmp_path / "a.toml"))
    assert "generator.algorithm" not in {result.id for result in report.checks}


def test_a_solver_that_leaves_the_walls_as_they_were_is_no_fault():
    assert failures(judged(square(2, U, solutions=[{"solver": "dfs", "passages_after": U}]))) == set()


@pytest.mark.parametrize("ends", [{"entrance": (0, 1)}, {"exit": (2, 1)}])
def test_one_end_that_a_case_names_holds_the_gaps_to_it(ends):
    assert ("maze.openings", None) in failures(judged(correct_work(3, 3, 1).drawing(), asking(**ends)))


def test_a_drawing_of_another_size_fails_same_alone():
    reading = read(correct_work(4, 4, 1).drawing().encode())
    smaller = read(correct_work(3, 3, 1).drawing().encode()).mazes[0].maze
    parsed = replace(reading.mazes[0], drawings=(reading.mazes[0].maze, smaller))
    _, results = run_checks(Evidence(ANY_TREE, (Output(replace(reading, mazes=(parsed,)), "x"),)))
    faults = [(r.id, r.status) for r in results if r.status != "passed" and r.id.startswith("maze")]
    assert faults == [("maze.same", "failed")]


def test_two_gaps_are_no_fault_where_the_ends_are_free_and_stated_elsewhere():
    assert failures(judged({"rows": 1, "cols": 3, "walls": [[12, 5, 3]], "entrance": [0, 1]})) == set()
