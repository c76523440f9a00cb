"""Answers to a given maze that hold no drawing: directions, cells, numbers and JSON."""

from dataclasses import replace

import pytest

from mazegrade.formats import read, read_given
from mazegrade.formats.directions import walk
from mazegrade.model.assignment import Assignment, Directions, MazeRules, OutputRules, SolvingRules, Tiles

MAZE = b"#####\n  # #\n#   \n#####\n"
PATH = ((1, 0), (1, 1), (2, 1), (2, 2), (2, 3), (2, 4))
CELLS = Assignment("a", maze=MazeRules("tiles", ends="gaps"), tiles=Tiles(ragged=True))
LETTERS = replace(CELLS, directions=Directions(("N",), ("E",), ("S",), ("W",)))
WORDS = replace(CELLS, directions=Directions(("North",), ("East",), ("South",), ("West",)))
NUMBERS = replace(CELLS, directions=Directions(("0",), ("1",), ("2",), ("3",)))
ARROWS = replace(CELLS, directions=Directions(("^",), (">",), ("v",), ("<",)))
TURNS = replace(
    CELLS,
    directions=Directions(forward=("F",), turn_left=("L",), turn_right=("R",), counts=True),
    solving=SolvingRules(either_way=True),
)


def answer(text, assignment, maze=MAZE):
    given = read_given(maze, assignment)
    (parsed,) = read(text.encode(), assignment, given).mazes
    (solution,) = parsed.solutions
    return solution


@pytest.mark.parametrize(
    ("assignment", "text"),
    [
        (LETTERS, "ESEEE"),
        (LETTERS, "we see NEWS\nPath: E, S, E, E, E\nSEE YOU"),
        (LETTERS, "eseee\n"),
        (LETTERS, "Path: ESE\nEE\n"),
        (WORDS, "['East', 'South', 'East', 'East', 'East']"),
        (WORDS, "east\nsouth\neast\neast\neast\n"),
        (WORDS, "1. Go east\n2. Go south\n3. Go east\n4. Go east\n5. Go east\nAll done"),
        (NUMBERS, "took 12 ms\n1 2 1 1 1\n"),
        (ARROWS, ">v>>>"),
        (TURNS, "F R F L 3F \n"),
        (TURNS, "[INFO] ** Starting\n# # #\n[INFO] Solution to maze: 1F 1R 1F 3R 3F\n[ERROR] An error"),
        (TURNS, "FRFLFFF\nF R F L 3F\n"),
        (TURNS, "12:00:05 FRFLFFF\n"),
        (TURNS, "Current path: FRFLFLFLLFLF\nPath: FRFLFFF"),
        (CELLS, "Path: (1,0) (1,1) (2,1) (2,2) (2,3) (2,4)"),
        (CELLS, "2,1\n2,2\n3,2\n3,3\n3,4\n3,5\n"),
        (CELLS, "0 1\n1 1\n1 2\n2 2\n3 2\n4 2\n"),
        (CELLS, "[[1,0],[1,1],[2,1],[2,2],[2,3],[2,4]]"),
        (CELLS, '{"solutions": [{"path": [[1,0],[1,1],[2,1],[2,2],[2,3],[2,4]]}]}'),
    ],
)
def test_the_path_is_picked_out(assignment, text):
    assert answer(text, assignment).path.value == PATH


def test_a_walk_may_start_at_the_exit_only_where_that_is_allowed():
    assert answer("3F R F L F", TURNS).path.value == PATH[::-1]
    assert answer("3F R F L F", replace(TURNS, solving=SolvingRules())).path.value[:3] == ((1, 0), (1, 1), (1, 2))


def test_a_wrong_path_is_read_as_it_is_written():
    assert answer("Path: ESEE", LETTERS).path.value == PATH[:-1]
    assert answer("EEEES", LETTERS).path.value[2] == (1, 2)  # a wall
    assert answer("999999999F", TURNS).path.value[-1] in ((1, 5), (2, -1))


def test_a_declared_convention_is_not_open_to_choice():
    declared = replace(CELLS, output=OutputRules(coordinates="row,col", first_index=0))
    assert (0, 1) in answer("Path: (0,1) (1,1) (1,2) (2,2) (3,2) (4,2)", declared).path.value


@pytest.mark.parametrize("text", ["incorrect path", "ERROR: no File", "Turn L here"])
def test_words_are_no_path(text):
    (refusal,) = read(text.encode(), TURNS, read_given(MAZE, TURNS)).refusals
    assert "F, L, R" in refusal.hint


def test_an_endless_walk_is_refused(monkeypatch):
    monkeypatch.setattr("mazegrade.formats.directions.MAX_PATH_STEPS", 50)
    assert "limit" in read(b"4F 2L " * 20, TURNS, read_given(MAZE, TURNS)).refusals[0].message


def test_walk_takes_only_directions():
    maze = read_given(MAZE, TURNS)
    assert (walk("F R F L 3F", maze, TURNS), walk("F X", maze, TURNS)) == (PATH, None)


def test_numbers_and_the_path_by_pattern():
    rules = OutputRules(length_pattern=r"cost: (\S+)", visited_pattern=r"(\d+) opened", path_pattern=r"^=> (.*)")
    solution = answer("EEEE\nTotal cost: 5.0\n7 opened\n=> ESEEE\n", replace(LETTERS, output=rules))
    assert (solution.length.value, solution.length.line, solution.visited.value) == (5, 2, 7)
    assert solution.path.value == PATH


def test_a_labelled_count_is_read_only_where_it_is_asked_for():
    text = "ESEEE\nNodes expanded: 9\nMaximum depth searched: 5\nPath length: 6\n"
    solution = answer(text, replace(LETTERS, output=OutputRules(sections=("visited",))))
    assert (solution.visited.value, solution.length, answer(text, LETTERS).visited) == (9, None, None)


def test_steps_are_a_length_where_lengths_count_steps():
    steps = replace(LETTERS, output=OutputRules(sections=("length",), length_counts="steps"))
    assert (answer("ESEEE\nSteps: 5", steps).length.value, answer("ESEEE\nSteps: 5", LETTERS).length) == (5, None)


@pytest.mark.parametrize("echo", ["", "+ +-+\n|   |\n+-+ +\n|   |\n+-+ +\n"])
def test_a_walled_maze_may_be_echoed_or_not(echo):
    walled = Assignment("w", directions=LETTERS.directions)
    solution = answer(f"{echo}ES\n", walled, b"+ +-+\n|   |\n+-+ +\n|   |\n+-+ +\n")
    assert solution.path.value == ((0, 0), (0, 1), (1, 1))
