"""The warm interpreter is faster, and in nothing else different from an ordinary run."""

from contextlib import contextmanager
from dataclasses import replace

import pytest

from mazegrade.languages.building import build_program
from mazegrade.model.assignment import Assignment, Case
from mazegrade.sandbox import open_workspace
from program_support import TIGHT, processes_named, require_sandbox, write_project

ROOMY = replace(TIGHT, cpu_seconds=5, wall_seconds=10)
PROGRAMS = {
    "surroundings": """print(__name__, sys.argv, sys.path[0], os.getcwd(), sorted(os.environ.items()), sys.stdin.read())
print(os.listdir("/proc/self/fd"), sorted(sys.modules), sys._getframe().f_back)
print(random.random(), time.time(), hash("a"))""",
    "the exit": 'import atexit; atexit.register(print, "end"); file = open("out", "w"); file.write("maze")',
    "files of an earlier run": 'print(os.listdir()); open("out", "a").write("x")',
    "temporary files": 'print(os.path.exists("/tmp/seen")); open("/tmp/seen", "w")',
    "a crash": 'open("out", "a").write("x"); print("maze"); 1 / 0',
    "an exit status": "sys.exit(3)",
    "a child": 'print(len([name for name in os.listdir("/proc") if name.isdigit()]))\nif not os.fork(): time.sleep(20)',
    "a flood": 'print("#" * 2_000_000)',
    "large files": 'for name in "abc": open(name, "w").write("#" * 900_000)',
    "a signal to its parent": "os.getppid() > 1 and os.kill(os.getppid(), 9)",
}


@contextmanager
def python_program(tmp_path, code):
    require_sandbox()
    folder = write_project(tmp_path / "work", {"warm_main.py": f"import os, random, sys, time\nsys.argv\n{code}"})
    with open_workspace(folder, "required") as workspace:
        start = build_program(workspace, Assignment("test")).starts[0]
        yield workspace, [start.command(Case("case", size, size), size) for size in (4, 5)]


@pytest.mark.parametrize("name", PROGRAMS)
def test_the_result_is_that_of_an_ordinary_run(tmp_path, name):
    with python_program(tmp_path, PROGRAMS[name]) as (workspace, commands):
        commands = [replace(command, stdin=b"typed\n") for command in commands]
        warm = [workspace.run(command, ROOMY) for command in commands]
        ordinary = [workspace.run(replace(command, warm_words=0), ROOMY) for command in commands]
    for one, other in zip(warm, ordinary, strict=True):
        assert one.ending == other.ending
        assert one == other or one.ending in ("files", "output")  # how far those get is chance


def test_runs_share_one_interpreter_which_ends_with_the_workspace(tmp_path):
    with python_program(tmp_path, "print(os.getppid())") as (workspace, commands):
        # On a very busy machine a run may miss the shortcut. An ordinary run's parent is process 1.
        assert b"2\n" in [workspace.run(command, ROOMY).stdout for command in commands]
    assert processes_named(str(workspace.project)) == []
