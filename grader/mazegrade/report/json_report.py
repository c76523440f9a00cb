"""A report as JSON, and back. schemas/report.schema.json describes it."""

from dataclasses import fields
from functools import cache
from typing import Any, TypeVar

from mazegrade.model.report import Adjustment, CheckResult, Concern, MazeSummary, MazeWindow, Report, RubricScore

VERSION = 1

Record = TypeVar("Record")

# Every check has these keys. The others are written only where they say something.
_ALWAYS = ("id", "case", "solver", "status", "message", "hint", "cells", "line")
_FIRST = ("submission", "assignment", "score", "max_score")


def report_to_json(report: Report) -> dict[str, Any]:
    data = {"version": VERSION, **{name: getattr(report, name) for name in _FIRST}, **_record(report)}
    return {**data, "assignment": report.assignment or None}


def report_from_json(data: dict[str, Any]) -> Report:
    """Raises KeyError, TypeError or ValueError for anything that is not such a report."""
    if data["version"] != VERSION:
        raise ValueError(f"the report has version {data['version']}, and this release reads version {VERSION}")
    return _build(
        Report,
        data,
        assignment=data["assignment"] or "",
        mazes=tuple(_build(MazeSummary, maze) for maze in data["mazes"]),
        checks=tuple(map(check_from_json, data["checks"])),
        rubric=tuple(_build(RubricScore, line) for line in data.get("rubric", ())),
        adjustments=tuple(_build(Adjustment, change) for change in data.get("adjustments", ())),
        concerns=tuple(_build(Concern, concern) for concern in data.get("concerns", ())),
    )


def check_from_json(data: dict[str, Any]) -> CheckResult:
    return _build(CheckResult, data, sketch=_sketch(data.get("sketch")))


def _record(record: Any) -> dict[str, Any]:
    all_keys = not isinstance(record, CheckResult)
    values = {name: value for name, value in vars(record).items() if value or all_keys or name in _ALWAYS}
    if isinstance(record, MazeWindow):
        values["walls"] = tuple(bytes(row).hex() for row in record.walls)
    return {name: value if type(value) is str else _plain(value) for name, value in values.items()}


def _plain(value: Any) -> Any:
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    return _record(value) if hasattr(value, "__dataclass_fields__") else value


def _sketch(data: dict[str, Any] | None) -> MazeWindow | None:
    return _build(MazeWindow, data, walls=tuple(tuple(bytes.fromhex(row)) for row in data["walls"])) if data else None


def _build(kind: type[Record], data: dict[str, Any], **ready: Any) -> Record:
    names = _field_names(kind)  # type: ignore[arg-type]
    values = {
        name: _tuples(value) if type(value) is list else value
        for name, value in data.items()
        if name in names and name not in ready
    }
    return kind(**values, **ready)


@cache
def _field_names(kind: type) -> frozenset[str]:
    return frozenset(field.name for field in fields(kind))


def _tuples(values: list[Any]) -> tuple[Any, ...]:
    if list not in map(type, values):
        return tuple(values)
    return tuple([_tuples(value) if type(value) is list else value for value in values])
