"""Helpers for every test."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

FIXTURES = Path(__file__).resolve().parent.parent / "fixtures"


def require_tool(name):
    """The tool's path. Without it the test is skipped, which CI counts as a failure."""
    return shutil.which(name) or pytest.skip(f"{name} is not installed")


def mazegrade(*arguments, **options):
    """Run the real command."""
    command = [sys.executable, "-m", "mazegrade", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", timeout=300, check=False, **options)
