"""What each known way of making mazes gives at each size: the mean and spread of its fingerprint."""

import json
from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from math import sqrt
from pathlib import Path

from mazegrade.checks.generator.features import Fingerprint
from mazegrade.checks.generator.linear import Matrix, dot, solve_lower
from mazegrade.model.geometry import GridKind

DATA = Path(__file__).with_name("profiles.json")  # written by calibrate.py

# The sides that were calibrated. A narrower maze has no fingerprint; a longer side counts as the longest.
SHORTEST_SIDE, LONGEST_SIDE = 5, 80
BANDS = (100, 250, 700)  # the spread is measured apart below, between and above these numbers of cells


@dataclass(frozen=True)
class Profile:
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
    """By the names in makers.py."""
    return {name: Profile(**fields) for name, fields in json.loads(DATA.read_bytes())[grid].items()}
