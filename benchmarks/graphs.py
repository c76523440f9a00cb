"""Why build_maze fills networkx's private tables: the time beside that of networkx's public methods."""

import sys
import time

import networkx as nx

from mazegrade.collector import collector_paused
from mazegrade.model.maze import build_maze

SIDE = 600
WORTH_IT = 1.5  # below this ratio, build_maze should use the public methods
COMB = [((row, col), (row, col + 1)) for row in range(SIDE) for col in range(SIDE - 1)]
COMB += [((row - 1, 0), (row, 0)) for row in range(1, SIDE)]


def in_public() -> int:
    graph = nx.Graph()
    graph.add_nodes_from((row, col) for row in range(SIDE) for col in range(SIDE))
    graph.add_edges_from(COMB)
    return graph.number_of_edges()


def seconds(build) -> float:
    with collector_paused():
        start = time.process_time()
        build()
        return time.process_time() - start


if __name__ == "__main__":
    ratio = seconds(in_public) / seconds(lambda: build_maze("square", SIDE, SIDE, COMB))
    print(f"The public methods take {ratio:.1f}x the time of build_maze; worth keeping above {WORTH_IT}x")
    sys.exit(ratio < WORTH_IT)
