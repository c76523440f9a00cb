"""The extra runs for generator.live, which show whether a program makes its mazes when it runs.

It is run at an unseen size and with other random numbers. Where its output stands in the submission's own files, that
copy is changed, to see whether the program only echoes it.
"""

import hashlib
import os
import random
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from mazegrade.checks.generator.live import shows_generation
from mazegrade.formats import read
from mazegrade.languages.starts import Start
from mazegrade.model.assignment import Assignment, Case
from mazegrade.model.evidence import ExtraRun, Output, Probe, Stored
from mazegrade.model.maze import Maze, digest
from mazegrade.model.reading import Reading
from mazegrade.pipeline.attempts import Attempt, Runner, Seeds
from mazegrade.pipeline.picking import answer, own_mazes
from mazegrade.pipeline.reruns import Judged, one_of_each_generator
from mazegrade.projects import project_files

_LARGEST_FILE = 8 << 20
_ALL_FILES = 32 << 20
_MOST_READ = 2 << 20  # bytes that are searched for drawings, which is far slower than a search for lines
_MOST_LINES = 200
_SHORTEST_LINE = 7
_STORED_SHARE = 0.8
_DIGIT = re.compile(rb"\d")
_LITERAL = re.compile(rb'"((?:[^"\\\n]|\\.)*)"|\'((?:[^\'\\\n]|\\.)*)\'')
_LOOKS_DRAWN = re.compile(rb"[-+|_# ]{7}|\xe2[\x94-\x96]|passages|lineto")
_LOOKS_ENCODED = re.compile(rb"^[\t 0-9a-fA-F,]{5,}\r?$", re.MULTILINE)
_INNER_WALL = re.compile(r"(?<=\+) ?-+ ?(?=\+)|(?<=[^|] )\|(?= )|(?<=[ #])#(?=[ #])")
_SIDES = range(7, 21)  # of the unseen size: too many to store, and small enough for any honest program
_OTHER_STARTS = 4
_UNSEEN = "unseen"

# Builds a copy of the project with these files changed, and makes the same attempt there.
Rebuild = Callable[[Mapping[str, bytes], Attempt], tuple[Output, ...]]


@dataclass(frozen=True)
class Tampering:
    """Small changes to stored text. A program that prints them has taken its output from there."""

    stored: Stored
    files: Mapping[str, bytes]  # the changed files
    lines: frozenset[bytes] = frozenset()  # the changed lines of stored answers
    maze: str = ""  # the digest of the changed maze

    def shows_in(self, outputs: tuple[Output, ...]) -> bool:
        if self.maze:
            return any(digest(one.maze) == self.maze for output in outputs for one in output.reading.mazes)
        runs = [output.run for output in outputs if output.run]
        produced = b"\n".join(data for run in runs for data in (run.stdout, *dict(run.files).values()))
        return sum(line in produced for line in self.lines) >= _STORED_SHARE * len(self.lines)


