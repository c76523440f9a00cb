"""The presets a-maze-ing and menu-maze, on small programs."""

import pytest

from mazegrade.assignment import load_assignment
from mazegrade.scoring import score
from program_support import examined, faults
from support import FIXTURES, require_tool


@pytest.mark.parametrize(
    ("preset", "project", "mark", "failing"),
    [
        ("a-maze-ing", "correct", 100, set()),
        ("a-maze-ing", "one-loop", 90, {"maze.loops"}),
        ("menu-maze", "correct", 100, set()),
        ("menu-maze", "forgets-to-load", 88, {"menu.loads-back"}),
    ],
)
def test_a_fault_costs_its_own_marks(preset, project, mark, failing):
    if preset == "menu-maze":
        require_tool("javac")
    assignment = load_assignment(preset)
    report = score(examined(FIXTURES / "courses" / preset / project, assignment), assignment)
    assert (report.score, faults(report)) == (mark, failing)
