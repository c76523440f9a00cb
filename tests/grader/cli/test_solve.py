import json

import pytest
from typer.testing import CliRunner

from mazegrade.cli.app import build_app
from mazegrade.errors import UsageError
from support import mazegrade

SIDE_GAPS = """\
+---+---+---+
|       |
+   +   +   +
    |       |
+---+---+---+
"""
CORRIDOR = json.dumps({"rows": 1, "cols": 3, "passages": [[[0, 0], [0, 1]], [[0, 1], [0, 2]]]})


def solve(text, *arguments):
    return CliRunner().invoke(build_app("solve"), ["solve", "-", *arguments], input=text, catch_exceptions=False)


def paths(result):
    return [line for line in result.stdout.splitlines() if line.startswith("Path")]


def test_the_real_command_solves_between_the_gaps(tmp_path):
    (tmp_path / "maze.txt").write_text(SIDE_GAPS, encoding="utf-16")
    result = mazegrade("solve", tmp_path / "maze.txt", "--solver", "astar")
    assert (result.returncode, paths(result)) == (0, ["Path: (0,2) (1,2) (1,1) (0,1) (0,0) (1,0)"])


def test_every_maze_meets_every_solver():
    result = solve(f"{CORRIDOR}\n{CORRIDOR}\n", "--solver", "dfs", "--solver", "wall-follower", "--entrance", "0,1")
    assert paths(result) == ["Path: (0,1) (0,2)"] * 4


def test_a_tunnel_is_taken_and_its_wall_kept():
    maze = {"rows": 1, "cols": 2, "passages": [], "tunnels": [[[0, 0], [0, 1]]]}
    document = json.loads(solve(json.dumps(maze), "--format", "json").stdout)
    assert {key: document[key] for key in maze} == maze
    assert document["solutions"][0]["path"] == [[0, 0], [0, 1]]


def test_no_path_exits_1():
    result = solve(json.dumps({"rows": 1, "cols": 3, "passages": [[[0, 0], [0, 1]]]}))
    assert (result.exit_code, paths(result)) == (1, ["Path: none"])
    assert "bfs found no path in maze 1" in result.output


@pytest.mark.parametrize(
    ("text", "arguments", "reason"),
    [
        ("", (), "empty"),
        ("%PDF-1.4", (), "PDF"),
        (json.dumps({"rows": 1, "cols": 2, "walls": [[13, 15]]}), (), "wall"),
        (CORRIDOR, ("--exit", "4,4"), r"exit \(4,4\) is outside"),
        (CORRIDOR, ("--solver", "guess"), "unknown solver"),
        (f"{CORRIDOR}\n{CORRIDOR}", ("--format", "svg"), "svg holds one maze"),
    ],
)
def test_a_refusal_gives_its_reason(text, arguments, reason):
    with pytest.raises(UsageError, match=reason):
        solve(text, *arguments)


def test_the_input_is_never_replaced(tmp_path):
    file = tmp_path / "maze.json"
    file.write_text(CORRIDOR)
    assert mazegrade("solve", file, "-o", file).returncode == 2
    assert file.read_text() == CORRIDOR
