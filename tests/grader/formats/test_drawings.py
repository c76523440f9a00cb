import random
from itertools import product

import pytest

from drawing_styles import STYLES, blocks, edges, exhibit_of, lines, posts, reading_of, refusal_of
from mazeref import Grid, generate
from mazeref.writers.ascii_report import to_ascii
from student import correct_work, random_maze

SMALL = "+ +-+-+\n|   | |\n+-+ + +\n|     |\n+-+-+ +\n"


@pytest.mark.parametrize("gaps", [True, False])
@pytest.mark.parametrize("style", STYLES)
def test_every_style_gives_the_maze_that_was_drawn(style, gaps):
    dice = random.Random(style)
    for rows, cols, loops in ((4, 4, 0), (3, 7, 0), (8, 5, 0), (6, 6, 2), (10, 10, 0)):
        maze = random_maze(rows, cols, dice, loops)
        text = STYLES[style](maze, gaps=gaps)
        trimmed = "\n".join(line.rstrip() for line in text.split("\n"))
        for saved in (text, trimmed, "Your maze:\n" + "".join(f"   {line}\n" for line in text.splitlines()) + "Bye\n"):
            parsed = exhibit_of(saved)
            assert (parsed.maze.rows, parsed.maze.cols, edges(parsed.maze.graph)) == (rows, cols, edges(maze)), saved
            assert {cell for cell, _ in parsed.maze.gaps} == ({(0, 0), max(maze)} if gaps else set())
            assert parsed.solutions == ()


@pytest.mark.parametrize("style", STYLES)
def test_a_line_that_loses_or_gains_a_character_never_gives_another_maze(style):
    maze = random_maze(4, 5, random.Random(2))
    rows = STYLES[style](maze).splitlines()
    for index in range(1, len(rows) - 1):
        for spoilt in (rows[index][:3] + rows[index][4:], rows[index][:3] + " " + rows[index][3:]):
            reading = reading_of("\n".join([*rows[:index], spoilt, *rows[index + 1 :]]))
            if not reading.refusals:
                assert [edges(parsed.maze.graph) for parsed in reading.mazes] == [edges(maze)], (index, spoilt)


@pytest.mark.parametrize("size", [(1, 1), (1, 5), (5, 1), (2, 2)])
def test_the_thinnest_mazes_are_read(size):
    parsed = exhibit_of(correct_work(*size, seed=0).text())
    assert [(maze.rows, maze.cols) for maze in parsed.drawings] == [size] * 5


@pytest.mark.parametrize("size", [(1, 1), (1, 4), (2, 1), (5, 1), (2, 2), (5, 6)])
@pytest.mark.parametrize("indent", ["", "  ", "\t"])
def test_hex_drawings_are_read(size, indent):
    maze = generate(Grid("hex", *size), seed=3)
    found = exhibit_of("".join(f"{indent}{line}\n" for line in to_ascii(maze).splitlines())).maze
    assert (found.grid, found.rows, found.cols) == ("hex", *size)
    assert edges(found.graph) == set(map(frozenset, maze.passages))
    assert found.gaps == set(maze.gaps)


@pytest.mark.parametrize("grid", ["square", "hex"])
@pytest.mark.parametrize("size", [(1, 3), (4, 1), (2, 2), (2, 3)])
def test_openings_may_lie_anywhere_on_the_border(grid, size):
    for entrance, exit_cell in product(Grid(grid, *size).cells, repeat=2):
        maze = generate(Grid(grid, *size), entrance=entrance, exit=exit_cell)
        found = exhibit_of(to_ascii(maze)).maze
        assert (found.rows, found.cols) == size
        assert found.gaps in (set(maze.gaps), set())  # the writer closes gaps that would cut its drawing in two
        assert edges(found.graph) == set(map(frozenset, maze.passages))


def test_a_cut_off_hex_drawing_is_no_smaller_maze():
    rows = to_ascii(generate(Grid("hex", 5, 6), seed=3)).splitlines()
    for count in range(2, len(rows)):
        assert "cut off" in refusal_of("\n".join(rows[:count])).message


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (SMALL.replace("|   | |", "|    | |"), 2, "8 characters wide"),
        (SMALL.replace("|   | |", "|  |  |"), 2, "under no corner"),
        (SMALL.replace("|     |", "|   "), 4, "ragged"),
        (SMALL.replace("+-+ + +", "+-+ +"), 3, "3 cells"),
        (SMALL.replace("|   | |", "|0111 |"), 2, "number"),
        (SMALL[8:], 1, "no top border"),
        (SMALL[:-8] + "\nException in thread main\n\tat Maze.print\n", 4, "stops before"),
        ("+ +-+-+-+\n|   |   |\n+ +-+ + +\n+-+ + +-+\n|       |\n+-+-+-+ +\n", 4, "row of cells is missing"),
        (SMALL.replace("|   | |\n", ""), 2, "row of cells is missing"),
        ("+ +-+-+\n|   | |\n+-+-+ +\n+-+-+ +\n", 4, "row of cells is missing"),
        (SMALL.replace("|   | |", "|"), 2, "stops short"),
        ("#######\n#\n# # # #\n#     #\n#######\n", 2, "stops short"),
        ("#######\n# #   #\n## # ##\n#     #\n#######\n", 1, "not a grid of cells"),
    ],
)
def test_a_spoilt_drawing_is_refused_with_its_line_and_an_example(text, line, cause):
    refusal = refusal_of(text)
    assert (refusal.line, cause in refusal.message) == (line, True), refusal
    assert exhibit_of(refusal.hint).maze.passages == 5


