"""What `mazegrade view` plays: the steps that made a maze, and those of each solver, the file's own first."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import pairwise

import networkx as nx

import mazeref
from mazegrade.checks.matching import without_assignment
from mazegrade.model.assignment import NO_ASSIGNMENT, Assignment
from mazegrade.model.finding import JudgedMaze
from mazegrade.model.geometry import Cell, Edge, GridKind, edge
from mazegrade.model.reading import ParsedMaze, Solution
from mazegrade.model_answer import to_reference
from mazegrade.model_answer.mazes import solution_by


@dataclass(frozen=True)
class SolverSteps:
    name: str
    visits: tuple[Cell, ...]
    path: tuple[Cell, ...]
    ordered: bool = True  # False for marks, which come in reading order
    remark: str = ""


@dataclass(frozen=True)
class MazeReplay:
    name: str
    generator: str | None
    grid: GridKind
    rows: int
    cols: int
    passages: tuple[Edge, ...]
    carved: bool  # the passages are in the order that they were opened
    gaps: tuple[Edge, ...]
    tunnels: tuple[Edge, ...]
    entrance: Cell
    exit: Cell
    runs: tuple[SolverSteps, ...]
    solid: tuple[Cell, ...] = ()
    costly: tuple[Cell, ...] = ()  # a step onto these costs more than 1


def replays(
    parsed_mazes: Sequence[ParsedMaze], solvers: Sequence[str], assignment: Assignment = NO_ASSIGNMENT
) -> list[MazeReplay]:
    """`solvers` are the reference's, which run on each maze beside the file's own. Raises mazeref.MazeError."""
    return [_replay(judged, solvers, assignment) for judged in without_assignment(parsed_mazes)]


def _replay(judged: JudgedMaze, solvers: Sequence[str], assignment: Assignment) -> MazeReplay:
    maze = judged.maze
    model = to_reference(replace(maze, entrance=judged.entrance, exit=judged.exit))
    own = [run for solution in judged.parsed.solutions if (run := _own_run(judged, solution, model))]
    solutions = (solution_by(assignment, model, solver, mazeref.Recipe()) for solver in solvers)
    carving = tuple(dict.fromkeys(edge(*passage) for passage in maze.carved))
    # A list that runs cell by cell was read off the finished maze, and says nothing about how that was made.
    cell_by_cell = all(one[0] <= other[0] for one, other in pairwise(carving))
    carved = not cell_by_cell and tuple(sorted(carving)) == model.passages
    return MazeReplay(
        name=judged.case.name,
        generator=judged.parsed.generator,
        grid=maze.grid,
        rows=maze.rows,
        cols=maze.cols,
        passages=carving if carved else model.passages,
        carved=carved,
        gaps=tuple(sorted(maze.gaps or ())),
        tunnels=maze.tunnels,
        entrance=model.entrance,
        exit=model.exit,
        solid=tuple(maze.solid),
        costly=tuple(maze.costs),
        runs=(*own, *(SolverSteps(f"{each.solver} (reference)", each.visits, each.path) for each in solutions)),
    )


def _own_run(judged: JudgedMaze, solution: Solution, model: mazeref.Maze) -> SolverSteps | None:
    path = _path(solution, judged.entrance)
    visits, ordered, remark = _visits(judged, solution, path)
    if solution.maze.graph is not judged.maze.graph:
        remark += " This solver's drawing has other walls than the maze shown here."
    inside = [tuple(cell for cell in cells if cell in model.grid) for cells in (visits, path)]
    if inside != [visits, path]:
        remark += " Cells outside the maze are left out."
    if not inside[0]:
        return None
    return SolverSteps(f"{solution.solver or 'unnamed'} (this file)", inside[0], inside[1], ordered, remark.strip())


def _visits(judged: JudgedMaze, solution: Solution, path: tuple[Cell, ...]) -> tuple[tuple[Cell, ...], bool, str]:
    """The cells to play, whether their order is the solver's own, and what the viewer should know."""
    if solution.visits:
        return solution.visits, True, ""
    numbers = solution.numbering.numbers if solution.numbering else {}
    if numbers and len(set(numbers.values())) == len(numbers):
        return tuple(sorted(numbers, key=lambda cell: numbers[cell])), True, ""
    search = judged.replay(solution)
    if search and search.order:
        stop = f"The digits cannot be followed past {len(search.order)} of the {len(numbers)} visits."
        return search.order, True, "" if search.legal else f"{stop} mazegrade check says why."
    if marks := {*numbers, *(solution.marks or ()), *(solution.dead_ends or ())}:
        return tuple(sorted(marks.union(path))), False, "The file gives no order, so its marks come row by row."
    return path, False, "The file gives only this solver's path."


def _path(solution: Solution, entrance: Cell) -> tuple[Cell, ...]:
    """The listed path, or else the drawn one as far as it can be followed from the entrance."""
    if solution.path:
        return solution.path.value
    drawn = solution.drawn_path
    if drawn is None or entrance not in drawn.cells:
        return ()
    path, left = [entrance], set(drawn.cells).intersection(drawn.maze.graph) - {entrance}
    if entrance not in drawn.maze.graph:
        return ()
    while onward := left.intersection(drawn.maze.graph[path[-1]]):
        path.append(min(onward))
        left.remove(path[-1])
    if drawn.maze.exit in left:  # the marks touch each other, and the walk took a wrong turning among them
        with suppress(nx.NetworkXNoPath):
            return tuple(nx.shortest_path(drawn.maze.graph.subgraph(drawn.cells), entrance, drawn.maze.exit))
    return tuple(path)
