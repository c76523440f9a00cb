"""`mazegrade solve`: the reference's solvers on any readable maze."""

import sys
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

import mazeref
from mazegrade.assignment import NO_ASSIGNMENT, load_assignment
from mazegrade.checks.matching import without_assignment
from mazegrade.cli import reference_options as shared
from mazegrade.errors import UsageError
from mazegrade.model.assignment import Assignment
from mazegrade.model.maze import Maze
from mazegrade.model_answer import join, to_reference, write
from mazegrade.model_answer.mazes import solution_by
from mazegrade.model_answer.writing import usual_format


def solve(
    file: Annotated[Path, typer.Argument(help="A file of one or more mazes, or - for standard input.")],
    solver: shared.Solvers = None,
    entrance: shared.Entrance = None,
    exit: shared.Exit = None,
    recipe: shared.RecipeOptions = None,
    format: shared.FormatOption = None,
    output: shared.OutputFile = None,
    assignment: shared.AssignmentName = None,
) -> None:
    """Solve a maze with the reference, by BFS unless a solver is named. Exits 1 if no path is found."""
    shared.keep_input(file, output)
    format = shared.chosen_format(format, output)
    start, goal = shared.parse_cell(entrance, "--entrance"), shared.parse_cell(exit, "--exit")
    rules = load_assignment(NO_ASSIGNMENT if assignment is None else assignment)
    solvers, sections = solver or rules.solving.solvers or ["bfs"], rules.output.sections
    is_given = any(case.gives_maze for case in rules.cases)  # then it answers as a submission should
    texts, failures = [], []
    try:
        choices = mazeref.Recipe.from_options(shared.parse_recipe(recipe))
        mazes = _mazes(file, rules)
        format = format or ("json" if any(maze.grid == "flat-hex" for maze in mazes) else usual_format(rules))
        for number, found in enumerate(mazes, 1):
            maze = to_reference(replace(found, entrance=start or found.entrance, exit=goal or found.exit))
            solutions = [solution_by(rules, maze, name, choices) for name in dict.fromkeys(solvers)]
            gaps = found.gaps != frozenset()
            texts.append(
                write(maze, solutions, format, gaps=gaps, sections=sections, assignment=rules, is_given=is_given)
            )
            failures += [f"{each.solver} found no path in maze {number}" for each in solutions if not each.path]
    except mazeref.MazeError as error:
        raise UsageError(str(error)) from error
    shared.emit(join(texts, format), output)
    for failure in failures:
        print(f"mazegrade: {failure}", file=sys.stderr)
    if failures:
        raise typer.Exit(1)


def _mazes(file: Path, assignment: Assignment) -> list[Maze]:
    """Each with the entrance and exit that `check` would take."""
    if any(case.gives_maze for case in assignment.cases):
        return [shared.read_given_maze(file, assignment)]
    judged_mazes = without_assignment(shared.read_mazes(file, assignment))
    for judged in judged_mazes:
        if judged.maze.wall_faults:  # any path would rest on a guess about that wall
            raise UsageError(shared.placed(file, judged.maze.wall_faults[0]))
    return [replace(judged.maze, entrance=judged.entrance, exit=judged.exit) for judged in judged_mazes]
