"""What a check is given, and the verdict that it returns."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

from mazegrade.model.assignment import Assignment, Case
from mazegrade.model.geometry import Cell, Edge
from mazegrade.model.report import Status, skip_message
from mazegrade.model.visits import Replay

if TYPE_CHECKING:
    import networkx as nx

    from mazegrade.model.evidence import Output
    from mazegrade.model.maze import Maze
    from mazegrade.model.reading import ParsedMaze, Solution


def cheapest_path(maze: Maze, start: Cell, end: Cell) -> Sequence[Cell] | None:
    """Return a path of the least cost, which without step costs is a shortest one, or None if there is no path."""
    import networkx as nx

    costs = maze.costs
    if maze.grid == "tiles" and not costs:
        return _fewest_steps(dict(maze.graph.adjacency()), start, end)
    try:
        if costs:
            return nx.dijkstra_path(maze.graph, start, end, weight=lambda _, cell, __: costs.get(cell, 1))
        return nx.bidirectional_shortest_path(maze.graph, start, end)
    except (nx.NodeNotFound, nx.NetworkXNoPath):
        return None


def _fewest_steps(adjacent: Mapping[Cell, Iterable[Cell]], start: Cell, end: Cell) -> list[Cell] | None:
    """A plain breadth-first search. On a million tiles networkx's is several times slower, for the views it makes."""
    onward = {end: end}
    queue = [end] if end in adjacent else []
    for cell in queue:
        if cell == start:
            path = [start]
            while cell != end:
                path.append(cell := onward[cell])
            return path
        for near in adjacent[cell]:
            if near not in onward:
                onward[near] = cell
                queue.append(near)
    return None


@dataclass(frozen=True)
class SearchProblem:
    """A maze with the two cells that a solver must join."""

    maze: Maze
    entrance: Cell
    exit: Cell

    @property
    def graph(self) -> nx.Graph[Cell]:
        return self.maze.graph

    @property
    def rows(self) -> int:
        return self.maze.rows

    @property
    def cols(self) -> int:
        return self.maze.cols

    def distances(self, start: Cell) -> dict[Cell, int]:
        """Return the steps to each cell that can be reached from `start`, nearest first."""
        import networkx as nx

        return dict(nx.single_source_shortest_path_length(self.graph, start))

    def costs_from(self, start: Cell) -> Mapping[Cell, float]:
        """Return the least cost of reaching each cell from `start`. A step costs 1 unless the maze says otherwise."""
        import networkx as nx

        costs = self.maze.costs
        if not costs:
            return self.distances(start)
        return nx.single_source_dijkstra_path_length(self.graph, start, weight=lambda _, cell, __: costs.get(cell, 1))


