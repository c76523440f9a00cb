"""The instructor's own marks from one run to the next, and the folder that keeps them."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from class_support import LOOP, PERFECT, RUBRIC, STYLE, assignment_in, csv_rows, read_tree, write, write_tree
from mazegrade import UsageError, grade
from mazegrade.assignment import load_assignment
from mazegrade.batch.results_folder import locked
from mazegrade.gradebook.directory import Directory
from mazegrade.gradebook.marks_file import add_rows, read_marks
from mazegrade.intake.entry import Entry


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write(tmp_path / "mazes.toml", RUBRIC + STYLE)


def run(assignment="mazes.toml", **options):
    """Each student's score, and the reasons to look that are about the instructor's own marks."""
    reports = grade("class", assignment, "results", jobs=1, **options)
    return {r.submission: (r.score, " ".join(why for why in r.attention if "still counts" in why)) for r in reports}


def test_a_mark_that_outlives_a_resubmission_stands_and_is_listed_until_confirmed():
    write_tree(Path("class"), dict.fromkeys(["over.json", "styled.json", "same.json"], LOOP))
    run()
    rows = "student,style,override,reason,confirmed\nover,,3,ill,{}\nstyled,{},,,\nsame,2,,,\n"
    marks = write(Path("results/marks.csv"), rows.format("", 1))
    assert run() == {"over.json": (3, ""), "same.json": (8, ""), "styled.json": (7, "")}

    write(Path("class/over.json"), PERFECT)
    Path("class/styled.json").unlink()
    write(Path("class/styled.txt"), PERFECT)
    changed = "still counts, but the submission has changed since you gave it."
    listed = {
        "over.json": (3, f"Your override {changed}"),
        "same.json": (8, ""),
        "styled.txt": (11, f"Your mark for Style {changed}"),
    }
    assert run() == listed
    assert run() == listed

    write(marks, rows.format("yes", 2))
    assert run() == {"over.json": (3, ""), "same.json": (8, ""), "styled.txt": (12, "")}
    write(Path("class/over.json"), LOOP)
    assert run()["over.json"] == (3, f"Your override {changed}")


def test_an_override_for_another_assignment_is_listed_but_a_new_marks_file_is_not():
    write(Path("class/a.json"), PERFECT)
    write(Path("results/marks.csv"), "student,override,reason\na,3,copied\n")
    assert run() == {"a.json": (3, "")}
    score, why = run(write(Path("next.toml"), RUBRIC))["a.json"]
    assert (score, "for the assignment mazes (out of 12)" in why) == (3, True)
    marks = write(Path("third.csv"), "student,override,reason\na,4,late\n")
    assert run(write(Path("third.toml"), RUBRIC), marks=marks) == {"a.json": (4, "")}


def test_an_override_for_absent_work_is_listed_when_the_work_arrives():
    export = write(Path("e.csv"), 'Student,ID,Section,Mazes (1)\n"Early, An",11,A,\n"Tardy, A",12,A,\n')
    write(Path("class/earlyan_11_501_m.json"), PERFECT)
    write(Path("results/marks.csv"), 'student,override,reason\n"Tardy, A_12",0,nothing handed in\n')
    assert run(gradebook=export)["Tardy, A_12"] == (0, "")
    write(Path("class/tardya_12_502_m.json"), PERFECT)
    score, why = run(gradebook=export)["tardya_12"]
    assert (score, "has changed" in why) == (0, True)


@pytest.mark.parametrize("own_file", [False, True])
def test_a_late_arrival_gets_one_row(own_file):
    write_tree(Path("class"), {"a.json": PERFECT, "b.json": PERFECT})
    marks = write(Path("mine.csv" if own_file else "results/marks.csv"), "student,style\na,1\n")
    options = {"marks": marks} if own_file else {}
    run(**options)
    write(Path("class/late.json"), PERFECT)
    run(**options)
    assert run(**options)["a.json"] == (11, "")
    assert marks.read_text() == "student,style\na,1\n" + ("" if own_file else "b.json,\n") + "late.json,\n"


@pytest.mark.parametrize(
    ("encoding", "old", "new", "name"),
    [
        ("cp1252", "Week 4\r\nroom;Student;style\r\nB;résumé;1,5\r\n", ";zoë;\r\n", "zoë"),
        ("cp1251", "student;style;room\nлабиринт;1,5;=A1", "\nпуть;;\n", "путь"),
        ("utf-16-le", "\ufeffstudent\tname\tstyle\r\nrésumé\t\t1.5\r\n", "迷路\tNew\t\r\n", "迷路"),
        ("utf-8", '\ufeffstudent,style\rrésumé,"1,5"\r', '"a, b",\r', "a, b"),
    ],
)
def test_a_new_row_takes_the_files_own_form(tmp_path, encoding, old, new, name):
    path, assignment = write(tmp_path / "m.csv", old.encode(encoding)), assignment_in(tmp_path, RUBRIC + STYLE)
    names = ["лабиринт" if encoding == "cp1251" else "résumé", name]
    add_rows(path, [Entry(one, student="New") for one in names], Directory(dict.fromkeys(names, ())), assignment)
    assert path.read_bytes() == (old + new).encode(encoding)
    assert [(row.student, row.given) for row in read_marks(path, assignment, names)[0]] == [(names[0], {"Style": 1.5})]


def test_a_name_that_the_encoding_cannot_spell_is_given_by_its_id_or_is_told(tmp_path):
    old = "student;feedback\nrésumé;très bien\n".encode("cp1252")
    path, entries = write(tmp_path / "m.csv", old), [Entry("résumé"), Entry("迷路_7", lms_id="7"), Entry("迷宮")]
    directory = Directory({entry.id: [entry.lms_id] for entry in entries})
    notices = add_rows(path, entries, directory, assignment_in(tmp_path))
    assert (path.read_bytes(), "cannot spell 迷宮" in notices[-1]) == (old + b"7;\n", True)


def test_a_second_grader_is_refused_and_a_dead_one_does_not_block():
    write(Path("class/a.json"), PERFECT)
    holder = "import pathlib, sys\nfrom mazegrade.batch.results_folder import locked\n"
    holder += "with locked(pathlib.Path('results')): print(flush=True); sys.stdin.read()"
    with subprocess.Popen([sys.executable, "-c", holder], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as first:
        first.stdout.readline()
        with pytest.raises(UsageError, match="another mazegrade is grading into results"):
            run()
        first.kill()
    assert list(read_tree(Path("results"))) == [".mazegrade/lock"]
    assert run() == {"a.json": (10, "")}
    with locked(Path("results")), pytest.raises(UsageError):
        run()


@pytest.fixture
def version_1(tmp_path):
    """A class and its results as the first release left them, with a mark and an override filled in."""
    shutil.copytree(Path(__file__).parent / "version1", tmp_path, dirs_exist_ok=True)


def test_a_folder_of_the_first_release_opens_whole(version_1):
    before = read_tree(Path("results"))
    assert run(load_assignment("mazes.toml")) == {"empty_13": (0, ""), "loop_12": (9, ""), "whole_11": (11.5, "")}
    after = read_tree(Path("results"))
    assert before.keys() <= after.keys()
    assert [after[name] == before[name] for name in ("marks.csv", "canvas-import.csv")] == [True, True]
    assert "regraded by hand" in str(csv_rows(Path("results/grades.csv")))


def test_an_override_from_the_first_release_is_listed_if_the_work_has_changed_since(version_1):
    write(Path("class/loop_12_502_m.json"), PERFECT)
    found = run()
    assert (found["loop_12"][0], "has changed" in found["loop_12"][1], found["whole_11"]) == (9, True, (11.5, ""))
