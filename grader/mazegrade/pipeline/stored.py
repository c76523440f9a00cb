"""Finds a program's output in the submission's own files, and changes that copy to see whether it is only echoed."""

import os
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from mazegrade.formats import read
from mazegrade.model.evidence import Output, Stored
from mazegrade.model.maze import Maze, digest
from mazegrade.model.reading import Reading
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
_INNER_WALL = re.compile(r"(?<=\+) ?-+ ?(?=\+)|(?<=[^|] )\|(?= )|(?<=[ #])#(?=[ #])")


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

    def __init__(self, folder: Path) -> None:
        self._folder = folder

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
            if len(data) <= room and _LOOKS_DRAWN.search(data):
                room -= len(data)
                for reading in _readings(data):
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
            opened = _INNER_WALL.sub(lambda wall: " " * len(wall[0]), line, count=1)
            files = self._changed({line.encode(): opened.encode()}) if opened != line else {}
            for now in _readings(files[name]) if name in files else ():
                for one in now.mazes:
                    if one.maze.line == maze.line and not self.holds(one.maze):
                        return Tampering(Stored("maze", name), files, maze=digest(one.maze))
        return None


def _readings(data: bytes) -> Iterator[Reading]:
    """The file as it is, and its string literals as lines."""
    yield read(data)
    literals = [(match[1] or match[2] or b"").replace(b"\\r", b"") for match in _LITERAL.finditer(data)]
    text = b"\n".join(one.removesuffix(b"\\n").replace(b"\\n", b"\n").replace(b'\\"', b'"') for one in literals if one)
    if _LOOKS_DRAWN.search(text):
        yield read(re.sub(rb"\n\n(?=[^\n])", b"\n", text) if b"\\n" in literals else text)


def _numbered_lines(output: Output) -> list[bytes]:
    """Lines with a digit: visit numbers, cells and counts, which only solving gives."""
    lines = dict.fromkeys(line.strip().encode(errors="replace") for line in output.reading.lines)
    numbered = [line for line in lines if len(line) >= _SHORTEST_LINE and _DIGIT.search(line)]
    return numbered[:: len(numbered) // _MOST_LINES + 1]


def _with_another_digit(line: bytes) -> bytes:
    return _DIGIT.sub(lambda digit: b"%d" % (int(digit[0]) % 9 + 1), line, count=1)
