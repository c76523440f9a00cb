"""Python projects. They may import the libraries that are installed with the interpreter that runs them."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from mazegrade.languages.language import Language, Need, Program
from mazegrade.model.assignment import Assignment, RunRules
from mazegrade.model.program import Run
from mazegrade.projects import SUFFIXES

if TYPE_CHECKING:
    from mazegrade.languages.supplied import Supplied
    from mazegrade.sandbox.command import Workspace


class Python(Language):
    title, suffixes = "Python", SUFFIXES["Python"]
    interpreters = ("python", "python3")

    def build(self, workspace: Workspace, assignment: Assignment, supplied: Supplied) -> Program:
        from mazegrade.languages.python.program import build

        return build(workspace, assignment, supplied)

    def lack_in_run(self, crashed: Run, workspace: Workspace, rules: RunRules) -> str | None:
        from mazegrade.languages.python.lacks import lack_in_run

        return lack_in_run(crashed, workspace, rules)

    def needs(self, assignment: Assignment | None) -> Iterable[Need]:
        from mazegrade.languages.python.lacks import needs

        return needs(assignment.run if assignment else RunRules())
