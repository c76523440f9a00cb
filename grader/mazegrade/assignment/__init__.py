"""assignment.toml: its schema, its loader and the presets."""

from mazegrade.assignment.load import PRESETS, assignment_files, load_assignment, preset_text
from mazegrade.model.assignment import NO_ASSIGNMENT, Assignment

__all__ = ["NO_ASSIGNMENT", "PRESETS", "Assignment", "assignment_files", "load_assignment", "preset_text"]
