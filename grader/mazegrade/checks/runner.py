"""Runs every check at its scope, and sees to it that missing output is skipped and never just absent."""

from collections.abc import Iterator
from dataclasses import replace

from mazegrade.assignment.model import Assignment, Case
from mazegrade.checks.base import Check, Finding, Trial, skipped
from mazegrade.checks.registry import all_checks
from mazegrade.checks.sections import shows
from mazegrade.checks.trials import cases_without_mazes, make_trials
from mazegrade.checks.witness import to_result
from mazegrade.model.evidence import Evidence
from mazegrade.model.report import NOT_THEIR_FAULT, CheckResult, MazeSummary


def run_checks(evidence: Evidence) -> tuple[tuple[MazeSummary, ...], tuple[CheckResult, ...]]:
    trials = make_trials(evidence)
    results = [to_result(check.id, finding) for check in all_checks() for finding in _guarded(check, evidence, trials)]
    results += [CheckResult(check_id, "error", cause, hint=NOT_THEIR_FAULT) for check_id, cause in evidence.errors]
    mazes = tuple(
        MazeSummary(trial.case.name, trial.maze.grid, trial.maze.rows, trial.maze.cols, trial.maze.passages)
        for trial in trials
    )
    return mazes, tuple(results)


def _guarded(check: Check, evidence: Evidence, trials: tuple[Trial, ...]) -> Iterator[Finding]:
    """A bug in one check is the grader's error, and the other checks still run."""
    try:
        if check.scope == "submission":
            yield from check.judge(evidence, trials)
            return
        for trial in trials:
            if check.scope == "solver":
                yield from _of_solvers(check, trial)
            elif finding := check.judge(trial):
                yield replace(finding, trial=trial)
        yield from _for_missing_mazes(check, evidence)
    except Exception as error:
        yield Finding("error", f"The check broke: {type(error).__name__}: {error}", "Report this to mazegrade.")


def _of_solvers(check: Check, trial: Trial) -> Iterator[Finding]:
    asked = [section for section in check.sections if section in trial.assignment.output.sections]
    for solution in trial.exhibit.solutions:
        if not check.asked_of_solver(trial.assignment, solution.solver):
            continue
        finding = check.judge(trial, solution)
        owed = asked and solution.solver in trial.case.solvers
        if solution.crash is not None and check.sections and (finding or owed):
            finding = skipped("program.runs")  # what it left half done is the same fault over again
        elif finding is None and owed and not any(shows(trial, solution, section) for section in asked):
            finding = skipped("output.sections")
        if finding:
            yield replace(finding, trial=trial, solver=solution.solver, maze=finding.maze or solution.maze)
    present = {solution.solver for solution in trial.exhibit.solutions}
    absent = [name for name in _owing(check, trial.assignment, trial.case) if name not in present]
    yield from (skipped("output.sections", trial=trial, solver=name) for name in absent)


def _owing(check: Check, assignment: Assignment, case: Case) -> list[str]:
    """The solvers from which this check must see evidence."""
    if set(check.sections).isdisjoint(assignment.output.sections):
        return []
    return [name for name in case.solvers if check.asked_of_solver(assignment, name)]


def _for_missing_mazes(check: Check, evidence: Evidence) -> Iterator[Finding]:
    assignment = evidence.assignment
    for case, blocker in cases_without_mazes(evidence):
        stand_in = case or Case("", 0, 0, solvers=assignment.solving.solvers, generator=assignment.maze.generator)
        if check.scope == "case" and check.asked(assignment, stand_in):
            yield skipped(blocker, case=case)
        yield from (skipped(blocker, case=case, solver=name) for name in _owing(check, assignment, stand_in))
