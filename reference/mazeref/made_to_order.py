"""Mazes that put a solver to a test, on any grid and at any size. The same arguments give the same maze."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import cycle, pairwise, product
from random import Random

from mazeref.errors import MazeError, look_up
from mazeref.generators import carve
from mazeref.generators.disjoint_sets import DisjointSets
from mazeref.grid import Cell, Edge, Grid, edge
from mazeref.lattice import Lattice, lay_out
from mazeref.maze import Maze
from mazeref.recipe import Recipe
from mazeref.solvers import solve
from mazeref.traps import trap_walls

_CELLS_PER_LOOP = 10
_CELLS_PER_ROOM = 50
_TREES_FOR_A_TRAP = 150
_TRIES_FOR_COSTS = 40
_MOST_CELLS_TO_TRY_COSTS = 10_000  # in a larger maze with loops, the fewest steps are all but never the cheapest


def make_maze(
    grid: Grid,
    kind: str,
    seed: int = 0,
    *,
    ends: str = "corners",
    border: bool = False,
    entrance: Cell | None = None,
    exit: Cell | None = None,
    costs: Sequence[float] = (),
    least_loops: int = 1,
) -> Maze:
    """A maze of one of KINDS. Raises MazeError if the grid is too small for it.

    `ends`, `border`, `entrance` and `exit` are as for `lay_out`. Some cells get each of `costs`.
    """
    build, random = look_up(KINDS, kind, "kind of maze"), Random(seed)
    if kind == "spiral":  # it runs between opposite corners
        ends = "corners" if ends == "anywhere" else ends
        if ends == "gaps" and grid.kind == "tiles" and min(grid.rows, grid.cols) > 2:
            entrance, exit = entrance or (1, 0), exit or (grid.rows - 2, grid.cols - 1)
    maze = build(lay_out(grid, random, ends, border, entrance, exit), random, least_loops)
    return _with_costs(maze, costs, random) if costs else maze


def _perfect(lattice: Lattice, random: Random, least_loops: int) -> Maze:
    return lattice.maze(_tree(lattice.cell_grid, random))


def _loops(lattice: Lattice, random: Random, least_loops: int) -> Maze:
    grid = lattice.cell_grid
    _require_room(lattice, "loops", (grid.rows - 1) * (grid.cols - 1) >= least_loops)
    count = max(grid.rows * grid.cols // _CELLS_PER_LOOP, least_loops)
    return lattice.maze(with_loops(grid, _tree(grid, random), count, random))


def _rooms(lattice: Lattice, random: Random, least_loops: int) -> Maze:
    grid = lattice.cell_grid
    _require_room(lattice, "rooms", min(grid.rows, grid.cols) > 1)
    passages, rooms = dict.fromkeys(_tree(grid, random)), []
    for _ in range(grid.rows * grid.cols // _CELLS_PER_ROOM + 1):
        height, width = (min(random.randint(3, 5), max(side - 1, 2)) for side in (grid.rows, grid.cols))
        top, left = random.randint(0, grid.rows - height), random.randint(0, grid.cols - width)
        rooms.append(((top, left), (top + height - 1, left + width - 1)))
        inside = dict.fromkeys(product(range(top, top + height), range(left, left + width)))
        passages |= {edge(cell, other): None for cell in inside for other in grid.neighbours(cell) if other in inside}
    return lattice.maze(passages, rooms)


def _unsolvable(lattice: Lattice, random: Random, least_loops: int) -> Maze:
    """Two parts, each with loops, so that a search must cover a whole part and must not go round for ever."""
    grid, (start, goal) = lattice.cell_grid, lattice.ends
    _require_room(lattice, "no way through", start != goal)
    tree = _tree(grid, random)
    path = solve(Maze(grid, tuple(tree), (), start, goal), "dfs").path
    cut = (len(path) - 2) * 2 // 3
    tree.remove(edge(path[cut], path[cut + 1]))
    parts = DisjointSets(grid.rows * grid.cols)
    for one, other in tree:
        parts.union(grid.number(one), grid.number(other))
    looped = with_loops(grid, tree, grid.rows * grid.cols // _CELLS_PER_LOOP, random)
    return lattice.maze(pair for pair in looped if parts.find(grid.number(pair[0])) == parts.find(grid.number(pair[1])))


def _spiral(lattice: Lattice, random: Random, least_loops: int) -> Maze:
    """Two arms wind inwards from opposite corners and meet, so that the path crosses nearly every cell."""
    grid = lattice.cell_grid
    unvisited = set(grid.cells) - set(grid.corners)
    arms = [[corner] for corner in grid.corners]
    steps = random.choice([((0, 1), (1, 0), (0, -1), (-1, 0)), ((1, 0), (0, 1), (-1, 0), (0, -1))])
    idle_turns = 0
    for down, right in cycle(steps):
        before = len(unvisited)
        for arm, sign in zip(arms, (1, -1), strict=True):
            while (ahead := (arm[-1][0] + sign * down, arm[-1][1] + sign * right)) in unvisited:
                unvisited.remove(ahead)
                arm.append(ahead)
        idle_turns = idle_turns + 1 if len(unvisited) == before else 0
        if idle_turns == len(steps):
            break
    passages = [edge(*step) for arm in arms for step in pairwise(arm)]
    second_arm = set(arms[1])
    meetings = (
        edge(cell, other) for cell in reversed(arms[0]) for other in grid.neighbours(cell) if other in second_arm
    )
    meeting = next(meetings, None) if arms[0] != arms[1] else None
    return lattice.maze([*passages, *filter(None, [meeting])])


def _trap(lattice: Lattice, random: Random, least_loops: int) -> Maze:
    for _ in range(_TREES_FOR_A_TRAP):
        tree = _tree(lattice.cell_grid, random)
        if opened := trap_walls(lattice, tree, random):
            return lattice.maze([*tree, *opened])
    raise _too_small(lattice, "a trap")


KINDS: dict[str, Callable[[Lattice, Random, int], Maze]] = {
    "perfect": _perfect,
    "loops": _loops,
    "rooms": _rooms,
    "unsolvable": _unsolvable,
    "spiral": _spiral,
    "trap": _trap,
}


def _require_room(lattice: Lattice, what: str, has_room: bool) -> None:
    if not has_room:
        raise _too_small(lattice, what)


def _too_small(lattice: Lattice, what: str) -> MazeError:
    return MazeError(f"{lattice.grid.rows}x{lattice.grid.cols} is too small for a maze with {what}")


def _tree(grid: Grid, random: Random) -> list[Edge]:
    return carve(grid, "backtracker", random.randrange, Recipe(start="random"))


def with_loops(
    grid: Grid, passages: Sequence[Edge], count: int, random: Random, solid: Collection[Cell] = ()
) -> list[Edge]:
    """The passages, and `count` more, or as many as there are walls. Walls whose fall makes no open area go first."""
    is_open = set(passages)
    added: list[Edge] = []
    put_off = []
    for wall in _shuffled_walls(grid, random):
        if len(added) >= count:
            break
        if wall in is_open or wall[0] in solid or wall[1] in solid:
            continue
        if _opens_an_area(grid, wall, is_open):
            put_off.append(wall)
        else:
            added.append(wall)
            is_open.add(wall)
    return [*passages, *added, *put_off[: count - len(added)]]


def _shuffled_walls(grid: Grid, random: Random) -> Iterator[Edge]:
    cells = list(grid.cells)
    random.shuffle(cells)
    return ((cell, other) for cell in cells for other in grid.neighbours(cell) if cell < other)


def _opens_an_area(grid: Grid, wall: Edge, is_open: Collection[Edge]) -> bool:
    """Whether the wall's two cells are three steps apart already, around the post at one of its ends."""
    near, far = ([other for other in grid.neighbours(cell) if edge(cell, other) in is_open] for cell in wall)
    return any(edge(one, other) in is_open for one in near for other in far)


