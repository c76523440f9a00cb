"""Runs every check at its scope, and sees to it that missing output is skipped and never just absent."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from mazegrade.checks.base import Check, Finding, JudgedMaze, skipped
from mazegrade.checks.live import is_proof
from mazegrade.checks.matching import cases_without_mazes, match_to_cases
from mazegrade.checks.registry import all_checks
from mazegrade.checks.sections import shows, shows_anything, solver_sections
from mazegrade.checks.witness import to_result
from mazegrade.model.assignment import Assignment, Case
from mazegrade.model.check_ids import EXTRA_RUN
from mazegrade.model.evidence import Evidence
from mazegrade.model.geometry import cell_shape
from mazegrade.model.report import NOT_THEIR_FAULT, CheckResult, MazeSummary, forfeit

_OF_EXTRA_RUNS = ("maze.", "path.", "visits.", "output.sections")
# What a stored maze would have earned, where the solvers really ran on it.
_OF_GENERATOR = (
    *("maze.size", "maze.walls", "maze.connected", "maze.acyclic", "maze.braid", "maze.openings", "maze.tunnels"),
    *("generator.", "rerun."),
)


def run_checks(evidence: Evidence) -> tuple[tuple[MazeSummary, ...], tuple[CheckResult, ...]]:
    judged_mazes = match_to_cases(evidence)
    found = [
        to_result(check.id, finding) for check in all_checks() for finding in _guarded(check, evidence, judged_mazes)
    ]
    found += [CheckResult(check_id, "error", cause, hint=NOT_THEIR_FAULT) for check_id, cause in evidence.errors]
    found += _faults_of_extra_runs(evidence, found)
    results = _with_reasons_for_skips(
        [*_without_false_evidence(found, evidence, judged_mazes), *_of_stand_ins(evidence)]
    )
    mazes = tuple(
        MazeSummary(
            judged.case.name, cell_shape(judged.maze.grid), judged.maze.rows, judged.maze.cols, judged.maze.passages
        )
        for judged in judged_mazes
    )
    return mazes, tuple(results)


def _of_stand_ins(evidence: Evidence) -> Iterator[CheckResult]:
    """The solvers' results on mazes of ours. Those mazes themselves earn nothing."""
    for result in run_checks(Evidence(evidence.assignment, evidence.stand_ins))[1] if evidence.stand_ins else ():
        if result.solver or result.status == "error":
            yield replace(result, message=f"{result.message} (On a maze of the grader's, since yours was not sound.)")


def _faults_of_extra_runs(evidence: Evidence, graded: Sequence[CheckResult]) -> list[CheckResult]:
    """A warning for each fault that shows only in the new mazes of the extra runs, which carry no marks."""
    runs = [run for probe in evidence.probes for run in (probe.unseen, probe.shaken) if run and run.new_cells]
    outputs = tuple(output for run in runs for output in run.outputs if output.reading.mazes)
    if not outputs:
        return []
    known = {(result.id, result.solver) for result in graded if result.status in ("failed", "skipped")}
    known |= {(check_id, None) for check_id, _ in known}
    warnings = []
    for fault in run_checks(Evidence(evidence.assignment, outputs))[1]:
        if fault.status == "failed" and fault.id.startswith(_OF_EXTRA_RUNS) and (fault.id, fault.solver) not in known:
            known.add((fault.id, fault.solver))
            message = f"In an extra run with other random numbers, which carries no marks, {fault.id} fails."
            # The run's lines are not quoted, since a program can print the secret seed.
            unquoted = replace(fault, case=None, line=None, source=None, excerpt=(), credit=0, overlaps=())
            said = f"{message} {fault.message}"
            warnings.append(replace(unquoted, id="generator.live", status="warning", message=said, part=EXTRA_RUN))
    return warnings


