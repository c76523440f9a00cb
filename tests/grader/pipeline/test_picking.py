"""Which of the mazes that unit tests print are the program's answer."""

from mazegrade.assignment import load_assignment
from mazegrade.formats import read
from mazegrade.model.evidence import Output
from mazegrade.pipeline.picking import without_scraps
from program_support import python_report


def sizes_kept(*texts):
    outputs = (Output(read("\n\n".join(texts).encode()), "stdout"),)
    (kept,) = without_scraps(outputs, load_assignment("dfs-bfs"))
    return [parsed.maze.rows for parsed in kept.reading.mazes]


def test_bare_and_half_solved_mazes_are_scraps_only_beside_better_ones():
    bare, half, whole = python_report(3).split("DFS:")[0], python_report(4).split("BFS:")[0], python_report(5)
    assert sizes_kept(bare, half, whole, python_report(6)) == [5, 6]
    assert sizes_kept(bare, half) == [4]
    assert sizes_kept(bare) == [3]