@dataclass(frozen=True)
class JudgedMaze:
    """One maze that was read, with the case that it answers. Its entrance and exit are always known."""

    assignment: Assignment
    case: Case  # its name is unique in the submission; its generator is the one asked for, or else the one claimed
    output: Output
    parsed: ParsedMaze  # its solutions carry their solvers' names, wherever those can be told
    entrance: Cell  # where a search of this maze must start and end
    exit: Cell
    given: bool = False  # the assignment gave this maze out
    replays: Mapping[int, Replay] = field(default_factory=dict)  # by the id() of a solution, which has no hash
    given_maze: Maze | None = None  # the maze that the program had to solve. Its solutions are judged on this one.
    path_verdicts: dict[int, Finding | None] = field(default_factory=dict)  # kept by the id() of a solution

    @property
    def maze(self) -> Maze:
        return self.given_maze or self.parsed.maze

    @property
    def is_declared(self) -> bool:
        """Whether the assignment gave the maze or declares its format, and so says exactly what a path may do."""
        declares = self.assignment.encoding or self.assignment.directions
        return bool(self.given_maze or declares or self.maze.grid == "tiles")

    @cached_property
    def best_path(self) -> Sequence[Cell] | None:
        """A cheapest path from the entrance to the exit, or None if there is no path."""
        return cheapest_path(self.maze, self.entrance, self.exit)

    @property
    def has_no_way(self) -> bool:
        """Whether this is a given maze to which the right answer is that there is no path."""
        return self.given_maze is not None and self.best_path is None

    def replay(self, solution: Solution) -> Replay | None:
        """Return the replay of a solution's visits, if it is a DFS or a BFS that shows their order."""
        return self.replays.get(id(solution))

    @property
    def graph(self) -> nx.Graph[Cell]:
        """A frozen graph. Each cell, as (row, col), is a node, and each passage or tunnel is an edge."""
        return self.maze.graph

    @property
    def rows(self) -> int:
        return self.maze.rows

    @property
    def cols(self) -> int:
        return self.maze.cols

    def path(self, solution: Solution) -> tuple[Cell, ...]:
        """Return the cells of a solution's path as listed, or else as drawn, nearest the entrance first; or ()."""
        if solution.path or not solution.drawn_path:
            return tuple(solution.path.value) if solution.path else ()
        import networkx as nx

        cells = solution.drawn_path.cells
        marked = solution.drawn_path.maze.graph.subgraph(cells)
        joined = nx.single_source_shortest_path_length(marked, self.entrance) if self.entrance in marked else {}
        return tuple(sorted(cells, key=lambda cell: (joined.get(cell, len(cells)), cell)))


@dataclass(frozen=True)
class JudgedCase:
    """All that one case gave. For an output file, `printed` is the file's text."""

    case: Case
    mazes: tuple[JudgedMaze, ...]
    printed: str
    files: Mapping[str, bytes]  # those that the run wrote, by relative name
    variables: Mapping[str, object]  # by the names of the placeholders: "rows", "cols", "seed" and so on
    output: Output

    @property
    def name(self) -> str:
        return self.case.name


@dataclass(frozen=True)
class Finding:
    """A check's verdict. The runner adds the id, case and solver, draws the witness and quotes the lines."""

    status: Status
    message: str
    hint: str = ""
    cells: tuple[Cell, ...] = ()
    walls: tuple[Edge, ...] = ()
    line: int | None = None
    maze: Maze | None = None  # the drawing that shows the witness; None: the solver's, or else the case's
    labels: Mapping[Cell, object] = field(default_factory=dict)
    detail: str = ""
    blocked_by: str | None = None
    part: str | None = None
    credit: float = 0  # the share that a failure still earns, where the check is partly met
    overlaps: tuple[tuple[str, str | None, float], ...] = ()  # see CheckResult
    # A submission check says itself what its finding is about.
    judged: JudgedMaze | None = None
    output: Output | None = None
    case: Case | None = None
    solver: str | None = None
    generator: str | None = None


def passed(message: str, **about: Any) -> Finding:
    """Return the verdict that a check is met. The message says what was seen.

    Example::

        return passed(f"The way through has {len(path)} cells.")
    """
    return Finding("passed", message, **about)


def failed(message: str, hint: str = "", **witness: Any) -> Finding:
    """Return the verdict that a check is not met, with a hint at the usual cause.

    The feedback page draws `cells` and `walls` (pairs of cells) on the maze. `credit`, from 0 to 1, is the share of
    the marks that is earned all the same.

    Example::

        return failed("The way through is too direct.", hint="Carve more at random.", cells=path)
    """
    return Finding("failed", message, hint, **witness)


def warning(message: str, hint: str = "", **witness: Any) -> Finding:
    """Return the verdict that a person should look. It takes what `failed` takes, and costs no marks by default.

    Example::

        return warning("The maze is symmetric.", hint="Was it drawn by hand?")
    """
    return Finding("warning", message, hint, **witness)


def skipped(blocked_by: str, **about: Any) -> Finding:
    return Finding("skipped", skip_message(blocked_by), blocked_by=blocked_by, **about)


def count(number: int, noun: str) -> str:
    return f"{number} {noun}" if number == 1 else f"{number} {noun}s"
