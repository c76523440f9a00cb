"""`mazegrade check` on a 1000x1000 answer in tiles, beside networkx alone building that graph and finding one path."""

import subprocess
import sys
import tempfile
from pathlib import Path

from check import MAZEGRADE, measure, show

SIDE = 1000
ASSIGNMENT = """
[tiles]
path = "*"
free = "."
[solving]
solvers = ["bfs"]
[output]
sections = ["path-drawing"]
"""
BARE_NETWORKX = """
import sys, networkx as nx
rows = open(sys.argv[1]).read().split()
graph = nx.Graph()
graph.add_edges_from(
    ((r, c), (r + down, c + right))
    for r, row in enumerate(rows) for c, tile in enumerate(row) if tile == "."
    for down, right in ((0, 1), (1, 0))
    if r + down < len(rows) and c + right < len(row) and rows[r + down][c + right] == "."
)
path = nx.shortest_path(graph, (0, 0), (len(rows) - 1, len(rows[0]) - 1))
if len(sys.argv) > 2:
    tiles = [list(row) for row in rows]
    for r, c in path:
        tiles[r][c] = "*"
    open(sys.argv[2], "w").write("\\n".join(map("".join, tiles)))
"""


def winding(row: int) -> str:
    """One corridor through every other row, so that the path covers half of the grid."""
    if row % 2 == 0:
        return "." * SIDE
    return "." + "#" * (SIDE - 1) if row % 4 == 3 and row < SIDE - 1 else "#" * (SIDE - 1) + "."


def pillars(row: int) -> str:
    """Three quarters free, with loops everywhere."""
    return "." * SIDE if row % 2 == 0 else "#." * (SIDE // 2)


def main(folder: Path) -> bool:
    assignment, maze, answer = (folder / name for name in ("assignment.toml", "maze.txt", "answer.txt"))
    assignment.write_text(ASSIGNMENT)
    peer = [sys.executable, "-c", BARE_NETWORKX, maze]
    held = []
    for shape in (winding, pillars):
        maze.write_text("\n".join(map(shape, range(SIDE))))
        subprocess.run([*peer, answer], check=True)
        ours, theirs = measure([[*MAZEGRADE, "check", answer, "-a", assignment, "--given", maze], peer], 2)
        held.append(show(f"{shape.__name__}, time beside networkx", ours[0], theirs[0], "s", 1, 1))
        held.append(show(f"{shape.__name__}, memory", ours[1], theirs[1], "MB", 1, 1))
    return all(held)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(not main(Path(scratch)))
