"""Builds and starts Java projects, and runs their JUnit tests."""

from mazegrade.languages.java.junit import run_tests
from mazegrade.languages.java.lacks import lack_in_run
from mazegrade.languages.java.machine import Need, needs
from mazegrade.languages.java.program import build

__all__ = ["Need", "build", "lack_in_run", "needs", "run_tests"]
