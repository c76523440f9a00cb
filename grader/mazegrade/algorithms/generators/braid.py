"""A maze with no dead ends. It may start from any perfect maze, so it has no fingerprint."""

from mazegrade.algorithms import add_generator

add_generator("braid", description="a braid generator", makes_loops=True, is_patternless=True)
