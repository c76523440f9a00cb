"""One student's final mark: the rubric, a person's marks, the deadline, the share of a pair, and any override."""

from collections.abc import Callable
from dataclasses import replace

from mazegrade import scoring
from mazegrade.display import marks as plain_number
from mazegrade.gradebook.deadline import after_last_day, timing_adjustment
from mazegrade.gradebook.roster import Student
from mazegrade.model.assignment import Assignment
from mazegrade.model.report import Adjustment, Report


def final_report(
    examined: Report, student: Student, assignment: Assignment, score: Callable[[Report], Report] | None = None
) -> Report:
    """`score` stands in for `scoring.score` under this assignment."""
    marks = student.marks
    notes = examined.notes + _notes(student)
    report = replace(examined, submission=student.entry.id, student=student.entry.student, notes=notes)
    if marks.override is not None:
        # A person has graded this work, so what stopped the grader no longer withholds the mark.
        checks = (replace(check, status="warning") if check.status == "error" else check for check in report.checks)
        report = replace(report, checks=tuple(checks))
    report = _with_given_marks(score(report) if score else scoring.score(report, assignment), student, assignment)
    if report.score is None:
        return report
    if student.days_late is not None:
        report = adjusted(report, timing_adjustment(student.days_late, report.score, assignment.deadline))
    report = adjusted(report, _share_adjustment(student, report.score or 0))
    if marks.override is not None:
        reason = f"Set to {plain_number(marks.override)} by the instructor: {marks.reason}"
        report = adjusted(report, Adjustment(reason, marks.override - (report.score or 0)))
    return report


def outstanding(report: Report) -> list[str]:
    """The marks that a person has yet to give."""
    return [line.name for line in report.rubric if line.earned is None]


def _with_given_marks(report: Report, student: Student, assignment: Assignment) -> Report:
    gate = scoring.gate_reason(report, assignment) if report.score is not None else None
    # Nobody need mark work whose total is settled already.
    settled = gate or student.marks.override is not None or after_last_day(student.days_late, assignment.deadline)
    rubric = tuple(
        replace(line, earned=student.marks.given.get(line.name, 0 if settled else None)) if line.by_person else line
        for line in report.rubric
    )
    marked = [line for line in rubric if line.by_person and line.earned is not None]
    given = sum(line.earned or 0 for line in marked)
    report = replace(report, rubric=rubric, max_score=round(report.max_score + sum(line.points for line in marked), 2))
    if gate:
        lost = sum(adjustment.points for adjustment in report.adjustments) - given
        return replace(report, adjustments=(Adjustment(gate, round(lost, 2)),))
    return report if report.score is None else replace(report, score=round(report.score + given, 2))


def adjusted(report: Report, adjustment: Adjustment | None) -> Report:
    if adjustment is None or report.score is None:
        return report
    rounded = replace(adjustment, points=round(adjustment.points, 2))
    return replace(report, score=round(report.score + rounded.points, 2), adjustments=(*report.adjustments, rounded))


def _share_adjustment(student: Student, score: float) -> Adjustment | None:
    """Whoever did most gets the full mark, and the others get it in proportion."""
    if not student.group:
        return None
    share, largest = student.group.shares[student.entry.id], max(student.group.shares.values())
    reason = f"A share of {plain_number(share)}% of the work, beside {plain_number(largest)}%"
    return Adjustment(reason, score * (share / largest - 1)) if share < largest else None


def _notes(student: Student) -> tuple[str, ...]:
    notes = []
    if student.group:
        whose = "your" if student.work is student.entry else "your partner's"
        whose = "your group's" if student.in_team else whose
        notes.append(f"This is joint work, and {whose} submission was graded.")
    if student.submitted:
        notes.append(f"Handed in at {student.submitted.isoformat(' ')}.")
    if student.marks.feedback:
        notes.append(f"From the instructor: {student.marks.feedback}")
    return tuple(notes)
