"""Mazes and claims -> check results. One topic a module; none does any I/O."""

from mazegrade.checks.runner import run_checks

__all__ = ["run_checks"]
