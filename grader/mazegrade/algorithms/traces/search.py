"""What the rules for traces share."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import dataclass

import networkx as nx

from mazegrade.checks.base import Finding, failed
from mazegrade.model.geometry import Cell, at
from mazegrade.model.maze import Maze


@dataclass(frozen=True)
class Search:
    """The task that a solver was set."""

    maze: Maze
    entrance: Cell
    exit: Cell

    @property
    def graph(self) -> nx.Graph[Cell]:
        return self.maze.graph

    def distances(self, start: Cell) -> dict[Cell, int]:
        """Steps to each cell that can be reached, nearest first."""
        return dict(nx.single_source_shortest_path_length(self.graph, start))


def first_visits(visits: Iterable[Cell], *starts: Cell) -> list[Cell]:
    """Each cell once, the starts left out: programs differ in whether they list those, and their backtracking."""
    return [cell for cell in dict.fromkeys(visits) if cell not in starts]


def stopped_short(search: Search, listed: Collection[Cell]) -> Finding | None:
    """A fault if a one-way search ends before an exit that it could reach. The exit itself need not be listed."""
    is_there = any(cell in listed for cell in (search.exit, *search.graph[search.exit]))
    if is_there or not nx.has_path(search.graph, search.entrance, search.exit):
        return None
    return failed(
        f"The search stops before it reaches the exit, {at(search.exit)}.",
        "Go on until you reach the exit, and record every cell on the way.",
        cells=(search.exit,),
    )


def went_on(cell: Cell) -> Finding:
    return failed(
        f"The search goes on after the exit, to {at(cell)}.", "Stop as soon as you reach the exit.", cells=(cell,)
    )


def jumped(cell: Cell) -> Finding:
    return failed(
        f"The search visits {at(cell)}, which no passage joins to a cell that it had visited.",
        "Move only through open walls and tunnels, and record every cell on the way.",
        cells=(cell,),
    )
