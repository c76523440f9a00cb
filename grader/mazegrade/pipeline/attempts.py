"""Runs a program on one case under given seeds, and makes sure that its output is not a file that was handed in."""

import hashlib
import os
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial
from pathlib import Path

from mazegrade.errors import UsageError
from mazegrade.formats import read, read_given
from mazegrade.languages.placeholders import end_variables, file_templates, fill, fill_words, is_inside_project, passes
from mazegrade.languages.starts import Start, reshuffled
from mazegrade.model.assignment import Assignment, Case
from mazegrade.model.evidence import Output
from mazegrade.model.maze import Maze, digest
from mazegrade.model.program import Run
from mazegrade.model.reading import Reading
from mazegrade.pipeline.picking import (
    STDOUT,
    answer,
    claims_about,
    is_file_asked_for,
    outputs_of,
    sizes_in,
    without_scraps,
)
from mazegrade.projects import project_files
from mazegrade.sandbox.command import Command, Workspace
from mazegrade.text import find_phrase

_DRAWS = ".mazegrade-draws"  # each process of a shaken run adds a line with its count
_MOST_SAMPLES = 40
_LONGEST_SAMPLE = 100_000


@dataclass(frozen=True)
class Seeds:
    passed: int  # what {seed} stands for
    injected: int  # what the program's sources of entropy give
    shake: int | None = None  # mixed into the seeds that the program chooses itself


@dataclass(frozen=True)
class Attempt:
    start: Start
    case: Case
    seeds: Seeds
    run: Run
    outputs: tuple[Output, ...]  # stdout, then each file; those that hold a maze, or else the one that should have
    draws: int | None = None  # the random numbers that a shaken run drew, where they can be counted

    @property
    def sizes(self) -> frozenset[tuple[int, int]]:
        return frozenset(size for output in self.outputs for size in sizes_in(output.reading))

    @property
    def has_size_asked(self) -> bool:
        return (self.case.rows, self.case.cols) in self.sizes

    @property
    def claims(self) -> int:
        return max((claims_about(one) for output in self.outputs for one in output.reading.mazes), default=0)

    @property
    def timed_out(self) -> bool:
        return self.run.ending in ("cpu", "wall", "input")


def derived_seed(*names: object) -> int:
    """Return a seed that depends only on these names. It is a plausible past time, and fits an int in C and Java."""
    return 1_000_000_000 + zlib.crc32(repr(names).encode()) % 600_000_000


def seeds_of(case: Case, assignment: Assignment) -> Seeds:
    seed = case.seed
    if seed is None:
        seed = assignment.recipe.seed if assignment.recipe.required else derived_seed(case.name)
    # A program that is told its seed, or that must choose its own, gains nothing from what is injected.
    is_injected = not passes("seed", assignment.run, case) and assignment.maze.seeding != "fixed"
    return Seeds(seed, seed if is_injected else derived_seed(case.name, "injected"))