def around_solid(grid: Grid, passages: Iterable[Edge], solid: Collection[Cell], random: Random) -> list[Edge]:
    """A perfect maze of the cells that are not solid, which keeps as many of these passages as it can."""
    regions = DisjointSets(grid.rows * grid.cols)
    return [
        (one, other)
        for one, other in (*passages, *_shuffled_walls(grid, random))
        if one not in solid and other not in solid and regions.union(grid.number(one), grid.number(other))
    ]


def _with_costs(maze: Maze, costs: Sequence[float], random: Random) -> Maze:
    """Where the maze allows it, the costs make every path with the fewest steps dearer than a longer one."""
    cells = [cell for cell in maze.open_cells if cell not in (maze.entrance, maze.exit)]
    is_small = len(cells) <= _MOST_CELLS_TO_TRY_COSTS
    direct = set(solve(maze, "bfs").path if is_small else ())
    for _ in range(_TRIES_FOR_COSTS if direct else 1):
        dear = [cell for cell in cells if random.random() < (0.7 if cell in direct else 0.1)]
        random.shuffle(dear)
        maze = replace(maze, costs=dict(zip(dear, cycle(costs))))
        if direct and _rewards_a_detour(maze):
            break
    return maze


def _rewards_a_detour(maze: Maze) -> bool:
    # With a toll on every step that outweighs all costs, the cheapest path is the cheapest of the shortest.
    toll = sum(maze.costs.values()) + 1
    tolled = replace(maze, costs={cell: toll + maze.costs.get(cell, 1) for cell in maze.open_cells})
    return maze.cost(solve(maze, "ucs").path) < maze.cost(solve(tolled, "ucs").path)
