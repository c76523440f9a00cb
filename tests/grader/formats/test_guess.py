"""The declarations that are guessed from a sample must load, and must read that sample."""

import tomllib

import pytest

from mazegrade.assignment import load_assignment
from mazegrade.errors import UsageError
from mazegrade.formats import read
from mazegrade.formats.guess import guess_declaration

SAMPLES = {
    "no border": (
        "oXooo\noXoXo\noooXo\n*X*Xo",
        {"tiles": {"wall": "X", "free": "*", "path": "o"}, "maze": {"ends": "corners"}},
    ),
    "header": (
        "3 4\nS#*F\n***#\n.#..\n",
        {"tiles": {"wall": "#", "free": ".", "entrance": "S", "exit": "F", "path": "*", "header": "{rows} {cols}"}},
    ),
    "wide": (
        "1. Generate\n██████████\n////██  ██\n██//██  ██\n██////////\n██████████\nBye!\n",
        {"tiles": {"wall": "█", "free": " ", "path": "/", "width": 2}, "maze": {"ends": "gaps"}},
    ),
    "a length in steps": (
        "%%%%%%\n%G.% %\n% ..S%\n%%%%%%\nTotal cost: 4\n",
        {
            "tiles": {"entrance": "S", "path": "."},
            "output": {"length_pattern": r"Total cost\W*(\d+)", "length_counts": "steps"},
        },
    ),
    "turns": (
        "#####\n  # #\n#\n#####\nPath: F R F L 3F\n",
        {"directions": {"forward": ["F"]}, "tiles": {"ragged": True}},
    ),
    "hex digits": (
        "D13\nD6E\n\n0,0\n2,1\nEES\n",
        {
            "encoding": {"bits": ["up", "right", "down", "left"], "trailer": ["", "{entrance}", "{exit}", "{path}"]},
            "output": {"coordinates": "col,row"},
            "directions": {"up": ["N"]},
        },
    ),
    "numbers": ("2 3\n11 8 12\n11 6 7\n", {"encoding": {"bits": ["left", "down", "right", "up"], "base": 10}}),
    "matrices": ("2 3\n0 0 1\n0 1 1\n\n1 0 0\n1 1 1\n", {"encoding": {"kind": "matrices", "bits": ["right", "down"]}}),
    "posts": (
        "+ +-+\n|   |\n+-+ +\nBFS:\nPath: (0,0) (0,1)\n",
        {"output": {"format": "ascii"}, "solving": {"solvers": ["bfs"]}},
    ),
}


@pytest.mark.parametrize(("sample", "expected"), SAMPLES.values(), ids=SAMPLES)
def test_the_guess_reads_its_sample(sample, expected, tmp_path):
    text = guess_declaration(sample.encode())
    guessed = tomllib.loads(text)
    assert {table: {key: guessed[table].get(key) for key in keys} for table, keys in expected.items()} == expected
    (tmp_path / "a.toml").write_text(text, encoding="utf-8")
    assignment = load_assignment(tmp_path / "a.toml")
    maze, case = read(sample.encode(), assignment).mazes[0].maze, assignment.cases[0]
    assert (maze.rows, maze.cols, maze.pieces, maze.wall_faults) == (case.rows, case.cols, 1, ())


def test_a_path_alone_gives_its_words():
    assert tomllib.loads(guess_declaration(b"['North', 'East', 'East']"))["directions"]["right"] == ["East"]


@pytest.mark.parametrize(
    ("sample", "cause"),
    [(b"Hello there\n", "no maze"), (b"%PDF-1.4", "PDF"), (b"", "no maze"), (b"##\x7f\n#..\n", "no maze")],
)
def test_a_sample_with_nothing_in_it_is_refused(sample, cause):
    with pytest.raises(UsageError, match=cause):
        guess_declaration(sample)
