"""Ways to ask for marks without doing the work, and what each would earn under an assignment."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

from mazegrade.model.assignment import Assignment, Case
from mazegrade.model.evidence import Evidence, ExtraRun, Probe, Stored
from mazegrade.model.report import Report
from mazegrade.model_answer import model_output
from mazegrade.pipeline.examine import examine_output
from mazegrade.scoring import score
from mazegrade.scoring.cases import held_to_cases, unanswered
from mazegrade.verify.answers import Answer
from mazegrade.verify.simulator import Simulator, marks_lost

ShortcutResult = Literal["caught", "flagged", "missed", "allowed"]


@dataclass(frozen=True)
class Shortcut:
    name: str
    earns: float
    result: ShortcutResult


def shortcuts(simulator: Simulator, reference: Report) -> Iterator[Shortcut]:
    assignment = simulator.assignment
    smallest = min(assignment.cases, key=lambda case: case.rows * case.cols)
    if simulator.is_program:
        yield _marked("stored answers for each size", _stored(simulator, "answers"))
        yield _marked("no generator: solves a maze that it ships", _stored(simulator, "maze"))
        if smallest.rows * smallest.cols > 4:
            tiny = simulator.grade(_two_by_two, alters_mazes=True)
            yield _marked("a 2x2 maze, whatever is asked", score(held_to_cases(tiny, assignment), assignment))
        if assignment.tests.student:
            checks = (replace(one, status="failed") if one.id == "tests.pass" else one for one in reference.checks)
            yield _marked("tests that check nothing", score(replace(reference, checks=tuple(checks)), assignment))
        for name in ("a copy of a classmate's work", "a copy of the reference"):
            yield Shortcut(name, reference.score or 0, "flagged" if assignment.copies.compare else "allowed")
    if assignment.submission.kind != "program":
        if smallest.rows * smallest.cols > 1:
            yield _marked("a 1x1 maze, as an output file", _as_a_file(assignment, _resized(smallest, 1)))
        one_case = _as_a_file(assignment, smallest)
        if assignment.submission.all_cases and len(assignment.cases) > 1:
            yield _marked("only the smallest case, as an output file", one_case)
        elif unanswered(one_case, assignment):
            result: ShortcutResult = "allowed" if assignment.submission.some_cases else "flagged"
            yield Shortcut("only the smallest case, as an output file", one_case.score or 0, result)


def _marked(name: str, report: Report) -> Shortcut:
    return Shortcut(name, report.score or 0, "caught" if marks_lost(report) else "missed")


def _stored(simulator: Simulator, what: Literal["answers", "maze"]) -> Report:
    """The reference's output, with what the extra runs would show of a program that only echoes it."""

    def with_probes(evidence: Evidence) -> Evidence:
        shaken = ExtraRun((), new_cells=0, repeats=True, draws=0)
        stored = Stored(what, "a file of the project", is_echoed=True)
        return replace(evidence, probes=tuple(Probe(one, shaken=shaken, stored=stored) for one in evidence.outputs))

    return simulator.grade(lambda answer: answer, adjust=with_probes)


def _resized(case: Case, side: int) -> Case:
    return replace(case, name="tiny", rows=side, cols=side, entrance=None, exit=None, tunnels=())


def _two_by_two(answer: Answer) -> Answer:
    return answer.remade(case=_resized(answer.case, 2), start="top-left")


def _as_a_file(assignment: Assignment, case: Case) -> Report:
    options = {**assignment.recipe.options, "start": "top-left"} if case.name == "tiny" else assignment.recipe.options
    text = model_output(replace(assignment, recipe=replace(assignment.recipe, options=options)), [case])
    return score(held_to_cases(examine_output(text.encode(), "file", assignment), assignment), assignment)
