"""How often generator.algorithm flags honest work, and how often it flags an impostor, on seeds that it never saw."""

import argparse
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import count, product
from random import Random

import mazeref
from mazegrade.algorithms import Variant, generators_of, variants
from mazegrade.checks.generator.algorithm import judge_mazes
from mazegrade.checks.generator.calibrate import SEEDS
from mazegrade.model.assignment import Assignment, Case
from mazegrade.model.evidence import Output
from mazegrade.model.finding import JudgedMaze
from mazegrade.model.geometry import SIDES, Cell, Edge, GridKind
from mazegrade.model.maze import build_maze
from mazegrade.model.reading import ParsedMaze, Reading

MOST_HONEST_FLAGGED, LEAST_IMPOSTORS_FLAGGED = 0.001, 0.99
TOLD_APART = ("backtracker", "prim", "kruskal")
# The sizes of a submission's mazes.
ONE_LARGE = ((30, 30),)
SUBMISSIONS = (
    ONE_LARGE,
    ((4, 4),),
    ((8, 8),),
    ((14, 14),),
    ((20, 20),),
    ((6, 60),),
    ((4, 4), (5, 5), (6, 6), (7, 7), (8, 8), (10, 10)),
    ((10, 10),) * 5,
    ((20, 20), (4, 4), (10, 20), (15, 6), (30, 30)),
)


def growing_tree(
    strategy: str, percent: int, grid: GridKind, rows: int, cols: int, start: Cell, seed: int
) -> Sequence[Edge]:
    recipe = mazeref.Recipe(start=start, strategy=strategy, newest_percent=percent)
    return mazeref.generate(mazeref.Grid(grid, rows, cols), "growing-tree", seed, recipe=recipe).passages


# These three were not calibrated.
WALLED_GRIDS = [grid for grid in SIDES if grid != "tiles"]  # tiles are judged as the walled maze that they draw
ALL_VARIANTS = {
    **variants(),
    "growing-tree-10": Variant("growing-tree", "", partial(growing_tree, "mix", 10)),
    "growing-tree-90": Variant("growing-tree", "", partial(growing_tree, "mix", 90)),
    "growing-tree-oldest": Variant("growing-tree", "", partial(growing_tree, "oldest", 0)),
}


def submission(
    variant: Variant, grid: GridKind, sizes: Sequence[tuple[int, int]], seeds: Iterator[int]
) -> list[JudgedMaze]:
    """A program starts in a corner, in the middle or at random, and may use one seed for every size."""
    seed = next(seeds)
    random = Random(f"habits {seed}")
    habit, has_one_seed = random.randrange(3), random.random() < 0.5
    judged_mazes = []
    for rows, cols in sizes:
        start = ((0, 0), (rows // 2, cols // 2), (random.randrange(rows), random.randrange(cols)))[habit]
        maze = build_maze(
            grid, rows, cols, variant.carve(grid, rows, cols, start, seed if has_one_seed else next(seeds))
        )
        case, output = Case("", rows, cols, grid), Output(Reading("json"), "")
        judged_mazes.append(JudgedMaze(Assignment(""), case, output, ParsedMaze((maze,)), (0, 0), (rows - 1, cols - 1)))
    return judged_mazes


def is_flagged(generator: str, judged_mazes: Sequence[JudgedMaze]) -> bool:
    return any(finding.status != "passed" for finding in judge_mazes(generators_of()[generator], judged_mazes))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=30, help="submissions of each variant, grid and set of sizes")
    rounds = parser.parse_args().rounds
    seeds = count(SEEDS.stop)
    honest: Counter[str] = Counter()
    impostors: Counter[str] = Counter()
    tried = Counter({"honest": 0, "impostors": 0})
    for (name, variant), grid, sizes, _ in product(ALL_VARIANTS.items(), WALLED_GRIDS, SUBMISSIONS, range(rounds)):
        judged_mazes = submission(variant, grid, sizes, seeds)
        tried["honest"] += 1
        honest[f"{name}, {grid}, {' '.join(f'{rows}x{cols}' for rows, cols in sizes)}"] += is_flagged(
            variant.generator, judged_mazes
        )
        for claimed in TOLD_APART if sizes == ONE_LARGE else ():
            if claimed != variant.generator:
                tried["impostors"] += 1
                impostors[f"{name} as {claimed}, {grid}"] += not is_flagged(claimed, judged_mazes)
    wrongly, rightly = honest.total() / tried["honest"], 1 - impostors.total() / tried["impostors"]
    print(f"honest submissions flagged: {wrongly:.3%} of {tried['honest']} (must be under {MOST_HONEST_FLAGGED:.1%})")
    for what, times in (+honest).most_common():
        print(f"  flagged {times} of {rounds}: {what}")
    bound = f"must be {LEAST_IMPOSTORS_FLAGGED:.0%}"
    print(f"impostors flagged from one 30x30 maze: {rightly:.2%} of {tried['impostors']} ({bound})")
    for what, times in (+impostors).most_common():
        print(f"  missed {times} of {rounds}: {what}")
    return int(wrongly >= MOST_HONEST_FLAGGED or rightly < LEAST_IMPOSTORS_FLAGGED)


if __name__ == "__main__":
    sys.exit(main())