class OwnFiles:
    """A submission's files as they were handed in, sources too."""

    def __init__(self, folder: Path, assignment: Assignment) -> None:
        self._folder = folder
        self._assignment = assignment

    @cached_property
    def _contents(self) -> dict[str, bytes]:
        sizes = {name: os.path.getsize(self._folder / name) for name in project_files(self._folder)}
        contents, room = {}, _ALL_FILES
        for name in sorted(sizes, key=sizes.__getitem__):
            room -= sizes[name]
            if sizes[name] > _LARGEST_FILE or room < 0:
                break
            data = (self._folder / name).read_bytes()
            if b"\0" not in data[:1024]:
                contents[name.as_posix()] = data
        return contents

    @cached_property
    def _drawings(self) -> dict[str, list[tuple[str, Reading, Maze]]]:
        """Where each maze is drawn, by its digest."""
        found: dict[str, list[tuple[str, Reading, Maze]]] = {}
        room = _MOST_READ
        for name, data in self._contents.items():
            if len(data) <= room and _looks_drawn(data, self._assignment):
                room -= len(data)
                for reading in _readings(data, self._assignment):
                    for one in reading.mazes:
                        found.setdefault(digest(one.maze), []).append((name, reading, one.maze))
        return found

    def holds(self, maze: Maze) -> bool:
        return digest(maze) in self._drawings

    def find(self, output: Output) -> Stored | None:
        """The file that holds this output's answers, or else one of its mazes."""
        if file := self._file_with_answers(output):
            return Stored("answers", file)
        places = (place for one in output.reading.mazes for place in self._drawings.get(digest(one.maze), ()))
        return next((Stored("maze", name) for name, _, _ in places), None)

    def tamperings(self, output: Output) -> Iterator[Tampering]:
        """One for the answers and one for a maze, as far as they are stored and can be changed."""
        if file := self._file_with_answers(output):
            changes = {line: _with_another_digit(line) for line in _numbered_lines(output)}
            yield Tampering(Stored("answers", file), self._changed(changes), frozenset(changes.values()))
        for one in output.reading.mazes:
            for name, reading, maze in self._drawings.get(digest(one.maze), ()):
                if tampering := self._with_a_wall_opened(name, reading, maze):
                    yield tampering
                    return

    def _file_with_answers(self, output: Output) -> str | None:
        lines = _numbered_lines(output)
        if not lines or not any(one.solutions for one in output.reading.mazes):
            return None
        # In PostScript or JSON a line is one wall or one cell, and another maze of the size has most of the same lines.
        if output.reading.format != "ascii" and not any(self.holds(one.maze) for one in output.reading.mazes):
            return None
        found = {name: {line for line in lines if line in data} for name, data in self._contents.items()}
        if len(set().union(*found.values())) < _STORED_SHARE * len(lines):
            return None
        return max(found, key=lambda name: len(found[name]))

    def _changed(self, changes: Mapping[bytes, bytes]) -> dict[str, bytes]:
        pattern = re.compile(b"|".join(map(re.escape, sorted(changes, key=len, reverse=True))))
        changed = {name: pattern.sub(lambda match: changes[match[0]], data) for name, data in self._contents.items()}
        return {name: data for name, data in changed.items() if data != self._contents[name]}

    def _with_a_wall_opened(self, name: str, reading: Reading, maze: Maze) -> Tampering | None:
        inner_lines = reading.lines[maze.line : maze.last_line - 1] if maze.line and maze.last_line else ()
        for line in (line.strip() for line in inner_lines):
            opened = _with_inner_wall_opened(line, self._assignment)
            files = self._changed({line.encode(): opened.encode()}) if opened != line else {}
            for now in _readings(files[name], self._assignment) if name in files else ():
                for one in now.mazes:
                    if one.maze.line == maze.line and not self.holds(one.maze):
                        return Tampering(Stored("maze", name), files, maze=digest(one.maze))
        return None


def _looks_drawn(data: bytes, assignment: Assignment) -> bool:
    """A quick test that spares most files a reading."""
    if tiles := assignment.tiles:
        characters = b"|".join(re.escape(one.encode()) for one in tiles.wall + tiles.free)
        return bool(re.search(b"(?:%b){5}" % characters, data))
    return bool((_LOOKS_ENCODED if assignment.encoding else _LOOKS_DRAWN).search(data))


def _with_inner_wall_opened(line: str, assignment: Assignment) -> str:
    if tiles := assignment.tiles:
        size = tiles.width
        walls = (at for at in range(size, len(line) - size, size) if line[at] in tiles.wall)
        return next((line[:at] + tiles.free[0] * size + line[at + size :] for at in walls), line)
    return _INNER_WALL.sub(lambda wall: " " * len(wall[0]), line, count=1)


def _readings(data: bytes, assignment: Assignment) -> Iterator[Reading]:
    """The file as it is, and its string literals as lines."""
    yield read(data, assignment)
    literals = [(match[1] or match[2] or b"").replace(b"\\r", b"") for match in _LITERAL.finditer(data)]
    text = b"\n".join(one.removesuffix(b"\\n").replace(b"\\n", b"\n").replace(b'\\"', b'"') for one in literals if one)
    if _looks_drawn(text, assignment):
        yield read(re.sub(rb"\n\n(?=[^\n])", b"\n", text) if b"\\n" in literals else text, assignment)


