"""How a program is given its size, and which of its outputs is judged."""

from dataclasses import replace

import pytest

from mazegrade.model.assignment import Assignment
from program_support import (
    PYTHON_MAZE,
    TIGHT,
    assignment_of,
    edited,
    examined,
    faults,
    python_report,
    results,
    statuses,
    write_project,
)

SIZE = "rows, cols = int(sys.argv[1]), int(sys.argv[2])"
PRINT = "    print(text)\n"
SAVE = '    with open("maze.txt", "w") as file:\n        file.write(text)\n'
ASSIGNMENT = assignment_of("dfs-bfs", "4x4", "6x6", "8x8")
OPTIONS = """import argparse
    parser = argparse.ArgumentParser()
    for name in ("--rows", "--cols"):
        parser.add_argument(name, type=int, required=True)
    rows, cols = vars(parser.parse_args()).values()"""


def graded(tmp_path, *pairs, assignment=ASSIGNMENT, files=None, sandbox="required"):
    project = {"maze.py": edited(PYTHON_MAZE, *pairs), **(files or {})}
    return examined(write_project(tmp_path / "work", project), assignment, sandbox)


def sizes(report):
    return [(maze.rows, maze.cols) for maze in report.mazes]


@pytest.mark.parametrize(
    ("reads", "how"),
    [
        (SIZE, "as arguments"),
        ("rows = cols = int(sys.argv[1]) if len(sys.argv) == 2 else 4", "as one argument"),
        (OPTIONS, "after --rows and --cols"),
        ('rows, cols = int(input("Rows? ")), int(input("Columns? "))', "on stdin"),
        ('rows, cols = map(int, input("Size? ").split())', "on one line"),
        ("rows = cols = int(input())\n    input()\n    input()", "empty lines"),
    ],
)
def test_the_size_reaches_the_program(tmp_path, reads, how):
    report = graded(tmp_path, (SIZE, reads))
    assert (faults(report), sizes(report)) == (set(), [(4, 4), (6, 6), (8, 8)])
    assert how in report.notes[0]


@pytest.mark.parametrize("crashing", [{4}, {8}, {4, 6}, {6, 8}, {4, 8}])
def test_a_crash_costs_its_size_alone(tmp_path, crashing):
    reads = f"rows, cols = map(int, sys.argv[1:] or (5, 5))\n    assert rows not in {crashing}"
    report = graded(tmp_path, (SIZE, reads))
    assert statuses(report, "program.runs") == ["failed" if size in crashing else "passed" for size in (4, 6, 8)]
    assert sizes(report) == [(size, size) for size in (4, 6, 8) if size not in crashing]


def test_a_time_out_costs_its_size_alone_and_what_came_before_it_is_judged(tmp_path):
    stalls = SAVE + "    if rows == 6:\n        __import__('time').sleep(20)\n"
    report = graded(tmp_path, (SAVE, stalls), assignment=replace(ASSIGNMENT, limits=TIGHT))
    assert statuses(report, "program.runs") == ["passed", "failed", "passed"]
    assert (faults(report), len(report.mazes)) == ({"program.runs"}, 3)


@pytest.mark.parametrize("flood", ["'x\\n' * 1000", "text"])
def test_a_flood_does_not_bury_the_maze_before_it(tmp_path, flood):
    floods = SAVE + f"    for _ in range(20000):\n        print({flood})\n"
    one_case = assignment_of("dfs-bfs", "4x4", limits=replace(TIGHT, cpu_seconds=5, wall_seconds=9, output_mb=4))
    report = graded(tmp_path, (SAVE, floods), assignment=one_case)
    assert (faults(report), sizes(report)) == ({"program.runs"}, [(4, 4)])


def test_where_the_sheet_fixes_the_command_line_a_default_does_not_hide_a_crash(tmp_path):
    strict = replace(ASSIGNMENT, run=replace(ASSIGNMENT.run, own_sizes=False))
    report = graded(tmp_path, (SIZE, "rows, cols = sys.argv[1:] or (4, 4)"), assignment=strict)
    assert statuses(report, "program.runs") == ["failed"] * 3


def test_a_wrong_size_at_the_one_size_that_works_does_not_hide_the_crashes(tmp_path):
    report = graded(tmp_path, (SIZE, "rows = cols = {'4': 5}[sys.argv[1]]"))
    assert statuses(report, "program.runs") == ["passed", "failed", "failed"]


def test_a_wrong_size_is_not_mistaken_for_a_fixed_one(tmp_path):
    report = graded(tmp_path, (SIZE, "rows = cols = int(sys.argv[1]) + 1"))
    assert statuses(report, "maze.size") == ["failed"] * 3


