"""One drawing or description of a maze, as a networkx graph."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import product

import networkx as nx

from mazegrade.model.geometry import Cell, Edge, GridKind, edge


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
    line: int | None = None  # the drawing's first line, from 1
    last_line: int | None = None


def build_maze(grid: GridKind, rows: int, cols: int, passages: Iterable[Edge], tunnels: Iterable[Edge] = ()) -> Maze:
    """A maze from edges whose ends all lie inside the grid."""
    graph: nx.Graph[Cell] = nx.Graph()
    graph.add_nodes_from(product(range(rows), range(cols)))
    graph.add_edges_from(passages)
    passage_count = graph.number_of_edges()
    tunnel_edges = tuple(edge(*tunnel) for tunnel in tunnels)
    doubled = []
    for tunnel in tunnel_edges:
        if graph.has_edge(*tunnel):
            doubled.append(tunnel)
        graph.add_edge(*tunnel)
    return Maze(grid, rows, cols, graph, passage_count, tunnel_edges, tuple(doubled))


def is_open(maze: Maze, one: Cell, other: Cell) -> bool:
    """Whether the wall between two neighbours is down. A tunnel between them does not open it."""
    if not maze.graph.has_edge(one, other):
        return False
    pair = edge(one, other)
    return pair not in maze.tunnels or pair in maze.doubled
