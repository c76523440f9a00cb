"""Grids of tiles, read as an assignment declares them."""

import json
from dataclasses import replace

import pytest

from mazegrade.errors import UsageError
from mazegrade.formats import read, read_given
from mazegrade.model.assignment import Assignment, Case, MazeRules, OutputRules, SolvingRules, Tiles
from mazegrade.model.maze import digest


def course(ends=None, output=None, solvers=(), **tiles):
    maze, solving = MazeRules("tiles", ends=ends), SolvingRules(solvers)
    return Assignment("t", maze=maze, solving=solving, output=output or OutputRules(), tiles=Tiles(**tiles))


OPEN = course(wall="X", free="*", path="o", output=OutputRules(no_path=("no solution found",)))
MARKED = course(wall="#", free=".", entrance="S", exit="F", path="*", visited="+", header="{rows} {cols}")
WIDE = course("gaps", wall="█", free=" ", path="/", width=2)
RAGGED = course("gaps", ragged=True)
MAZE, SOLVED = "*X***\n*X*X*\n***X*", "oXooo\noXoXo\noooXo"
PATH = {(0, 0), (1, 0), (2, 0), (2, 1), (2, 2), (1, 2), (0, 2), (0, 3), (0, 4), (1, 4), (2, 4)}
WALLED = "██████████\n    ██  ██\n██  ██  ██\n██        \n██████████\n"
ESCAPE = "██████████\n////██  ██\n██//██  ██\n██////////\n██████████\n"


def only(text, assignment, given=None):
    reading = read(text.encode(), assignment, given and read_given(given.encode(), assignment))
    assert not reading.refusals
    (parsed,) = reading.mazes
    return parsed


def test_a_grid_with_no_border():
    maze = only(MAZE, OPEN).maze
    assert (maze.grid, maze.rows, maze.cols, maze.passages, maze.pieces, maze.loops) == ("tiles", 3, 5, 10, 1, 0)
    assert (set(maze.graph), set(maze.solid)) == (PATH, {(0, 1), (1, 1), (1, 3), (2, 3)})
    assert (maze.entrance, maze.exit, (9, 9) in maze.solid) == ((0, 0), (2, 4), False)


@pytest.mark.parametrize(("text", "size"), [("*", (1, 1)), ("*****", (1, 5)), ("*\n*\n", (2, 1)), ("**\n**", (2, 2))])
def test_the_smallest_grids(text, size):
    maze = only(text, OPEN).maze
    assert (maze.rows, maze.cols) == size


def test_a_lone_free_tile_changes_the_digest():
    assert digest(only("*XX\nXXX", OPEN).maze) != digest(only("*XX\nXX*", OPEN).maze)


@pytest.mark.parametrize(
    "text",
    [
        SOLVED,
        f"*********\nSolving...\n{SOLVED}\nDone in 3 ms\n",
        f"*********\n{SOLVED}\n*********\n",
        f"Solution: {SOLVED}Done",
        f"{MAZE}\n{SOLVED}\n",
        f"{MAZE}\n\noX***\n*X*X*\n***X*\n\n{SOLVED}\n",
        "  " + SOLVED.replace("\n", " \r\n  "),
        "\n".join(map(" ".join, SOLVED.split())),
        SOLVED.replace("o", "\x1b[31mo\x1b[0m"),
    ],
    ids=["plain", "logs", "rules", "prompt", "touching", "frames", "blanks", "spaced", "colours"],
)
@pytest.mark.parametrize("given", [MAZE, None], ids=["given", "made"])
def test_a_marked_path_is_found(text, given):
    (solution,) = only(text, OPEN, given).solutions
    assert (solution.drawn_path.cells, set(solution.maze.graph)) == (PATH, PATH)


def test_an_unchanged_drawing_shares_the_given_graph_and_a_changed_one_shows_itself():
    given = read_given(MAZE.encode(), OPEN)
    assert read(SOLVED.encode(), OPEN, given).mazes[0].maze.graph is given.graph
    assert (0, 1) in read(SOLVED.replace("oX", "oo", 1).encode(), OPEN, given).mazes[0].maze.graph
    assert read(b"oo\nXo\n", OPEN, given).mazes[0].maze.cols == 2


@pytest.mark.parametrize(
    ("text", "cause", "line"),
    [("oXooo\noXoXo\noo@Xo", "'@' in column 2", 3), ("oXooo\noXoX\noooXo", "4 tiles, and the others have 5", 2)],
)
def test_a_damaged_grid_is_refused_with_its_line(text, cause, line):
    (refusal,) = read(text.encode(), OPEN).refusals
    assert (cause in refusal.message, refusal.line, "'X' for a wall" in refusal.hint) == (True, line, True)


def test_the_phrase_for_no_path_is_an_answer_and_other_words_are_none():
    (solution,) = only("No  Solution found!\n", OPEN, MAZE).solutions
    assert (solution.says_no_path, solution.drawn_path) == (True, None)
    (refusal,) = read(b"*****\nSegmentation fault\n", OPEN, read_given(MAZE.encode(), OPEN)).refusals
    assert "no solution found" in refusal.hint


def test_a_header_marked_ends_and_visits():
    parsed = only("2 4\nS#*F\n***+\n", MARKED, "2 4\nS#.F\n....\n")
    (solution,) = parsed.solutions
    assert solution.drawn_path.cells == {(0, 0), (1, 0), (1, 1), (1, 2), (0, 2), (0, 3)}
    assert solution.marks == solution.drawn_path.cells | {(1, 3)}
    assert (parsed.stated_size.value, parsed.departures, parsed.maze.exit) == ((2, 4), (), (0, 3))
    assert "missing" in only("S#*F\n***+\n", MARKED).departures[0].message


