"""Making and writing each kind of maze at 1000x1000 tiles, beside networkx building the bare grid of its cells."""

import sys
from time import process_time

import networkx as nx

import mazeref
from mazegrade.collector import collector_paused
from mazegrade.model.assignment import Assignment, Case, Tiles
from mazegrade.model_answer import made_to_order

SIZE = 1000


def main() -> int:
    started = process_time()
    with collector_paused():
        nx.grid_2d_graph(SIZE // 2, SIZE // 2)
    baseline = process_time() - started
    print(f"networkx, a {SIZE // 2}x{SIZE // 2} grid with no maze: {baseline:.2f} s")
    for kind in mazeref.KINDS:
        case = Case(kind, SIZE, SIZE, "tiles", kind=kind)  # type: ignore[arg-type]
        started = process_time()
        made_to_order(Assignment("benchmark", tiles=Tiles()), case, seed=1)
        seconds = process_time() - started
        print(f"{kind}: {seconds:.2f} s, {seconds / baseline:.1f} times that")
    return 0


if __name__ == "__main__":
    sys.exit(main())
