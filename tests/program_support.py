"""Helpers for tests that build and run small projects."""

from dataclasses import replace

import psutil
import pytest

from mazegrade.assignment import load_assignment
from mazegrade.model.assignment import Limits, SubmissionRules
from mazegrade.model.submission import Submission
from mazegrade.pipeline.examine import examine
from mazegrade.sandbox import sandbox_problem
from support import FIXTURES

PROGRAMS = FIXTURES / "programs"
PYTHON_MAZE = (PROGRAMS / "correct/python-dfs-bfs/maze.py").read_text()
CPP_MAZE = (PROGRAMS / "correct/cpp-union-find/maze.cpp").read_text()
TIGHT = Limits(cpu_seconds=0.5, wall_seconds=0.8, memory_mb=100, output_mb=1, files_mb=2, processes=16)


def require_sandbox():
    if problem := sandbox_problem():
        pytest.skip(problem)


def write_project(folder, files):
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return folder


def python_report(size):
    """What the correct Python program prints."""
    program = {"__name__": "student"}
    exec(PYTHON_MAZE, program)
    return program["report"](size, size)


def edited(source, *pairs):
    for old, new in pairs:
        assert old in source, old
        source = source.replace(old, new)
    return source


def assignment_of(preset, *names, run=None, **changes):
    """A preset with only the named cases, and without the demands that are not about running a program."""
    assignment = load_assignment(preset)
    cases = tuple(case for case in assignment.cases if case.name in names or not names)
    rules = replace(assignment.run, **run or {})
    plain = {"cases": cases, "run": rules, "submission": SubmissionRules(), "tests": type(assignment.tests)()}
    return replace(assignment, **{**plain, **changes})


def examined(folder, assignment, sandbox="required"):
    if sandbox == "required":
        require_sandbox()
    return examine(Submission(folder.name, folder, str(folder)), assignment, sandbox)


def faults(report):
    """The ids of the checks that failed or broke."""
    return {result.id for result in report.checks if result.status in ("failed", "error")}


def results(report, check_id):
    return [result for result in report.checks if result.id == check_id]


def statuses(report, check_id):
    return [result.status for result in results(report, check_id)]


def processes_named(word):
    """Living processes whose command line holds this word."""
    listed = psutil.process_iter(["cmdline", "status"])
    return [one for one in listed if word in " ".join(one.info["cmdline"] or ()) and one.info["status"] != "zombie"]
