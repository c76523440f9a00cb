"""What the grader adds to each run of a program: the sandbox, the limits, the seed and the undoing of changes."""

import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from statistics import median
from time import perf_counter

from mazegrade.languages.building import build_program
from mazegrade.model.assignment import Assignment, Case, RunRules
from mazegrade.pipeline.attempts import Runner
from mazegrade.sandbox import open_workspace

PROGRAMS = Path(__file__).resolve().parent.parent / "fixtures/programs/correct"
CASE = Case("10x10", 10, 10)
ROUNDS = 60
OTHER_FILES = 100  # as in a project that an IDE made
MUST = 25
ROWS = {
    "C++, sandboxed": ("cpp-union-find", "required", False),
    "C++, limits only": ("cpp-union-find", "off", False),
    "Python, sandboxed": ("python-dfs-bfs", "required", False),
    "Python, sandboxed, forked from a started interpreter": ("python-dfs-bfs", "required", True),
}
MUST_RATIO = 10
ASKING = """#include <iostream>
int main() {
    int rows, cols;
    char again = 'y';
    std::cin >> rows >> cols;
    for (int line = 0; line <= 2 * rows; line++) {
        for (int col = 0; col < cols; col++)
            std::cout << (line %% 2 ? line == 1 && col ? "   " : "|  " : line && line < 2 * rows ? "+  " : "+--");
        std::cout << (line %% 2 ? "|\\n" : "+\\n");
    }
    %s
}
"""
ENDLESS = {
    'C++, asks "Again?" for ever': "while (again != 'n') std::cout << \"Again? \", std::cin >> again;",
    "C++, spins at the end of its input": "while (again != 'n') std::cin >> again;",
}


def milliseconds(work: Callable[[], object]) -> float:
    started = perf_counter()
    work()
    return 1000 * (perf_counter() - started)


def measure(fixture: str, sandbox: str, *, warm: bool) -> tuple[float, float]:
    """The program's time when started bare, and what the grader adds. The two take turns."""
    assignment = Assignment("benchmark")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(shutil.copytree(PROGRAMS / fixture, Path(scratch, "work")))
        for number in range(OTHER_FILES):
            (folder / f"setting{number}.xml").write_text("<setting/>" * 100)
        with open_workspace(folder, sandbox) as workspace:
            command = build_program(workspace, assignment).starts[0].command(CASE, 1)
            command = command if warm else replace(command, warm_words=0)

            def bare() -> None:
                subprocess.run(command.argv, cwd=folder, env={}, capture_output=True, check=True)

            def graded() -> None:
                if workspace.run(command, assignment.limits).ending != "ok":
                    raise SystemExit(f"{fixture} did not end well")

            rounds = [(milliseconds(bare), milliseconds(graded)) for _ in range(ROUNDS)]
    return median(alone for alone, _ in rounds), median(ours - alone for alone, ours in rounds)


def measure_asking(end: str) -> float:
    """The time of a run of a program that reads a size, prints a maze, and then does this."""
    assignment = Assignment("benchmark", cases=(CASE,), run=RunRules(stdin="{rows} {cols}"))
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "maze.cpp").write_text(ASKING % end)
        with open_workspace(Path(scratch), "required") as workspace:
            start = build_program(workspace, assignment).starts[0]

            def graded() -> None:
                attempt = Runner(workspace, assignment).attempt(start, CASE)
                if attempt.run.ending != "ok" or not attempt.has_size_asked:
                    raise SystemExit("The program that asks again did not end well")

            return median(milliseconds(graded) for _ in range(ROUNDS // 3))


def main() -> int:
    status = 0
    for label, (fixture, sandbox, warm) in ROWS.items():
        alone, added = measure(fixture, sandbox, warm=warm)
        print(f"{label}: {added:+.1f} ms a run on top of the program's {alone:.1f} ms (must be at most {MUST} ms)")
        status |= added > MUST
    alone = measure_asking("")
    for label, end in ENDLESS.items():
        ratio = measure_asking(end) / alone
        print(f"{label}: {ratio:.1f} times the {alone:.1f} ms without that loop (goal 2, must be at most {MUST_RATIO})")
        status |= ratio > MUST_RATIO
    return status


if __name__ == "__main__":
    sys.exit(main())
