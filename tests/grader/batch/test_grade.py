import json
import os
import re

import pytest

from class_support import LOOP, PERFECT, RAR, RUBRIC, assignment_in, csv_rows, read_tree, write, write_tree
from mazegrade import UsageError, grade
from mazegrade.batch import examining
from mazegrade.batch.results_folder import page_names
from results_support import results_in
from support import mazegrade


def test_the_command_grades_a_folder_and_writes_its_results_inside_it(tmp_path):
    odd = os.fsdecode(b"=\xff<b>.json")
    source = write_tree(tmp_path, {"whole.json": PERFECT, "loop.json": LOOP, "empty.txt": "", odd: PERFECT})
    write(source / "random.py/hides-a-module", "")
    assignment_in(source)
    for unchanged in ("", " (5 unchanged, and not examined again)"):
        run = mazegrade("grade", ".", "-a", "mazes.toml", "--out", "results", "-j", 1, cwd=source)
        assert (run.returncode, run.stderr) == (0, "")
        assert run.stdout.startswith(f"Graded 5 of 5{unchanged}.\n")
    out = source / "results"
    results = json.loads((out / "results.json").read_text())
    scores = {report["submission"]: report["score"] for report in results["submissions"]}
    assert (results["version"], scores) == (
        1,
        {odd: 10, "empty.txt": 0, "loop.json": 6, "random.py": 0, "whole.json": 10},
    )
    rows = csv_rows(out / "grades.csv")
    assert rows[1][0].startswith("'=")
    assert all((out / row[-1]).is_file() and row[-1] in (out / "index.html").read_text() for row in rows[1:])
    assert (out / "junit.xml").read_text().count("<testsuite ") == 5
    assert re.search(r"maze.acyclic +1 of 5", run.stdout)


def test_the_exit_status_is_3_while_anyone_has_no_mark(tmp_path):
    source = write_tree(tmp_path / "class", {"held.rar": RAR})
    run = mazegrade("grade", source, "-a", "dfs-bfs", "--out", tmp_path / "out")
    assert run.returncode == 3
    assert "held.rar: held.rar cannot be opened: it is a rar archive" in run.stdout


def test_the_results_are_the_same_for_any_number_of_jobs(tmp_path):
    source = write_tree(tmp_path / "class", {f"{n}.json": (PERFECT, LOOP, "{")[n % 3] for n in range(9)})
    for jobs in (1, 2):
        grade(source, assignment_in(tmp_path), tmp_path / str(jobs), jobs=jobs)
    assert results_in(tmp_path / "1") == results_in(tmp_path / "2")


def test_without_out_nothing_is_written_and_one_bad_entry_costs_only_itself(tmp_path):
    source = write_tree(tmp_path / "class", {"whole/m.json": PERFECT, "thief/README": ""})
    (source / "dangling").symlink_to(tmp_path / "nowhere")
    (source / "thief" / "m.json").symlink_to(source / "whole" / "m.json")
    assignment, before = assignment_in(tmp_path), read_tree(tmp_path)
    reports = grade(source, assignment, jobs=1)
    assert {report.submission: report.score for report in reports} == {"dangling": None, "thief": 0, "whole": 10}
    assert read_tree(tmp_path) == before


def test_a_damaged_store_is_examined_again_and_a_departed_students_page_goes(tmp_path):
    source = write_tree(tmp_path / "class", {"stays.json": LOOP, "goes.json": PERFECT})
    out = tmp_path / "out"
    grade(source, assignment_in(tmp_path), out, jobs=1)
    for stored in (out / ".mazegrade" / "results").iterdir():
        stored.write_bytes(stored.read_bytes()[:50])
    (source / "goes.json").unlink()
    write(out / "feedback" / "mine.html", "")
    assert [report.score for report in grade(source, assignment_in(tmp_path), out)] == [6]
    assert set(read_tree(out / "feedback")) == {"mine.html", "stays-json.html"}


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"jobs": 0}, "--jobs"),
        ({"out": "class"}, "--out"),
        ({"marks": "absent.csv"}, "cannot read"),
        ({"scale": True}, "need"),
    ],
)
def test_wrong_usage(tmp_path, monkeypatch, options, cause):
    monkeypatch.chdir(write_tree(tmp_path, {"class/a.json": PERFECT}))
    with pytest.raises(UsageError, match=cause):
        grade("class", assignment_in(tmp_path), **options)


def test_without_bubblewrap_programs_are_refused_and_output_files_are_not(tmp_path, monkeypatch):
    source = write_tree(tmp_path / "class", {"output.json": PERFECT})
    assignment = write(tmp_path / "a.toml", RUBRIC)
    monkeypatch.setattr(examining, "sandbox_problem", lambda: "bubblewrap is not installed")
    assert [report.score for report in grade(source, assignment)] == [10]
    write(source / "program" / "maze.py", "print()")
    with pytest.raises(UsageError, match="--no-sandbox"):
        grade(source, assignment, tmp_path / "out")
    assert read_tree(tmp_path / "out") == {}


def test_page_names_are_safe_and_distinct():
    students = ["a b", "A-b", "迷路", "迷宮", "../x", "con", "x" * 300, "x" * 301, "Résumé.txt", "\udcff"]
    names = page_names(students)
    assert len({name.lower() for name in names.values()}) == len(students)
    assert all(re.fullmatch(r"feedback/[A-Za-z0-9][\w-]{0,99}\.html", name, re.ASCII) for name in names.values())
    assert (names["Résumé.txt"], names["con"] == "feedback/con.html") == ("feedback/Resume-txt.html", False)
