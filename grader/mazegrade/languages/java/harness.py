"""Drives the generators and solvers that students fill in on a skeleton which prints no maze."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import chain
from pathlib import PurePosixPath

from mazegrade.errors import GraderError
from mazegrade.languages.contract import Start
from mazegrade.languages.java.compiler import Errors
from mazegrade.languages.java.project import Project
from mazegrade.languages.java.sources import Source, parse_source, working_folder
from mazegrade.languages.java.toolchain import OUR_SOURCES
from mazegrade.model.assignment import Case, Limits
from mazegrade.model.program import STAND_IN
from mazegrade.sandbox.command import Command
from mazegrade.sandbox.watch import wall_seconds

GENERATORS = {
    "backtracker": "mazeGenerator.RecursiveBacktrackerGenerator",
    "prim": "mazeGenerator.ModifiedPrimsGenerator",
    "growing-tree": "mazeGenerator.GrowingTreeGenerator",
    "kruskal": "mazeGenerator.KruskalGenerator",
}
SOLVERS = {
    "wall-follower": "mazeSolver.WallFollowerSolver",
    "bidirectional-dfs": "mazeSolver.BiDirectionalRecursiveBacktrackerSolver",
    "bidirectional-bfs": "mazeSolver.BiDirectionalBFSSolver",
    "dfs": "mazeSolver.RecursiveBacktrackerSolver",
}
_SKELETON = (
    *(f"maze.{name}" for name in ("Maze", "NormalMaze", "HexMaze", "TunnelMaze", "Cell")),
    "mazeGenerator.MazeGenerator",
    "mazeSolver.MazeSolver",
)
_OUR_FOLDER = "the grader's harness"
_SUPERVISOR_MB = 48


def missing_skeleton(sources: Sequence[Source]) -> list[str]:
    declared = {name for source in sources for name in source.class_names}
    return [name for name in _SKELETON if name not in declared]


def skeleton_sources(project: Project) -> list[Source]:
    return [source for source in project.sources if not set(_SKELETON).isdisjoint(source.class_names)]


def needed_sources(project: Project) -> list[Source]:
    """The skeleton, and the classes that the cases ask for. One that is missing or broken costs only its own cases."""
    names = set(_SKELETON)
    for case in project.assignment.cases:
        names.add(_class_for(_generator(case), GENERATORS))
        names.update(_class_for(solver, SOLVERS) for solver in case.solvers)
    return [source for source in project.sources if not names.isdisjoint(source.class_names)]


def own_sources() -> list[Source]:
    """The part of the harness that is compiled against the student's own maze package."""
    files = ("MazeWorker.java", "MazeRecord.java")
    return [parse_source(PurePosixPath(_OUR_FOLDER, file), (OUR_SOURCES / file).read_text("utf-8")) for file in files]


def students_errors(errors: Errors) -> Errors:
    """Errors in our files follow from those in the student's, or else from a skeleton that was changed."""
    theirs = {path: messages for path, messages in errors.items() if not path.startswith(_OUR_FOLDER)}
    changed = "The skeleton's public classes, fields or methods were changed, so the grader cannot call them:"
    return theirs or {"": [changed], **errors}


def start(project: Project, class_path: Sequence[str]) -> Start:
    folder = working_folder(needed_sources(project)[0], project.folder)
    limits = project.assignment.limits

    def command(case: Case, seed: int) -> Command:
        room = replace(limits, memory_mb=limits.memory_mb - _SUPERVISOR_MB)
        worker = project.java(folder, class_path, room, seed, "mazegrade.MazeWorker", *_worker_arguments(case))
        # If every solver uses up its share, two are still left for the generator and the JVMs.
        shares = [int(1000 * limit / (len(case.solvers) + 2)) for limit in (limits.cpu_seconds, wall_seconds(limits))]
        fields = json.dumps({"version": 1, "case": case.name, "grid": case.grid, "generator": _generator(case)})[1:-1]
        solvers = " ".join(f"{solver}={_class_for(solver, SOLVERS)}" for solver in case.solvers)
        arguments = (*map(str, shares), STAND_IN, fields, solvers, *worker.argv)
        return replace(worker, argv=project.toolchain.java(Limits(), seed, (), "mazegrade.Supervisor", *arguments))

    return Start("the grader's harness, which calls the generators and solvers", True, command)


def _worker_arguments(case: Case) -> list[str]:
    kind = "hex" if case.grid == "hex" else "tunnel" if case.tunnels else "normal"
    ends = (case.entrance or (0, 0), case.exit or (case.rows - 1, case.cols - 1))
    numbers = chain((case.rows, case.cols), *ends, *chain(*case.tunnels))
    return [kind, _class_for(_generator(case), GENERATORS), *map(str, numbers)]


def _generator(case: Case) -> str:
    return case.generator or "backtracker"


def _class_for(name: str, classes: Mapping[str, str]) -> str:
    if name not in classes:
        raise GraderError(f"The assignment asks for {name}, but the harness knows only {', '.join(classes)}.")
    return classes[name]
