"""Builds a project: with javac, for the harness, or by the assignment's own command."""

import shlex
from collections.abc import Sequence

from mazegrade.errors import GraderError
from mazegrade.languages import tools
from mazegrade.languages.contract import Program
from mazegrade.languages.java import harness
from mazegrade.languages.java.binaries import Class, library_jars, remove_stale, seed_classes, seed_jar
from mazegrade.languages.java.compiler import OURS, Errors, are_only_drivers, are_strays, first_errors
from mazegrade.languages.java.lacks import lack_in_build
from mazegrade.languages.java.project import CLASSES, Project, classes_of, open_project
from mazegrade.languages.java.rewrite import drop_animation
from mazegrade.languages.java.sources import Source, reach
from mazegrade.languages.java.starts import find_starts, jdk_environment, require_command
from mazegrade.model.assignment import Assignment
from mazegrade.model.program import Build
from mazegrade.projects import project_files
from mazegrade.sandbox import tree
from mazegrade.sandbox.command import Command, Workspace

_NAMES_SHOWN = 4


def build(workspace: Workspace, assignment: Assignment) -> Program:
    """Raises GraderError where this machine lacks a JDK that is new enough, or a library that the program needs."""
    tree.remove(workspace.project / OURS)
    project = open_project(workspace, assignment)
    remove_stale(project.folder, [*project.sources, *project.spare_copies], project.supplied)
    project.adapt_own_junit()
    if assignment.run.build:
        program = _build_by_command(project)
        if not (program.build.ok and assignment.run.harness):
            return program
    if not project.sources:
        return _failure("There is nothing to compile", "The project holds no .java file with any code in it.")
    for jar in library_jars(project.folder, project.sources, project.supplied):
        seed_jar(project.folder / jar)
    return _build_harness(project) if assignment.run.harness else _build_with_javac(project)


def _build_with_javac(project: Project) -> Program:
    libraries = project.libraries(project.sources)
    named = [source for source in project.sources if _is_named_main(source, project.assignment.run.main)]

    def can_spare(broken: set[Source]) -> bool:
        if named:
            return broken.isdisjoint(reach(named, project.sources))
        return are_strays(broken, project.sources) or are_only_drivers(broken, project.sources)

    built, errors = project.javac(libraries, CLASSES).compile_what_can_be(project.sources, can_spare)
    broken = {source for source in project.sources if str(source.path) in errors}
    if not built or (broken and not named and not are_strays(broken, project.sources)):
        # A draft or a test that lacks a library does not excuse a typo in the program.
        program = reach(named or [source for source in project.sources if source.has_main], project.sources)
        paths = {str(source.path) for source in broken & program} or errors.keys()
        _blame_machine(project, {path: errors[path] for path in sorted(paths)})
    if not built:
        return _not_compiled(project, project.sources, errors)
    project.remember_left_out(errors)
    classes = seed_classes(project.folder, CLASSES)
    how = _how_compiled(project, project.sources, errors)
    starts = find_starts(project, classes, [CLASSES, *libraries])
    return Program(Build(True, "java", how, first_errors(errors)), starts, _entropy(project, classes))


def _blame_machine(project: Project, errors: Errors) -> None:
    """Raises GraderError if these errors come of a javac that is too old, or of a missing library."""
    if lack := lack_in_build(project, errors):
        raise GraderError(lack)


def _is_named_main(source: Source, main: str | None) -> bool:
    return main is not None and main.removesuffix(".java") in (*source.class_names, *source.types)


def _build_harness(project: Project) -> Program:
    missing = harness.missing_skeleton(project.sources)
    if missing:
        return _failure("The skeleton's classes are not all there", f"No source file declares {', '.join(missing)}.")
    needed = harness.needed_sources(project)
    sources = sorted(reach(needed, project.sources), key=project.sources.index)
    ours = harness.own_sources()
    libraries = project.libraries(sources)
    javac = project.javac(libraries, CLASSES)
    essential = {*harness.skeleton_sources(project), *ours}
    built, errors = javac.compile_what_can_be([*sources, *ours], essential.isdisjoint)
    _blame_machine(project, errors)
    if not built:
        return _not_compiled(project, sources, harness.students_errors(errors))
    classes = seed_classes(project.folder, CLASSES, drop_animation)
    how = _how_compiled(project, sources, errors)
    start = harness.start(project, [CLASSES, *libraries])
    return Program(Build(True, "java", how, first_errors(errors)), (start,), _entropy(project, classes))


def _build_by_command(project: Project) -> Program:
    argv = project.assignment.run.build
    require_command(project, argv[0])
    libraries = project.libraries(project.sources)
    environment = jdk_environment(project, [".", *libraries])
    command = Command(argv, env=environment, readable=project.toolchain.readable)
    done = project.workspace.build(command, project.assignment.limits)
    if done.ending != "ok":
        log = (done.stdout + done.stderr).decode(errors="replace")
        named = [source for source in project.sources if f"{source.path.name}:" in log]
        _blame_machine(project, {str(source.path): [log] for source in named} or {"": [log]})
        return _failure(f"{shlex.join(argv)} failed", tools.first_errors(done).replace(str(project.folder), "."))
    classes = seed_classes(project.folder, ".")
    for file in project_files(project.folder):
        if file.suffix == ".jar":
            seed_jar(project.folder / file)
    roots = dict.fromkeys(str(each.root) for each in classes)
    starts = find_starts(project, classes, [*roots, *libraries])
    return Program(Build(True, "java", f"Built with {shlex.join(argv)}"), starts, _entropy(project, classes))


def _failure(how: str, log: str) -> Program:
    return Program(Build(False, "java", how, log))


def _not_compiled(project: Project, sources: Sequence[Source], errors: Errors) -> Program:
    """A test's errors come last: they often follow from the others, and never stop a build that has a main."""
    tests = {str(source.path) for source in sources if source.is_test}
    ordered = dict(sorted(errors.items(), key=lambda item: item[0] in tests))
    how = f"javac {project.toolchain.release} could not compile the project's {_files(len(sources))}"
    return _failure(how, first_errors(ordered))


def _how_compiled(project: Project, sources: Sequence[Source], errors: Errors) -> str:
    how = f"Built with javac from {_files(len(sources) - len(errors))}"
    if errors:
        how += f", without {_some(list(errors))}, which did not compile"
    if project.spare_copies:
        how += f", passing over {_some([str(source.path) for source in project.spare_copies])} as second copies"
    return how


def _files(number: int) -> str:
    return "1 file" if number == 1 else f"{number} files"


def _some(names: Sequence[str]) -> str:
    more = f" and {len(names) - _NAMES_SHOWN} more" if len(names) > _NAMES_SHOWN else ""
    return ", ".join(names[:_NAMES_SHOWN]) + more


def _entropy(project: Project, classes: Sequence[Class]) -> str | None:
    if any(word.endswith(".java") for word in project.assignment.run.command):
        return "a command that compiles the sources afresh"
    own = classes_of([source for source in project.sources if not source.is_test], classes)
    return next((each.entropy for each in own if each.entropy), None)
