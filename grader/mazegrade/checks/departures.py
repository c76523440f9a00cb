"""Harmless departures that show only once a maze's ends and solvers are known. `output.format` reports them."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from mazegrade.checks.base import JudgedMaze
from mazegrade.model.geometry import at
from mazegrade.model.reading import Remark


def with_departures(judged: JudgedMaze) -> JudgedMaze:
    departures = (*judged.parsed.departures, *_wide_openings(judged), *_in_solutions(judged))
    return replace(judged, parsed=replace(judged.parsed, departures=departures))


def _wide_openings(judged: JudgedMaze) -> Iterator[Remark]:
    if judged.assignment.maze.openings == "closed":
        return  # maze.openings reports every gap
    gaps = Counter(cell for cell, _ in judged.maze.gaps or ())
    for cell, usual in Counter((judged.entrance, judged.exit)).items():
        if gaps[cell] > usual:
            yield Remark(f"The border is open on {gaps[cell]} sides of {at(cell)}.", judged.maze.line)


def _in_solutions(judged: JudgedMaze) -> Iterator[Remark]:
    for solution in judged.parsed.solutions:
        replay, drawn = judged.replay(solution), solution.drawn_path
        if replay and replay.trace.counts_returns:
            message = "The DFS shows discovery times, which also count each cell that it backs out of."
            yield Remark(message, replay.trace.maze.line)
        if drawn and judged.output.reading.format == "ascii":
            for one, other in sorted(gap for gap in drawn.gaps if not drawn.cells.issuperset(gap))[:1]:
                yield Remark(f"The gap between {at(one)} and {at(other)} is marked, off the path.", drawn.maze.line)
