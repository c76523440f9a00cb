import pytest

from mazegrade.model.assignment import Assignment, RubricItem
from mazegrade.model.report import CheckResult, MazeSummary, Report
from mazegrade.scoring import score
from student import judged

MAZE = (MazeSummary("a", "square", 2, 2, 3),)


def marked(results, *rubric, gates=(), mazes=MAZE, kind="program"):
    checks = tuple(CheckResult(check_id, status, "", **about) for check_id, status, about in results)
    report = Report("work", "test", mazes=mazes, checks=checks, kind=kind)
    return score(report, Assignment("test", rubric=rubric, gates=gates))


def per_case(check_id, *statuses):
    return [(check_id, status, {"case": name}) for name, status in zip("abcd", statuses, strict=False)]


def test_each_case_earns_its_share_when_all_of_the_items_checks_pass():
    results = per_case("maze.acyclic", "failed", "passed", "passed", "passed")
    results += per_case("maze.connected", "passed", "skipped", "passed", "warning")
    assert marked(results, RubricItem("maze", 8, ("maze.*",))).score == 4
    assert marked(results, RubricItem("maze", 8, ("maze.*",), warning_credit=0.5)).score == 3
    assert marked(results, RubricItem("maze", 8, ("maze.*",), partial=False)).score == 0
    assert marked(results, RubricItem("maze", 8, ("maze.*",), cases=("b", "[cd]"))).score == 5.33


def test_items_select_by_solver_and_generator():
    results = [
        ("path.valid", "passed", {"case": "a", "solver": "dfs", "generator": "prim"}),
        ("path.valid", "failed", {"case": "a", "solver": "bfs", "generator": "prim"}),
        ("path.valid", "failed", {"case": "b", "solver": "bfs", "generator": "braid"}),
    ]
    by_solver = [RubricItem(name, 4, ("path.valid",), solver=name) for name in ("dfs", "bfs")]
    assert [line.earned for line in marked(results, *by_solver).rubric] == [4, 0]
    by_generator = [RubricItem(name, 4, ("path.valid",), generator=name) for name in ("prim", "braid")]
    assert [line.earned for line in marked(results, *by_generator).rubric] == [2, 0]


def test_a_second_maze_of_a_case_counts_under_that_case():
    results = [("maze.acyclic", "passed", {"case": "4x4"}), ("maze.acyclic", "failed", {"case": "4x4 #2"})]
    assert marked(results, RubricItem("maze", 8, ("maze.*",), cases=("4x4",))).score == 4


def test_a_result_about_no_case_adds_nothing_when_it_passes_and_costs_when_it_fails():
    item = RubricItem("output", 6, ("output.*",))
    assert marked([*per_case("output.sections", "failed"), ("output.readable", "passed", {})], item).score == 0
    assert marked([*per_case("output.sections", "passed"), ("output.readable", "failed", {})], item).score == 3


def test_items_that_do_not_apply_are_left_out_and_the_rest_fill_the_total():
    rubric = RubricItem("maze", 30, ("maze.*",)), RubricItem("tests", 70, ("tests.*",))
    report = marked(per_case("maze.acyclic", "passed", "failed"), *rubric)
    assert (report.score, report.max_score) == (50, 100)
    assert [(line.name, line.points) for line in report.rubric] == [("maze", 100)]


def test_without_a_maze_nothing_is_left_out():
    rubric = RubricItem("builds", 5, ("program.builds",)), RubricItem("maze", 95, ("maze.*",))
    assert marked([("program.builds", "passed", {})], *rubric, mazes=()).score == 5


def test_a_mark_from_a_person_is_not_counted_until_it_is_given():
    rubric = RubricItem("maze", 13, ("maze.*",)), RubricItem("style", 2, by_person=True)
    report = marked(per_case("maze.acyclic", "passed"), *rubric)
    assert (report.score, report.max_score, report.rubric[1].earned) == (13, 13, None)


@pytest.mark.parametrize(
    ("part", "status", "mark"), [("text", "failed", 0), ("files", "failed", 9), ("text", "passed", 9)]
)
def test_a_gate_means_zero_and_the_rubric_still_shows(part, status, mark):
    results = [*per_case("maze.acyclic", "passed"), ("submission.files", status, {"part": part})]
    report = marked(results, RubricItem("maze", 9, ("maze.*",)), gates=("submission.files/text",))
    assert (report.score, report.rubric[0].earned) == (mark, 9)
    assert sum(change.points for change in report.adjustments) == mark - 9


def test_an_error_means_no_mark_even_behind_a_gate():
    results = [("program.builds", "failed", {}), ("tests.coverage", "error", {})]
    report = marked(results, RubricItem("tests", 9, ("tests.*",)), gates=("program.builds",))
    assert (report.score, report.adjustments) == (None, ())


def test_with_no_rubric_every_check_counts_the_same():
    results = [
        *per_case("maze.acyclic", "failed"),
        *per_case("maze.size", "passed"),
        *per_case("output.format", "passed"),
    ]
    assert marked(results).score == 50


@pytest.mark.parametrize("assignment", [None, "dfs-bfs", "union-find", "pathfinder", "hex-tunnel", "braid"])
def test_a_file_with_no_maze_earns_zero(assignment):
    report = judged("Exception in thread main\n", assignment)
    assert report.score == 0 < report.max_score
    assert [result.id for result in report.checks if result.status != "skipped"] == ["output.readable"]
