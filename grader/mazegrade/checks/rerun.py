"""The student's maze and solutions beside the reference's, for a published recipe or one that the file states."""

from itertools import zip_longest

import mazeref
from mazegrade.checks.base import Finding, JudgedMaze, case_check, failed, passed, skipped
from mazegrade.checks.maze import between
from mazegrade.model.geometry import Cell, at
from mazegrade.model.maze import edges_of
from mazegrade.model.reading import Solution

_HINT = "Follow the recipe draw for draw: the same start, the same order of neighbours, one random number a choice."


@case_check("rerun.reference", asked=lambda assignment, case: assignment.recipe.required)
def reference(judged: JudgedMaze) -> Finding | None:
    """Maze, paths, lengths and visit counts equal the reference's for that seed and recipe."""
    rules, parsed, maze = judged.assignment.recipe, judged.parsed, judged.maze
    if judged.given:
        return None
    if rules.required:
        generator, rng, options = judged.case.generator or "backtracker", rules.rng, rules.options
        seed = rules.seed if judged.case.seed is None else judged.case.seed
    elif parsed.generator in mazeref.GENERATORS and parsed.rng in mazeref.RANDOM_SOURCES and parsed.seed is not None:
        generator, rng, seed = parsed.generator, parsed.rng, parsed.seed
        options = parsed.recipe or (rules.options if rng == rules.rng else {})
    else:
        return None
    try:
        recipe = mazeref.Recipe.from_options(options)
        grid = mazeref.Grid(maze.grid, maze.rows, maze.cols)
        ends = {"entrance": judged.entrance, "exit": judged.exit}
        model = mazeref.generate(grid, generator, seed, rng, tunnels=judged.case.tunnels, recipe=recipe, **ends)
    except mazeref.MazeError as error:
        return failed(f"The reference cannot make this maze: {error}.", "State the recipe that you really used.")
    origin = f"the reference ({generator}, {rng}, seed {seed})"
    if finding := _wall_difference(judged, model, origin):
        return finding
    for solution in parsed.solutions:
        if solution.solver in mazeref.SOLVERS:
            expected = mazeref.solve(model, solution.solver, recipe)
            if finding := _solution_difference(judged, solution, expected, origin):
                return finding
    return passed(f"The maze and its solutions equal those of {origin}.")


def _wall_difference(judged: JudgedMaze, model: mazeref.Maze, origin: str) -> Finding | None:
    """The first in the order of carving, since that is where the two programs parted."""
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
