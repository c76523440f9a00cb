"""Examines one submission, and returns its report, not yet scored. Whatever goes wrong, there is a report."""

import shlex
from dataclasses import replace
from pathlib import Path
from typing import Literal

from mazegrade.checks import run_checks
from mazegrade.collector import collector_paused
from mazegrade.errors import GraderError, UsageError
from mazegrade.formats import read, read_given
from mazegrade.formats.limits import MAX_FILE_BYTES
from mazegrade.languages.detection import hold_foreign_project
from mazegrade.model.assignment import Assignment, Case
from mazegrade.model.evidence import Evidence, Output
from mazegrade.model.maze import Maze, digest
from mazegrade.model.report import NOT_THEIR_FAULT, CheckResult, Report
from mazegrade.model.submission import Submission
from mazegrade.pipeline.picking import has_way_through
from mazegrade.projects import project_files
from mazegrade.registry import describe_fault

Sandbox = Literal["auto", "required", "off"]
_MOST_NAMED = 5


def examine(submission: Submission, assignment: Assignment, sandbox: Sandbox = "auto") -> Report:
    try:
        report = _examine(submission, _with_given_digests(assignment), sandbox)
    except UsageError:
        raise
    except GraderError as error:
        return broken(submission.id, assignment, str(error), "program.builds")
    except Exception as error:
        return broken(submission.id, assignment, describe_fault(error, assignment.plugins))
    return _with_commands(report, submission, assignment)


def examine_output(data: bytes, name: str, assignment: Assignment, given: bytes | None = None) -> Report:
    """Examine output that is in no file. With `given`, it is the answer to that maze."""
    try:
        with collector_paused():
            assignment = _with_given_digests(assignment)
            if given is None:
                return _report(name, Evidence(assignment, (Output(read(data, assignment), name),)))
            case, maze = _case_for(given, assignment)
            output = Output(read(data, assignment, maze), name, case, given=maze)
            return _report(name, Evidence(replace(assignment, cases=(case,)), (output,)))
    except GraderError as error:
        return broken(name, assignment, str(error))


def _case_for(given: bytes, assignment: Assignment) -> tuple[Case, Maze]:
    """Return the case that gives this maze, or else one like the nearest solving case, and the maze as read.

    It keeps that case's name, so that the rubric's items for it apply.
    """
    solving = [case for case in assignment.cases if case.gives_maze and not case.bad_input and case.path is None]
    own = next((case for case in solving if case.given == given), None)
    maze = read_given(given, assignment, own)
    if own is None:
        is_blocked = not has_way_through(maze)

        def likeness(case: Case) -> tuple[bool, bool]:
            return (case.kind == "unsolvable") == is_blocked, (case.rows, case.cols) == (maze.rows, maze.cols)

        like = max(solving, key=likeness, default=Case("given", 0, 0, solvers=assignment.solving.solvers or ("any",)))
        own = Case(like.name, 0, 0, maze.grid, solvers=like.solvers, given=given)
    return replace(own, rows=maze.rows, cols=maze.cols), maze


def broken(submission_id: str, assignment: Assignment, cause: str, check_id: str = "program.runs") -> Report:
    """The grader's own fault, for which the submission gets no mark until it is graded again."""
    result = CheckResult(check_id, "error", cause, hint=NOT_THEIR_FAULT)
    return Report(submission_id, assignment.name, checks=(result,))


def unopenable(submission_id: str, assignment: Assignment, cause: str, held: bool = False) -> Report:
    """Work that cannot be opened earns 0, unless it is `held` because a person may be able to open it."""
    hint = "Open it by hand, and grade the folder." if held else "Hand it in again, as the assignment asks."
    result = CheckResult("submission.files", "error" if held else "failed", cause, part="files", hint=hint)
    return Report(submission_id, assignment.name, checks=(result,))


def _examine(submission: Submission, assignment: Assignment, sandbox: Sandbox) -> Report:
    hold_foreign_project(submission.path, assignment)
    kind = assignment.submission.kind
    if submission.path.is_dir() and kind != "output":
        from mazegrade.pipeline.program import is_program, open_session
        from mazegrade.pipeline.repeating import with_inputs

        if is_program(submission.path, assignment):
            with open_session(submission, assignment, sandbox) as session:
                report = _report(submission.id, session.evidence)
                if session.runner is None:
                    return report
                return replace(report, checks=with_inputs(report.checks, session.runner, session.judged))
    if kind == "program":
        return unopenable(submission.id, assignment, "The assignment asks for a program, and there is no source file.")
    with collector_paused():
        outputs, notes = _read_outputs(submission.path, assignment)
        return _report(submission.id, Evidence(assignment, outputs, notes=notes))


def _report(submission_id: str, evidence: Evidence) -> Report:
    mazes, checks = run_checks(evidence)
    kind: Literal["output", "program"] = "program" if evidence.build else "output"
    return Report(submission_id, evidence.assignment.name, mazes=mazes, checks=checks, kind=kind, notes=evidence.notes)


def _with_given_digests(assignment: Assignment) -> Assignment:
    digests = list(assignment.maze.given_digests)
    for number, data in enumerate(assignment.maze.given, 1):
        reading = read(data, assignment)
        if not reading.mazes:
            raise UsageError(f"{assignment.source}: maze.given: file {number}: {reading.refusals[0].message}")
        digests += [digest(parsed.maze) for parsed in reading.mazes]
    return replace(assignment, maze=replace(assignment.maze, given_digests=tuple(digests)))


def _with_commands(report: Report, submission: Submission, assignment: Assignment) -> Report:
    """Each of a program's faults gets the command that shows it again."""
    if report.kind != "program":
        return report
    words = ["mazegrade", "check", submission.origin or submission.id]
    words[2] = f"./{words[2]}" if words[2].startswith("-") else words[2]
    words += ["-a", assignment.source] if assignment.source else []
    names = {case.name for case in assignment.cases}

    def with_command(result: CheckResult) -> CheckResult:
        # Checks across cases need them all, and a program that takes no size cannot be asked for one.
        alone = result.case in names and not result.id.startswith(("generator.", "rerun.repeatable"))
        return replace(result, reproduce=shlex.join([*words, "--case", result.case or ""] if alone else words))

    is_fault = ("failed", "warning")
    return replace(
        report, checks=tuple(with_command(r) if r.status in is_fault and not r.reproduce else r for r in report.checks)
    )


def _read_outputs(path: Path, assignment: Assignment) -> tuple[tuple[Output, ...], tuple[str, ...]]:
    """Read a file or a folder of output. Returns the outputs to judge, and notes on the files passed over."""
    if not path.is_dir():
        return (_output(path, path.name, assignment),), ()
    outputs = [_output(path / name, name.as_posix(), assignment) for name in project_files(path)]
    with_mazes = tuple(output for output in outputs if output.reading.mazes)
    if not with_mazes:
        return tuple(outputs[:_MOST_NAMED]), ()
    others = [output for output in outputs if not output.reading.mazes][:_MOST_NAMED]
    return with_mazes, tuple(f"Passed over {other.source}: {other.reading.refusals[0].message}" for other in others)


def _output(path: Path, name: str, assignment: Assignment) -> Output:
    with path.open("rb") as file:
        return Output(read(file.read(MAX_FILE_BYTES + 1), assignment), name)  # one byte more is enough for the refusal
