"""`mazegrade verify`, on the presets and on assignments that are weak or unfair on purpose."""

from dataclasses import replace

import pytest

from mazegrade.assignment import PRESETS, load_assignment
from mazegrade.errors import UsageError
from mazegrade.verify import verify
from support import mazegrade

# Real faults that the catalogue must hold for each preset, with the check that answers each.
KNOWN = {
    "dfs-bfs": {
        "backtracker: no fixed seed": "rerun.repeatable",
        "dfs: goes on after the exit": "visits.stop",
        "bfs: solves another maze": "maze.same",
        "bfs: a visited cell skipped": "visits.order",
        "bfs: distances in place of the visit order": "visits.order",
        "bfs: timestamps in place of the visit order": "visits.order",
        "dfs: a count that differs from the visits": "visits.count",
        "no openings in the border": "maze.openings",
    },
    "union-find": {
        "a crash on sizes that are not square": "program.runs",
        "the first line left out": "output.sections",
    },
    "pathfinder": {
        "kruskal: one maze for every seed": "generator.random",
        "dfs: neighbours tried in the wrong order": "visits.order",
    },
    "hex-tunnel": {
        "prim: a fixed comb": "generator.algorithm",
        "wall-follower: marks every cell": "visits.order",
        "wall-follower: knocks walls down": "maze.same",
        "the exit moved": "maze.openings",
        "a tunnel deleted": "maze.tunnels",
        "a crash on one row or one column": "program.runs",
        "a backtracker that is not depth-first": "generator.algorithm",
        "prim: a growing tree in its place": "generator.algorithm",
        "wall-follower: never ends": "program.runs",
        "bidirectional-dfs: gives up, and claims to have solved it": "visits.connected",
    },
    "braid": {"dead ends in a braid": "maze.braid", "astar: a path that is not a shortest one": "path.shortest"},
    "dante": {
        "a loop too few": "maze.loops",
        "changes the maze": "maze.given",
        "refuses with the wrong exit status": "input.refused",
    },
    "tile-bfs": {
        "bfs: a path that is not a shortest one": "path.shortest",
        "bfs: claims a path where there is none": "path.none",
    },
    "pacman": {"ucs: counts steps, not their costs": "path.shortest", "astar: a visited cell skipped": "visits.order"},
    "a-maze-ing": {"a loop too few": "maze.loops", "an open area": "maze.blocks", "the exit moved": "maze.openings"},
    "menu-maze": {"a solid block of wall": "maze.blocks", "a hole in the border": "maze.openings"},
    "turn-by-turn": {"gives every path the same verdict": "output.expected", "any: a path through walls": "path.valid"},
}


def assignment_file(folder, text):
    path = folder / "assignment.toml"
    path.write_text(text)
    return str(path)


def small(folder, more="", preset="dfs-bfs"):
    return load_assignment(assignment_file(folder, f'extends = "{preset}"\ncases = [{{ rows = 7, cols = 7 }}]\n{more}'))


def problems(assignment):
    return {outcome.name: outcome.reason for outcome in verify(assignment).problems}


@pytest.mark.parametrize("preset", PRESETS)
def test_every_preset_passes(preset):
    found = verify(load_assignment(preset))
    assert found.problems == []
    assert len(found.correct) > 5
    assert all(fault.marks_lost > 0 for fault in found.faults if fault.result == "caught")
    assert KNOWN[preset].items() <= {fault.name: fault.check for fault in found.faults}.items()


def test_a_rubric_that_ignores_a_check_misses_its_faults(tmp_path):
    assignment = small(tmp_path)
    rubric = tuple(item for item in assignment.rubric if item.name != "DFS stops at the exit")
    missed = problems(replace(assignment, rubric=rubric))
    assert missed["dfs: goes on after the exit"] == "visits.stop fails, and the rubric takes no marks for that"
    assert "bfs: goes on after the exit" not in missed


def test_square_cases_miss_faults_of_shape_and_small_ones_miss_impostors(tmp_path):
    assert {
        "a crash on sizes that are not square",
        "rows and columns swapped",
        "kruskal: Prim's algorithm in its place",
    } <= problems(small(tmp_path, preset="union-find")).keys()


def test_a_rubric_may_charge_for_warnings(tmp_path):
    assignment = small(tmp_path)
    rubric = tuple(replace(item, warning_credit=0) for item in assignment.rubric)
    found = verify(replace(assignment, rubric=rubric, cases=(replace(assignment.cases[0], rows=14, cols=14),)))
    assert {fault.result for fault in found.faults} == {"caught"}


@pytest.mark.parametrize(
    ("more", "fault", "is_tried"),
    [
        ("[recipe]\nrequired = true", "not the published recipe", True),
        ("[maze]\nroot = [0, 0]", "a backtracker that starts in the wrong cell", True),
        ('[submission]\nkind = "output"', "a crash", False),
    ],
)
def test_the_catalogue_follows_the_assignment(tmp_path, more, fault, is_tried):
    found = verify(small(tmp_path, more))
    assert {outcome.result for outcome in found.correct} == {"accepted"}
    assert (fault in found.left_out) != is_tried
    assert fault not in [outcome.name for outcome in found.problems]


def test_an_assignment_that_correct_work_cannot_meet(tmp_path):
    assignment = small(tmp_path)
    unfair = replace(
        assignment,
        output=replace(assignment.output, format="ps"),
        cases=(replace(assignment.cases[0], solvers=("dfs",)),),
    )
    assert "output.sections" in problems(unfair)["the reference"]


def test_an_assignment_with_no_cases_is_refused():
    with pytest.raises(UsageError, match="no cases"):
        verify(replace(load_assignment("dfs-bfs"), cases=()))


def test_the_command_prints_a_table_and_names_what_is_missed(tmp_path):
    weak = mazegrade("verify", assignment_file(tmp_path, 'extends = "dfs-bfs"\ncases = [{ rows = 4, cols = 4 }]'))
    assert weak.returncode == 1
    assert "Missed: a loop, but only above 4x4 (no case shows it to maze.acyclic)." in weak.stdout
    assert ["backtracker:", "a", "loop", "maze.acyclic", "18", "caught"] in map(str.split, weak.stdout.splitlines())
    sound = mazegrade("verify", assignment_file(tmp_path, 'extends = "dfs-bfs"\ncases = [{ rows = 14, cols = 14 }]'))
    assert (sound.returncode, sound.stderr) == (0, "")
    assert mazegrade("verify", "no-such-preset").returncode == 2


def test_work_not_done_is_shown_with_what_it_earns(tmp_path):
    earns = {one.name: (one.earns, one.result) for one in verify(small(tmp_path)).shortcuts}
    assert earns["stored answers for each size"] == (21, "caught")
    assert earns["no generator: solves a maze that it ships"] == (75, "caught")
    assert earns["a 1x1 maze, as an output file"] == (0, "caught")
    assert earns["tests that check nothing"] == (90, "caught")
    assert earns["a copy of the reference"] == (100, "flagged")


def test_an_assignment_that_demands_nothing_is_not_well(tmp_path):
    empty = load_assignment(assignment_file(tmp_path, "cases = [{ rows = 6, cols = 9 }, { rows = 20, cols = 20 }]"))
    assert "demands nothing" in problems(empty)["any bare maze of the right size"]
