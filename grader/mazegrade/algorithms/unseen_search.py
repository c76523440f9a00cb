"""What a search must find, and how many cells it can count, where the program does not show its visits."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise

from mazegrade.algorithms.best_first import ROUNDING, Guess
from mazegrade.algorithms.solvers.astar import usual_guesses
from mazegrade.model.finding import SearchProblem
from mazegrade.model.geometry import Cell
from mazegrade.model.visits import in_order

ORDERED_SOLVERS = ("dfs", "bfs")  # those whose whole run follows from an order of neighbours


@dataclass(frozen=True)
class OrderedRun:
    paths: tuple[tuple[Cell, ...], ...]
    counts: frozenset[int]  # of cells taken or of cells marked, with the exit and without


def ordered_runs(solver: str, search: SearchProblem, sides: tuple[int, ...]) -> Iterator[OrderedRun]:
    """Yield the run of each honest way to write this search, the strict one first. The exit must be within reach."""
    if search.entrance == search.exit:
        yield OrderedRun(((search.exit,),), frozenset((0, 1)))
    elif solver == "bfs":
        yield _breadth_first(search, sides)
    else:
        yield _depth_first(search, sides, marks_on_push=False)
        yield _depth_first(search, sides, marks_on_push=True)


def _breadth_first(search: SearchProblem, sides: tuple[int, ...]) -> OrderedRun:
    """A search that marks cells on entry takes them in the same order, so this one run stands for both."""
    parents: dict[Cell, Cell] = {search.entrance: search.entrance}
    queue, taken = [search.entrance], set[Cell]()
    counts: list[int] = []
    for cell in queue:
        taken.add(cell)
        if cell == search.exit:
            break
        fresh = in_order(search.maze, cell, (near for near in search.graph[cell] if near not in parents), sides)
        parents |= dict.fromkeys(fresh, cell)
        queue += fresh
        if search.exit in fresh:
            counts += (len(taken) + 1, len(queue))
    return OrderedRun((_traced(search, parents),), _exit_or_not([*counts, len(taken), len(queue)]))


def _depth_first(search: SearchProblem, sides: tuple[int, ...], marks_on_push: bool) -> OrderedRun:
    parents: dict[Cell, Cell] = {search.entrance: search.entrance}
    stack, taken = [search.entrance], set[Cell]()
    counts: list[int] = []
    paths: list[tuple[Cell, ...]] = []
    while search.exit not in taken:
        cell = stack.pop()
        if cell in taken:
            continue
        taken.add(cell)
        if cell == search.exit:
            break
        marked = parents if marks_on_push else taken
        fresh = in_order(search.maze, cell, (near for near in search.graph[cell] if near not in marked), sides)
        before = len(parents)
        parents |= dict.fromkeys(fresh, cell)
        stack += reversed(fresh)
        if search.exit in fresh and not paths:  # a search may stop as soon as it sees the exit
            paths.append(_traced(search, parents))
            counts.append(len(taken) + 1)
            if marks_on_push:
                place = fresh.index(search.exit)
                counts += (before + place + 1, len(parents) - place, len(parents))
    counts += (len(taken), len(parents)) if marks_on_push else (len(taken),)
    return OrderedRun((_traced(search, parents), *paths), _exit_or_not(counts))


def _traced(search: SearchProblem, parents: Mapping[Cell, Cell]) -> tuple[Cell, ...]:
    path = [search.exit]
    while path[-1] != search.entrance:
        path.append(parents[path[-1]])
    return tuple(reversed(path))


def _exit_or_not(counts: list[int]) -> frozenset[int]:
    return frozenset(number - exit_left_out for number in counts for exit_left_out in (0, 1))


def count_bounds(solver: str, search: SearchProblem) -> tuple[int, int] | None:
    """Return counts below and above which no run of this search can be, or None if that is not known of it."""
    steps = search.distances(search.entrance)
    fewest = steps[search.exit]
    if solver == "dfs":
        return fewest, len(_before_exit(search))
    if solver not in ("bfs", "ucs", "astar") or (solver == "astar" and search.maze.tunnels):
        return None
    costs = steps if solver == "bfs" else search.costs_from(search.entrance)
    guesses: list[Guess] = [guess for _, guess in usual_guesses(search)] if solver == "astar" else [lambda cell: 0]
    bounds = [_best_first_bounds(search, costs, guess) for guess in guesses]
    return max(fewest, min(least for least, _ in bounds)), max(most for _, most in bounds)


def _before_exit(search: SearchProblem) -> set[Cell]:
    """Return the cells that can be reached without passing through the exit, which is among them."""
    reached, waiting = {search.entrance, search.exit}, [search.entrance]
    for cell in waiting:
        fresh = [near for near in search.graph[cell] if near not in reached]
        reached.update(fresh)
        waiting += fresh
    return reached


def _best_first_bounds(search: SearchProblem, costs: Mapping[Cell, float], guess: Guess) -> tuple[int, int]:
    """At the least it takes cells until it sees the exit. At the most it takes all that tie, and counts its queue."""
    estimates = {cell: cost + guess(cell) for cell, cost in costs.items()}
    first_sight = min((estimates[near] for near in search.graph[search.exit]), default=0)
    least = sum(estimate < first_sight - ROUNDING for estimate in estimates.values())
    taken = [cell for cell in estimates if estimates[cell] <= estimates[search.exit] + ROUNDING and cell != search.exit]
    return least, len({search.exit, *taken, *(near for cell in taken for near in search.graph[cell])})


def first_step_off(path: tuple[Cell, ...], shown: Collection[Cell]) -> tuple[Cell, Cell] | None:
    """Return the first step of a path that a list does not take, or that leads off a drawing's set of marks."""
    if isinstance(shown, tuple):
        steps = {frozenset(step) for step in pairwise(shown)}
        return next((step for step in pairwise(path) if frozenset(step) not in steps), None)
    return next((step for step in pairwise(path) if step[1] not in shown), None)
