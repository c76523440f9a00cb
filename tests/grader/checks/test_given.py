"""Answers to a given maze, mazes of tiles, bad input and expected text."""

import heapq
import json
import random
from dataclasses import replace
from itertools import count, product

import networkx as nx
import pytest

from mazegrade.checks import run_checks
from mazegrade.checks.path import route, valid
from mazegrade.formats import read, read_given
from mazegrade.model.assignment import Assignment, Case, MazeRules, OutputRules, SolvingRules, Tiles
from mazegrade.model.evidence import Evidence, Output
from mazegrade.model.program import Build, Run
from mazegrade.report.html.picture import pictures_of
from mazegrade.report.text_sketch import draw

TILES = Assignment(
    "tiles",
    tiles=Tiles(wall="#", free=".", path="o", costs=(("~", 5),)),
    maze=MazeRules(grid="tiles", ends="corners"),
    solving=SolvingRules(shortest=("bfs", "ucs", "astar")),
    output=OutputRules(no_path=("no way",)),
)
BEND, BLOCKED, ROOM = ".#.../.#.#./...#.", "..#../..#../..#..", "..../..../...."


def text(rows):
    return (rows.replace("/", "\n") + "\n").encode()


def solving(maze, printed, status=0, solver="any", **about):
    case = Case(maze, 0, 0, "tiles", solvers=(solver,), given=text(maze), **about)
    return case, Run("crash" if status else "ok", status, text(printed))


def making(printed, **about):
    rows = printed.split("/")
    return Case("made", len(rows), len(rows[0]), "tiles", **about), Run("ok", 0, text(printed))


def results(*runs, rules=TILES):
    outputs = []
    for case, run in runs:
        given = read_given(case.given, rules, case) if case.given and not case.bad_input else None
        outputs.append(Output(read(run.stdout, rules, given), "stdout", case, run, given=given))
    rules = replace(rules, cases=tuple(case for case, _ in runs))
    return run_checks(Evidence(rules, tuple(outputs), Build(True, "c", "Built")))[1]


def faults(*runs, rules=TILES):
    return {result.id: result.status for result in results(*runs, rules=rules) if result.status != "passed"}


@pytest.mark.parametrize(
    ("maze", "printed", "expected"),
    [
        (BEND, "o#ooo/o#o#o/ooo#o", {}),
        (ROOM, "oooo/oooo/oooo", {}),
        (ROOM, "oo../oo../oooo", {}),
        (ROOM, "oo../oo../.ooo", {"path.valid": "failed"}),  # the marks form a square that no walk covers
        (BEND, "o#ooo/o#.#o/ooo#o", {"path.valid": "failed"}),
        (BEND, "ooooo/.#.#o/...#o", {"path.valid": "failed"}),
        (BEND, "o.ooo/o#o#o/ooo#o", {"maze.given": "failed"}),
        (BEND, "No way.", {"path.none": "failed", "path.valid": "skipped"}),
        (BLOCKED, "no  WAY", {}),
        (BLOCKED, "ooooo/..#.o/..#.o", {"path.none": "failed"}),
        (BLOCKED, BLOCKED, {"path.none": "failed"}),
        ("#./..", "no way", {}),
    ],
)
def test_an_answer_is_judged_on_the_given_maze(maze, printed, expected):
    assert faults(solving(maze, printed)) == expected


def test_a_maze_of_the_programs_own_earns_nothing_though_its_path_fits():
    found = faults(solving(ROOM, "oooo/###o/###o"))
    assert (found["maze.given"], found["path.valid"]) == ("failed", "skipped")


def test_the_instructors_loops_are_not_the_students():
    judged = {result.id for result in results(solving(ROOM, "oooo/...o/...o")) if result.id.startswith("maze.")}
    assert judged == {"maze.given"}


def test_finding_no_path_in_any_maze_earns_nothing():
    found = results(solving(BLOCKED, "no way"), solving(BEND, "no way"))
    assert [result.status for result in found if result.id == "path.none"] == ["failed", "failed"]


@pytest.mark.parametrize(
    ("run", "expected"),
    [
        (solving(BLOCKED, "no way", 84), {}),
        (solving(BLOCKED, "no way", -11), {"program.runs": "failed"}),
        (solving(BLOCKED, "no way", 0, exit_status=(1,)), {"program.runs": "failed"}),
        (solving(BEND, "o#ooo/o#o#o/ooo#o", 1), {"program.runs": "failed"}),
        (solving(BEND, "o#ooo/o#o#o/ooo#o", 1, exit_status=(0, 1)), {}),
    ],
)
def test_exit_statuses(run, expected):
    assert faults(run) == expected


