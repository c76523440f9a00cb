"""Kruskal's algorithm. It can make any perfect maze, so only statistics speak against it."""

from functools import partial

from mazegrade.algorithms import Variant, add_generator
from mazegrade.algorithms.reference import carved_by

add_generator(
    "kruskal",
    description="Kruskal's algorithm",
    is_patternless=True,
    fingerprint_hint="Take the walls in a random order from the whole grid, and open each that joins two "
    "different sets.",
    variants={"kruskal": Variant("kruskal", "Kruskal's algorithm", partial(carved_by, "kruskal", 0))},
)
