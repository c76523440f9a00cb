"""The choices that a textbook leaves open. With a seed and a random source, they fix a maze and its solutions."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from itertools import product
from math import dist
from typing import Any

from mazeref.errors import MazeError
from mazeref.grid import ALL_SIDES, Cell, Grid

_CHOICES = {
    "strategy": ("newest", "oldest", "random", "mix"),
    "hand": ("right", "left"),
    "draw": ("usual", "next-int"),
}


@dataclass(frozen=True)
class Recipe:
    order: tuple[str, ...] = ()  # the sides, in the order that neighbours are listed; empty: clockwise
    start: str | Cell = "top-left"  # where a generator starts: "top-left", "random" or a cell
    strategy: str = "mix"  # which cell the growing tree grows from
    newest_percent: int = 50  # how often "mix" takes the newest cell and not a random one
    hand: str = "right"  # the hand that the wall follower keeps on the wall
    draw: str = "usual"  # "next-int": the java source picks with nextInt(n)
    search_order: tuple[str, ...] = ()  # the solvers' order, where it is not `order`
    solid: tuple[str, ...] = ()  # a picture of cells to leave solid: any character but a blank or a dot is one

    def __post_init__(self) -> None:
        for field in fields(self):
            if isinstance(value := getattr(self, field.name), list):  # as JSON and TOML give them
                object.__setattr__(self, field.name, tuple(value))
        for name, choices in _CHOICES.items():
            self._require(name, getattr(self, name) in choices, f"one of {', '.join(choices)}")
        orders = " or of ".join(f"({', '.join(sides)})" for sides in dict.fromkeys(ALL_SIDES.values()))
        for name in ("order", "search_order"):
            self._require(name, _is_order(getattr(self, name)), f"an arrangement of {orders}")
        self._require(
            "start", self.start in ("top-left", "random") or _is_cell(self.start), "top-left, random or [row, col]"
        )
        self._require("newest_percent", self.newest_percent in range(101), "a whole number from 0 to 100")
        is_picture = isinstance(self.solid, tuple) and all(isinstance(line, str) for line in self.solid)
        self._require("solid", is_picture, "a list of lines")

    def _require(self, name: str, holds: bool, wanted: str) -> None:
        if not holds:
            raise MazeError(f"the recipe's {name} must be {wanted}, not {getattr(self, name)!r}")

    @classmethod
    def from_options(cls, options: Mapping[str, Any]) -> "Recipe":
        """A recipe from a JSON object or a TOML table."""
        known = [field.name for field in fields(cls)]
        for name in options:
            if name not in known:
                raise MazeError(f"a recipe has no option {name!r}: it has {', '.join(known)}")
        return cls(**options)

    def options(self) -> dict[str, Any]:
        """The fields that differ from their defaults."""
        return {field.name: value for field in fields(self) if (value := getattr(self, field.name)) != field.default}

    def solid_cells(self, grid: Grid, ends: tuple[Cell, Cell]) -> frozenset[Cell]:
        """The picture, as near the middle as leaves the ends free. Empty where no cell would be left all round it."""
        height, width = len(self.solid), max(map(len, self.solid), default=0)
        picture = [
            (row, col) for row, line in enumerate(self.solid) for col, mark in enumerate(line) if mark not in " ."
        ]
        places = product(range(1, grid.rows - height), range(1, grid.cols - width)) if picture else ()
        middle = (grid.rows - height) // 2, (grid.cols - width) // 2
        for top, left in sorted(places, key=lambda place: dist(place, middle)):
            cells = frozenset((top + row, left + col) for row, col in picture)
            if cells.isdisjoint(ends):
                return cells
        return frozenset()

    def carving_sides(self, grid: Grid) -> tuple[str, ...]:
        """An order for another kind of grid is passed over, so that one recipe can serve both."""
        return _fitted(self.order, grid) or grid.sides

    def searching_sides(self, grid: Grid) -> tuple[str, ...]:
        return _fitted(self.search_order, grid) or self.carving_sides(grid)


def _fitted(order: tuple[str, ...], grid: Grid) -> tuple[str, ...]:
    """The order on this grid, or nothing. On flat-hex, right and left are two sides each, taken as the order turns."""
    if grid.kind == "flat-hex" and len(order) == len(ALL_SIDES["square"]):
        is_anticlockwise = order[order.index("up") - 3] == "left"
        sides = grid.sides[::-1] if is_anticlockwise else grid.sides
        return tuple(side for name in order for side in sides if side.endswith(name))
    return order if set(order) == set(grid.sides) else ()


def _is_order(value: object) -> bool:
    if not isinstance(value, tuple):
        return False
    return not value or any(sorted(map(str, value)) == sorted(sides) for sides in ALL_SIDES.values())


def _is_cell(value: object) -> bool:
    return isinstance(value, tuple) and len(value) == 2 and all(type(part) is int for part in value)


DEFAULT_RECIPE = Recipe()
