"""The hex-tunnel course: its parameter files and its Java harness."""

from __future__ import annotations

from typing import TYPE_CHECKING

from mazegrade.languages.language import HARNESSES, Harness, Program
from mazegrade.model.assignment import Assignment

if TYPE_CHECKING:
    from mazegrade.sandbox.command import Workspace


def _build(workspace: Workspace, assignment: Assignment) -> Program:
    from mazegrade.presets.hex_tunnel.harness import build

    return build(workspace, assignment)


HARNESSES.add("maze-classes", Harness("java", _build))
