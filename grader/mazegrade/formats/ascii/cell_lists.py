"""Lists of cells as programs print them, and the one convention in which a file's lists are to be read."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise, product

from mazegrade.model.assignment import OutputRules
from mazegrade.model.geometry import Cell
from mazegrade.model.maze import Maze

_LIST_TEXT = re.compile(r"[\s,;()\[\]{}<>→=.|-]*+\d[\d\s,;()\[\]{}<>→=.|-]*+")
_NAMES = re.compile(
    r"\b(?:[xyrcij]|row|col(?:umn)?) ?[=:]|\b(?:java\.awt\.)?(?:cell|node|vertex|point|room|start|end|to)\b", re.I
)
_PAIR = re.compile(r"[(\[{<]\s*+-?\d++(?:\s*+[,;]\s*+|\s++|\]\[)-?\d++\s*+[)\]}>]")
_BARE_PAIRS = re.compile(r"[\s\[]*+(?:\d++,\d++(?:[\s;>→|\]-]++|,\s++|$))++")
_SIGNED = re.compile(r"(?<![\d)\]])-?\d+")
_UNSIGNED = re.compile(r"\d+")
_ANY_CONVENTION = OutputRules()


@dataclass(frozen=True)
class CellList:
    numbers: tuple[int, ...]
    paired: bool  # two numbers a cell, or else one: its index

    def cells(self) -> list[Cell]:
        """The pairs, as printed."""
        return list(zip(self.numbers[::2], self.numbers[1::2], strict=True))


def is_list_text(text: str) -> bool:
    return _LIST_TEXT.fullmatch(text) is not None


def parse_list(text: str) -> CellList | None:
    """None if the text is not one whole list."""
    if not is_list_text(text):
        text = _NAMES.sub(" ", text)
        text = (
            re.split(r"\(?[A-Za-z]", text, maxsplit=1)[0]
            if re.search(r"[)\]]\W*+[A-Za-z][^()\[\]]*+\)?$", text[-80:])
            else text
        )
    if not is_list_text(text) or re.search(r"\d\.\d|\d{10}", text):
        return None
    rest, pairs = _PAIR.subn("", text)
    if pairs:
        whole = not _UNSIGNED.search(rest) and "(" not in rest.lstrip(" (")
        return CellList(tuple(map(int, _SIGNED.findall(text))), paired=True) if whole else None
    numbers = tuple(map(int, _UNSIGNED.findall(text)))
    return CellList(numbers, paired=len(numbers) > 2 and _BARE_PAIRS.fullmatch(text.strip()) is not None)


@dataclass(frozen=True)
class Convention:
    exit_first: bool = False
    base: int = 0
    column_first: bool = False

    def apply(self, listed: CellList, maze: Maze) -> tuple[Cell, ...]:
        """As (row, col) from 0, entrance first."""
        numbers = [number - self.base for number in listed.numbers] if self.base else listed.numbers
        if listed.paired:
            firsts, seconds = numbers[::2], numbers[1::2]
        else:
            count = maze.rows if self.column_first else maze.cols
            firsts, seconds = [number // count for number in numbers], [number % count for number in numbers]
        cells = tuple(zip(seconds, firsts, strict=True) if self.column_first else zip(firsts, seconds, strict=True))
        return cells[::-1] if self.exit_first else cells

    def departures(self, listed: CellList, rules: OutputRules) -> list[str]:
        notes = [
            (not listed.paired, "the path lists cell indices, not (row,col) pairs"),
            (
                self.column_first and listed.paired and not rules.coordinates,
                "the path lists cells as (col,row), not (row,col)",
            ),
            (self.column_first and not listed.paired, "the path's cell indices run down the columns"),
            (self.base and rules.first_index is None, "the path counts from 1, not from 0"),
            (self.exit_first, "the path is listed from the exit back to the entrance"),
        ]
        return [note for applies, note in notes if applies]


@dataclass(frozen=True)
class ListInMaze:
    """A list of cells, with its maze and the cells of the path drawing beside it."""

    listed: CellList
    maze: Maze
    marked: frozenset[Cell] | None


def choose_convention(lists: Sequence[ListInMaze], rules: OutputRules = _ANY_CONVENTION) -> Convention:
    """The one convention under which all the lists together have the fewest faults; the usual one if it ties.

    What the assignment declares is not open to choice.
    """
    bases = (0, 1) if rules.first_index is None else (rules.first_index,)
    orders = (False, True) if rules.coordinates is None else (rules.coordinates == "col,row",)
    best, fewest = Convention(), None
    for exit_first, base, column_first in product((False, True), bases, orders):
        convention = Convention(exit_first, base, column_first)
        faults = sum(_faults(convention.apply(entry.listed, entry.maze), entry) for entry in lists)
        if fewest is None or faults < fewest:
            best, fewest = convention, faults
        if not fewest:
            break
    return best


def is_a_path(entry: ListInMaze) -> bool:
    """Whether a list with no label runs from the entrance to the exit in single steps, so is meant as the path."""
    cells = choose_convention([entry]).apply(entry.listed, entry.maze)
    single_steps = all(abs(one[0] - other[0]) + abs(one[1] - other[1]) == 1 for one, other in pairwise(cells))
    return (cells[0], cells[-1]) == _ends(entry.maze) and single_steps and len(set(cells)) == len(cells)


def _ends(maze: Maze) -> tuple[Cell, Cell]:
    return maze.entrance or (0, 0), maze.exit or (maze.rows - 1, maze.cols - 1)


def _faults(cells: Sequence[Cell], entry: ListInMaze) -> int:
    if not cells:
        return 0
    entrance, exit_cell = _ends(entry.maze)
    blocked = len(cells) - 1 - sum(map(entry.maze.graph.has_edge, cells, cells[1:]))
    unmarked = len(entry.marked.symmetric_difference(cells)) if entry.marked else 0
    return blocked + unmarked + (cells[0] != entrance) + (cells[-1] != exit_cell)
