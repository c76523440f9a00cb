"""Runs the student's JUnit tests and the instructor's, and measures what the student's cover."""

import json
import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path, PurePosixPath

from mazegrade.errors import GraderError
from mazegrade.languages.java.assertions import checks_nothing, reads_input
from mazegrade.languages.java.binaries import Class, read_classes, seed_classes
from mazegrade.languages.java.compiler import OURS, Errors, first_errors, seen_from
from mazegrade.languages.java.display import display_lines
from mazegrade.languages.java.jdk import JACOCO, JUNIT4, JUNIT5
from mazegrade.languages.java.lacks import lack_in_build
from mazegrade.languages.java.project import CLASSES, JavaProject, classes_of, open_project
from mazegrade.languages.java.sources import Source, junit_versions, parse_source, reach, working_folder
from mazegrade.languages.starts import InputStyle, input_styles
from mazegrade.model.assignment import Assignment, Case, Limits
from mazegrade.model.program import Coverage, Run, TestRun
from mazegrade.sandbox import tree
from mazegrade.sandbox.command import Workspace
from mazegrade.text import decode

_TESTED = f"{OURS}/tested"
_INSTRUCTORS = f"{OURS}/instructor"
_FRAMEWORKS = {JUNIT4: "mazegrade.JUnit4", JUNIT5: "mazegrade.JUnit5"}
_EVENT = b"mazegrade ["
_SEED = 1
_JUNITS_OWN_SECONDS = 3
_LEAST_COVERED_SHOWN = 5
_STOPPED = {
    "ok": "ended the whole program, as System.exit does",
    "crash": "ended the whole program, as System.exit or a crash does",
    "cpu": "ran past the limit on CPU time",
    "wall": "ran past the limit on time",
    "input": "waited for input that never came",
}
_ANY_CASE = Case("", 4, 4)
_HELPER = re.compile(r"(?i)test|assert|check|verif|valid")  # in the name of a class that checks for the tests

_Ran = tuple[Run, list[list[str]]]  # with the events that Tests.java reported
MachineFault = tuple[str, str]  # a check's id, and why this machine cannot judge it


@dataclass(frozen=True)
class _Compiled:
    class_path: list[str]
    classes: list[Class]
    left_out: Errors


def run_tests(
    workspace: Workspace, assignment: Assignment
) -> tuple[tuple[TestRun, ...], Coverage | None, tuple[MachineFault, ...]]:
    """Call it after a `build` that succeeded in this workspace. It runs only what the assignment asks for."""
    rules = assignment.tests
    if not (rules.student or rules.instructor or rules.coverage is not None):
        return (), None, ()
    project = open_project(workspace, assignment)
    compiled = _compiled(project)
    runs: list[TestRun] = []
    coverage: Coverage | str | None = None
    faults: dict[str, str] = {}
    if rules.student or rules.coverage is not None:
        if lack := lack_in_build(project, _errors_of_tests(project, compiled)):
            faults |= {"tests.pass": lack} if rules.student else {}
            coverage = lack if rules.coverage is not None else None
        else:
            students, coverage = _run_students(project, compiled)
            runs.append(students)
    if rules.instructor:
        instructors = _run_instructors(project, compiled)
        if isinstance(instructors, str):
            faults["tests.pass"] = instructors
        else:
            runs.append(instructors)
    if isinstance(coverage, str):
        return tuple(runs), None, (*faults.items(), ("tests.coverage", coverage))
    return tuple(runs), coverage, tuple(faults.items())


def tests_read_input(project: JavaProject, classes: Sequence[Class]) -> bool:
    tests = [source for source in project.sources if source.is_test]
    if not any(source.reads_stdin for source in reach(tests, project.sources)):
        return False
    return reads_input(project.call_graph(classes), _internal_names(classes_of(tests, classes)))


def ways_to_type(project: JavaProject, is_read: bool) -> list[InputStyle]:
    """What to put on the tests' standard input, likeliest first. They take no arguments."""
    rules = replace(project.assignment.run, args=None)
    return list(input_styles(rules, reads_args=False, reads_stdin=is_read))


def input_argument(typed: bytes) -> list[str]:
    return [f"input={len(typed)}"] if typed else []


def runner_arguments(sources: Sequence[Source], classes: Sequence[Class]) -> list[str]:
    """What Tests.java needs to run the tests among these sources, and those that other classes inherit from them."""
    names = {name for source in sources if source.is_test for name in source.types}
    holders = [source for source in sources if not names.isdisjoint(source.words)]
    return [
        "mazegrade.Tests",
        *(f"framework={_FRAMEWORKS[version]}" for version in junit_versions(holders)),
        *(f"class={each.name}" for each in classes_of(holders, classes)),
    ]


