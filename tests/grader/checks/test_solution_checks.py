import json
from dataclasses import replace

import networkx as nx
import pytest

import mazeref
from mazegrade.assignment import load_assignment
from mazegrade.checks import run_checks
from mazegrade.formats import read
from mazegrade.model.assignment import Assignment, Case, OutputRules, SolvingRules
from mazegrade.model.evidence import Evidence, Output
from mazegrade.model.geometry import inner_walls
from mazegrade.model_answer import model_output
from student import ANY_TREE, DFS_BFS, correct_work, corridor, failures, judged, numbered, only

#  +-+-+-+
#  |     |
#  + + +-+
#  | |   |
#  +-+-+-+
PATH = [(0, 0), (0, 1), (1, 1), (1, 2)]
FORK = [*corridor(*PATH), [(0, 0), (1, 0)], [(0, 1), (0, 2)]]
LOOPED = [*FORK, [(1, 0), (1, 1)], [(0, 2), (1, 2)]]
ANY_SOLVER = Assignment("length", output=OutputRules(sections=("length",)))
RIGHT_FIRST = Assignment("fixed", solving=SolvingRules(order=("up", "right", "down", "left")))


def verdict(check_id, solver="dfs", passages=FORK, assignment=None, **claims):
    maze = {"rows": 2, "cols": 3, "passages": passages, "solutions": [{"solver": solver, **claims}]}
    return only(judged(maze, assignment), check_id, solver)


@pytest.mark.parametrize(
    ("path", "message"),
    [
        (PATH[1:], "starts at (0,1)"),
        (PATH[:-1], "ends at (1,1)"),
        ([(0, 0), (1, 0), (1, 1), (1, 2)], "through a wall from (1,0) to (1,1)"),
        ([(0, 0), (1, 1), (1, 2)], "jumps from (0,0) to (1,1)"),
        ([(0, 0), *PATH], "stands still"),
        ([*PATH, (1, 3)], "leaves the maze"),
        ([], "empty"),
    ],
)
def test_a_listed_path_names_its_first_fault(path, message):
    result = verdict("path.valid", path=path)
    assert result.status == "failed"
    assert message in result.message


def test_only_solvers_that_promise_a_shortest_path_are_held_to_one():
    long_way = [(0, 0), (1, 0), (1, 1), (0, 1), (0, 2), (1, 2)]
    assert len(verdict("path.shortest", "bfs", LOOPED, path=long_way).cells) == 4
    assert verdict("path.shortest", "bfs", LOOPED, path=PATH).status == "passed"
    assert verdict("path.shortest", "bfs", path=[(0, 0), (1, 0), *PATH]).status == "failed"
    assert verdict("path.shortest", "bfs", path=PATH[1:]).blocked_by == "path.valid"
    report = judged({"rows": 2, "cols": 3, "passages": LOOPED, "solutions": [{"solver": "dfs", "path": long_way}]})
    assert "path.shortest" not in {result.id for result in report.checks}


def test_a_length_counts_cells():
    assert "not steps" in verdict("path.length", path=PATH, length=3).hint
    assert verdict("path.length", length=4).status == "passed"
    assert verdict("path.length", length=5).status == "failed"
    assert verdict("path.length", "bfs", LOOPED, length=5).status == "failed"
    assert verdict("path.length", passages=LOOPED, length=6, assignment=ANY_SOLVER).status == "warning"
    assert verdict("path.length", passages=FORK[1:], length=4).blocked_by == "maze.connected"


def test_a_list_of_visits_names_the_first_impossible_one():
    visits = [(0, 0), (0, 1), (1, 0), (1, 1), (1, 2)]
    result = verdict("visits.order", visits=visits)
    assert (result.status, result.cells[0]) == ("failed", (1, 0))
    assert result.message.startswith("Visit 2 is impossible")


@pytest.mark.parametrize("visits", [[], PATH[1:], [*PATH, (5, 5)]])
def test_visits_start_at_the_entrance_and_stay_in_the_maze(visits):
    assert verdict("visits.order", visits=visits).status == "failed"


def test_only_a_dfs_walk_may_list_a_cell_again():
    walk = [(0, 0), (1, 0), *PATH]
    assert verdict("visits.order", visits=walk).status == "passed"
    assert verdict("visits.order", "bfs", visits=walk).status == "failed"
    assert verdict("visits.order", visits=[*PATH, (0, 0)]).status == "failed"
    assert verdict("visits.count", visits=walk, visited=5).status == "passed"
    assert verdict("visits.count", visits=walk, visited=6).status == "failed"
    assert verdict("visits.count", "wall-follower", visits=walk, visited=6).status == "passed"


