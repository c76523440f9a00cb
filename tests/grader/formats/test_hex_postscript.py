"""The hex editions of maze.ps, from a drawing routine that shares nothing with the reference."""

from dataclasses import replace
from itertools import pairwise

import pytest

import mazeref
from drawing_styles import edges, exhibit_of, refusal_of
from mazegrade.assignment import load_assignment
from mazegrade.model import geometry
from mazegrade.model_answer import model_output
from mazegrade.report.text_sketch import draw
from student import failures, judged, only

CORNERS = [(-3, 5), (3, 5), (6, 0), (3, -5), (-3, -5), (-6, 0), (-3, 5)]
# Two rows and three columns. From (0,1), the DFS tries up-right (0,2) before down-right (1,2), the exit.
PATH = [(0, 0), (0, 1), (1, 2)]
PASSAGES = [((0, 0), (0, 1)), ((0, 1), (1, 2)), ((0, 1), (0, 2)), ((0, 1), (1, 1)), ((0, 0), (1, 0))]


def centre(cell):
    return 60 + 9 * cell[1], 703 - 10 * cell[0] - 5 * (cell[1] % 2)


def stroke(one, other):
    return f"newpath {one[0]} {one[1]} moveto {other[0]} {other[1]} lineto stroke\n"


def midpoint(one, other):
    return (one[0] + other[0]) // 2, (one[1] + other[1]) // 2


def maze_ps(dead_end=(0, 2), passages=PASSAGES, halves=True):
    """With no dead end there are two pages. Each inner wall is drawn twice, once in each direction."""
    open_at = {midpoint(centre(one), centre(other)) for one, other in passages}
    walls = ""
    for x, y in (centre((row, col)) for row in range(2) for col in range(3)):
        corners = [(x + right, y + up) for right, up in CORNERS]
        walls += "".join(stroke(*side) for side in pairwise(corners) if midpoint(*side) not in open_at)
    path = "0 0 1 setrgbcolor\n"
    for one, other in pairwise(map(centre, PATH)):
        middle = midpoint(one, other)
        path += stroke(other, middle) + stroke(one, middle) if halves else stroke(other, one)
    pages = [walls, walls + path]
    if dead_end:
        pages.append(f"{walls}1 0 0 setrgbcolor\n{stroke(centre(dead_end), centre((0, 1)))}{path}")
    return "%!PS-Adobe-2.0\n" + "".join(f"{page}showpage\n" for page in pages)


def edition(folder, *keys):
    (folder / "hex.toml").write_text("\n".join(['extends = "pathfinder"', 'maze.grid = "hex"', *keys]))
    return load_assignment(folder / "hex.toml")


@pytest.mark.parametrize("halves", [True, False])
def test_sizes_and_cells_are_the_courses(halves, tmp_path):
    parsed = exhibit_of(maze_ps(halves=halves))
    assert (parsed.maze.rows, parsed.maze.cols, parsed.maze.gaps) == (2, 3, set())
    assert edges(parsed.maze.graph) == set(map(frozenset, PASSAGES))
    assert (parsed.solutions[0].drawn_path.cells, parsed.solutions[0].dead_ends) == (set(PATH), {(0, 2)})
    assert judged(maze_ps(halves=halves), edition(tmp_path)).score == 100


def test_dead_ends_follow_the_editions_order(tmp_path):
    result = only(judged(maze_ps(dead_end=(1, 1)), edition(tmp_path)), "visits.order", "dfs")
    assert "tries up, up-right, down-right, down, down-left, up-left" in result.message
    assert result.cells == ((0, 2),)
    assert draw(result, result.sketch)[:7] == [
        "       0   1   2",
        "      ___     ___",
        "   0 /   \\___/[*]\\",
        "     \\        ___/",
        "   1 /   \\       \\",
        "     \\___/ x \\___/",
        "         \\___/",
    ]


def test_half_a_step_breaks_the_path(tmp_path):
    half = stroke(centre((0, 1)), midpoint(centre((0, 0)), centre((0, 1))))
    result = only(judged(maze_ps().replace(half, ""), edition(tmp_path)), "path.valid", "dfs")
    assert "breaks between (0,0) and (0,1)" in result.message


def test_the_square_edition_fails_only_the_grid_and_names_the_key():
    report = judged(maze_ps(), "pathfinder")
    assert failures(report) == {("maze.size", None)}
    assert 'maze.grid = "hex"' in only(report, "maze.size").message


def test_the_two_page_edition(tmp_path):
    keys = 'solving = { solvers = ["bfs"], shortest = ["bfs"] }', 'output.sections = ["maze", "path-drawing"]'
    assignment = edition(tmp_path, *keys)
    report = judged(maze_ps(dead_end=None), assignment)
    assert (report.score, only(report, "path.shortest", "bfs").status) == (100, "passed")
    assert model_output(assignment).count("showpage") == 2


@pytest.mark.parametrize("size", [(1, 1), (1, 6), (6, 1), (7, 2), (30, 41)])
def test_the_reference_earns_full_marks(size, tmp_path):
    assignment = edition(tmp_path)
    text = model_output(assignment, [replace(assignment.cases[0], rows=size[0], cols=size[1])])
    report = judged(text, assignment)
    assert (report.score, report.mazes[0].rows, report.mazes[0].cols) == (100, *size)
    assert {result.status for result in report.checks} == {"passed"}


@pytest.mark.parametrize("generator", ["backtracker", "prim", "kruskal"])
def test_generators_and_solvers_are_judged_on_flat_hexagons(generator):
    grid = mazeref.Grid("flat-hex", 19, 26)
    assert all(grid.neighbours(cell) == geometry.neighbours("flat-hex", 19, 26, cell) for cell in grid.cells)
    maze = mazeref.generate(grid, generator, seed=3)
    report = judged(mazeref.to_json(maze, [mazeref.solve(maze, solver) for solver in mazeref.SOLVERS]))
    assert {result.status for result in report.checks} == {"passed"}


def test_hexagons_in_another_arrangement_are_refused():
    upside_down = maze_ps().replace("newpath", "gsave 1 -1 scale newpath").replace("stroke", "stroke grestore")
    assert "odd columns lower" in refusal_of(upside_down).message
