"""Every input here is small enough to end by itself, should its guard be broken."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mazegrade.formats
from drawing_styles import STYLES, exhibit_of, reading_of, refusal_of
from mazegrade.formats import limits, read
from mazeref import Grid, generate, solve
from mazeref.writers.ascii_report import to_ascii
from mazeref.writers.json_document import to_json
from mazeref.writers.postscript import to_postscript
from student import correct_work

WORK = correct_work(3, 4, seed=0)


@pytest.mark.parametrize(
    ("data", "cause"), [(b"", "empty"), (b" \r\n", "empty"), (b"%PDF-1.7", "PDF"), (b"Segmentation fault\n", "No maze")]
)
def test_a_file_with_no_maze_says_what_it_is(data, cause):
    reading = read(data)
    assert (reading.mazes, cause in reading.refusals[0].message) == ((), True)


def test_a_small_file_cannot_claim_a_huge_maze():
    assert "far more than it describes" in refusal_of('{"rows": 600, "cols": 600, "passages": []}').message
    assert "far more" in refusal_of('{"rows": 300, "cols": 300, "passages": []}\n' * 4).message
    assert "limit" in refusal_of('{"rows": 1, "cols": 2000001, "passages": []}').message
    assert exhibit_of('{"rows": 50, "cols": 50, "passages": []}').maze.pieces == 2500


@pytest.mark.parametrize("depth", [limits.MAX_JSON_DEPTH, 20_000])
def test_json_nesting(depth):
    assert (
        "nested deeper"
        in refusal_of(f'{{"rows": 1, "cols": 1, "passages": [], "x": {"[" * depth}{"]" * depth}}}').message
    )


def test_many_short_solutions_of_a_large_maze():
    assert (
        "solutions"
        in refusal_of(json.dumps({"rows": 400, "cols": 400, "passages": [], "solutions": [{}] * 126})).message
    )


def test_a_drawing_with_one_very_long_line_is_not_padded_out():
    assert "limit" in refusal_of("+-" * 2500 + "+\n" + "|\n" * 1000 + "+-" * 2500 + "+").message
    assert "limit" in refusal_of("#" * 5000 + "\n" + "#\n" * 1000).message


def test_a_number_of_thousands_of_digits():
    assert "digits" in refusal_of(f'{{"rows": {"9" * 5000}, "cols": 1, "passages": []}}').message


@pytest.mark.parametrize(
    ("module", "limit", "value"),
    [
        (mazegrade.formats, "MAX_FILE_BYTES", 100),
        (mazegrade.formats, "MAX_LINES", 2),
        (limits, "MAX_MAZES", 2),
        (limits, "MAX_MAZE_CELLS", 11),
        (limits, "MAX_FILE_CELLS", 20),
    ],
)
@pytest.mark.parametrize(
    "text", [WORK.text(), (json.dumps({"rows": 3, "cols": 4, "passages": []}) + "\n") * 3], ids=["ascii", "json"]
)
def test_each_limit_refuses_the_file(monkeypatch, module, limit, value, text):
    monkeypatch.setattr(module, limit, value)
    reading = reading_of(text)
    assert (reading.mazes, "limit" in reading.refusals[0].message) == ((), True)


def samples():
    square, hexagonal = (generate(Grid(kind, 3, 3)) for kind in ("square", "hex"))
    solution = solve(square, "dfs")
    yield from (WORK.text(), to_json(square, [solution]), to_postscript(square, solution))
    yield to_ascii(hexagonal, [solve(hexagonal, "bfs")])
    yield from (draw(WORK.maze) for draw in STYLES.values())


@settings(derandomize=True, max_examples=300, deadline=None)
@given(
    st.sampled_from(list(samples())),
    st.lists(
        st.tuples(st.floats(0, 1), st.integers(0, 12), st.text("+-|# \n019(),[]{}/\\_─│", max_size=4)), max_size=3
    ),
)
def test_a_damaged_file_gives_a_maze_or_a_refusal_and_never_an_exception(text, damage):
    for share, length, patch in damage:
        start = int(share * len(text))
        text = text[:start] + patch + text[start + length :]
    reading = reading_of(text)
    assert reading.mazes or reading.refusals
    assert all(len(maze.graph) == maze.rows * maze.cols for parsed in reading.mazes for maze in parsed.drawings)


@pytest.mark.parametrize(
    ("more", "cause"),
    [
        ({"tunnels": [[[0, 0], [9, col]] for col in range(17)]}, "17 tunnels"),
        ({"solutions": [{"solver": "bfs"}] * 200}, "solutions times"),
    ],
)
def test_a_small_file_cannot_ask_for_quadratic_work(more, cause):
    (refusal,) = read(json.dumps({"rows": 50, "cols": 50, "passages": [], **more}).encode()).refusals
    assert cause in refusal.message
