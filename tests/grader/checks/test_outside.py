"""Checks, solvers and generators that come from a plugin file."""

from dataclasses import replace

import pytest

import mazeref
from mazegrade.algorithms import reference, require_knowledge
from mazegrade.checks import outside_checks, run_checks
from mazegrade.errors import AssignmentError, GraderError
from mazegrade.formats import read
from mazegrade.model.assignment import Assignment, Case, MazeRules, OutputRules, Plugin, RubricItem, SolvingRules
from mazegrade.model.evidence import Evidence, Output
from mazegrade.model.program import Build, Run
from student import correct_work, corridor, judged, numbered, only

IMPORTS = (
    "import networkx as nx; from mazegrade.algorithms import add_generator, add_solver; "
    "from mazegrade.checks.base import case_check, maze_check, solution_check; "
    "from mazegrade.model.finding import failed, passed"
)
LONG_PATH = """
@maze_check("course.long-path")
def long_path(maze):
    path = nx.shortest_path(maze.graph, maze.entrance, maze.exit)
    if len(path) >= maze.rows + maze.cols:
        return passed(f"The way through has {len(path)} cells.")
    return failed("The way through is too direct.", hint="Carve more at random.", cells=path)
"""
WALK = """
def rule(maze, visits):
    for before, cell in zip(visits, visits[1:]):
        if cell not in maze.graph[before]:
            return failed("The walk jumps.", cells=[cell])
def reference(maze):
    path = nx.shortest_path(maze.graph, maze.entrance, maze.exit)
    return path, path
add_solver("walk", headings=["Straight walk"], rule=rule, reference=reference)
"""
DIRECT = {"rows": 2, "cols": 2, "passages": corridor((1, 0), (0, 0), (0, 1), (1, 1))}


def course(code, *checks, cases_named=(), **fields):
    rubric = (RubricItem("Item", 10, checks, cases=cases_named),) if checks else ()
    return Assignment("course", rubric=rubric, plugins=(Plugin("course.py", (IMPORTS + code).encode()),), **fields)


def ran(assignment, *runs):
    pairs = zip(assignment.cases, runs, strict=True)
    outputs = tuple(Output(read(run.stdout), "stdout", case, run) for case, run in pairs)
    results = run_checks(Evidence(assignment, outputs, Build(True, "c", "Built")))[1]
    return [(result.case, result.status, result.message) for result in results if result.id.startswith("course.")]


@pytest.mark.parametrize("pattern", ["course.long-path", "course.*"])
def test_a_named_check_runs_and_carries_its_witness(pattern):
    report = judged(DIRECT, course(LONG_PATH, pattern))
    result = only(report, "course.long-path")
    assert (report.score, result.cells, result.sketch.exit) == (0, ((0, 0), (0, 1), (1, 1)), (1, 1))


def test_a_check_that_nothing_names_does_not_run():
    assignment = course(LONG_PATH, "maze.*")
    assert (judged(DIRECT, assignment).score, outside_checks(assignment)) == (10, {})
    assert outside_checks(replace(assignment, gates=("course.*",))) == {"course.long-path": ("*",)}


def test_a_check_that_finds_no_path_in_a_broken_maze_is_skipped():
    report = judged({"rows": 2, "cols": 2, "passages": corridor((0, 0), (0, 1))}, course(LONG_PATH, "course.*"))
    assert (report.score, only(report, "course.long-path").blocked_by) == (0, "maze.connected")


@pytest.mark.parametrize("taken", ["maze.size", "visits.order", "course.long-path"])
def test_a_duplicate_id_is_refused(taken):
    with pytest.raises(AssignmentError, match=f"course.py adds the check '{taken}'"):
        outside_checks(course(LONG_PATH + f"maze_check('{taken}')(print)"))


@pytest.mark.parametrize(
    ("function", "said"),
    [
        ("def check(maze):\n    return 1 / 0", "line 4: ZeroDivisionError"),
        ("def check(maze):\n    passed('Fine.')", "line 2: check returned None"),
        ("def check(maze):\n    return True", "line 2: check returned True"),
        ("def check(maze):\n    return failed('No.', cells=(0, 0))", "line 2: check gave (0, 0) where"),
        ("def check(maze):\n    return failed('No.', credit=5)", "line 2: check gave the credit 5"),
        ("def check(maze):\n    raise SystemExit", "line 2: check called exit()"),
        ("def check():\n    pass", "line 2: check cannot be called"),
    ],
)
def test_a_plugin_that_breaks_is_the_graders_error(function, said):
    report = judged(DIRECT, course(f"\n@maze_check('course.broken')\n{function}", "course.*"))
    assert report.score is None
    assert f"course.py, {said}" in only(report, "course.broken").message


