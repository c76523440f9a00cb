"""The C, C++ and Python programs under fixtures/ earn the verdict that they are filed under."""

import hashlib

import pytest

from program_support import CPP_MAZE, PROGRAMS, TIGHT, assignment_of, examined, faults, results, write_project
from support import require_tool

PRESETS = {"c": "union-find", "cpp": "union-find", "python": "dfs-bfs"}
FOLDERS = sorted(folder for language in PRESETS for folder in PROGRAMS.glob(f"*/{language}-*"))
SAYS = {
    "spins": "CPU time",
    "sleeps": "wall-clock",
    "waits-for-input": "waited for input",
    "floods": "output limit",
    "hogs-memory": "memory limit",
    "fills-the-disk": "files written",
    "forks": "processes and threads",
    "crashes": "crashed",
    "writes-outside": "crashed",
}


def fingerprint(folder):
    return {path: hashlib.sha256(path.read_bytes()).digest() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: f"{folder.parent.name}/{folder.name}")
def test_fixture(folder):
    language, _, trait = folder.name.partition("-")
    if language != "python":
        require_tool("g++")
    verdict, before = folder.parent.name, fingerprint(folder)
    if verdict == "correct":
        report = examined(folder, assignment_of(PRESETS[language]))
        assert {result.status for result in report.checks} == {"passed"}
        assert "rerun.repeatable" in {result.id for result in report.checks}
    else:
        report = examined(folder, assignment_of(PRESETS[language], "4x4", limits=TIGHT))
        (fault,) = [result for result in results(report, verdict) if result.status == "failed"]
        assert SAYS.get(trait, "") in fault.message
        assert fault.reproduce.startswith(f"mazegrade check {folder} -a ")
        assert faults(report) & {"program.builds", "program.runs"} <= {verdict}
        assert "/mazegrade-" not in fault.detail.replace("/mazegrade-stray", "")
    assert fingerprint(folder) == before
    if verdict == "program.builds":
        assert "maze." in fault.detail
        assert "passed" not in {result.status for result in report.checks}


def test_a_makefile_that_fails_is_a_warning_when_the_sources_build_without_it(tmp_path):
    require_tool("g++")
    folder = write_project(tmp_path / "work", {"makefile": "maze:\n\tg++ maze.cpp -lcourse", "maze.cpp": CPP_MAZE})
    report = examined(folder, assignment_of("union-find", "4x4"))
    (result,) = results(report, "program.builds")
    assert (result.status, faults(report)) == ("warning", set())
    assert "-lcourse" in result.detail
