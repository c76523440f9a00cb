"""How `mazegrade check` starts and scales: whole processes, in turns, by CPU time and peak memory."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

MAZEGRADE = [sys.executable, "-m", "mazegrade"]

# What the same job takes with networkx alone. The peer gets its passages with no parsing of text to do.
BARE_NETWORKX = """
import array, sys, networkx as nx
numbers = array.array("i", open(sys.argv[1], "rb").read())
each = iter(numbers)
graph = nx.Graph()
graph.add_edges_from(((a, b), (c, d)) for a, b, c, d in zip(each, each, each, each))
assert nx.is_tree(graph)
nx.shortest_path(graph, (0, 0), (999, 999))
"""

MAKE_LARGE = """
import array, json, sys, mazeref
maze = mazeref.generate(mazeref.Grid("square", 1000, 1000))
path = mazeref.solve(maze, "bfs")
solution = {"solver": "bfs", "path": path.path, "length": path.length}
data = {"rows": 1000, "cols": 1000, "passages": maze.passages, "solutions": [solution]}
json.dump(data, open(sys.argv[1] + ".json", "w"), separators=(",", ":"))
open(sys.argv[1] + ".txt", "w").write(mazeref.to_ascii(maze, [path], sections=("path-drawing", "path", "length")))
array.array("i", (n for one, other in maze.passages for n in (*one, *other))).tofile(open(sys.argv[1] + ".bin", "wb"))
"""


def measure(commands, rounds):
    """The least CPU seconds, and the peak MB, of each command."""
    best = [(float("inf"), 0)] * len(commands)
    for _ in range(rounds):
        for index, command in enumerate(commands):
            process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
            if process.returncode:
                sys.exit(f"{command} exited {process.returncode}")
            best[index] = min(best[index], (usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024))
    return best


def show(what, ours, theirs, unit, must, goal):
    ratio = ours / theirs
    verdict = "goal met" if ratio <= goal else "must met" if ratio <= must else "MISSED"
    print(f"{what}: {ratio:.2f}x ({ours:.2f} beside {theirs:.2f} {unit}); must {must}x, goal {goal}x: {verdict}")
    return ratio <= must


def main(folder):
    def checking(size, form):
        path = folder / f"{size}.{form}"
        subprocess.run([*MAZEGRADE, "generate", str(size), "-a", "dfs-bfs", "--format", form, "-o", path], check=True)
        return [*MAZEGRADE, "check", path, "-a", "dfs-bfs"]

    ours, imports = measure([checking(20, "ascii"), [sys.executable, "-c", "import networkx, jsonschema"]], 10)
    held = [show("A 20x20 report, beside importing networkx and jsonschema", ours[0], imports[0], "s", 1.5, 1.2)]
    for form in ("ascii", "json"):
        large, small = measure([checking(474, form), checking(150, form)], 3)
        held.append(show(f"Ten times the cells, {form}", large[0], small[0], "s", 13, 11))
    ((seconds, megabytes),) = measure([checking(500, "ascii")], 1)
    print(f"A 500x500 report: {megabytes:.0f} MB and {seconds:.1f} s; must be under 1024 MB")
    held.append(megabytes < 1024)

    stem = folder / "large"
    subprocess.run([sys.executable, "-c", MAKE_LARGE, stem], check=True)
    checks = [[*MAZEGRADE, "check", stem.with_suffix(suffix)] for suffix in (".txt", ".json")]
    *results, peer = measure([*checks, [sys.executable, "-c", BARE_NETWORKX, stem.with_suffix(".bin")]], 2)
    for form, (seconds, megabytes) in zip(("ascii", "json"), results, strict=True):
        held.append(show(f"1000x1000 with its path, {form}, time beside networkx", seconds, peer[0], "s", 2, 1.2))
        held.append(show(f"1000x1000 with its path, {form}, memory", megabytes, peer[1], "MB", 1.5, 1.1))
    return all(held)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(not main(Path(scratch)))
