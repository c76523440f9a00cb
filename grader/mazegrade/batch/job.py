"""The examination of one submission, as a worker is given it."""

from dataclasses import dataclass, replace
from typing import Literal

from mazegrade.intake import Unopenable
from mazegrade.intake.packing import PackedSubmission, open_packed
from mazegrade.languages.language import source_suffixes
from mazegrade.model.assignment import Assignment
from mazegrade.model.report import Report
from mazegrade.pipeline.examine import broken, examine, unopenable


@dataclass(frozen=True)
class Job:
    packed: PackedSubmission
    assignment: Assignment
    sandbox: Literal["required", "off"]


def do(job: Job) -> Report:
    try:
        with open_packed(job.packed, source_suffixes(job.assignment)) as submission:
            report = examine(submission, job.assignment, job.sandbox)
    except Unopenable as refusal:
        return refused(job.packed.id, job.assignment, refusal)
    except Exception as error:
        return failed(job, f"It could not be examined here: {describe(error)}")
    return replace(report, notes=report.notes + submission.remarks, attention=report.attention + submission.remarks)


def refused(student: str, assignment: Assignment, refusal: Unopenable) -> Report:
    return replace(unopenable(student, assignment, str(refusal), refusal.held), attention=(str(refusal),))


def failed(job: Job, cause: str) -> Report:
    return broken(job.packed.id, job.assignment, cause)


def describe(error: BaseException) -> str:
    return error.strerror if isinstance(error, OSError) and error.strerror else f"{type(error).__name__}: {error}"
