"""Final marks, from reports as a worker would give them."""

from datetime import datetime
from pathlib import Path

import pytest

from class_support import RUBRIC, STYLE, assignment_in, write
from mazegrade.errors import UsageError
from mazegrade.gradebook.attention import with_attention
from mazegrade.gradebook.final import final_report
from mazegrade.gradebook.roster import build_roster
from mazegrade.intake.entry import Entry
from mazegrade.lms.base import Download
from mazegrade.model.report import CheckResult, MazeSummary, Report

DEADLINE = """
[deadline]
due = 2026-03-07T23:00:00
timezone = "America/New_York"
early_bonus = 1
late_penalty = 3
late_days = 2
extensions = { extended = 2026-03-12T23:00:00 }
"""


def work(*extra, kind="output", acyclic="passed"):
    checks = (CheckResult("maze.connected", "passed", ""), CheckResult("maze.acyclic", acyclic, "loop"), *extra)
    return Report("", "mazes", mazes=(MazeSummary("2x2", "square", 2, 2, 3),), checks=checks, kind=kind)


def entry(name, **fields):
    return Entry(name, ((name, Path(name)),), **fields)


def finals(tmp_path, works, rules=RUBRIC, marks=None):
    """`works` maps an entry, or just its id, to its unscored report."""
    assignment = assignment_in(tmp_path, rules)
    entries = {entry(key) if isinstance(key, str) else key: report for key, report in works.items()}
    marks = marks and write(tmp_path / "marks.csv", marks)
    roster = build_roster(Download(tuple(entries)), assignment, marks, None, None)
    reports = [final_report(entries[student.work], student, assignment) for student in roster.students]
    return {report.submission: report for report in with_attention(reports, roster, assignment)}


def scores(*arguments, **options):
    return {name: report.score for name, report in finals(*arguments, **options).items()}


@pytest.mark.parametrize(
    ("name", "time", "score"),
    [
        ("a", "2026-03-06T23:00:00", 11),
        ("a", "2026-03-06T23:00:01", 10),
        ("a", "2026-03-07T23:00:00", 10),
        ("a", "2026-03-08T04:00:00+00:00", 10),
        ("a", "2026-03-07T23:00:01", 7),
        ("a", "2026-03-09T00:00:00", 7),  # the clocks went forward, so this is 24 hours late
        ("a", "2026-03-09T00:00:01", 4),
        ("a", "2026-03-10T00:00:00", 4),
        ("a", "2026-03-10T00:00:01", 0),
        ("extended.zip", "2026-03-01T12:00:00", 11),
        ("extended.zip", "2026-03-09T12:00:00", 10),
        ("extended.zip", "2026-03-12T23:01:00", 7),
    ],
)
def test_the_deadline(tmp_path, name, time, score):
    handed_in = entry(name, submitted=datetime.fromisoformat(time))
    assert scores(tmp_path, {handed_in: work()}, RUBRIC + DEADLINE) == {name: score}


def test_a_penalty_stops_at_zero_and_a_gate_allows_no_bonus_and_no_marks(tmp_path):
    rules = 'gates = ["program.builds"]\n' + RUBRIC + STYLE + DEADLINE.replace("= 3", "= 30")
    works = {"gated": work(CheckResult("program.builds", "failed", "")), "late": work()}
    reports = finals(tmp_path, works, rules, "student,days late,style\ngated,-2,2\nlate,1,1")
    assert {name: (r.score, r.max_score, [a.points for a in r.adjustments]) for name, r in reports.items()} == {
        "gated": (0, 12, [-12]),
        "late": (0, 12, [-11]),
    }
    assert reports["gated"].attention[0].startswith("Earns 0: program.builds failed")


def test_work_after_the_last_day_is_listed_and_awaits_no_mark(tmp_path):
    [report] = finals(tmp_path, {"a": work()}, RUBRIC + STYLE + DEADLINE, "student,days late\na,2.5").values()
    assert (report.score, report.attention) == (0, ("Earns 0: it was handed in after the last day.",))


def test_late_with_no_time_is_said_and_not_guessed_until_a_person_gives_one(tmp_path):
    works = {entry("tardy", late=True): work()}
    [report] = finals(tmp_path, works, RUBRIC + DEADLINE).values()
    assert (report.score, "by how much is not known" in report.attention[0]) == (10, True)
    [report] = finals(tmp_path, works, RUBRIC + DEADLINE, "student,submitted\ntardy,2026-03-08 09:00").values()
    assert (report.score, report.attention) == (7, ())


