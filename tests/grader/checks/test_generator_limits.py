"""generator.algorithm on each side of the limits that the manual gives."""

from dataclasses import replace
from itertools import pairwise, product
from random import Random

import pytest

from algorithm_support import carved, findings_as, made, statuses_as
from mazegrade.algorithms.fingerprints import Fingerprint, band, likeness, profiles
from mazegrade.algorithms.plane import centre
from mazegrade.model.geometry import around, neighbours


def off_by(generator, size, scores):
    """A fingerprint that is this many standard deviations from the generator's usual one."""
    profile, blank = profiles("square")[generator], Fingerprint("square", size, size, ())
    shifts = [sum(a * b for a, b in zip(row, scores, strict=False)) / size for row in profile.spreads[band(blank)]]
    return replace(blank, values=tuple(map(sum, zip(profile.mean(size, size), shifts, strict=True))))


@pytest.mark.parametrize(
    ("generator", "size", "scores", "is_suspect"),
    [
        pytest.param("prim", 30, (0, 0, 10, 0), False, id="bent corridors alone"),
        pytest.param("prim", 30, (3, 0, 8, 0), False, id="dead ends that one variant explains"),
        pytest.param("prim", 30, (9, 0, 0, 0), True, id="dead ends far off"),
        pytest.param("prim", 30, (0, 0, 0, -21), True, id="grossly bent corridors"),
        pytest.param("kruskal", 30, (5, 0, 0, 0), False, id="dead ends a little off"),
        pytest.param("kruskal", 20, (0, 0, 0, 5), False, id="a rival that is hardly nearer"),
        pytest.param("kruskal", 20, (-5, 0, 0, 0), True, id="a rival that fits"),
        pytest.param("kruskal", 20, (3, 10, 0, 6), True, id="a rival that is far nearer"),
    ],
)
def test_what_makes_a_fingerprint_suspect(generator, size, scores, is_suspect):
    assert likeness(generator, [off_by(generator, size, scores)]).is_suspect == is_suspect


@pytest.mark.parametrize("grid", ["square", "hex"])
def test_neighbours_lie_one_apart(grid):
    for cell in product(range(2), repeat=2):
        for other in around(grid, cell):
            assert abs(centre(grid, cell) - centre(grid, other)) == pytest.approx(1)


@pytest.mark.parametrize(("rows", "cols", "statuses"), [(5, 80, {"passed"}), (4, 100, set()), (19, 21, set())])
def test_a_pass_needs_five_rows_and_400_cells(rows, cols, statuses):
    assert statuses_as("prim", made("prim", rows, cols)) == statuses


@pytest.mark.parametrize(("number", "statuses"), [(2, {"passed"}), (3, set())])
def test_a_fingerprint_allows_one_tunnel_in_200_cells(number, statuses):
    tunnels = [((row, 3), (row, 12)) for row in (2, 9, 16)[:number]]
    assert statuses_as("prim", made("prim", 20, 20, tunnels=tunnels)) == statuses


def test_a_depth_first_maze_with_grossly_uneven_choices_warns():
    stack, seen, passages = [(0, 0)], {(0, 0)}, []
    random = Random(1)
    while stack:
        if choices := [other for other in neighbours("square", 40, 40, stack[-1]) if other not in seen]:
            [cell] = random.choices(choices, [12 if other[0] == stack[-1][0] else 1 for other in choices])
            passages.append((stack[-1], cell))
            stack.append(cell)
            seen.add(cell)
        else:
            stack.pop()
    [finding] = findings_as("backtracker", carved(40, 40, passages))
    assert (finding.status, "Dead ends are" in finding.message) == ("warning", True)


def comb(rows, cols):
    spine = [((0, col), (0, col + 1)) for col in range(cols - 1)]
    return carved(rows, cols, spine + [((row, col), (row + 1, col)) for row in range(rows - 1) for col in range(cols)])


@pytest.mark.parametrize(
    ("generator", "rows", "cols", "statuses"),
    [
        ("braid", 7, 7, {"warning"}),
        ("braid", 6, 8, set()),
        ("braid", 8, 6, set()),
        ("braid", 4, 13, {"warning"}),
        ("braid", 3, 100, set()),
        ("growing-tree", 14, 14, {"warning"}),
        ("growing-tree", 13, 20, {"passed"}),
    ],
)
def test_the_least_comb_that_warns(generator, rows, cols, statuses):
    assert statuses_as(generator, comb(rows, cols)) == statuses


def test_small_combs_warn_if_they_are_three_quarters_of_the_work():
    combs = [comb(4, cols) for cols in (4, 5, 6)]
    assert statuses_as("braid", *combs, made("braid", 4, 5)) == {"warning"}
    assert statuses_as("braid", *combs, made("braid", 4, 6)) == set()


def test_the_lack_of_a_pattern_passes_from_14x14():
    assert statuses_as("braid", made("braid", 14, 14)) == {"passed"}
    assert statuses_as("braid", made("braid", 13, 15)) == set()


def test_a_tunnel_does_not_hide_a_narrow_snake():
    lap = [(0, 0), (1, 0), (2, 0), (3, 0), (3, 1), (3, 2), (3, 3), (2, 3), (2, 2), (2, 1), (1, 1), (0, 1)]
    lap += [(0, 2), (1, 2), (1, 3), (0, 3)]
    snake = [(row, col + shift) for shift in range(0, 60, 4) for row, col in lap]
    model = carved(4, 60, pairwise(snake[1:]), tunnels=((snake[0], snake[100]),))
    [finding] = findings_as("growing-tree", model)
    assert (finding.status, "a snake" in finding.message) == ("warning", True)


@pytest.mark.parametrize(("dead_ends", "status"), [(18, "warning"), (17, "passed")])
def test_a_binary_tree_has_a_dead_end_in_every_eight_inner_cells(dead_ends, status):
    # Each cell that opens to the left, and not up, leaves a dead end above it.
    leftward = list(product((2, 4), range(1, 13)))[:dead_ends]
    passages = [
        ((row, col), (row, col - 1) if row == 0 or (row, col) in leftward else (row - 1, col))
        for row, col in product(range(14), repeat=2)
        if row or col
    ]
    assert statuses_as("growing-tree", carved(14, 14, passages)) == {status}
