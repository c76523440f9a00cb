"""The same seed gives the same result: in a second run of the program, and in the reference."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby, zip_longest
from typing import Any

import mazeref
from mazegrade.algorithms.reference import can_solve, generate, solve
from mazegrade.checks.base import maze_check, submission_check
from mazegrade.checks.cases import makes_maze
from mazegrade.checks.maze.shape import between
from mazegrade.model.evidence import Evidence, Output, Rerun
from mazegrade.model.finding import Finding, JudgedMaze, count, failed, passed, skipped, warning
from mazegrade.model.geometry import Cell, Edge, at
from mazegrade.model.maze import Maze, edges_of
from mazegrade.model.reading import ParsedMaze, Solution

_SHOWN_WALLS = 12

_HINT = "Follow the recipe draw for draw: the same start, the same order of neighbours, one random number a choice."


@dataclass(frozen=True)
class Difference:
    what: str
    maze: Maze | None = None
    walls: tuple[Edge, ...] = ()


def difference(first: Output, again: Output) -> Difference | None:
    """The first thing in which two runs differ. Only what was read counts, so timings and dates do not."""
    ones, others = first.reading.mazes, again.reading.mazes
    # How far a run gets before it is stopped is chance, so then only what both runs reached is compared.
    is_whole = all(output.run is None or output.run.ending in ("ok", "crash") for output in (first, again))
    if not others or (is_whole and len(ones) != len(others)):
        return Difference(f"the first run gave {count(len(ones), 'maze')} and the second {len(others)}")
    for one, other in zip(ones, others, strict=False):
        if walls := sorted(edges_of(one.maze) ^ edges_of(other.maze)):
            own = tuple(wall for wall in walls if all(cell in one.maze.graph for cell in wall))[:_SHOWN_WALLS]
            where = f"the first between {at(walls[0][0])} and {at(walls[0][1])}"
            return Difference(f"the mazes differ in {count(len(walls), 'wall')}, {where}", one.maze, own)
        if is_whole and (what := _other_solution(one, other)):
            return Difference(f"the mazes are the same, but not {what}")
    return None


def _other_solution(one: ParsedMaze, other: ParsedMaze) -> str | None:
    if len(one.solutions) != len(other.solutions):
        return "the number of solutions"
    # A set of solvers may be printed in any order.
    ones, others = (sorted(each.solutions, key=lambda solution: solution.solver or "") for each in (one, other))
    for mine, theirs in zip(ones, others, strict=True):
        for (name, value), other_value in zip(_results(mine).items(), _results(theirs).values(), strict=True):
            if value != other_value:
                return f"the {name} of {mine.solver or 'a solver'}"
    return None


def _results(solution: Solution) -> dict[str, object]:
    claims = {"path": solution.path, "path's length": solution.length, "count of visits": solution.visited}
    visited = (solution.numbering and solution.numbering.numbers, solution.visits, solution.marks, solution.dead_ends)
    return {
        **{name: claim and claim.value for name, claim in claims.items()},
        "drawn path": solution.drawn_path and solution.drawn_path.cells,
        "number of cells visited": [len(cells or ()) for cells in visited],
    }


@submission_check("rerun.repeatable")
def repeatable(evidence: Evidence, judged_mazes: tuple[JudgedMaze, ...]) -> Iterator[Finding]:
    """The same seed gives the same maze, paths, lengths and counts.

    With `maze.seeding = "fixed"`, any other injected seed must give them too. One case for each generator is run again.
    A program that is told its seed must repeat itself whatever else it draws on. For any other, entropy that the
    injected seed cannot reach only draws a warning.
    """
    seeding = evidence.assignment.maze.seeding
    if evidence.build is None or seeding == "any":
        return
    yield from skips_for_reruns(evidence)
    for reruns, about in reruns_by_case(evidence, same_seed=seeding == "fresh"):
        last = reruns[-1]
        found = difference(last.first, last.again)
        if found is None:
            yield passed("A second run gave the same maze and solutions.", **about)
            continue
        about |= {"maze": found.maze, "walls": found.walls}
        if not last.controlled:
            message = f"Two runs differ for a reason that the grader cannot control: {found.what}."
            hint = "Take all random numbers from one generator of the standard library, and initialise every variable."
            yield warning(message, hint, **about)
        elif seeding == "fixed":
            message = f"Every run must give the same result, but in two runs {found.what}."
            yield failed(message, "Make one random generator, with a constant seed, and use it everywhere.", **about)
        else:
            message = f"Two runs with the same seed must give the same result, but {found.what}."
            yield failed(message, "Seed one generator with the seed that you are given, and use only it.", **about)


def skips_for_reruns(evidence: Evidence) -> Iterator[Finding]:
    """Yield a skip for each generator that gave no maze to run again."""
    blocker = "output.readable" if evidence.build and evidence.build.ok else "program.builds"
    if any(one.first.case is None for one in evidence.reruns):
        return
    rerun = {one.first.case.generator for one in evidence.reruns if one.first.case}
    cases = [case for case in evidence.assignment.cases if makes_maze(case)]
    missed = {case.generator: case for case in reversed(cases) if case.generator not in rerun}
    yield from (skipped(blocker, case=case) for case in reversed(missed.values()))
    if not evidence.assignment.cases:
        yield skipped(blocker)


def reruns_by_case(evidence: Evidence, *, same_seed: bool) -> Iterator[tuple[list[Rerun], dict[str, Any]]]:
    """The reruns of each output, and what a finding about them is about."""
    for _, group in groupby((one for one in evidence.reruns if one.same_seed == same_seed), lambda one: id(one.first)):
        reruns = list(group)
        yield reruns, {"case": reruns[0].first.case}


@maze_check("rerun.reference", asked=lambda assignment, case: assignment.recipe.required)
def reference(judged: JudgedMaze) -> Finding | None:
    """The maze, paths, lengths and visit counts equal the reference's for that seed and recipe.

    It applies if `recipe.required` is set, or if a JSON maze states a `generator`, `seed` and `rng` that the reference
    knows. Such a maze follows its own `recipe`, or else the assignment's if the random source is the same, or else the
    default one.
    """
    rules, parsed, maze = judged.assignment.recipe, judged.parsed, judged.maze
    plugins = judged.assignment.plugins
    if judged.given:
        return None
    if rules.required:
        generator, rng, options = judged.case.generator or "backtracker", rules.rng, rules.options
        seed = rules.seed if judged.case.seed is None else judged.case.seed
    elif maze.solid:
        return None  # a recipe does not say which cells are solid
    elif parsed.generator in mazeref.GENERATORS and parsed.rng in mazeref.RANDOM_SOURCES and parsed.seed is not None:
        generator, rng, seed = parsed.generator, parsed.rng, parsed.seed
        options = parsed.recipe or (rules.options if rng == rules.rng else {})
    else:
        return None
    try:
        recipe = mazeref.Recipe.from_options(options)
        grid = mazeref.Grid(maze.grid, maze.rows, maze.cols)
        ends = {"entrance": judged.entrance, "exit": judged.exit}
        tunnels = judged.case.tunnels
        model = generate(grid, generator, seed, rng, tunnels=tunnels, recipe=recipe, plugins=plugins, **ends)
    except mazeref.MazeError as error:
        return failed(f"The reference cannot make this maze: {error}.", "State the recipe that you really used.")
    origin = f"the reference ({generator}, {rng}, seed {seed})"
    if finding := _wall_difference(judged, model, origin):
        return finding
    for solution in parsed.solutions:
        if solution.solver and can_solve(solution.solver, plugins):
            expected = solve(model, solution.solver, recipe, plugins)
            if finding := _solution_difference(judged, solution, expected, origin):
                return finding
    return passed(f"The maze and its solutions equal those of {origin}.")


def _wall_difference(judged: JudgedMaze, model: mazeref.Maze, origin: str) -> Finding | None:
    """Return a failure at the first wall, in the order of carving, where the maze differs from the reference's."""
    maze = judged.maze
    for step, passage in enumerate(model.passages, 1):
        if not maze.graph.has_edge(*passage):
            message = f"At step {step}, {origin} opens {between(maze, passage)}. Here it stands."
            return failed(message, _HINT, cells=passage, walls=(passage,))
    if maze.passages == len(model.passages):
        return None
    extra = min(edges_of(maze).difference(model.passages, maze.tunnels), default=None)
    if extra is None:
        return skipped("maze.tunnels")
    return failed(f"In {origin}, {between(maze, extra)} stands. Here it is open.", _HINT, cells=extra, walls=(extra,))