@pytest.mark.parametrize(("visited", "status"), [(3, "passed"), (4, "passed"), (5, "warning"), (2, "warning")])
def test_unordered_marks_cannot_disprove_a_count(visited, status):
    assert verdict("visits.count", marks=PATH[1:], visited=visited).status == status


def test_of_two_equal_digits_the_one_that_leads_further_is_followed():
    drawing = "DFS:\n+ +-+-+-+\n|0 1 2 3|\n+ +-+-+ +\n|1|   |4|\n+-+ +-+ +\n|      5|\n+-+-+-+ +\n"
    mirrored = "DFS:\n+ +-+-+-+\n|0 1|   |\n+ +-+-+ +\n|1|     |\n+ +-+-+ +\n|2 3 4 5|\n+-+-+-+ +\n"
    for text in (drawing, mirrored):
        assert only(judged(text), "visits.order", "dfs").message.startswith("Visit 6 is impossible")


def test_a_search_must_reach_the_exit():
    assert verdict("visits.order", visits=PATH[:-1]).status == "passed"
    assert verdict("visits.stop", visits=PATH[:-1]).status == "failed"


def test_a_bfs_that_went_on_fails_stop_even_if_a_later_visit_is_impossible():
    visits = [(0, 0), (0, 1), (1, 0), (1, 1), (0, 2), (1, 2)]
    maze = {"rows": 2, "cols": 3, "passages": FORK, "exit": [0, 1]}

    def stop(cells):
        return only(judged({**maze, "solutions": [{"solver": "bfs", "visits": cells}]}), "visits.stop", "bfs").status

    assert stop([*visits[:4], (1, 2)]) == "failed"
    assert stop([*visits[:2], (1, 2)]) == "skipped"
    assert stop(visits[:3]) == "passed"


def test_distances_in_place_of_visits_are_named_in_the_hint():
    work = correct_work(6, 6, 2)
    work.answers["bfs"].numbers = {
        cell: steps % 10 for cell, steps in nx.shortest_path_length(work.maze, (0, 0)).items()
    }
    assert "distances" in only(judged(work.text(), ANY_TREE), "visits.order", "bfs").hint


def test_a_dfs_that_turns_back_at_the_exit_and_goes_on_fails_stop_alone():
    passages = [*corridor(*PATH, (0, 2)), [(0, 0), (1, 0)]]
    assert verdict("visits.order", passages=passages, visits=[*PATH, (1, 0)]).status == "passed"
    assert verdict("visits.stop", passages=passages, visits=[*PATH, (1, 0)]).cells == ((1, 0),)


def test_marking_cells_on_push_is_only_a_warning_on_a_maze_with_loops():
    passages = [*FORK, [(1, 0), (1, 1)]]
    maze = {"rows": 2, "cols": 3, "passages": passages, "exit": [0, 2]}
    report = judged({**maze, "solutions": [{"solver": "dfs", "visits": [*PATH, (0, 2)]}]})
    assert only(report, "visits.order", "dfs").status == "warning"


def test_an_assignment_can_fix_the_order_of_neighbours():
    right_first = [(0, 0), (0, 1), (0, 2), (1, 1), (1, 2)]
    assert verdict("visits.order", assignment=RIGHT_FIRST, visits=right_first).status == "passed"
    assert "fixes the order" in verdict("visits.order", assignment=RIGHT_FIRST, visits=PATH).hint
    down_first = [(0, 0), (1, 0), (0, 1), (0, 2), (1, 1), (1, 2)]
    assert verdict("visits.order", "bfs", visits=down_first).status == "passed"
    assert verdict("visits.order", "bfs", assignment=RIGHT_FIRST, visits=down_first).status == "failed"


@pytest.mark.parametrize(
    ("dead_ends", "fixed", "free"),
    [
        ([(0, 2)], "passed", "passed"),
        ([], "failed", "passed"),
        ([(0, 2), (1, 0)], "failed", "passed"),
        ([(0, 2), (1, 1)], "failed", "failed"),
    ],
)
def test_dead_ends_follow_from_the_order(dead_ends, fixed, free):
    assert verdict("visits.order", assignment=RIGHT_FIRST, path=PATH, dead_ends=dead_ends).status == fixed
    assert verdict("visits.order", path=PATH, dead_ends=dead_ends).status == free
    assert verdict("visits.order", dead_ends=dead_ends).status == free


