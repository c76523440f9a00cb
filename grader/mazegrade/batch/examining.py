"""An unscored report for each submission: from the store where nothing has changed, or else from a worker."""

from collections.abc import Collection, Generator, Iterator, Sequence
from contextlib import AbstractContextManager, closing, suppress
from dataclasses import replace
from pathlib import Path
from typing import Literal

from mazegrade.batch.cluster import run_on_cluster
from mazegrade.batch.copies import check_copy_paths
from mazegrade.batch.job import Job, describe, refused
from mazegrade.batch.options import Options
from mazegrade.batch.pool import run_here, usable_cores
from mazegrade.batch.store import Store, class_secret, keep_secret
from mazegrade.errors import UsageError
from mazegrade.gradebook.directory import Directory
from mazegrade.intake import Unopenable
from mazegrade.intake.entry import Entry
from mazegrade.intake.packing import digest, open_packed, pack
from mazegrade.languages.language import source_suffixes
from mazegrade.model.assignment import Assignment, RunRules
from mazegrade.model.report import CheckResult, Report
from mazegrade.model_answer import prepare_cases
from mazegrade.pipeline.examine import broken, examine_output
from mazegrade.pipeline.program import is_program
from mazegrade.sandbox import sandbox_problem
from mazegrade.scoring.cases import held_to_cases


def examine_all(
    entries: Sequence[Entry], assignment: Assignment, options: Options, skip: Collection[Path]
) -> Generator[tuple[Report, bool], None, None]:
    """Each report as soon as it is ready, and whether it came from the store."""
    check_copy_paths(assignment)
    sandbox: Literal["required", "off"] = "required" if options.sandbox else "off"
    secret = class_secret(options.out)
    store = Store(options.out, assignment, sandbox, secret) if options.out else None
    own_runs, _ = runs_by_student(entries, assignment)
    ready, jobs = [], []
    digests: dict[str, str] = {}
    seen: dict[CheckResult, CheckResult] = {}

    def finished(report: Report, is_shared: bool) -> Report:
        held = held_to_cases(report, assignment)
        checks = held.checks if is_shared and held is report else _shared(held.checks, seen)
        return replace(held, checks=checks, work_digest=digests[report.submission])

    for entry in entries:
        try:
            if entry.held:
                raise Unopenable(entry.held, held=True)
            packed = pack(entry, skip)
            digests[entry.id] = digest(packed)
        except Unopenable as refusal:
            ready.append((refused(entry.id, assignment, refusal), False))
        except OSError as error:
            ready.append((broken(entry.id, assignment, f"Its files cannot be read: {describe(error)}."), False))
        else:
            if store and (stored := store.get(entry.id, digests[entry.id], own_runs.get(entry.id))):
                ready.append((finished(stored, is_shared=True), True))
            else:
                own = replace(assignment, run=own_runs.get(entry.id, assignment.run), students={}, secret=secret)
                jobs.append(Job(packed, own, sandbox))
    if not jobs:
        yield from ready
        return
    with _start(jobs, options) as results:
        yield from ready
        for report in results:
            if store:
                store.put(report, digests[report.submission], own_runs.get(report.submission))
            yield finished(report, is_shared=False), False


def runs_by_student(entries: Sequence[Entry], assignment: Assignment) -> tuple[dict[str, RunRules], list[str]]:
    """The [students."ID".run] tables by the id of the submission, and a notice for each that fits no one submission."""
    if not (assignment.students and entries):
        return {}, []
    directory = Directory({one.id: (one.lms_id, one.student, one.id.rpartition(".")[0]) for one in entries})
    runs, notices = {}, []
    for name, rules in assignment.students.items():
        if len(found := directory.find(name)) == 1:
            runs[found[0]] = rules
        else:
            nearest = directory.nearest(name)
            notices.append(f'[students."{name}"] fits no one submission, and was not used. The nearest is "{nearest}".')
    return runs, notices


def _start(jobs: Sequence[Job], options: Options) -> AbstractContextManager[Iterator[Report]]:
    # Do here what can show a fault of the assignment, so that it is said once and not as everyone's error.
    prepared = prepare_cases(jobs[0].assignment)
    examine_output(b"", "", prepared)
    if not options.scheduler:
        _refuse_programs_without_sandbox(jobs)
    if options.out:
        keep_secret(options.out, prepared.secret)
    jobs = [replace(job, assignment=replace(job.assignment, cases=prepared.cases)) for job in jobs]
    if options.scheduler:
        return closing(run_on_cluster(jobs, options.scheduler))
    return run_here(jobs, options.jobs or usable_cores())


def _shared(checks: Sequence[CheckResult], seen: dict[CheckResult, CheckResult]) -> tuple[CheckResult, ...]:
    """Most results are the same for most students, and a large class has room for only one copy of each."""
    return tuple(seen.setdefault(check, check) for check in checks)


def _refuse_programs_without_sandbox(jobs: Sequence[Job]) -> None:
    problem = sandbox_problem() if jobs[0].sandbox == "required" else None
    for job in jobs if problem else ():
        with suppress(Unopenable), open_packed(job.packed, source_suffixes(job.assignment)) as submission:
            if submission.path.is_dir() and is_program(submission.path, job.assignment):
                raise UsageError(
                    f"{job.packed.id} is a program, and there is no sandbox to run it in: {problem}\n"
                    "With --no-sandbox, students' programs can read and change all that you can."
                )
