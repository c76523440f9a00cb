"""Fuzzes the readers and the parameter file parser with atheris: pip install -e '.[fuzz]'.

    python fuzz/readers.py TARGET CORPUS_FOLDER -max_total_time=60

TARGET is drawings, reports, json, postscript, declared, guess or params. The folder is filled with seeds, and keeps
what the fuzzer finds. Other arguments go to libFuzzer. A crash is saved in the working folder: make it a test.
"""

import random
import sys
import tomllib
from contextlib import suppress
from pathlib import Path

import atheris

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

with atheris.instrument_imports(include=["mazegrade"], enable_loader_override=False):
    from drawing_styles import STYLES
    from mazegrade.errors import UsageError
    from mazegrade.formats import read, read_given
    from mazegrade.formats.ascii import reader as _ascii  # noqa: F401  (formats load late, and would go unwatched)
    from mazegrade.formats.guess import guess_declaration
    from mazegrade.formats.maze_json import reader as _json  # noqa: F401
    from mazegrade.formats.postscript import reader as _postscript  # noqa: F401
    from mazegrade.formats.tiles import reader as _tiles  # noqa: F401
    from mazegrade.model import assignment as rules
    from mazegrade.presets.hex_tunnel.params import read_params
    from mazegrade.report.reading import describe_reading
    from mazeref import Grid, generate, solve
    from mazeref.writers.ascii_report import to_ascii
    from mazeref.writers.json_document import to_json
    from mazeref.writers.postscript import to_postscript
    from student import correct_work, random_maze

SQUARE = generate(Grid("square", 2, 3))
HEX = generate(Grid("hex", 3, 2), entrance=(0, 1), tunnels=[((0, 0), (2, 1))])
WORK = correct_work(2, 3, seed=0)
SEEDS = {
    "drawings": [*(draw(random_maze(3, 3, random.Random(0))) for draw in STYLES.values()), to_ascii(HEX)],
    "reports": [
        WORK.text(),
        "2 3\n" + WORK.text(headings=False) + "Path(BFS):\n[0, 1, 2, 5]\n4 cells visited\nMaze size: 2 x 3\n",
        to_ascii(HEX, [solve(HEX, "astar")]),
    ],
    "json": [
        to_json(HEX, [solve(HEX, "dfs")], sections=("marks", "dead-ends")),
        '[{"rows":1,"cols":2,"walls":[[13,7]],"one_sided_walls":[],"solutions":[{"passages_after":[]}]}]',
        "[[1,1,1,1,1],[1,0,0,0,1],[1,1,1,1,1]]",
        '[[{"n":1,"e":1,"s":0,"w":1}],[{"n":0,"e":1,"s":1,"w":1}]]',
        "[[[1,0,0,1],[1,1,1,0],[1,1,0,1]],[[0,1,1,1],[1,1,0,1],[0,1,1,0]]]",
    ],
    "postscript": [
        *(to_postscript(maze, solve(maze, "dfs")) for maze in (SQUARE, generate(Grid("flat-hex", 2, 3)))),
        "%!PS\n/m /moveto load def /L { 1 dict begin /y exch def 2 copy m y add lineto stroke end } bind def\n"
        "0 0 9 L 9 0 9 L 2 2 scale 0 0 m 4.5 0 rlineto 0 4.5 3 1 roll translate stroke showpage\n",
    ],
    "params": ["tunnel\nrecurBack\nwallFollower\n5 5\n0 1\n4 3\n1 1 3 3\n", "hex modiPrim none 2 2 0 0 1 1"],
}

STEPS = rules.Directions(("N", "up"), ("E", "right"), ("S", "down"), ("W", "left"))
TURNS = rules.Directions(forward=("F",), turn_left=("L",), turn_right=("R",), counts=True)
PATTERNS = rules.OutputRules(no_path=("no path",), length_pattern=r"cost (\S*)", path_pattern="^= (.*)")


def on_tiles(ends: str | None, tiles: rules.Tiles, **tables: object) -> rules.Assignment:
    return rules.Assignment("", maze=rules.MazeRules("tiles", ends=ends), tiles=tiles, **tables)


