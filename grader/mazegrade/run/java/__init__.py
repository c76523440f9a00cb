"""Builds and starts Java projects, and runs their JUnit tests."""

from mazegrade.run.java.junit import run_tests
from mazegrade.run.java.program import build

__all__ = ["build", "run_tests"]
