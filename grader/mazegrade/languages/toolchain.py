"""Picks the toolchain for a project."""

import shlex

from mazegrade.languages import native, python
from mazegrade.languages.contract import Program
from mazegrade.languages.launcher import given_start
from mazegrade.languages.sources import SUFFIXES, detect_language
from mazegrade.languages.supplied import Supplied, lay_supplied
from mazegrade.languages.tools import first_errors, require_program
from mazegrade.model.assignment import Assignment
from mazegrade.model.program import Build
from mazegrade.sandbox.command import Command, Workspace


def build_program(workspace: Workspace, assignment: Assignment) -> Program:
    """Build the project once. Raises GraderError where this machine lacks a tool or a library."""
    rules = assignment.run
    supplied = lay_supplied(workspace.project, rules.supplied)
    language = "java" if rules.harness else rules.language or _language_of_command(rules.command)
    language = language or detect_language(workspace.project, supplied.paths)
    if language == "java":
        from mazegrade.languages import java

        return java.build(workspace, assignment)
    native.remove_stale_builds(workspace.project, supplied.paths)
    built_by = None
    if rules.build:
        if failure := _run_given_build(workspace, assignment, language, supplied):
            return Program(failure)
        built_by = f"Built with {shlex.join(rules.build)}"
    if language == "python":
        return python.build(workspace, assignment, supplied)
    if language:
        return native.build(workspace, assignment, language, supplied, built_by)
    if not rules.command:
        return Program(Build(False, "unknown", "No Java, C, C++ or Python source file was found"))
    require_program(workspace, rules.command[0])
    start = given_start(rules, Command(rules.command[:1]))
    build = Build(True, "unknown", built_by or "Nothing was built")
    return Program(build, (start,), "a language into which no seed can be injected")


def languages_of(assignment: Assignment) -> frozenset[str]:
    """The languages in which the assignment may be done."""
    rules = assignment.run
    if assignment.submission.kind == "output":
        return frozenset()
    language = "java" if rules.harness else rules.language or _language_of_command(rules.command)
    return frozenset([language] if language else SUFFIXES.values())


def _run_given_build(
    workspace: Workspace, assignment: Assignment, language: str | None, supplied: Supplied
) -> Build | None:
    """Runs `[run] build`. Returns the failure, if it fails."""
    rules = assignment.run
    require_program(workspace, rules.build[0])
    if language == "python":
        base = python.environment(workspace, rules.python)
    else:
        base = native.build_environment(workspace, supplied)
    done = workspace.build(Command(rules.build, env=base.env, readable=base.readable), assignment.limits)
    if done.ending == "ok":
        return None
    how, log = f"{shlex.join(rules.build)} failed", first_errors(done)
    if language in ("c", "cpp"):
        return native.failed_build(native.open_project(workspace, assignment.limits, language, supplied), how, log)
    return Build(False, language or "unknown", how, log)


def _language_of_command(command: tuple[str, ...]) -> str | None:
    return "python" if command and python.is_interpreter(command[0]) else None
