"""The straight strokes in a PostScript file, page by page."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal

from mazegrade.formats.postscript.interpreter import HINT, commands_in
from mazegrade.formats.refusal import Unreadable

Point = tuple[int, int]  # in hundredths of the unit of the page's first stroke
Stroke = tuple[Point, Point]
Colour = Literal["black", "blue", "red"]

_DRAWING = {"moveto", "lineto", "rmoveto", "rlineto"}
_FURTHEST = 1e15


@dataclass
class Page:
    line: int
    last_line: int = 0
    # A colour that the page selects is here even if nothing is drawn in it.
    strokes: dict[Colour, list[Stroke]] = field(default_factory=dict)
    finished: bool = False


class _Pen:
    """Places on the paper are complex numbers, x + yj."""

    def __init__(self, line: int) -> None:
        self.page = Page(line)
        self.colour: Colour = "black"
        self.origin, self.scale = 0j, (1.0, 1.0)
        self.saved: list[tuple[Colour, complex, tuple[float, float]]] = []
        self.path: list[Stroke] = []
        self.at: complex | None = None
        self.start = 0j
        self._frame: tuple[complex, float, float] | None = None  # the origin and the units of the first stroke

    def obey(self, word: str, numbers: list[float], line: int) -> None:
        if word in _DRAWING:
            self._move(word, numbers, line)
        elif word == "stroke":
            self.page.strokes.setdefault(self.colour, []).extend(self.path)
            self.path = []
        elif word == "newpath":
            self.path, self.at = [], None
        elif word == "closepath" and self.at is not None:
            self._draw(self.at, self.start, line)
        elif word == "setrgbcolor":
            red, green, blue = numbers
            self.colour = "blue" if blue > max(red, green) else "red" if red > max(green, blue) else "black"
            if self.colour == "black" and not red == green == blue:
                raise Unreadable("a stroke is neither black (a wall), blue (the path) nor red (a dead end)", line, HINT)
            self.page.strokes.setdefault(self.colour, [])
        elif word == "setgray":
            self.colour = "black"
        elif word == "translate":
            self.origin += self._scaled(numbers)
        elif word == "scale":
            self.scale = (self.scale[0] * numbers[0], self.scale[1] * numbers[1])
        elif word == "gsave":
            self.saved.append((self.colour, self.origin, self.scale))
        elif word == "grestore" and self.saved:
            self.colour, self.origin, self.scale = self.saved.pop()

    def _scaled(self, numbers: list[float]) -> complex:
        return complex(numbers[0] * self.scale[0], numbers[1] * self.scale[1])

    def _move(self, word: str, numbers: list[float], line: int) -> None:
        if self.at is None and word != "moveto":
            raise Unreadable(f"this {word} has no point to start from", line, HINT)
        place = (self.at if self.at is not None and word[0] == "r" else self.origin) + self._scaled(numbers)
        if self.at is not None and word.endswith("lineto"):
            self._draw(self.at, place, line)
        else:
            self.at = self.start = place

    def _draw(self, start: complex, end: complex, line: int) -> None:
        # Points are kept in the file's own units, so that a page scaled by a third still lies on an exact grid.
        self._frame = self._frame or (self.origin, abs(self.scale[0]) or 1, abs(self.scale[1]) or 1)
        origin, across, up = self._frame

        def point(place: complex) -> Point:
            x, y = (place.real - origin.real) / across * 100, (place.imag - origin.imag) / up * 100
            if not abs(x) + abs(y) < _FURTHEST:
                raise Unreadable("this stroke lies far off the page", line, HINT)
            return round(x), round(y)

        self.path.append((point(start), point(end)))
        self.at = end


def pages_in(text: str) -> Iterator[Page]:
    """The pages that have strokes. Only the last can be unfinished."""
    pen = _Pen(1)
    for word, numbers, line in commands_in(text):
        if word == "showpage":
            pen.page.last_line, pen.page.finished = line, True
            if any(pen.page.strokes.values()):
                yield pen.page
            pen = _Pen(line + 1)
        else:
            pen.obey(word, numbers, line)
    if pen.page.strokes or pen.at is not None:
        pen.page.last_line = text.rstrip().count("\n") + 1
        yield pen.page
