import json

import pytest

import mazeref
from mazegrade.cli import view as view_module
from mazegrade.cli.view import view
from mazegrade.errors import UsageError
from mazegrade.formats import read
from mazegrade.model_answer.replay import replays
from page_support import LOOP, PERFECT, comb
from support import mazegrade

MAZE = mazeref.generate(mazeref.Grid("square", 8, 9), "kruskal", seed=5)
SOLUTIONS = [mazeref.solve(MAZE, solver) for solver in ("dfs", "bfs")]


def replay_of(text, solvers=()):
    (replay,) = replays(read(text.encode()).mazes, solvers)
    return replay


def test_a_json_maze_is_carved_in_the_order_of_its_passages():
    replay = replay_of(mazeref.to_json(MAZE, []))
    assert (replay.carved, replay.passages) == (True, MAZE.passages)


def test_no_order_of_carving_is_invented():
    assert not replay_of(PERFECT).carved
    down_then_right = sorted(MAZE.passages, key=lambda passage: (passage[0], passage[1][1]))
    assert not replay_of(json.dumps({"rows": 8, "cols": 9, "passages": down_then_right})).carved


def test_last_digits_are_played_as_the_visits_that_they_stand_for():
    runs = replay_of(mazeref.to_ascii(MAZE, SOLUTIONS), ["astar"]).runs
    assert [run.name for run in runs] == ["dfs (this file)", "bfs (this file)", "astar (reference)"]
    assert [(run.visits, run.path, run.remark) for run in runs[:2]] == [(s.visits, s.path, "") for s in SOLUTIONS]


def test_an_impossible_order_is_played_as_far_as_it_can_be_followed():
    digits = "|0 1 2 3 4 5 6 7 8 9 0 5|"
    (run,) = replay_of(f"DFS:\n+ {'+-' * 11}+\n{digits}\n{'+-' * 11}+ +\n").runs
    assert run.visits == tuple((0, col) for col in range(11))
    assert "past 11 of the 12 visits" in run.remark


def test_a_drawn_path_and_its_dead_ends_have_no_order():
    (run,) = replay_of(mazeref.to_postscript(MAZE, SOLUTIONS[0])).runs
    assert (run.ordered, set(run.visits), run.path) == (False, set(SOLUTIONS[0].visits), SOLUTIONS[0].path)


def test_cells_off_the_grid_are_left_out_and_the_viewer_is_told():
    (run,) = replay_of(json.dumps(comb(2, 2, solutions=[{"solver": "dfs", "visits": [[0, 0], [0, 9], [0, 1]]}]))).runs
    assert (run.visits, run.remark) == (((0, 0), (0, 1)), "Cells outside the maze are left out.")


def test_the_command_writes_a_page_with_every_solver(tmp_path):
    assert mazegrade("view", "-", input=PERFECT, cwd=tmp_path).stdout == "wrote maze.replay.html\n"
    page = (tmp_path / "maze.replay.html").read_text(encoding="utf-8")
    assert [solver for solver in mazeref.SOLVERS if f"{solver} (reference)" not in page] == []


def test_a_page_holds_the_mazes_that_fit_or_the_one_chosen(tmp_path, monkeypatch, capsys):
    file, page = tmp_path / "mazes.txt", tmp_path / "page.html"
    file.write_text(f"{PERFECT}\n{LOOP}")
    monkeypatch.setattr(view_module, "MOST_CELLS", 17)
    view(file, page)
    assert "holds 1 of 2 mazes" in capsys.readouterr().err
    first = page.read_bytes()
    view(file, page, maze=2)
    assert page.read_bytes() != first
    monkeypatch.setattr(view_module, "MOST_CELLS", 8)
    with pytest.raises(UsageError, match="a 3x3 maze is over the replay's limit"):
        view(file, page)


@pytest.mark.parametrize(
    ("text", "output", "options", "message"),
    [
        ("no maze here", "page.html", {}, "maze.txt"),
        (PERFECT, "page.html", {"maze": 2}, "from 1 to 1"),
        (PERFECT, "page.html", {"solver": ["bsf"]}, "bsf"),
        (PERFECT, "maze.txt", {}, "would replace"),
    ],
)
def test_wrong_usage_is_named_and_writes_nothing(tmp_path, text, output, options, message):
    file = tmp_path / "maze.txt"
    file.write_text(text)
    with pytest.raises(UsageError, match=message):
        view(file, tmp_path / output, **options)
    assert (list(tmp_path.iterdir()), file.read_text()) == ([file], text)
