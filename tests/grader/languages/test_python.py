"""Python projects as they come: which file starts them, and how a seed reaches them."""

import sys
from importlib import import_module
from pathlib import Path

import pytest

from mazegrade.errors import GraderError
from mazegrade.languages.building import build_program
from mazegrade.languages.placeholders import fill_words
from mazegrade.model.assignment import Assignment, Case, RunRules
from mazegrade.sandbox import open_workspace
from program_support import require_sandbox, write_project

CASE = Case("wide", 3, 5)
HELLO = 'print("started")'


def started(tmp_path, files, seeds=(1,), sandbox="required", **rules):
    """The build, and what the likeliest start prints for each seed."""
    require_sandbox()
    assignment = Assignment("test", run=RunRules(**rules))
    with open_workspace(write_project(tmp_path / "work", files), sandbox) as workspace:
        program = build_program(workspace, assignment)
        commands = [start.command(CASE, seed) for start in program.starts[:1] for seed in seeds]
        runs = [workspace.run(command, assignment.limits) for command in commands]
        return program.build, [(run.stdout + run.stderr).decode().strip() for run in runs]


LAYOUTS = {
    "a library beside it": {"maze.py": "def f(): pass", "hw3.py": f"import maze\n{HELLO}"},
    "a library with a demonstration": {"maze.py": "if __name__ == '__main__': pass", "z.py": f"import maze\n{HELLO}"},
    "tests and a broken stray file": {"test_maze.py": "print(1)", "notes.py": "to do", "solve it.py": HELLO},
    "a package": {"pkg/__init__.py": "", "pkg/grid.py": "", "pkg/__main__.py": f"from . import grid\n{HELLO}"},
    "imports from the root": {"src/grid.py": "", "src/main.py": f"from src import grid\n{HELLO}"},
    "a data file beside it": {"hw/words.txt": "started", "hw/main.py": "print(open('words.txt').read())"},
    "a name like an option": {"-c.py": HELLO},
    "a module named like one of ours": {"random.py": "", "time.py": "", "main.py": HELLO},
    "an environment inside it": {"env/pyvenv.cfg": "", "env/main.py": "print(1)", "z.py": HELLO},
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_program_is_found(tmp_path, layout):
    assert started(tmp_path, LAYOUTS[layout])[1] == ["started"]


@pytest.mark.parametrize(
    "files",
    [
        {"grid.py": "def f(:\n", "main.py": "import grid\ngrid.f()"},
        {"grid.py": "def f(:\n", "test_grid.py": HELLO},
    ],
)
def test_a_syntax_error_in_what_it_needs_fails_the_build(tmp_path, files):
    build, _ = started(tmp_path, files)
    assert not build.ok
    assert 'File "grid.py", line 1' in build.log
    assert "def f(:" in build.log


ECHO = "import sys\nprint(*sys.argv[1:], sys.stdin.read())"


@pytest.mark.parametrize(
    ("rules", "printed"),
    [
        ({"command": ("python3", "b.py", "{cols}", "{rows}", "{other}")}, "5 3 {other}"),
        ({"command": ("sh", "-c", "python3 b.py {rows}")}, "3"),
        ({"main": "b", "args": ("--seed={seed}",), "stdin": "{rows} {cols}"}, "--seed=1 3 5"),
    ],
)
def test_the_assignment_may_say_how_to_start(tmp_path, rules, printed):
    assert started(tmp_path, {"main.py": HELLO, "b.py": ECHO}, **rules)[1] == [printed]


def test_a_file_that_the_command_names_is_the_students_to_provide_and_a_tool_is_not(tmp_path):
    build, _ = started(tmp_path, {"main.py": HELLO}, command=("python3", "maze.py"))
    assert (build.ok, build.how) == (False, "The project has no maze.py")
    with pytest.raises(GraderError, match="no-such-interpreter"):
        started(tmp_path, {}, command=("no-such-interpreter", "main.py"))


def test_another_user_gets_a_python_that_they_can_reach(tmp_path, monkeypatch):
    monkeypatch.setenv("MAZEGRADE_RUN_AS", "nobody")
    assert started(tmp_path, {"main.py": HELLO}, sandbox="off")[1] == ["started"]


def test_the_default_size_is_asked_for_by_saying_nothing():
    case = Case("default", 20, 20, default_size=True)
    assert fill_words(("-v", "--rows", "{rows}", "--cols={cols}", "{seed}"), case, 7) == ("-v", "7")
    assert fill_words(("-c", "./maze {rows} {cols}"), case, 7) == ("-c", "./maze  ")


ENTROPY = """
import os, queue, random, secrets, time, uuid
from datetime import datetime
print(random.Random(42).random())
print(random.random(), random.Random().random(), random.Random().random(), random.SystemRandom().random())
random.seed()
print(random.random(), secrets.randbits(64), uuid.uuid4(), os.getpid())
print(time.time(), time.time_ns(), time.perf_counter(), datetime.now().microsecond, datetime.now().timestamp())
assert isinstance(datetime.now(), datetime) and datetime(2020, 1, 1) < datetime(2021, 1, 1)
try:
    queue.Queue().get(timeout=0.01)
except queue.Empty:
    deadline = time.time() + 0.1
while time.time() < deadline:
    pass
"""


def test_every_source_of_entropy_follows_the_seed_and_a_chosen_seed_does_not(tmp_path):
    first, again, other = (text.split() for text in started(tmp_path, {"m.py": ENTROPY}, seeds=(7, 7, 8))[1])
    assert first == again
    assert [one == two for one, two in zip(first, other, strict=True)] == [True] + [False] * 13
    assert first[:2] == ["0.6394267984578837", "0.32383276483316237"]  # Python's first numbers for 42 and for 7


@pytest.mark.parametrize("name", ["mazeref", "mazegrade"])
def test_the_grader_cannot_be_imported_even_without_the_sandbox(tmp_path, name):
    installed = Path(import_module(name).__file__).parent.parent
    source = f"import sys\nsys.path.append({str(installed)!r})\nimport {name}\nprint({name}.WORD)"
    assert f"No module named '{name}'" in started(tmp_path / "1", {"m.py": source}, sandbox="off")[1][0]
    assert started(tmp_path / "2", {"m.py": source, f"{name}.py": "WORD = 'own'"}, sandbox="off")[1] == ["own"]


def test_the_command_makes_no_maze_for_a_program(tmp_path):
    command = [sys.executable, "-I", "-m", "mazegrade", "generate"]
    source = f"import subprocess\nsubprocess.run({command!r})"
    assert "cannot use the reference" in started(tmp_path, {"m.py": source}, sandbox="off")[1][0]
