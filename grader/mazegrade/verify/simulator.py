"""Grades what a program would print, by the real readers, checks and rubric, without running one."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import lru_cache, partial

from mazegrade.checks import run_checks
from mazegrade.formats import read
from mazegrade.model.assignment import Assignment, Case
from mazegrade.model.check_ids import CHECK_IDS
from mazegrade.model.evidence import Evidence, Output, Rerun
from mazegrade.model.program import Build, Run
from mazegrade.model.report import CheckResult, Report
from mazegrade.model_answer import has_own_dialogue
from mazegrade.pipeline.reruns import rerun_preference
from mazegrade.scoring import score
from mazegrade.verify.answers import Answer, reference_answer
from mazegrade.verify.mutations import Change

# These judge a project's files, which do not show in its output.
ASSUMED = ("submission.files", "tests.pass", "tests.coverage")


class Simulator:
    """One assignment, with the reference's answers made once and read once."""

    def __init__(self, assignment: Assignment) -> None:
        self.assignment = assignment
        self.is_program = assignment.submission.kind != "output"
        self.answers = tuple(reference_answer(assignment, case) for case in assignment.cases)
        self.dialogues = tuple(case.name for case in assignment.cases if has_own_dialogue(assignment, case))
        is_rerun = self.is_program and assignment.maze.seeding != "any"
        self._repeats = {
            case.name: [reference_answer(assignment, case, run) for run in (1, 2)]
            for case in (
                _one_of_each_generator(case for case in assignment.cases if case.wants_maze) if is_rerun else ()
            )
        }
        self.failures: list[CheckResult] = []  # of everything that has been graded
        self._read = lru_cache(maxsize=4 * len(self.answers))(partial(read, assignment=assignment))
        self._reference_reruns = self._rerun(map(self._output, self.answers), lambda answer: answer)

    def grade(
        self, change: Change, *, alters_mazes: bool = True, adjust: Callable[[Evidence], Evidence] = replace
    ) -> Report:
        """A change that leaves the mazes alone leaves the reference's reruns good, which saves making them again."""
        outputs = tuple(self._output(change(answer)) for answer in self.answers)
        reruns = self._rerun(outputs, change) if alters_mazes else self._reference_reruns
        build = Build(True, "python", "Simulated") if self.is_program else None
        mazes, checks = run_checks(adjust(Evidence(self.assignment, outputs, build, reruns)))
        checks = tuple(map(self._assumed_in_dialogue, checks))
        self.failures += (result for result in checks if result.status == "failed")
        report = Report(
            "verify", self.assignment.name, mazes=mazes, checks=checks, kind="program" if build else "output"
        )
        assumed = self._assumed() if build else []
        return self._rescore(report, [*(result for result in checks if result.id not in ASSUMED), *assumed])

    def _assumed_in_dialogue(self, result: CheckResult) -> CheckResult:
        """An outside check of a case with its own dialogue may want more than the reference's one maze."""
        if result.id in CHECK_IDS or result.status != "failed" or result.case not in self.dialogues:
            return result
        return CheckResult(
            result.id, "passed", "Assumed.", case=result.case, generator=result.generator, solver=result.solver
        )

    def _rerun(self, outputs: Iterable[Output], change: Change) -> tuple[Rerun, ...]:
        return tuple(
            Rerun(first, self._output(change(again)), same_seed=again.run == 1)
            for answer, first in zip(self.answers, outputs, strict=True)
            for again in self._repeats.get(answer.case.name, ())
            if first.reading.mazes
        )

    def _rescore(self, report: Report, checks: Iterable[CheckResult]) -> Report:
        return score(replace(report, checks=tuple(checks)), self.assignment)

    def marks_lost_by(self, report: Report, is_blamed: Callable[[CheckResult], bool]) -> float:
        """What these results would cost if all the others had passed."""
        alone = (result if is_blamed(result) else replace(result, status="passed") for result in report.checks)
        return marks_lost(self._rescore(report, alone))

    def _assumed(self) -> list[CheckResult]:
        """So that their items keep their points, and the others are worth what the rubric says."""
        files, tests = self.assignment.submission, self.assignment.tests
        asked = (files.files or files.text, tests.student or tests.instructor, tests.coverage is not None)
        return [
            CheckResult(check, "passed", "Assumed.") for check, is_asked in zip(ASSUMED, asked, strict=True) if is_asked
        ]

    def _output(self, answer: Answer) -> Output:
        # A mutation may have changed the answer's own copy of the case.
        case = next((case for case in self.assignment.cases if case.name == answer.case.name), answer.case)
        data, phrases = answer.text.encode(), answer.phrases.encode()
        if not self.is_program and case.wants_maze:
            return Output(self._read(data), case.name)
        is_printed = self.assignment.output.stdout or not answer.holds_maze
        reading = self._read(data + phrases if is_printed else data, given=answer.given)
        ending = "crash" if answer.ending == "ok" and answer.exit_status else answer.ending
        run = Run(ending, answer.exit_status, data + phrases) if self.is_program else None
        return Output(reading, "stdout", case, run, given=answer.given)


def marks_lost(report: Report) -> float:
    return round(report.max_score - (report.score or 0), 2)


def _one_of_each_generator(cases: Iterable[Case]) -> list[Case]:
    """The cases that grading would run again."""
    best_last = sorted(cases, key=lambda case: rerun_preference(case.rows, case.cols))
    return list({case.generator: case for case in best_last}.values())
