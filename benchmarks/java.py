"""A class of Java projects: `mazegrade grade` under dfs-bfs, beside the same javac, java and JUnit commands run bare.

python benchmarks/java.py [FOLDER]

FOLDER holds one project in each subfolder; without it, the class is copies of our own example. The bare commands have
no sandbox, so give only projects that you trust. Both sides take one project for each core at a time. Only mazegrade
measures coverage, makes the extra runs, judges the output, compares the sources and writes pages.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from time import perf_counter

from mazegrade.assignment import load_assignment
from mazegrade.batch.pool import usable_cores
from mazegrade.languages.java.jdk import JUNIT4, JUNIT5, find_jar, find_jdk

EXAMPLE = Path(__file__).resolve().parent.parent / "fixtures" / "programs" / "correct" / "java-dfs-bfs"
COPIES = 6
ROUNDS = 2
MUST = 1
SECONDS = 10  # a project with a bare command that takes longer is left out of both sides
SIZES = [case.rows for case in load_assignment("dfs-bfs").cases]


@dataclass(frozen=True)
class Project:
    folder: Path
    main_class: str | None  # None where only the tests print mazes
    size_in_arguments: bool
    size_on_stdin: bool


def graded(folder: Path) -> list[dict]:
    with tempfile.TemporaryDirectory() as out:
        command = [sys.executable, "-m", "mazegrade", "grade", folder, "-a", "dfs-bfs", "--out", out, "--plain"]
        subprocess.run(command, stdout=subprocess.DEVNULL, check=False)
        return json.loads(Path(out, "results.json").read_text())["submissions"]


def as_started(folder: Path, report: dict) -> Project:
    """The bare commands start a program as the grader found that it has to be started."""
    started = re.search(r"Started as java ([\w.$]*[\w$])(.*)", "\n".join(report["notes"]))
    how = started[2] if started else ""
    return Project(folder, started[1] if started else None, "argument" in how, "stdin" in how)


def bare(project: Project, seconds: int) -> list[int]:
    """The exit status of each command. Empty if the project does not compile, or a command takes over `seconds`."""
    with tempfile.TemporaryDirectory() as scratch:
        work, classes = shutil.copytree(project.folder, Path(scratch, "work")), Path(scratch, "classes")
        sources = {path: path.read_text(errors="replace") for path in work.rglob("*.java")}
        is_junit5 = any("org.junit.jupiter" in text for text in sources.values())
        console = [*filter(None, map(find_jar, ("junit-platform-console", "junit-platform-reporting", "picocli")))]
        jars = (*JUNIT4.jars(), *JUNIT5.jars(), *console) if is_junit5 else JUNIT4.jars()
        class_path = os.pathsep.join(map(str, (classes, *jars)))
        statuses = []

        def run(tool: str, *words: object, typed: str = "") -> None:
            command = [find_jdk().tool(tool), "-cp", class_path, *map(str, words)]
            quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
            done = subprocess.run(command, cwd=work, input=typed.encode(), timeout=seconds, check=False, **quiet)
            statuses.append(done.returncode)

        try:
            run("javac", "-d", classes, *sources)
            if any(statuses):
                return []
            takes_size = project.size_in_arguments or project.size_on_stdin
            for size in (SIZES if takes_size else SIZES[:1]) if project.main_class else ():
                arguments = [size, size] if project.size_in_arguments else []
                run("java", project.main_class, *arguments, typed=f"{size}\n{size}\n")
            tests = [class_name(path, text) for path, text in sources.items() if "@Test" in text]
            if tests and is_junit5:
                run("java", "org.junit.platform.console.ConsoleLauncher", *(f"--select-class={name}" for name in tests))
            elif tests:
                run("java", "org.junit.runner.JUnitCore", *tests)
        except subprocess.TimeoutExpired:
            return []
    return statuses


def class_name(path: Path, text: str) -> str:
    package = re.search(r"(?m)^\s*package\s+([\w.]+)", text)
    return f"{package[1]}.{path.stem}" if package else path.stem


def all_bare(projects: list[Project], seconds: int) -> list[list[int]]:
    with ThreadPoolExecutor(usable_cores()) as pool:
        return list(pool.map(lambda project: bare(project, seconds), projects))


def example_class(folder: Path) -> list[Project]:
    shutil.copytree(EXAMPLE, folder / "0")
    [report] = graded(folder)  # a machine's first Java project also compiles the grader's own classes
    if report["score"] != report["max_score"]:
        sys.exit(f"The example earned {report['score']}.")
    if bare(as_started(folder / "0", report), 6 * SECONDS) != [0] * (len(SIZES) + 2):
        sys.exit("The example's bare commands did not all succeed.")
    copies = [shutil.copytree(EXAMPLE, folder / str(number)) for number in range(1, COPIES)]
    return [as_started(copy, report) for copy in (folder / "0", *copies)]


def given_class(source: Path, folder: Path) -> list[Project]:
    """The projects that both sides can build and run, copied to `folder`."""
    shutil.copytree(source, folder, ignore_dangling_symlinks=True)
    reports = {report["submission"]: report for report in graded(folder)}
    found = [as_started(path, reports[path.name]) for path in sorted(folder.glob("*/")) if path.name in reports]
    kept = [project for project, works in zip(found, all_bare(found, SECONDS), strict=True) if works]
    for path in set(folder.iterdir()) - {project.folder for project in kept}:
        if path.is_dir():
            shutil.rmtree(path)
        else:
            path.unlink()
    print(f"Left out, since the bare commands fail to compile or to end: {len(found) - len(kept)} of {len(found)}")
    return kept


def main(folder: Path) -> int:
    projects = given_class(Path(sys.argv[1]), folder) if sys.argv[1:] else example_class(folder)
    ours, theirs = [], []
    for _ in range(ROUNDS):
        start = perf_counter()
        finished = all_bare(projects, 6 * SECONDS)
        middle = perf_counter()
        marks = [report["score"] for report in graded(folder)]
        theirs.append(middle - start)
        ours.append(perf_counter() - middle)
        if not all(finished) or None in marks or len(marks) != len(projects):
            sys.exit(f"A project did not get through. Bare exit statuses: {finished}. Marks: {marks}.")
    ratio = min(ours) / min(theirs)
    print(
        f"{len(projects)} Java {find_jdk().version} projects with JUnit and coverage, beside the bare commands: "
        f"{ratio:.2f}x ({min(ours):.1f} beside {min(theirs):.1f} s); must {MUST}x"
    )
    return ratio > MUST


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(main(Path(scratch, "class")))
