import json
import re
import subprocess
from xml.etree import ElementTree

import pytest

from mazeref import Grid, Maze, MazeError, Recipe, generate, solve, to_ascii, to_json, to_postscript, to_svg
from support import require_tool

PASSAGES = (((0, 0), (0, 1)), ((0, 0), (1, 0)), ((1, 0), (1, 1)))
SQUARE = Maze(Grid("square", 2, 2), PASSAGES, (), (0, 0), (1, 1))
HEX = Maze(Grid("hex", 2, 2), PASSAGES, (), (0, 0), (1, 1))


def test_the_square_report():
    assert to_ascii(SQUARE, [solve(SQUARE, "dfs")]).split("\n\n") == [
        "+ +-+\n|   |\n+ +-+\n|   |\n+-+ +",
        "DFS:\n+ +-+\n|0 1|\n+ +-+\n|2 3|\n+-+ +",
        "+ +-+\n|#  |\n+#+-+\n|###|\n+-+ +",
        "Path: (0,0) (1,0) (1,1)\nLength of path: 3\nVisited cells: 4\n",
    ]


def test_the_hex_report():
    assert to_ascii(HEX, [solve(HEX, "astar")], sections=["path-drawing"]).splitlines() == [
        "   \\ / \\",
        "|       |",
        " \\   \\ / \\",
        "  |       |",
        "   \\ / \\",
        "",
        "A*:",
        "   \\ / \\",
        "| #     |",
        " \\ # \\ / \\",
        "  | ##### |",
        "   \\ / \\",
    ]


def test_what_a_drawing_cannot_show_is_said_below_it():
    maze = generate(Grid("square", 1, 3), entrance=(0, 2), exit=(0, 1), tunnels=[((0, 2), (0, 1))])
    assert to_ascii(maze, [solve(maze, "bfs")], gaps=False, sections=["path-drawing"]).split("\n\n") == [
        "+-+-+-+\n|   | |\n+-+-+-+",
        "Entrance: (0,2)\nExit: (0,1)\nTunnel: (0,1) (0,2)",
        "BFS:\n+-+-+-+\n|  #|#|\n+-+-+-+\n",
    ]


def test_json_states_how_to_make_the_maze_again():
    maze = generate(Grid("square", 2, 2), seed=7)
    path = [[0, 0], [0, 1], [1, 1]]
    assert json.loads(to_json(maze, [solve(maze, "bfs")])) == {
        "version": 1,
        "grid": "square",
        "rows": 2,
        "cols": 2,
        "entrance": [0, 0],
        "exit": [1, 1],
        "generator": "backtracker",
        "seed": 7,
        "rng": "python",
        "tunnels": [],
        "passages": [[[0, 0], [0, 1]], [[0, 1], [1, 1]], [[1, 0], [1, 1]]],
        "solutions": [{"solver": "bfs", "path": path, "length": 3, "visits": path, "visited": 3}],
    }
    left_handed = json.loads(to_json(generate(maze.grid, recipe=Recipe(hand="left")), case="tiny"))
    assert (left_handed["recipe"], left_handed["case"]) == ({"hand": "left"}, "tiny")


def test_json_gives_marks_and_dead_ends_on_request():
    document = json.loads(to_json(SQUARE, [solve(SQUARE, "dfs")], sections=["marks", "dead-ends"]))
    assert "generator" not in document
    (solution,) = document["solutions"]
    assert "visits" not in solution
    assert (solution["marks"], solution["dead_ends"]) == ([[0, 0], [0, 1], [1, 0], [1, 1]], [[0, 1]])


def strokes(text):
    return [tuple(map(int, re.findall(r"-?\d+", body))) for body in re.findall(r"newpath(.*?)stroke", text, re.S)]


def test_postscript_has_the_courses_pages_and_geometry():
    _, first, second, third = to_postscript(SQUARE, solve(SQUARE, "dfs")).split("%%Page:")
    border = (54, 688, 54, 708, 74, 708)
    walls = [border, (74, 708, 74, 698), (64, 698, 74, 698), (54, 688, 64, 688), (74, 698, 74, 688), (64, 688, 74, 688)]
    path = [(59, 703, 59, 693), (59, 693, 69, 693)]
    assert strokes(first) == walls
    assert list(map(strokes, second.split("0 0 1 setrgbcolor"))) == [walls, path]
    assert list(map(strokes, re.split("1 0 0 setrgbcolor|0 0 1 setrgbcolor", third))) == [
        walls,
        [(69, 703, 59, 703)],
        path,
    ]


def test_ghostscript_finds_three_pages_that_hold_a_large_maze(tmp_path):
    maze = generate(Grid("square", 75, 60), "kruskal")
    (tmp_path / "maze.ps").write_text(to_postscript(maze, solve(maze, "dfs")))
    command = [require_tool("gs"), "-q", "-dSAFER", "-dBATCH", "-dNOPAUSE", "-sDEVICE=bbox", "maze.ps"]
    printed = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True, timeout=60).stderr
    assert re.findall(r"%%BoundingBox: (\d+) (\d+) (\d+)", printed) == [("53", "53", "655")] * 3


@pytest.mark.parametrize(
    "options",
    [
        {"grid": Grid("hex", 3, 3)},
        {"grid": Grid("square", 3, 3), "tunnels": [((0, 0), (2, 1))]},
        {"grid": Grid("square", 3, 3), "exit": (0, 2)},
    ],
)
def test_postscript_refuses_what_it_would_lose(options):
    maze = generate(**options)
    with pytest.raises(MazeError, match="use svg, json or ascii"):
        to_postscript(maze, solve(maze, "dfs"))


def shapes(picture, name):
    return [path.get("d").split("M")[1:] for path in picture.iterfind(f".//{{*}}path[@class='{name}']")]


def test_svg_draws_each_standing_wall_and_each_step():
    picture = ElementTree.fromstring(to_svg(SQUARE, [solve(SQUARE, "dfs")]))
    (walls,) = shapes(picture, "walls")
    assert {frozenset(wall.split("L")) for wall in walls} == {
        frozenset(wall.split("-"))
        for wall in ["0 0-0 24", "0 24-0 48", "24 0-48 0", "48 0-48 24", "48 24-48 48", "24 24-48 24", "0 48-24 48"]
    }
    assert shapes(picture, "path") == [["12 12L12 36", "12 36L36 36"]]
    assert len(shapes(picture, "visited")[0]) == 4


def test_svg_has_a_panel_for_each_solver_and_labels_tunnels():
    maze = generate(Grid("hex", 2, 2), tunnels=[((0, 1), (1, 0))])
    picture = ElementTree.fromstring(to_svg(maze, [solve(maze, "dfs"), solve(maze, "bfs")], gaps=False))
    assert [len(walls) for walls in shapes(picture, "walls")] == [14 + 3] * 2  # the border, and three inner walls
    assert [text.text for text in picture.iterfind(".//{*}text")][1:5] == ["S", "E", "1", "1"]
