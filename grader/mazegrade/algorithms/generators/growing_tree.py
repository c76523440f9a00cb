"""The growing tree. Any way to pick the next cell is legal, so it has no fingerprint to be held to.

Its variants serve to recognise it where another generator was asked for.
"""

from functools import partial

from mazegrade.algorithms import Variant, add_generator
from mazegrade.algorithms.reference import carved_by


def _variant(newest_percent: int, habit: str) -> Variant:
    return Variant("growing-tree", f"a growing tree that {habit}", partial(carved_by, "growing-tree", newest_percent))


add_generator(
    "growing-tree",
    description="a growing tree",
    is_patternless=True,
    makes_near_combs=True,
    variants={
        "growing-tree-0": _variant(0, "grows from a random cell"),
        "growing-tree-25": _variant(25, "mostly grows from a random cell"),
        "growing-tree-50": _variant(50, "mixes the newest cell with random ones"),
        "growing-tree-75": _variant(75, "mostly grows from the newest cell"),
    },
)
