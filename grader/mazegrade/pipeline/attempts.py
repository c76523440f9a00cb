"""Runs a program once, and picks from all that it produced the output to judge."""

import os
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from pathlib import Path, PurePosixPath

from mazegrade.assignment.model import Assignment, Case
from mazegrade.model.evidence import Output
from mazegrade.model.program import Run
from mazegrade.model.reading import Reading
from mazegrade.read import read
from mazegrade.run.contract import Start, Workspace
from mazegrade.run.placeholders import passes_seed
from mazegrade.run.tree import project_files

STDOUT = "stdout"
_MOST_FILES = 40


@dataclass(frozen=True)
class Seeds:
    passed: int  # what {seed} stands for
    injected: int  # what the program's sources of entropy give


@dataclass(frozen=True)
class Attempt:
    start: Start
    case: Case
    seeds: Seeds
    run: Run
    outputs: tuple[Output, ...]  # stdout, then each file; those that hold a maze, or else the one that should have

    @property
    def sizes(self) -> frozenset[tuple[int, int]]:
        return frozenset(size for output in self.outputs for size in _sizes(output.reading))

    @property
    def has_size_asked(self) -> bool:
        return (self.case.rows, self.case.cols) in self.sizes

    @property
    def timed_out(self) -> bool:
        return self.run.ending in ("cpu", "wall", "input")


def derived_seed(*names: object) -> int:
    """The same on every machine and every day. It passes for a time in the past, and fits an int in C and Java."""
    return 1_000_000_000 + zlib.crc32(repr(names).encode()) % 600_000_000


def seeds_of(case: Case, assignment: Assignment) -> Seeds:
    seed = case.seed
    if seed is None:
        seed = assignment.recipe.seed if assignment.recipe.required else derived_seed(case.name)
    # A program that is told its seed, or that must choose its own, gains nothing from what is injected.
    is_injected = not passes_seed(assignment.run) and assignment.maze.seeding != "fixed"
    return Seeds(seed, seed if is_injected else derived_seed(case.name, "injected"))


class Runner:
    """Makes attempts in one workspace, and none twice."""

    def __init__(self, workspace: Workspace, assignment: Assignment) -> None:
        self._workspace = workspace
        self.assignment = assignment
        self._made: dict[tuple[Start, str], Attempt] = {}
        self._shipped = {name.as_posix(): workspace.project / name for name in project_files(workspace.project)}
        self._emptied: dict[Path, bytes] = {}
        self._cleared: set[Path] = set()

    def attempt(self, start: Start, case: Case) -> Attempt:
        if (start, case.name) not in self._made:
            seeds = seeds_of(case, self.assignment)
            made = self._hopeless_twin(start, case, seeds) or self.again(start, case, seeds)
            self._made[start, case.name] = replace(made, case=case)
        return self._made[start, case.name]

    def _hopeless_twin(self, start: Start, case: Case, seeds: Seeds) -> Attempt | None:
        """An earlier run of the very same command that gave no maze. One time-out need not be sat through six times."""
        command = start.command(replace(case, seed=seeds.passed), 0)
        for made in self._made.values():
            is_hopeless = made.start == start and not made.sizes and made.timed_out
            if is_hopeless and start.command(replace(made.case, seed=made.seeds.passed), 0) == command:
                return made
        return None

    def again(self, start: Start, case: Case, seeds: Seeds) -> Attempt:
        """A new run. If its maze may be one that the submission shipped, only a run without that file counts."""
        first = self._run(start, case, seeds)
        suspects = {path: path.read_bytes() for path in self._echoed(first)}
        if not suspects:
            return first
        for path in suspects:
            path.write_bytes(b"")
        second = self._run(start, case, seeds)
        if [output.reading.lines for output in second.outputs] != [output.reading.lines for output in first.outputs]:
            self._emptied |= suspects
            return second
        # It makes the same maze by itself. Its tests may well compare their output with these files.
        _refill(suspects)
        self._cleared |= suspects.keys()
        return first

    def restore(self) -> None:
        """Put back the shipped files that were emptied."""
        _refill(self._emptied)

    def _echoed(self, attempt: Attempt) -> Iterator[Path]:
        """Shipped files that the run appended to, only touched, or copied."""
        produced = {STDOUT: attempt.run.stdout, **dict(attempt.run.files)}
        mazes = {one.source: produced.get(one.source, b"") for one in attempt.outputs if one.reading.exhibits}
        for name, path in self._shipped.items() if mazes else ():
            size = 0 if path in self._cleared or not os.path.isfile(path) else path.stat().st_size
            if size and (name in mazes or any(abs(len(data) - size) <= 2 for data in mazes.values())):
                old = path.read_bytes().strip()
                is_echo = mazes.get(name, b"").lstrip().startswith(old) or old in map(bytes.strip, mazes.values())
                if old and is_echo:
                    yield path

    def _run(self, start: Start, case: Case, seeds: Seeds) -> Attempt:
        command = start.command(replace(case, seed=seeds.passed), seeds.injected)
        run = self._workspace.run(command, self.assignment.limits)
        stdout, stderr = (without_temporary_paths(data, self._workspace) for data in (run.stdout, run.stderr))
        run = replace(run, stdout=stdout, stderr=stderr)
        return Attempt(start, case, seeds, run, _outputs(run, self.assignment))


