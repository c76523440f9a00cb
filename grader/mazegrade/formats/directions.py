"""Paths that are written as steps ("North", "EES") or as turns ("3F R 2F"), and how to find one among log lines."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import groupby

from mazegrade.formats.ascii.prose import is_path_label
from mazegrade.formats.drawings.drawing import Prose
from mazegrade.formats.ends import ends_or_corners
from mazegrade.formats.limits import MAX_PATH_STEPS
from mazegrade.formats.refusal import OverLimit
from mazegrade.model.assignment import Assignment, Directions
from mazegrade.model.geometry import Cell
from mazegrade.model.maze import Maze

MOVES = ("up", "right", "down", "left", "forward", "turn_left", "turn_right")
_STEPS = ((-1, 0), (0, 1), (1, 0), (0, -1))  # clockwise, as in MOVES
_UP, _RIGHT, _DOWN, _LEFT, _FORWARD, _TURN_LEFT, _TURN_RIGHT = range(7)
_SEPARATORS = " \t,;'\"[]()>→|-"
_LEAST_IN_A_SENTENCE = 4  # fewer words than this, in the middle of a line, are likely to be something else

Move = tuple[int, int]  # an index into MOVES, and how often it is repeated


@dataclass(frozen=True)
class FoundWalk:
    cells: tuple[Cell, ...]
    lines: range


@dataclass(frozen=True)
class _Start:
    cell: Cell
    facing: int
    goal: Cell


@dataclass(frozen=True)
class _Candidate:
    """A stretch of direction words that may be the answer."""

    moves: Sequence[Move]
    lines: range
    is_labelled: bool  # as a path or a solution
    stands_alone: bool
    surroundings: str = ""  # the rest of its line, without digits


class _Vocabulary:
    def __init__(self, directions: Directions, ignore_case: bool) -> None:
        words = {word: index for index, move in enumerate(MOVES) for word in getattr(directions, move)}
        self._moves = {word.lower(): move for word, move in words.items()} | words
        self.is_numeric = any(word.isdigit() for word in words)
        # A single letter must be in its declared case at first, or "we see" would be a path.
        spellings = (
            re.escape(word) if len(word) == 1 and not ignore_case else f"(?ai:{re.escape(word)})"
            for word in sorted(words, key=len, reverse=True)
        )
        count = r"(?:(?<!\d[:.])(?<!\d)(\d{1,9}) ?)?" if directions.counts else "()"  # but not a clock's seconds
        self._token = re.compile(f"{count}({'|'.join(spellings)})")
        self.separators = "".join(mark for mark in _SEPARATORS if mark not in words)
        uncaptured = re.sub(r"(?<!\\)\((?!\?)", "(?:", self._token.pattern)
        joined = rf"(?<!\w)(?:{uncaptured})++(?!\w)"
        self.stretch = re.compile(f"{joined}(?:[{re.escape(self.separators)}]*+{joined})*+")

    def moves_in(self, stretch: str) -> list[Move]:
        tokens = self._token.findall(stretch)
        moves = {
            (count, word): (self._moves[word if word in self._moves else word.lower()], int(count or 1))
            for count, word in set(tokens)
        }
        return list(map(moves.__getitem__, tokens))


_vocabulary = cache(_Vocabulary)


def walk(text: str, maze: Maze, assignment: Assignment) -> tuple[Cell, ...] | None:
    """The cells that a string of directions leads through, or None if the text holds anything else.

    Walls do not stop the walk. It ends early only at its first cell outside the grid.
    """
    for ignore_case in (False, True) if assignment.directions else ():
        words = _vocabulary(assignment.directions, ignore_case)
        stretch = " ".join(text.split()).removesuffix(".").strip(words.separators)
        if not stretch or words.stretch.fullmatch(stretch):
            return _best_walk(words.moves_in(stretch), _starts(maze, assignment), maze, None)
    return None


def find_walk(prose: Sequence[Prose], maze: Maze, assignment: Assignment) -> FoundWalk | None:
    """The path among a program's other lines.

    A stretch that ends on the exit goes first, then one that is labelled as the path, then one that has its lines to
    itself, then the longest, then the last. Walls play no part in the choice.
    """
    starts = _starts(maze, assignment)
    for ignore_case in (False, True) if assignment.directions else ():
        words = _vocabulary(assignment.directions, ignore_case)
        best, best_rank = None, None
        for one in _candidates(prose, words, starts):
            arrives = _arrives(one.moves, starts)
            is_plain = one.is_labelled or one.stands_alone
            is_long = len(one.moves) >= _LEAST_IN_A_SENTENCE and not words.is_numeric
            if is_plain or (not ignore_case and (arrives or is_long)):
                rank = (arrives, one.is_labelled, one.stands_alone, sum(count for _, count in one.moves))
                if best_rank is None or rank >= best_rank:
                    best, best_rank = one, rank
        if best:
            return FoundWalk(_best_walk(best.moves, starts, maze, best.lines[0]), best.lines)
    return None


def _candidates(prose: Sequence[Prose], words: _Vocabulary, starts: Sequence[_Start]) -> Iterator[_Candidate]:
    """The longest stretch of each line, and those of neighbouring lines that look alike, joined."""
    singles = (_longest_stretch(line, words) for line in prose)
    previous: _Candidate | None = None
    for surroundings, group in groupby(singles, key=lambda one: one and one.surroundings):
        alike = [one for one in group if one]
        yield from alike
        # A long path that is wrapped has its label on the first line only.
        is_wrapped = previous and previous.is_labelled and surroundings == ""
        for parts in (alike, [previous, *alike]) if previous and is_wrapped else (alike,):
            moves = [move for one in parts for move in one.moves]
            if len(parts) > 1 and (len(moves) == len(parts) or _arrives(moves, starts)):
                yield _Candidate(moves, range(parts[0].lines[0], parts[-1].lines.stop), parts[0].is_labelled, True)
        previous = alike[-1] if alike else None


def _longest_stretch(line: Prose, words: _Vocabulary) -> _Candidate | None:
    found = max(words.stretch.finditer(line.text), key=lambda match: (len(match[0]), match.start()), default=None)
    if found is None:
        return None
    before, after = line.text[: found.start()], line.text[found.end() :]
    rest = (before + after).strip(words.separators + ".")
    ends_the_line = not re.match(r"\W*[A-Za-z]", after) or after.lstrip(" ]'\"").startswith("(")
    is_labelled = ends_the_line and is_path_label(before)
    lines = range(line.line, line.line + 1)
    return _Candidate(words.moves_in(found[0]), lines, is_labelled, not rest, re.sub(r"\d", "", rest))


def _starts(maze: Maze, assignment: Assignment) -> list[_Start]:
    """Each way in which a walk may begin. A walker faces into the maze, which from a corner is either of two ways."""
    entrance, exit_cell = ends_or_corners(maze)
    journeys = [(entrance, exit_cell), (exit_cell, entrance)][: 2 if assignment.solving.either_way else 1]
    is_turning = assignment.directions is not None and bool(assignment.directions.forward)
    starts = []
    for (row, col), goal in journeys:
        backs_onto = {_RIGHT: col == 0, _LEFT: col == maze.cols - 1, _DOWN: row == 0, _UP: row == maze.rows - 1}
        facings = [facing for facing, is_border in backs_onto.items() if is_border] or list(backs_onto)
        starts += [_Start((row, col), facing, goal) for facing in (facings if is_turning else facings[:1])]
    return starts


def _legs(moves: Sequence[Move], facing: int) -> Iterator[tuple[Cell, int]]:
    """Each straight part of a walk, as its step and the number of steps."""
    for move, count in moves:
        if move >= _TURN_LEFT:
            facing = (facing + (count if move == _TURN_RIGHT else -count)) % 4
        else:
            facing = facing if move == _FORWARD else move
            yield _STEPS[facing], count


def _arrives(moves: Sequence[Move], starts: Sequence[_Start]) -> bool:
    for start in starts:
        row, col = start.cell
        for (down, right), count in _legs(moves, start.facing):
            row, col = row + down * count, col + right * count
        if (row, col) == start.goal:
            return True
    return False


def _best_walk(moves: Sequence[Move], starts: Sequence[_Start], maze: Maze, line: int | None) -> tuple[Cell, ...]:
    """Where the start is free, the walk from the one that gets furthest before it meets a wall."""

    def merit(start_and_cells: tuple[_Start, tuple[Cell, ...]]) -> tuple[int, bool]:
        start, cells = start_and_cells
        open_steps = [*map(maze.graph.has_edge, cells, cells[1:]), False].index(False)
        return open_steps, cells[-1] == start.goal

    walks = ((start, _cells(moves, start, maze, line)) for start in starts)
    return (max(walks, key=merit) if len(starts) > 1 else next(walks))[1]


def _cells(moves: Sequence[Move], start: _Start, maze: Maze, line: int | None) -> tuple[Cell, ...]:
    row, col = start.cell
    cells = [start.cell]
    for (down, right), count in _legs(moves, start.facing):
        for _ in range(count):
            row, col = row + down, col + right
            cells.append((row, col))
            if not (0 <= row < maze.rows and 0 <= col < maze.cols):
                return tuple(cells)
        if len(cells) > MAX_PATH_STEPS:
            raise OverLimit(f"the path is past the limit of {MAX_PATH_STEPS:,} steps", line)
    return tuple(cells)
