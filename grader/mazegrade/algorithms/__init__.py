"""What the grader knows of each solver and generator: its names in headings, and the evidence that it ran.

Each has one file in solvers/ or generators/. Loading an assignment imports those files, so they import networkx late.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from random import Random
from typing import TYPE_CHECKING, Any

import mazeref
from mazegrade.errors import AssignmentError
from mazegrade.model.assignment import Assignment, Case
from mazegrade.model.check_ids import selects
from mazegrade.model.finding import Finding, JudgedMaze, SearchProblem
from mazegrade.model.geometry import Cell, Edge, GridKind
from mazegrade.model.visits import Replay, VisitNumbers
from mazegrade.registry import Plugins, Registry
from mazegrade.solver_headings import SOLVER_HEADINGS, SolverHeading

if TYPE_CHECKING:
    import networkx as nx

    from mazegrade.algorithms.fingerprints import Fingerprint
    from mazegrade.algorithms.spanning_tree import Tree


VisitRule = Callable[[SearchProblem, Sequence[Cell]], Finding | None]  # what is wrong with the visits, or None
Carve = Callable[[GridKind, int, int, Cell, int], Sequence[Edge]]  # from grid, rows, cols, start and seed


@dataclass(frozen=True)
class Search:
    """How to judge a solver whose visits can be replayed from their last digits alone, as DFS's and BFS's can."""

    replay: Callable[[VisitNumbers, bool], Replay]  # the flag says that the numbers were printed in a grid
    hint: str  # the rule of the search, for a student whose order breaks it
    # Whether the cells that were left unvisited show a stop at the exit. It gets the cells on the entrance's side.
    shows_stop: Callable[[VisitNumbers, set[Cell]], bool]
    stopping_points: int = 1  # the moments, from finding the exit on, at which it may stop


@dataclass(frozen=True)
class Solver:
    name: str
    usual_heading: str
    rule: VisitRule | None = None
    reference: Callable[[SearchProblem], tuple[Iterable[Cell], Iterable[Cell]]] | None = None  # ours are in mazeref
    search: Search | None = None  # in place of a rule
    is_depth_first: bool = False  # it finishes a branch before it leaves it
    has_two_fronts: bool = False  # it searches from the exit too
    visits_the_path: bool = True  # false for a solver that marks what it rules out
    ignores_costs: bool = False  # it finds the fewest steps, whatever they cost
    may_count_steps: bool = False  # its count of visits may include each return to a cell
    # How many cells of a maze it would leave unmarked. None: about one for each wrong turning that it could avoid.
    cells_left_unmarked: Callable[[SearchProblem], int] | None = None


@dataclass(frozen=True)
class Variant:
    """One honest way to write a generator, which fingerprints can tell from the others."""

    generator: str
    description: str
    carve: Carve


@dataclass(frozen=True)
class Generator:
    name: str
    description: str  # as in "The maze looks like the work of ..."
    test: Callable[[JudgedMaze], Finding] | None = None  # judges each maze alone, in place of the evidence below
    reference: Callable[[nx.Graph[Cell], Random], Iterable[Edge]] | None = None  # ours are in mazeref
    makes_loops: bool = False
    is_patternless: bool = False  # it all but never makes a comb, a spiral or a binary tree
    makes_near_combs: bool = False  # so a comb must be larger before it counts against it
    # An exact test of a perfect maze, given the cell where it must start, if any, and the maze's fingerprint.
    proof: Callable[[Tree, Cell | None, Fingerprint | None], Finding] | None = None
    fingerprint_hint: str | None = None  # for a student whose mazes look unlike it. None: it has no fingerprint.
    variants: Mapping[str, Variant] = field(default_factory=dict)  # by their names in profiles.json


_BUILT_IN = "mazegrade.algorithms.built_in"
_SOLVERS = Registry[Solver]("solver", _BUILT_IN)
_GENERATORS = Registry[Generator]("generator", _BUILT_IN)


def add_solver(
    name: str,
    *,
    headings: Sequence[str] = (),
    rule: VisitRule | None = None,
    reference: Callable[[SearchProblem], tuple[Iterable[Cell], Iterable[Cell]]] | None = None,
    heading_pattern: str | None = None,
    **traits: Any,
) -> None:
    """Add a solver that assignments can name.

    `headings` are the words that head its section in a printed report, the usual one first. Its name serves too.
    `rule(maze, visits)` returns `failed(...)` if no run of the solver visits these cells in this order, and otherwise
    None. An assignment that asks for the visits needs it. `reference(maze)` returns a path and the visits, for
    `generate` and `verify`. Each `maze` has `graph`, `entrance`, `exit`, `rows` and `cols`.

    Example::

        def rule(maze, visits):
            for index, cell in enumerate(visits[1:], 1):
                if cell not in maze.graph[visits[index - 1]]:
                    return failed(f"The walk jumps to {cell}.", hint="Take one step at a time.", cells=[cell])
            return None

        add_solver("random-walk", headings=["Random walk", "drunkard"], rule=rule)
    """
    headings = [headings] if isinstance(headings, str) else headings
    words = [heading.strip().removesuffix(":") for heading in (*headings, name)]
    if not all(re.search(r"[^\W_]", word) for word in words):
        raise ValueError("a solver's name and each of its headings need a letter or a digit")
    usual = f"{words[0]}:"
    _SOLVERS.add(name, Solver(name, usual, rule, reference, **traits))
    SOLVER_HEADINGS.add(name, SolverHeading(usual, heading_pattern or _pattern_of(words)))


def _pattern_of(headings: Iterable[str]) -> str:
    """Return a regular expression for these headings as whole words, however they are spaced or hyphenated."""
    spellings = ("[ _-]?".join(map(re.escape, re.split(r"[ _-]+", heading))) for heading in headings)
    return rf"(?<![^\W_])(?:{'|'.join(sorted(spellings, key=len, reverse=True))})(?![^\W_])"


def add_generator(
    name: str,
    *,
    test: Callable[[JudgedMaze], Finding] | None = None,
    reference: Callable[[nx.Graph[Cell], Random], Iterable[Edge]] | None = None,
    makes_loops: bool = False,
    description: str | None = None,
    **evidence: Any,
) -> None:
    """Add a generator that assignments can name.

    `test(maze)` gives the verdict of generator.algorithm on one sound maze. `reference(grid, random)` returns the
    passages of a maze, for `generate` and `verify`: `grid` is a graph that joins each cell to all its neighbours, and
    `random` is a seeded `random.Random`. With `makes_loops`, maze.acyclic is not asked of its mazes.

    Example::

        def test(maze):
            if all(maze.graph.has_edge((0, col - 1), (0, col)) for col in range(1, maze.cols)):
                return passed("The top row is one corridor.")
            return failed("A wall stands in the top row.", hint="The top row cannot carve upwards.")

        add_generator("sidewinder", test=test)
    """
    _GENERATORS.add(name, Generator(name, description or name, test, reference, makes_loops, **evidence))


def solvers_of(plugins: Plugins = ()) -> Mapping[str, Solver]:
    return _SOLVERS.of(plugins)


def generators_of(plugins: Plugins = ()) -> Mapping[str, Generator]:
    return _GENERATORS.of(plugins)


def variants() -> dict[str, Variant]:
    """Return the variants of all built-in generators, by name."""
    return {name: variant for generator in generators_of().values() for name, variant in generator.variants.items()}


def allows_loops(assignment: Assignment, case: Case) -> bool:
    """Whether a case's maze may have loops: as the case or the assignment says, or else as its generator does."""
    if rule := case.loops or assignment.maze.loops:
        return rule != "forbidden"
    generator = generators_of(assignment.plugins).get(case.generator or "")
    return case.gives_maze or (generator is not None and generator.makes_loops)


