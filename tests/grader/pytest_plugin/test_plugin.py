"""pytest is run as a student would run it, and finds the plugin by its entry point."""

import subprocess
import sys
from xml.etree import ElementTree

import pytest

from mazegrade.pytest_plugin.assertion import assert_maze
from page_support import ASSIGNMENT, LOOP, LOOPING_PROGRAM, PERFECT, PROGRAM, comb
from support import FIXTURES


def run_pytest(folder, files, *arguments):
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")
    command = [sys.executable, "-m", "pytest", "-p", "no:hypothesispytest", "-p", "no:xdist", *arguments]
    return subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", timeout=120, check=False)


def outcomes(junit_file):
    cases = ElementTree.parse(junit_file).iter("testcase")
    return {case.get("name"): next((child.tag for child in case), "passed") for case in cases}


def test_each_check_of_each_case_is_a_test(tmp_path):
    files = {"assignment.toml": ASSIGNMENT, "maze.py": LOOPING_PROGRAM}
    run = run_pytest(tmp_path, files, "-k", "acyclic or connected", "--junitxml", "junit.xml")
    assert outcomes(tmp_path / "junit.xml") == {
        "maze.connected[3x3]": "passed",
        "maze.connected[2x4]": "passed",
        "maze.acyclic[3x3]": "failure",
        "maze.acyclic[2x4]": "failure",
    }
    assert run.returncode == 1
    assert "A loop of 4 cells" in run.stdout
    assert "comb: 4 / 10. Passing this self-check is not the final mark" in run.stdout


def test_correct_work_passes_beside_the_students_own_tests_despite_testpaths(tmp_path):
    own = f"def test_own(assert_maze):\n    assert_maze({PERFECT!r})\n"
    settings = "[pytest]\ntestpaths = test_own.py\n"
    files = {"assignment.toml": ASSIGNMENT, "maze.py": PROGRAM, "test_own.py": own, "pytest.ini": settings}
    assert run_pytest(tmp_path, files, "--junitxml", "junit.xml").returncode == 0
    found = outcomes(tmp_path / "junit.xml")
    assert found["test_own"] == found["maze.acyclic[3x3]"] == "passed"


def test_missing_output_fails_and_what_it_blocks_is_skipped(tmp_path):
    files = {"assignment.toml": 'extends = "dfs-bfs"', "out.txt": PERFECT}
    run = run_pytest(tmp_path, files, "--maze-submission=out.txt", "--junitxml", "junit.xml")
    found = outcomes(tmp_path / "junit.xml")
    assert (run.returncode, found["path.valid[3x3-dfs]"]) == (1, "skipped")


def test_a_warning_passes_and_is_shown(tmp_path):
    work = FIXTURES / "demo-class" / "correct-other-layout.txt"
    run = run_pytest(tmp_path, {"assignment.toml": 'extends = "dfs-bfs"'}, f"--maze-submission={work}")
    assert run.returncode == 0
    assert "MazeWarning: " in run.stdout


def test_a_slip_in_the_assignment_is_named_without_a_traceback(tmp_path):
    run = run_pytest(tmp_path, {"assignment.toml": 'extends = "dfs-bsf"'})
    assert run.returncode == pytest.ExitCode.INTERRUPTED
    assert "dfs-bfs" in run.stdout
    assert "load.py" not in run.stdout


def test_in_another_project_it_collects_nothing_and_imports_nothing(tmp_path):
    own = """\
import sys

def test_imports():
    heavy = ("mazegrade", "mazeref", "networkx", "jinja2", "jsonschema")
    assert {name for name in sys.modules if name.startswith(heavy)} == {"mazegrade", "mazegrade.pytest_plugin"}
"""
    run = run_pytest(tmp_path, {"assignment.toml": 'title = "Sorting"\npoints = 10', "test_own.py": own}, "-q")
    assert run.stdout.splitlines()[-1].startswith("1 passed in")


def test_the_assertion_takes_text_bytes_a_dict_or_a_path(tmp_path):
    (tmp_path / "maze.txt").write_text(PERFECT)
    for output in (PERFECT, PERFECT.encode("utf-16"), comb(3, 3), tmp_path / "maze.txt"):
        assert assert_maze(output).mazes[0].passages == 8


@pytest.mark.parametrize(
    ("output", "assignment", "message"),
    [(LOOP, None, "A loop of 4 cells"), ("", None, "empty"), (PERFECT, "dfs-bfs", "DFS|dfs")],
)
def test_the_assertion_fails_with_the_witness(output, assignment, message):
    with pytest.raises(pytest.fail.Exception, match=message):
        assert_maze(output, assignment)
