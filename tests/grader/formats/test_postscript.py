import re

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
    parsed = exhibit_of(document(WALLS, WALLS + PATH, WALLS + DEAD_ENDS + PATH))
    (solution,) = parsed.solutions
    assert [(maze.rows, maze.cols, maze.passages, maze.gaps) for maze in parsed.drawings] == [(2, 2, 3, set())] * 3
    assert (solution.solver, solution.dead_ends, parsed.departures) == ("dfs", {(1, 0)}, ())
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
    parsed = exhibit_of(to_postscript(maze, made))
    assert edges(parsed.maze.graph) == set(map(frozenset, maze.passages))
    assert [(one.drawn_path.cells, one.dead_ends) for one in parsed.solutions] == [
        (set(made.path), set(made.dead_ends))
    ]


@pytest.mark.parametrize(
    ("page", "cause"),
    [
        (WALLS + strokes((54, 708, 57, 703)), "hex"),
        (WALLS + strokes((55, 700, 56, 700)), "no grid"),
        ("/wall { lineto stroke def\n" + WALLS, "never closed"),
        ("/again { again } def again\n" + WALLS, "too often"),
        (
            "/a { 1 pop } def "
            + "".join(f"/{'a' * (n + 1)} {{ {f'{chr(97) * n} ' * 8}}} def " for n in range(1, 7))
            + "aaaaaaa\n"
            + WALLS,
            "too often",
        ),
        ("true { 54 698 moveto } if\n" + WALLS, "with if"),
        ("/x 5 def /x currentlinewidth def\n" + WALLS, "no plain value"),
        ("1 0 div 2 moveto\n", "no plain coordinates"),
        ("x y moveto\n", "no plain coordinates"),
        ("", "no walls"),
    ],
)
def test_what_would_take_a_guess_or_a_run_is_refused(page, cause):
    assert cause in refusal_of(document(page)).message


@pytest.mark.parametrize(
    ("definitions", "call"),
    [
        ("/L { newpath moveto lineto stroke } bind def", "{2} {3} {0} {1} L"),
        ("/L { 4 2 roll moveto lineto stroke } def", "{0} {1} {2} {3} L"),
        ("/m /moveto load def /l { lineto } def /s { stroke } def", "{0} {1} m {2} {3} l s"),
        (
            "/L { 4 dict begin /d exch def /c exch def /b exch def /a exch def\n"
            "gsave a b translate 0 0 moveto c a sub d b sub lineto stroke grestore end } def 0.333 0.333 scale",
            "{0} {1} {2} {3} L",
        ),
    ],
)
def test_strokes_may_be_drawn_through_procedures(definitions, call):
    plain = document(WALLS, WALLS + PATH, WALLS + DEAD_ENDS + PATH).replace(
        "54 708 lineto 74", "54 708 lineto stroke newpath 54 708 moveto 74"
    )
    called = re.sub(
        r"newpath (\d+) (\d+) moveto (\d+) (\d+) lineto stroke", lambda found: call.format(*found.groups()), plain
    )
    parsed = exhibit_of(called.replace(HEAD, f"{HEAD}{definitions}\n"))
    assert [edges(maze.graph) for maze in parsed.drawings] == [edges(exhibit_of(plain).maze.graph)] * 3
    assert (parsed.solutions[0].dead_ends, parsed.solutions[0].drawn_path.cells) == (
        {(1, 0)},
        {(0, 0), (0, 1), (1, 1)},
    )


def test_a_cut_off_page_is_not_read():
    reading = reading_of(document(WALLS) + WALLS[:90])
    assert (len(reading.mazes[0].drawings), "cut off" in reading.refusals[0].message) == (1, True)
