"""Java projects, and their JUnit tests."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from mazegrade.languages.language import Language, Need, Program, TestResults
from mazegrade.model.assignment import Assignment, RunRules
from mazegrade.model.program import Run
from mazegrade.projects import SUFFIXES

if TYPE_CHECKING:
    from mazegrade.languages.supplied import Supplied
    from mazegrade.sandbox.command import Workspace


class Java(Language):
    title, suffixes = "Java", SUFFIXES["Java"]

    def build(self, workspace: Workspace, assignment: Assignment, supplied: Supplied) -> Program:
        from mazegrade.languages.java.program import build

        return build(workspace, assignment)

    def lack_in_run(self, crashed: Run, workspace: Workspace, rules: RunRules) -> str | None:
        from mazegrade.languages.java.lacks import lack_in_run

        return lack_in_run(crashed)

    def run_tests(self, workspace: Workspace, assignment: Assignment) -> TestResults:
        from mazegrade.languages.java.junit import run_tests

        return run_tests(workspace, assignment)

    def needs(self, assignment: Assignment | None) -> Iterable[Need]:
        from mazegrade.languages.java.lacks import needs

        return needs(assignment)
