"""The list of students who need a look, one student's start, and what a second run says."""

import re

from class_support import csv_rows, write, write_tree
from mazegrade.assignment import load_assignment
from mazegrade.model_answer import model_output
from program_support import PYTHON_MAZE, edited, require_sandbox
from support import mazegrade

DFS_BFS = load_assignment("dfs-bfs")
WHOLE = model_output(DFS_BFS)
COURSE = """extends = "dfs-bfs"
cases = [{ rows = 4, cols = 4 }, { rows = 6, cols = 6 }]
tests = { student = false, coverage = 0 }
copies.compare = false
"""
SIZE = "rows, cols = int(sys.argv[1]), int(sys.argv[2])"


def grade(folder, assignment='extends = "dfs-bfs"'):
    done = mazegrade("grade", folder / "class", "-a", write(folder / "a.toml", assignment), "--out", folder / "out")
    header, *rows = csv_rows(folder / "out/grades.csv")
    return done.stdout, {row[0]: dict(zip(header, row, strict=True)) for row in rows}


def test_causes_come_with_a_remedy_and_the_most_marks_first(tmp_path):
    one = model_output(DFS_BFS, DFS_BFS.cases[:5])
    write_tree(tmp_path / "class", {"whole.txt": WHOLE, "five.txt": one, "empty.txt": "no maze", "other.txt": WHOLE})
    printed, rows = grade(tmp_path)
    assert re.findall(r"^(\w.*) \((.*) at stake\)\n  What to do", printed, re.M) == [
        ("No maze could be read in the file", "1 student, 100 marks"),
        ("Only some of the cases are answered", "1 student, 16.67 marks"),
    ]
    assert (rows["five.txt"]["attention"], rows["whole.txt"]["attention"]) == ("Does not answer 10x10.", "")
    assert grade(tmp_path, 'extends = "dfs-bfs"\nsubmission.some_cases = true')[1]["five.txt"]["attention"] == ""


def test_a_style_mark_stands_apart(tmp_path):
    write_tree(tmp_path / "class", {"whole.json": model_output(load_assignment("hex-tunnel"))})
    printed, _ = grade(tmp_path, 'extends = "hex-tunnel"')
    assert "Nobody needs a look.\n\nRoutine: 1 of 1. Awaits a person's mark for Style." in printed


def test_a_fault_of_most_of_the_class_is_said_once_with_its_key(tmp_path):
    closed = model_output(load_assignment(write(tmp_path / "b.toml", 'extends = "dfs-bfs"\nmaze.openings = "closed"')))
    write_tree(tmp_path / "class", {"a.txt": closed, "b.txt": closed, "c.txt": closed, "d.txt": WHOLE})
    printed = " ".join(grade(tmp_path)[0].replace("|", "").split())
    assert printed.count("3 of 4 fail maze.openings in the same way") == printed.count("change maze.openings.") == 1
    assert "Nobody needs a look" not in printed
    assert "change maze.openings" in (tmp_path / "out/index.html").read_text()


def test_a_start_is_mended_for_one_student_and_the_move_is_told(tmp_path):
    require_sandbox()
    menu = edited(PYTHON_MAZE, (SIZE, "assert input() == 'go'\n    rows = cols = int(input())"))
    files = {"maze.py": PYTHON_MAZE, "README": "", "report.pdf": ""}
    write_tree(tmp_path / "class/plain", files)
    write_tree(tmp_path / "class/menu", {**files, "maze.py": menu})
    printed, rows = grade(tmp_path, COURSE)
    assert rows["menu"]["attention"].startswith("Earns 1, with no maze to judge.")
    assert '[students."ID".run]' in printed
    assert "since the last run" not in printed

    printed, rows = grade(tmp_path, COURSE + '[students.Menu.run]\nstdin = "go\\n{size}"\n[students.nemu.run]')
    assert (rows["menu"]["score"], rows["menu"]["attention"]) == ("100", "")
    assert "(1 unchanged, and not examined again)" in printed
    assert "Moved since the last run: 1\n  - menu: 1 -> 100, because their start was changed" in printed
    assert '[students."nemu"] fits no one submission, and was not used. The nearest is "menu".' in printed


def test_a_second_run_names_the_cause_of_each_move(tmp_path):
    write_tree(tmp_path / "class", {"mended.txt": re.sub("Path: .*", "", WHOLE), "stays.txt": WHOLE, "set.txt": WHOLE})
    grade(tmp_path)
    assert "No mark has moved since the last run." in grade(tmp_path)[0]
    write(tmp_path / "class/mended.txt", WHOLE)
    write(tmp_path / "out/marks.csv", "student,override,reason\nset.txt,50,a test")
    grade(tmp_path)
    assert [(row[0], row[2], row[3].partition(" (")[0]) for row in csv_rows(tmp_path / "out/moved.csv")[1:]] == [
        ("mended.txt", "100", "other work was handed in"),
        ("set.txt", "50", "the marks file was changed"),
    ]


def test_a_program_that_solves_only_the_public_file_is_listed(tmp_path):
    require_sandbox()
    write(tmp_path / "known.txt", "S..\n##.\nG..\n")
    write(tmp_path / "class/stored/solver.py", "print('S**\\n##*\\nG**')")
    assignment = """cases = [{ maze = "known.txt" }, { kind = "loops", rows = 9, cols = 9 }]
tiles = { wall = "#", free = ".", entrance = "S", exit = "G", path = "*" }
solving.solvers = ["any"]
run.args = ["{maze_file}"]"""
    assert "none of those that were made for the class" in grade(tmp_path, assignment)[1]["stored"]["attention"]


def test_a_program_that_never_prints_an_expected_phrase_is_listed(tmp_path):
    require_sandbox()
    write(
        tmp_path / "class/other-words/solver.py",
        "import sys\nprint(open(sys.argv[1]).read().replace('.', '*'), 'Done')",
    )
    write(tmp_path / "m.txt", "S.G\n")
    assignment = """cases = [
{ name = "a", maze = "m.txt", expect = "Solved" },
{ name = "b", maze = "m.txt", expect = "Solved" }]
tiles = { wall = "#", free = ".", entrance = "S", exit = "G", path = "*" }
solving.solvers = ["any"]
run.args = ["{maze_file}"]"""
    assert 'fails every case that expects "Solved"' in grade(tmp_path, assignment)[1]["other-words"]["attention"]
