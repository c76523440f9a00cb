"""Every mutation. A new fault or variation is one decorated function in one of these modules."""

from dataclasses import replace
from types import ModuleType

from mazegrade.verify import given_faults, maze_faults, run_faults, solver_faults, tile_faults, variations
from mazegrade.verify.mutations import Condition, Mutation

# The answers that each module's mutations are about.
_SCOPES: dict[ModuleType, Condition] = {
    variations: lambda answer: answer.holds_maze,
    maze_faults: lambda answer: answer.case.wants_maze and answer.case.grid != "tiles",
    tile_faults: lambda answer: answer.case.wants_maze and answer.case.grid == "tiles",
    solver_faults: lambda answer: answer.holds_maze and all(solution.path for solution in answer.solutions),
    given_faults: lambda answer: not answer.case.wants_maze,
    run_faults: lambda answer: answer.holds_maze,
}


def _within(scope: Condition, mutation: Mutation) -> Mutation:
    return replace(mutation, scope=lambda answer: scope(answer) and mutation.scope(answer))


MUTATIONS = tuple(
    _within(scope, one)
    for module, scope in _SCOPES.items()
    for value in vars(module).values()
    for one in (value if isinstance(value, tuple) else (value,))
    if isinstance(one, Mutation)
)
