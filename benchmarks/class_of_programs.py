"""A class of Python programs, ten cases each: `mazegrade grade` beside check50. Needs the `bench` extra.

check50 spreads a submission's cases over the cores. It is measured like that, and also with several copies at once.
Both have every core, and the same interpreter for the students, without its start-up hooks. check50 runs offline, in no
sandbox, and compares each output with a stored text.
mazegrade sandboxes each run, applies every check, makes the extra runs, compares the sources and writes all its pages.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import median
from time import perf_counter

PROGRAM = Path(__file__).resolve().parent.parent / "fixtures/programs/correct/python-dfs-bfs/maze.py"
PYTHON = Path(getattr(sys, "_base_executable", sys.executable)).resolve()
SIZES = [(4, 4), (5, 5), (6, 6), (7, 7), (8, 8), (10, 10), (5, 12), (12, 5), (15, 15), (20, 20)]
STUDENTS = 20
SAMPLE = 8  # check50 starts anew for each submission, so a few give its rate
ROUNDS = 3
CORES = len(os.sched_getaffinity(0))
MUST = 4

ASSIGNMENT = """cases = [{cases}]

[maze]
generator = "backtracker"
openings = "gaps"
seeding = "fixed"

[solving]
solvers = ["dfs", "bfs"]
shortest = ["dfs", "bfs"]

[output]
format = "ascii"
sections = ["maze", "visits", "path-drawing", "path", "length", "visited"]
file = "maze.txt"
"""
CHECK = '''
@check50.check()
def size_{rows}_{cols}():
    """{rows}x{cols}"""
    output = check50.run("{python} -S maze.py {rows} {cols}", env={{"PYTHONHASHSEED": "0"}})
    if output.stdout(timeout=60) != {expected!r} or output.exitcode:
        raise check50.Failure("wrong output")
'''


def prepare(root: Path) -> None:
    for number in range(STUDENTS):
        folder = root / "class" / f"program{number:02}"
        folder.mkdir(parents=True)
        (folder / "maze.py").write_text(f"{PROGRAM.read_text()}\n# Copy {number}, so that no two are the same file.\n")
    cases = ", ".join(f"{{ rows = {rows}, cols = {cols} }}" for rows, cols in SIZES)
    (root / "assignment.toml").write_text(ASSIGNMENT.format(cases=cases))
    checks = ["import check50\n"]
    for rows, cols in SIZES:
        expected = subprocess.check_output([PYTHON, PROGRAM, str(rows), str(cols)], cwd=root, text=True)
        checks.append(CHECK.format(rows=rows, cols=cols, python=PYTHON, expected=expected))
    (root / "checks").mkdir()
    (root / "checks/.cs50.yml").write_text("check50: true\n")
    (root / "checks/__init__.py").write_text("\n".join(checks))


def with_mazegrade(root: Path) -> float:
    shutil.rmtree(root / "out", ignore_errors=True)
    words = ["grade", "class", "-a", "assignment.toml", "--out", "out", "--jobs", str(CORES)]
    started = perf_counter()
    subprocess.run([sys.executable, "-m", "mazegrade", *words], cwd=root, capture_output=True, check=True)
    seconds = perf_counter() - started
    reports = json.loads((root / "out/results.json").read_text())["submissions"]
    if [(report["score"], len(report["mazes"])) for report in reports] != [(100, len(SIZES))] * STUDENTS:
        raise SystemExit("mazegrade did not give every program full marks")
    return STUDENTS / seconds


def with_check50(root: Path, check50: str, at_once: int) -> float:
    def check(folder: Path) -> list[bool]:
        done = subprocess.run([check50, "--dev", root / "checks", "-o", "json"], cwd=folder, capture_output=True)
        return [result["passed"] for result in json.loads(done.stdout)["results"]]

    started = perf_counter()
    with ThreadPoolExecutor(at_once) as pool:
        passed = list(pool.map(check, sorted((root / "class").iterdir())[:SAMPLE]))
    seconds = perf_counter() - started
    if passed != [[True] * len(SIZES)] * SAMPLE:
        raise SystemExit("check50 did not pass every program")
    return SAMPLE / seconds


def main() -> int:
    check50 = shutil.which("check50", path=os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]]))
    if check50 is None:
        raise SystemExit("check50 is not installed: it is in the `bench` extra")
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch)
        prepare(root)
        rounds = [
            (with_mazegrade(root), with_check50(root, check50, 1), with_check50(root, check50, CORES))
            for _ in range(ROUNDS)
        ]
    ours, in_turn, at_once = (median(rates) for rates in zip(*rounds, strict=True))
    ratio, crowded_ratio = (median(rates[0] / rates[peer] for rates in rounds) for peer in (1, 2))
    work = f"{STUDENTS} Python programs with {len(SIZES)} cases ({ours:.1f} a second on {CORES} cores), beside check50"
    print(f"{work} on one after another: {ratio:.1f}x as fast ({in_turn:.1f} a second); must {MUST}x")
    print(f"{work} on {CORES} at a time: {crowded_ratio:.1f}x as fast ({at_once:.1f} a second)")
    return ratio < MUST


if __name__ == "__main__":
    sys.exit(main())
