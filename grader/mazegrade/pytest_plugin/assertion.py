"""The assertion for a student's own tests."""

import json
import os
from collections.abc import Mapping
from typing import Any

import pytest

from mazegrade.api import check
from mazegrade.assignment import NO_ASSIGNMENT, load_assignment
from mazegrade.model.report import Report
from mazegrade.pipeline.examine import examine_output
from mazegrade.report.faults import group_faults
from mazegrade.report.terminal import fault_text
from mazegrade.scoring import score

PrintedMaze = str | bytes | Mapping[str, Any] | os.PathLike[str]


def assert_maze(output: PrintedMaze, assignment: str | os.PathLike[str] | None = None) -> Report:
    """`output` is printed text, a maze's JSON as a dict, or a Path. With no assignment it is held to its own claims."""
    __tracebackhide__ = True
    rules = NO_ASSIGNMENT if assignment is None else load_assignment(assignment)
    if isinstance(output, os.PathLike):
        report = check(output, rules)
    else:
        report = score(examine_output(_as_bytes(output), "output", rules), rules)
    faults = [fault.first for fault in group_faults(report) if fault.first.status != "warning"]
    if faults:
        pytest.fail("\n\n".join(map(fault_text, faults)))
    return report


def _as_bytes(output: str | bytes | Mapping[str, Any]) -> bytes:
    if isinstance(output, bytes):
        return output
    return (output if isinstance(output, str) else json.dumps(output)).encode(errors="replace")