@pytest.mark.parametrize(
    ("claims", "message"),
    [
        ({"marks": PATH[1:-1]}, "join the entrance to the exit."),
        ({"marks": [(0, 1)], "solved": True}, "give out at (0,1)"),
        ({"marks": [*PATH, (2, 2)]}, "outside the maze"),
        ({"marks": PATH, "solved": False}, "found no way"),
    ],
)
def test_marks_join_the_entrance_to_the_exit(claims, message):
    result = verdict("visits.connected", **claims)
    assert message in result.message
    assert result.status == ("passed" if claims == {"marks": PATH[1:-1]} else "failed")


def test_a_mark_that_was_jumped_to_is_the_witness():
    passages = [*corridor(*PATH), *corridor((0, 1), (0, 2)), [(0, 0), (1, 0)]]
    maze = {"rows": 2, "cols": 3, "passages": passages, "exit": [1, 0]}
    report = judged({**maze, "solutions": [{"solver": "dfs", "marks": [(0, 0), (1, 2)]}]})
    result = only(report, "visits.connected", "dfs")
    assert (result.status, result.cells) == ("failed", ((1, 2),))


def test_a_solver_that_crashed_fails_runs():
    result = verdict("program.runs", marks=PATH, crash="StackOverflowError\n at Solver.go")
    assert (result.status, result.detail.strip()) == ("failed", "at Solver.go")


def test_a_crash_is_one_fault_and_earns_that_solver_nothing():
    solutions = [{"solver": "wall-follower", "crash": "time"}, {"solver": "bidirectional-dfs", "marks": PATH}]
    report = judged({"rows": 2, "cols": 3, "passages": FORK, "solutions": solutions}, "hex-tunnel")
    assert failures(report) == {("program.runs", "wall-follower")}
    assert only(report, "visits.connected", "wall-follower").blocked_by == "program.runs"
    assert [line.earned > 0 for line in report.rubric[-3:-1]] == [False, True]


def test_a_solver_is_not_blamed_for_a_maze_that_is_not_perfect():
    assert verdict("program.runs", passages=LOOPED, crash="time").blocked_by == "maze.acyclic"
    assert verdict("program.runs", passages=FORK[1:], crash="time").blocked_by == "maze.connected"
    assert verdict("visits.connected", passages=FORK[1:], marks=[(0, 0)]).blocked_by == "maze.connected"
    assert verdict("visits.connected", passages=FORK[:-1], marks=[(0, 0)]).status == "failed"


def test_swapped_headings_are_named_in_the_hint():
    work = correct_work(8, 8, 3)
    work.answers = {"dfs": work.answers["bfs"], "bfs": work.answers["dfs"]}
    assert "legal BFS" in only(judged(work.text(), ANY_TREE), "visits.order", "dfs").hint


def test_without_headings_the_order_tells_the_solver():
    work = correct_work(8, 8, 3)
    work.answers = dict(reversed(work.answers.items()))
    work.answers["bfs"].length += 1
    assert failures(judged(work.text(headings=False), ANY_TREE)) == {("path.length", "bfs")}


def test_two_searches_of_one_kind_do_not_pass_for_both():
    work = correct_work(8, 8, 3)
    work.answers["bfs"] = work.answers["dfs"]
    assert judged(work.text(headings=False), ANY_TREE).score < 90


def test_numbering_from_one_is_a_warning_under_format_alone():
    work = correct_work(6, 6, 2)
    for answer in work.answers.values():
        answer.numbers = numbered(answer.numbers, first=1)
    report = judged(work.text(), ANY_TREE)
    assert [result.id for result in report.checks if result.status != "passed"] == ["output.format"]
    assert report.score == 100


def test_a_missing_solver_earns_nothing():
    work = correct_work(6, 6, 2)
    del work.answers["bfs"]
    report = judged(work.text(), ANY_TREE)
    assert failures(report) == {("output.sections", None)}
    assert {result.status for result in report.checks if result.solver == "bfs"} == {"skipped"}
    assert [line.earned for line in report.rubric if line.name.startswith("BFS")] == [0, 0, 0, 0]


@pytest.mark.parametrize(("line", "check_id"), [("Length", "path.length"), ("Visited", "visits.count")])
def test_a_missing_line_earns_nothing(line, check_id):
    lines = correct_work(6, 6, 2).text().splitlines(keepends=True)
    report = judged("".join(text for text in lines if not text.startswith(line)), ANY_TREE)
    assert failures(report) == {("output.sections", None)}
    assert only(report, check_id, "dfs").blocked_by == "output.sections"


