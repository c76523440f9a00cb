"""A project -> the evidence: built once, started on each case, read, and run again under other seeds."""

import os
from dataclasses import replace
from pathlib import Path

from mazegrade.assignment.model import Assignment
from mazegrade.model.evidence import Evidence, Output
from mazegrade.model.program import Build
from mazegrade.model.submission import Submission
from mazegrade.pipeline.attempts import Attempt, Runner, without_temporary_paths
from mazegrade.pipeline.choosing import Choice, choose_start
from mazegrade.pipeline.picking import answer, own_mazes
from mazegrade.pipeline.reruns import Judged, rerun
from mazegrade.run import open_workspace
from mazegrade.run.contract import Program, Workspace
from mazegrade.run.sources import source_files
from mazegrade.run.toolchain import build_program


def is_program(folder: Path, assignment: Assignment) -> bool:
    """Whether a folder is a project to build and run, and not a set of output files."""
    if assignment.submission.kind == "output":
        return False
    return bool(assignment.run.command or assignment.run.build or source_files(folder))


def gather(submission: Submission, assignment: Assignment, sandbox: str) -> Evidence:
    """Raises GraderError where this machine cannot grade the project."""
    with open_workspace(submission.path, sandbox, _private_paths(submission, assignment)) as workspace:
        program = build_program(workspace, assignment)
        log = without_temporary_paths(program.build.log.encode(errors="replace"), workspace).decode(errors="replace")
        build = replace(program.build, log=log)
        if build.ok and not program.starts:
            build = replace(build, ok=False, how=f"{build.how}, but there is nothing to start")
        evidence = _exercise(workspace, program, build, assignment) if build.ok else Evidence(assignment, build=build)
        if workspace.not_sandboxed:
            warning = f"The program ran with limits only, without the sandbox: {workspace.not_sandboxed}."
            return replace(evidence, notes=(*evidence.notes, warning))
        return evidence


def _private_paths(submission: Submission, assignment: Assignment) -> list[Path]:
    """The places of the other submissions and of the hidden cases."""
    named = [Path(name).resolve() for name in (submission.origin, assignment.source) if name and os.path.exists(name)]
    return [*named, *(path.parent for path in named)]


def _exercise(workspace: Workspace, program: Program, build: Build, assignment: Assignment) -> Evidence:
    runner = Runner(workspace, assignment)
    choice = choose_start(runner, program.starts)
    judged = _judged(runner, choice)

    def counterpart(attempt: Attempt, first: Output) -> Output:
        if first.case:
            return answer(attempt.outputs, attempt.case, assignment)
        outputs = own_mazes(attempt.outputs)
        return next((output for output in outputs if output.source == first.source), outputs[0])

    reruns = rerun(runner, judged, counterpart, controlled=program.uncontrolled_entropy is None)
    runner.restore()
    build = replace(build, how=f"{build.how}. Started as {choice.start.how}")
    notes = [f"{build.how}."]
    if choice.own and choice.own.sizes and assignment.cases:
        notes.append("The program takes no size, so it is judged on the mazes that it does produce.")
    if program.uncontrolled_entropy and any(not one.controlled for one in reruns):
        notes.append(f"No injected seed reaches this: {program.uncontrolled_entropy}.")
    evidence = Evidence(assignment, tuple(output for _, output in judged), build, reruns, notes=tuple(notes))
    if build.language != "java":
        return evidence
    from mazegrade.run import java

    tests, coverage, errors = java.run_tests(workspace, assignment)
    return replace(evidence, tests=tests, coverage=coverage, errors=tuple(errors))


def _judged(runner: Runner, choice: Choice) -> list[Judged]:
    if choice.own:
        return [(choice.own, output) for output in own_mazes(choice.own.outputs)]
    cases = runner.assignment.cases
    attempts = [runner.attempt(choice.start, case) for case in cases]
    return [(attempt, answer(attempt.outputs, attempt.case, runner.assignment)) for attempt in attempts]
