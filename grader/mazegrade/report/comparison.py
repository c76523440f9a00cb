"""The measurements of `mazegrade compare`, as rows of a table and as CSV."""

import csv
import io
from collections.abc import Sequence
from dataclasses import asdict

from mazegrade.model_answer.comparison import Measurement, Spread

HEADINGS = ("Size", "Solver", "Solved", "Visited", "Path", "Time (ms)")


def table_row(measurement: Measurement) -> tuple[str, ...]:
    """One text for each of HEADINGS."""
    return (
        f"{measurement.size}x{measurement.size}",
        measurement.solver,
        f"{measurement.solved}/{measurement.runs}",
        _spread(measurement.visited),
        f"{measurement.length.mean:.0f}",
        _spread(measurement.seconds, scale=1000, decimals=2),
    )


def comparison_csv(measurements: Sequence[Measurement]) -> str:
    rows = [_columns(measurement) for measurement in measurements]
    text = io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]), lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def _spread(spread: Spread, scale: int = 1, decimals: int = 0) -> str:
    return f"{spread.mean * scale:.{decimals}f} ± {spread.deviation * scale:.{decimals}f}"


def _columns(measurement: Measurement) -> dict[str, object]:
    """A spread becomes four columns, such as visited_mean."""
    columns: dict[str, object] = {}
    for name, value in asdict(measurement).items():
        if isinstance(value, dict):
            columns |= {f"{name}_{part}": f"{number:.7f}".rstrip("0").rstrip(".") for part, number in value.items()}
        else:
            columns[name] = value
    return columns
