"""The page of `mazegrade compare`: for each generator, a chart of cells visited and one of time."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import ceil, floor, log10

from mazegrade.model_answer.comparison import Measurement, Spread
from mazegrade.report.comparison import HEADINGS, table_row
from mazegrade.report.html.render import render

LEFT, RIGHT, TOP, BOTTOM = 58, 412, 10, 210  # of the plot, in the chart's own units
SHORTEST_TIME = 1e-6  # a coarse clock can read 0, which a log scale cannot show


@dataclass(frozen=True)
class ChartPoint:
    measurement: Measurement
    x: float
    y: float
    low: float
    high: float


@dataclass(frozen=True)
class Chart:
    title: str
    sizes: list[tuple[float, int]]  # where each size stands
    ticks: list[tuple[float, str]]
    lines: list[list[ChartPoint]]  # one for each solver


@dataclass(frozen=True)
class Axis:
    title: str
    spread: Callable[[Measurement], Spread]
    height: Callable[[Measurement, float], float]  # of a value, from 0 at the bottom to 1 at the top
    ticks: list[str]  # evenly spaced, from the bottom


def comparison_page(measurements: Sequence[Measurement], grid: str) -> str:
    """Every chart of one kind has the same scale, so that generators can be compared too."""
    axes = (_visits_axis(), _time_axis(measurements))
    generators = dict.fromkeys(measurement.generator for measurement in measurements)
    groups = {name: [each for each in measurements if each.generator == name] for name in generators}
    return render(
        "comparison",
        grid=grid,
        runs=measurements[0].runs,
        solvers=list(dict.fromkeys(measurement.solver for measurement in measurements)),
        charts={name: [_chart(group, axis) for axis in axes] for name, group in groups.items()},
        headings=HEADINGS,
        rows={name: [table_row(each) for each in group] for name, group in groups.items()},
        plot={"left": LEFT, "right": RIGHT, "bottom": BOTTOM},
    )


def _visits_axis() -> Axis:
    return Axis(
        "Cells visited, as a share of the maze",
        lambda measurement: measurement.visited,
        lambda measurement, cells: cells / measurement.size**2,
        ["0%", "25%", "50%", "75%", "100%"],
    )


def _time_axis(measurements: Sequence[Measurement]) -> Axis:
    def power(seconds: float) -> float:
        return log10(max(seconds, SHORTEST_TIME))

    lowest = floor(power(min(measurement.seconds.low for measurement in measurements)))
    highest = max(lowest + 1, ceil(power(max(measurement.seconds.high for measurement in measurements))))
    return Axis(
        "Time, on a log scale",
        lambda measurement: measurement.seconds,
        lambda _, seconds: (power(seconds) - lowest) / (highest - lowest),
        [f"{10.0**each:g} s" if each >= 0 else f"{10.0 ** (each + 3):g} ms" for each in range(lowest, highest + 1)],
    )


def _chart(measurements: list[Measurement], axis: Axis) -> Chart:
    sizes = sorted({measurement.size for measurement in measurements})
    solvers = list(dict.fromkeys(measurement.solver for measurement in measurements))
    slot = (RIGHT - LEFT) / len(sizes)
    middles = {size: LEFT + slot * (index + 0.5) for index, size in enumerate(sizes)}

    def y(height: float) -> float:
        return round(BOTTOM - height * (BOTTOM - TOP), 1)

    def point(measurement: Measurement) -> ChartPoint:
        # Solvers stand side by side, so that no whisker hides another.
        aside = (solvers.index(measurement.solver) - (len(solvers) - 1) / 2) * min(12, 0.7 * slot / len(solvers))
        spread = axis.spread(measurement)
        heights = (y(axis.height(measurement, value)) for value in (spread.mean, spread.low, spread.high))
        return ChartPoint(measurement, round(middles[measurement.size] + aside, 1), *heights)

    by_size = sorted(measurements, key=lambda measurement: measurement.size)
    return Chart(
        axis.title,
        [(round(middle, 1), size) for size, middle in middles.items()],
        [(y(index / (len(axis.ticks) - 1)), text) for index, text in enumerate(axis.ticks)],
        [[point(each) for each in by_size if each.solver == solver] for solver in solvers],
    )
