"""Assignments that extend no preset: their own style, a fixed order, two forms of a path, and a bare count."""

import pytest

from mazegrade.assignment import load_assignment
from mazegrade.checks import outside_checks
from mazegrade.model_answer import prepare_cases
from mazegrade.pipeline.examine import examine_output
from mazegrade.scoring import score
from mazegrade.verify import verify

ROOM = "S..\n...\n..E\n"
TILES = """
[tiles]
wall = "#"
free = "."
entrance = "S"
exit = "E"
path = "*"
[directions]
up = "north"
right = "east"
down = "south"
left = "west"
"""
ORDER = 'order = ["right", "left", "down", "up"]'
CORRIDOR = "+---+---+---+\n| .   .   . |\n+---+---+---+\n"
DRAWN = '[solving]\nsolvers = ["any"]\n[output]\nsections = ["path-drawing"]\n'
ALONG_THE_TOP, SNAKE = "S**\n..*\n..E\n", "S**\n***\n**E\n"


@pytest.fixture
def load(tmp_path):
    def load(text):
        (tmp_path / "room.txt").write_text(ROOM)
        (tmp_path / "course.toml").write_text(text)
        return prepare_cases(load_assignment(tmp_path / "course.toml"))

    return load


@pytest.fixture
def course(load):
    def course(solver, order, sections, *checks):
        items = ", ".join(f'{{ name = "{check}", points = 10, checks = ["{check}"] }}' for check in checks)
        solving = f'[solving]\nsolvers = ["{solver}"]\n{order}\n[output]\nsections = {sections}\n'
        return load(f'cases = [{{ maze = "room.txt" }}]\nrubric = [{items}]\n{TILES}{solving}')

    return course


def graded(printed, assignment):
    return score(examine_output(printed.encode(), "answer", assignment, given=ROOM.encode()), assignment)


def statuses(printed, assignment):
    return {result.id: result.status for result in examine_output(printed.encode(), "maze", assignment).checks}


def test_a_mark_in_every_cell_is_a_path_where_one_is_due(load):
    assert statuses(CORRIDOR, load(DRAWN))["path.valid"] == "passed"
    assert "path.valid" not in statuses(CORRIDOR, load('title = "No solving"'))


def test_a_filler_above_the_solution_is_no_path(load):
    bare = "+---+---+\n| .   . |\n+---+   +\n| .   . |\n+---+---+\n"
    solved = "+---+---+\n| *   * |\n+---+   +\n|     * |\n+---+---+\n"
    checks = examine_output(f"{bare}\n{solved}".encode(), "maze", load(DRAWN)).checks
    assert [result.status for result in checks if result.id == "path.valid"] == ["passed"]


@pytest.mark.parametrize(
    ("base", "status"), [("", "passed"), ('extends = "dfs-bfs"', "warning"), ('extends = "union-find"', "warning")]
)
def test_a_layout_is_asked_only_of_its_own_course(load, base, status):
    rubric = 'rubric = [{ name = "Path", points = 1, checks = ["path.valid"] }]'
    assert statuses(CORRIDOR, load(f"{base}\n{rubric}\n{DRAWN}"))["output.format"] == status


@pytest.mark.parametrize(
    ("solver", "printed", "mark"),
    [
        ("dfs", SNAKE, 10),  # it marks on entry
        ("dfs", ALONG_THE_TOP, 10),  # it marks on push
        ("dfs", "S..\n*..\n**E\n", 0),
        ("bfs", ALONG_THE_TOP, 10),
        ("bfs", "S*.\n.*.\n.*E\n", 0),
        ("bfs", "S..\n*..\n**E\n", 0),  # the opposite order
        ("bfs", ROOM, 0),
    ],
)
def test_a_fixed_order_fixes_the_path(course, solver, printed, mark):
    assert graded(printed, course(solver, ORDER, ["path-drawing"], "visits.order")).score == mark


@pytest.mark.parametrize(
    ("printed", "marks"),
    [
        (f"{ALONG_THE_TOP}east east south south\n", [10, 10, 10]),
        (f"{ALONG_THE_TOP}east east south\n", [10, 0, 5]),
        ("S**\n...\n..E\neast east south south\n", [0, 10, 5]),
        (f"{ALONG_THE_TOP}south south east east\n", [10, 0, 5]),
        ("S**\n...\n..E\neast east south\n", [0, 0, 0]),
        (ALONG_THE_TOP, [10, 0, 10]),
        ("nothing\n", [0, 0, 0]),
    ],
)
def test_drawing_and_list_are_marked_apart(course, printed, marks):
    assignment = course("any", "", ["path-drawing", "path"], "path.valid/drawing", "path.valid/list", "path.valid")
    assert [line.points for line in graded(printed, assignment).rubric] == [10, 10, 10]
    assert [line.earned for line in graded(printed, assignment).rubric] == marks


def test_naming_a_part_outdates_stored_results(course):
    assert outside_checks(course("any", "", ["path"], "path.valid/list")) == {"path.valid/list": ("*",)}


@pytest.mark.parametrize(
    ("solver", "order", "number", "status"),
    [
        ("bfs", ORDER, 9, "passed"),
        ("bfs", ORDER, 8, "passed"),
        ("bfs", ORDER, 5, "failed"),
        ("astar", "", 5, "passed"),
        ("astar", "", 3, "failed"),
        ("astar", "", 10, "failed"),
        ("any", "", 7, "warning"),
    ],
)
def test_a_bare_count_is_held_to_the_search(course, solver, order, number, status):
    report = graded(
        f"{ALONG_THE_TOP}Visited cells: {number}\n", course(solver, order, ["path-drawing", "visited"], "visits.count")
    )
    (result,) = (result for result in report.checks if result.id == "visits.count")
    assert result.status == status
    assert f"count is {number}" in result.message


def test_verify_tells_of_marks_that_cannot_be_lost(course):
    found = verify(course("any", "", ["path-drawing", "visited"], "visits.count"))
    assert "any: a count that no such search can reach" in [problem.name for problem in found.problems]
    assert "a known fault in what 'visits.count' marks" in found.left_out


def test_verify_tries_the_wrong_order_and_names_the_wrong_length(course):
    sections = '["path", "length"]\nlength_counts = "steps"'
    faults = {
        one.name: one.result for one in verify(course("dfs", ORDER, sections, "visits.order", "path.length")).faults
    }
    assert faults["dfs: neighbours tried in the wrong order"] == "caught"
    assert faults["dfs: a length in cells, not steps"] == "caught"