def test_a_solution_check_sees_each_path_and_a_missing_solver_is_skipped():
    code = "\nsolution_check('course.steps')(lambda maze, solution: passed(str(maze.path(solution))))"
    assignment = course(code, "course.*", solving=SolvingRules(("dfs", "bfs")))
    report = judged({**DIRECT, "solutions": [{"solver": "dfs", "path": [(0, 0), (0, 1), (1, 1)]}]}, assignment)
    assert only(report, "course.steps", "dfs").message == "((0, 0), (0, 1), (1, 1))"
    assert (only(report, "course.steps", "bfs").status, report.score) == ("skipped", 5)


WHOLE_CASE = """
@case_check("course.whole", needs_maze=NEEDS)
def whole(case):
    rows = [maze.rows for maze in case.mazes]
    return passed(f"{rows} {case.printed[:2]} {list(case.files)} {case.variables['cols']}")
"""
CASES = (Case("small", 3, 4), Case("silent", 5, 6))
PRINTED = f"Hi\n{correct_work(3, 4, 1).drawing()}\n{correct_work(2, 2, 1).drawing()}".encode()
RUNS = (Run("ok", 0, PRINTED, files=(("log", b""),)), Run("ok", 0, b"No"))


def test_a_case_check_sees_the_whole_case_and_one_with_no_maze_is_skipped():
    small, silent = ran(course(WHOLE_CASE.replace("NEEDS", "True"), "course.*", cases=CASES), *RUNS)
    assert (small, silent[:2]) == (("small", "passed", "[3, 2] Hi ['log'] 4"), ("silent", "skipped"))


def test_a_check_runs_only_on_the_cases_of_its_item():
    assignment = course(WHOLE_CASE.replace("NEEDS", "False"), "course.*", cases=CASES, cases_named=("sil*",))
    assert ran(assignment, *RUNS) == [("silent", "passed", "[] No [] 6")]


WALKING = {"solving": SolvingRules(("walk",)), "output": OutputRules(sections=("visits",))}


@pytest.mark.parametrize(("visits", "score"), [([(0, 0), (0, 1), (1, 1)], 10), ([(0, 0), (1, 1)], 0)])
def test_an_outside_solvers_visits_are_held_to_its_rule(visits, score):
    work = {**DIRECT, "solutions": [{"solver": "walk", "visits": visits}]}
    assert judged(work, course(WALK, "visits.order", **WALKING)).score == score


@pytest.mark.parametrize(("spoil", "status"), [(list, "passed"), (lambda path: path[::2] + path[1::2], "failed")])
def test_its_heading_is_read_and_its_last_digits_are_judged(spoil, status):
    work = correct_work(9, 9, 3)
    text = f"{work.drawing()}\nStraight-Walk:\n{work.drawing(numbered(spoil(work.answers['bfs'].path)))}"
    assert only(judged(text, course(WALK, "visits.order", **WALKING)), "visits.order", "walk").status == status


def test_visits_that_no_rule_could_judge_are_refused():
    require_knowledge(course("\nadd_solver('walk')", "path.*", solving=WALKING["solving"]))
    with pytest.raises(AssignmentError, match="'walk' are asked for, but it has no rule"):
        require_knowledge(course("\nadd_solver('walk')", "path.*", **WALKING))
    with pytest.raises(AssignmentError, match="'comb', but it has no test"):
        require_knowledge(course("\nadd_generator('comb')", "generator.algorithm", maze=MazeRules(generator="comb")))


COMB = """
def test(maze):
    return passed("A comb.") if maze.graph.has_edge((0, 1), (1, 1)) else failed("No comb.")
def reference(grid, random):
    return [(one, other) for one, other in grid.edges if one[1] == other[1] or one[0] == 0]
add_generator("comb", test=test, reference=reference)
add_generator("broken", reference=lambda grid, random: [((0, 0), (1, 1))])
"""


def test_an_outside_generator_is_held_to_its_test():
    assignment = course(COMB, "generator.algorithm", maze=MazeRules(generator="comb"))
    other = {**DIRECT, "passages": corridor((0, 1), (0, 0), (1, 0), (1, 1))}
    assert (judged(DIRECT, assignment).score, judged(other, assignment).score) == (10, 0)


def test_reference_functions_make_the_model_answer():
    plugins = course(COMB + WALK).plugins
    maze = reference.generate(mazeref.Grid("square", 2, 3), "comb", plugins=plugins)
    assert reference.solve(maze, "walk", plugins=plugins).path == ((0, 0), (0, 1), (0, 2), (1, 2))
    with pytest.raises(GraderError, match=r"course\.py, line 7: .* not neighbours"):
        reference.generate(mazeref.Grid("square", 2, 3), "broken", plugins=plugins)