@pytest.mark.parametrize(
    ("solver", "printed", "is_best"),
    [("ucs", "o~ooo/o#o#o/ooo#o", True), ("ucs", "ooooo/.#.#o/...#o", False), ("bfs", "ooooo/.#.#o/...#o", True)],
)
def test_with_costs_shortest_means_cheapest_but_for_bfs(solver, printed, is_best):
    rules = replace(TILES, tiles=replace(TILES.tiles, costs=(("~", 9),)))
    found = faults(solving(".~.../.#.#./...#.", printed, solver=solver), rules=rules)
    assert found == ({} if is_best else {"path.shortest": "failed"})


@pytest.mark.parametrize(
    ("path", "allowed"),
    [([(0, 0), (0, 1), (0, 0), (1, 0), (1, 1)], "may_revisit"), ([(1, 1), (1, 0), (0, 0)], "either_way")],
)
def test_a_path_goes_back_or_backwards_only_where_that_is_allowed(path, allowed):
    run = solving("../..", json.dumps({"solutions": [{"path": path}]}))
    assert faults(run) == {"path.valid": "failed"}
    assert faults(run, rules=replace(TILES, solving=SolvingRules(**{allowed: True}))) == {}


def test_a_length_counts_steps_where_that_is_declared():
    rules = replace(TILES, output=OutputRules(length_counts="steps", sections=("length",)))
    assert faults(solving(BEND, "o#ooo/o#o#o/ooo#o/Length: 10"), rules=rules) == {}
    assert faults(solving(BEND, "o#ooo/o#o#o/ooo#o/Length: 11"), rules=rules) == {"path.length": "failed"}


def test_marks_pass_exactly_when_some_order_of_them_is_a_path():
    dice, room = random.Random(1), nx.grid_2d_graph(4, 5)
    verdicts = set()
    for _ in range(150):
        marks = {cell for cell in room if dice.random() < 0.8} | {(0, 0), (3, 4)}
        paths = nx.all_simple_paths(room.subgraph(marks), (0, 0), (3, 4))
        is_path = any(len(path) == len(marks) for path in paths)
        printed = "/".join("".join("o" if (row, col) in marks else "." for col in range(5)) for row in range(4))
        assert faults(solving("/".join(["....."] * 4), printed)) == ({} if is_path else {"path.valid": "failed"})
        verdicts.add(is_path)
    assert verdicts == {True, False}


def test_an_order_that_is_not_found_within_the_bound_is_a_warning(monkeypatch):
    monkeypatch.setattr(route, "SPARE_STEPS", -1000)
    monkeypatch.setattr(route, "_fits_a_fixed_order", lambda *_: False)
    monkeypatch.setattr(valid, "is_plain_walk", lambda *_: False)
    assert faults(solving("/".join(["....."] * 5), "ooo../ooooo/ooooo/ooooo/ooooo")) == {"path.valid": "warning"}


def search(graph, costs, solver, dice, marks_on_push, tests_on_push):
    """A student's search from (0,0) to the far corner, with random neighbour order and ties. Returns its expansions."""
    goal, turns = max(graph), count()
    fringe, seen, expanded = [(0, 0, 0, (0, 0))], {(0, 0)}, []
    while True:
        _, _, cost, cell = heapq.heappop(fringe)
        if cell == goal:
            return expanded
        if cell in expanded:
            continue
        expanded.append(cell)
        if tests_on_push and goal in graph[cell]:
            return expanded
        for near in dice.sample(sorted(graph[cell]), len(graph[cell])):
            if near not in (seen if marks_on_push else expanded):
                seen.add(near)
                onward, turn = cost + costs.get(near, 1), next(turns)
                keys = {"dfs": -turn, "bfs": turn, "ucs": onward, "astar": onward + sum(goal) - sum(near)}
                heapq.heappush(fringe, (keys[solver], dice.random(), onward, near))


def expansions(solver, claimed, seed, marks_on_push=False, tests_on_push=False):
    dice = random.Random(seed)
    while True:
        tiles = {cell: dice.choice("......~~##") for cell in product(range(8), range(9))} | {(0, 0): ".", (7, 8): "."}
        graph = nx.grid_2d_graph(8, 9).subgraph(cell for cell, tile in tiles.items() if tile != "#")
        if nx.has_path(graph, (0, 0), (7, 8)):
            break
    costs = {cell: 5 for cell, tile in tiles.items() if tile == "~"}
    visits = search(graph, costs, solver, dice, marks_on_push, tests_on_push)
    maze = "/".join("".join(tiles[row, col] for col in range(9)) for row in range(8))
    return faults(solving(maze, json.dumps({"solutions": [{"visits": visits}]}), solver=claimed))


SEARCHES = ("dfs", "bfs", "ucs", "astar")


@pytest.mark.parametrize("solver", SEARCHES)
def test_every_legal_order_of_expansion_passes(solver):
    # An A* that marks on push can miss a cheaper way to a waiting cell, so that is no legal A*.
    for seed, marks, tests in product(range(25), (False, solver != "astar"), (False, True)):
        assert expansions(solver, solver, seed, marks, tests) == {}, (seed, marks, tests)


