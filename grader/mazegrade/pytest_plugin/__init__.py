"""Shows each check of an assignment.toml as a pytest test, and offers the `assert_maze` fixture.

pytest loads this module in every project on the machine, so the grader is imported only once it is needed.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

import pytest

if TYPE_CHECKING:
    from mazegrade.model.report import Report

FILE_NAME = "assignment.toml"
_OURS = re.compile(rb"maze|^\s*extends\s*=|\bcols\s*=", re.IGNORECASE | re.MULTILINE)


def pytest_addoption(parser: pytest.Parser) -> None:
    help = "the output file or project to check (default: the folder of assignment.toml)"
    parser.getgroup("mazegrade").addoption("--maze-submission", metavar="PATH", help=help)


def pytest_configure(config: pytest.Config) -> None:
    """`testpaths` would hide the repository's own assignment from a plain `pytest`."""
    assignment_file = config.rootpath / FILE_NAME
    if config.args_source is pytest.Config.ArgsSource.TESTPATHS and _is_ours(assignment_file):
        config.args.append(str(assignment_file))


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> pytest.Collector | None:
    if file_path.name != FILE_NAME or not _is_ours(file_path):
        return None
    from mazegrade.pytest_plugin.collection import AssignmentFile

    return AssignmentFile.from_parent(parent, path=file_path)


@pytest.fixture
def assert_maze() -> Callable[..., Report]:
    """assert_maze(output, assignment=None) fails the test, with the witness, unless the output passes every check."""
    from mazegrade.pytest_plugin import assertion

    return assertion.assert_maze


def _is_ours(path: Path) -> bool:
    """Other course tools have files of this name too. One of ours with a slip in it must still be reported."""
    try:
        return bool(_OURS.search(path.read_bytes().replace(b"\0", b"")))  # without its zeros, UTF-16 matches too
    except OSError:
        return False