def test_ends_that_touch_need_no_mark():
    assert only("1 3\nSF.\n", MARKED, "1 3\nSF.\n").solutions[0].drawn_path.cells == {(0, 0), (0, 1)}


def test_a_header_of_the_tiles_own_digits():
    digits = course(wall="1", free="0", header="{rows} {cols}", width=2)
    maze = only("1 10\n0 0 0 0 0 1 0 0 0 0\n", digits).maze
    assert (maze.rows, maze.cols, set(maze.solid)) == (1, 10, {(0, 5)})


@pytest.mark.parametrize("trim", [str, str.rstrip])
def test_wide_tiles_among_menus(trim):
    text = f"=== Menu ===\n1. Generate\n>{WALLED}\n=== Menu ===\n5. Escape\n>{ESCAPE}Bye!\n"
    parsed = only("\n".join(map(trim, text.split("\n"))), WIDE)
    maze = parsed.maze
    assert (maze.rows, maze.cols, maze.entrance, maze.exit, len(parsed.drawings)) == (5, 5, (1, 0), (3, 4), 2)
    assert len(parsed.solutions[0].drawn_path.cells) == 7


def test_two_mazes_of_one_size_stay_apart_and_a_generators_frames_are_passed_over():
    other = WALLED.replace("██  ██  ██", "██      ██").replace("    ██  ██", "    ██████")
    assert len(read(f"{WALLED}\n{other}".encode(), WIDE).mazes) == 2
    assert set(only(f"*XXXX\n*XXXX\nXXXXX\n\n{MAZE}", OPEN).maze.graph) == PATH


@pytest.mark.parametrize("text", ["#####\n#####\n\n#####\n", "#####\n#####\n     \n#####"])
def test_a_row_may_be_empty(text):
    for maze in (read_given(text.encode(), RAGGED), only(text, RAGGED).maze):
        assert (maze.rows, maze.cols, maze.entrance, maze.exit) == (4, 5, (2, 0), (2, 4))


def test_costs_stay_under_the_paths_marks():
    costly = course(free=".", path="*", costs=(("~", 5),))
    assert only("***\n.#*", costly, ".~.\n.#.").solutions[0].maze.costs == {(0, 1): 5}


def test_a_second_solvers_path_through_a_wall_is_no_new_maze():
    both = replace(OPEN, solving=SolvingRules(("dfs", "bfs")))
    parsed = only(f"DFS:\n{SOLVED}\nBFS:\nooooo\n*X*Xo\n***Xo\n", both)
    assert ([one.solver for one in parsed.solutions], (0, 1) in parsed.maze.graph) == (["dfs", "bfs"], False)


def test_stated_ends():
    stated = course("stated", OutputRules(coordinates="col,row", first_index=1), free=".")
    maze = only("...\n.#.\nStart: (3, 1)\nEnd: 1,2\n", stated).maze
    assert (maze.entrance, maze.exit) == ((0, 2), (1, 0))


def test_headings_name_the_solvers_only_where_there_are_several():
    text = f"DFS:\n{SOLVED}\nPath length: 11\nBFS:\n{SOLVED}\nPath length: 12\n"
    both = replace(OPEN, output=OutputRules(sections=("length",)), solving=SolvingRules(("dfs", "bfs")))
    assert [(one.solver, one.length.value) for one in only(text, both).solutions] == [("dfs", 11), ("bfs", 12)]
    assert [one.solver for one in only(text, OPEN).solutions] == [None]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("2 2\nS.\n..\n", "the exit is missing"),
        ("2 2\nSS\n.F\n", "line 2: Both"),
        ("3 2\nS.\n.F\n", "line 1: the maze is 2x2"),
        ("2 3\nS..\n.F\n", "line 3: This row has 2 tiles"),
        ("", "empty"),
    ],
)
def test_a_fault_in_the_given_maze_is_the_instructors(text, cause):
    with pytest.raises(UsageError, match=f"m.txt.*{cause}"):
        read_given(text.encode(), MARKED, name="m.txt")


def test_a_case_may_state_the_ends_and_an_end_may_be_a_wall():
    maze = read_given(MAZE.encode(), OPEN, Case("c", 0, 0, entrance=(0, 1)))
    assert (maze.entrance in maze.solid, maze.exit) == (True, (2, 4))


def test_a_few_bytes_cannot_ask_for_a_huge_grid():
    for text in ("#" * 3000 + "\n# #" * 3000 + "\n" + "#" * 3000, "999999999 2\n##\n# \n", "2 999999999\n##\n# \n"):
        reading = read(text.encode(), course(ragged=True, header="{rows} {cols}"))
        assert all(parsed.maze.rows * parsed.maze.cols == 4 for parsed in reading.mazes)
        assert reading.mazes or "limit" in reading.refusals[0].message


def test_tiles_in_json():
    fields = {"grid": "tiles", "rows": 2, "cols": 2, "tiles": [".#", ".."], "costs": [[1, 0, 2.5]]}
    parsed = only(json.dumps({**fields, "solutions": [{"path": [[0, 0], [1, 0], [1, 1]]}]}), OPEN)
    assert (set(parsed.maze.solid), parsed.maze.costs) == ({(0, 1)}, {(1, 0): 2.5})
    assert parsed.solutions[0].path.value == ((0, 0), (1, 0), (1, 1))
    for wrong, place in (({"tiles": [".#", ".x"]}, "$.tiles[1]"), ({"costs": [[5, 0, 2]]}, "$.costs[0]")):
        assert read(json.dumps(fields | wrong).encode()).refusals[0].message.startswith(place)
