"""What is not there earns nothing, and what is not asked for is left out."""

from dataclasses import replace

import pytest

from mazegrade.assignment import load_assignment
from mazegrade.checks import run_checks
from mazegrade.checks.base import Check
from mazegrade.formats import read
from mazegrade.model.assignment import Case
from mazegrade.model.evidence import Evidence, Output
from mazegrade.model.program import Build
from mazegrade.model_answer import model_output
from student import ANY_TREE, DFS_BFS, correct_work, corridor, failures, judged, only

BUILT = Build(True, "python", "built")
EVERY_CASE = {"output.sections", "maze.size", "maze.walls", "maze.connected", "maze.openings", "maze.same"}


def statuses(evidence, check_id):
    return [result.status for result in run_checks(evidence)[1] if result.id == check_id]


@pytest.mark.parametrize(
    ("preset", "name", "more"),
    [
        (
            "braid",
            "braid-small",
            {"maze.braid", "path.valid", "path.shortest", "path.length", "visits.order", "visits.stop", "visits.count"},
        ),
        ("hex-tunnel", "backtracker-tunnel", {"maze.acyclic", "maze.tunnels", "visits.connected"}),
        ("pathfinder", "5x5", {"maze.acyclic", "path.valid", "visits.order"}),
    ],
)
def test_a_case_with_no_maze_skips_exactly_what_is_asked_of_it(preset, name, more):
    assignment = load_assignment(preset)
    case = next(case for case in assignment.cases if case.name == name)
    _, results = run_checks(Evidence(assignment, (Output(read(b""), "stdout", case),)))
    skipped = {result.id for result in results if result.status == "skipped"}
    # By themselves, these mazes are too small to show their generator, so they cannot lose that verdict.
    generator = set() if name in ("5x5", "braid-small") else {"generator.algorithm"}
    assert skipped == EVERY_CASE | more | generator


def test_a_failed_build_blocks_every_case_and_is_the_only_fault_in_the_output():
    _, results = run_checks(Evidence(DFS_BFS, build=replace(BUILT, ok=False)))
    assert {result.blocked_by for result in results if result.id.startswith(("output", "maze"))} == {"program.builds"}
    assert {result.case for result in results if result.id == "maze.size"} == {case.name for case in DFS_BFS.cases}


@pytest.mark.parametrize(("missing", "status"), [((), "passed"), (("stdout",), "failed"), (("file",), "failed")])
def test_a_missing_copy_costs_only_sections(missing, status):
    evidence = Evidence(ANY_TREE, (Output(read(correct_work(4, 4, 1).text().encode()), "x", missing=missing),), BUILT)
    assert statuses(evidence, "output.sections") == [status]
    assert statuses(evidence, "output.readable") == ["passed"]


def test_a_program_is_judged_on_the_size_asked_for_among_those_that_it_prints():
    text = correct_work(3, 3, 1, loops=1).text() + correct_work(4, 4, 1).text()
    evidence = Evidence(ANY_TREE, (Output(read(text.encode()), "stdout", Case("4x4", 4, 4)),))
    assert statuses(evidence, "maze.acyclic") == ["passed"]


def test_one_drawing_does_not_show_that_all_are_the_same():
    drawing = correct_work(4, 4, 1).drawing()
    assert only(judged(drawing, ANY_TREE), "maze.same").status == "skipped"
    no_sections = replace(ANY_TREE, output=replace(ANY_TREE.output, sections=()))
    assert "maze.same" not in {result.id for result in judged(drawing, no_sections).checks}


def test_a_listed_path_is_no_drawing_except_in_json():
    assignment = load_assignment("union-find")
    assert judged(model_output(assignment, format="json"), assignment).score == 125
    work = correct_work(4, 4, 1)
    text = work.text().replace(work.drawing(dict.fromkeys(work.answers["dfs"].marks, "#")), "")
    report = judged(text, ANY_TREE)
    assert failures(report) == {("output.sections", None)}
    assert only(report, "path.valid", "dfs").status == "passed"


def test_a_solver_with_no_path_is_not_judged_on_one():
    maze = {"rows": 1, "cols": 2, "passages": corridor((0, 0), (0, 1)), "solutions": [{"solver": "bfs"}]}
    assert [result.id for result in judged(maze).checks if result.id.startswith(("path", "visits"))] == []


def test_a_fault_of_this_machine_is_an_error():
    assert statuses(Evidence(DFS_BFS, errors=(("tests.coverage", "no JaCoCo"),)), "tests.coverage") == ["error"]


def test_a_check_that_breaks_is_an_error_and_withholds_the_mark(monkeypatch):
    broken = Check("maze.walls", "maze", lambda subject: 1 / 0)
    monkeypatch.setattr("mazegrade.checks.runner.all_checks", lambda plugins: (broken,))
    report = judged(correct_work(3, 3, 1).text(), ANY_TREE)
    assert (report.score, only(report, "maze.walls").status) == (None, "error")


def test_no_output_at_all_skips_what_is_asked():
    assert statuses(Evidence(DFS_BFS), "maze.connected") == ["skipped"]
    assert statuses(Evidence(DFS_BFS), "maze.size") == []


def test_one_of_a_checks_sections_is_enough_to_keep_it_from_being_skipped():
    assignment = replace(ANY_TREE, output=replace(ANY_TREE.output, sections=("visits", "dead-ends")))
    solutions = [{"solver": "sample", "visits": [(0, 0), (0, 1)]}]
    assignment = replace(assignment, solving=replace(assignment.solving, solvers=("sample",)))
    report = judged({"rows": 1, "cols": 2, "passages": corridor((0, 0), (0, 1)), "solutions": solutions}, assignment)
    assert "visits.order" not in {result.id for result in report.checks}
