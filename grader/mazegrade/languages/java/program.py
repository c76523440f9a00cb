"""Builds a project: with javac, or by the assignment's own command. A harness builds from the same steps."""

import shlex
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from mazegrade.errors import GraderError
from mazegrade.languages import tools
from mazegrade.languages.java.binaries import Class, library_jars, remove_stale, seed_classes, seed_jar
from mazegrade.languages.java.compiler import OURS, Errors, are_only_drivers, are_strays, first_errors
from mazegrade.languages.java.lacks import lack_in_build, lack_of_dependency
from mazegrade.languages.java.project import CLASSES, JavaProject, classes_of, open_project
from mazegrade.languages.java.sources import Source, reach
from mazegrade.languages.java.starts import by_command, find_starts, jdk_environment, require_command
from mazegrade.languages.language import Program, commands_of
from mazegrade.model.assignment import Assignment
from mazegrade.model.program import Build
from mazegrade.projects import project_files
from mazegrade.sandbox import tree
from mazegrade.sandbox.command import Command, Workspace

_NAMES_SHOWN = 4


def build(workspace: Workspace, assignment: Assignment) -> Program:
    """Raises GraderError where this machine lacks a JDK that is new enough, or a library that the program needs."""
    project = clean_project(workspace, assignment)
    return (
        build_by_command(project) if assignment.run.build else prepare_to_compile(project) or _build_with_javac(project)
    )


def clean_project(workspace: Workspace, assignment: Assignment, helpers: Sequence[Path] = ()) -> JavaProject:
    """Open the project, with no trace of an earlier build. `helpers` are sources to compile with our own classes."""
    tree.remove(workspace.project / OURS)
    project = open_project(workspace, assignment, helpers)
    remove_stale(project.folder, [*project.sources, *project.spare_copies], project.supplied)
    project.adapt_own_junit()
    return project


def prepare_to_compile(project: JavaProject) -> Program | None:
    """Install the hooks in the project's jars. Returns a failed build if there is no source to compile."""
    if not project.sources:
        return failure("There is nothing to compile", "The project holds no .java file with any code in it.")
    if lack := lack_of_dependency(project):
        raise GraderError(lack)
    for jar in library_jars(project.folder, project.sources, project.supplied):
        seed_jar(project.folder / jar)
    return None


def _build_with_javac(project: JavaProject) -> Program:
    libraries = project.libraries(project.sources)
    # The class that the assignment starts is the program: a driver, say, beside which the student has a main too.
    commands = [command for command in commands_of(project.assignment) if command[:1] == ("java",)]
    names = [project.assignment.run.main, *(word for command in commands for word in command[1:])]
    named = [source for source in project.sources if any(_is_named_main(source, name) for name in names)]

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
        blame_machine(project, {path: errors[path] for path in sorted(paths)})
    if not built:
        return not_compiled(project, project.sources, errors)
    project.remember_left_out(errors)
    classes = seed_classes(project.folder, CLASSES)
    how = how_compiled(project, project.sources, errors)
    starts = find_starts(project, classes, [CLASSES, *libraries])
    return Program(
        Build(True, "java", how, first_errors(errors)),
        starts,
        uncontrolled_entropy(project, classes),
        partial(by_command, project, [CLASSES, *libraries]),
    )


def blame_machine(project: JavaProject, errors: Errors) -> None:
    """Raises GraderError if these errors come of a javac that is too old, or of a missing library."""
    if lack := lack_in_build(project, errors):
        raise GraderError(lack)


def _is_named_main(source: Source, main: str | None) -> bool:
    return main is not None and main.removesuffix(".java") in (*source.class_names, *source.types)


def build_by_command(project: JavaProject) -> Program:
    argv = project.assignment.run.build
    require_command(project, argv[0])
    libraries = project.libraries(project.sources)
    environment = jdk_environment(project, [".", *libraries])
    command = Command(argv, env=environment, readable=project.toolchain.readable)
    done = project.workspace.build(command, project.assignment.limits)
    if done.ending != "ok":
        log = (done.stdout + done.stderr).decode(errors="replace")
        named = [source for source in project.sources if f"{source.path.name}:" in log]
        blame_machine(project, {str(source.path): [log] for source in named} or {"": [log]})
        return failure(f"{shlex.join(argv)} failed", tools.first_errors(done).replace(str(project.folder), "."))
    classes = seed_classes(project.folder, ".")
    for file in project_files(project.folder):
        if file.suffix == ".jar":
            seed_jar(project.folder / file)
    roots = dict.fromkeys(str(each.root) for each in classes)
    starts = find_starts(project, classes, [*roots, *libraries])
    return Program(
        Build(True, "java", f"Built with {shlex.join(argv)}"),
        starts,
        uncontrolled_entropy(project, classes),
        partial(by_command, project, [*roots, *libraries]),
    )


def failure(how: str, log: str) -> Program:
    return Program(Build(False, "java", how, log))


def not_compiled(project: JavaProject, sources: Sequence[Source], errors: Errors) -> Program:
    """A test's errors come last: they often follow from the others, and never stop a build that has a main."""
    tests = {str(source.path) for source in sources if source.is_test}
    ordered = dict(sorted(errors.items(), key=lambda item: item[0] in tests))
    how = f"javac {project.toolchain.release} could not compile the project's {_files(len(sources))}"
    return failure(how, first_errors(ordered))


def how_compiled(project: JavaProject, sources: Sequence[Source], errors: Errors) -> str:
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


def uncontrolled_entropy(project: JavaProject, classes: Sequence[Class]) -> str | None:
    if any(word.endswith(".java") for command in commands_of(project.assignment) for word in command):
        return "a command that compiles the sources afresh"
    own = classes_of([source for source in project.sources if not source.is_test], classes)
    return next((each.entropy for each in own if each.entropy), None)