def _compiled(project: JavaProject) -> _Compiled:
    libraries = project.libraries(project.sources)
    if project.assignment.run.build or project.assignment.run.harness:  # those builds need not compile the tests
        _, errors = project.javac(libraries, _TESTED).compile_what_can_be(project.sources, lambda _: True)
        return _Compiled([_TESTED, *libraries], seed_classes(project.folder, _TESTED), errors)
    return _Compiled([CLASSES, *libraries], read_classes(project.folder, CLASSES), project.left_out())


def _students_tests(project: JavaProject) -> list[Source]:
    return [source for source in project.sources if source.is_test and not source.is_supplied]


def _errors_of_tests(project: JavaProject, compiled: _Compiled) -> Errors:
    """Those in the student's tests, and in the files that the tests need."""
    paths = {str(source.path) for source in reach(_students_tests(project), project.sources)}
    return {path: errors for path, errors in compiled.left_out.items() if path in paths}


def _run_students(project: JavaProject, compiled: _Compiled) -> tuple[TestRun, Coverage | str | None]:
    """With the coverage, or why this machine cannot measure it, or None if it is not asked for or the tests hang."""
    tests = _students_tests(project)
    broken = {path: errors for path, errors in compiled.left_out.items() if path in {str(test.path) for test in tests}}
    uncompiled = f"{', '.join(broken)} did not compile.\n{first_errors(broken)}" if broken else ""
    if not classes_of(tests, compiled.classes):
        return TestRun("student", 0, problem=uncompiled), None
    folder = working_folder(tests[0], project.folder)
    own = [source for source in project.sources if not source.is_supplied]
    arguments = runner_arguments(own, compiled.classes)
    asked = project.assignment.tests.coverage is not None
    jacoco = list(map(str, project.toolchain.libraries[JACOCO])) if asked else []
    code = classes_of(_code_under_test(own), compiled.classes)
    if jacoco:
        measured = code or classes_of(own, compiled.classes)
        arguments += [f"measure={seen_from(folder, str(each.path))}" for each in measured]
    run_with = partial(_run, project, folder, [*compiled.class_path, *jacoco], arguments)
    run, events = _with_best_input(project, tests_read_input(project, compiled.classes), run_with)
    graph = project.call_graph(compiled.classes)
    helpers = [source for source in project.sources if _HELPER.search(source.path.stem)]
    of_tests = graph.classes.keys() - _internal_names(code) | _internal_names(classes_of(helpers, code))
    passed = [event[1] for event in events if event[0] == "passed"]
    empty = {name for name in {name.partition("[")[0] for name in passed} if checks_nothing(name, graph, of_tests)}
    outcome = _outcome(TestRun("student", 0, problem=uncompiled), tests, run, events)
    outcome = replace(outcome, empty=tuple(sorted(name for name in passed if name.partition("[")[0] in empty)))
    return outcome, _coverage(events, display_lines(graph)) if jacoco else JACOCO.missing if asked else None


def _with_best_input(project: JavaProject, is_read: bool, run_with: Callable[[bytes], _Ran]) -> _Ran:
    """Tests that read input are given the smallest case's size, in one way after another until they pass."""
    sized = [case for case in project.assignment.cases if not case.default_size]
    case = min(sized, key=lambda case: case.rows * case.cols, default=_ANY_CASE)
    tried = []
    for style in ways_to_type(project, is_read):
        run, events = run_with(style.stdin(case, _SEED))
        kinds = Counter(event[0] for event in events)
        tried.append((kinds["passed"], (run, events)))
        all_passed = kinds["finished"] and not kinds["failed"]
        timed_out = kinds["stopped"] or run.ending in ("cpu", "wall")
        if all_passed or timed_out or not kinds["read"]:
            break
    return max(tried, key=lambda attempt: attempt[0])[1]


def _internal_names(classes: Sequence[Class]) -> set[str]:
    return {each.name.replace(".", "/") for each in classes}


def _code_under_test(sources: Sequence[Source]) -> list[Source]:
    """Helpers in a folder of tests are not, unless the whole project lies in such a folder."""
    code = [source for source in sources if not source.is_test]
    return [source for source in code if {"test", "tests"}.isdisjoint(source.root.parts)] or code


def _run_instructors(project: JavaProject, compiled: _Compiled) -> TestRun | str:
    """Or else what this machine lacks to run them."""
    files = project.assignment.tests.instructor
    tests = [_in_students_package(name, data, project.sources) for name, data in files if name.endswith(".java")]
    for version in junit_versions(tests):
        if not project.junit(version):
            return f"The instructor's tests need {version.name}, but {version.missing}"
    class_path = [*(jar for version in junit_versions(tests) for jar in project.junit(version)), *compiled.class_path]
    folder = working_folder(project.sources[0], project.folder)
    try:
        # A file that does not fit the student's classes costs its own tests, and not the other files'.
        _, errors = project.javac(class_path, _INSTRUCTORS).compile_what_can_be(tests, lambda _: True)
        problem = f"{', '.join(errors)} did not compile with this project.\n{first_errors(errors)}" if errors else ""
        outcome = TestRun("instructor", 0, problem=problem)
        sound = [test for test in tests if str(test.path) not in errors]
        classes = classes_of(sound, seed_classes(project.folder, _INSTRUCTORS))
        if not classes:
            return outcome
        with _lent(project.folder / folder, [(name, data) for name, data in files if not name.endswith(".java")]):
            run, events = _run(project, folder, [_INSTRUCTORS, *class_path], runner_arguments(sound, classes))
        return _outcome(outcome, tests, run, events)
    finally:
        tree.remove(project.folder / _INSTRUCTORS)


