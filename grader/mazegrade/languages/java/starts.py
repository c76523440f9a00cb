"""The ways to start a built project, the likeliest first."""

import os
import shlex
import shutil
from collections.abc import Iterator, Sequence
from dataclasses import replace

from mazegrade.languages.java.binaries import Class
from mazegrade.languages.java.junit import input_argument, runner_arguments, tests_read_input, ways_to_type
from mazegrade.languages.java.project import JavaProject, classes_of
from mazegrade.languages.java.sources import Source, reach, weight, working_folder
from mazegrade.languages.java.toolchain import jvm_settings
from mazegrade.languages.starts import InputStyle, Start, input_styles
from mazegrade.languages.tools import require_program
from mazegrade.model.assignment import Case, RunRules
from mazegrade.sandbox.command import Command
from mazegrade.sandbox.workspace import SYSTEM_PATH

_MOST_MAINS = 5
_WINDOWS = frozenset({"JFrame", "JOptionPane", "JPanel", "Frame", "javafx"})


def find_starts(project: JavaProject, classes: Sequence[Class], class_path: Sequence[str]) -> tuple[Start, ...]:
    rules = project.assignment.run
    if rules.command:
        return (by_command(project, class_path, rules),)
    mains = [
        (each, source, reach([source], project.sources))
        for source in project.sources
        if source.has_main
        for each in classes_of([source], classes)
        if each.has_main
    ]
    if rules.main:
        wanted = rules.main.removesuffix(".java")
        mains = [main for main in mains if wanted in (main[0].name, main[0].name.rpartition(".")[2])]
    mains.sort(key=lambda main: _unlikeliness(main[2]))
    starts = [
        _by_main(project, class_path, each.name, source, style)
        for each, source, files in mains[:_MOST_MAINS]
        for style in input_styles(
            rules, reads_args=source.reads_args, reads_stdin=any(file.reads_stdin for file in files)
        )
    ]
    return (*starts, *(() if rules.main else _by_tests(project, classes, class_path)))


def _unlikeliness(files: set[Source]) -> tuple[bool, bool, int]:
    """The program is the main that drives the most code about mazes, unless it opens a window."""
    return not any(file.is_about_mazes for file in files), any(_WINDOWS & file.words for file in files), -weight(files)


def _by_main(project: JavaProject, class_path: Sequence[str], name: str, source: Source, style: InputStyle) -> Start:
    folder = working_folder(source, project.folder)

    def command(case: Case, seed: int) -> Command:
        java = project.java(folder, class_path, project.assignment.limits, seed, name, *style.args(case, seed))
        return replace(java, stdin=style.stdin(case, seed))

    return Start(f"java {name}, {style.how}", style.takes_size, command)


def _by_tests(project: JavaProject, classes: Sequence[Class], class_path: Sequence[str]) -> Iterator[Start]:
    """Many projects have no main, and print their mazes from their tests."""
    tests = [source for source in project.sources if source.is_test and classes_of([source], classes)]
    if not tests:
        return
    folder = working_folder(tests[0], project.folder)
    arguments = runner_arguments(project.sources, classes)

    def start(style: InputStyle, is_read: bool) -> Start:
        def command(case: Case, seed: int) -> Command:
            typed = style.stdin(case, seed)
            java = project.java(folder, class_path, project.assignment.limits, seed, *arguments, *input_argument(typed))
            return replace(java, stdin=typed)

        how = f"its JUnit tests, {style.how}" if is_read and style.typed else "its JUnit tests"
        return Start(how, is_read and style.takes_size, command, by_tests=True)

    is_read = tests_read_input(project, classes)
    yield from (start(style, is_read) for style in ways_to_type(project, is_read))


def by_command(project: JavaProject, class_path: Sequence[str], rules: RunRules) -> Start:
    """The assignment's own command. Every JVM that it starts gets our settings."""
    args = rules.args or ()
    style = InputStyle(shlex.join((*rules.command, *args)), args, rules.stdin or "", rules.command)
    require_command(project, rules.command[0])

    def command(case: Case, seed: int) -> Command:
        settings = (*jvm_settings(project.assignment.limits, seed), f"-Xbootclasspath/a:{project.toolchain.classes}")
        argv, environment = style.args(case, seed), jdk_environment(project, project.with_resources(class_path))
        if argv[0] == "java":  # the variable would make the JVM print a line, which would pass for the program's
            argv = ("java", *settings, *argv[1:])
        else:
            environment["JAVA_TOOL_OPTIONS"] = " ".join(f'"{word}"' if " " in word else word for word in settings)
        return Command(argv, ".", style.stdin(case, seed), environment, project.toolchain.readable)

    return Start(style.how, style.takes_size, command)


def require_command(project: JavaProject, name: str) -> None:
    """Raises GraderError if the first word of an assignment's command is neither the JDK's nor the system's."""
    if not shutil.which(name, path=project.toolchain.jdk.tool("")):
        require_program(project.workspace, name)


def jdk_environment(project: JavaProject, class_path: Sequence[str]) -> dict[str, str]:
    """What lets a plain `javac` or `java` in the assignment's commands find our JDK and the project's classes."""
    home = project.toolchain.jdk.home
    usual = os.environ.get("PATH", SYSTEM_PATH) if project.workspace.not_sandboxed else SYSTEM_PATH
    return {
        "JAVA_HOME": str(home),
        "PATH": os.pathsep.join([str(home / "bin"), usual]),
        "CLASSPATH": os.pathsep.join([*class_path, str(project.toolchain.classes)]),
    }
