"""Picks the toolchain for a project."""

import shlex

from mazegrade.assignment.model import Assignment
from mazegrade.model.program import Build
from mazegrade.run import native, python
from mazegrade.run.contract import Command, Program, Workspace
from mazegrade.run.launcher import given_start
from mazegrade.run.sources import detect_language
from mazegrade.run.tools import first_errors, require_program


def build_program(workspace: Workspace, assignment: Assignment) -> Program:
    """Build the project once. Raises GraderError where this machine lacks a tool."""
    rules = assignment.run
    language = "java" if rules.harness else rules.language or _language_of_command(rules.command)
    language = language or detect_language(workspace.project)
    if language == "java":
        from mazegrade.run import java

        return java.build(workspace, assignment)
    native.remove_stale_builds(workspace.project)
    built_by = None
    if rules.build:
        require_program(workspace, rules.build[0])
        built_by = f"Built with {shlex.join(rules.build)}"
        base = python.environment(workspace) if language == "python" else native.build_environment()
        done = workspace.build(Command(rules.build, env=base.env, readable=base.readable), assignment.limits)
        if done.ending != "ok":
            return Program(Build(False, language or "unknown", f"{shlex.join(rules.build)} failed", first_errors(done)))
    if language == "python":
        return python.build(workspace, assignment)
    if language:
        return native.build(workspace, assignment, language, built_by)
    if not rules.command:
        return Program(Build(False, "unknown", "No Java, C, C++ or Python source file was found"))
    require_program(workspace, rules.command[0])
    start = given_start(rules, Command(rules.command[:1]))
    build = Build(True, "unknown", built_by or "Nothing was built")
    return Program(build, (start,), "a language into which no seed can be injected")


def _language_of_command(command: tuple[str, ...]) -> str | None:
    return "python" if command and python.is_interpreter(command[0]) else None