@pytest.mark.parametrize(("solver", "claimed"), [pair for pair in product(SEARCHES, repeat=2) if pair[0] != pair[1]])
def test_another_searchs_order_fails(solver, claimed):
    assert expansions(solver, claimed, 3)["visits.order"] == "failed"


@pytest.mark.parametrize(
    ("run", "expected"),
    [
        (making(BEND), {}),
        (making(ROOM), {"maze.acyclic": "failed"}),
        (making(ROOM, loops="demanded", least_loops=6), {}),
        (making(ROOM, loops="demanded", least_loops=7), {"maze.loops": "failed"}),
        (making("..#./#.##/#..."), {"maze.connected": "failed"}),
        (making("..#./#.##/#...", reach="ends"), {}),
        (making("..#./#.#./#.#.", reach="ends"), {"maze.connected": "failed"}),
        (making("..../#.##/#..#"), {"maze.openings": "failed"}),
    ],
)
def test_a_maze_of_tiles_is_held_to_its_case(run, expected):
    assert faults(run) == expected


@pytest.mark.parametrize(
    ("rule", "right", "wrong", "check"),
    [
        ({"no_open_block": 3}, "..#./..../....", ".#.../...../.....", "maze.blocks"),
        ({"no_solid_block": 2}, "..../#.#./#.#.", "..../##../##..", "maze.blocks"),
        ({"ends": "gaps"}, "####/..../####", "#.##/..../####", "maze.openings"),
    ],
)
def test_rules_on_blocks_and_gaps(rule, right, wrong, check):
    rules = replace(TILES, maze=replace(TILES.maze, loops="allowed", **rule))
    assert (faults(making(right), rules=rules), faults(making(wrong), rules=rules)) == ({}, {check: "failed"})


def test_a_generator_is_judged_on_the_lattice_of_its_tiles():
    backtracked, comb = "...../####./...../.####/.....", "......./.#.#.#./.#.#.#./.#.#.#./.#.#.#."
    assert faults(making(backtracked, generator="backtracker")) == {}
    assert faults(making(comb, generator="backtracker")) == {"generator.algorithm": "failed"}


def refusing(printed, status=0, errors=b"", **about):
    return Case("bad", 0, 0, bad_input=True, **about), Run("crash" if status else "ok", status, text(printed), errors)


@pytest.mark.parametrize(
    ("run", "is_right"),
    [
        (refusing("Bad size."), True),
        (refusing("", 84, exit_status=(84,)), True),
        (refusing("", 1, b"invalid MAZE", expect=("Wrong|Invalid maze.",)), True),
        (refusing(""), False),
        (refusing(BEND), False),
        (refusing("", 1, exit_status=(84,)), False),
        (refusing("", -11), False),
        (refusing("not found", 127), False),
        (refusing("", 1, b"Traceback (most recent call last):\nValueError"), False),
    ],
)
def test_bad_input_is_refused_without_a_crash(run, is_right):
    assert faults(run, making(BEND)) == ({} if is_right else {"input.refused": "failed"})


def test_refusing_every_input_earns_nothing():
    case, run = refusing("Bad size.", 84, exit_status=(84,))
    assert faults((case, run), (making(BEND)[0], run))["input.refused"] == "failed"


@pytest.mark.parametrize(
    ("answers", "statuses"),
    [
        (("Correct path", "incorrect path"), ["passed", "passed"]),
        (("incorrect path", "incorrect path"), ["failed", "failed"]),
        (("correct path", "no idea"), ["passed", "failed"]),
    ],
)
def test_expected_text_is_whole_words_and_must_follow_the_input(answers, statuses):
    cases = [Case(due, 0, 0, path="F", expect=(due,)) for due in ("correct path", "incorrect path")]
    found = results(*((case, Run("ok", 0, text(answer))) for case, answer in zip(cases, answers, strict=True)))
    assert [result.status for result in found if result.id.startswith("output.")] == statuses


def test_a_witness_on_tiles_is_drawn_on_the_given_maze():
    (result,) = (result for result in results(solving(BEND, "ooooo/.#.#o/...#o")) if result.status == "failed")
    assert draw(result, result.sketch)[1:3] == ["   0  S [#] o  o  o", "   1  . ### . ### o"]
    assert pictures_of(result)[0].solid.count("z") == 4


def test_a_maze_that_got_no_answer_loses_only_what_a_right_answer_earns():
    runs = [solving(BEND, "o#ooo/o#o#o/ooo#o"), *((solving(maze, "")[0], Run("ok", 0)) for maze in (ROOM, BLOCKED))]
    skips = {(result.case, result.id) for result in results(*runs) if result.status == "skipped"}
    assert {(ROOM, "maze.given"), (ROOM, "path.valid"), (BLOCKED, "path.none")} <= skips
    assert not {(BLOCKED, "maze.given"), (BLOCKED, "path.valid")} & skips
