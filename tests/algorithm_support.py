"""Judged mazes made straight from the reference's mazes, for the tests of generators and traces."""

import mazeref
from mazegrade.checks.generator.algorithm import algorithm
from mazegrade.model.assignment import Assignment, Case
from mazegrade.model.evidence import Evidence, Output
from mazegrade.model.finding import JudgedMaze
from mazegrade.model.maze import build_maze
from mazegrade.model.reading import ParsedMaze, Reading, Solution

ANY = Assignment("any")


def made(generator, rows, cols, seed=0, grid="square", tunnels=(), ends=(None, None), **recipe):
    return mazeref.generate(
        mazeref.Grid(grid, rows, cols),
        generator,
        seed,
        entrance=ends[0],
        exit=ends[1],
        tunnels=tunnels,
        recipe=mazeref.Recipe(**recipe),
    )


def carved(rows, cols, passages, grid="square", tunnels=()):
    return mazeref.Maze(mazeref.Grid(grid, rows, cols), tuple(passages), tunnels, (0, 0), (rows - 1, cols - 1))


def judged_maze(model, generator=None, solver=None, assignment=ANY, given=False, **claims):
    grid = model.grid
    maze = build_maze(grid.kind, grid.rows, grid.cols, model.passages, model.tunnels)
    parsed = ParsedMaze((maze,), (Solution(solver, maze, **claims),) if solver else ())
    case = Case(f"{grid.rows}x{grid.cols}", grid.rows, grid.cols, grid.kind, generator)
    output = Output(Reading("json", (parsed,)), "maze.json")
    return JudgedMaze(assignment, case, output, parsed, model.entrance, model.exit, given)


def judged(check, judged_mazes):
    evidence = Evidence(judged_mazes[0].assignment, tuple(subject.output for subject in judged_mazes))
    return list(check.judge(evidence, tuple(judged_mazes)))


def findings_as(generator, *models, **about):
    """What generator.algorithm says of these mazes, handed in as the work of this generator."""
    return judged(algorithm, [judged_maze(model, generator, **about) for model in models])


def statuses_as(generator, *models, **about):
    return {finding.status for finding in findings_as(generator, *models, **about)}