def require_knowledge(assignment: Assignment) -> None:
    """Raise AssignmentError if the assignment asks for evidence of an algorithm that nothing here could judge."""
    cases = (Case("", 0, 0, generator=assignment.maze.generator, solvers=assignment.solving.solvers), *assignment.cases)
    asked = {name for case in cases for name in (case.generator, *case.solvers)}
    for name, solver in solvers_of(assignment.plugins).items():
        if name not in asked:
            continue
        if not (solver.rule or solver.search) and _asks_for_visits(assignment, name):
            raise AssignmentError(
                f"the visits of the solver {name!r} are asked for, but it has no rule to judge their order. "
                "Give add_solver a rule, or take visits out of output.sections and visits.order out of the rubric."
            )
        if assignment.recipe.required and not (solver.reference or name in mazeref.SOLVERS):
            raise AssignmentError(f"recipe.required: the solver {name!r} has no reference function to compare with")
    for name, generator in generators_of(assignment.plugins).items():
        if name not in asked:
            continue
        if not (generator.test or generator.is_patternless) and _asks_for_generator(assignment, name):
            raise AssignmentError(
                f"generator.algorithm is asked of the generator {name!r}, but it has no test. "
                "Give add_generator a test, or take generator.algorithm out of the rubric."
            )
        if assignment.recipe.required and not (generator.reference or name in mazeref.GENERATORS):
            raise AssignmentError(f"recipe.required: the generator {name!r} has no reference function to compare with")


def _asks_for_visits(assignment: Assignment, solver: str) -> bool:
    sections = set(assignment.output.sections) - {"maze"}
    items = [item for item in assignment.rubric if item.solver in (None, solver)]
    patterns = [*assignment.gates, *(pattern for item in items for pattern in item.checks)]
    # "visits.*" asks for no order where the sections say that there is none, as with unordered marks.
    is_implied = not sections and any(selects(pattern, "visits.order") for pattern in patterns if pattern != "*")
    return "visits" in sections or "visits.order" in patterns or is_implied


def _asks_for_generator(assignment: Assignment, generator: str) -> bool:
    items = [item for item in assignment.rubric if item.generator in (None, generator)]
    return "generator.algorithm" in (*assignment.gates, *(pattern for item in items for pattern in item.checks))
