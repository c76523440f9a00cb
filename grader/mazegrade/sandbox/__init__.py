"""Builds and runs a student's project in a private copy, under limits. Nothing here reads a maze."""

from mazegrade.sandbox.bubblewrap import sandbox_problem
from mazegrade.sandbox.workspace import open_workspace

__all__ = ["open_workspace", "sandbox_problem"]
