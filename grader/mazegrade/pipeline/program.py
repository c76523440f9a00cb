"""A project -> the evidence: built once, started on each case, read, and run again under other seeds."""

import os
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path

from mazegrade.languages.contract import Program
from mazegrade.languages.lacks import refuse_if_machine_lacks
from mazegrade.languages.sources import source_files
from mazegrade.languages.toolchain import build_program
from mazegrade.model.assignment import Assignment
from mazegrade.model.evidence import Evidence, Output
from mazegrade.model.submission import Submission
from mazegrade.pipeline.attempts import Attempt, Runner, without_temporary_paths
from mazegrade.pipeline.choosing import Choice, choose_start
from mazegrade.pipeline.picking import answer, own_mazes
from mazegrade.pipeline.probing import Prober, Rebuild
from mazegrade.pipeline.reruns import Judged, rerun
from mazegrade.pipeline.stand_ins import with_stand_ins
from mazegrade.pipeline.stored import OwnFiles
from mazegrade.sandbox import open_workspace
from mazegrade.sandbox.command import Workspace


def is_program(folder: Path, assignment: Assignment) -> bool:
    """Whether a folder is a project to build and run, and not a set of output files."""
    if assignment.submission.kind == "output":
        return False
    return bool(assignment.run.command or assignment.run.build or source_files(folder))


def gather(submission: Submission, assignment: Assignment, sandbox: str) -> Evidence:
    """Raises GraderError where this machine cannot grade the project."""
    private = _private_paths(submission, assignment)
    rebuild = partial(_in_changed_copy, submission.path, assignment, sandbox, private)
    with open_workspace(submission.path, sandbox, private) as workspace:
        program = build_program(workspace, assignment)
        log = without_temporary_paths(program.build.log.encode(errors="replace"), workspace).decode(errors="replace")
        build = replace(program.build, log=log)
        if build.ok and not program.starts:
            build = replace(build, ok=False, how=f"{build.how}, but there is nothing to start")
        evidence = Evidence(assignment, build=build)
        if build.ok:
            evidence = _exercise(
                workspace, replace(program, build=build), assignment, OwnFiles(submission.path), rebuild
            )
        if workspace.not_sandboxed:
            warning = f"The program ran with limits only, without the sandbox: {workspace.not_sandboxed}."
            return replace(evidence, notes=(*evidence.notes, warning))
        return evidence


def _private_paths(submission: Submission, assignment: Assignment) -> list[Path]:
    """The places of the other submissions and of the hidden cases."""
    named = [Path(name).resolve() for name in (submission.origin, assignment.source) if name and os.path.exists(name)]
    return [*named, *(path.parent for path in named)]


def _in_changed_copy(
    folder: Path, assignment: Assignment, sandbox: str, private: list[Path], files: Mapping[str, bytes], like: Attempt
) -> tuple[Output, ...]:
    """What the same start gives when the project is built with these files changed. Nothing, if it does not build."""
    with open_workspace(folder, sandbox, private) as workspace:
        for name, data in files.items():
            if (workspace.project / name).is_file():
                (workspace.project / name).write_bytes(data)
        starts = build_program(workspace, assignment).starts
        start = next((start for start in starts if start.how == like.start.how), None)
        return Runner(workspace, assignment).once(start, like.case, like.seeds).outputs if start else ()


def _exercise(
    workspace: Workspace, program: Program, assignment: Assignment, files: OwnFiles, rebuild: Rebuild
) -> Evidence:
    runner = Runner(workspace, assignment)
    choice = choose_start(runner, program.starts)
    judged = _judged(runner, choice)
    refuse_if_machine_lacks((attempt.run for attempt, _ in judged), workspace, program.build.language, assignment.run)

    def counterpart(attempt: Attempt, first: Output) -> Output:
        if first.case:
            return answer(attempt.outputs, attempt.case, assignment)
        outputs = own_mazes(attempt.outputs)
        return next((output for output in outputs if output.source == first.source), outputs[0])

    reruns = rerun(runner, judged, counterpart, controlled=program.uncontrolled_entropy is None)
    probes = Prober(runner, judged, files, rebuild).probes(program.starts) if assignment.cases else ()
    runner.restore()
    build = replace(program.build, how=f"{program.build.how}. Started as {choice.start.how}")
    notes = [f"{build.how}."]
    if choice.own and choice.own.sizes and assignment.cases:
        notes.append("The program takes no size, so it is judged on the mazes that it does produce.")
    if program.uncontrolled_entropy and any(not one.controlled for one in reruns):
        notes.append(f"No injected seed reaches this: {program.uncontrolled_entropy}.")
    evidence = Evidence(
        assignment, tuple(output for _, output in judged), build, reruns, notes=tuple(notes), probes=probes
    )
    if build.language != "java":
        return evidence
    from mazegrade.languages import java

    tests, coverage, errors = java.run_tests(workspace, assignment)
    return replace(with_stand_ins(evidence), tests=tests, coverage=coverage, errors=tuple(errors))


def _judged(runner: Runner, choice: Choice) -> list[Judged]:
    if choice.own:
        return [(choice.own, output) for output in own_mazes(choice.own.outputs)]
    cases = runner.assignment.cases
    attempts = [runner.attempt(choice.start, case) for case in cases]
    return [(attempt, answer(attempt.outputs, attempt.case, runner.assignment)) for attempt in attempts]
