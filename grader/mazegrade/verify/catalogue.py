"""Every mutation. A new fault or variation is one decorated function in one of these modules."""

from mazegrade.verify import maze_faults, run_faults, solver_faults, variations
from mazegrade.verify.mutations import Mutation

MUTATIONS = tuple(
    dict.fromkeys(
        one
        for module in (variations, maze_faults, solver_faults, run_faults)
        for value in vars(module).values()
        for one in (value if isinstance(value, tuple) else (value,))
        if isinstance(one, Mutation)
    )
)
