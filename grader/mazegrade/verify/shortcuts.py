"""Ways to ask for marks without doing the work, and what each would earn under an assignment."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

from mazegrade.model.assignment import Assignment, Case
from mazegrade.model.evidence import Evidence, ExtraRun, Probe, Stored
from mazegrade.model.report import Report
from mazegrade.model_answer import asks_for_path, model_output
from mazegrade.pipeline.examine import examine_output
from mazegrade.scoring import score
from mazegrade.scoring.cases import held_to_cases, unanswered
from mazegrade.verify.answers import Answer
from mazegrade.verify.simulator import Simulator, marks_lost

ShortcutResult = Literal["caught", "flagged", "missed", "allowed"]
_FEWEST_TILES = 5  # a side that leaves room for a border and two ends


@dataclass(frozen=True)
class Shortcut:
    name: str
    earns: float
    result: ShortcutResult


def shortcuts(simulator: Simulator, reference: Report) -> Iterator[Shortcut]:
    assignment = simulator.assignment
    making = [case for case in assignment.cases if case.wants_maze]
    smallest = min(making, key=lambda case: case.rows * case.cols, default=None)
    if simulator.is_program:
        if smallest:
            yield from _without_generating(simulator, smallest)
        if any(map(asks_for_path, assignment.cases)):
            yield _stored_paths(simulator)
        if assignment.tests.student:
            checks = (replace(one, status="failed") if one.id == "tests.pass" else one for one in reference.checks)
            yield _marked("tests that check nothing", score(replace(reference, checks=tuple(checks)), assignment))
        for name in ("a copy of a classmate's work", "a copy of the reference"):
            yield Shortcut(name, reference.score or 0, "flagged" if assignment.copies.compare else "allowed")
    if assignment.submission.kind != "program" and smallest:
        yield from _output_files(assignment, smallest)


def _without_generating(simulator: Simulator, smallest: Case) -> Iterator[Shortcut]:
    assignment = simulator.assignment
    yield _marked("stored answers for each size", _stored(simulator, "answers"))
    yield _marked("no generator: solves a maze that it ships", _stored(simulator, "maze"))
    side = _FEWEST_TILES if smallest.grid == "tiles" else 2
    if smallest.rows * smallest.cols > side * side:

        def tiny(answer: Answer) -> Answer:
            return (
                answer.remade(case=_resized(answer.case, side), start="top-left") if answer.case.wants_maze else answer
            )

        report = held_to_cases(simulator.grade(tiny, alters_mazes=True), assignment)
        yield _marked(f"a {side}x{side} maze, whatever is asked", score(report, assignment))


def _stored_paths(simulator: Simulator) -> Shortcut:
    """Right answers to the files that students have, and none to a maze that is hidden or made to order."""

    def remembered(answer: Answer) -> Answer:
        is_new = asks_for_path(answer.case) and (answer.case.kind or answer.case.hidden)
        return replace(answer, edit=lambda text: "") if is_new else answer

    report = simulator.grade(remembered, alters_mazes=False)
    return Shortcut(
        "stored answers for the public mazes", report.score or 0, "caught" if marks_lost(report) else "allowed"
    )


def _output_files(assignment: Assignment, smallest: Case) -> Iterator[Shortcut]:
    side = _FEWEST_TILES if smallest.grid == "tiles" else 1
    if smallest.rows * smallest.cols > side * side:
        tiny = replace(_resized(smallest, side), name="tiny")
        yield _marked(f"a {side}x{side} maze, as an output file", _as_a_file(assignment, tiny))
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
        making = (output for output in evidence.outputs if output.case and output.case.wants_maze)
        return replace(evidence, probes=tuple(Probe(one, shaken=shaken, stored=stored) for one in making))

    return simulator.grade(lambda answer: answer, adjust=with_probes)


def _resized(case: Case, side: int) -> Case:
    return replace(case, rows=side, cols=side, entrance=None, exit=None, tunnels=())


def _as_a_file(assignment: Assignment, case: Case) -> Report:
    options = {**assignment.recipe.options, "start": "top-left"} if case.name == "tiny" else assignment.recipe.options
    text = model_output(replace(assignment, recipe=replace(assignment.recipe, options=options)), [case])
    return score(held_to_cases(examine_output(text.encode(), "file", assignment), assignment), assignment)
