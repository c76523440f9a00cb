"""Builds and starts Java projects, and runs their JUnit tests."""

from mazegrade.run.java.junit import run_tests
from mazegrade.run.java.lacks import lack_in_run
from mazegrade.run.java.machine import Need, needs
from mazegrade.run.java.program import build

__all__ = ["Need", "build", "lack_in_run", "needs", "run_tests"]
