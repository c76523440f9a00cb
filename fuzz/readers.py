"""Fuzzes the readers and the parameter file parser with atheris: pip install -e '.[fuzz]'.

    python fuzz/readers.py TARGET CORPUS_FOLDER -max_total_time=60

TARGET is drawings, reports, json, postscript or params. The folder is filled with seeds, and keeps what the fuzzer
finds. Other arguments go to libFuzzer. A crash is saved in the working folder: make it a test.
"""

import random
import sys
from contextlib import suppress
from pathlib import Path

import atheris

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

with atheris.instrument_imports(include=["mazegrade"], enable_loader_override=False):
    from drawing_styles import STYLES
    from mazegrade.errors import UsageError
    from mazegrade.formats import read
    from mazegrade.formats.ascii import reader as _ascii  # noqa: F401  (formats load late, and would go unwatched)
    from mazegrade.formats.maze_json import reader as _json  # noqa: F401
    from mazegrade.formats.postscript import reader as _postscript  # noqa: F401
    from mazegrade.presets.hex_tunnel.params import read_params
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


def read_output(data: bytes) -> None:
    reading = read(data)
    assert reading.mazes or reading.refusals
    for parsed in reading.mazes:
        for maze in parsed.drawings:
            assert len(maze.graph) == maze.rows * maze.cols > 0
            assert 1 <= (maze.line or 0) <= (maze.last_line or 0) <= len(reading.lines)
            assert all(cell in maze.graph and outside not in maze.graph for cell, outside in maze.gaps or ())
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
    atheris.Setup(arguments, read_parameters if target == "params" else read_output)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
