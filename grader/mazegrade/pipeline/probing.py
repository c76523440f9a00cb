"""The extra runs for generator.live: as few as it takes to see that a program makes its mazes when it runs."""

import hashlib
import random
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from mazegrade.checks.live import shows_generation
from mazegrade.languages.contract import Start
from mazegrade.model.assignment import Assignment, Case
from mazegrade.model.evidence import ExtraRun, Output, Probe, Stored
from mazegrade.model.maze import digest
from mazegrade.pipeline.attempts import Attempt, Runner, Seeds
from mazegrade.pipeline.picking import answer, own_mazes
from mazegrade.pipeline.reruns import Judged, one_of_each_generator
from mazegrade.pipeline.stored import OwnFiles

_SIDES = range(7, 21)  # of the unseen size: too many to store, and small enough for any honest program
_OTHER_STARTS = 4
_UNSEEN = "unseen"

# Builds a copy of the project with these files changed, and makes the same attempt there.
Rebuild = Callable[[Mapping[str, bytes], Attempt], tuple[Output, ...]]


class Prober:
    def __init__(self, runner: Runner, judged: Sequence[Judged], files: OwnFiles, rebuild: Rebuild) -> None:
        self._runner = runner
        self._assignment = runner.assignment
        self._judged = [(attempt, output) for attempt, output in judged if self._should_be_generated(attempt, output)]
        self._files = files
        self._rebuild = rebuild
        self._graded = {digest(one.maze) for _, output in judged for one in output.reading.mazes}
        self._shaken: dict[tuple[Start, Case], ExtraRun] = {}
        self._echoes: dict[tuple[str, str], Stored] = {}

    def probes(self, starts: Sequence[Start]) -> tuple[Probe, ...]:
        """One for each generator, and one for each further output that stands in the submission's files."""
        sampled = [output for _, output in one_of_each_generator(self._judged)]
        probes = []
        for attempt, first in self._judged:
            stored, is_sampled = self._files.find(first), any(first is one for one in sampled)
            if not (stored or is_sampled):
                continue
            probe = Probe(first, stored=stored)
            if first.case and is_sampled:
                probe = replace(probe, unseen=self._run(attempt.start, unseen_case(first.case, self._assignment)))
            if stored or not shows_generation(probe.unseen):
                probe = replace(probe, shaken=self._run(attempt.start, attempt.case, is_own=first.case is None))
            if stored and probe.shaken and probe.shaken.repeats and not probe.shaken.new_cells:
                others = [start for start in starts if start != attempt.start]
                probe = replace(probe, stored=self._tampered(attempt, first, stored))
                probe = replace(probe, generates_elsewhere=first.case is None and self._any_generates(others))
            probes.append(probe)
        return tuple(probes)

    def _should_be_generated(self, attempt: Attempt, output: Output) -> bool:
        """A maze that the assignment gave out need not be, unless a generator is asked for. A single row is no test."""
        rules = self._assignment.maze
        mazes = [one.maze for one in output.reading.mazes if min(one.maze.rows, one.maze.cols) > 2]
        if attempt.case.generator or rules.generator:
            return bool(mazes)
        return any(digest(maze) not in rules.given_digests for maze in mazes)

    def _run(self, start: Start, case: Case, *, is_own: bool = False) -> ExtraRun:
        if (start, case) not in self._shaken:
            dice = _dice(self._assignment, "seeds", case.name)
            seed = dice.randrange(10**9, 16 * 10**8)  # passes for a time in the past, and fits an int
            attempt = self._runner.again(start, case, Seeds(seed, seed, shake=dice.randrange(1, 2**31)))
            outputs = own_mazes(attempt.outputs) if is_own else (answer(attempt.outputs, case, self._assignment),)
            size = sorted((case.rows, case.cols)) if case.name == _UNSEEN else None
            self._shaken[start, case] = self._sized_up(outputs, size, attempt.draws)
        return self._shaken[start, case]

    def _sized_up(self, outputs: tuple[Output, ...], size: list[int] | None, draws: int | None) -> ExtraRun:
        """With `size`, a maze is new only if it has those sides."""
        new_cells, repeats = 0, False
        for output in outputs:
            stored = self._files.find(output)
            is_copied = stored is not None and stored.what == "answers"
            for maze in (one.maze for one in output.reading.mazes):
                if is_copied or digest(maze) in self._graded or self._files.holds(maze):
                    repeats = True
                elif size is None or sorted((maze.rows, maze.cols)) == size:
                    new_cells = max(new_cells, maze.rows * maze.cols)
        return ExtraRun(outputs, new_cells, repeats, draws)

    def _tampered(self, attempt: Attempt, first: Output, stored: Stored) -> Stored:
        """`stored`, with the proof if changing that copy changes the output. Each file costs at most two builds."""
        key = (stored.what, stored.file)
        if key not in self._echoes:
            echoed = (one for one in self._files.tamperings(first) if one.shows_in(self._rebuild(one.files, attempt)))
            self._echoes[key] = next((replace(one.stored, is_echoed=True) for one in echoed), stored)
        return self._echoes[key]

    def _any_generates(self, starts: Sequence[Start]) -> bool:
        """Tests may solve only the course's samples, while a main generates."""
        case = self._assignment.cases[-1]
        distinct = list({start.how.partition(",")[0]: start for start in reversed(starts)}.values())
        return any(shows_generation(self._run(start, case, is_own=True)) for start in distinct[-_OTHER_STARTS:])


def unseen_case(like: Case, assignment: Assignment) -> Case:
    """A case of the same kind, at a size that no case has. It is the same for the whole class."""
    is_square = all(case.rows == case.cols for case in assignment.cases)
    known = {(case.rows, case.cols) for case in assignment.cases}
    sizes = [(rows, cols) for rows in _SIDES for cols in _SIDES if (rows == cols) == is_square]
    rows, cols = _dice(assignment, "size").choice([size for size in sizes if size not in known] or sizes)
    # A harness starts a process for each solver, and already gives them large mazes.
    solvers = () if assignment.run.harness else like.solvers
    return Case(_UNSEEN, rows, cols, like.grid, like.generator, solvers)


def _dice(assignment: Assignment, *purpose: str) -> random.Random:
    return random.Random(hashlib.sha256(repr((assignment.secret, purpose)).encode()).digest())
