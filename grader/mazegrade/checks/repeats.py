"""A report may print a grid again. The reader takes each copy for a new section, and here they are put together."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from mazegrade.model.reading import Solution

_PARTS = ("numbering", "drawn_path", "path", "length", "visited")
_REMEMBERED = 16  # a section is compared with no more than this many others, which keeps the time linear


def repeated_section(solutions: Sequence[Solution], index: int) -> int | None:
    """The nearest earlier solution that shows one of this one's grids too, and contradicts it in nothing."""
    own = solutions[index]
    for earlier in reversed(range(max(index - _REMEMBERED, 0), index)):
        other = solutions[earlier]
        if ((own.numbering and other.numbering) or (own.drawn_path and other.drawn_path)) and _agree(own, other):
            return earlier
    return None


def merged(solutions: Sequence[Solution]) -> list[Solution]:
    """The sections of one solver that contradict each other in nothing become one."""
    kept: list[Solution] = []
    for solution in solutions:
        for index in range(max(len(kept) - _REMEMBERED, 0), len(kept)):
            first = kept[index]
            if solution.solver and first.solver == solution.solver and _agree(first, solution):
                parts: dict[str, Any] = {part: getattr(first, part) or getattr(solution, part) for part in _PARTS}
                kept[index] = replace(first, **parts)
                break
        else:
            kept.append(solution)
    return kept


def _agree(one: Solution, other: Solution) -> bool:
    pairs = zip(_claims(one), _claims(other), strict=True)
    return one.maze.graph is other.maze.graph and all(None in pair or pair[0] == pair[1] for pair in pairs)


def _claims(solution: Solution) -> tuple[object, ...]:
    """What each part says, without the line on which it says so."""
    grid, drawn = solution.numbering, solution.drawn_path
    return (
        grid and (id(grid.maze.graph), grid.numbers),
        drawn and (id(drawn.maze.graph), drawn.cells),
        *(claim and claim.value for claim in (solution.path, solution.length, solution.visited)),
    )
