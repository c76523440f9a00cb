"""What a generator is given. Cells go by their numbers here, so that a set of them is a list of flags."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from mazeref.grid import Grid
from mazeref.random_sources import Below
from mazeref.recipe import Recipe

Carving = Iterator[tuple[int, int]]  # a generator yields the two cells of each wall that it knocks down


@dataclass(frozen=True)
class Site:
    grid: Grid
    neighbours: Sequence[tuple[int, ...]]  # of each cell, one entry a side; OUTSIDE at the border
    tunnels: Mapping[int, Sequence[int]]  # the far ends of each cell that has a tunnel
    below: Below
    recipe: Recipe

    def choose_start(self) -> int:
        if self.recipe.start == "random":
            return self.below(len(self.neighbours))
        if isinstance(self.recipe.start, str):
            return 0
        self.grid.require(self.recipe.start, "the recipe's start")
        return self.grid.number(self.recipe.start)

    def flags(self, value: bool) -> list[bool]:
        """One flag a cell. The extra last one is what OUTSIDE indexes: it is never set, so the border needs no test."""
        return [value] * len(self.neighbours) + [False]

    def joined_to(self, cell: int) -> list[int]:
        """The cell, then all that tunnels already join to it. They enter a tree together, or it would get a loop."""
        group = [(cell, cell)]
        for member, came_from in group:
            group += [(end, member) for end in self.tunnels.get(member, ()) if end != came_from]
        return [member for member, _ in group]