def _solution_difference(
    judged: JudgedMaze, solution: Solution, expected: mazeref.Solution, origin: str
) -> Finding | None:
    replay = judged.replay(solution)
    visits = replay.order if replay and replay.legal else solution.visits

    def differs(message: str, cells: tuple[Cell, ...], line: int | None = None) -> Finding:
        hint = "The maze is the same, so the solver differs: try neighbours in the recipe's order."
        return failed(
            message, hint, cells=cells, line=line or solution.line, solver=solution.solver, maze=solution.maze
        )

    for noun, found, model in (
        ("Path step", solution.path.value if solution.path else None, expected.path),
        ("Visit", visits, expected.visits),
    ):
        for step, (own, other) in enumerate(zip_longest(found, model) if found is not None else ()):
            if own != other:
                here, there = (at(cell) if cell else "none" for cell in (own, other))
                return differs(f"{noun} {step} is {here}, and {there} in {origin}.", tuple(filter(None, (own, other))))
    for noun, cells, model_cells in (
        ("drawn path", solution.drawn_path.cells if solution.drawn_path else None, expected.path),
        ("set of dead ends", solution.dead_ends, expected.dead_ends),
    ):
        if cells is not None and (unshared := tuple(sorted(cells.symmetric_difference(model_cells)))):
            return differs(f"The {noun} differs at {at(unshared[0])} from that of {origin}.", unshared)
    for noun, claim, number in (
        ("length", solution.length, expected.length),
        ("count", solution.visited, expected.visited),
    ):
        if claim and claim.value != number:
            return differs(f"The {noun} is {claim.value}, and {number} in {origin}.", tuple(expected.path), claim.line)
    return None
