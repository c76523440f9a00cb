"""Mazes and claims -> check results. Each id prefix has one file or folder, and none does any I/O."""

from mazegrade.checks.base import check_ids, outside_checks
from mazegrade.checks.runner import run_checks

__all__ = ["check_ids", "outside_checks", "run_checks"]
