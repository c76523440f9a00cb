"""Tells which solver made a solution that has no heading, and replays each search once for all the checks."""

from collections.abc import Sequence
from dataclasses import replace

from mazegrade.algorithms.search import SEARCHES, Replay, replay
from mazegrade.checks.base import JudgedMaze
from mazegrade.checks.repeats import merged, repeated_section
from mazegrade.model.reading import Solution


def name_solvers(judged: JudgedMaze) -> JudgedMaze:
    solutions = tuple(_without_assumed_name(judged, solution) for solution in judged.parsed.solutions)
    replays = [_replays(judged, solution) for solution in solutions]
    names = _names(judged, solutions, replays)
    named = [replace(solution, solver=name) for solution, name in zip(solutions, names, strict=True)]
    by_grid = {
        (name, id(one.numbering), id(one.visits)): tried[name]
        for one, name, tried in zip(solutions, names, replays, strict=True)
        if name in tried
    }
    if judged.output.reading.format == "ascii":
        named = merged(named)
    chosen = {
        id(one): by_grid[key] for one in named if (key := (one.solver, id(one.numbering), id(one.visits))) in by_grid
    }
    return replace(judged, parsed=replace(judged.parsed, solutions=tuple(named)), replays=chosen)


def _without_assumed_name(judged: JudgedMaze, solution: Solution) -> Solution:
    """A maze.ps is taken for the work of a DFS, but a path with no dead ends may be any solver's."""
    is_any_solvers = judged.output.reading.format == "ps" and solution.dead_ends is None
    if is_any_solvers and judged.case.solvers and solution.solver not in judged.case.solvers:
        return replace(solution, solver=None)
    return solution


def _names(judged: JudgedMaze, solutions: Sequence[Solution], replays: Sequence[dict[str, Replay]]) -> list[str | None]:
    names = [solution.solver for solution in solutions]
    taken = set(names)
    originals = {index: repeated_section(solutions, index) for index, name in enumerate(names) if name is None}
    # The clearest evidence chooses first, so that an order which suits both searches takes the name left over.
    # A section that repeats a grid comes last: it belongs with its original, unless a solver is still missing.
    repeats = [index for index, original in originals.items() if original is not None]
    others = [index for index, original in originals.items() if original is None]
    for index in (*sorted(others, key=lambda index: _doubt(replays[index])), *repeats):
        wanted = [name for name in judged.case.solvers if name not in taken]
        legal = [name for name, attempt in replays[index].items() if attempt.legal]
        furthest = sorted(replays[index], key=lambda name: -len(replays[index][name].order))
        choices = [*(name for name in legal if name in wanted), *legal, *(name for name in furthest if name in wanted)]
        names[index] = next(iter([*choices, *wanted, *furthest]), None)
        original = originals[index]
        if original is not None and names[index] not in wanted:
            names[index] = names[original]
        taken.add(names[index])
    return names


def _replays(judged: JudgedMaze, solution: Solution) -> dict[str, Replay]:
    if solution.numbering is None and solution.visits is None:
        return {}
    names = [name for name in SEARCHES if solution.solver in (name, None)]
    return {
        name: replay(name, solution, judged.entrance, judged.exit, judged.assignment.solving.order) for name in names
    }


def _doubt(attempts: dict[str, Replay]) -> int:
    """Legal as one search is clearest; then legal as both, as neither, and no order at all."""
    legal = sum(attempt.legal for attempt in attempts.values())
    return legal or (3 if attempts else 4)
