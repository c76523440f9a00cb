"""Grades maze assignments: judges what is legal, and shows the evidence.

Only the names in `__all__` are public. They load on first use, since pytest imports this package in every project.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from mazegrade.api import check
    from mazegrade.batch import grade
    from mazegrade.errors import AssignmentError, GraderError, UsageError
    from mazegrade.model.report import CheckResult, Report

__all__ = ["AssignmentError", "CheckResult", "GraderError", "Report", "UsageError", "check", "grade"]

_HOMES = {
    "check": "api",
    "grade": "batch",
    "Report": "model.report",
    "CheckResult": "model.report",
    "AssignmentError": "errors",
    "GraderError": "errors",
    "UsageError": "errors",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
