"""Runs as few cases again as it takes to see what a program's mazes depend on."""

import time
from collections.abc import Callable, Iterator, Sequence

from mazegrade.checks.generator.randomness import has_other_maze, has_room_for_chance
from mazegrade.checks.rerun import difference
from mazegrade.languages.placeholders import passes
from mazegrade.model.evidence import Output, Rerun
from mazegrade.pipeline.attempts import Attempt, Runner, Seeds, derived_seed

# Two seeds may give the same maze by chance, or a program may reduce them to one value. Four in a row do not.
_OTHER_SEEDS = 3
_ROOMY_CORNERS = 64  # a maze with this many inner corners leaves plenty of room for chance
_CLOCK_TICK = 1.05

Judged = tuple[Attempt, Output]


def rerun(
    runner: Runner, judged: Sequence[Judged], pick: Callable[[Attempt, Output], Output], *, controlled: bool
) -> tuple[Rerun, ...]:
    """`pick` finds in a new attempt what corresponds to an earlier output."""
    seeding = runner.assignment.maze.seeding
    reruns: list[Rerun] = []
    for attempt, first in one_of_each_generator(judged) if seeding != "any" else ():

        def again(seeds: Seeds, attempt: Attempt = attempt, first: Output = first) -> Output:
            if not controlled:
                time.sleep(_CLOCK_TICK)  # or else the verdict would depend on whether time() had moved
            return pick(runner.again(attempt.start, attempt.case, seeds), first)

        if seeding == "fixed":
            reruns += _under_fixed(attempt, first, again)
        else:
            is_passed = passes("seed", runner.assignment.run, attempt.case)
            reruns += _under_fresh(attempt, first, again, is_passed=is_passed, controlled=controlled)
    return tuple(reruns)


def rerun_preference(rows: int, cols: int) -> tuple[int, int]:
    """Return a key that is greatest for the size to run again: the smallest at which two seeds rarely agree."""
    corners = (rows - 1) * (cols - 1)
    return min(corners, _ROOMY_CORNERS), -corners


def _preference(output: Output) -> tuple[int, int]:
    largest = max((one.maze for one in output.reading.mazes), key=lambda maze: (maze.rows - 1) * (maze.cols - 1))
    return rerun_preference(largest.rows, largest.cols)


def _inner_corners(output: Output) -> int:
    return max((one.maze.rows - 1) * (one.maze.cols - 1) for one in output.reading.mazes)


def one_of_each_generator(judged: Sequence[Judged]) -> list[Judged]:
    """For each generator, the smallest maze that is large enough to tell, from a run that went well if any did."""
    with_mazes = [(attempt, output) for attempt, output in judged if attempt.case.wants_maze and output.reading.mazes]
    with_mazes.sort(key=lambda pair: _preference(pair[1]), reverse=True)
    with_mazes.sort(key=lambda pair: (bool(pair[1].case) and not pair[0].has_size_asked, pair[0].run.ending != "ok"))
    kinds: dict[str | None, Judged] = {}
    for attempt, output in with_mazes:
        kinds.setdefault(attempt.case.generator, (attempt, output))
    return list(kinds.values())


def _under_fixed(attempt: Attempt, first: Output, again: Callable[[Seeds], Output]) -> Iterator[Rerun]:
    """Run with other injected seeds. If the result changes, repeat the first seed to see whether it was the cause."""
    for number in range(1 if _inner_corners(first) >= _ROOMY_CORNERS // 2 else _OTHER_SEEDS):
        other = again(Seeds(attempt.seeds.passed, derived_seed(attempt.case.name, number)))
        if difference(first, other):
            yield Rerun(first, other, same_seed=False, controlled=not difference(first, again(attempt.seeds)))
            return
        yield Rerun(first, other, same_seed=False)


def _under_fresh(
    attempt: Attempt, first: Output, again: Callable[[Seeds], Output], *, is_passed: bool, controlled: bool
) -> Iterator[Rerun]:
    # A program that is told its seed must repeat itself whatever the clock says. Any other repeats itself
    # unless it has found entropy that we do not control.
    injected = derived_seed(attempt.case.name, "again") if is_passed else attempt.seeds.injected
    same = again(Seeds(attempt.seeds.passed, injected))
    yield Rerun(first, same, same_seed=True, controlled=is_passed or not difference(first, same))
    for number in range(_OTHER_SEEDS if has_room_for_chance(first) else 1):
        if number == _OTHER_SEEDS - 1:
            time.sleep(_CLOCK_TICK)  # before the program is failed, any clock that we have overlooked gets to move
        seed = derived_seed(attempt.case.name, number)
        other = again(Seeds(seed, seed))
        yield Rerun(first, other, same_seed=False, controlled=controlled or is_passed)
        if has_other_maze(first, other):
            return
