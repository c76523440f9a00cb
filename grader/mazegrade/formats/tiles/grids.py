"""Finds the grids of tiles among a program's menus and log lines, and spells each in one code."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, groupby

from mazegrade.formats.drawings.drawing import Prose, has_word
from mazegrade.formats.limits import ReadBudget
from mazegrade.formats.refusal import Unreadable
from mazegrade.formats.templates import fields_in
from mazegrade.model.assignment import Tiles

WALL, FREE, ENTRANCE, EXIT, PATH, VISITED = "#.SE*v"
FIRST_COST = 0x80  # the code of the first of `Tiles.costs`; the others follow it
_UNKNOWN = "?"
_FREE_BYTES = bytes(code != ord(WALL) for code in range(256))
_LEAST_GLUED = 4  # a narrower row cannot be told from the end of a prompt

Size = tuple[int, int]


@dataclass(frozen=True)
class TileGrid:
    rows: int
    cols: int
    codes: str  # one for each tile, row by row
    line: int
    header: Prose | None

    @property
    def last_line(self) -> int:
        return self.line + self.rows - 1

    @cached_property
    def free(self) -> bytes:
        return self.codes.encode("latin-1").translate(_FREE_BYTES)

    @property
    def is_bare(self) -> bool:
        return PATH not in self.codes and VISITED not in self.codes


@dataclass
class FoundGrids:
    grids: list[TileGrid] = field(default_factory=list)
    damaged: list[Unreadable] = field(default_factory=list)
    taken: list[range] = field(default_factory=list)  # the lines of both, and of their headers
    leftovers: list[Prose] = field(default_factory=list)  # what shares a line with a first or last row


def describe_tiles(tiles: Tiles) -> str:
    """What the assignment asks for, for a hint."""
    kinds = {"a wall": tiles.wall, "a free tile": tiles.free, "the entrance": tiles.entrance, "the exit": tiles.exit}
    kinds |= {"the path": tiles.path, "a visited tile": tiles.visited}
    marks = ", ".join(f"{marks[0] * tiles.width!r} for {kind}" for kind, marks in kinds.items() if marks)
    return f"Print {f'the line {tiles.header!r}, then ' if tiles.header else ''}a line for each row, with {marks}."


class _Alphabet:
    def __init__(self, tiles: Tiles) -> None:
        self.tiles = tiles
        costs = [(chr(FIRST_COST + index), mark) for index, (mark, _) in enumerate(tiles.costs)]
        kinds = [(FREE, tiles.free), *costs, (VISITED, tiles.visited), (PATH, tiles.path), (EXIT, tiles.exit)]
        kinds += [(ENTRANCE, tiles.entrance), (WALL, tiles.wall)]
        self._codes = {mark: code for code, marks in kinds for mark in marks}
        self.has_blank = " " in self._codes
        self._padding = "".join(mark for mark in (" ," if tiles.width > 1 else " ") if mark not in self._codes)
        self._without_marks = dict.fromkeys(map(ord, [*self._codes, *self._padding]))
        self._walls = set(tiles.wall)

    def is_row(self, text: str) -> bool:
        return bool(text.strip(" " + self._padding)) and not text.translate(self._without_marks)

    def is_damaged_row(self, text: str) -> bool:
        """Whether a line is mostly tiles, with a few other characters that spell no word."""
        others = text.translate(self._without_marks)
        written = len(text) - text.count(" ")
        is_mostly_tiles = written > 2 and 0 < len(others) < written and 2 * len(others) <= len(text.strip())
        return is_mostly_tiles and not has_word(others)

    def tidied(self, line: str) -> str:
        """A line without the blanks that cannot be tiles."""
        if self.has_blank:
            return line.rstrip()
        return line.replace(" ", "").strip() if self.tiles.width == 1 else line.strip()

    def walls_of(self, text: str) -> list[bool]:
        return [mark in self._walls for mark in text[:: self.tiles.width]]

    def coded(self, text: str) -> str:
        width = self.tiles.width
        if width == 1:
            return text.translate({ord(mark): self._codes.get(mark, _UNKNOWN) for mark in set(text)})
        tiles = [text[left : left + width] for left in range(0, len(text), width)]
        return "".join(map({tile: self._code_of(tile) for tile in set(tiles)}.__getitem__, tiles))

    def _code_of(self, tile: str) -> str:
        marks = tile.strip(" " + self._padding) or " "
        codes = {self._codes.get(mark, _UNKNOWN) for mark in marks}
        codes = codes - {FREE} if len(codes) > 1 and WALL not in codes else codes
        return codes.pop() if len(codes) == 1 else _UNKNOWN


class GridFinder:
    """`expected` is the size of the maze that the program was given. A file that `is_whole` holds one grid alone."""

    def __init__(self, lines: Sequence[str], tiles: Tiles, expected: Size | None, is_whole: bool = False) -> None:
        self._lines, self._tiles, self._expected, self._is_whole = lines, tiles, expected, is_whole
        self._alphabet = _Alphabet(tiles)
        self._texts = list(map(self._alphabet.tidied, lines))
        self._found = FoundGrids()

    def find(self, budget: ReadBudget) -> FoundGrids:
        blocks = [self._without_rules(block) for block in self._joined(self._runs())]
        written = sum(map(bool, self._texts))
        for block in chain.from_iterable(map(self._split, map(self._with_glued_rows, blocks))):
            header = self._header_above(block)
            is_all_there_is = sum(map(bool, self._texts[block.start : block.stop])) + bool(header) == written
            if not (is_all_there_is or self._is_plainly_a_grid(block, header)):
                continue
            budget.take_maze(block.start + 1)
            self._found.taken.append(range(header.line if header else block.start + 1, block.stop + 1))
            try:
                self._found.grids.append(self._grid(block, header, budget))
            except Unreadable as refusal:
                self._found.damaged.append(refusal)
        return self._found

    def _runs(self) -> Iterator[range]:
        """The indices of each run of lines that look like rows."""
        alphabet, index = self._alphabet, 0
        verdicts = {text: alphabet.is_row(text) or alphabet.is_damaged_row(text) for text in set(self._texts)}
        for is_rows, texts in groupby(self._texts, key=verdicts.__getitem__):
            run = range(index, index + sum(1 for _ in texts))
            index = run.stop
            if is_rows:
                # A header of digits can look like a row of 0 and 1.
                is_headed = self._stated_size(run[0]) and not self._header_above(run) and len(run) > 1
                yield run[1:] if is_headed else run

    def _stated_size(self, index: int) -> dict[str, str] | None:
        return fields_in(self._lines[index], self._tiles.header) if self._tiles.header and index >= 0 else None

    def _header_above(self, block: range) -> Prose | None:
        index = block.start - (2 if block.start > 1 and not self._texts[block.start - 1] else 1)
        return Prose(self._lines[index], index + 1) if self._stated_size(index) is not None else None

    def _size_due(self, block: range) -> Size | None:
        header = self._header_above(block)
        stated = (self._stated_size(header.line - 1) if header else None) or {}
        return (int(stated["rows"]), int(stated["cols"])) if {"rows", "cols"} <= stated.keys() else self._expected

    def _width(self, block: range) -> int:
        return max(map(len, self._texts[block.start : block.stop]))

    def _joined(self, runs: Iterator[range]) -> list[range]:
        """Where a blank is a tile, a row may be all blanks, or empty."""
        blocks: list[range] = []
        above = range(0)
        for run in runs:
            if blocks and self._alphabet.has_blank and self._are_one_grid(blocks[-1], above, run):
                blocks[-1] = range(blocks[-1].start, run.stop)
            else:
                blocks.append(run)
            above = run
        return list(map(self._with_blank_rows, blocks)) if self._alphabet.has_blank else blocks

    def _are_one_grid(self, block: range, upper: range, lower: range) -> bool:
        """`upper` is the last run of `block`."""
        between = self._lines[upper.stop : lower.start]
        if any(map(str.strip, between)):
            return False
        if size := self._size_due(block):
            return lower.stop - block.start <= size[0]
        width = self._width(upper)
        if self._is_whole or all(len(line) >= width for line in between):
            return True
        if len(between) > 1 or width != self._width(lower):
            return False
        above, below = ([self._alphabet.walls_of(self._texts[index]) for index in run] for run in (upper, lower))
        if all(map(all, above)) or all(map(all, below)):
            return True  # nothing but walls is no maze by itself
        are_borders = above[-1].count(False) <= 1 and below[0].count(False) <= 1
        return not are_borders and above != below

    def _with_blank_rows(self, block: range) -> range:
        """With the lines above and below that are exactly a row of blanks."""
        blanks = " " * self._width(block)
        start, stop, most = block.start, block.stop, (self._size_due(block) or (len(self._lines),))[0]
        while start > 0 and self._lines[start - 1] == blanks and stop - start < most:
            start -= 1
        while stop < len(self._lines) and self._lines[stop] == blanks and stop - start < most:
            stop += 1
        return range(start, stop)

    def _without_rules(self, block: range) -> range:
        """Without a rule, a title or a prompt that touches the grid, and is not as wide as its rows."""
        widths = Counter(len(self._texts[index]) for index in block)
        commonest = max(widths, key=lambda width: (widths[width], width))

        def is_rule(index: int) -> bool:
            text = self._texts[index]
            excess = len(text) - commonest
            if len(block) < 3 or not text or not excess or widths[len(text)] > 2:
                return False
            if not self._alphabet.is_row(text):
                return excess > 0 or not self._is_due(block)
            # Where trailing blanks are trimmed, a border may be longer than the rows that have a gap.
            is_a_border = self._alphabet.has_blank and excess > 0 and self._texts[block[0]] == self._texts[block[-1]]
            is_a_border |= self._alphabet.has_blank and 0 < excess <= self._tiles.width
            return len(set(text)) == 1 and not (is_a_border or self._is_whole or self._is_due(block))

        block = block[1:] if is_rule(block[0]) else block
        return block[:-1] if is_rule(block[-1]) else block

    def _is_due(self, block: range) -> bool:
        return len(block) == (self._size_due(block) or (0,))[0]

    def _with_glued_rows(self, block: range) -> range:
        """With a first row that follows a prompt on its line, and a last row that the next words follow."""
        width, start, stop = self._width(block), block.start, block.stop
        if width < _LEAST_GLUED * self._tiles.width or self._is_due(block):
            return block
        if start > 0 and self._unglue(start - 1, len(self._lines[start - 1]) - width, width):
            start -= 1
        if stop < len(self._lines) and self._unglue(stop, 0, width):
            stop += 1
        return range(start, stop)

    def _unglue(self, index: int, left: int, width: int) -> bool:
        line = self._lines[index]
        row, rest = line[max(left, 0) : left + width], line[:left] if left else line[width:]
        if left < 0 or len(row) < width or not rest.strip() or not self._alphabet.is_row(row):
            return False
        touching = rest[-1] if left else rest[0]
        is_a_row = len(self._alphabet.tidied(row)) >= width - self._tiles.width and not self._alphabet.is_row(touching)
        if is_a_row and (left or not self._alphabet.is_row(rest.strip()[-1])):
            self._texts[index] = self._alphabet.tidied(row)
            self._found.leftovers.append(Prose(rest, index + 1))
            return True
        return False

    def _split(self, block: range) -> list[range]:
        """Drawings of one maze may follow each other with no line between them."""
        size = self._size_due(block)
        height = size[0] if size and size[0] and not self._is_whole else len(block)
        if size is None and len(block) % 2 == 0 and not self._is_whole:
            half = len(block) // 2
            upper, lower = (self._texts[part.start : part.stop] for part in (block[:half], block[half:]))
            pairs = zip(map(self._alphabet.walls_of, upper), map(self._alphabet.walls_of, lower), strict=True)
            if half > 1 and upper != lower and all(_trimmed(one) == _trimmed(other) for one, other in pairs):
                height = half
        if len(block) % height:
            return [block]
        return [block[top : top + height] for top in range(0, len(block), height)]

    def _is_plainly_a_grid(self, block: range, header: Prose | None) -> bool:
        """Whether lines among others are a maze, and not a rule, a row of dots or a frame of marks."""
        texts = self._texts[block.start : block.stop]
        size = self._size_due(block)
        if header or (size and (len(block), -(-self._width(block) // self._tiles.width)) == size):
            return True
        whole_rows = [text for text in texts if self._alphabet.is_row(text)]
        walls = {is_wall for text in whole_rows[:50] for is_wall in self._alphabet.walls_of(text)}
        return len(block) > 1 and self._width(block) > self._tiles.width and walls == {True, False}

    def _grid(self, block: range, header: Prose | None, budget: ReadBudget) -> TileGrid:
        tiles, line, size = self._tiles, block.start + 1, self._size_due(block)
        texts = self._dedented(self._texts[block.start : block.stop], size)
        widths = [-(-len(text) // tiles.width) for text in texts]
        is_padded = self._alphabet.has_blank or tiles.ragged
        cols = max(widths) if is_padded else Counter(widths).most_common(1)[0][0]
        if is_padded and size and (tiles.ragged or len(block) == size[0]):
            cols = max(cols, size[1])
        elif self._is_whole and len(lengths := set(map(len, self._lines[block.start : block.stop]))) == 1:
            cols = max(cols, lengths.pop() // tiles.width) if self._alphabet.has_blank else cols
        budget.take_tiles(len(block), cols, line)

        padding = self._alphabet.coded(" ") if self._alphabet.has_blank else FREE
        rows = []
        for number, text in enumerate(texts, line):
            codes = self._alphabet.coded(text)
            if (col := codes.find(_UNKNOWN)) >= 0:
                tile = text[col * tiles.width : (col + 1) * tiles.width]
                raise Unreadable(f"{tile!r} in column {col} is none of the tiles", number, describe_tiles(tiles))
            if len(codes) != cols and not is_padded:
                cause = f"this row has {len(codes)} tiles, and the others have {cols}"
                raise Unreadable(cause, number, describe_tiles(tiles))
            rows.append(codes.ljust(cols, padding))
        return TileGrid(len(rows), cols, "".join(rows), line, header)

    def _dedented(self, texts: list[str], size: Size | None) -> list[str]:
        """Without the indent that all rows share, unless the size that is due shows it to be tiles."""
        indent = min((len(text) - len(text.lstrip()) for text in texts if text), default=0)
        if size:
            indent = min(indent, max(max(map(len, texts)) - size[1] * self._tiles.width, 0))
        return texts if self._is_whole and not size else [text[indent:] for text in texts]


def _trimmed(walls: list[bool]) -> list[bool]:
    """Up to the last wall, since a row's last free tiles may be missing."""
    return walls[: len(walls) - [*reversed(walls), True].index(True)]


def places_of(codes: str, grid: TileGrid) -> Iterator[tuple[int, int]]:
    """The tiles that have one of these codes, row by row."""
    found = re.finditer(f"[{re.escape(codes)}]", grid.codes)
    return (divmod(match.start(), grid.cols) for match in found)
