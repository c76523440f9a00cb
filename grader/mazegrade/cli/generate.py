"""`mazegrade generate`: the reference's mazes."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import typer

import mazeref
from mazegrade.assignment import NO_ASSIGNMENT, load_assignment
from mazegrade.cli import reference_options as shared
from mazegrade.errors import UsageError
from mazegrade.model.assignment import Assignment, Case
from mazegrade.model_answer import default_cases, model_output, prepare_cases, write
from mazegrade.model_answer.mazes import new_maze
from mazegrade.model_answer.writing import maze_file
from mazegrade.presets.hex_tunnel import params

_DEFAULT_SIZE = 10


def generate(
    rows: Annotated[int | None, typer.Argument(help="Default: the assignment's cases, or 10.")] = None,
    cols: Annotated[int | None, typer.Argument(help="Default: as many as rows.")] = None,
    assignment: Annotated[
        str | None, typer.Option("--assignment", "-a", metavar="ASSIGNMENT", help="A preset's name or a TOML file.")
    ] = None,
    generator: Annotated[str | None, typer.Option(metavar="G", help=f"{', '.join(mazeref.GENERATORS)}.")] = None,
    grid: Annotated[
        str | None, typer.Option(metavar="square|hex|flat-hex|tiles", help="The shape of the cells.")
    ] = None,
    seed: Annotated[int | None, typer.Option(metavar="N", help="Default: the assignment's, or 0.")] = None,
    rng: Annotated[str | None, typer.Option(metavar="R", help=f"{', '.join(mazeref.RANDOM_SOURCES)}.")] = None,
    solver: shared.Solvers = None,
    params_file: Annotated[
        Path | None, typer.Option("--params", metavar="F", help="A hex-tunnel parameter file.")
    ] = None,
    entrance: shared.Entrance = None,
    exit: shared.Exit = None,
    tunnel: Annotated[
        list[str] | None, typer.Option(metavar="ROW,COL,ROW,COL", help="A tunnel's two ends. May be repeated.")
    ] = None,
    recipe: shared.RecipeOptions = None,
    format: shared.FormatOption = None,
    output: shared.OutputFile = None,
    case_name: Annotated[
        str | None, typer.Option("--case", metavar="NAME", help="Only this case of the assignment.")
    ] = None,
    kind: Annotated[
        str | None, typer.Option(metavar="K", help=f"Make a maze to give to a solver: {', '.join(mazeref.KINDS)}.")
    ] = None,
    input: Annotated[bool, typer.Option("--input", help="Print the maze that the case gives, not the answer.")] = False,
) -> None:
    """Make a maze with the reference. With -a, print what a full-marks submission prints."""
    format = shared.chosen_format(format, output)
    rules = _with_recipe(
        load_assignment(NO_ASSIGNMENT if assignment is None else assignment), rng, shared.parse_recipe(recipe)
    )
    size = _given(rows=rows, cols=rows if cols is None else cols)
    if size and min(size.values()) < 1:
        raise UsageError(f"a maze needs at least one row and one column, not {rows}x{size['cols']}")
    shape = size | _given(grid=grid, generator=generator)
    if params_file:
        shared.keep_input(params_file, output)
        from_file = params.read_params(shared.read_file(params_file, params.MAX_BYTES), str(params_file))
        cases = [replace(from_file, **shape)]
    elif case_name is not None:
        cases = [replace(_named(rules, case_name), **shape)]
    elif input and not kind:
        cases = [case for case in rules.cases if case.gives_maze and not case.hidden][:1]
    else:
        cases = _cases(rules, shape, format)

    layout = _given(
        entrance=shared.parse_cell(entrance, "--entrance"),
        exit=shared.parse_cell(exit, "--exit"),
        tunnels=tuple(tuple(shared.parse_cells(ends, "--tunnel", 2)) for ends in tunnel) if tunnel else None,
    )
    if layout:
        layout["name"] = ""  # it is no longer the assignment's case
    run = _given(seed=seed, solvers=tuple(dict.fromkeys(solver)) if solver else None)
    cases = [replace(case, **layout, **run) for case in cases]
    if kind:
        shared.emit(_made_to_order(rules, cases[0], kind, seed or 0, format), output)
    elif input:
        shared.emit(_input_of(rules, cases), output)
    else:
        shared.emit(model_output(rules, cases, format), output)


def _named(assignment: Assignment, name: str) -> Case:
    from mazegrade.assignment.validate import nearest

    cases = {case.name: case for case in assignment.cases}
    if name not in cases:
        raise UsageError(f"the assignment has no case named {name!r}.{nearest(name, list(cases))}")
    return cases[name]


def _made_to_order(assignment: Assignment, case: Case, kind: Any, seed: int, format: str | None) -> str:
    maze = new_maze(assignment, replace(case, name="", kind=kind), seed)
    if format or (maze.grid.kind == "tiles" and not assignment.tiles):
        return write(maze, (), format or "ascii", assignment=assignment)
    return maze_file(assignment, maze)


def _input_of(assignment: Assignment, cases: list[Case]) -> bytes:
    """What a self-check gives. A class's mazes are made from its secret, and its pages hold those that failed."""
    given = [case.given for case in prepare_cases(replace(assignment, cases=tuple(cases))).cases]
    if not given or given[0] is None:
        raise UsageError("--input needs a case that gives the program a maze: name one with -a and --case")
    return given[0]


def _given(**flags: Any) -> dict[str, Any]:
    return {name: value for name, value in flags.items() if value is not None}


def _with_recipe(assignment: Assignment, rng: str | None, options: dict[str, Any]) -> Assignment:
    recipe = assignment.recipe
    return replace(assignment, recipe=replace(recipe, rng=rng or recipe.rng, options={**recipe.options, **options}))


def _cases(assignment: Assignment, shape: dict[str, Any], format: str | None) -> list[Case]:
    """The assignment's own cases of the size, grid and generator that are asked for, or else a new one."""
    public = [case for case in assignment.cases if not case.hidden]
    if not shape and public and not any(case.wants_maze for case in public):
        return list(default_cases(assignment, format))
    public = [case for case in public if case.wants_maze]
    fitting = [case for case in public if all(getattr(case, name) == value for name, value in shape.items())]
    if fitting:
        return fitting[:1] if "rows" in shape else list(default_cases(replace(assignment, cases=(*fitting,)), format))

    first = public[0] if public else Case("", _DEFAULT_SIZE, _DEFAULT_SIZE)
    generator = shape.get("generator") or assignment.maze.generator or first.generator
    # Not every solver suits every generator, so a case with this one knows best.
    solvers = next((case.solvers for case in public if case.generator == generator), None)
    solvers = solvers or assignment.solving.solvers or first.solvers
    rules = assignment.maze
    case = Case(
        "", first.rows, first.cols, rules.grid, generator, solvers, loops=rules.loops, least_loops=rules.least_loops
    )
    return [replace(case, **shape)]
