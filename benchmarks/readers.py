"""Reading is linear, however odd the input's shape: ten times the input takes about ten times as long."""

import sys
import time
from collections.abc import Callable

from mazegrade.formats import read
from mazeref import Grid, generate, solve
from mazeref.writers.ascii_report import to_ascii
from mazeref.writers.postscript import to_postscript

BOUND = 20  # quadratic time would give 100
TINY = "+ +-+\n|   |\n+-+ +\n"


def solved(kind: str, cells: int, write: Callable = lambda maze, solution: to_ascii(maze, [solution])) -> str:
    side = round(cells**0.5)
    maze = generate(Grid(kind, side, side), "kruskal")
    return write(maze, solve(maze, "dfs"))


def comb(wall: str, cells: int) -> str:
    return f"{wall * 201}\n{wall}{' ' * 199}{wall}\n" + f"{f'{wall} ' * 100}{wall}\n" * (cells // 50) + wall * 201


# Each makes an input whose size is in proportion to n.
SHAPES: dict[str, Callable[[int], str]] = {
    "hex report": lambda n: solved("hex", n),
    "PostScript": lambda n: solved("square", n // 2, to_postscript),
    "block drawing": lambda n: comb("#", n),
    "tiny grids": lambda n: f"DFS:\n{TINY.replace('|  ', '|0 ')}Visited cells: 1\n" * (n // 10),
    "tiny JSON mazes": lambda n: '{"rows": 1, "cols": 2, "passages": [[[0, 0], [0, 1]]]}\n' * (n // 20),
    "one row of cells": lambda n: "+-" * 5 * n + "+\n|" + " " * (10 * n - 1) + "|\n" + "+-" * 5 * n + "+\n",
    "one long path": lambda n: f"{TINY}Path: " + "(0,0) (0,1) " * 5 * n,
    "one long line of prose": lambda n: TINY + "path + length | visited 1, (" * 5 * n,
    "debug lines": lambda n: TINY + "".join(f"visiting cell ({i}, {i}) by DFS\n" for i in range(n)),
    "rules": lambda n: "+-+-+-+\n#######\n-------\n_______\n" * n,
}


def seconds(text: str) -> float:
    data, times = text.encode(), []
    for _ in range(3):
        start = time.process_time()
        read(data)
        times.append(time.process_time() - start)
    return min(times)


def main() -> None:
    ratios = []
    for name, make in SHAPES.items():
        small, large = seconds(make(4_000)), seconds(make(40_000))
        print(f"{name:28} {small:6.3f} s -> {large:6.3f} s  {large / small:5.1f}x  (bound {BOUND}x)")
        ratios.append(large / small)
    sys.exit(max(ratios) > BOUND)


if __name__ == "__main__":
    main()
