"""Harmless departures that show only once a maze's ends and solvers are known. `output.format` reports them."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from mazegrade.checks.base import Trial
from mazegrade.model.geometry import at
from mazegrade.model.reading import Remark


def with_departures(trial: Trial) -> Trial:
    departures = (*trial.exhibit.departures, *_wide_openings(trial), *_in_solutions(trial))
    return replace(trial, exhibit=replace(trial.exhibit, departures=departures))


def _wide_openings(trial: Trial) -> Iterator[Remark]:
    if trial.assignment.maze.openings == "closed":
        return  # maze.openings reports every gap
    gaps = Counter(cell for cell, _ in trial.maze.gaps or ())
    for cell, usual in Counter((trial.entrance, trial.exit)).items():
        if gaps[cell] > usual:
            yield Remark(f"The border is open on {gaps[cell]} sides of {at(cell)}.", trial.maze.line)


def _in_solutions(trial: Trial) -> Iterator[Remark]:
    for solution in trial.exhibit.solutions:
        replay, drawn = trial.replay(solution), solution.drawn_path
        if replay and replay.trace.counts_returns:
            message = "The DFS shows discovery times, which also count each cell that it backs out of."
            yield Remark(message, replay.trace.maze.line)
        if drawn and trial.output.reading.format == "ascii":
            for one, other in sorted(gap for gap in drawn.gaps if not drawn.cells.issuperset(gap))[:1]:
                yield Remark(f"The gap between {at(one)} and {at(other)} is marked, off the path.", drawn.maze.line)
