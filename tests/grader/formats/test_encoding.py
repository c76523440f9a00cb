"""Walled mazes that are written as numbers."""

from dataclasses import replace

import pytest

from mazegrade.formats import read, read_given
from mazegrade.model.assignment import Assignment, Directions, Encoding, OutputRules
from mazegrade.model.maze import edges_of

PASSAGES = {((0, 0), (0, 1)), ((0, 1), (0, 2)), ((0, 1), (1, 1)), ((0, 2), (1, 2)), ((1, 0), (1, 1))}
HEX = Assignment(
    "h",
    output=OutputRules(coordinates="col,row", first_index=0),
    encoding=Encoding(trailer=("", "{entrance}", "{exit}", "{path}"), solid_cells=True),
    directions=Directions(("N",), ("E",), ("S",), ("W",)),
)
FILE = "D13\nD6E\n\n0,0\n2,1\nEES\n"


def only(text, assignment=HEX):
    (parsed,) = read(text.encode(), assignment).mazes
    return parsed


@pytest.mark.parametrize(
    "text",
    [FILE, FILE.lower(), FILE.replace("\n\n", "\n"), f"Saved 42\n\n{FILE}\n\n", "D 1 3\nD 6 E\n\n(0, 0)\n2 1\nE E S"],
)
def test_a_digit_a_cell_with_a_trailer(text):
    parsed = only(text)
    maze = parsed.maze
    assert (edges_of(maze), maze.gaps, maze.entrance, maze.exit) == (PASSAGES, frozenset(), (0, 0), (1, 2))
    assert (parsed.solutions[0].path.value, parsed.unread) == (((0, 0), (0, 1), (0, 2), (1, 2)), ())


def test_a_path_of_hexadecimal_letters_is_no_row():
    parsed = only("D57\n\n0,0\n2,0\nEE\n")
    assert (parsed.maze.rows, parsed.solutions[0].path.value[-1]) == (1, (0, 2))


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        (Encoding(base=10, header=("{rows} {cols}",)), "2 3\n13 1 3\n13 6 14\n"),
        (Encoding(base=2), "1101 0001 0011\n1101 0110 1110\n"),
        (Encoding(one_means="open"), "2EC\n291\n"),
        (Encoding(bits=("left", "down", "right", "up")), "B8C\nB67\n"),
        (Encoding(bits=("right", "down"), base=10), "2,0,1\n2,3,3\n"),
        (Encoding("matrices", ("right", "down"), header=("{rows} {cols}",)), "2 3\n0 0 1\n0 1 1\n\n1 0 0\n1 1 1\n"),
        (Encoding("matrices", ("right", "down")), "001\n011\n100\n111\n"),
        (Encoding("matrices", ("right", "down")), "0 0\n0 1\n\n1 0 0\n"),
    ],
)
def test_other_encodings_of_the_same_maze(encoding, text):
    parsed = only(text, Assignment("e", encoding=encoding))
    assert (edges_of(parsed.maze), parsed.maze.wall_faults, parsed.unread) == (PASSAGES, (), ())


def test_closed_cells_are_solid_only_where_that_is_declared():
    text = "D3F\nD6F\n\n0,0\n1,1\nES\n"
    maze = only(text).maze
    assert (set(maze.solid), maze.pieces, maze.loops) == ({(0, 2), (1, 2)}, 1, 0)
    assert only(text, replace(HEX, encoding=replace(HEX.encoding, solid_cells=False))).maze.pieces == 3


def test_neighbours_that_disagree_are_a_wall_fault():
    (fault,) = only(FILE.replace("D13", "F13")).maze.wall_faults
    assert set(fault.cells) == {(0, 0), (0, 1)}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("D13\nD6E\n", "'{entrance}' is missing"),
        (FILE.replace("2,1", "1,2"), "do not lie"),
        (FILE.replace("EES", "go"), "'go'"),
    ],
)
def test_a_faulty_trailer_leaves_the_maze_readable(text, cause):
    parsed = only(text)
    assert (edges_of(parsed.maze), cause in parsed.unread[0].message) == (PASSAGES, True)


def test_with_no_declared_order_the_ends_are_read_as_they_fit():
    assert only(FILE, replace(HEX, output=OutputRules())).maze.exit == (1, 2)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("D13\nD6\nD6E\n", "2 cells"),
        ("D13\nDGE\nD6E\n", "'G'"),
        ("D13\n,,,\nD6E\n", "','"),
        ("+ +\n| |\n+ +\n", "No maze"),
    ],
)
def test_damage_is_refused(text, cause):
    reading = read(text.encode(), HEX)
    assert (reading.mazes, cause in reading.refusals[0].message) == ((), True)


def test_an_encoded_maze_can_be_given():
    given = read_given(b"D13\nD6E\n\n0,0\n2,1\n", HEX)
    (parsed,) = read(b"EES\n", HEX, given).mazes
    assert (parsed.maze is given, parsed.solutions[0].path.value[-1]) == (True, (1, 2))
