"""Finds out by trial how a program is started, and whether it takes a size."""

from collections.abc import Sequence
from dataclasses import dataclass

from mazegrade.languages.contract import Start
from mazegrade.model.assignment import Case
from mazegrade.model.maze import digest
from mazegrade.pipeline.attempts import Attempt, Runner
from mazegrade.pipeline.picking import STDOUT, answer, claims_about, own_mazes

# What a program that takes no size is run as. The size is for assignments with no cases.
ANY_SIZE = Case("", 8, 8)
_SECOND_CHANCES = 4


@dataclass(frozen=True)
class Choice:
    start: Start
    # The one run to judge, for a program that is judged on the mazes that it does produce. None: run each case.
    own: Attempt | None = None


def choose_start(runner: Runner, starts: Sequence[Start]) -> Choice:
    assignment = runner.assignment
    cases = sorted((case for case in assignment.cases if not case.default_size), key=lambda case: case.rows * case.cols)
    if assignment.cases and len(starts) == 1 and (assignment.run.harness or not assignment.run.own_sizes):
        return Choice(starts[0])
    if assignment.cases and not cases:
        tried = [runner.attempt(start, assignment.cases[0]) for start in starts]
        best = max(tried, key=lambda attempt: (attempt.has_size_asked, _merit(attempt)))
        return Choice(best.start, best if best.sizes and not best.has_size_asked and assignment.run.own_sizes else None)
    sized = [start for start in starts if start.takes_size]
    tried, follower = _try_sizes(runner, sized, cases)
    if follower and (follower.claims or not assignment.run.own_sizes):
        return Choice(follower.start)
    unsized = [runner.attempt(start, ANY_SIZE) for start in starts if not start.takes_size]
    others = [runner.attempt(start, ANY_SIZE) for start in sized] if not cases else tried
    best = max((*unsized, *others), key=lambda attempt: _merit_of_own(attempt, runner))
    # A main that takes a size may print only the maze, while the tests print all.
    if follower and not (best in unsized and best.claims):
        return Choice(follower.start)
    if best.sizes and (assignment.run.own_sizes or not cases):
        return Choice(best.start, best)
    if best.sizes:
        # The size must be given. A program that fails whenever it gets one is not excused by its default.
        return Choice(max(others, key=_merit, default=best).start)
    # No maze at all. The faults to report are those of a start that wrote the file asked for, or else the likeliest.
    wrote = (one.start for one in (*others, *unsized) if one.run.ending == "ok" and one.outputs[0].source != STDOUT)
    start = next(wrote, starts[0])
    return Choice(start, None if cases else runner.attempt(start, ANY_SIZE))


def _try_sizes(runner: Runner, starts: list[Start], cases: list[Case]) -> tuple[list[Attempt], Attempt | None]:
    """Every attempt made, and the best one of the best start whose mazes follow the size asked for."""
    if not cases:
        return [], None
    # The smallest and the largest: a program with a fixed size may match one by chance, but not both.
    probes = list({(case.rows, case.cols): case for case in (cases[-1], cases[0])}.values())[::-1]
    probes += [case for case in cases if case.rows != case.cols and case not in probes][:1]
    tried: dict[Start, list[Attempt]] = {}
    for start in starts:
        first = runner.attempt(start, probes[0])
        is_stuck = start != starts[0] and not first.sizes and first.run.ending in ("cpu", "wall")
        tried[start] = [first] if is_stuck else [runner.attempt(start, case) for case in probes]
        if _count_with_mazes(tried[start]) == 1:
            tried[start] = [runner.attempt(start, case) for case in cases]
        if all(_is_complete(runner, attempt) for attempt in tried[start]) and _follows(tried[start]):
            break
    if not any(map(_follows, tried.values())):
        # It may have failed at just those sizes. A start that only burns time gets this chance if it is the likeliest.
        silent = [start for start in starts if not _count_with_mazes(tried[start])]
        worth_it = [start for start in silent if start == starts[0] or not all(one.timed_out for one in tried[start])]
        for start in worth_it[:_SECOND_CHANCES]:
            tried[start] = [runner.attempt(start, case) for case in cases]
    followers = [attempts for attempts in tried.values() if _follows(attempts)]
    best = max(followers, key=lambda attempts: _merit_of_follower(attempts, probes), default=[])
    return [attempt for attempts in tried.values() for attempt in attempts], max(best, key=_merit, default=None)


def _follows(attempts: list[Attempt]) -> bool:
    """Whether the size asked for decides the size made, rightly or not."""
    made = [attempt for attempt in attempts if attempt.sizes]
    if len({(attempt.case.rows, attempt.case.cols) for attempt in made}) > 1:
        return len({attempt.sizes for attempt in made}) > 1
    if len(made) < len(attempts):
        return bool(made)  # it works at one size only
    return all(attempt.has_size_asked and len(attempt.sizes) == 1 for attempt in made)


def _merit_of_follower(attempts: list[Attempt], probes: list[Case]) -> tuple[object, ...]:
    common = [attempt for attempt in attempts if attempt.case in probes]
    right = sum(attempt.has_size_asked for attempt in common)
    most = max(attempt.claims for attempt in attempts)
    return right > 0, most, right, sum(attempt.run.ending == "ok" for attempt in common)


def _merit(attempt: Attempt) -> tuple[object, ...]:
    ended_well = attempt.run.ending == "ok"
    return bool(attempt.sizes), ended_well and attempt.claims > 0, attempt.claims, ended_well


def _merit_of_own(attempt: Attempt, runner: Runner) -> tuple[object, ...]:
    """Among equally full runs: one that made a maze itself, with no half-done one beside it."""
    parsed_mazes = [parsed for output in own_mazes(attempt.outputs) for parsed in output.reading.mazes]
    made_one = any(digest(parsed.maze) not in runner.ready_made for parsed in parsed_mazes)
    share_solved = sum(claims_about(parsed) == attempt.claims for parsed in parsed_mazes) / (len(parsed_mazes) or 1)
    has_bare = any(parsed.has_bare_drawing for parsed in parsed_mazes)
    # A main goes before tests, where one test's bare maze can pass for the drawing of the next one's.
    is_main = not attempt.start.by_tests
    return *_merit(attempt), made_one, -len(attempt.outputs[0].missing), is_main, has_bare, share_solved


def _is_complete(runner: Runner, attempt: Attempt) -> bool:
    parsed_mazes = answer(attempt.outputs, attempt.case, runner.assignment).reading.mazes
    has_all_solvers = any(len(parsed.solutions) >= len(attempt.case.solvers) for parsed in parsed_mazes)
    return attempt.run.ending == "ok" and attempt.has_size_asked and has_all_solvers


def _count_with_mazes(attempts: list[Attempt]) -> int:
    return sum(bool(attempt.sizes) for attempt in attempts)
