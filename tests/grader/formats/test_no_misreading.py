"""What has two readings is refused, and the refusal says why."""

import json
import random

import pytest

from drawing_styles import edges, exhibit_of, reading_of, refusal_of, tiles
from student import random_maze

MAZES = [random_maze(3 + seed % 4, 3 + seed // 4 % 5, random.Random(seed)) for seed in range(200)]


def borderless(maze):
    return [row[1:-1] for row in tiles(maze)[1:-1]]


def text_of(grid, wall, floor):
    return "".join("".join(wall if solid else floor for solid in row) + "\n" for row in grid)


@pytest.mark.parametrize(("wall", "floor"), ["X*", "#*", "10", "01", "@*", "#.", "XO"])
def test_the_floor_of_a_borderless_grid_is_never_taken_for_wall(wall, floor):
    for maze in MAZES:
        reading = reading_of(text_of(borderless(maze), wall, floor))
        assert (reading.mazes, bool(reading.refusals)) == ((), True)


@pytest.mark.parametrize("values", [(0, 1), (1, 0), (False, True), (" ", "#")])
def test_a_borderless_matrix_of_blocks_is_refused(values):
    for maze in MAZES:
        assert reading_of(json.dumps([[values[solid] for solid in row] for row in borderless(maze)])).mazes == ()


@pytest.mark.parametrize("wall", [True, False])
def test_a_borderless_matrix_of_cells_is_refused(wall):
    maze = MAZES[7]
    steps = {"top": (-1, 0), "right": (0, 1), "bottom": (1, 0), "left": (0, -1)}

    def flags(row, col):
        beyond = {name: (row + down, col + right) for name, (down, right) in steps.items()}
        return {name: (cell in maze and not maze.has_edge((row, col), cell)) == wall for name, cell in beyond.items()}

    rows, cols = max(maze)
    matrix = [[flags(row, col) for col in range(cols + 1)] for row in range(rows + 1)]
    assert "no border" in refusal_of(json.dumps(matrix)).message


@pytest.mark.parametrize(("wall", "floor"), ["X*", "10", "01", "@*"])
def test_with_a_border_the_same_characters_are_read(wall, floor):
    for maze in MAZES[:20]:
        assert edges(exhibit_of(text_of(tiles(maze), wall, floor)).maze.graph) == edges(maze)


@pytest.mark.parametrize("between", ["", " "])
def test_a_row_that_is_open_at_both_ends_makes_no_smaller_mazes(between):
    for seed, maze in enumerate(MAZES):
        grid = tiles(maze, gaps=False)
        row = grid[1 + 2 * (seed % (len(grid) // 2))]
        row[0] = row[-1] = False
        reading = reading_of(text_of(grid, "#" + between, " " + between))
        assert (reading.mazes, bool(reading.refusals)) == ((), True)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("+-+-+-+\n|     |\n+-+ +-+\n\n+ +-+ +\n| |   |\n+-+-+-+\n", "one maze or two"),
        ("*******\n*XXX*X*\n***X*X*\n*X*XXXX\n*X*****\n", "whether '*' or 'X' is the wall"),
        ("S.#..\n.##.#\n....F\n", "grid of tiles"),
        ("9515\nAC3A\nC546\n", "hexadecimal"),
    ],
)
def test_the_refusal_names_the_cause(text, cause):
    assert cause in refusal_of(text).message


def test_a_long_path_is_not_taken_for_the_floor():
    (solution,) = exhibit_of("#######\n#*#***#\n#*#*#*#\n#***#*#\n###.#*#\n#...#*#\n#######\n").solutions
    assert len(solution.drawn_path.cells) == 7
