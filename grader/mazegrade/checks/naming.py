"""Tells which solver made a solution that has no heading, and replays each search once for all the checks."""

from dataclasses import replace

from mazegrade.checks.base import Trial
from mazegrade.checks.search import SEARCHES, Replay, replay
from mazegrade.model.reading import Solution


def name_solvers(trial: Trial) -> Trial:
    solutions = trial.exhibit.solutions
    replays = [_replays(trial, solution) for solution in solutions]
    names = [solution.solver for solution in solutions]
    taken = set(names)
    # The clearest evidence chooses first, so that an order which suits both searches takes the name left over.
    unnamed = [index for index, name in enumerate(names) if name is None]
    for index in sorted(unnamed, key=lambda index: _doubt(replays[index])):
        wanted = [name for name in trial.case.solvers if name not in taken]
        legal = [name for name, attempt in replays[index].items() if attempt.legal]
        furthest = sorted(replays[index], key=lambda name: -len(replays[index][name].order))
        choices = [*(name for name in legal if name in wanted), *legal, *(name for name in furthest if name in wanted)]
        names[index] = next(iter([*choices, *wanted, *furthest]), None)
        taken.add(names[index])
    named = tuple(replace(solution, solver=name) for solution, name in zip(solutions, names, strict=True))
    chosen = {id(one): tried[one.solver] for one, tried in zip(named, replays, strict=True) if one.solver in tried}
    return replace(trial, exhibit=replace(trial.exhibit, solutions=named), replays=chosen)


def _replays(trial: Trial, solution: Solution) -> dict[str, Replay]:
    if solution.numbering is None and solution.visits is None:
        return {}
    names = [name for name in SEARCHES if solution.solver in (name, None)]
    return {name: replay(name, solution, trial.entrance, trial.exit, trial.assignment.solving.order) for name in names}


def _doubt(attempts: dict[str, Replay]) -> int:
    """Legal as one search is clearest; then legal as both, as neither, and no order at all."""
    legal = sum(attempt.legal for attempt in attempts.values())
    return legal or (3 if attempts else 4)
