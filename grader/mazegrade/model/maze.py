"""One drawing or description of a maze, as a networkx graph."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, compress, filterfalse, product
from typing import TYPE_CHECKING, Any

from mazegrade.model.geometry import Cell, Edge, GridKind, around, edge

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
    graph: nx.Graph[Cell]  # every cell that is not solid is a node; passages and tunnels are edges
    passages: int  # open inner walls, tunnels not included; or pairs of free tiles that touch
    tunnels: tuple[Edge, ...] = ()
    doubled: tuple[Edge, ...] = ()  # tunnels between two cells that a passage or another tunnel already joins
    # Gaps in the border, each as (cell, the position outside it). None where the format cannot show them.
    # On tiles, every free tile of the border is one, and a free corner is two.
    gaps: frozenset[Edge] | None = None
    entrance: Cell | None = None  # only where the file shows it, or the assignment declares where the ends are
    exit: Cell | None = None
    wall_faults: tuple[WallFault, ...] = ()
    one_way_tunnels: tuple[Edge, ...] = ()  # as (from, to); they are not edges
    carved: Sequence[Edge] = ()  # the passages in the order of the file, where it has one
    line: int | None = None  # the drawing's first line, from 1
    last_line: int | None = None
    costs: Mapping[Cell, float] = field(default_factory=dict)  # of a step onto a cell, where that is not 1
    free: bytes = b""  # on tiles: a byte for each, row by row; 1 for a free tile and 0 for a wall

    @property
    def solid(self) -> Set[Cell]:
        """The cells that are no part of the graph: wall tiles, or an encoding's solid cells."""
        return _SolidCells(self)

    @cached_property
    def pieces(self) -> int:
        """The number of connected components."""
        import networkx as nx

        return nx.number_connected_components(self.graph)

    @property
    def loops(self) -> int:
        """The number of independent loops: the edges that a spanning forest leaves over."""
        return self.passages + len(self.tunnels) - (len(self.graph) - self.pieces)


class _SolidCells(Set[Cell]):
    """A view of the cells that a maze's graph lacks. It stores nothing."""

    def __init__(self, maze: Maze) -> None:
        self._rows, self._cols, self._graph = range(maze.rows), range(maze.cols), maze.graph

    def __contains__(self, cell: object) -> bool:
        return isinstance(cell, tuple) and cell[0] in self._rows and cell[1] in self._cols and cell not in self._graph

    def __len__(self) -> int:
        return len(self._rows) * len(self._cols) - len(self._graph)

    def __iter__(self) -> Iterator[Cell]:
        return filterfalse(self._graph.__contains__, product(self._rows, self._cols) if self else ())

    @classmethod
    def _from_iterable(cls, cells: Iterable[Any]) -> frozenset[Any]:
        return frozenset(cells)


def build_maze(
    grid: GridKind,
    rows: int,
    cols: int,
    passages: Iterable[Edge],
    tunnels: Iterable[Edge] = (),
    solid: Iterable[Cell] = (),
) -> Maze:
    """A maze from edges whose ends all lie inside the grid. A cell that an edge leads to is not solid."""
    cells = list(product(range(rows), range(cols)))
    joined: list[dict[Cell, object]] = [{} for _ in cells]
    no_attributes: dict[str, object] = {}

    def join(edges: Iterable[Edge]) -> None:
        for (row, col), (other_row, other_col) in edges:
            one, other = row * cols + col, other_row * cols + other_col
            joined[one][cells[other]] = joined[other][cells[one]] = no_attributes

    join(passages)
    passage_count = sum(map(len, joined)) // 2
    adjacency = dict(zip(cells, joined, strict=True))
    tunnel_edges = tuple(edge(*tunnel) for tunnel in tunnels)
    doubled = []
    for tunnel in tunnel_edges:
        if tunnel[1] in adjacency[tunnel[0]]:
            doubled.append(tunnel)
        join([tunnel])
    for cell in solid:
        if adjacency.get(cell) == {}:
            del adjacency[cell]
    return Maze(grid, rows, cols, _frozen_graph(adjacency), passage_count, tunnel_edges, tuple(doubled))


def build_tile_maze(rows: int, cols: int, free: bytes) -> Maze:
    """A maze of tiles, from a byte for each, row by row: 1 for a free tile and 0 for a wall."""
    adjacency: dict[Cell, dict[Cell, object]] = {}
    no_attributes: dict[str, object] = {}
    columns = list(range(cols))
    above: dict[int, Cell] = {}
    for row in range(rows):
        here = {col: (row, col) for col in compress(columns, free[row * cols : (row + 1) * cols])}
        for col, cell in here.items():
            joined = adjacency[cell] = {}
            for other in (above.get(col), here.get(col - 1)):
                if other:
                    joined[other] = adjacency[other][cell] = no_attributes
        above = here
    border = chain(product((0, rows - 1), columns), product(range(rows), (0, cols - 1)))
    gaps = frozenset(
        (cell, (row, col))
        for cell in filter(adjacency.__contains__, border)
        for row, col in around("tiles", cell)
        if not (0 <= row < rows and 0 <= col < cols)
    )
    passages = sum(map(len, adjacency.values())) // 2
    return Maze("tiles", rows, cols, _frozen_graph(adjacency), passages, gaps=gaps, free=free)


def _frozen_graph(adjacency: dict[Cell, dict[Cell, object]]) -> nx.Graph[Cell]:
    import networkx as nx

    # This fills networkx's private tables, because add_edges_from takes three times as long (benchmarks/graphs.py).
    # A test holds the result equal to a graph that is built in the public way.
    graph: nx.Graph[Cell] = nx.Graph()
    graph._adj = adjacency  # type: ignore[attr-defined]
    graph._node = dict.fromkeys(adjacency, {})  # type: ignore[attr-defined]  # noqa: RUF024
    nx.freeze(graph)
    return graph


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
    openings = bytearray(b"\xff" * (maze.rows * maze.cols))  # only a solid cell keeps this value
    for (row, col), joined in maze.graph.adjacency():
        openings[row * maze.cols + col] = (
            ((row, col + 1) in joined) + 2 * ((row + 1, col) in joined) + 4 * len(joined) % 256
        )
    return hashlib.sha256(f"{maze.grid} {maze.rows} {maze.cols} ".encode() + openings).hexdigest()[:16]
