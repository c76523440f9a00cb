"""The reference's answer to an assignment, and to a maze that was read from a file."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import mazeref
from mazegrade.algorithms import reference, solvers_of
from mazegrade.errors import UsageError
from mazegrade.model.assignment import Assignment, Case
from mazegrade.model.geometry import edge
from mazegrade.registry import Plugins
from mazeref.writers.ascii_report import SECTIONS

if TYPE_CHECKING:
    from mazegrade.model.maze import Maze

FORMATS = ("ascii", "json", "ps", "svg")
_ONE_MAZE_FORMATS = ("ps", "svg")


def model_output(assignment: Assignment, cases: Sequence[Case] | None = None, format: str | None = None) -> str:
    """What a full-marks submission prints for these cases, or for `default_cases`. A refusal is a UsageError."""
    rules = assignment.output
    format = format or rules.format or "ascii"
    as_asked = format == (rules.format or "ascii")
    names = {case.name for case in assignment.cases}
    texts = []
    try:
        recipe = mazeref.Recipe.from_options(assignment.recipe.options)
        for case in default_cases(assignment, format) if cases is None else cases:
            is_turned = format == "ps" and case.grid == "hex"  # the hexagons of maze.ps have flat tops
            maze = reference_maze(assignment, replace(case, grid="flat-hex") if is_turned else case, recipe)
            texts.append(
                write(
                    maze,
                    reference_solutions(assignment, case, maze, recipe),
                    format,
                    gaps=assignment.maze.openings != "closed",
                    sections=rules.sections if as_asked else (),
                    case=case.name if case.name in names else None,
                    plugins=assignment.plugins,
                )
            )
    except mazeref.MazeError as error:
        raise UsageError(str(error)) from error
    first_line = f"{rules.first_line}\n" if rules.first_line and as_asked else ""
    return first_line + join(texts, format)


def default_cases(assignment: Assignment, format: str | None = None) -> tuple[Case, ...]:
    """What a program prints when it is given no size: the default size if there is one, or else every public case."""
    public = tuple(case for case in assignment.cases if not case.hidden)
    default = tuple(case for case in public if case.default_size)
    if default or (format or assignment.output.format) in _ONE_MAZE_FORMATS:
        return (default or public)[:1]
    return public


def reference_seed(assignment: Assignment, case: Case) -> int:
    return assignment.recipe.seed if case.seed is None else case.seed


def reference_maze(
    assignment: Assignment, case: Case, recipe: mazeref.Recipe, seed: int | None = None, rng: str = ""
) -> mazeref.Maze:
    """The reference's maze for a case. `seed` and `rng` replace the assignment's. Raises mazeref.MazeError."""
    return reference.generate(
        mazeref.Grid(case.grid, case.rows, case.cols),
        case.generator or "backtracker",
        reference_seed(assignment, case) if seed is None else seed,
        rng or assignment.recipe.rng,
        entrance=case.entrance,
        exit=case.exit,
        tunnels=case.tunnels,
        recipe=recipe,
        plugins=assignment.plugins,
    )


def reference_solutions(
    assignment: Assignment, case: Case, maze: mazeref.Maze, recipe: mazeref.Recipe
) -> tuple[mazeref.Solution, ...]:
    return tuple(reference.solve(maze, solver, recipe, assignment.plugins) for solver in case.solvers)


def write(
    maze: mazeref.Maze,
    solutions: Sequence[mazeref.Solution],
    format: str,
    *,
    gaps: bool = True,
    sections: Sequence[str] = (),
    case: str | None = None,
    plugins: Plugins = (),
) -> str:
    """One maze in one of FORMATS. Where `sections` asks for nothing that the format can show, it shows all."""
    if format == "json":
        return mazeref.to_json(maze, solutions, case=case, sections=sections)
    if format == "svg":
        return mazeref.to_svg(maze, solutions, gaps=gaps)
    if format == "ps":
        if len(solutions) > 1:
            raise UsageError("a PostScript file shows one solver: choose it with --solver")
        solution = solutions[0] if solutions else mazeref.solve(maze, "dfs")
        has_two_pages = "path-drawing" in sections and "dead-ends" not in sections
        return mazeref.to_postscript(maze, solution, dead_ends=not has_two_pages)
    # A visit grid shows the marked cells and the dead ends too.
    shown = {"visits" if section in ("marks", "dead-ends") else section for section in sections} & set(SECTIONS)
    outside = [solution.solver for solution in solutions if solution.solver not in mazeref.SOLVERS]
    headings = {solver: solvers_of(plugins)[solver].usual_heading.removesuffix(":") for solver in outside}
    return mazeref.to_ascii(maze, solutions, gaps=gaps, sections=shown or SECTIONS, headings=headings)


def join(texts: Sequence[str], format: str) -> str:
    """Several mazes as one output."""
    if len(texts) > 1 and format in _ONE_MAZE_FORMATS:
        raise UsageError(f"{format} holds one maze, and there are {len(texts)}: use ascii or json")
    return ("\n" if format == "ascii" else "").join(texts)


def to_reference(maze: Maze) -> mazeref.Maze:
    """A maze that was read, for the reference's solvers and writers."""
    grid = mazeref.Grid(maze.grid, maze.rows, maze.cols)
    only_tunnels = set(maze.tunnels) - set(maze.doubled)
    passages = sorted({edge(*pair) for pair in maze.graph.edges} - only_tunnels)
    ends = maze.entrance or grid.corners[0], maze.exit or grid.corners[1]
    return mazeref.Maze(grid, tuple(passages), maze.tunnels, *ends)
