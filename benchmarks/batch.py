"""Classes of output files: how the time grows with the class, the memory and disk it takes, and a regrade."""

import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from statistics import median

import psutil

from mazegrade.assignment import load_assignment
from mazegrade.model_answer import model_output

SMALL, LARGE = 100, 1000
ROUNDS = 3  # of each regrade
MOST_TIMES = 11
MOST_MEGABYTES = 300
MOST_FOR_A_REGRADE = 0.15


def work_of(seed: int) -> str:
    """Mazes in the six sizes of dfs-bfs, which no other seed gives. Every third seed miscounts."""
    assignment = load_assignment("dfs-bfs")
    text = model_output(assignment, [replace(case, seed=seed) for case in assignment.cases])
    return text.replace("Visited cells: ", "Visited cells: 1") if seed % 3 == 0 else text


def make_class(folder: Path, students: int) -> None:
    folder.mkdir()
    for seed in range(students):
        (folder / f"{seed}.txt").write_text(work_of(seed))


def measure(source: Path, out: Path, unchanged: int = 0) -> tuple[float, float]:
    """Seconds by the wall clock, and the grading process's peak resident megabytes, sampled every 10 ms."""
    command = [sys.executable, "-m", "mazegrade", "grade", str(source), "-a", "dfs-bfs", "--out", str(out)]
    with tempfile.TemporaryFile("w+") as printed:
        start, peak = time.perf_counter(), 0
        process = psutil.Popen(command, stdout=printed)
        while process.poll() is None:
            with suppress(psutil.Error):
                peak = max(peak, process.memory_info().rss)
            time.sleep(0.01)
        seconds = time.perf_counter() - start
        printed.seek(0)
        first_line = printed.readline()
    if process.returncode or (unchanged and f"({unchanged} unchanged" not in first_line):
        sys.exit(f"mazegrade grade exited with {process.returncode}, and said: {first_line}")
    return seconds, peak / 1e6


def regrades(source: Path, out: Path) -> dict[str, float]:
    """The median seconds of each kind of regrade."""
    nothing, work, mark = [], [], []
    for number in range(ROUNDS):
        nothing.append(measure(source, out, LARGE)[0])
        (source / "1.txt").write_text(work_of(LARGE + number))
        work.append(measure(source, out, LARGE - 1)[0])
        (out / "marks.csv").write_text(f"student,override,reason\n2.txt,{number},ill\n")
        mark.append(measure(source, out, LARGE)[0])
        if "2.txt" not in (out / "moved.csv").read_text():
            sys.exit("The override did not move the mark.")
    return {"nothing": median(nothing), "one student's work": median(work), "one student's mark": median(mark)}


def disk_use(out: Path) -> str:
    def kilobytes(path: Path) -> float:
        return sum(file.stat().st_size for file in (path, *path.rglob("*")) if file.is_file()) / 1000 / LARGE

    parts = ", ".join(
        f"{name} {kilobytes(out / name):.0f}" for name in ("feedback", "results.json", "junit.xml", ".mazegrade")
    )
    return f"{kilobytes(out):.0f} kB a student ({parts})"


def main(scratch: Path) -> int:
    source, out = scratch / "large", scratch / "out"
    make_class(scratch / "small", SMALL)
    make_class(source, LARGE)
    small, _ = measure(scratch / "small", scratch / "small-out")
    first, megabytes = measure(source, out)
    print(f"{LARGE} output files beside {SMALL}: {first / small:.1f}x ({first:.1f} s); must {MOST_TIMES}x")
    print(f"Memory of that grading process: {megabytes:.0f} MB; must be under {MOST_MEGABYTES} MB")
    print(f"Its results: {disk_use(out)}")
    held = [first / small <= MOST_TIMES, megabytes < MOST_MEGABYTES]
    for change, seconds in regrades(source, out).items():
        ratio = seconds / first
        print(f"Again with {change} changed: {ratio:.3f}x the first run ({seconds:.1f} s); must {MOST_FOR_A_REGRADE}x")
        held.append(ratio <= MOST_FOR_A_REGRADE)
    return not all(held)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        sys.exit(main(Path(folder)))