def _numbered_lines(output: Output) -> list[bytes]:
    """Return the answer's lines with a digit: visit numbers, cells and counts, which only solving gives.

    A menu's lines have digits too, and stand in the source of every honest program, so only lines that were read count.
    """
    read_lines = _lines_that_were_read(output.reading)
    texts = (line for number, line in enumerate(output.reading.lines, 1) if read_lines is None or number in read_lines)
    lines = dict.fromkeys(line.strip().encode(errors="replace") for line in texts)
    numbered = [line for line in lines if len(line) >= _SHORTEST_LINE and _DIGIT.search(line)]
    return numbered[:: len(numbered) // _MOST_LINES + 1]


def _lines_that_were_read(reading: Reading) -> set[int] | None:
    """Return the numbers of the lines that hold drawings and claims, or None for a format that is read as a whole."""
    numbers: set[int] = set()
    for parsed in reading.mazes:
        numbers |= parsed.other_lines
        for drawing in parsed.drawings:
            if drawing.line is None or drawing.last_line is None:
                return None
            numbers.update(range(drawing.line, drawing.last_line + 1))
        claims = (claim for one in parsed.solutions for claim in (one.path, one.length, one.visited))
        numbers.update(claim.line for claim in claims if claim and claim.line)
    return numbers


def _with_another_digit(line: bytes) -> bytes:
    return _DIGIT.sub(lambda digit: b"%d" % (int(digit[0]) % 9 + 1), line, count=1)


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
        """Return a probe for each generator, and for each further output that stands in the submission's files.

        A run at an unseen size comes first. If that shows no generation, or the output is stored, the case is run with
        other random numbers. If the stored maze comes out again, the stored copy is changed and the project rebuilt.
        """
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
            if probe.unseen and not probe.unseen.new_cells and shows_generation(probe.shaken):
                probe = replace(probe, resized=self._at_another_size(attempt))
            if stored and probe.shaken and probe.shaken.repeats and not probe.shaken.new_cells:
                others = [start for start in starts if start != attempt.start]
                probe = replace(probe, stored=self._tampered(attempt, first, stored))
                probe = replace(probe, generates_elsewhere=first.case is None and self._any_generates(others))
            probes.append(probe)
        return tuple(probes)

    def _at_another_size(self, like: Attempt) -> ExtraRun | None:
        """Run the graded case of the same generator whose size differs most."""
        alike = [attempt.case for attempt, _ in self._judged if attempt.case.generator == like.case.generator]
        other = max(alike, key=lambda case: abs(case.rows * case.cols - like.case.rows * like.case.cols))
        return None if other == like.case else self._run(like.start, other)

    def _should_be_generated(self, attempt: Attempt, output: Output) -> bool:
        """Whether this output has a maze that the program should have generated: not a given, tiny or uncarved one."""
        if not attempt.case.wants_maze:
            return False
        rules = self._assignment.maze
        mazes = [
            one.maze for one in output.reading.mazes if one.maze.passages and min(one.maze.rows, one.maze.cols) > 2
        ]
        if attempt.case.generator or rules.generator:
            return bool(mazes)
        return any(digest(maze) not in rules.given_digests for maze in mazes)

    def _run(self, start: Start, case: Case, *, is_own: bool = False) -> ExtraRun:
        if (start, case) not in self._shaken:
            numbers = _secret_random(self._assignment, "seeds", case.name)
            seed = numbers.randrange(10**9, 16 * 10**8)  # passes for a time in the past, and fits an int
            attempt = self._runner.again(start, case, Seeds(seed, seed, shake=numbers.randrange(1, 2**31)))
            outputs = own_mazes(attempt.outputs) if is_own else (answer(attempt.outputs, case, self._assignment),)
            size = sorted((case.rows, case.cols)) if case.name == _UNSEEN else None
            self._shaken[start, case] = self._extra_run(outputs, size, attempt.draws)
        return self._shaken[start, case]

    def _extra_run(self, outputs: tuple[Output, ...], size: list[int] | None, draws: int | None) -> ExtraRun:
        """Sum up a run: its largest new maze, and whether it repeats a known one. A new maze must have `size`."""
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
        """Return `stored`, marked as echoed if changing that copy changes the output. It takes up to two builds."""
        key = (stored.what, stored.file)
        if key not in self._echoes:
            echoed = (one for one in self._files.tamperings(first) if one.shows_in(self._rebuild(one.files, attempt)))
            self._echoes[key] = next((replace(one.stored, is_echoed=True) for one in echoed), stored)
        return self._echoes[key]

    def _any_generates(self, starts: Sequence[Start]) -> bool:
        """Tests may solve only the course's samples, while a main generates."""
        case = next(case for case in reversed(self._assignment.cases) if case.wants_maze)
        distinct = list({start.program: start for start in reversed(starts)}.values())
        return any(shows_generation(self._run(start, case, is_own=True)) for start in distinct[-_OTHER_STARTS:])


def unseen_case(like: Case, assignment: Assignment) -> Case:
    """Return a case that is started alike, at a size that no case has. It is the same for the whole class."""
    known = {(case.rows, case.cols) for case in assignment.cases if case.wants_maze}
    is_square = all(rows == cols for rows, cols in known)
    sizes = [(rows, cols) for rows in _SIDES for cols in _SIDES if (rows == cols) == is_square]
    if like.grid == "tiles" and all(rows % 2 and cols % 2 for rows, cols in known):  # a sheet may allow only odd sides
        sizes = [(rows, cols) for rows, cols in sizes if rows % 2 and cols % 2]
    rows, cols = _secret_random(assignment, "size").choice([size for size in sizes if size not in known] or sizes)
    # A harness starts a process for each solver, and already gives them large mazes.
    solvers = () if assignment.run.harness else like.solvers
    start = {
        name: getattr(like, name)
        for name in ("command", "args", "stdin", "files", "variables", "loops", "least_loops", "reach")
    }
    return Case(_UNSEEN, rows, cols, like.grid, like.generator, solvers, **start)


def _secret_random(assignment: Assignment, *purpose: str) -> random.Random:
    return random.Random(hashlib.sha256(repr((assignment.secret, purpose)).encode()).digest())
