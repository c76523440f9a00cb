"""The model answer of any algorithm: mazeref's for ours, and a plugin's reference function for its own."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from random import Random
from typing import cast

import mazeref
from mazegrade.algorithms import generators_of, solvers_of
from mazegrade.algorithms.plugin_calls import call_plugin, checked_cells, checked_edges, nonsense
from mazegrade.errors import GraderError
from mazegrade.model.finding import SearchProblem
from mazegrade.model.geometry import Cell, Edge, GridKind, at, edge, inner_walls
from mazegrade.registry import Plugins, describe_fault
from mazeref.errors import look_up
from mazeref.maze import Origin
from mazeref.recipe import DEFAULT_RECIPE


def can_solve(solver: str, plugins: Plugins = ()) -> bool:
    known = solvers_of(plugins).get(solver)
    return solver in mazeref.SOLVERS or bool(known and known.reference)


def generate(
    grid: mazeref.Grid,
    generator: str = "backtracker",
    seed: int = 0,
    rng: str = "python",
    *,
    entrance: Cell | None = None,
    exit: Cell | None = None,
    tunnels: Iterable[Edge] = (),
    recipe: mazeref.Recipe = DEFAULT_RECIPE,
    plugins: Plugins = (),
) -> mazeref.Maze:
    """Return what `mazeref.generate` does, for a plugin's generator too. That always draws from Python's `Random`."""
    if generator in mazeref.GENERATORS:
        return mazeref.generate(
            grid, generator, seed, rng, entrance=entrance, exit=exit, tunnels=tunnels, recipe=recipe
        )
    function = look_up(generators_of(plugins), generator, "generator").reference
    if function is None:
        raise mazeref.MazeError(f"the generator {generator!r} has no reference function. Give add_generator one")
    if tuple(tunnels):
        raise mazeref.MazeError(f"the generator {generator!r} comes from a plugin, and cannot be given tunnels")
    import networkx as nx

    walls = dict.fromkeys(inner_walls(cast(GridKind, grid.kind), grid.rows, grid.cols))
    graph: nx.Graph[Cell] = nx.Graph()
    graph.add_nodes_from(grid.cells)
    graph.add_edges_from(walls)
    with _as_graders_error(plugins):
        carved = checked_edges(function, _listed(call_plugin(function, graph, Random(seed))))
    passages = tuple(dict.fromkeys(edge(*pair) for pair in carved))
    for one, other in passages:
        if (one, other) not in walls:
            raise nonsense(function, f"joined {at(one)} to {at(other)}, which are not neighbours in the grid")
    origin = Origin(generator, seed, "python", recipe)
    return mazeref.Maze(grid, passages, (), entrance or grid.corners[0], exit or grid.corners[1], origin)


def solve(
    maze: mazeref.Maze, solver: str, recipe: mazeref.Recipe = DEFAULT_RECIPE, plugins: Plugins = ()
) -> mazeref.Solution:
    """Return what `mazeref.solve` does, for a plugin's solver too."""
    if solver in mazeref.SOLVERS:
        return mazeref.solve(maze, solver, recipe)
    function = look_up(solvers_of(plugins), solver, "solver").reference
    if function is None:
        raise mazeref.MazeError(f"the solver {solver!r} has no reference function. Give add_solver one")
    import networkx as nx

    from mazegrade.model.maze import build_maze

    grid = maze.grid
    built = build_maze(cast(GridKind, grid.kind), grid.rows, grid.cols, sorted(maze.passages), maze.tunnels)
    with _as_graders_error(plugins):
        try:
            answer = call_plugin(function, SearchProblem(built, maze.entrance, maze.exit))
        except nx.NetworkXNoPath:
            answer = (), ()
        if not (isinstance(answer, tuple | list) and len(answer) == 2):
            raise nonsense(function, "did not return a path and the visits")
        path, visits = (checked_cells(function, _listed(cells)) for cells in answer)
    return mazeref.Solution(solver, path, visits)


def _listed(answer: object) -> object:
    """Run a generator function to its end, so that an error inside it is not taken for a bad answer."""
    return list(answer) if isinstance(answer, Iterator) else answer


@contextmanager
def _as_graders_error(plugins: Plugins) -> Iterator[None]:
    try:
        yield
    except GraderError:
        raise
    except Exception as error:
        raise GraderError(f"A plugin broke: {describe_fault(error, plugins)}") from None


def carved_by(
    generator: str, newest_percent: int, grid: GridKind, rows: int, cols: int, start: Cell, seed: int
) -> Sequence[Edge]:
    """Return the passages that one of mazeref's generators makes from this start."""
    recipe = mazeref.Recipe(start=start, newest_percent=newest_percent)
    return mazeref.generate(mazeref.Grid(grid, rows, cols), generator, seed, recipe=recipe).passages
