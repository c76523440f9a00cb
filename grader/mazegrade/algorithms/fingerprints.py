"""Statistical evidence of a generator: a maze's fingerprint, each generator's usual one, and how they compare.

A fingerprint is four measures. Each is a mean over cells of something near the cell, so it settles as mazes grow and a
sample of the cells will do. None changes when the maze is mirrored, and none depends on where the generator started.
"""

import json
from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from math import exp, sqrt
from operator import sub
from pathlib import Path

from mazegrade.algorithms import Variant, variants
from mazegrade.algorithms.linear import Matrix, dot, solve_lower
from mazegrade.algorithms.plane import centre
from mazegrade.algorithms.spanning_tree import Tree
from mazegrade.model.geometry import GridKind

FEATURES = ("dead ends", "reach in 3 steps", "reach in 8 steps", "alignment")

_REACHES = (3, 8)
_SAMPLED_CELLS = 8000
ENOUGH_CELLS = 400  # for statistics to have had a fair chance against an impostor

DATA = Path(__file__).with_name("profiles.json")  # written by checks/generator/calibrate.py

# The sides that were calibrated. A narrower maze has no fingerprint; a longer side counts as the longest.
SHORTEST_SIDE, LONGEST_SIDE = 5, 80
BANDS = (100, 250, 700)  # the spread is measured apart below, between and above these numbers of cells

# Distances are sums of four squared normal scores, so honest work has a mean of 4.
_UNLIKELY = 19  # a distance that warns, if another variant explains the mazes
_MUCH_BETTER = 10
_NEAR = 30  # a variant this near may be a variant of the one that was used
# An uneven choice of neighbours is still the algorithm. It bends the corridors, but hardly changes the dead ends.
_ALIEN = 60  # a distance that warns, if the dead ends are off too, or another variant is far nearer
_DEAD_ENDS_OFF = 4  # standard deviations
_GROSS = 400  # a distance that warns by itself

# A program's habits, such as where it starts, shift all of its mazes a little the same way. So that the shift never
# becomes evidence, one maze counts for no more than this many cells, and mazes are taken to be this much correlated.
_MOST_CELLS = 1600
_CORRELATION = 0.2


@dataclass(frozen=True)
class Fingerprint:
    grid: GridKind
    rows: int
    cols: int
    values: tuple[float, ...]  # in the order of FEATURES

    @property
    def cells(self) -> int:
        return self.rows * self.cols