# Each declaration, with a maze to give out and an answer to it.
DECLARED = [
    (
        on_tiles(None, rules.Tiles("#", ".", "S", "F", "*", "+", header="{rows} {cols}", costs=(("~", 3),))),
        "2 4\nS#.F\n.~.#\n",
        "2 4\nS#*F\n***#\nLength: 6\n",
    ),
    (
        on_tiles("gaps", rules.Tiles("X", " ", path="/", width=2), solving=rules.SolvingRules(("dfs", "bfs"))),
        "XXXXXXXX\n    XXXX\nXX      \nXXXXXXXX\n",
        "BFS:\n>XXXXXXXX\n////XXXX\nXX//////\nXXXXXXXX\n",
    ),
    (
        on_tiles("gaps", rules.Tiles(ragged=True), directions=TURNS, solving=rules.SolvingRules(either_way=True)),
        "####\n\n####\n",
        "Path: 2F 4L F\n",
    ),
    (on_tiles("stated", rules.Tiles("1", "0"), output=PATTERNS), "00\n10\nStart: 0,0\nEnd: 1,1\n", "= 0,0 0,1\ncost 2"),
    (
        rules.Assignment(
            "", encoding=rules.Encoding(trailer=("{entrance}", "{exit}", "{path}"), solid_cells=True), directions=STEPS
        ),
        "D13\nD6E\n\n0,0\n1,2\n",
        "D13\nD6E\n\n0,0\n1,2\nEES\n",
    ),
    (
        rules.Assignment("", encoding=rules.Encoding("matrices", ("right", "down"), header=("{rows} {cols}",))),
        "2 2\n0 1\n1 1\n\n0 0\n1 1\n",
        '{"solutions": [{"path": [[0, 0], [0, 1]], "no_path": false}]}',
    ),
    (rules.Assignment("", directions=STEPS), "+ +-+\n|   |\n+-+ +\n", "+ +-+\n|   |\n+-+ +\nright\n"),
]
GIVEN = [read_given(maze.encode(), assignment) for assignment, maze, _ in DECLARED]
SEEDS["declared"] = [f"{chr(index)}{text}" for index, (_, *texts) in enumerate(DECLARED) for text in texts]
SEEDS["declared"].append('\0{"grid": "tiles", "rows": 1, "cols": 2, "tiles": [".#"], "costs": [[0, 0, 2]]}')
SEEDS["guess"] = [text for _, *texts in DECLARED for text in texts]


def read_declared(data: bytes) -> None:
    """The first byte chooses the declaration."""
    index = data[0] % len(DECLARED) if data else 0
    assignment = DECLARED[index][0]
    for given in (None, GIVEN[index]):
        reading = read(data[1:], assignment, given)
        assert reading.mazes or reading.refusals
        assert all(maze.rows * maze.cols >= max(len(maze.graph), 1) for one in reading.mazes for maze in one.drawings)
        describe_reading(reading, assignment, given)
    with suppress(UsageError):
        read_given(data[1:], assignment)


def guess(data: bytes) -> None:
    with suppress(UsageError):
        tomllib.loads(guess_declaration(data))


def read_output(data: bytes) -> None:
    reading = read(data)
    assert reading.mazes or reading.refusals
    for parsed in reading.mazes:
        for maze in parsed.drawings:
            assert len(maze.graph) + len(list(maze.solid)) == maze.rows * maze.cols > 0
            assert 1 <= (maze.line or 0) <= (maze.last_line or 0) <= len(reading.lines)
            assert all(cell not in maze.solid or maze.grid != "tiles" for cell, _ in maze.gaps or ())
            assert all(outside not in maze.graph for _, outside in maze.gaps or ())
        assert all(any(one.maze is maze for maze in parsed.drawings) for one in parsed.solutions)


def read_parameters(data: bytes) -> None:
    with suppress(UsageError):
        read_params(data, "fuzz.para")


def main() -> None:
    if len(sys.argv) < 3 or sys.argv[1] not in SEEDS:
        sys.exit(__doc__)
    target, folder = sys.argv[1], Path(sys.argv[2])
    folder.mkdir(parents=True, exist_ok=True)
    for index, seed in enumerate(SEEDS[target]):
        (folder / f"seed-{index}").write_bytes(seed.encode())
    arguments = [sys.argv[0], "-timeout=10", "-max_len=4096", *sys.argv[2:]]
    atheris.Setup(
        arguments, {"params": read_parameters, "declared": read_declared, "guess": guess}.get(target, read_output)
    )
    atheris.Fuzz()


if __name__ == "__main__":
    main()
