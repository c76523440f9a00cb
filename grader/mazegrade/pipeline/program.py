"""Gathers the evidence on a project: builds it once, starts it on each case, and runs it again under other seeds."""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from mazegrade.formats import read
from mazegrade.languages.building import build_program, language_named, refuse_if_machine_lacks
from mazegrade.languages.language import Program, commands_of, source_suffixes
from mazegrade.languages.sources import source_files
from mazegrade.model.assignment import Assignment
from mazegrade.model.evidence import Evidence, Output
from mazegrade.model.program import STAND_IN
from mazegrade.model.submission import Submission
from mazegrade.pipeline.attempts import Attempt, Runner, without_temporary_paths
from mazegrade.pipeline.live import OwnFiles, Prober, Rebuild
from mazegrade.pipeline.picking import answer, own_mazes
from mazegrade.pipeline.reruns import Judged, rerun
from mazegrade.pipeline.starting import describe_starts, run_cases, starts_for
from mazegrade.projects import is_source, project_files
from mazegrade.sandbox import open_workspace
from mazegrade.sandbox.command import Workspace
from mazegrade.text import NotText, decode


def is_program(folder: Path, assignment: Assignment) -> bool:
    """Whether a folder is a project to build and run, and not a set of output files."""
    if assignment.submission.kind == "output":
        return False
    return bool(
        any(commands_of(assignment)) or assignment.run.build or source_files(folder, source_suffixes(assignment))
    )


@dataclass(frozen=True)
class Session:
    """A project's evidence, and the means to make further runs while its workspace is open."""

    evidence: Evidence
    runner: Runner | None = None  # None where the build failed
    judged: tuple[Judged, ...] = ()


def gather(submission: Submission, assignment: Assignment, sandbox: str) -> Evidence:
    """Build and run a project, and return all that the checks need. Raises GraderError for a fault of this machine."""
    with open_session(submission, assignment, sandbox) as session:
        return session.evidence


@contextmanager
def open_session(submission: Submission, assignment: Assignment, sandbox: str) -> Iterator[Session]:
    """Do as `gather` does, and keep the built project for the block."""
    if any(case.gives_maze for case in assignment.cases):
        from mazegrade.model_answer import prepare_cases

        assignment = prepare_cases(assignment)
    private = _private_paths(submission, assignment)
    rebuild = partial(_in_changed_copy, submission.path, assignment, sandbox, private)
    with open_workspace(submission.path, sandbox, private) as workspace:
        program = build_program(workspace, assignment)
        log = without_temporary_paths(program.build.log.encode(errors="replace"), workspace).decode(errors="replace")
        build = replace(program.build, log=log)
        if (
            build.ok
            and not program.starts
            and not (assignment.cases and all(case.command for case in assignment.cases))
        ):
            build = replace(build, ok=False, how=f"{build.how}, but there is nothing to start")
        session = Session(Evidence(assignment, build=build))
        if build.ok:
            files = OwnFiles(submission.path, assignment)
            session = _run_program(workspace, replace(program, build=build), assignment, files, rebuild)
        notes = session.evidence.notes
        if workspace.not_sandboxed:
            notes += (f"The program ran with limits only, without the sandbox: {workspace.not_sandboxed}.",)
        yield replace(session, evidence=_with_inventory(replace(session.evidence, notes=notes), submission.path))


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
        program = build_program(workspace, assignment)
        starts = starts_for(like.case, assignment.run, workspace, program) if program.build.ok else []
        start = next((start for start in starts if start.how == like.start.how), None)
        return Runner(workspace, assignment).once(start, like.case, like.seeds).outputs if start else ()


def _run_program(
    workspace: Workspace, program: Program, assignment: Assignment, files: OwnFiles, rebuild: Rebuild
) -> Session:
    """Make every run of a built program: the cases, the reruns, the runs for generator.live, and its unit tests."""
    runner = Runner(workspace, assignment)
    judged = run_cases(runner, workspace, program)
    language = language_named(program.build.language, assignment)
    refuse_if_machine_lacks((attempt.run for attempt, _ in judged), workspace, language, assignment.run)

    def counterpart(attempt: Attempt, first: Output) -> Output:
        if first.case:
            return answer(attempt.outputs, attempt.case, assignment)
        outputs = own_mazes(attempt.outputs)
        return next((output for output in outputs if output.source == first.source), outputs[0])

    reruns = rerun(runner, judged, counterpart, controlled=program.uncontrolled_entropy is None)
    probes = Prober(runner, judged, files, rebuild).probes(program.starts) if assignment.cases else ()
    runner.restore()
    started = describe_starts([attempt.start for attempt, _ in judged])
    build = replace(program.build, how=f"{program.build.how}. Started as {started}")
    notes = [f"{build.how}."]
    if assignment.cases and any(output.case is None and attempt.sizes for attempt, output in judged):
        notes.append("The program takes no size, so it is judged on the mazes that it does produce.")
    if program.uncontrolled_entropy and any(not one.controlled for one in reruns):
        notes.append(f"No injected seed reaches this: {program.uncontrolled_entropy}.")
    outputs = tuple(output for _, output in judged)
    evidence = _with_stand_ins(Evidence(assignment, outputs, build, reruns, notes=tuple(notes), probes=probes))
    tests, coverage, errors = language.run_tests(workspace, assignment)
    return Session(replace(evidence, tests=tests, coverage=coverage, errors=tuple(errors)), runner, tuple(judged))


def _with_stand_ins(evidence: Evidence) -> Evidence:
    """Add the stand-ins: mazes of ours that a harness gave to the solvers, where the generator made no sound one.

    The student's own maze for such a case then needs no solution.
    """
    if not evidence.assignment.run.harness:
        return evidence
    outputs, stand_ins = [], []
    for output in evidence.outputs:
        document = dict(output.run.files).get(STAND_IN) if output.run else None
        if document is not None and output.case:
            stand_ins.append(Output(read(document), "the grader's maze", output.case))
            output = replace(output, case=replace(output.case, solvers=()))
        outputs.append(output)
    return replace(evidence, outputs=tuple(outputs), stand_ins=tuple(stand_ins))


def _with_inventory(evidence: Evidence, folder: Path) -> Evidence:
    """Add the names and texts of a project's files for the checks, which do no I/O."""
    suffixes = source_suffixes(evidence.assignment)
    files = [folder / name for name in project_files(folder)]
    texts = []
    for path in files if evidence.assignment.submission.text else ():
        if is_source(path.name, suffixes):
            with suppress(NotText):
                texts.append(decode(path.read_bytes()))
    names = tuple(path.relative_to(folder).as_posix() for path in files)
    return replace(evidence, file_names=names, source_texts=tuple(texts))
