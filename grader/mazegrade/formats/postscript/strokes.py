"""The straight strokes in a PostScript file, page by page."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from mazegrade.formats.base import course_conventions
from mazegrade.formats.postscript.interpreter import HINT, commands_in
from mazegrade.formats.refusal import Unreadable

PagePoint = tuple[int, int]  # in hundredths of the unit of the page's first stroke
Stroke = tuple[PagePoint, PagePoint]
Role = str  # what a stroke stands for: "wall", "path" or "dead_end"

_COLOURS: dict[Role, str] = course_conventions("ps")["colours"]
_ROLES = {colour: role for role, colour in _COLOURS.items()}
_NO_ROLE = "a stroke is neither {wall} (a wall), {path} (the path) nor {dead_end} (a dead end)".format(**_COLOURS)
_DRAWING = {"moveto", "lineto", "rmoveto", "rlineto"}
_FURTHEST = 1e15


@dataclass
class Page:
    line: int
    last_line: int = 0
    # A role is here once the page selects its colour, even if nothing is drawn in it.
    strokes: dict[Role, list[Stroke]] = field(default_factory=dict)
    finished: bool = False


class _Pen:
    """Places on the paper are complex numbers, x + yj."""

    def __init__(self, line: int) -> None:
        self.page = Page(line)
        self.role: Role = "wall"
        self.origin, self.scale = 0j, (1.0, 1.0)
        self.saved: list[tuple[Role, complex, tuple[float, float]]] = []
        self.path: list[Stroke] = []
        self.at: complex | None = None
        self.start = 0j
        self._frame: tuple[complex, float, float] | None = None  # the origin and the units of the first stroke

    def obey(self, word: str, numbers: list[float], line: int) -> None:
        if word in _DRAWING:
            self._move(word, numbers, line)
        elif word == "stroke":
            self.page.strokes.setdefault(self.role, []).extend(self.path)
            self.path = []
        elif word == "newpath":
            self.path, self.at = [], None
        elif word == "closepath" and self.at is not None:
            self._draw(self.at, self.start, line)
        elif word == "setrgbcolor":
            red, green, blue = numbers
            self.role = _role_of(red, green, blue, line)
            self.page.strokes.setdefault(self.role, [])
        elif word == "setgray":
            self.role = _role_of(0, 0, 0, line)
        elif word == "translate":
            self.origin += self._scaled(numbers)
        elif word == "scale":
            self.scale = (self.scale[0] * numbers[0], self.scale[1] * numbers[1])
        elif word == "gsave":
            self.saved.append((self.role, self.origin, self.scale))
        elif word == "grestore" and self.saved:
            self.role, self.origin, self.scale = self.saved.pop()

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

        def point(place: complex) -> PagePoint:
            x, y = (place.real - origin.real) / across * 100, (place.imag - origin.imag) / up * 100
            if not abs(x) + abs(y) < _FURTHEST:
                raise Unreadable("this stroke lies far off the page", line, HINT)
            return round(x), round(y)

        self.path.append((point(start), point(end)))
        self.at = end


def _role_of(red: float, green: float, blue: float, line: int) -> Role:
    """Any grey counts as black, and any other colour as its one strongest part."""
    parts = {"red": red, "green": green, "blue": blue}
    strongest = [name for name, value in parts.items() if value == max(parts.values())]
    colour = "black" if len(strongest) == len(parts) else "-".join(strongest)
    if colour not in _ROLES:
        raise Unreadable(_NO_ROLE, line, HINT)
    return _ROLES[colour]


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
