"""program.builds and program.runs, on records of builds and runs."""

import pytest

from mazegrade.checks.program import builds, runs
from mazegrade.model.assignment import Assignment, Case
from mazegrade.model.evidence import Evidence, Output
from mazegrade.model.program import Build, Run
from mazegrade.model.reading import Reading

CASES = (Case("small", 4, 4), Case("large", 9, 9))
BUILT = Build(True, "c", "Built")


def judge(check, *outputs, build=BUILT, cases=CASES):
    return list(check.judge(Evidence(Assignment("a", cases=cases), outputs, build), ()))


def output_of(run, case=None):
    return Output(Reading(None), "stdout", case, run)


@pytest.mark.parametrize(
    ("build", "status"),
    [
        (BUILT, "passed"),
        (Build(True, "c", "Built", "make: no rule"), "warning"),
        (Build(True, "cpp", "Built", "make: no rule"), "warning"),
        (Build(True, "java", "Built", "Unused.java: error"), "passed"),
        (Build(False, "c", "Tried", "maze.c: error"), "failed"),
        (Build(False, "python", "Tried"), "failed"),
    ],
)
def test_a_build_passes_fails_or_needs_help(build, status):
    assert [finding.status for finding in judge(builds, build=build)] == [status]


@pytest.mark.parametrize("check", [builds, runs])
def test_an_output_file_is_neither_built_nor_run(check):
    assert judge(check, output_of(None), build=None) == []


@pytest.mark.parametrize(("cases", "about"), [(CASES, CASES), ((), (None,))])
def test_a_failed_build_skips_every_run(cases, about):
    findings = judge(runs, build=Build(False, "c", "Tried"), cases=cases)
    assert [(one.status, one.blocked_by, one.case) for one in findings] == [
        ("skipped", "program.builds", case) for case in about
    ]


@pytest.mark.parametrize("ending", ["cpu", "wall", "input", "memory", "output", "files", "processes", "crash"])
def test_only_a_run_that_ends_well_passes(ending):
    findings = judge(runs, *map(output_of, (Run("ok", 0), Run(ending, 1)), CASES))
    assert [(finding.case, finding.status) for finding in findings] == [(CASES[0], "passed"), (CASES[1], "failed")]


def test_a_run_is_judged_once_for_each_case_or_else_once_in_all():
    good, bad = Run("ok", 0), Run("crash", 1)
    assert [finding.case for finding in judge(runs, *(output_of(bad, case) for case in CASES))] == list(CASES)
    assert [finding.status for finding in judge(runs, *map(output_of, (good, bad, good, bad)))] == ["passed", "failed"]


@pytest.mark.parametrize(("code", "words"), [(-11, "a segmentation fault"), (-9, "signal 9"), (3, "exit status 3")])
def test_a_crash_is_named(code, words):
    (finding,) = judge(runs, output_of(Run("crash", code)))
    assert words in finding.message


def test_a_crash_shows_both_ends_of_stderr_and_a_stopped_run_only_its_start():
    lines = [f"line {number}" for number in range(2000)]
    stderr = "\n".join(lines).encode()
    crashed, stopped = judge(runs, *(output_of(Run(ending, 1, stderr=stderr)) for ending in ("crash", "cpu")))
    assert crashed.detail.splitlines() == [*lines[:12], "...", *lines[-12:]]
    assert stopped.detail.splitlines() == lines[:12]
