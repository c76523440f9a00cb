"""A Java submission, built and run on six cases in the sandbox, beside the same javac and java commands run bare."""

import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import mazegrade
from mazegrade.assignment import load_assignment
from mazegrade.languages.building import build_program
from mazegrade.languages.java.jdk import find_jdk
from mazegrade.model.assignment import Assignment, TestRules
from mazegrade.sandbox import open_workspace

EXAMPLE = Path(__file__).resolve().parent.parent / "fixtures" / "programs" / "correct" / "java-dfs-bfs"
ROUNDS = 5
MUST, GOAL = 1.3, 1.0


def bare(project: Path, assignment: Assignment) -> None:
    jdk = find_jdk()
    with tempfile.TemporaryDirectory() as classes:
        subprocess.run([jdk.tool("javac"), "-d", classes, *map(str, project.rglob("*.java"))], check=True)
        for case in assignment.cases:
            command = [jdk.tool("java"), "-cp", classes, "example.maze.Main"]
            subprocess.run(command, input=b"%d\n" % case.rows, cwd=classes, capture_output=True, check=True)


def built_and_run(project: Path, assignment: Assignment) -> None:
    with open_workspace(project) as workspace:
        start = build_program(workspace, assignment).starts[0]
        for case in assignment.cases:
            if b"Visited cells" not in workspace.run(start.command(case, 1), assignment.limits).stdout:
                sys.exit(f"The example printed no solution for {case.name}.")


def graded(project: Path, assignment: Assignment) -> None:
    statuses = {result.status for result in mazegrade.check(project, assignment).checks}
    if statuses != {"passed"}:
        sys.exit(f"The example's checks ended as {sorted(statuses)}.")


def seconds(work: Callable[[Path, Assignment], None], project: Path, assignment: Assignment) -> float:
    start = time.perf_counter()
    work(project, assignment)
    return time.perf_counter() - start


def main() -> int:
    assignment = replace(load_assignment("dfs-bfs"), tests=TestRules())
    with tempfile.TemporaryDirectory() as scratch:
        project = Path(shutil.copytree(EXAMPLE, Path(scratch, "project"), ignore=shutil.ignore_patterns("test")))
        graded(project, assignment)  # a machine's first Java project also compiles the grader's own classes
        rounds = [[seconds(work, project, assignment) for work in (bare, built_and_run, graded)] for _ in range(ROUNDS)]
    peer, run, whole = map(min, zip(*rounds, strict=True))
    print(f"Java {find_jdk().version}, best of {ROUNDS} rounds. Bare javac and six java commands: {peer:.2f} s")
    for name, taken in (("Built and run in the sandbox", run), ("The same, with the rerun and all checks", whole)):
        print(f"{name}: {taken:.2f} s, {taken / peer:.2f}x (at most {MUST}x; goal under {GOAL:g}x)")
    return int(max(run, whole) > MUST * peer)


if __name__ == "__main__":
    sys.exit(main())
