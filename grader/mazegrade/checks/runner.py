"""Runs every check at its scope. Missing output gets a skip, so that it cannot drop out of the mark."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from fnmatch import fnmatchcase

import networkx as nx

from mazegrade.algorithms.plugin_calls import PluginError, call_plugin, checked_finding
from mazegrade.checks.base import Check, all_checks, outside_checks
from mazegrade.checks.cases import has_no_way, is_text_case, makes_maze
from mazegrade.checks.generator.live import is_proof
from mazegrade.checks.matching import as_asked, cases_without_mazes, judged_cases, match_to_cases
from mazegrade.checks.maze.given import shows_another_maze
from mazegrade.checks.sections import gives_up, shows, shows_anything, solver_sections
from mazegrade.checks.witness import to_result
from mazegrade.model.assignment import Assignment, Case
from mazegrade.model.check_ids import EXTRA_RUN
from mazegrade.model.evidence import Evidence
from mazegrade.model.finding import Finding, JudgedCase, JudgedMaze, skipped
from mazegrade.model.geometry import cell_shape
from mazegrade.model.reading import Solution
from mazegrade.model.report import NOT_THEIR_FAULT, CheckResult, MazeSummary, case_name, forfeit
from mazegrade.registry import describe_fault, fault_in_plugin

_MEND_PLUGIN = "This is no fault of the submission. Mend the plugin, and grade it again."
_OF_OUTPUT = ("output.sections", "maze.", "path.", "visits.", "generator.", "rerun.")
_OF_EXTRA_RUNS = ("maze.", "path.", "visits.", "output.sections")
# What a stored maze would have earned, where the solvers really ran on it.
_OF_GENERATOR = (
    *("maze.size", "maze.walls", "maze.connected", "maze.acyclic", "maze.braid", "maze.openings", "maze.tunnels"),
    *("maze.loops", "maze.blocks", "generator.", "rerun."),
)


def run_checks(evidence: Evidence) -> tuple[tuple[MazeSummary, ...], tuple[CheckResult, ...]]:
    """Return a summary of each maze that was read, and the result of every check that applies."""
    judged_mazes = match_to_cases(evidence)
    found = list(_findings(evidence, judged_mazes))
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
    """A maze earns nothing if it was stored, is not the given one, or has another size where sizes are fixed."""
    outside = [check for check in all_checks(evidence.assignment.plugins) if check.is_outside]
    of_output = (*_OF_OUTPUT, *(check.id for check in outside))
    of_generator = (*_OF_GENERATOR, *(check.id for check in outside if check.scope == "maze"))
    if not evidence.assignment.run.own_sizes:
        misfits = {
            judged.case.name
            for judged in judged_mazes
            if judged.output.case and (judged.maze.rows, judged.maze.cols) != (judged.case.rows, judged.case.cols)
        }
        results = forfeit(results, misfits, "maze.size", of_output) if misfits else results
    ignored: set[str | None] = {judged.case.name for judged in judged_mazes if shows_another_maze(judged)}
    if ignored:
        results = forfeit(results, ignored, "maze.given", of_output)
    for probe in evidence.probes:
        if probe.stored and is_proof(probe):
            cases: set[str | None] = {judged.case.name for judged in judged_mazes if judged.output is probe.first}
            cases.add(probe.first.case.name if probe.first.case else None)
            lost = of_output if probe.stored.what == "answers" else of_generator
            results = forfeit(results, cases, "generator.live", lost)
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


def _findings(evidence: Evidence, judged_mazes: tuple[JudgedMaze, ...]) -> Iterator[CheckResult]:
    named = outside_checks(evidence.assignment)
    for check in all_checks(evidence.assignment.plugins):
        if (check.is_outside and check.id not in named) or (check.part and f"{check.id}/{check.part}" not in named):
            continue
        runnable = _for_outsider(check, named[check.id]) if check.is_outside else check
        for finding in _guarded(runnable, evidence, judged_mazes):
            result = to_result(check.id, replace(finding, part=check.part) if check.part else finding)
            if not (check.is_outside and result.case) or _is_among(result.case, named[check.id]):
                yield result


def _is_among(case: str, patterns: Iterable[str]) -> bool:
    return any(fnmatchcase(case_name(case), pattern) for pattern in patterns)


def _for_outsider(check: Check, cases: tuple[str, ...]) -> Check:
    """Return an outside check that is called only where it is asked for, and whose answer is held to make sense."""

    def judge(subject: JudgedMaze | JudgedCase, *solutions: Solution) -> Finding | None:
        mazes = subject.mazes if isinstance(subject, JudgedCase) else (subject,)
        if not (_is_among(subject.case.name, cases) and all(check.asked(one.assignment, one.case) for one in mazes)):
            return None
        if check.needs_maze and is_text_case(subject.case) and cases == ("*",):
            return None
        if not all(shows_anything(mazes[0], solution) for solution in solutions):
            return skipped("output.sections") if solutions[0].solver in subject.case.solvers else None
        if any(solution.crash is not None for solution in solutions):
            return skipped("program.runs")
        try:
            return checked_finding(check.judge, call_plugin(check.judge, subject, *solutions))
        except (nx.NetworkXException, KeyError):
            # A check that looks for a path where there is none has met the student's fault, not its own.
            if any(one.maze.pieces > 1 for one in mazes):
                return skipped("maze.connected")
            raise

    return check if check.scope == "submission" else replace(check, judge=judge)


def _guarded(check: Check, evidence: Evidence, judged_mazes: tuple[JudgedMaze, ...]) -> Iterator[Finding]:
    """Yield a check's findings. A bug in one check is the grader's error, and the other checks still run."""
    plugins = evidence.assignment.plugins
    try:
        yield from _at_scope(check, evidence, judged_mazes)
    except PluginError as error:
        yield Finding("error", f"The check broke: {error}", _MEND_PLUGIN)
    except Exception as error:
        hint = _MEND_PLUGIN if fault_in_plugin(error, plugins) else "Report this to mazegrade."
        yield Finding("error", f"The check broke: {describe_fault(error, plugins)}", hint)


def _at_scope(check: Check, evidence: Evidence, judged_mazes: tuple[JudgedMaze, ...]) -> Iterator[Finding]:
    match check.scope:
        case "submission":
            yield from check.judge(evidence, judged_mazes)
            return
        case "case":
            yield from _of_cases(check, evidence, judged_mazes)
        case "maze":
            mazes = [judged for judged in judged_mazes if check.of_given or not judged.given_maze]
            yield from (replace(found, judged=judged) for judged in mazes if (found := check.judge(judged)))
        case "solution":
            yield from (
                found for judged in judged_mazes if not judged.has_no_way for found in _of_solvers(check, judged)
            )
    yield from _for_missing_mazes(check, evidence)


def _of_cases(check: Check, evidence: Evidence, judged_mazes: tuple[JudgedMaze, ...]) -> Iterator[Finding]:
    for whole in judged_cases(evidence, judged_mazes):
        has_enough = whole.mazes or not check.needs_maze or is_text_case(whole.case)
        if has_enough and check.asked(evidence.assignment, whole.case) and (finding := check.judge(whole)):
            shown = finding.judged or next(iter(whole.mazes), None)
            yield replace(finding, judged=shown, case=whole.case, output=whole.output)


def _of_solvers(check: Check, judged: JudgedMaze) -> Iterator[Finding]:
    """Yield the finding for each solution of a maze, and a skip for each solver that left out what is to be judged."""
    asked = [section for section in check.sections if section in judged.assignment.output.sections]
    for solution in judged.parsed.solutions:
        if not check.asked_of_solver(judged.assignment, solution.solver):
            continue
        owed = asked and solution.solver in judged.case.solvers
        if gives_up(judged, solution):
            if owed or "path" in check.sections:
                yield skipped("path.none", judged=judged, solver=solution.solver)
            continue
        finding = check.judge(judged, solution)
        if solution.crash is not None and check.sections and (finding or owed):
            finding = skipped("program.runs")  # the crash is charged once, and not again for half-done work
        elif finding is None and owed and not any(shows(judged, solution, section) for section in asked):
            finding = skipped("output.sections")
        if finding:
            yield replace(finding, judged=judged, solver=solution.solver, maze=finding.maze or solution.maze)
    is_declared = bool(solver_sections(judged.assignment))
    solutions = judged.parsed.solutions
    present = {one.solver for one in solutions if is_declared or shows_anything(judged, one) or gives_up(judged, one)}
    absent = [name for name in _owing(check, judged.assignment, judged.case) if name not in present]
    yield from (skipped("output.sections", judged=judged, solver=name) for name in absent)


def _owing(check: Check, assignment: Assignment, case: Case) -> list[str]:
    """Return the solvers that owe this check evidence. If the assignment names no sections, they owe all."""
    asked = solver_sections(assignment) or check.sections
    if set(check.sections).isdisjoint(asked):
        return []
    return [name for name in case.solvers if check.asked_of_solver(assignment, name)]


def _for_missing_mazes(check: Check, evidence: Evidence) -> Iterator[Finding]:
    assignment = evidence.assignment
    given = {output.case: output for output in evidence.outputs if output.given}
    for case, blocker in cases_without_mazes(evidence):
        asked_of = case or Case("", 0, 0, solvers=assignment.solving.solvers, generator=assignment.maze.generator)
        was_judged = not check.needs_maze and case is not None and blocker == "output.readable"
        applies = check.scope == "case" or (check.scope == "maze" and (check.of_given or makes_maze(case)))
        if applies and not was_judged and check.asked(assignment, asked_of):
            yield skipped(blocker, case=case)
        if output := given.get(case):
            if has_no_way(output):
                continue  # only path.none is asked of a maze with no way through
            asked_of = as_asked(asked_of, output.given)
        yield from (skipped(blocker, case=case, solver=name) for name in _owing(check, assignment, asked_of))
