"""The class's "Need a look" list, grouped by cause, for the terminal and the class page alike."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from mazegrade.model.check_ids import TOO_SMALL, UNANSWERED
from mazegrade.model.report import CheckResult, Concern, Report

_FEW = 3  # a sentence that more students share is said once
_LEAST_CLASS = 3  # fewer students cannot show that the assignment is at fault
# The keys that decide what each check asks.
_KEYS = {
    "submission.files": "submission.files or submission.text",
    "program.builds": "run.supplied or run.build",
    "program.runs": "run.args, run.stdin or limits",
    "tests.pass": "tests.student or tests.instructor",
    "tests.coverage": "tests.coverage",
    "output.readable": "output.format, output.file or run.args",
    "output.sections": "output.sections or solving.solvers",
    "maze.size": "cases or maze.grid",
    "maze.acyclic": "maze.generator",
    "maze.braid": "maze.generator",
    "maze.openings": "maze.openings",
    "maze.tunnels": "cases.tunnels",
    "path.valid": "maze.openings",
    "path.shortest": "solving.shortest",
    "visits.order": "solving.order or solving.solvers",
    "generator.algorithm": "maze.generator",
    "generator.random": "maze.seeding",
    "rerun.repeatable": "maze.seeding",
    "rerun.reference": "recipe",
}
_KEYS_BY_WORDS = {
    "the first line": "output.first_line",
    "the copy printed": "output.stdout",
    "the copy saved": "output.file",
    "the file ": "output.file",
    "The grid is": "maze.grid",
}


@dataclass(frozen=True)
class Line:
    """One sentence, and the students whom it is about."""

    detail: str
    reports: tuple[Report, ...]
    link: str | None


@dataclass(frozen=True)
class Cause:
    heading: str  # empty for reasons that came with no cause
    remedy: str
    students: int
    at_stake: float
    routine: bool
    lines: tuple[Line, ...]


def concerns_of(report: Report) -> Sequence[Concern]:
    """A report that `grade` has not reviewed has only sentences, or errors."""
    if report.concerns:
        return report.concerns
    errors = dict.fromkeys(result.message for result in report.checks if result.status == "error")
    return [Concern("", "", detail) for detail in report.attention or errors]


def group_by_cause(reports: Sequence[Report]) -> list[Cause]:
    """Most marks at stake first, and likewise the students under each cause."""
    groups: dict[tuple[str, str, bool], list[tuple[Report, Concern]]] = defaultdict(list)
    for report in reports:
        for concern in concerns_of(report):
            groups[concern.cause, concern.remedy, concern.routine].append((report, concern))
    causes = []
    for (heading, remedy, routine), members in groups.items():
        members.sort(key=lambda member: (member[0].score is not None, -_at_stake(*member)))
        stakes = {report.submission: _at_stake(report, concern) for report, concern in reversed(members)}
        causes.append(Cause(heading, remedy, len(stakes), sum(stakes.values()), routine, tuple(_lines(members))))
    return sorted(causes, key=lambda cause: (-cause.at_stake, cause.heading))


def _at_stake(report: Report, concern: Concern) -> float:
    return report.max_score if concern.at_stake is None else concern.at_stake


def _lines(members: list[tuple[Report, Concern]]) -> Iterator[Line]:
    sharers = defaultdict(list)
    for report, concern in members:
        sharers[concern.detail, concern.link].append(report)
    for report, concern in members:
        whose = sharers[concern.detail, concern.link]
        if len(whose) <= _FEW:
            yield Line(concern.detail, (report,), concern.link)
        elif whose[0] is report:
            yield Line(concern.detail, tuple(whose), concern.link)


def edition_hints(reports: Sequence[Report]) -> list[str]:
    """A sentence for each fault that most of the class shares, since then the assignment may be what is wrong."""
    judged = [report for report in reports if report.checks]
    if len(judged) < _LEAST_CLASS:
        return []
    students: Counter[tuple[str, str]] = Counter()
    examples: dict[tuple[str, str], str] = {}
    for report in judged:
        faults: dict[tuple[str, str], str] = {}
        for result in _telling_failures(report):
            faults |= {(result.id, kind): example for kind, example in _kinds_of_fault(result)}
        students.update(faults.keys())
        examples = faults | examples
    hints: dict[tuple[str, str], str] = {}
    for (check_id, kind), count in students.most_common():
        example = examples[check_id, kind]
        is_implied = check_id == "output.readable" and any(known == "program.runs" for known, _ in hints)
        if 2 * count > len(judged) and count >= _LEAST_CLASS and not is_implied:
            key = next((key for words, key in _KEYS_BY_WORDS.items() if words in example), None)
            key = key or _KEYS.get(check_id, "rubric")
            hints.setdefault(
                (check_id, key),
                f"{count} of {len(judged)} fail {check_id} in the same way, so your sheet may be another edition "
                f"of the assignment. If so, change {key}. For one of them: {example}",
            )
    return list(hints.values())


def _telling_failures(report: Report) -> Iterator[CheckResult]:
    """The failures that may point at the assignment. Output that a crash or a hang left unreadable does not."""
    failures = [result for result in report.checks if result.status == "failed"]
    crashed = {result.case for result in failures if result.id == "program.runs"}
    for result in failures:
        in_crashed_case = bool(crashed) if result.case is None else not crashed.isdisjoint((None, result.case))
        follows_crash = result.id == "output.readable" and in_crashed_case
        if result.part not in (TOO_SMALL, UNANSWERED) and not result.hidden and not follows_crash:
            yield result


def _kinds_of_fault(result: CheckResult) -> Iterator[tuple[str, str]]:
    """What makes two failures of one check the same fault, each with the words that tell of it."""
    if result.id == "output.sections" and "Missing: " in result.message:
        for part in result.message.partition("Missing: ")[2].removesuffix(".").split("; "):
            yield part, f"Missing: {part}."
    else:
        words = result.message if result.id in ("submission.files", "output.readable") else result.hint
        yield re.sub(r"\d+", "", f"{result.solver} {words}"), result.message