def _without_false_evidence(
    results: Sequence[CheckResult], evidence: Evidence, judged_mazes: tuple[JudgedMaze, ...]
) -> Sequence[CheckResult]:
    """A maze earns nothing if it was stored, or if the sheet fixes the command line and it has another size."""
    if not evidence.assignment.run.own_sizes:
        misfits = {
            judged.case.name
            for judged in judged_mazes
            if judged.output.case and (judged.maze.rows, judged.maze.cols) != (judged.case.rows, judged.case.cols)
        }
        results = forfeit(results, misfits, "maze.size") if misfits else results
    for probe in evidence.probes:
        if probe.stored and is_proof(probe):
            cases: set[str | None] = {judged.case.name for judged in judged_mazes if judged.output is probe.first}
            cases.add(probe.first.case.name if probe.first.case else None)
            if probe.stored.what == "answers":
                results = forfeit(results, cases, "generator.live")
            else:
                results = forfeit(results, cases, "generator.live", _OF_GENERATOR)
    return results


def _with_reasons_for_skips(results: Sequence[CheckResult]) -> list[CheckResult]:
    """No mark is lost without a failed check. A skip whose cause did not fail becomes a warning, for a person."""
    failing = {result.id for result in results if result.status in ("failed", "error")}
    message = "This could not be judged, though no fault was found."
    return [
        replace(result, status="warning", message=message, hint="Look at it by eye.", blocked_by=None)
        if result.status == "skipped" and result.blocked_by not in failing
        else result
        for result in results
    ]


def _guarded(check: Check, evidence: Evidence, judged_mazes: tuple[JudgedMaze, ...]) -> Iterator[Finding]:
    """A bug in one check is the grader's error, and the other checks still run."""
    try:
        if check.scope == "submission":
            yield from check.judge(evidence, judged_mazes)
            return
        for judged in judged_mazes:
            if check.scope == "solver":
                yield from _of_solvers(check, judged)
            elif finding := check.judge(judged):
                yield replace(finding, judged=judged)
        yield from _for_missing_mazes(check, evidence)
    except Exception as error:
        yield Finding("error", f"The check broke: {type(error).__name__}: {error}", "Report this to mazegrade.")


def _of_solvers(check: Check, judged: JudgedMaze) -> Iterator[Finding]:
    asked = [section for section in check.sections if section in judged.assignment.output.sections]
    for solution in judged.parsed.solutions:
        if not check.asked_of_solver(judged.assignment, solution.solver):
            continue
        finding = check.judge(judged, solution)
        owed = asked and solution.solver in judged.case.solvers
        if solution.crash is not None and check.sections and (finding or owed):
            finding = skipped("program.runs")  # what it left half done is the same fault over again
        elif finding is None and owed and not any(shows(judged, solution, section) for section in asked):
            finding = skipped("output.sections")
        if finding:
            yield replace(finding, judged=judged, solver=solution.solver, maze=finding.maze or solution.maze)
    is_declared = bool(solver_sections(judged.assignment))
    present = {one.solver for one in judged.parsed.solutions if is_declared or shows_anything(judged, one)}
    absent = [name for name in _owing(check, judged.assignment, judged.case) if name not in present]
    yield from (skipped("output.sections", judged=judged, solver=name) for name in absent)


def _owing(check: Check, assignment: Assignment, case: Case) -> list[str]:
    """The solvers from which this check must see evidence. With no sections named, an absent one owes all."""
    asked = solver_sections(assignment) or check.sections
    if set(check.sections).isdisjoint(asked):
        return []
    return [name for name in case.solvers if check.asked_of_solver(assignment, name)]


def _for_missing_mazes(check: Check, evidence: Evidence) -> Iterator[Finding]:
    assignment = evidence.assignment
    for case, blocker in cases_without_mazes(evidence):
        stand_in = case or Case("", 0, 0, solvers=assignment.solving.solvers, generator=assignment.maze.generator)
        if check.scope == "case" and check.asked(assignment, stand_in):
            yield skipped(blocker, case=case)
        yield from (skipped(blocker, case=case, solver=name) for name in _owing(check, assignment, stand_in))