class Runner:
    """Runs a program in one workspace, and remembers each case's first attempt."""

    def __init__(self, workspace: Workspace, assignment: Assignment) -> None:
        self._workspace = workspace
        self.assignment = assignment
        self._made: dict[tuple[Start, str], Attempt] = {}
        self._shipped = {name.as_posix(): workspace.project / name for name in project_files(workspace.project)}
        self._readings: dict[tuple[bytes, Maze | None], Reading] = {}
        self._given: dict[tuple[object, ...], Maze] = {}
        self._emptied: dict[Path, bytes] = {}
        self._cleared: set[Path] = set()

    def attempt(self, start: Start, case: Case) -> Attempt:
        if (start, case.name) not in self._made:
            seeds = seeds_of(case, self.assignment)
            made = self._earlier_timeout(start, case, seeds) or self.again(start, case, seeds)
            self._made[start, case.name] = replace(made, case=case)
        return self._made[start, case.name]

    def _earlier_timeout(self, start: Start, case: Case, seeds: Seeds) -> Attempt | None:
        """Return an earlier run of this command that timed out with no maze, so that we wait only once."""
        command = self.command(start, case, replace(seeds, injected=0))
        for made in self._made.values():
            is_hopeless = made.start == start and not made.sizes and made.timed_out
            is_hopeless = is_hopeless and made.case.cpu_seconds == case.cpu_seconds
            if is_hopeless and self.command(start, made.case, replace(made.seeds, injected=0)) == command:
                return made
        return None

    def again(self, start: Start, case: Case, seeds: Seeds) -> Attempt:
        """Make a new run. If its maze may come from a file that was handed in, empty that file and run once more."""
        first = self.once(start, case, seeds)
        suspects = {path: path.read_bytes() for path in self._echoed(first)} if case.wants_maze else {}
        if not suspects:
            return first
        for path in suspects:
            path.write_bytes(b"")
        second = self.once(start, case, seeds)
        if [output.reading.lines for output in second.outputs] != [output.reading.lines for output in first.outputs]:
            self._emptied |= suspects
            return second
        # The program makes the same maze without the files. Refill them, since its tests may compare output with them.
        _refill(suspects)
        self._cleared |= suspects.keys()
        return first

    @cached_property
    def ready_made(self) -> frozenset[str]:
        """The digests of the mazes that the assignment gave out, or that the submission ships as text."""
        texts = [path for path in self._shipped.values() if path.suffix.lower() in ("", ".txt", ".in")]
        small = [path for path in texts if os.path.isfile(path) and path.stat().st_size < _LONGEST_SAMPLE]
        shipped = (one.maze for path in small[:_MOST_SAMPLES] for one in self._read(path.read_bytes()).mazes)
        return frozenset((*self.assignment.maze.given_digests, *map(digest, shipped)))

    def restore(self) -> None:
        """Put back the shipped files that were emptied."""
        _refill(self._emptied)

    def _echoed(self, attempt: Attempt) -> Iterator[Path]:
        """Shipped files that the run appended to, only touched, or copied."""
        produced = {STDOUT: attempt.run.stdout, **dict(attempt.run.files)}
        mazes = {one.source: produced.get(one.source, b"") for one in attempt.outputs if one.reading.mazes}
        for name, path in self._shipped.items() if mazes else ():
            size = 0 if path in self._cleared or not os.path.isfile(path) else path.stat().st_size
            if size and (name in mazes or any(abs(len(data) - size) <= 2 for data in mazes.values())):
                old = path.read_bytes().strip()
                is_echo = mazes.get(name, b"").lstrip().startswith(old) or old in map(bytes.strip, mazes.values())
                if old and is_echo:
                    yield path

    def command(self, start: Start, case: Case, seeds: Seeds) -> Command:
        """Return the command of one run, with its input files."""
        rules = self.assignment.run
        case = self._with_values(case, seeds)
        command = start.command(case, seeds.injected)
        files = {
            fill(name, case, seeds.passed): fill(text, case, seeds.passed)
            for name, text in file_templates(rules, case).items()
        }
        if outside := [name for name in files if not is_inside_project(name)]:
            raise UsageError(
                f"case {case.name!r}: the input file {outside[0]!r} needs a relative name inside the project"
            )
        # A size that we type on a guess comes line by line too, since each of several Scanners takes all that there is.
        is_guessed = rules.stdin is None and case.stdin is None and not start.by_tests
        return replace(
            command,
            files=tuple((name, text.encode(errors="surrogateescape")) for name, text in files.items()),
            dialogue=rules.dialogue or (is_guessed and not case.gives_maze),
            ends_with_file=self.assignment.output.file_is_answer and is_answered_with_a_maze(case),
        )

    def fill_words(self, words: tuple[str, ...], case: Case, seeds: Seeds) -> tuple[str, ...]:
        return fill_words(words, self._with_values(case, seeds), seeds.passed)

    def _with_values(self, case: Case, seeds: Seeds) -> Case:
        """Return the case with all that its placeholders stand for."""
        given = self.given_maze(case)
        ends = replace(case, entrance=given.entrance, exit=given.exit) if given else case
        variables = (*end_variables(ends, self.assignment.output.first_index or 0), *case.variables)
        return replace(case, seed=seeds.passed, variables=variables)

    def given_maze(self, case: Case) -> Maze | None:
        if case.given is None or case.bad_input:
            return None
        key = case.given, case.entrance, case.exit
        if key not in self._given:
            self._given[key] = read_given(case.given, self.assignment, case, f"the maze of case {case.name!r}")
        return self._given[key]

    def once(self, start: Start, case: Case, seeds: Seeds) -> Attempt:
        """Make one new run, and take its output as it is."""
        command = self.command(start, case, seeds)
        if seeds.injected != seeds_of(case, self.assignment).injected:
            command = reshuffled(command, seeds.injected)
        if seeds.shake is not None:
            shaking = {"MAZEGRADE_SHAKE": str(seeds.shake), "MAZEGRADE_DRAWS": str(self._workspace.project / _DRAWS)}
            command = replace(command, env={**command.env, **shaking})
        limits = replace(self.assignment.limits, cpu_seconds=case.cpu_seconds or self.assignment.limits.cpu_seconds)

        def is_answer(so_far: Run) -> bool:
            # After a maze of another size, a program that chooses its own sizes may have more to come.
            attempt = self._read_run(start, case, seeds, so_far)
            return self.is_complete(attempt) and (attempt.has_size_asked or not case.wants_maze)

        attempt = self._read_run(start, case, seeds, self._workspace.run(command, limits, is_answer))
        if attempt.run.ending == "ok" or not self._ending_is_forgiven(attempt):
            return attempt
        run = replace(attempt.run, ending="ok", exit_code=0)
        return replace(attempt, run=run, outputs=tuple(replace(output, run=run) for output in attempt.outputs))

    def is_complete(self, attempt: Attempt) -> bool:
        """Whether a run has given all that its case asks for, rightly or not."""
        case = attempt.case
        if not is_answered_with_a_maze(case):
            said = (attempt.run.stdout + b"\n" + attempt.run.stderr).decode(errors="replace")
            has_phrases = case.expect and all(
                any(find_phrase(one, said) for one in phrase.split("|")) for phrase in case.expect
            )
            return bool(has_phrases or (self.assignment.run.dialogue and said.strip()))
        solvers = case.solvers if case.name else self.assignment.solving.solvers
        output = answer(attempt.outputs, case, self.assignment)
        return not output.missing and any(len(parsed.solutions) >= len(solvers) for parsed in output.reading.mazes)

    def _ending_is_forgiven(self, attempt: Attempt) -> bool:
        """A program may ask for more input once it has answered. Where the file is the answer, any ending will do."""
        if not is_answered_with_a_maze(attempt.case):
            return False
        if self.assignment.output.file_is_answer:
            return any(one.reading.mazes and is_file_asked_for(one.source, self.assignment) for one in attempt.outputs)
        return attempt.run.ending == "input" and self.is_complete(attempt)

    def _read_run(self, start: Start, case: Case, seeds: Seeds, run: Run) -> Attempt:
        files = dict(run.files)
        counts = [int(word) for word in files.pop(_DRAWS, b"").split() if word.isdigit() and len(word) < 20]
        stdout, stderr = (without_temporary_paths(data, self._workspace) for data in (run.stdout, run.stderr))
        run = replace(run, stdout=stdout, stderr=stderr, files=tuple(files.items()))
        given = self.given_maze(case)
        outputs = outputs_of(run, case, self.assignment, partial(self._read, given=given))
        if start.by_tests:
            outputs = without_scraps(outputs, self.assignment)
        outputs = tuple(replace(output, given=given) for output in outputs)
        return Attempt(start, case, seeds, run, outputs, sum(counts) if counts else None)

    def _read(self, data: bytes, given: Maze | None = None) -> Reading:
        """Read each text once. The printed copy, the saved copy and a rerun mostly differ only in a last line end."""
        key = hashlib.sha256(data.rstrip(b"\r\n")).digest(), given
        if key not in self._readings:
            self._readings[key] = read(data, self.assignment, given)
        return self._readings[key]


def is_answered_with_a_maze(case: Case) -> bool:
    """Whether the case asks for a maze or its solution, and not only for some text or a refusal."""
    return case.wants_maze or (case.gives_maze and not case.bad_input and case.path is None)


def _refill(contents: dict[Path, bytes]) -> None:
    for path, content in contents.items():
        path.write_bytes(content)


def without_temporary_paths(data: bytes, workspace: Workspace) -> bytes:
    """Remove the workspace's temporary path from a program's words, so that reports are the same each time."""
    project, root = os.fsencode(workspace.project), os.fsencode(workspace.project.parent)
    return data.replace(project + os.sep.encode(), b"").replace(project, b".").replace(root, b"..")