@pytest.mark.parametrize("mentions", ["", "  # sys.argv, input()"])
def test_a_program_with_its_own_sizes_is_judged_on_them(tmp_path, mentions):
    own = (SIZE + "\n    text = report(rows, cols)", f'text = "\\n".join(report(n, n) for n in (4, 8, 9)){mentions}')
    report = graded(tmp_path, own)
    assert (faults(report), sizes(report)) == (set(), [(4, 4), (8, 8), (9, 9)])
    assert statuses(report, "program.runs") == ["passed"]
    assert "takes no size" in report.notes[1]


def test_where_the_sheet_fixes_the_command_line_a_fixed_size_fails(tmp_path):
    strict = replace(ASSIGNMENT, run=replace(ASSIGNMENT.run, own_sizes=False))
    report = graded(tmp_path, (SIZE, "rows = cols = 6"), assignment=strict)
    assert statuses(report, "maze.size") == ["failed", "passed", "failed"]


def test_of_several_programs_the_fullest_is_judged(tmp_path):
    bare = edited(PYTHON_MAZE, ('("DFS", "BFS")', "()"))
    report = examined(write_project(tmp_path / "work", {"main.py": bare, "solver.py": PYTHON_MAZE}), ASSIGNMENT)
    assert faults(report) == set()
    assert "solver.py" in report.notes[0]


def test_a_program_that_makes_its_maze_goes_before_one_that_only_solves_a_sample(tmp_path):
    solver, maker = (edited(PYTHON_MAZE, (SIZE, f"rows = cols = {size}")) for size in (4, 6))
    files = {"main.py": solver, "other.py": maker, "sample.txt": python_report(4).split("DFS:")[0]}
    assert sizes(examined(write_project(tmp_path / "work", files), ASSIGNMENT)) == [(6, 6)]


@pytest.mark.parametrize(("left_out", "missing"), [(PRINT, "standard output"), (SAVE, "saved in a file")])
def test_a_missing_copy_costs_only_its_section(tmp_path, left_out, missing):
    report = graded(tmp_path, (left_out, ""), files={"maze.txt": python_report(4)})
    assert faults(report) == {"output.sections"}
    assert all(missing in result.message for result in results(report, "output.sections"))
    assert len(report.mazes) == 3


def test_a_report_split_over_files_is_read_as_one(tmp_path):
    split = """    maze, rest = text.split("DFS:")
    dfs, bfs = rest.split("BFS:")
    for name, part in (("maze", maze), ("dfs", "DFS:" + dfs), ("bfs", "BFS:" + bfs)):
        open(name + ".txt", "w").write(part)
    print(maze)
"""
    assert faults(graded(tmp_path, (PRINT + SAVE, split))) == set()


@pytest.mark.parametrize(
    "program",
    [
        "pass",
        "import os; os.utime('maze.txt')",
        "open('maze.txt', 'a').write('done')",
        "import shutil; shutil.copy('maze.txt', 'out.txt')",
        "print(open('maze.txt').read())",
    ],
)
def test_a_shipped_maze_is_never_the_programs_work(tmp_path, program):
    report = examined(write_project(tmp_path / "work", {"maze.py": program, "maze.txt": python_report(4)}), ASSIGNMENT)
    assert report.mazes == ()
    assert "output.readable" in faults(report)
    assert set(statuses(report, "rerun.repeatable")) == {"skipped"}


@pytest.mark.parametrize("mode", ["w", "a"])
def test_a_program_may_write_over_or_after_what_it_shipped(tmp_path, mode):
    report = graded(tmp_path, ('"w"', f'"{mode}"'), (PRINT, ""), files={"maze.txt": python_report(4)})
    assert (faults(report), sizes(report)) == ({"output.sections"}, [(4, 4), (6, 6), (8, 8)])


def test_with_no_assignment_a_program_is_given_some_size(tmp_path):
    report = graded(tmp_path, assignment=Assignment("none"))
    assert (faults(report), sizes(report)) == (set(), [(8, 8)])


def test_without_the_sandbox_the_verdicts_are_the_same_and_the_report_says_so(tmp_path):
    crash = (SAVE, SAVE + "    1 / (rows - 6)\n")
    inside, outside = graded(tmp_path, crash), graded(tmp_path, crash, sandbox="off")
    assert inside.checks == outside.checks
    assert "ZeroDivisionError" in results(inside, "program.runs")[1].detail
    assert ("limits only" in " ".join(inside.notes), "limits only" in " ".join(outside.notes)) == (False, True)
