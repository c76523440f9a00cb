"""An assignment.toml as a collector, and each result of checking the work beside it as a test."""

import warnings
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pytest

from mazegrade.api import check
from mazegrade.assignment import load_assignment
from mazegrade.display import marks, printable
from mazegrade.errors import GraderError, UsageError
from mazegrade.model.report import CheckResult, Report
from mazegrade.report.hidden import NOT_FINAL
from mazegrade.report.terminal import fault_text


class MazeWarning(UserWarning):
    """A check passed, but a person should look."""


class AssignmentFile(pytest.File):
    def collect(self) -> Iterator[pytest.Item]:
        """Which checks apply depends on what the work prints, so it is checked here, once."""
        named = self.config.getoption("maze_submission")
        try:
            assignment = load_assignment(self.path, found=not self._is_named())
            report = check(self.config.invocation_params.dir / named if named else self.path.parent, assignment)
        except (UsageError, GraderError) as error:
            raise self.CollectError(f"mazegrade: {error}") from None
        self.config.pluginmanager.register(_Summary(report))
        uses: Counter[str] = Counter()
        for result in report.checks:
            name = _test_name(result)
            uses[name] += 1
            yield CheckItem.from_parent(self, name=name if uses[name] == 1 else f"{name}{uses[name]}", result=result)

    def _is_named(self) -> bool:
        typed = self.config.invocation_params
        return any((typed.dir / word).resolve() == self.path.resolve() for word in typed.args)


class CheckItem(pytest.Item):
    def __init__(self, *, result: CheckResult, **options: Any) -> None:
        super().__init__(**options)
        self.result = result
        if result.status == "skipped":
            self.add_marker(pytest.mark.skip(reason=printable(result.message)))

    def setup(self) -> None:
        """pytest counts a fault in set-up as an error, which keeps the grader's faults apart from the student's."""
        if self.result.status == "error":
            pytest.fail(fault_text(self.result).lstrip(), pytrace=False)

    def runtest(self) -> None:
        result = self.result
        if result.status == "failed":
            pytest.fail(fault_text(result).lstrip(), pytrace=False)
        if result.status == "warning":
            advice = printable(f"{result.message} {result.hint}")
            warnings.warn_explicit(advice, MazeWarning, result.source or self.path.name, result.line or 0)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, 0, self.name


class _Summary:
    def __init__(self, report: Report) -> None:
        self.report = report

    def pytest_terminal_summary(self, terminalreporter: Any) -> None:
        report = self.report
        mark = "no mark" if report.score is None else f"{marks(report.score)} / {marks(report.max_score)}"
        terminalreporter.write_line(printable(f"mazegrade: {report.assignment}: {mark}. {NOT_FINAL}"))


def _test_name(result: CheckResult) -> str:
    """Such as path.valid[4x4-dfs]."""
    about = "-".join(filter(None, (result.case or result.generator, result.solver, result.part)))
    return printable(f"{result.id}[{about}]" if about else result.id)
