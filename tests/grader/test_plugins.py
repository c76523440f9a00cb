"""Plugins: the example, who may load one, and what happens when one is wrong."""

import ast
import json
import os
import shutil
import subprocess
import sys
import zipfile

import pytest

from class_support import write, write_tree
from mazegrade import AssignmentError, check, ext
from mazegrade.assignment import load_assignment
from mazegrade.cli.init import init
from mazegrade.report.html import feedback_page
from program_support import faults, require_sandbox, results
from support import FIXTURES, mazegrade, require_tool

EXAMPLE = FIXTURES.parent / "examples/plugin"
DIRECT = json.dumps({"rows": 2, "cols": 2, "passages": [[[0, 0], [0, 1]], [[0, 1], [1, 1]], [[1, 0], [1, 1]]]})
LONG_PATH = 'plugins = ["course.py"]\nrubric = [{ name = "A long maze", points = 10, checks = ["course.long-path"] }]'


def course(folder, assignment=LONG_PATH, plugin=None):
    write_tree(folder, {"course.py": plugin or (EXAMPLE / "course.py").read_text(), "maze.json": DIRECT})
    return write(folder / "assignment.toml", assignment)


def test_the_example_imports_only_ext_and_each_public_name_has_an_example():
    imports = [
        node for node in ast.walk(ast.parse((EXAMPLE / "course.py").read_text())) if isinstance(node, ast.ImportFrom)
    ]
    assert [node.module for node in imports] == ["mazegrade.ext"]
    assert [name for name in ext.__all__ if f"{name}(" not in getattr(ext, name).__doc__] == []


def test_the_example_grades_its_own_language_format_and_solver(tmp_path):
    require_tool("perl")
    require_sandbox()
    assert check(EXAMPLE / "correct", EXAMPLE / "assignment.toml").score == 100
    program = shutil.copytree(EXAMPLE / "correct", tmp_path / "jumps") / "maze.pl"
    program.write_text(program.read_text().replace("$doors{$here}[rand @{ $doors{$here} }]", "$exit"))
    report = check(program.parent, EXAMPLE / "assignment.toml")
    assert (report.score, faults(report)) == (60, {"visits.order"})


def test_an_outside_check_has_its_witness_drawn_and_runs_only_where_it_is_named(tmp_path):
    report = check(tmp_path / "maze.json", course(tmp_path))
    assert (report.score, results(report, "course.long-path")[0].cells) == (0, ((0, 0), (0, 1), (1, 1)))
    assert "<svg" in feedback_page(report).partition('data-check="course.long-path"')[2].partition("</article>")[0]
    assert results(check(tmp_path / "maze.json", course(tmp_path, 'plugins = ["course.py"]')), "course.long-path") == []


def test_a_plugin_loads_only_from_an_assignment_that_was_named(tmp_path):
    course(tmp_path, plugin="open('ran', 'w')\n" + (EXAMPLE / "course.py").read_text())
    found = mazegrade("check", "maze.json", cwd=tmp_path)
    assert (found.returncode, "-a assignment.toml" in found.stderr) == (2, True)
    collected = subprocess.run([sys.executable, "-m", "pytest"], cwd=tmp_path, capture_output=True, text=True)
    assert "did not name this file" in collected.stdout
    assert not (tmp_path / "ran").exists()
    assert mazegrade("check", "maze.json", "-a", "assignment.toml", cwd=tmp_path).returncode == 1
    assert (tmp_path / "ran").exists()


@pytest.mark.parametrize(
    ("plugin", "message"),
    [
        ("\n1 / 0", "course.py, line 2: ZeroDivisionError"),
        ("def (", "course.py, line 1: SyntaxError"),
        ("from mazegrade.ext import *\nmaze_check('maze.size')(print)", "'maze.size', and that name is taken"),
        ("from mazegrade.ext import *\nadd_solver('mine')", "has no rule"),
    ],
)
def test_a_wrong_plugin_is_an_error_when_the_assignment_loads(tmp_path, plugin, message):
    text = 'plugins = ["course.py"]\nsolving.solvers = ["mine"]\noutput.sections = ["visits"]'
    with pytest.raises(AssignmentError, match=message):
        load_assignment(course(tmp_path, text, plugin))


def test_a_check_that_raises_is_the_graders_error(tmp_path):
    plugin = "from mazegrade.ext import *\n@maze_check('course.long-path')\ndef broken(maze):\n    return maze.nothing"
    report = check(tmp_path / "maze.json", course(tmp_path, plugin=plugin))
    assert report.score is None
    assert "course.py, line 4: AttributeError" in results(report, "course.long-path")[0].message


def test_an_installed_package_registers_by_its_entry_point(tmp_path):
    package = {
        "course_checks.py": (EXAMPLE / "course.py").read_text(),
        "course_checks-1.dist-info/METADATA": "Metadata-Version: 2.1\nName: course-checks\nVersion: 1\n",
        "course_checks-1.dist-info/entry_points.txt": "[mazegrade.plugins]\ncourse = course_checks\n",
    }
    env = {**os.environ, "PYTHONPATH": str(write_tree(tmp_path / "site", package))}
    course(tmp_path, LONG_PATH.partition("\n")[2])
    assert "FAILED course.long-path" in mazegrade("check", "maze.json", cwd=tmp_path, env=env).stdout


def test_the_gradescope_bundle_holds_the_plugin(tmp_path):
    course(tmp_path)
    init("dfs-bfs", tmp_path, gradescope=True, git_url="file:///mazegrade")
    with zipfile.ZipFile(tmp_path / "gradescope.zip") as bundle:
        assert "assignment/course.py" in bundle.namelist()
