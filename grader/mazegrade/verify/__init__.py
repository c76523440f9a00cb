"""Tries an assignment against the reference, legal variations of it, and a catalogue of known faults."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Literal

import mazeref
from mazegrade.errors import GraderError, UsageError
from mazegrade.model.assignment import Assignment, Case
from mazegrade.model.check_ids import CHECK_IDS, PATH_PART_IDS, UNMARKED, selects
from mazegrade.model.report import CheckResult, Report
from mazegrade.model_answer import model_output, prepare_cases
from mazegrade.pipeline.examine import examine_output
from mazegrade.scoring import marks_resting_on, score
from mazegrade.verify.catalogue import MUTATIONS
from mazegrade.verify.mutations import Mutation
from mazegrade.verify.shortcuts import Shortcut, shortcuts
from mazegrade.verify.simulator import ASSUMED, Simulator, marks_lost

__all__ = ["Outcome", "Verification", "verify"]

# "accepted" and "rejected" are for correct work, the others for faults.
Result = Literal["accepted", "rejected", "caught", "flagged", "missed"]
OWN_SOLUTION = "your solution"
_OTHER_SEEDS = (100, 200)
_LARGEST_SIDE = 41


@dataclass(frozen=True)
class Outcome:
    name: str
    result: Result
    marks_lost: float
    check: str = ""  # the one that objected, or should have
    reason: str = ""  # why it was rejected or missed


@dataclass(frozen=True)
class Verification:
    max_score: float
    correct: tuple[Outcome, ...]
    faults: tuple[Outcome, ...]
    left_out: tuple[str, ...]  # faults that cannot occur under this assignment
    shortcuts: tuple[Shortcut, ...]
    demands_nothing: bool
    dialogues: tuple[str, ...] = ()  # cases in which outside checks are assumed to pass

    @property
    def problems(self) -> list[Outcome]:
        found = [outcome for outcome in (*self.correct, *self.faults) if outcome.result in ("rejected", "missed")]
        unpunished = (one.name for one in self.shortcuts if one.result == "missed")
        found += [Outcome(name, "missed", 0, reason="the rubric takes no marks for that") for name in unpunished]
        if self.demands_nothing:
            reason = "the assignment demands nothing: name its solving.solvers or its maze.generator, and mark them"
            found.append(Outcome("any bare maze of the right size", "missed", 0, reason=reason))
        return found


def verify(assignment: Assignment, solution: Report | None = None) -> Verification:
    """`solution` is the report on the instructor's own. Raises UsageError where the reference cannot answer."""
    if not assignment.cases:
        raise UsageError(f"{assignment.source or assignment.name} has no cases, so there is nothing to verify")
    assignment = prepare_cases(replace(assignment, cases=tuple(map(_small_enough, assignment.cases))))
    try:
        simulator = Simulator(assignment)
        reference = simulator.grade(lambda answer: answer)
        instances = [instance for mutation in MUTATIONS for instance in mutation.instances(simulator.answers)]
        correct = [_of_correct("the reference", reference), *_as_a_file(assignment)]
        correct += [_of_correct(OWN_SOLUTION, solution)] if solution else []
        correct += [_of_correct(_title(one), simulator.grade(one.apply)) for one in instances if not one.checks]
        faults = [_of_fault(simulator, one) for one in instances if one.checks]
        cheap = tuple(shortcuts(simulator, reference))
    except mazeref.MazeError as error:
        raise UsageError(str(error)) from error
    tried = {instance.name for instance in instances if instance.checks}
    in_scope = (one for one in MUTATIONS if any(map(one.scope, simulator.answers)))
    left_out = dict.fromkeys(one.name for one in in_scope if one.checks and one.name not in tried)
    left_out |= dict.fromkeys(f"a known fault in what {name!r} marks" for name in _never_failed(simulator, reference))
    is_empty = not (reference.max_score and any(map(_demands_something, assignment.cases)))
    return Verification(
        reference.max_score, tuple(correct), tuple(faults), tuple(left_out), cheap, is_empty, simulator.dialogues
    )