def fingerprint(tree: Tree) -> Fingerprint:
    """Return the fingerprint of a maze, given as a tree whose root is the middle cell.

    Reach is how far a few steps towards the root get, as the crow flies. Alignment is how well the first of those
    steps agrees with that of the cells to the right and below.
    """
    maze, cells, parents = tree.maze, tree.cells, tree.parents
    sample = range(0, len(cells), len(cells) // _SAMPLED_CELLS + 1)

    @cache
    def place(rank: int) -> complex:
        return centre(maze.grid, cells[rank])

    @cache
    def heading(rank: int) -> complex:
        step = place(parents[rank]) - place(rank)
        return step / abs(step) if step else step

    ends, reaches = list(sample), []
    for steps in range(1, _REACHES[-1] + 1):
        ends = [parents[rank] for rank in ends]
        if steps in _REACHES:
            spans = map(abs, map(sub, map(place, ends), map(place, sample)))
            reaches.append(_mean([min(span, steps) for span in spans]) / steps)  # only a tunnel can beat the cap
    alignments = [
        (heading(rank) * heading(other).conjugate()).real
        for others in tree.right_and_below(sample)
        for rank, other in zip(sample, others, strict=True)
        if other < len(cells)
    ]
    dead_ends = _mean([degree == 1 for _, degree in maze.graph.degree([cells[rank] for rank in sample])])
    values = (dead_ends, *reaches, _mean(alignments))
    if maze.grid == "flat-hex":  # the mirror image of a hex maze with rows and columns swapped
        return Fingerprint("hex", maze.cols, maze.rows, values)
    return Fingerprint(maze.grid, maze.rows, maze.cols, values)


def _mean(values: Sequence[float]) -> float:
    return sum(values) / len(values)


@dataclass(frozen=True)
class Profile:
    """The mean and the spread of one variant's fingerprints, at each size."""

    weights: Matrix  # for each feature, of `size_terms`
    spreads: Sequence[Matrix]  # for each band, the Cholesky factor of the covariance times the number of cells

    def mean(self, rows: int, cols: int) -> list[float]:
        terms = size_terms(rows, cols)
        return [dot(weights, terms) for weights in self.weights]

    def residual(self, sample: Fingerprint) -> list[float]:
        """The departure from the mean, times the root of the number of cells, which keeps its spread about the same."""
        pairs = zip(sample.values, self.mean(sample.rows, sample.cols), strict=True)
        return [(value - mean) * sqrt(sample.cells) for value, mean in pairs]

    def scores(self, sample: Fingerprint) -> list[float]:
        """Independent standard normal values, if the maze was made this way."""
        return solve_lower(self.spreads[band(sample)], self.residual(sample))


def band(sample: Fingerprint) -> int:
    return bisect_right(BANDS, sample.cells)


def size_terms(rows: int, cols: int) -> list[float]:
    """A cubic in two variables that shrink as the border matters less."""
    down, across = (sqrt(SHORTEST_SIDE / min(side, LONGEST_SIDE)) for side in (rows, cols))
    return [down**one * across**other for one in range(4) for other in range(4 - one)]


@cache
def profiles(grid: GridKind) -> Mapping[str, Profile]:
    """Return the profile of each variant, by its name."""
    return {name: Profile(**fields) for name, fields in json.loads(DATA.read_bytes())[grid].items()}


@dataclass(frozen=True)
class Likeness:
    distance: float  # from the nearest honest way of writing the generator
    rival: Variant | None  # another way of making mazes, if one explains them much better
    is_suspect: bool
    dead_ends: float  # as a share of cells
    usual_dead_ends: float

    @property
    def is_gross(self) -> bool:
        return self.distance > _GROSS

    @property
    def chance(self) -> float:
        """The chance that honest work is at least this far off: the tail of chi-squared, 4 degrees of freedom."""
        return exp(-self.distance / 2) * (1 + self.distance / 2)


def likeness(generator: str, samples: Sequence[Fingerprint]) -> Likeness:
    """Compare the fingerprints of distinct mazes, on one kind of grid, with those of a generator and its rivals."""
    known, known_variants = profiles(samples[0].grid), variants()
    scores = {name: _pooled_scores(profile, samples) for name, profile in known.items()}
    distances = {name: dot(pooled, pooled) for name, pooled in scores.items()}
    ranking = sorted(distances, key=distances.__getitem__)
    honest = next(name for name in ranking if known_variants[name].generator == generator)
    rival = next(name for name in ranking if known_variants[name].generator != generator)
    distance = distances[honest]
    is_outdone = distance > _UNLIKELY and distances[rival] < min(distance - _MUCH_BETTER, _NEAR)
    # The first score depends on the first feature alone.
    dead_ends_off = min(abs(scores[name][0]) for name in known if known_variants[name].generator == generator)
    is_alien = distance > _ALIEN and (dead_ends_off > _DEAD_ENDS_OFF or distances[rival] < distance / 3)
    cells = sum(one.cells for one in samples)
    shares = [one.cells / cells for one in samples]
    return Likeness(
        distance,
        known_variants[rival] if is_outdone else None,
        is_outdone or is_alien or distance > _GROSS,
        dot(shares, [one.values[0] for one in samples]),
        dot(shares, [known[honest].mean(one.rows, one.cols)[0] for one in samples]),
    )


def _pooled_scores(profile: Profile, samples: Sequence[Fingerprint]) -> list[float]:
    weights = [sqrt(min(one.cells, _MOST_CELLS)) for one in samples]
    totals = [0.0] * len(FEATURES)
    for weight, one in zip(weights, samples, strict=True):
        for feature, score in enumerate(profile.scores(one)):
            totals[feature] += weight * score * weight / sqrt(one.cells)
    variance = (1 - _CORRELATION) * dot(weights, weights) + _CORRELATION * sum(weights) ** 2
    return [total / sqrt(variance) for total in totals]
