"""The Java programs under fixtures/ earn the verdict that they are filed under."""

from dataclasses import replace

import pytest

from java_support import require_library
from mazegrade.assignment import load_assignment
from mazegrade.languages.java.jdk import JACOCO, JUNIT4
from program_support import PROGRAMS, TIGHT, assignment_of, examined, faults, results

FAULTY = sorted(folder for folder in PROGRAMS.glob("*/java-*") if folder.parent.name != "correct")
SAYS = {
    "java-does-not-compile": "Maze.java:4: error",
    "java-spins": "CPU time",
    "java-sleeps": "wall-clock",
    "java-waits-for-input": "waited for input",
    "java-floods": "output limit",
    "java-hogs-memory": "memory limit",
    "java-crashes": "ArrayIndexOutOfBoundsException",
    "java-writes-outside": "stray-maze.txt",
    "java-leaves-a-child": "printed nothing",
    "java-unseeded": "differ",
    "java-test-exits": "MazeTest.runs ended the whole program",
    "java-tests-nothing": "0 of 3 lines",
}


@pytest.fixture(autouse=True)
def _installed():
    require_library(JUNIT4)
    require_library(JACOCO)


@pytest.mark.parametrize(
    ("preset", "shown"), [("dfs-bfs", {"tests.pass", "tests.coverage"}), ("hex-tunnel", {"generator.random"})]
)
def test_a_correct_project_passes_every_check(preset, shown):
    report = examined(PROGRAMS / "correct" / f"java-{preset}", load_assignment(preset))
    assert {result.status for result in report.checks} == {"passed"}
    assert {result.id for result in report.checks} > {"rerun.repeatable", "generator.algorithm", *shown}


@pytest.mark.parametrize("folder", FAULTY, ids=lambda folder: f"{folder.parent.name}/{folder.name}")
def test_a_faulty_project_fails_its_check(folder):
    verdict = folder.parent.name
    limits = replace(TIGHT, cpu_seconds=1, wall_seconds=1.5, memory_mb=256, processes=64)
    assignment = assignment_of("dfs-bfs", "4x4", limits=limits)
    if verdict.startswith("tests."):
        assignment = replace(assignment, tests=load_assignment("dfs-bfs").tests)
    report = examined(folder, assignment)
    (fault,) = [result for result in results(report, verdict) if result.status == "failed"]
    assert SAYS[folder.name] in fault.message + fault.detail
    assert faults(report) & {"program.builds", "program.runs"} <= {verdict}