def _refill(contents: dict[Path, bytes]) -> None:
    for path, content in contents.items():
        path.write_bytes(content)


def without_temporary_paths(data: bytes, workspace: Workspace) -> bytes:
    """Reports must come out the same each time."""
    project, root = os.fsencode(workspace.project), os.fsencode(workspace.project.parent)
    return data.replace(project + os.sep.encode(), b"").replace(project, b".").replace(root, b"..")


def _sizes(reading: Reading) -> set[tuple[int, int]]:
    return {(exhibit.maze.rows, exhibit.maze.cols) for exhibit in reading.exhibits}


def _is_file_asked_for(name: str, assignment: Assignment) -> bool:
    pattern = assignment.output.file
    names = (name.lower(), PurePosixPath(name).name.lower())
    return pattern is not None and any(fnmatchcase(one, pattern.lower()) for one in names)


def _outputs(run: Run, assignment: Assignment) -> tuple[Output, ...]:
    # The files asked for come first, and of the others the largest.
    files = sorted(run.files, key=lambda file: (not _is_file_asked_for(file[0], assignment), -len(file[1])))
    files = sorted(files[:_MOST_FILES])
    readings = {data: read(data) for data in {run.stdout, *(data for _, data in files)}}
    printed = Output(readings[run.stdout], STDOUT, run=run)
    saved = [Output(readings[data], name, run=run) for name, data in files]
    with_mazes = [output for output in saved if output.reading.exhibits]
    asked = [output for output in saved if _is_file_asked_for(output.source, assignment)]
    if not with_mazes and not printed.reading.exhibits:
        return (asked[0] if asked and not (assignment.output.stdout and run.stdout.strip()) else printed,)
    missing: tuple[str, ...] = ()
    if assignment.output.stdout and assignment.cases and not printed.reading.exhibits:
        missing += (STDOUT,)
    if assignment.output.file and not any(output.reading.exhibits for output in asked):
        missing += ("file",)
    found = [*([printed] if printed.reading.exhibits else []), *(_joined(with_mazes, run) or with_mazes)]
    return tuple(replace(output, missing=missing) for output in found)


def _joined(files: list[Output], run: Run) -> list[Output]:
    """Files that each hold a part of one report (maze.txt, dfs.txt, bfs.txt), read as one."""
    if len(files) < 2 or any(file.reading.format != "ascii" for file in files):
        return []
    parts = sorted(files, key=lambda file: fullness(file.reading)[0] > 0)
    parts = list({tuple(part.reading.lines): part for part in parts}.values())
    whole = read("\n\n".join("\n".join(part.reading.lines) for part in parts).encode(errors="replace"))
    if fullness(whole)[0] <= max(fullness(part.reading)[0] for part in parts):
        return []
    return [Output(whole, " + ".join(part.source for part in parts), run=run)]


def fullness(reading: Reading) -> tuple[int, int]:
    """How many kinds of claim the fullest maze comes with, and how many mazes there are."""
    most = 0
    for exhibit in reading.exhibits:
        claims = {
            (solution.solver or number, name)
            for number, solution in enumerate(exhibit.solutions)
            for name, value in vars(solution).items()
            if value is not None and name not in ("solver", "maze", "line", "crash")
        }
        most = max(most, len(claims) + (exhibit.has_bare_drawing and bool(claims)))
    return most, len(reading.exhibits)


def answer(attempt: Attempt, assignment: Assignment) -> Output:
    """The one output that answers the attempt's case."""
    size = (attempt.case.rows, attempt.case.cols)

    def merit(output: Output) -> tuple[object, ...]:
        # Where only a file is asked for, nothing printed can stand in for a faulty one.
        is_the_file = not assignment.output.stdout and _is_file_asked_for(output.source, assignment)
        is_in_format = assignment.output.format in (None, output.reading.format)
        return is_the_file, size in _sizes(output.reading), is_in_format, fullness(output.reading)[0]

    return replace(max(attempt.outputs, key=merit), case=attempt.case)


def own_mazes(attempt: Attempt) -> tuple[Output, ...]:
    """The outputs of a program that chooses its sizes: the fullest, and any other that adds a size."""
    chosen: list[Output] = []
    shown: set[tuple[int, int]] = set()
    for output in sorted(attempt.outputs, key=lambda output: fullness(output.reading), reverse=True):
        if not chosen or not _sizes(output.reading) & shown:
            chosen.append(output)
            shown |= _sizes(output.reading)
    return tuple(chosen)
