"""Each fault is charged once and in proportion, and a final mark asks for enough evidence."""

import random
import re
from dataclasses import replace

import pytest

from class_support import assignment_in, write
from mazegrade import check
from mazegrade.assignment import PRESETS, load_assignment
from mazegrade.model.assignment import Case, RubricItem
from mazegrade.model_answer import model_output, prepare_cases
from mazegrade.pipeline.examine import examine_output
from mazegrade.scoring import score
from student import ANY_TREE, DFS_BFS, correct_work, failures, judged, numbered

WHOLE = model_output(DFS_BFS)
STRICT = replace(DFS_BFS, submission=replace(DFS_BFS.submission, all_cases=True))


def shares(report):
    return {line.name: round(line.earned / line.points, 2) for line in report.rubric if line.earned < line.points}


def final(tmp_path, text, assignment=DFS_BFS):
    return check(write(tmp_path / "out.txt", text), assignment, final=True)


def sized(*sides):
    return model_output(
        DFS_BFS, [Case("", side, side, generator="backtracker", solvers=("dfs", "bfs")) for side in sides]
    )


def test_a_missing_line_costs_its_own_check_alone():
    report = judged(re.sub("Length of path.*", "", WHOLE), DFS_BFS)
    assert shares(report) == {"DFS length and count": 0.5, "BFS length and count": 0.5}


def test_a_missing_line_that_no_other_item_needs_costs_its_part_of_the_output():
    assert shares(judged(re.sub("Path: .*", "", WHOLE), DFS_BFS)) == {"Complete output": round(9 / 11, 2)}
    only_output = replace(DFS_BFS, rubric=(RubricItem("Output", 11, ("output.*",)),))
    assert judged(re.sub("Length of path.*", "", WHOLE), only_output).score == pytest.approx(9, abs=0.01)


def test_solvers_alone_demand_a_solution(tmp_path):
    assignment = assignment_in(tmp_path, '[solving]\nsolvers = ["dfs", "bfs"]')
    work = correct_work(5, 5, 1)
    bare = judged(work.drawing(), assignment)
    assert failures(bare) == {("output.sections", None)}
    assert [shares(bare)[name] for name in ("path.valid", "visits.order")] == [0, 0]
    assert judged(work.text(), assignment).score == 100


def damaged(text, dice):
    """With a block or a line dropped, doubled or moved, or a character changed."""
    separator = dice.choice(["\n\n", "\n", "], ", ""])
    pieces = text.split(separator) if separator else list(text)
    one, other = dice.randrange(len(pieces)), dice.randrange(len(pieces))
    pieces[one : one + 1] = dice.choice([[], [pieces[one]] * 2, [pieces[other]], [pieces[one], pieces[other]]])
    return separator.join(pieces)


@pytest.mark.parametrize("preset", PRESETS)
def test_every_lost_mark_has_a_failed_check_behind_it(preset):
    assignment, dice = load_assignment(preset), random.Random(preset)
    case = assignment.cases[0]
    if case.wants_maze and not (assignment.tiles or assignment.encoding):
        case = replace(case, rows=5, cols=5, entrance=None, exit=None, default_size=False)
    assignment = prepare_cases(replace(assignment, cases=(case,)))
    (case,) = assignment.cases
    text, losses = model_output(assignment, [case]), 0
    for _ in range(120):
        report = score(examine_output(damaged(text, dice).encode(), "out", assignment, case.given), assignment)
        failed = {result.id for result in report.checks if result.status == "failed"}
        losses += report.score < report.max_score
        assert failed or report.score == report.max_score
        assert {result.blocked_by for result in report.checks if result.status == "skipped"} <= failed
    assert losses > 10


@pytest.mark.parametrize(
    "text", [sized(1), sized(2, 3), model_output(DFS_BFS, [Case("", 1, 40, solvers=("dfs", "bfs"))])]
)
def test_in_a_final_mark_mazes_smaller_than_every_case_earn_nothing(tmp_path, text):
    assert final(tmp_path, text).score == 0
    own = check(tmp_path / "out.txt", DFS_BFS)
    assert (own.score, failures(own)) == (100, set())
    assert own.notes[-1].startswith("As a final mark it would earn 0 of 100")


def test_missing_cases_cost_only_under_their_key(tmp_path):
    assert final(tmp_path, sized(4, 5, 6)).score == 100
    assert final(tmp_path, sized(4, 5, 6), STRICT).score == 50
    assert final(tmp_path, WHOLE, STRICT).score == 100
    own = check(write(tmp_path / "own.txt", sized(4, 5, 6)), STRICT)
    assert (own.score, own.notes) == (
        100,
        ("This work does not answer 7x7, 8x8, 10x10. As a final mark it would earn 50 of 100.",),
    )


def test_more_mazes_do_not_drown_the_missing_cases(tmp_path):
    assert final(tmp_path, sized(4, 5, 4, 6, 4, 9, 11, 12), STRICT).score == 50


def test_no_item_is_scaled_away_because_the_maze_is_too_small_to_show_it(tmp_path):
    assignment = load_assignment("union-find")
    report = final(tmp_path, model_output(assignment, assignment.cases[1:2]), assignment)
    assert "Walls removed at random" in {line.name for line in report.rubric}


def test_a_grid_that_numbers_only_the_path_beside_a_larger_count_is_doubted():
    def work(seed, count):
        one = correct_work(12, 12, seed)
        one.answers["dfs"].numbers = numbered(one.answers["dfs"].path)
        one.answers["dfs"].visited = count or len(one.answers["dfs"].path)
        return one.text()

    for count, doubts in ((144, ["visits.order"]), (None, [])):
        report = judged("\n".join(work(seed, count) for seed in range(4)), ANY_TREE)
        assert [result.id for result in report.checks if result.status == "warning"] == doubts


def test_printing_a_given_maze_back_earns_nothing_of_an_item_that_asks_for_its_path(tmp_path):
    maze = write(tmp_path / "m.txt", "S..\n##.\nG..\n")
    text = """cases = [{ maze = "m.txt" }]
rubric = [{ name = "Path", points = 10, checks = ["maze.given", "path.*"] }]
tiles = { wall = "#", free = ".", entrance = "S", exit = "G", path = "*" }
solving.solvers = ["any"]
output.sections = ["path-drawing"]"""
    assignment = assignment_in(tmp_path, text)
    assert check(maze, assignment, given=maze).score == 0
    assert check(write(tmp_path / "answer.txt", "S**\n##*\nG**\n"), assignment, given=maze).score == 10


def test_forfeited_and_missing_cases_stay_in_an_item_that_names_a_part_of_the_path(tmp_path):
    item = RubricItem("Drawn", 60, ("path.valid/drawing",))
    assert final(tmp_path, sized(4, 5), replace(STRICT, rubric=(item,))).score == 20
    assert final(tmp_path, sized(2), replace(DFS_BFS, rubric=(item,))).score == 0
