"""Finds the order of a drawn path. Where a path touches itself, that is a search for a Hamiltonian path.

That problem is hard in general, so the easy cases are settled first, and the search that remains is bounded.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence, Set
from itertools import permutations
from typing import cast

import networkx as nx

from mazegrade.model.geometry import STEPS, Cell, Edge, edge
from mazegrade.model.maze import Maze

SPARE_STEPS = 200_000  # of the search, beyond four for each marked cell
_SIDES = STEPS["tiles"][0]


class SearchTooLongError(Exception):
    """The search for an order of these cells ran out of steps."""

    def __init__(self, cells: Collection[Cell]) -> None:
        self.cells = sorted(cells)


def is_plain_walk(maze: Maze, cells: Set[Cell], start: Cell, end: Cell) -> bool:
    """Whether taking the first marked neighbour each time passes every mark, as on a path that never touches itself."""
    adjacent = dict(maze.graph.adjacency())
    left = set(cells)
    cell = start if start in left and start in adjacent else None
    while cell is not None and cell != end:
        left.remove(cell)
        neighbours, cell = adjacent[cell], None
        for near in neighbours:
            if near in left:
                cell = near
                break
    return cell == end and len(left) == 1


def cells_off_every_path(marked: "nx.Graph[Cell]", start: Cell, end: Cell) -> set[Cell]:
    """Return the marked cells that no path from start to end can pass without passing some cell twice."""
    return set(marked).difference([start], *(block for block, _, _ in _blocks(marked, start, end)))


def first_tangle(marked: "nx.Graph[Cell]", start: Cell, end: Cell) -> list[Cell] | None:
    """Return the cells of the first part of the marks that no path can pass once each, or None if all have an order.

    Raises SearchTooLongError if no part is proved wrong and some part cannot be settled.
    """
    spare = SPARE_STEPS
    unsettled = None
    for block, way_in, way_out in _blocks(marked, start, end):
        if len(block) == 2 or _fits_a_fixed_order(block, way_in, way_out):
            continue
        if not _colours_balance(block, way_in, way_out):
            return sorted(block)
        inside = {cell: [near for near in marked[cell] if near in block] for cell in sorted(block)}
        try:
            route, steps = through_every_cell(inside, way_in, way_out, spare=spare)
        except SearchTooLongError as error:
            unsettled, spare = unsettled or error, 0
            continue
        if route is None:
            return sorted(block)
        spare -= max(steps - 4 * len(block), 0)
    if unsettled:
        raise unsettled
    return None


def _blocks(marked: "nx.Graph[Cell]", start: Cell, end: Cell) -> Iterator[tuple[set[Cell], Cell, Cell]]:
    """Yield the biconnected components that every path from start to end crosses, with the ways in and out."""
    direct = nx.shortest_path(marked, start, end)
    places = {cell: place for place, cell in enumerate(direct)}
    crossed = []
    for block in cast("Iterator[set[Cell]]", nx.biconnected_components(marked)):  # the stubs have it wrong
        on_path = [places[cell] for cell in block if cell in places]
        if len(on_path) > 1:
            crossed.append((min(on_path), max(on_path), block))
    for first, last, block in sorted(crossed, key=lambda one: one[0]):
        yield block, direct[first], direct[last]


def _fits_a_fixed_order(block: Set[Cell], start: Cell, end: Cell) -> bool:
    """Whether a walk that always prefers the sides in one order passes every cell, as a depth-first search's does."""
    for sides in permutations(_SIDES):
        left, cell = set(block) - {start, end}, start
        while step := next(
            (near for down, right in sides if (near := (cell[0] + down, cell[1] + right)) in left), None
        ):
            left.remove(step)
            cell = step
        if not left and abs(cell[0] - end[0]) + abs(cell[1] - end[1]) == 1:
            return True
    return False


def _colours_balance(block: Set[Cell], start: Cell, end: Cell) -> bool:
    """On a chessboard a path changes colour at each step, so its ends say how many cells of each colour it has."""

    def colour(cell: Cell) -> int:
        return 1 if sum(cell) % 2 else -1

    return 2 * sum(map(colour, block)) == colour(start) + colour(end)


def through_every_cell(
    marked: "nx.Graph[Cell] | Mapping[Cell, Sequence[Cell]]",
    start: Cell,
    end: Cell,
    gaps: Set[Edge] = frozenset(),
    spare: int = SPARE_STEPS,
) -> tuple[list[Cell] | None, int]:
    """Return a path over all the marked cells, or None if there is none, and the steps that the search took.

    The path follows marked `gaps` where there are any. Raises SearchTooLongError when it runs out of steps.
    """
    path = {start: None}

    def choices(cell: Cell) -> list[Cell]:
        """Return the next cells to try, best last: across a marked gap, or else with the fewest other ways in."""
        free = [near for near in marked[cell] if near not in path] if cell != end else []
        ways = {near: sum(other not in path for other in marked[near]) + (near == end) for near in free}
        cornered = [near for near in free if ways[near] <= 1 and near != end]  # now, or it is never passed through
        if by_gap := [near for near in free if edge(cell, near) in gaps]:
            return by_gap
        if len(cornered) > 1:
            return []
        return cornered or sorted(free, key=lambda near: -ways[near])

    pending = [choices(start)]
    for steps in range(4 * len(marked) + spare):
        if len(path) == len(marked) and next(reversed(path)) == end:
            return list(path), steps
        if pending[-1]:
            cell = pending[-1].pop()
            path[cell] = None
            pending.append(choices(cell))
        elif len(pending) == 1:
            return None, steps
        else:
            pending.pop()
            path.popitem()
    raise SearchTooLongError(list(marked))
