"""What a student may learn of a hidden case: its verdict and its witness, never its seed."""

import re
from dataclasses import replace

from mazegrade.model.report import CheckResult, Report

NOT_FINAL = "Passing this self-check is not the final mark: your instructor may grade with more cases and other seeds."

_SEEDS = re.compile(r"\b(seeds?)[ =:]+-?\d+(?:(?:, | and | or )-?\d+)*", re.IGNORECASE)
_LONG_NUMBER = re.compile(r"\d{7,}")  # a seed that is not called one, as in a quoted exception


def without_secrets(report: Report) -> Report:
    """The report as its student may see it."""
    report = replace(report, attention=(), concerns=())
    if not any(result.hidden for result in report.checks):
        return report
    return replace(report, notes=tuple(map(_without_seeds, report.notes)), checks=tuple(map(_veiled, report.checks)))


def _veiled(result: CheckResult) -> CheckResult:
    if result.case is not None and not result.hidden:
        return result
    # A result with no case speaks of them all, so it may name a hidden one's seed too.
    result = replace(result, message=_without_seeds(result.message), hint=_without_seeds(result.hint))
    # A program can print the seed that it was given, so none of its output is quoted.
    return replace(result, reproduce=None, excerpt=(), detail="", input=()) if result.hidden else result


def _without_seeds(text: str) -> str:
    return _LONG_NUMBER.sub("(hidden)", _SEEDS.sub(r"\1 (hidden)", text))
