"""A format that a plugin adds."""

import subprocess
import sys

import pytest

from mazegrade.errors import AssignmentError, GraderError
from mazegrade.formats import read
from mazegrade.model.assignment import Assignment, Plugin

IMPORTS = "from mazegrade.formats import Unreadable, make_maze, maze_format\n"
EDGES = """@maze_format("edges")
def edges(text):
    if not text.startswith("EDGES"):
        return
    for line, words in enumerate(text.splitlines()[1:], 2):
        if len(words.split()) % 4 != 2:
            raise Unreadable("a passage needs four numbers", line)
        rows, cols, *rest = map(int, words.split())
        cells = list(zip(rest[::2], rest[1::2]))
        claims = {"solver": "bfs", "path": cells[:2], "length": 2}
        yield make_maze(rows, cols, zip(cells[::2], cells[1::2]), solutions=[claims], line=line)
"""


def course(source=EDGES):
    return Assignment("course", plugins=(Plugin("course.py", (IMPORTS + source).encode()),))


def returning(expression):
    return course(f"@maze_format('odd')\ndef odd(text):\n    return {expression}\n")


def test_mazes_and_claims_are_read_however_the_file_was_saved():
    reading = read("EDGES\r\n1 2 0 0 0 1\r\n2 1 0 0 1 0\r\n".encode("utf-16"), course())
    assert (reading.format, [list(one.maze.graph.edges) for one in reading.mazes]) == (
        "edges",
        [[((0, 0), (0, 1))], [((0, 0), (1, 0))]],
    )
    (solution,) = reading.mazes[1].solutions
    assert (solution.solver, solution.path.value, solution.path.line) == ("bfs", ((0, 0), (1, 0)), 3)


def test_other_formats_and_other_assignments_are_untouched():
    assert read(b"+ +-+\n|   |\n+-+ +\n", course()).format == "ascii"
    assert read(b"EDGES\n1 2 0 0 0 1\n").mazes == ()


@pytest.mark.parametrize(
    ("line", "cause"), [("1 2 0 0 0", "needs four numbers"), ("0 2", "0 rows"), ("9999 9999", "limit")]
)
def test_a_students_damage_is_a_refusal(line, cause):
    (refusal,) = read(f"EDGES\n{line}\n".encode(), course()).refusals
    assert (cause in refusal.message, refusal.line, "+-+" in refusal.hint) == (True, 2, False)


def test_a_passage_off_the_grid_is_a_wall_fault():
    (fault,) = read(b"EDGES\n1 2 0 1 0 2\n", course()).mazes[0].maze.wall_faults
    assert "leaves the 1x2 grid" in fault.message


@pytest.mark.parametrize(
    ("expression", "cause"),
    [
        ("1 / 0", "course.py, line 4: ZeroDivisionError"),
        ("make_maze(1, 2, [('a', 'b')])", r"course.py, line 4: ValueError: make_maze: passages\[0\]"),
        ("make_maze(1, 1, [], solutions=[{'route': []}])", "line 4: ValueError: .* no 'route'"),
        ("7", "gave a value of type int"),
    ],
)
def test_a_plugins_fault_is_the_graders_error(expression, cause):
    with pytest.raises(GraderError, match=cause):
        read(b"anything", returning(expression))


def test_a_built_in_name_is_taken():
    with pytest.raises(AssignmentError, match="'json', and that name is taken"):
        read(b"anything", course("maze_format('json')(lambda text: None)"))


def test_listing_the_formats_loads_no_heavy_library():
    script = "import sys, mazegrade.formats as f; print(sorted(f.FORMATS.of()), 'networkx' in sys.modules)"
    names, _, is_loaded = subprocess.check_output([sys.executable, "-c", script], text=True).rpartition("]")
    assert ("'json', 'ps', 'tiles'" in names, is_loaded.strip()) == (True, "False")
