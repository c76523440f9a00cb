"""What a program's mazes depend on: the same seed must give the same maze, and another seed another."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from mazegrade.checks.base import Finding, JudgedMaze, count, failed, passed, skipped, submission_check, warning
from mazegrade.model.evidence import Evidence, Output, Rerun
from mazegrade.model.geometry import Edge, at
from mazegrade.model.maze import Maze, edges_of
from mazegrade.model.reading import ParsedMaze, Solution

# From 4x4 on, even the backtracker has hundreds of mazes to choose from.
_LEAST_LOOPS = 9
_SHOWN_WALLS = 12


@dataclass(frozen=True)
class Difference:
    what: str
    maze: Maze | None = None
    walls: tuple[Edge, ...] = ()


def has_room_for_chance(output: Output) -> bool:
    """Whether a maze is so large that several honest seeds in a row never agree on it."""
    return any((one.maze.rows - 1) * (one.maze.cols - 1) >= _LEAST_LOOPS for one in output.reading.mazes)


def has_other_maze(first: Output, again: Output) -> bool:
    earlier = {edges_of(parsed.maze) for parsed in first.reading.mazes}
    return any(edges_of(parsed.maze) not in earlier for parsed in again.reading.mazes)


def difference(first: Output, again: Output) -> Difference | None:
    """The first thing in which two runs differ. Only what was read counts, so timings and dates do not."""
    ones, others = first.reading.mazes, again.reading.mazes
    # How far a run gets before it is stopped is chance, so then only what both runs reached is compared.
    is_whole = all(output.run is None or output.run.ending in ("ok", "crash") for output in (first, again))
    if not others or (is_whole and len(ones) != len(others)):
        return Difference(f"the first run gave {count(len(ones), 'maze')} and the second {len(others)}")
    for one, other in zip(ones, others, strict=False):
        if walls := sorted(edges_of(one.maze) ^ edges_of(other.maze)):
            own = tuple(wall for wall in walls if all(cell in one.maze.graph for cell in wall))[:_SHOWN_WALLS]
            where = f"the first between {at(walls[0][0])} and {at(walls[0][1])}"
            return Difference(f"the mazes differ in {count(len(walls), 'wall')}, {where}", one.maze, own)
        if is_whole and (what := _other_solution(one, other)):
            return Difference(f"the mazes are the same, but not {what}")
    return None


def _other_solution(one: ParsedMaze, other: ParsedMaze) -> str | None:
    if len(one.solutions) != len(other.solutions):
        return "the number of solutions"
    # A set of solvers may be printed in any order.
    ones, others = (sorted(each.solutions, key=lambda solution: solution.solver or "") for each in (one, other))
    for mine, theirs in zip(ones, others, strict=True):
        for (name, value), other_value in zip(_results(mine).items(), _results(theirs).values(), strict=True):
            if value != other_value:
                return f"the {name} of {mine.solver or 'a solver'}"
    return None


def _results(solution: Solution) -> dict[str, object]:
    claims = {"path": solution.path, "path's length": solution.length, "count of visits": solution.visited}
    visited = (solution.numbering and solution.numbering.numbers, solution.visits, solution.marks, solution.dead_ends)
    return {
        **{name: claim and claim.value for name, claim in claims.items()},
        "drawn path": solution.drawn_path and solution.drawn_path.cells,
        "number of cells visited": [len(cells or ()) for cells in visited],
    }


@submission_check("rerun.repeatable")
def repeatable(evidence: Evidence, judged_mazes: tuple[JudgedMaze, ...]) -> Iterator[Finding]:
    """The same seed gives the same maze, paths, lengths and counts. For one fixed maze, so does any injected seed."""
    seeding = evidence.assignment.maze.seeding
    if evidence.build is None or seeding == "any":
        return
    yield from _skips(evidence)
    for reruns, about in _by_case(evidence, same_seed=seeding == "fresh"):
        last = reruns[-1]
        found = difference(last.first, last.again)
        if found is None:
            yield passed("A second run gave the same maze and solutions.", **about)
            continue
        about |= {"maze": found.maze, "walls": found.walls}
        if not last.controlled:
            message = f"Two runs differ for a reason that the grader cannot control: {found.what}."
            hint = "Take all random numbers from one generator of the standard library, and initialise every variable."
            yield warning(message, hint, **about)
        elif seeding == "fixed":
            message = f"Every run must give the same result, but in two runs {found.what}."
            yield failed(message, "Make one random generator, with a constant seed, and use it everywhere.", **about)
        else:
            message = f"Two runs with the same seed must give the same result, but {found.what}."
            yield failed(message, "Seed one generator with the seed that you are given, and use only it.", **about)


@submission_check("generator.random")
def is_random(evidence: Evidence, judged_mazes: tuple[JudgedMaze, ...]) -> Iterator[Finding]:
    """Different seeds give different mazes."""
    if evidence.build is None or evidence.assignment.maze.seeding != "fresh":
        return
    yield from _skips(evidence)
    for reruns, about in _by_case(evidence, same_seed=False):
        first = reruns[0].first
        repeats = [one for one in reruns if one.again.reading.mazes]
        same = f"{len(repeats) + 1} different seeds all gave this same maze"
        hint = "Seed the random generator once, at the start, from the seed given or the clock: srand(time(NULL))."
        if any(has_other_maze(first, one.again) for one in reruns):
            yield passed("Another seed gave another maze.", **about)
        elif not has_room_for_chance(first):
            yield warning("The maze is too small to show whether it is random.", "Try a larger size.", **about)
        elif not repeats:
            message = f"With {count(len(reruns), 'other seed')} the program gave no maze at all."
            yield failed(message, "Run it many times: some random choice makes it crash or hang.", **about)
        elif not reruns[0].controlled:
            yield warning(f"{same}, but the grader cannot reach all of the program's entropy.", hint, **about)
        else:
            yield failed(f"{same}.", hint, maze=first.reading.mazes[0].maze, **about)


def _skips(evidence: Evidence) -> Iterator[Finding]:
    """One for each generator that gave no maze to run again."""
    blocker = "output.readable" if evidence.build and evidence.build.ok else "program.builds"
    if any(one.first.case is None for one in evidence.reruns):
        return
    rerun = {one.first.case.generator for one in evidence.reruns if one.first.case}
    missed = {case.generator: case for case in reversed(evidence.assignment.cases) if case.generator not in rerun}
    yield from (skipped(blocker, case=case) for case in reversed(missed.values()))
    if not evidence.assignment.cases:
        yield skipped(blocker)


def _by_case(evidence: Evidence, *, same_seed: bool) -> Iterator[tuple[list[Rerun], dict[str, Any]]]:
    """The reruns of each output, and what a finding about them is about."""
    for _, group in groupby((one for one in evidence.reruns if one.same_seed == same_seed), lambda one: id(one.first)):
        reruns = list(group)
        yield reruns, {"case": reruns[0].first.case}
