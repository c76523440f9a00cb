"""Lets a student repeat a failure: adds the case's input, and finds a small maze on which a solver fails too."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from mazegrade.checks import run_checks
from mazegrade.errors import UsageError
from mazegrade.model.assignment import Case, MazeKind
from mazegrade.model.evidence import Evidence
from mazegrade.model.program import Build
from mazegrade.model.report import CheckResult, case_name
from mazegrade.pipeline.attempts import Attempt, Runner, is_answered_with_a_maze, seeds_of
from mazegrade.pipeline.picking import answer, has_way_through
from mazegrade.pipeline.reruns import Judged
from mazegrade.pipeline.starting import input_of

_LONGEST_INPUT = 20_000  # bytes
_SMALL = 15 * 15  # cells or tiles: a maze that a person can trace
_SIDES = (5, 7, 7, 9, 9, 11, 11, 15)  # tried in this order, each with a new seed
_MOST_RUNS = 24  # for one submission
_MOST_TIMEOUTS = 2
_CPU_SECONDS = 2
_SOLVING_CHECKS = ("path.", "visits.", "maze.given", "program.runs", "output.readable")


def with_inputs(results: Sequence[CheckResult], runner: Runner, judged: Sequence[Judged]) -> tuple[CheckResult, ...]:
    """Return the results, with what the program was given added to each failure of a public case."""
    attempts = {attempt.case.name: attempt for attempt, output in judged if output.case and not output.case.hidden}
    failures = {
        number: attempts[case_name(result.case)]
        for number, result in enumerate(results)
        if result.status == "failed" and result.case and case_name(result.case) in attempts
    }
    shown = list(results)
    shrinker = _Shrinker(runner)
    explained = {_fault(results[number]) for number, attempt in failures.items() if _is_small(attempt.case)}
    for number, attempt in failures.items():
        result = shown[number] = _with_input(results[number], runner, attempt)
        is_solving = attempt.case.gives_maze and is_answered_with_a_maze(attempt.case)
        needs_example = is_solving and result.id.startswith(_SOLVING_CHECKS) and _fault(result) not in explained
        if needs_example and (smaller := shrinker.smaller_failure(result, attempt)):
            explained.add(_fault(result))
            shown[number] = smaller
    return tuple(shown)


def _fault(result: CheckResult) -> tuple[str, str | None, str | None]:
    return result.id, result.solver, result.part


def _is_small(case: Case) -> bool:
    return case.rows * case.cols <= _SMALL


def _with_input(result: CheckResult, runner: Runner, attempt: Attempt, *, by_hand: bool = False) -> CheckResult:
    """`mazegrade check --case` repeats a case, but not one whose maze came from the class's secret."""
    case, rules = attempt.case, runner.assignment.run
    if case.wants_maze and not (case.files or rules.files or case.stdin or rules.dialogue):
        return result  # it was given only its size
    given, command = input_of(runner, attempt)
    by_hand = by_hand or (case.kind is not None and bool(runner.assignment.secret))
    texts = tuple((name, _cut(data)) for name, data in given)
    return replace(result, input=texts, reproduce=command if by_hand else result.reproduce)


def _cut(data: bytes) -> str:
    text = data[:_LONGEST_INPUT].decode(errors="replace")
    return text if len(data) <= _LONGEST_INPUT else f"{text}\n... and {len(data) - _LONGEST_INPUT:,} more bytes"


class _Shrinker:
    """Tries small mazes that are made to order. Its runs earn no marks, and are limited for the whole submission."""

    def __init__(self, runner: Runner) -> None:
        self._runner = runner
        self._assignment = replace(runner.assignment, secret="")  # so that the mazes are the same for everyone
        self._tried: dict[tuple[object, ...], tuple[Attempt, Sequence[CheckResult]]] = {}

    def smaller_failure(self, result: CheckResult, attempt: Attempt) -> CheckResult | None:
        """Return `result`, told of the first small maze on which the same check fails in the same way."""
        for case in self._small_cases(attempt):
            key = attempt.start, case.given, case.solvers, case.args, case.stdin, case.variables
            if key not in self._tried:
                timeouts = sum(one.timed_out for one, _ in self._tried.values())
                if len(self._tried) >= _MOST_RUNS or timeouts >= _MOST_TIMEOUTS:
                    return None
                self._tried[key] = self._run(attempt, case)
            small, results = self._tried[key]
            alike = (one for one in results if one.status == "failed" and _fault(one) == _fault(result))
            if small.run.ending == attempt.run.ending and (found := next(alike, None)):
                shown = _with_input(_told_of(result, found, case), self._runner, small, by_hand=True)
                own = tuple((f"{name} of {result.case}", text) for name, text in result.input)
                return replace(shown, input=(*shown.input, *own))
        return None

    def _run(self, like: Attempt, case: Case) -> tuple[Attempt, Sequence[CheckResult]]:
        attempt = self._runner.once(like.start, case, seeds_of(case, self._assignment))
        assignment = replace(self._assignment, cases=(case,))
        evidence = Evidence(assignment, (answer(attempt.outputs, case, assignment),), Build(True, "", ""))
        return attempt, run_checks(evidence)[1]

    def _small_cases(self, attempt: Attempt) -> Iterator[Case]:
        from mazegrade.model_answer import with_made_maze

        large = attempt.case
        seconds = min(large.cpu_seconds or self._assignment.limits.cpu_seconds, _CPU_SECONDS)
        kind = large.kind or self._kind_of(large)
        # A sheet may fix the size, so no maze is smaller than the smallest that the assignment itself gives.
        given = (case for case in self._assignment.cases if case.gives_maze and is_answered_with_a_maze(case))
        least = min(given, key=lambda case: case.rows * case.cols)
        for seed, side in enumerate(_SIDES):
            rows, cols = max(side, least.rows), max(side, least.cols)
            if rows * cols >= large.rows * large.cols:
                return
            case = replace(
                large, rows=rows, cols=cols, kind=kind, given=None, entrance=None, exit=None, cpu_seconds=seconds
            )
            try:
                yield with_made_maze(self._assignment, case, seed)
            except UsageError:
                continue  # this kind needs more room, or cannot be made in this format

    def _kind_of(self, case: Case) -> MazeKind:
        maze = self._runner.given_maze(case)
        if maze is None:
            return "perfect"
        if not has_way_through(maze):
            return "unsolvable"
        return "loops" if maze.loops else "perfect"


def _told_of(result: CheckResult, found: CheckResult, small: Case) -> CheckResult:
    """Return the large case's result, worth what it was, with the small maze as its witness."""
    again = "" if found.message == result.message else f" There: {found.message}"
    message = f"{result.message} It also fails on the {small.rows}x{small.cols} maze that is shown here.{again}"
    return replace(
        found, message=message, case=result.case, part=result.part, credit=result.credit, overlaps=result.overlaps
    )
