"""Rebuilds algorithms/profiles.json, in a few minutes: python -m mazegrade.checks.generator.calibrate"""

import json
from collections.abc import Sequence
from dataclasses import asdict, replace
from math import exp, log, sqrt
from random import Random
from statistics import fmean

from mazegrade.algorithms import Variant, variants
from mazegrade.algorithms.fingerprints import (
    BANDS,
    DATA,
    FEATURES,
    LONGEST_SIDE,
    SHORTEST_SIDE,
    Fingerprint,
    Profile,
    band,
    fingerprint,
    size_terms,
)
from mazegrade.algorithms.linear import Matrix, cholesky, least_squares
from mazegrade.algorithms.spanning_tree import rooted_tree
from mazegrade.model.geometry import GridKind
from mazegrade.model.maze import build_maze

SEEDS = range(2000)  # one maze each. Measure error rates on other seeds.


def sample(variant: Variant, grid: GridKind, seed: int) -> Fingerprint:
    """Return the fingerprint of a maze of a random size. Some programs start in a corner, so some of these do."""
    random = Random(f"size {seed}").random
    low, high = log(SHORTEST_SIDE - 0.5), log(LONGEST_SIDE + 0.5)
    rows, cols = (round(exp(low + random() * (high - low))) for _ in range(2))
    start = (0, 0) if random() < 0.3 else (int(random() * rows), int(random() * cols))
    return fingerprint(rooted_tree(build_maze(grid, rows, cols, variant.carve(grid, rows, cols, start, seed))))


def fit(samples: Sequence[Fingerprint]) -> Profile:
    # A larger maze is a better measure of the mean.
    terms = [[term * sqrt(one.cells) for term in size_terms(one.rows, one.cols)] for one in samples]
    weights = [
        least_squares(terms, [one.values[feature] * sqrt(one.cells) for one in samples])
        for feature in range(len(FEATURES))
    ]
    profile = Profile(_rounded(weights), ())
    bands = [[profile.residual(one) for one in samples if band(one) == index] for index in range(len(BANDS) + 1)]
    return replace(profile, spreads=[_rounded(cholesky(_covariance(residuals))) for residuals in bands])


def _covariance(residuals: Matrix) -> Matrix:
    features = range(len(FEATURES))
    return [[fmean(row[one] * row[other] for row in residuals) for other in features] for one in features]


def _rounded(matrix: Matrix) -> Matrix:
    return [[round(value, 5) for value in row] for row in matrix]


def main() -> None:
    grids = []
    kinds: tuple[GridKind, ...] = ("square", "hex")  # flat-hex uses the profiles of hex
    for grid in kinds:
        lines = []
        for name, variant in variants().items():
            print(grid, name, flush=True)
            profile = fit([sample(variant, grid, seed) for seed in SEEDS])
            lines.append(f'    "{name}": {json.dumps(asdict(profile))}')
        grids.append(f'  "{grid}": {{\n' + ",\n".join(lines) + "\n  }")
    DATA.write_text("{\n" + ",\n".join(grids) + "\n}\n", encoding="utf-8")


if __name__ == "__main__":
    main()
