"""Finds out by running it how a program is started, and whether it takes a size."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import product

from mazegrade.languages.starts import Start
from mazegrade.model.assignment import Case
from mazegrade.model.maze import digest
from mazegrade.model.reading import ParsedMaze
from mazegrade.pipeline.attempts import Attempt, Runner, is_answered_with_a_maze
from mazegrade.pipeline.picking import STDOUT, answer, claims_about, own_mazes

# What a program that takes no size is run as. The size is for assignments with no cases.
ANY_SIZE = Case("", 8, 8)
_SECOND_CHANCES = 4
_PROBES = 3  # cases on which starts are compared

_Rule = Callable[[Attempt], float]  # rates an attempt; higher is better


@dataclass(frozen=True)
class Choice:
    start: Start
    # The one run to judge, for a program that is judged on the mazes that it does produce. None: run each case.
    own: Attempt | None = None


def choose_start(runner: Runner, starts: Sequence[Start], asked: Sequence[Case]) -> Choice:
    """Return the start for cases that ask only for a size, out of a language's guesses, which come likeliest first.

    A *follower* is a start whose mazes change with the size asked for. The best follower wins, unless it solves nothing
    and a start that takes no size does. With no follower, the start with the fullest output wins.
    """
    assignment = runner.assignment
    own_sizes = assignment.run.own_sizes
    if asked and len(starts) == 1 and (assignment.run.harness or not own_sizes):
        return Choice(starts[0])
    cases = sorted((case for case in asked if not case.default_size), key=lambda case: case.rows * case.cols)
    if asked and not cases:
        return _choose_for_default_size(runner, starts, asked[0])
    sized, follower = _try_sizes(runner, [start for start in starts if start.takes_size], cases)
    if follower and (follower.claims or not own_sizes):
        return Choice(follower.start)
    unsized = [runner.attempt(start, ANY_SIZE) for start in starts if not start.takes_size]
    if not cases:
        sized = [runner.attempt(start, ANY_SIZE) for start in starts if start.takes_size]
    best = _best([*unsized, *sized], _rules_for_own_sizes(runner))
    # A main that takes a size may print only the maze, while the tests print all.
    if follower and not (best in unsized and best.claims):
        return Choice(follower.start)
    if not best.sizes:
        start = _start_to_blame([*sized, *unsized], starts[0])
        return Choice(start, None if cases else runner.attempt(start, ANY_SIZE))
    if own_sizes or not cases:
        return Choice(best.start, best)
    # The size must be given. A program that fails whenever it gets one is not excused by its default.
    return Choice(_best(sized or [best], _FULLEST).start)


def choose_among(runner: Runner, starts: Sequence[Start], cases: Sequence[Case]) -> Start:
    """Return the first start that answers one of the smallest of these cases, or else the one that comes nearest."""
    probes = sorted(filter(is_answered_with_a_maze, cases), key=lambda case: case.rows * case.cols)[:_PROBES]
    tried = []
    for case, start in product(probes, starts) if len(starts) > 1 else ():
        tried.append(runner.attempt(start, case))
        if runner.is_complete(tried[-1]) and (
            tried[-1].has_size_asked if case.wants_maze else _shows_a_path(tried[-1])
        ):
            return start
    return _best(tried, _FULLEST[:-1]).start if tried else starts[0]


def _shows_a_path(attempt: Attempt) -> bool:
    """A program that was not given the maze in its own way may well say that there is no path."""
    return any(not one.says_no_path for parsed in _own_mazes(attempt) for one in parsed.solutions)


def _choose_for_default_size(runner: Runner, starts: Sequence[Start], case: Case) -> Choice:
    """Choose for an assignment in which every case leaves the size to the program."""
    assignment = runner.assignment
    best = _best([runner.attempt(start, case) for start in starts], (_has_size_asked, *_FULLEST))
    has_own_sizes = best.sizes and not best.has_size_asked and assignment.run.own_sizes
    return Choice(best.start, best if has_own_sizes else None)


def _start_to_blame(attempts: Sequence[Attempt], likeliest: Start) -> Start:
    """Where no start gave a maze, return the one whose faults to report: one that wrote the file asked for, if any."""
    wrote = (one.start for one in attempts if _ended_well(one) and one.outputs[0].source != STDOUT)
    return next(wrote, likeliest)


def _best(attempts: Sequence[Attempt], rules: Sequence[_Rule]) -> Attempt:
    """Return the attempt that the first rule rates highest. Each later rule breaks ties, and then the order does."""
    return max(attempts, key=lambda attempt: [rule(attempt) for rule in rules])


def _has_size_asked(attempt: Attempt) -> bool:
    return attempt.has_size_asked


def _has_a_maze(attempt: Attempt) -> bool:
    return bool(attempt.sizes)


def _ended_well(attempt: Attempt) -> bool:
    return attempt.run.ending == "ok"


def _solved_and_ended_well(attempt: Attempt) -> bool:
    return _ended_well(attempt) and attempt.claims > 0


def _most_claims(attempt: Attempt) -> int:
    return attempt.claims


_FULLEST = (_has_a_maze, _solved_and_ended_well, _most_claims, _ended_well)


def _rules_for_own_sizes(runner: Runner) -> tuple[_Rule, ...]:
    """Return the rules for a program that is judged on the mazes that it does produce."""

    def made_a_maze_itself(attempt: Attempt) -> bool:
        return any(digest(parsed.maze) not in runner.ready_made for parsed in _own_mazes(attempt))

    return *_FULLEST, made_a_maze_itself, _fewest_copies_missing, _is_not_tests, _has_bare_drawing, _share_fully_solved


def _own_mazes(attempt: Attempt) -> list[ParsedMaze]:
    return [parsed for output in own_mazes(attempt.outputs) for parsed in output.reading.mazes]


def _fewest_copies_missing(attempt: Attempt) -> int:
    return -len(attempt.outputs[0].missing)


def _is_not_tests(attempt: Attempt) -> bool:
    """In the output of tests, one test's bare maze can pass for the drawing of the next one's."""
    return not attempt.start.by_tests


def _has_bare_drawing(attempt: Attempt) -> bool:
    return any(parsed.has_bare_drawing for parsed in _own_mazes(attempt))


def _share_fully_solved(attempt: Attempt) -> float:
    mazes = _own_mazes(attempt)
    return sum(claims_about(parsed) == attempt.claims for parsed in mazes) / (len(mazes) or 1)


def _try_sizes(runner: Runner, starts: list[Start], cases: list[Case]) -> tuple[list[Attempt], Attempt | None]:
    """Try each start at a few sizes. Returns every attempt, and the best attempt of the best follower, if any."""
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
    return [attempt for attempts in tried.values() for attempt in attempts], _best(best, _FULLEST) if best else None


def _follows(attempts: list[Attempt]) -> bool:
    """Whether the size asked for decides the size made, rightly or not."""
    made = [attempt for attempt in attempts if attempt.sizes]
    if len({(attempt.case.rows, attempt.case.cols) for attempt in made}) > 1:
        return len({attempt.sizes for attempt in made}) > 1
    if len(made) < len(attempts):
        return bool(made)  # it works at one size only
    return all(attempt.has_size_asked and len(attempt.sizes) == 1 for attempt in made)


def _merit_of_follower(attempts: list[Attempt], probes: list[Case]) -> tuple[int, ...]:
    """Return a key that compares followers on the sizes at which all of them were tried."""
    common = [attempt for attempt in attempts if attempt.case in probes]
    right_sizes = sum(map(_has_size_asked, common))
    return right_sizes > 0, max(map(_most_claims, attempts)), right_sizes, sum(map(_ended_well, common))


def _is_complete(runner: Runner, attempt: Attempt) -> bool:
    parsed_mazes = answer(attempt.outputs, attempt.case, runner.assignment).reading.mazes
    has_all_solvers = any(len(parsed.solutions) >= len(attempt.case.solvers) for parsed in parsed_mazes)
    return attempt.run.ending == "ok" and attempt.has_size_asked and has_all_solvers


def _count_with_mazes(attempts: list[Attempt]) -> int:
    return sum(bool(attempt.sizes) for attempt in attempts)
