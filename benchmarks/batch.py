"""A class of 2,000 output files beside one of 200: the time must grow in step, and the memory stay small."""

import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import psutil

from mazegrade.assignment import load_assignment
from mazegrade.model_answer import model_output

SMALL, LARGE = 200, 2000
MOST_TIMES = 11
MOST_MEGABYTES = 300


def make_class(folder: Path, students: int) -> None:
    """Each student has mazes of their own in the six sizes of dfs-bfs, and every third one miscounts."""
    assignment = load_assignment("dfs-bfs")
    folder.mkdir()
    for seed in range(students):
        text = model_output(assignment, [replace(case, seed=seed) for case in assignment.cases])
        faulty = text.replace("Visited cells: ", "Visited cells: 1")
        (folder / f"{seed}.txt").write_text(faulty if seed % 3 == 0 else text)


def measure(source: Path, out: Path) -> tuple[float, float]:
    """Seconds, and the grading process's peak resident megabytes, sampled every 10 ms."""
    start, peak = time.perf_counter(), 0
    command = [sys.executable, "-m", "mazegrade", "grade", str(source), "-a", "dfs-bfs", "--out", str(out)]
    process = psutil.Popen(command, stdout=subprocess.DEVNULL)
    while process.poll() is None:
        with suppress(psutil.Error):
            peak = max(peak, process.memory_info().rss)
        time.sleep(0.01)
    if process.returncode:
        sys.exit(f"mazegrade grade exited with {process.returncode}")
    return time.perf_counter() - start, peak / 1e6


def main() -> int:
    figures = {}
    with tempfile.TemporaryDirectory() as scratch:
        for students in (SMALL, LARGE):
            source = Path(scratch, f"class-{students}")
            make_class(source, students)
            figures[students] = seconds, megabytes = measure(source, Path(scratch, f"out-{students}"))
            print(f"{students:>5} submissions: {seconds:.1f} s, {megabytes:.0f} MB")
    times, megabytes = figures[LARGE][0] / figures[SMALL][0], figures[LARGE][1]
    print(f"Time of {LARGE} over {SMALL}: {times:.1f}x (at most {MOST_TIMES}x)")
    print(f"Memory of the grading process: {megabytes:.0f} MB (under {MOST_MEGABYTES} MB)")
    return int(times > MOST_TIMES or megabytes >= MOST_MEGABYTES)


if __name__ == "__main__":
    sys.exit(main())
