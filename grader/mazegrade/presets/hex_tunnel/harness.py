"""Drives the generators and solvers that students fill in on a skeleton which prints no maze."""

import json
import struct
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path, PurePosixPath

from mazegrade.errors import GraderError
from mazegrade.languages.java import bytecode as op
from mazegrade.languages.java import program as java
from mazegrade.languages.java.binaries import seed_classes
from mazegrade.languages.java.classfile import STATIC, ClassFile, Method, u2
from mazegrade.languages.java.compiler import Errors, first_errors
from mazegrade.languages.java.project import CLASSES, JavaProject
from mazegrade.languages.java.rewrite import skip_sleeps
from mazegrade.languages.java.sources import Source, parse_source, reach, working_folder
from mazegrade.languages.language import Program
from mazegrade.languages.starts import Start
from mazegrade.model.assignment import Assignment, Case, Limits
from mazegrade.model.program import STAND_IN, Build
from mazegrade.sandbox.command import Command, Workspace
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
_SOURCES = Path(__file__).with_name("src")
_OUR_FOLDER = "the grader's harness"
_SUPERVISOR_MB = 48


def build(workspace: Workspace, assignment: Assignment) -> Program:
    # The supervisor is compiled with the grader's own classes, since it must see the real clock.
    project = java.clean_project(workspace, assignment, [_SOURCES / "Supervisor.java"])
    if assignment.run.build and not (program := java.build_by_command(project)).build.ok:
        return program
    return java.prepare_to_compile(project) or _compile(project)


def _compile(project: JavaProject) -> Program:
    if missing := _missing_skeleton(project.sources):
        return java.failure(
            "The skeleton's classes are not all there", f"No source file declares {', '.join(missing)}."
        )
    sources = sorted(reach(_needed_sources(project), project.sources), key=project.sources.index)
    ours = _own_sources()
    libraries = project.libraries(sources)
    essential = {*_skeleton_sources(project), *ours}
    built, errors = project.javac(libraries, CLASSES).compile_what_can_be([*sources, *ours], essential.isdisjoint)
    java.blame_machine(project, errors)
    if not built:
        return java.not_compiled(project, sources, _students_errors(errors))
    classes = seed_classes(project.folder, CLASSES, _drop_animation)
    build = Build(True, "java", java.how_compiled(project, sources, errors), first_errors(errors))
    return Program(build, (_start(project, [CLASSES, *libraries]),), java.uncontrolled_entropy(project, classes))


def _missing_skeleton(sources: Sequence[Source]) -> list[str]:
    declared = {name for source in sources for name in source.class_names}
    return [name for name in _SKELETON if name not in declared]


def _skeleton_sources(project: JavaProject) -> list[Source]:
    return [source for source in project.sources if not set(_SKELETON).isdisjoint(source.class_names)]


def _needed_sources(project: JavaProject) -> list[Source]:
    """The skeleton, and the classes that the cases ask for. One that is missing or broken costs only its own cases."""
    names = set(_SKELETON)
    for case in project.assignment.cases:
        names.add(_class_for(_generator(case), GENERATORS))
        names.update(_class_for(solver, SOLVERS) for solver in case.solvers)
    return [source for source in project.sources if not names.isdisjoint(source.class_names)]


def _own_sources() -> list[Source]:
    """The part of the harness that is compiled against the student's own maze package."""
    files = ("MazeWorker.java", "MazeRecord.java")
    return [parse_source(PurePosixPath(_OUR_FOLDER, file), (_SOURCES / file).read_text("utf-8")) for file in files]


def _students_errors(errors: Errors) -> Errors:
    """Errors in our files follow from those in the student's, or else from a skeleton that was changed."""
    theirs = {path: messages for path, messages in errors.items() if not path.startswith(_OUR_FOLDER)}
    changed = "The skeleton's public classes, fields or methods were changed, so the grader cannot call them:"
    return theirs or {"": [changed], **errors}


def _start(project: JavaProject, class_path: Sequence[str]) -> Start:
    folder = working_folder(_needed_sources(project)[0], project.folder)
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


def _drop_animation(compiled: ClassFile) -> None:
    """Nobody watches the harness: pauses take no time, and the skeleton's StdDraw opens no window."""
    skip_sleeps(compiled)

    def emptied(method: Method, code: bytes) -> bytes:
        if method.flags & STATIC and method.descriptor.endswith(")V") and method.name != "<clinit>":
            return code[:4] + struct.pack(">IB", 1, op.RETURN) + u2(0, 0)
        return code

    if compiled.name.rpartition("/")[2] == "StdDraw":
        compiled.edit_code(emptied)
