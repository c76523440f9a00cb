"""What a solver's unordered marks can prove, and whether the solver finished at all."""

import networkx as nx

from mazegrade.checks.base import Finding, JudgedMaze, count, failed, passed, skipped, solver_check
from mazegrade.model.geometry import at
from mazegrade.model.reading import Solution


@solver_check("program.runs", sections=())
def solver_finishes(judged: JudgedMaze, solution: Solution) -> Finding | None:
    """A harness runs each solver by itself, and reports one that crashed or did not end."""
    if solution.crash is None:
        return None
    # The solver may be right, and lost only because the maze is not perfect.
    if solution.maze.pieces > 1:
        return skipped("maze.connected")
    if solution.maze.loops and judged.case.generator != "braid":
        return skipped("maze.acyclic")
    cause, _, rest = solution.crash.strip().partition("\n")
    hint = "Try it on this case. One row, one column and tunnels are where solvers most often go wrong."
    return failed(f"The solver did not finish: {cause}", hint, detail=rest)


# A dead-end filler marks what it fills, which is all but the way through.
@solver_check("visits.connected", sections=("marks",), asked=lambda assignment, solver: solver != "dead-end-filler")
def connected(judged: JudgedMaze, solution: Solution) -> Finding | None:
    """With the entrance and the exit, the marks form one connected piece of the maze."""
    if solution.marks is None:
        return None
    graph = solution.maze.graph
    labels = dict.fromkeys(solution.marks, ".")
    if outside := sorted(cell for cell in solution.marks if cell not in graph):
        hint = "Mark only cells of the maze."
        return failed(
            f"The solver marks {at(outside[0])}, outside the maze.", hint, cells=tuple(outside), labels=labels
        )
    cells = solution.marks | {judged.entrance, judged.exit}
    steps = nx.generic_bfs_edges(graph, judged.entrance, lambda cell: (near for near in graph[cell] if near in cells))
    reached = [judged.entrance, *(cell for _, cell in steps)]
    apart = sorted(cells.difference(reached))
    if judged.exit in apart:
        if solution.maze.pieces > 1 and not nx.has_path(graph, judged.entrance, judged.exit):
            return skipped("maze.connected")
        message = f"The marks do not join the entrance to the exit: they give out at {at(reached[-1])}."
        message += " The solver still says that it solved the maze." * bool(solution.solved)
        hint = "Mark every cell that the solver enters, and move only through open walls and tunnels."
        return failed(message, hint, cells=(reached[-1], judged.exit), labels=labels)
    if apart:
        message = f"{count(len(apart), 'marked cell')} cannot be reached over marked cells, first {at(apart[0])}."
        hint = "The solver jumped, went through a wall, or entered a cell without marking it."
        return failed(message, hint, cells=tuple(apart), labels=labels)
    if solution.solved is False:
        message = "The marks join the entrance to the exit, but the solver says that it found no way."
        return failed(message, "Record success when you reach the exit.", cells=(judged.exit,), labels=labels)
    return passed(f"The {count(len(solution.marks), 'mark')} join the entrance to the exit.")
