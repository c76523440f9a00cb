from mazegrade.model.report import CheckResult, Report
from mazegrade.report.summary import class_summary


def test_the_spread_leaves_errors_out_and_failures_count_students():
    loops = (CheckResult("maze.acyclic", "failed", "a loop"),) * 3
    reports = [Report("bonus", "a", 11, 10), Report("loop", "a", 6, 10, checks=loops), Report("error", "a", None, 10)]
    lines = [" ".join(line.split()) for line in class_summary(reports).splitlines()]
    assert lines[:4] == [
        "Marks out of 10: lowest 6, median 8.5, mean 8.5, highest 11",
        "full 1 #",
        "80-99% 0",
        "60-79% 1 #",
    ]
    assert "maze.acyclic 1 of 3" in lines
    assert lines[-1] == "Nobody needs a look."


def test_the_ungraded_come_first_and_a_common_reason_is_said_once():
    reports = [Report(f"s{n}", "a", 5, 10, attention=("Awaits Style.",)) for n in range(30)]
    summary = class_summary([*reports, Report("held", "a", None, 10, attention=("A rar.",))])
    assert summary.endswith("Need a look: 31\n  - held: A rar.\n  - s0, s1, s2 and 27 more: Awaits Style.")


def test_a_students_text_neither_starts_a_line_nor_steers_the_terminal():
    summary = class_summary([Report("::error::\x1b[2Jx", "a", None, attention=("a\n::warning::b",))])
    assert summary == "Need a look: 1\n  - ::error::x: a ::warning::b"