def test_the_first_line_and_the_bare_maze_are_sections():
    text = model_output(load_assignment("union-find"))
    assert "<pre>" in only(judged(text.removeprefix("<pre>\n"), "union-find"), "output.sections").message
    assert failures(judged("$ ./maze\n" + text, "union-find")) == set()
    assert "by itself" in only(judged("<pre>\n" + text[text.index("DFS") :], "union-find"), "output.sections").message


def test_a_mark_in_a_gap_off_the_path_is_only_a_departure():
    drawing = "+ +-+-+\n|###  |\n+#+#+-+\n| |###|\n+-+-+ +\n"
    assert only(judged(drawing), "path.valid").status == "passed"
    assert "between (0,0) and (1,0) is marked" in only(judged(drawing), "output.format").message
    assert only(judged(drawing.replace("+#+#", "+ +#")), "path.valid").status == "passed"


def published(**recipe):
    return replace(DFS_BFS, cases=(), recipe=replace(DFS_BFS.recipe, **{"required": True, **recipe}))


def printed(assignment):
    return model_output(assignment, [Case("8x8", 8, 8, generator="backtracker", solvers=("dfs", "bfs"))])


def test_another_recipe_costs_nothing_unless_the_recipe_is_published():
    other = printed(published(seed=5))
    assert judged(other, DFS_BFS).score == 100
    report = judged(other, published())
    assert failures(report) == {("rerun.reference", None)}
    assert report.score < 100
    assert only(report, "rerun.reference").message.startswith("At step ")
    assert only(judged(printed(published()), published()), "rerun.reference").status == "passed"


def test_a_published_recipe_fixes_the_order_of_visits():
    options = {**DFS_BFS.recipe.options, "search_order": ("left", "up", "right", "down")}
    report = judged(printed(published(options=options)), published())
    assert [check_id for check_id, _ in failures(report)] == ["rerun.reference"]


@pytest.mark.parametrize("claim", ["length", "visited"])
def test_a_json_maze_that_states_its_origin_is_rerun(claim):
    model = mazeref.generate(mazeref.Grid("hex", 5, 6), "prim", 3, "msvc")
    maze = json.loads(mazeref.to_json(model, [mazeref.solve(model, "bfs")]))
    assert only(judged(maze), "rerun.reference").status == "passed"
    assert only(judged({**maze, "seed": 4}), "rerun.reference").walls
    assert "rerun.reference" not in {result.id for result in judged({**maze, "rng": "my own"}).checks}
    maze["solutions"][0][claim] += 1
    assert only(judged(maze), "rerun.reference", "bfs").status == "failed"


def test_a_wall_that_the_reference_leaves_standing_is_named():
    maze = json.loads(mazeref.to_json(mazeref.generate(mazeref.Grid("square", 2, 2), seed=7), []))
    maze["passages"].append([[0, 0], [1, 0]])
    result = only(judged(maze), "rerun.reference")
    assert (result.status, result.walls) == ("failed", (((0, 0), (1, 0)),))


def test_a_recipe_that_the_reference_cannot_follow_fails():
    maze = {"rows": 1, "cols": 2, "passages": FORK[:1], "generator": "braid", "seed": 1, "rng": "java"}
    assert only(judged(maze), "rerun.reference").status == "failed"


def test_a_stated_seed_follows_the_assignments_recipe_only_with_its_random_source():
    for rng, recipe in (("java", mazeref.Recipe(**DFS_BFS.recipe.options)), ("glibc", mazeref.Recipe())):
        model = mazeref.generate(mazeref.Grid("square", 5, 5), seed=2, rng=rng, recipe=recipe)
        maze = {**json.loads(mazeref.to_json(model, [])), "recipe": {}}
        assert only(judged(maze, DFS_BFS), "rerun.reference").status == "passed"


@pytest.mark.parametrize("claim", ["path", "visits", "dead_ends"])
def test_each_list_of_cells_is_compared_with_the_reference(claim):
    model = mazeref.generate(mazeref.Grid("square", 6, 6), "prim", 3)
    cells = list(getattr(mazeref.solve(model, "dfs"), claim))
    for claimed, status in ((cells, "passed"), (cells[:-1], "failed")):
        maze = {**json.loads(mazeref.to_json(model, [])), "solutions": [{"solver": "dfs", claim: claimed}]}
        assert [result.status for result in judged(maze).checks if result.id == "rerun.reference"] == [status]


