"""Solvers by generators by sizes: how many cells each visits and how long it takes, over several seeds."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from statistics import fmean, stdev
from time import perf_counter

import mazeref
from mazegrade.errors import UsageError
from mazeref.errors import look_up


@dataclass(frozen=True)
class Spread:
    mean: float
    deviation: float  # the sample standard deviation; 0 for one run
    low: float
    high: float


@dataclass(frozen=True)
class Measurement:
    """One solver on one generator's mazes of one size."""

    generator: str
    solver: str
    size: int  # rows, and columns
    runs: int
    solved: int  # the runs that found a path
    visited: Spread
    length: Spread
    seconds: Spread


def compare(
    generators: Sequence[str], solvers: Sequence[str], sizes: Sequence[int], seeds: int = 5, grid: str = "square"
) -> tuple[Measurement, ...]:
    """Every solver gets the same mazes, from the seeds 0 to `seeds` - 1. Only the times differ between two calls."""
    if seeds < 1:
        raise UsageError(f"a comparison needs at least one seed, not {seeds}")
    try:
        # A slip in the last name or size must not cost the wait for all the others.
        for generator in generators:
            look_up(mazeref.GENERATORS, generator, "generator")
        for solver in solvers:
            look_up(mazeref.SOLVERS, solver, "solver")
        grids = [mazeref.Grid(grid, size, size) for size in dict.fromkeys(sizes)]
        return tuple(
            measurement
            for generator, sized in product(dict.fromkeys(generators), grids)
            for measurement in _measure(generator, sized, solvers, seeds)
        )
    except mazeref.MazeError as error:
        raise UsageError(str(error)) from error


def _measure(generator: str, grid: mazeref.Grid, solvers: Sequence[str], seeds: int) -> list[Measurement]:
    runs: dict[str, list[tuple[int, int, float]]] = {solver: [] for solver in solvers}
    for seed in range(seeds):
        maze = mazeref.generate(grid, generator, seed)
        for solver, results in runs.items():
            started = perf_counter()
            solution = mazeref.solve(maze, solver)
            seconds = perf_counter() - started
            results.append((solution.visited, solution.length, seconds))
    measurements = []
    for solver, results in runs.items():
        solved = sum(length > 0 for _, length, _ in results)
        spreads = map(_spread, zip(*results, strict=True))
        measurements.append(Measurement(generator, solver, grid.rows, seeds, solved, *spreads))
    return measurements


def _spread(values: Sequence[float]) -> Spread:
    return Spread(fmean(values), stdev(values) if len(values) > 1 else 0.0, min(values), max(values))
