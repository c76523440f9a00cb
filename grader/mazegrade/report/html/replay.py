"""The page of `mazegrade view`. Its scripts know a cell by its number, counted row by row."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict
from typing import Any

from mazegrade.display import printable
from mazegrade.model.geometry import Cell, Edge, around
from mazegrade.model_answer.replay import MazeReplay
from mazegrade.report.html.layout import layout_of
from mazegrade.report.html.render import render


def replay_page(title: str, replays: Sequence[MazeReplay]) -> str:
    return render("replay", title=title, mazes=[_for_script(replay) for replay in replays])


def _for_script(replay: MazeReplay) -> dict[str, Any]:
    def numbers(cells: Iterable[Cell]) -> list[int]:
        return [row * replay.cols + col for row, col in cells]

    def side(pair: Edge) -> int:
        return around(replay.grid, pair[0]).index(pair[1])

    passages = []
    for passage in replay.passages:
        one, other = numbers(passage)
        passages += [one, side(passage), other]
    entrance, exit_cell = numbers([replay.entrance, replay.exit])
    return {
        "name": replay.name,
        "about": printable(_about(replay)),
        "rows": replay.rows,
        "cols": replay.cols,
        "layout": asdict(layout_of(replay.grid)),
        "passages": passages,
        "carved": replay.carved,
        "tiles": replay.grid == "tiles",
        "gaps": [[*numbers(gap[:1]), side(gap)] for gap in replay.gaps],
        "tunnels": [numbers(tunnel) for tunnel in replay.tunnels],
        "entrance": entrance,
        "exit": exit_cell,
        "solid": numbers(replay.solid),
        "costly": numbers(replay.costly),
        "runs": [
            {**vars(run), "name": printable(run.name), "visits": numbers(run.visits), "path": numbers(run.path)}
            for run in replay.runs
        ],
    }


def _about(replay: MazeReplay) -> str:
    if replay.grid == "tiles":
        return f"{replay.rows}×{replay.cols} tiles."
    about = f"{replay.rows}×{replay.cols} {replay.grid} maze{f' by {replay.generator}' if replay.generator else ''}."
    return about if replay.carved else f"{about} The file does not say in what order it was carved."