def test_a_given_maze_is_not_held_to_the_published_recipe():
    other = printed(published(seed=5))
    assignment = replace(published(), maze=replace(DFS_BFS.maze, given=(other.encode(),)))
    assert judged(other, assignment).score == 100


@pytest.mark.parametrize(
    ("drawing", "message"),
    [
        ("+ +-+-+\n|# #  |\n+ + +-+\n| |  #|\n+-+-+ +\n", "breaks off at (0,1)"),
        ("+ +-+-+\n|#    |\n+ + +-+\n|#|# #|\n+-+-+ +\n", "through the wall between (1,0) and (1,1)"),
        ("+ +-+-+\n|  #  |\n+ + +-+\n| |# #|\n+-+-+ +\n", "leaves out the entrance"),
        ("+ +-+-+\n|# # #|\n+ + +-+\n| |# #|\n+-+-+ +\n", "1 cell off the path, first (0,2)"),
        ("+ +-+-+\n|# # #|\n+ + + +\n|#|# #|\n+-+-+ +\n", "off the path"),
    ],
)
def test_a_drawn_path_with_no_list_names_its_fault(drawing, message):
    result = only(judged("DFS:\n" + drawing), "path.valid", "dfs")
    assert result.status == "failed"
    assert message in result.message


def test_in_postscript_every_step_is_stroked_and_none_crosses_a_wall():
    assignment = load_assignment("pathfinder")
    reading = read(model_output(assignment, assignment.cases[1:2]).encode())
    (parsed,) = reading.mazes
    (solution,) = parsed.solutions
    drawn = solution.drawn_path
    wall = next(pair for pair in inner_walls("square", 5, 5) if not parsed.maze.graph.has_edge(*pair))
    for gaps, message in ((drawn.gaps - {min(drawn.gaps)}, "breaks between"), (drawn.gaps | {wall}, "goes through")):
        spoilt = replace(parsed, solutions=(replace(solution, drawn_path=replace(drawn, gaps=gaps)),))
        _, results = run_checks(Evidence(assignment, (Output(replace(reading, mazes=(spoilt,)), "maze.ps"),)))
        (fault,) = (result for result in results if result.status == "failed")
        assert (fault.id, message in fault.message) == ("path.valid", True)


def test_dead_ends_are_not_judged_where_there_is_no_way_through():
    assert verdict("visits.order", passages=FORK[1:], dead_ends=[]).blocked_by == "maze.connected"


def test_harmless_departures_are_noted():
    def departures(text, assignment):
        return " ".join(result.message for result in judged(text, assignment).checks if result.status == "warning")

    assert "in the json format" in departures(model_output(DFS_BFS, DFS_BFS.cases[:1], "json"), DFS_BFS)
    in_gaps = replace(ANY_TREE, output=replace(ANY_TREE.output, marks_in_gaps=True))
    assert "not in every gap" in departures(correct_work(4, 4, 1).text(), in_gaps)
    assert departures(correct_work(4, 4, 1).text(), ANY_TREE) == ""
    row = "DFS:\n+  " + "+--" * 11 + "+\n|" + " ".join(f"{n:2}" for n in range(12)) + "|\n" + "+--" * 11 + "+  +\n"
    assert "whole numbers" in departures(row, None)


def test_an_order_that_suits_both_searches_takes_the_name_left_over():
    work = correct_work(1, 5, 1)
    text = work.text().replace("BFS:", "")
    assert judged(text, ANY_TREE).score == 100
    both = {"visits": [(0, 0), (0, 1), (1, 1), (1, 2)]}
    maze = {"rows": 2, "cols": 3, "passages": corridor(*PATH), "solutions": [both, {**both, "solver": "dfs"}]}
    assert [result.solver for result in judged(maze, ANY_TREE).checks if result.id == "visits.order"] == ["bfs", "dfs"]


@pytest.mark.parametrize(("visited", "status"), [(None, "passed"), (3, "skipped")])
def test_the_one_path_of_a_perfect_maze_may_be_shown_once(visited, status):
    work = correct_work(5, 5, 1)
    numbers = dict(list(work.answers["dfs"].numbers.items())[:visited])
    bfs_part = work.text().partition("BFS:")[2]
    report = judged(f"{work.drawing()}\nDFS:\n{work.drawing(numbers)}\nBFS:{bfs_part}", ANY_TREE)
    assert (only(report, "path.valid", "dfs").status, only(report, "output.sections").status) == (status, "failed")
