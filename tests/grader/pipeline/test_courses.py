"""The presets dante and turn-by-turn, on small programs."""

import shutil

import pytest

from mazegrade.assignment import load_assignment
from mazegrade.languages.java.jdk import find_jar
from mazegrade.scoring import score
from program_support import examined, faults, statuses
from support import FIXTURES, require_tool

COURSES = FIXTURES / "courses"


def marked(folder, preset):
    """The report, and the names of the rubric's items in which marks were lost."""
    assignment = load_assignment(preset)
    report = score(examined(folder, assignment), assignment)
    return report, {item.name for item in report.rubric if item.earned < item.points}


def test_dante_gives_a_right_program_full_marks():
    require_tool("make")
    report, _ = marked(COURSES / "dante/correct", "dante")
    assert (report.score, faults(report)) == (100, set())


def test_dante_charges_a_faulty_solver_to_the_solver():
    require_tool("make")
    report, lost = marked(COURSES / "dante/only-right-and-down", "dante")
    assert faults(report) == {"path.none"}
    assert lost == {"A way through", "Large mazes", "The solver ends well, and leaves the maze as it is"}


@pytest.mark.parametrize("makefiles", ["kept", "removed"])
def test_a_generator_that_does_not_compile_leaves_the_solver_its_marks(tmp_path, makefiles):
    require_tool("make")
    folder = shutil.copytree(COURSES / "dante/correct", tmp_path / "work")
    (folder / "generator/main.c").write_text("int main(void) { typo }")
    for makefile in folder.rglob("Makefile") if makefiles == "removed" else ():
        makefile.unlink()
    report, lost = marked(folder, "dante")
    assert (report.score, lost) == (55, {"Perfect mazes", "Imperfect mazes", "Bad arguments"})
    assert statuses(report, "program.builds") == ["warning"]


@pytest.mark.parametrize(
    ("project", "mark", "failing"), [("correct", 100, set()), ("one-side-only", 93, {"output.expected"})]
)
def test_turn_by_turn(project, mark, failing):
    require_tool("javac")
    if not find_jar("commons-cli"):
        pytest.skip("libcommons-cli-java is not installed")
    report, _ = marked(COURSES / "turn-by-turn" / project, "turn-by-turn")
    assert (report.score, faults(report)) == (mark, failing)
