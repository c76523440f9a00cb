"""One fault that shows in many cases, as one."""

import re
from dataclasses import dataclass

from mazegrade.model.report import CheckResult, Report

_SEVERITY = ("error", "failed", "warning")


@dataclass(frozen=True)
class Fault:
    first: CheckResult  # the clearest instance: a public case if there is one, and the smallest maze
    results: tuple[CheckResult, ...]


def group_faults(report: Report) -> tuple[Fault, ...]:
    """Errors, then failures, then warnings. Results are one fault when check, solver and usual cause are the same."""
    groups: dict[tuple[object, ...], list[CheckResult]] = {}
    for result in report.checks:
        if result.status in _SEVERITY:
            # These checks list several causes under one hint, so their messages must tell them apart.
            cause = result.message if result.id in ("output.sections", "output.format") else result.hint
            key = (result.status, result.id, result.solver, result.part, re.sub(r"\d+", "", cause))
            groups.setdefault(key, []).append(result)
    area = {maze.case: maze.rows * maze.cols for maze in report.mazes}
    faults = [
        Fault(min(results, key=lambda result: (result.hidden, area.get(result.case or "", 0))), tuple(results))
        for results in groups.values()
    ]
    return tuple(sorted(faults, key=lambda fault: _SEVERITY.index(fault.first.status)))


def subject(result: CheckResult) -> str:
    """The check, its case and its solver: "path.valid [4x4, dfs]"."""
    about = ", ".join(filter(None, (result.case, result.solver, result.part)))
    return f"{result.id} [{about}]" if about else result.id


def fault_title(fault: Fault) -> str:
    more = len(fault.results) - 1
    return subject(fault.first) + (f" and {more} more" if more else "")