@pytest.mark.parametrize(
    "text",
    [
        "Enter a size: " + SMALL,
        SMALL.rstrip() + "Done!",
        SMALL + "!!!\n",
        SMALL + "\n0 | 1 2\n1 | 0\n",
        SMALL.replace("\n", "\n\n"),
        "".join(f"[INFO] {line}\n" for line in SMALL.splitlines()),
        "".join(f"> {line}\n" for line in SMALL.splitlines()),
        SMALL.replace("+ +-+-+", "  +-+-+"),
        SMALL.replace("|     |", "|     | <- row 1"),
        "+-------+\n| Mazes |\n+-------+\n" + SMALL,
        "+-+-+-+-+\n|M|a|z|e|\n+-+-+-+-+\n\n" + SMALL,
        "*********\n*  4x4  *\n*********\n" + SMALL + "+-+-+-+-+-+-+-+-+-+\n",
        SMALL + "\n+------+----+\n| size | ms |\n+------+----+\n| 4    | 12 |\n+------+----+\n",
        "1 + 2 + 3\n[[0, 1], [1, 1]]\n{'rows': 2, 'cols': 3}\n" + SMALL,
    ],
)
def test_what_surrounds_a_drawing_does_not_change_it(text):
    maze = exhibit_of(text).maze
    assert (edges(maze.graph), maze.gaps) == (edges(exhibit_of(SMALL).maze.graph), exhibit_of(SMALL).maze.gaps)


def test_a_plus_only_where_lines_meet_does_not_widen_the_cells():
    maze = exhibit_of("+-------+\n|       |\n+---+   |\n|       |\n+-------+\n").maze
    assert (maze.rows, maze.cols, maze.passages) == (2, 2, 3)


def test_an_exit_may_lack_its_last_post():
    assert exhibit_of("+ +-+\n| | |\n+ + +\n|   |\n+-+\n").maze.gaps == {((0, 0), (-1, 0)), ((1, 1), (2, 1))}


def test_a_cell_that_was_never_carved_is_a_sealed_cell():
    maze = exhibit_of("#######\n#   ###\n# #####\n#     #\n#######\n").maze
    assert (maze.rows, maze.cols, maze.pieces) == (2, 3, 2)


def test_a_pointer_in_an_opening_does_not_halve_the_cells():
    maze = random_maze(4, 5, random.Random(1))
    rows = lines(maze).splitlines()
    rows[-1] = rows[-1][:-3] + "│" + rows[-1][-2:]
    assert edges(exhibit_of("\n".join(rows)).maze.graph) == edges(maze)


def test_a_rule_may_touch_a_line_drawing():
    maze = random_maze(4, 5, random.Random(1))
    assert edges(exhibit_of(f"{'-' * 30}\n{lines(maze)}{'-' * 30}\n").maze.graph) == edges(maze)


PATH_BETWEEN_LINES = """\
┌───────┬───┐
│ ╺━━━┓ │   │
├───╴ ┃ ╵   │
│     ┗━━━╸ │
└───────────┘
"""


def test_a_path_in_another_pen_is_no_wall():
    assert exhibit_of(PATH_BETWEEN_LINES).maze.passages == 5


def test_a_path_in_the_walls_own_pen_is_refused():
    assert reading_of(PATH_BETWEEN_LINES.translate(str.maketrans("╺━┓┃┗╸", "╶─┐│└╴"))).mazes == ()


@pytest.mark.parametrize(
    "labels",
    [
        {(1, 1): "*"},
        {(1, 1): "#"},
        {(1, 0): ">", (1, 1): "v", (2, 1): "<"},
        {(1, 1): "*", (1, 2): "*", (2, 2): "*"},
        {(row, col): f"{row * 4 + col:02X}" for row in range(4) for col in range(4)},
        {(row, col): row * 4 + col for row in range(4) for col in range(4)},
    ],
)
def test_decoration_makes_no_claim(labels):
    parsed = exhibit_of(posts(random_maze(4, 4, random.Random(0)), labels, wall="---"))
    assert (parsed.solutions, parsed.unread, parsed.maze.entrance) == ((), (), None)


def test_one_start_and_one_finish_letter_are_the_ends():
    maze = exhibit_of(posts(random_maze(4, 4, random.Random(0)), {(3, 0): "S", (0, 2): "F"}, gaps=False)).maze
    assert (maze.entrance, maze.exit) == ((3, 0), (0, 2))


def test_a_path_is_read_from_a_block_drawing():
    work = correct_work(4, 4, seed=1)
    rows = [list(row) for row in blocks(work.maze).splitlines()]
    for row, col in work.answers["bfs"].path:
        rows[2 * row + 1][2 * col + 1] = "."
    (solution,) = exhibit_of("\n".join(map("".join, rows))).solutions
    assert solution.drawn_path.cells == work.answers["bfs"].marks
