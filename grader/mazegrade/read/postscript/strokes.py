"""The straight strokes in a PostScript file, page by page. The file is parsed, never run."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal

from mazegrade.read.refusal import Unreadable

HINT = "Hand in the maze.ps that the course's drawing code writes, unchanged: only moveto and lineto strokes are read."

Point = tuple[int, int]  # in hundredths of a point
Stroke = tuple[Point, Point]
Colour = Literal["black", "blue", "red"]

_TOKEN = re.compile(r"%.*|\((?:[^\\)]|\\.)*+\)?|/?[^\s%(){}\[\]<>/]+|[{}]")
_NUMBER = re.compile(r"[-+]?(?:\d{1,9}(?:\.\d{0,20})?|\.\d{1,20})")
_DRAWING = {"moveto", "lineto", "rmoveto", "rlineto"}
_NOT_READ = {"curveto", "arc", "rectstroke", "rectfill", "fill", "rotate", "for", "repeat", "loop", "image"}


@dataclass
class Page:
    line: int
    last_line: int = 0
    # A colour that the page selects is here even if nothing is drawn in it.
    strokes: dict[Colour, list[Stroke]] = field(default_factory=dict)
    finished: bool = False


class _Pen:
    def __init__(self, line: int) -> None:
        self.page = Page(line)
        self.colour: Colour = "black"
        self.saved: list[Colour] = []
        self.path: list[Stroke] = []
        self.at: Point | None = None
        self.start: Point | None = None

    def obey(self, word: str, numbers: list[float], line: int) -> None:
        if word in _DRAWING:
            self._move(word, numbers, line)
        elif word == "stroke":
            self.page.strokes.setdefault(self.colour, []).extend(self.path)
            self.path = []
        elif word == "newpath":
            self.path, self.at = [], None
        elif word == "closepath" and self.at and self.start:
            self.path.append((self.at, self.start))
            self.at = self.start
        elif word == "setrgbcolor" and len(numbers) >= 3:
            red, green, blue = numbers[-3:]
            self.colour = "blue" if blue > max(red, green) else "red" if red > max(green, blue) else "black"
            if self.colour == "black" and not red == green == blue:
                raise Unreadable("a stroke is neither black (a wall), blue (the path) nor red (a dead end)", line, HINT)
            self.page.strokes.setdefault(self.colour, [])
        elif word == "setgray":
            self.colour = "black"
        elif word == "gsave":
            self.saved.append(self.colour)
        elif word == "grestore" and self.saved:
            self.colour = self.saved.pop()
        elif word in _NOT_READ:
            raise Unreadable(f"the PostScript draws with {word}, and would have to be run to be read", line, HINT)

    def _move(self, word: str, numbers: list[float], line: int) -> None:
        if len(numbers) < 2 or (self.at is None and word != "moveto"):
            raise Unreadable(f"this {word} has no plain coordinates, so the file would have to be run", line, HINT)
        x, y = round(numbers[-2] * 100), round(numbers[-1] * 100)
        point = (self.at[0] + x, self.at[1] + y) if self.at and word[0] == "r" else (x, y)
        if self.at and word.endswith("lineto"):
            self.path.append((self.at, point))
        else:
            self.start = point
        self.at = point


def pages_in(text: str) -> Iterator[Page]:
    """The pages that have strokes. Only the last can be unfinished."""
    pen, line = _Pen(1), 1
    numbers: list[float] = []
    for line, words in enumerate(map(_TOKEN.findall, text.rstrip().split("\n")), 1):
        for word in words:
            if word[-1] <= "9" and _NUMBER.fullmatch(word):
                numbers.append(float(word))
            elif word == "{":
                raise Unreadable("the PostScript defines a procedure, and would have to be run to be read", line, HINT)
            elif word == "showpage":
                pen.page.last_line, pen.page.finished = line, True
                if any(pen.page.strokes.values()):
                    yield pen.page
                pen = _Pen(line + 1)
            elif word[0] != "%":
                pen.obey(word, numbers, line)
                numbers.clear()
    if pen.page.strokes or pen.at:
        pen.page.last_line = line
        yield pen.page
