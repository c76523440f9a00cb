from mazegrade.model.report import CheckResult, Report
from mazegrade.report.causes import edition_hints


def class_that_crashes_in(case):
    """Each student crashes in a way of their own, and nobody's output of 4x4 can be read."""
    unreadable = CheckResult("output.readable", "failed", "No maze was found.", "4x4")
    crashes = (CheckResult("program.runs", "failed", "It failed.", case, hint=how) for how in ("hang", "null", "exit"))
    return [Report(crash.hint, "lab", checks=(crash, unreadable)) for crash in crashes]


def test_output_that_a_crash_left_unreadable_is_no_sign_of_another_edition():
    assert edition_hints(class_that_crashes_in("4x4")) == []
    [hint] = edition_hints(class_that_crashes_in("5x5"))
    assert hint.startswith("3 of 3 fail output.readable")
