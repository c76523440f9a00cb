import pytest

from drawing_styles import edges, exhibit_of, reading_of, refusal_of
from mazeref import Grid, generate, solve
from mazeref.writers.postscript import to_postscript

HEAD = "%!PS-Adobe-2.0\n%%Pages: 3\n54 730 moveto (1 2 lineto {) show\n"


def strokes(*runs):
    return "".join(f"newpath {x} {y} moveto {to_x} {to_y} lineto stroke\n" for x, y, to_x, to_y in runs)


# Two rows and two columns, with one inner wall: below the top left cell.
WALLS = "newpath 54 688 moveto 54 708 lineto 74 708 lineto stroke\n" + strokes(
    (74, 708, 74, 698), (74, 698, 74, 688), (54, 688, 64, 688), (64, 688, 74, 688), (54, 698, 64, 698)
)
PATH = "0 0 1 setrgbcolor gsave currentlinewidth 3 mul setlinewidth\n" + strokes(
    (59, 703, 69, 703), (69, 703, 59, 703), (69, 703, 69, 693)
)
DEAD_ENDS = "1 0 0 setrgbcolor\n" + strokes((59, 693, 69, 693))


def document(*pages):
    return HEAD + "".join(f"{page}showpage\n" for page in pages)


def test_three_pages():
    exhibit = exhibit_of(document(WALLS, WALLS + PATH, WALLS + DEAD_ENDS + PATH))
    (solution,) = exhibit.solutions
    assert [(maze.rows, maze.cols, maze.passages, maze.gaps) for maze in exhibit.drawings] == [(2, 2, 3, set())] * 3
    assert (solution.solver, solution.dead_ends, exhibit.departures) == ("dfs", {(1, 0)}, ())
    assert solution.drawn_path.cells == {(0, 0), (0, 1), (1, 1)}
    assert solution.drawn_path.gaps == {((0, 0), (0, 1)), ((0, 1), (1, 1))}


def test_no_dead_end_page_is_not_the_same_as_no_dead_ends():
    assert exhibit_of(document(WALLS, WALLS + PATH)).solutions[0].dead_ends is None
    assert exhibit_of(document(WALLS, WALLS + "1 0 0 setrgbcolor\n" + PATH)).solutions[0].dead_ends == set()


def test_a_missing_stroke_is_a_gap_or_another_maze():
    first, second = exhibit_of(
        document(WALLS.replace(strokes((54, 688, 64, 688)), ""), WALLS[: WALLS.rindex("newpath")] + PATH)
    ).drawings
    assert (first.gaps, first.passages, second.passages) == ({((1, 0), (2, 0))}, 3, 4)


@pytest.mark.parametrize("size", [(1, 1), (1, 6), (6, 1), (7, 9), (75, 3)])
def test_our_own_files_come_back(size):
    maze = generate(Grid("square", *size), "kruskal", seed=1)
    made = solve(maze, "dfs")
    exhibit = exhibit_of(to_postscript(maze, made))
    assert edges(exhibit.maze.graph) == set(map(frozenset, maze.passages))
    assert [(one.drawn_path.cells, one.dead_ends) for one in exhibit.solutions] == [
        (set(made.path), set(made.dead_ends))
    ]


@pytest.mark.parametrize(
    ("page", "cause"),
    [
        (WALLS + strokes((54, 708, 57, 703)), "hex"),
        (WALLS + strokes((55, 700, 56, 700)), "no grid"),
        ("/wall { lineto stroke } def\n" + WALLS, "procedure"),
        ("x y moveto\n", "no plain coordinates"),
        ("", "no walls"),
    ],
)
def test_what_would_take_a_guess_or_a_run_is_refused(page, cause):
    assert cause in refusal_of(document(page)).message


def test_a_cut_off_page_is_not_read():
    reading = reading_of(document(WALLS) + WALLS[:90])
    assert (len(reading.exhibits[0].drawings), "cut off" in reading.refusals[0].message) == (1, True)