@contextmanager
def _lent(folder: Path, files: Sequence[tuple[str, bytes]]) -> Iterator[None]:
    """Put the instructor's data files where the tests start, in place of any of the student's of those names."""
    theirs = {name: (folder / name).read_bytes() for name, _ in files if (folder / name).is_file()}
    try:
        for name, data in files:
            tree.remove(folder / name)
            (folder / name).write_bytes(data)
        yield
    finally:
        for name, _ in files:
            tree.remove(folder / name)
            if name in theirs:
                (folder / name).write_bytes(theirs[name])


def _in_students_package(name: str, data: bytes, sources: Sequence[Source]) -> Source:
    """Students choose their own packages, so a test that declares none joins that of the classes which it names."""
    test = parse_source(PurePosixPath(name), decode(data))
    named = Counter(source.package for source in sources if not source.is_test and test.words & set(source.types))
    package = named.most_common(1)[0][0] if named else ""
    return test if test.package or not package else parse_source(test.path, f"package {package}; {test.text}")


def _run(
    project: JavaProject, folder: PurePosixPath, class_path: Sequence[str], arguments: Sequence[str], typed: bytes = b""
) -> _Ran:
    # The limits are meant for one maze, and JUnit itself needs some of each.
    one = project.assignment.limits
    seconds = 2 * one.cpu_seconds + _JUNITS_OWN_SECONDS
    limits = Limits(
        cpu_seconds=seconds + _JUNITS_OWN_SECONDS,  # the runner gives up first, in time to report the coverage
        memory_mb=max(one.memory_mb, Limits.memory_mb),
        files_mb=max(one.files_mb, Limits.files_mb),
        processes=max(one.processes, Limits.processes),
    )
    arguments = ("-ea", *arguments, *input_argument(typed), "events=", f"cpu={seconds}")
    command = project.java(folder, class_path, limits, _SEED, *arguments)
    run = project.workspace.run(replace(command, stdin=typed), limits)
    events = []
    for line in run.stdout.splitlines():
        if line.startswith(_EVENT):
            with suppress(ValueError, RecursionError):  # the last line may be cut off
                events.append([*map(str, json.loads(line[len(_EVENT) - 1 :])), "", "", "", ""])
    if not events:
        raise GraderError(f"JUnit did not start ({run.ending}): {run.stderr.decode(errors='replace')[:1000]}")
    return run, events


def _outcome(before: TestRun, tests: Sequence[Source], run: Run, events: Sequence[Sequence[str]]) -> TestRun:
    failures = {event[1]: event[2] for event in reversed(events) if event[0] == "failed"}
    problems = [before.problem] if before.problem else []
    if not any(event[0] == "finished" for event in events):
        last = [event for event in events if event[0] in ("ready", "started", "passed", "failed")][-1:]
        culprit = last[0][1] if last and last[0][0] == "started" else "The tests"
        ending = "cpu" if any(event[0] == "stopped" for event in events) else run.ending
        problems.insert(0, f"{culprit} {_STOPPED.get(ending, f'went past the limit on {ending}')}.")
    passed = sum(event[0] == "passed" for event in events)
    # A file that does not compile, a test that ends the run and a failed set-up each keep tests from running.
    unseen = sum(test.test_count for test in tests) - passed - len(failures)
    unrun = max(unseen, len(problems)) if problems or failures else 0
    failed = tuple(sorted(failures.items()))
    return replace(before, passed=passed, failures=failed, problem=" ".join(problems), unrun=unrun)


def _coverage(events: Sequence[Sequence[str]], on_display: Mapping[str, set[int]]) -> Coverage | str | None:
    for event in events:
        if event[0] == "unmeasured":
            return f"JaCoCo cannot measure this project's classes: {event[1]}"
    if not any(event[0] == "measured" for event in events):
        return None
    files, excused = [], 0
    for _, path, covered, missed_lines, *_ in (
        event for event in events if event[0] == "lines" and event[2].isdecimal()
    ):
        missed = set(map(int, re.findall(r"\d{1,9}", missed_lines)))
        counted = missed - on_display.get(path, set())
        excused += len(missed) - len(counted)
        files.append((PurePosixPath(path).stem, int(covered), int(covered) + len(counted)))
    wanting = sorted((file for file in files if file[1] < file[2]), key=lambda file: (file[1] - file[2], file[0]))
    return Coverage(
        sum(file[1] for file in files), sum(file[2] for file in files), tuple(wanting[:_LEAST_COVERED_SHOWN]), excused
    )
