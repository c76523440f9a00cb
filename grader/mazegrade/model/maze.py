"""One drawing or description of a maze, as a networkx graph."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import TYPE_CHECKING

from mazegrade.model.geometry import Cell, Edge, GridKind, edge

if TYPE_CHECKING:
    import networkx as nx  # imported late, so that registering a format or a check does not load it


@dataclass(frozen=True)
class WallFault:
    """Something that a file says about walls and that no maze can have."""

    message: str
    cells: tuple[Cell, ...]
    line: int | None = None


@dataclass(frozen=True, eq=False)
class Maze:
    """Drawings with the same walls share one graph: copy a maze with `dataclasses.replace`, and never change it."""

    grid: GridKind
    rows: int
    cols: int
    graph: nx.Graph[Cell]  # every cell is a node; passages and tunnels are edges
    passages: int  # open inner walls, tunnels not included
    tunnels: tuple[Edge, ...] = ()
    doubled: tuple[Edge, ...] = ()  # tunnels between two cells that a passage or another tunnel already joins
    # Gaps in the border, each as (cell, the position outside it). None where the format cannot show them.
    gaps: frozenset[Edge] | None = None
    entrance: Cell | None = None  # only where the file states or marks it
    exit: Cell | None = None
    wall_faults: tuple[WallFault, ...] = ()
    one_way_tunnels: tuple[Edge, ...] = ()  # as (from, to); they are not edges
    carved: Sequence[Edge] = ()  # the passages in the order of the file, where it has one
    line: int | None = None  # the drawing's first line, from 1
    last_line: int | None = None

    @cached_property
    def pieces(self) -> int:
        """The number of connected components."""
        import networkx as nx

        return nx.number_connected_components(self.graph)

    @property
    def loops(self) -> int:
        """The number of independent loops: the edges that a spanning forest leaves over."""
        return self.passages + len(self.tunnels) - (self.rows * self.cols - self.pieces)


def build_maze(grid: GridKind, rows: int, cols: int, passages: Iterable[Edge], tunnels: Iterable[Edge] = ()) -> Maze:
    """A maze from edges whose ends all lie inside the grid."""
    import networkx as nx

    # This fills networkx's private tables, because add_edges_from takes three times as long (benchmarks/graphs.py).
    # A test holds the result equal to a graph that is built in the public way.
    cells = list(product(range(rows), range(cols)))
    joined: list[dict[Cell, object]] = [{} for _ in cells]
    no_attributes: dict[str, object] = {}

    def join(edges: Iterable[Edge]) -> None:
        for (row, col), (other_row, other_col) in edges:
            one, other = row * cols + col, other_row * cols + other_col
            joined[one][cells[other]] = joined[other][cells[one]] = no_attributes

    join(passages)
    passage_count = sum(map(len, joined)) // 2
    graph: nx.Graph[Cell] = nx.Graph()
    graph._adj = dict(zip(cells, joined, strict=True))  # type: ignore[attr-defined]
    graph._node = dict.fromkeys(cells, no_attributes)  # type: ignore[attr-defined]
    tunnel_edges = tuple(edge(*tunnel) for tunnel in tunnels)
    doubled = []
    for tunnel in tunnel_edges:
        if graph.has_edge(*tunnel):
            doubled.append(tunnel)
        join([tunnel])
    return Maze(grid, rows, cols, nx.freeze(graph), passage_count, tunnel_edges, tuple(doubled))


def is_open(maze: Maze, one: Cell, other: Cell) -> bool:
    """Whether the wall between two neighbours is down. A tunnel between them does not open it."""
    if not maze.graph.has_edge(one, other):
        return False
    pair = edge(one, other)
    return pair not in maze.tunnels or pair in maze.doubled


def edges_of(maze: Maze) -> frozenset[Edge]:
    """Passages and tunnels, the smaller cell first."""
    return frozenset(edge(*pair) for pair in maze.graph.edges)


def digest(maze: Maze) -> str:
    """A short name for a maze's size and edges, whatever file they came from. Assignments store it: never change it."""
    openings = bytearray(maze.rows * maze.cols)
    for (row, col), joined in maze.graph.adjacency():
        openings[row * maze.cols + col] = (
            ((row, col + 1) in joined) + 2 * ((row + 1, col) in joined) + 4 * len(joined) % 256
        )
    return hashlib.sha256(f"{maze.grid} {maze.rows} {maze.cols} ".encode() + openings).hexdigest()[:16]
