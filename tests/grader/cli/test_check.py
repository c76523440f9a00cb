import json
import os
import pty
import subprocess
import sys
from xml.etree import ElementTree

import pytest

import mazegrade
from support import FIXTURES
from support import mazegrade as run

DEMO = FIXTURES / "demo-class"
VERDICTS = {
    "correct.txt": set(),
    "correct-other-layout.txt": set(),
    "correct-saved-by-powershell.txt": set(),
    "loop.txt": {"maze.acyclic"},
    "sealed-area.txt": {"maze.connected"},
    "exit-closed.txt": {"maze.openings"},
    "two-mazes.txt": {"maze.same"},
    "path-skips-a-cell.txt": {"path.valid"},
    "length-counts-steps.txt": {"path.length"},
    "searches-swapped.txt": {"visits.order"},
    "dfs-runs-on.txt": {"visits.stop"},
    "not-a-backtracker.txt": {"generator.algorithm"},
    "no-bfs.txt": {"output.sections"},
    "crashed.txt": {"output.readable"},
}


@pytest.mark.parametrize("path", sorted(DEMO.iterdir()), ids=lambda path: path.name)
def test_each_demo_submission_earns_its_verdict(path):
    report = mazegrade.check(path, "dfs-bfs")
    faults = [result for result in report.checks if result.status in ("failed", "error")]
    assert {result.id for result in faults} == VERDICTS[path.name]
    assert (report.score == 100) == (not faults)
    assert all(result.hint and result.line for result in faults)


def test_exit_status_tells_a_pass_from_a_failure_from_a_mistake():
    assert run("check", DEMO / "correct.txt", "-a", "dfs-bfs").returncode == 0
    assert run("check", DEMO / "loop.txt", "-a", "dfs-bfs").returncode == 1
    for arguments, cause in (
        (["absent.txt"], "absent.txt"),
        ([DEMO / "loop.txt", "-a", "dfsbfs"], "'dfs-bfs'"),
        ([DEMO / "loop.txt", "-a", "dfs-bfs", "--case", "4x5"], "'4x5'"),
    ):
        result = run("check", *arguments)
        assert (result.returncode, result.stdout) == (2, "")
        assert cause in result.stderr


def test_standard_input_and_json_alone():
    result = run("check", "-", "--json", "-", input=run("generate", 5, "--format", "json").stdout)
    report = json.loads(result.stdout)
    assert (result.returncode, report["assignment"], report["mazes"][0]["passages"]) == (0, None, 24)


def test_the_local_assignment_is_used_and_reports_are_written(tmp_path):
    (tmp_path / "assignment.toml").write_text('extends = "dfs-bfs"\nname = "week 3"')
    result = run("check", DEMO / "loop.txt", "--json", "out/r.json", "--junit", "out/r.xml", cwd=tmp_path)
    assert "FAILED maze.acyclic" in result.stdout
    assert json.loads((tmp_path / "out/r.json").read_text())["assignment"] == "week 3"
    assert ElementTree.parse(tmp_path / "out/r.xml").getroot().get("failures") == "1"


def test_a_report_never_overwrites_the_submission(tmp_path):
    (tmp_path / "maze.json").write_text("{}")
    assert run("check", "maze.json", "--json", "maze.json", cwd=tmp_path).returncode == 2
    assert (tmp_path / "maze.json").read_text() == "{}"


def test_a_folder_of_outputs_is_judged_on_all_its_mazes(tmp_path):
    for name in ("correct.txt", "loop.txt"):
        (tmp_path / name).write_bytes((DEMO / name).read_bytes())
    (tmp_path / "readme.txt").write_text("See the two files.")
    report = mazegrade.check(tmp_path, "dfs-bfs")
    assert [result.source for result in report.checks if result.status == "failed"] == ["loop.txt"]
    assert "readme.txt" in report.notes[0]


def test_an_empty_folder_earns_zero(tmp_path):
    report = mazegrade.check(tmp_path, "dfs-bfs")
    assert report.score == 0
    assert "failed" in {result.status for result in report.checks}


def test_output_is_no_answer_where_a_program_is_asked_for(tmp_path):
    (tmp_path / "a.toml").write_text('extends = "dfs-bfs"\nsubmission.kind = "program"')
    assert mazegrade.check(DEMO / "correct.txt", tmp_path / "a.toml").score == 0


@pytest.mark.parametrize(("no_color", "coloured"), [("", True), ("1", False)])
def test_a_terminal_gets_colour_unless_told_otherwise(no_color, coloured):
    ours, theirs = pty.openpty()
    command = [sys.executable, "-m", "mazegrade", "check", DEMO / "crashed.txt"]
    subprocess.run(command, stdout=theirs, env={**os.environ, "NO_COLOR": no_color}, check=False, timeout=60)
    shown = os.read(ours, 65536)
    os.close(ours)
    os.close(theirs)
    assert b"FAILED" in shown
    assert (b"\x1b[" in shown) == coloured


def test_an_annotation_names_the_file_from_the_repository_root():
    result = run("check", "demo-class/loop.txt", cwd=FIXTURES, env={**os.environ, "GITHUB_ACTIONS": "true"})
    assert "\n::error file=demo-class/loop.txt,line=1," in result.stdout
