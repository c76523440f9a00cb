"""Grades a whole class: in parallel, and able to go on after an interruption."""

import os
from pathlib import Path

from mazegrade.batch.options import Options
from mazegrade.model.assignment import Assignment
from mazegrade.model.report import Report

__all__ = ["grade"]

_PathLike = str | os.PathLike[str]


def grade(
    source: _PathLike,
    assignment: _PathLike | Assignment,
    out: _PathLike | None = None,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    sandbox: bool = True,
    marks: _PathLike | None = None,
    gradebook: _PathLike | None = None,
    column: str | None = None,
    scale: bool = False,
    plain: bool = False,
    groups: _PathLike | None = None,
    depth: int | None = None,
) -> list[Report]:
    """Grade a folder, an archive or an LMS download, as `mazegrade grade` does. Returns one report a student.

    Without `out` nothing is written or remembered. Raises UsageError, before any work, for input that cannot be used.
    """
    # Late, because every worker imports this package and needs none of the gradebook or the pages.
    from mazegrade.assignment import load_assignment
    from mazegrade.batch.grading import grade_class

    options = Options(
        out=None if out is None else Path(out),
        jobs=jobs,
        scheduler=scheduler,
        sandbox=sandbox,
        marks=None if marks is None else Path(marks),
        gradebook=None if gradebook is None else Path(gradebook),
        column=column,
        scale=scale,
        plain=plain,
        groups=None if groups is None else Path(groups),
        depth=depth,
    )
    return grade_class(Path(source), load_assignment(assignment), options).reports