def test_a_persons_mark_counts_only_once_it_is_given(tmp_path):
    reports = finals(tmp_path, {"007.txt": work(), "waiting": work()}, RUBRIC + STYLE, "student,style\n7,0.5")
    assert [(r.score, r.max_score, r.attention) for r in reports.values()] == [
        (10.5, 12, ()),
        (10, 10, ("Awaits a person's mark for Style.",)),
    ]


def test_an_override_is_final_and_grades_what_the_grader_could_not(tmp_path):
    held = Report("", "mazes", checks=(CheckResult("submission.files", "error", "a rar"),))
    marks = "student,override,reason,days late\nheld,9,opened by hand,\nlate,8,ill,2"
    reports = finals(tmp_path, {"held": held, "late": work(), "still held": held}, RUBRIC + STYLE + DEADLINE, marks)
    assert {name: (r.score, bool(r.attention)) for name, r in reports.items()} == {
        "held": (9, False),
        "late": (8, False),
        "still held": (None, True),
    }
    assert (reports["held"].max_score, reports["late"].adjustments[-1].reason.endswith("ill")) == (12, True)


@pytest.mark.parametrize(
    ("marks", "expected"),
    [
        ("loop,whole,", {"loop": 10, "whole": 10}),
        ("absent,loop,", {"absent": 6, "loop": 6, "whole": 10}),
        ("absent,whole,40%", {"absent": 6.67, "loop": 6, "whole": 10}),
        ("absent,whole,0.75\nwhole,absent,0.25", {"absent": 10, "loop": 6, "whole": 3.33}),
        ("absent,loop,\nloop,whole,", {"absent": 10, "loop": 10, "whole": 10}),
    ],
)
def test_pairs_share_one_submission(tmp_path, marks, expected):
    works = {"loop": work(acyclic="failed"), "whole": work()}
    assert scores(tmp_path, works, marks=f"student,partner,share\n{marks}") == expected


def test_a_pair_shares_a_persons_marks_the_time_and_an_extension_but_no_override(tmp_path):
    works = {entry("owner", submitted=datetime(2026, 3, 13, 12)): work()}
    marks = "student,partner,style,override,reason\nextended,owner,,,\nowner,,2,5,copied"
    assert scores(tmp_path, works, RUBRIC + STYLE + DEADLINE, marks) == {"extended": 9, "owner": 5}


@pytest.mark.parametrize(
    ("marks", "cause"),
    [
        ("hole,,,1", 'line 2: there is no student "hole". The nearest is "whole.txt"'),
        ("whole,lop.txt,,", 'The nearest is "loop.txt"'),
        ("loop,,,1", "may be any of loop.txt, loop.zip"),
        ("whole,,,1\nWHOLE.txt,,,2", "already has a row"),
        ("whole,,50,", "no partner"),
        ("whole,loop.txt,60,\nloop.txt,,60,", "add up to 120"),
        ("whole,loop.txt,,\nloop.txt,whole,,", "each have a submission"),
        ("one,other,,\nother,one,,", "none of one, other has a submission"),
    ],
)
def test_a_slip_in_a_name_or_a_pair_is_an_error(tmp_path, marks, cause):
    works = dict.fromkeys(["loop.txt", "loop.zip", "whole.txt"], work())
    with pytest.raises(UsageError, match=cause):
        finals(tmp_path, works, RUBRIC + STYLE, f"student,partner,share,style\n{marks}")


def test_the_cause_of_a_zero_is_the_failure_that_blocked_the_rest(tmp_path):
    checks = CheckResult("submission.files", "failed", "No readme."), CheckResult("program.builds", "failed", "No ;.")
    [report] = finals(tmp_path, {"a": Report("", "mazes", checks=checks, kind="program")}).values()
    assert report.attention == ("Earns 0, with no maze to judge. No ;.",)


def test_who_needs_a_look(tmp_path):
    works = {
        "format": work(CheckResult("output.format", "warning", ""), kind="program"),
        "output": work(),
        "statistics": work(*[CheckResult("generator.algorithm", "warning", "unlike")] * 2, kind="program"),
    }
    attention = {name: report.attention for name, report in finals(tmp_path, works).items()}
    assert (attention["format"], attention["statistics"]) == ((), ("generator.algorithm: unlike",))
    assert "class hands in programs" in attention["output"][0]