def _never_failed(simulator: Simulator, reference: Report) -> Iterator[str]:
    """Yield the rubric's items whose checks nothing failed, apart from those with a check that is not simulated."""
    assignment = simulator.assignment
    unsimulated = (*ASSUMED, *UNMARKED, "program.builds")

    def is_simulated(pattern: str) -> bool:
        named = {check_id for check_id in CHECK_IDS if selects(pattern, check_id)}
        return pattern in PATH_PART_IDS or (bool(named) and named.isdisjoint(unsimulated))

    for item in assignment.rubric:
        is_tried = item.points and not item.by_person and all(map(is_simulated, item.checks))
        if is_tried and not marks_resting_on(simulator.failures, reference, replace(assignment, rubric=(item,))):
            yield item.name


def _small_enough(case: Case) -> Case:
    """A large maze of tiles, or one made to order, is there to test speed. A small one shows the same faults."""
    is_ours_to_size = case.given is None and (case.kind or case.grid == "tiles") and not (case.entrance or case.exit)
    if not is_ours_to_size or max(case.rows, case.cols) <= _LARGEST_SIDE:
        return case
    # Sides that differ must go on differing, and even ones stay even.
    rows, cols = (side if side <= _LARGEST_SIDE else _LARGEST_SIDE - 1 + side % 2 for side in (case.rows, case.cols))
    return replace(case, rows=rows, cols=cols - 2 if rows == cols and case.rows != case.cols else cols)


def _demands_something(case: Case) -> bool:
    return bool(case.solvers or case.generator or case.expect or case.loops in ("forbidden", "demanded"))


def _as_a_file(assignment: Assignment) -> Iterator[Outcome]:
    if assignment.submission.kind != "program" and any(
        case.wants_maze and not case.hidden for case in assignment.cases
    ):
        report = examine_output(model_output(assignment).encode(), "reference", assignment)
        yield _of_correct("the reference's output, as a file", score(report, assignment))


def _title(mutation: Mutation) -> str:
    return f"{mutation.subject}: {mutation.name}" if mutation.subject else mutation.name


def _first(report: Report, wanted: Callable[[CheckResult], bool]) -> CheckResult | None:
    return next(filter(wanted, report.checks), None)


def _require_no_error(name: str, report: Report) -> None:
    if error := _first(report, lambda result: result.status == "error"):
        raise GraderError(f"{error.id} could not judge '{name}': {error.message}")


def _of_correct(name: str, report: Report) -> Outcome:
    _require_no_error(name, report)
    lost = marks_lost(report)
    objection = _first(report, lambda result: result.status == "failed")
    if not (objection or lost):
        return Outcome(name, "accepted", 0)
    objection = objection or _first(report, lambda result: result.status != "passed")
    if objection is None:
        return Outcome(name, "rejected", lost, reason="no item of the rubric applies to it")
    where = f" in {objection.case}" if objection.case else ""
    return Outcome(name, "rejected", lost, objection.id, f"{objection.id}{where}: {objection.message}")


def _of_fault(simulator: Simulator, fault: Mutation) -> Outcome:
    """A fault may hide by luck, as when a DFS takes no wrong turning, so it gets other mazes before it is missed."""
    outcome = _of_one_program(simulator, fault, 0)
    if outcome.result == "missed" and not simulator.assignment.recipe.required:
        retries = (_of_one_program(simulator, fault, shift) for shift in _OTHER_SEEDS)
        return next((retry for retry in retries if retry.result != "missed"), outcome)
    return outcome


def _of_one_program(simulator: Simulator, fault: Mutation, shift: int) -> Outcome:
    name = _title(fault)
    report = simulator.grade(lambda answer: fault.apply(answer.reseeded(shift)), alters_mazes=fault.each != "solver")
    _require_no_error(name, report)
    lost = marks_lost(report)
    failure = _first(report, lambda result: result.id in fault.checks and result.status == "failed")
    objection = failure or _first(report, lambda result: result.id in fault.checks and result.status == "warning")
    if objection is None:
        return Outcome(name, "missed", lost, fault.checks[0], f"no case shows it to {' or '.join(fault.checks)}")
    if simulator.marks_lost_by(report, lambda result: not {result.id, result.blocked_by}.isdisjoint(fault.checks)):
        return Outcome(name, "caught", lost, objection.id)
    if failure is None and not fault.is_provable:
        return Outcome(name, "flagged", lost, objection.id)
    verb = "fails" if failure else "only warns"
    return Outcome(name, "missed", lost, objection.id, f"{objection.id} {verb}, and the rubric takes no marks for that")
