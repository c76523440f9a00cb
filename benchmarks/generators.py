"""The reference's backtracker and Prim at 200x200, beside mazelib's. Needs the `bench` extra."""

import sys
from collections.abc import Callable
from statistics import median
from time import process_time

from mazelib.generate.BacktrackingGenerator import BacktrackingGenerator
from mazelib.generate.Prims import Prims

import mazeref

SIZE = 200
ROUNDS = 9
MUST, GOAL = 10, 20
PEERS = {"backtracker": BacktrackingGenerator, "prim": Prims}


def seconds(work: Callable[[], object]) -> float:
    started = process_time()
    work()
    return process_time() - started


def one_round(generator: str, seed: int) -> tuple[float, float]:
    """Ours and theirs back to back, so that a busy spell slows both. Each starts from nothing, grid included."""
    ours = seconds(lambda: mazeref.generate(mazeref.Grid("square", SIZE, SIZE), generator, seed))
    return ours, seconds(lambda: PEERS[generator](SIZE, SIZE).generate())


def main() -> int:
    status = 0
    for generator in PEERS:
        rounds = [one_round(generator, seed) for seed in range(ROUNDS)]
        ours, theirs = (median(times) for times in zip(*rounds, strict=True))
        ratio = median(theirs / ours for ours, theirs in rounds)
        print(
            f"{generator} at {SIZE}x{SIZE}: {ours * 1000:.0f} ms, mazelib {theirs * 1000:.0f} ms: "
            f"{ratio:.1f}x faster (must {MUST}x, goal {GOAL}x)"
        )
        status |= ratio < MUST
    return status


if __name__ == "__main__":
    sys.exit(main())
