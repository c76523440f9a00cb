"""The linear algebra that fingerprints need. It is too little to make every user install numpy."""

from collections.abc import Sequence
from math import sqrt

Vector = Sequence[float]
Matrix = Sequence[Vector]


def dot(one: Vector, other: Vector) -> float:
    """Over the length of the shorter."""
    return sum(a * b for a, b in zip(one, other, strict=False))


def cholesky(matrix: Matrix) -> list[list[float]]:
    """The lower triangle L, row by row, for which L times its transpose is this positive definite matrix."""
    lower: list[list[float]] = []
    for index, row in enumerate(matrix):
        start = solve_lower(lower, row[:index])
        lower.append([*start, sqrt(row[index] - dot(start, start))])
    return lower


def solve_lower(lower: Matrix, values: Vector) -> list[float]:
    """The x for which L x = values."""
    solution: list[float] = []
    for row, value in zip(lower, values, strict=True):
        solution.append((value - dot(row, solution)) / row[-1])
    return solution


def least_squares(inputs: Matrix, outputs: Vector) -> list[float]:
    """The weights whose dot product with each row of inputs comes nearest to its output."""
    columns = list(zip(*inputs, strict=True))
    lower = cholesky([[dot(one, other) for other in columns] for one in columns])
    halfway = solve_lower(lower, [dot(column, outputs) for column in columns])
    # Read backwards, the transpose is a lower triangle too.
    flipped = [[row[index] for row in lower[index:]][::-1] for index in range(len(lower))][::-1]
    return solve_lower(flipped, halfway[::-1])[::-1]
