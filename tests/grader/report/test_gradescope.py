import json
from dataclasses import replace

import pytest

from mazegrade.model.report import CheckResult, Report
from mazegrade.report.gradescope import gradescope_results
from page_support import LOOP, PERFECT, report_of


def test_the_tests_carry_the_marks_and_the_witness():
    report = report_of(LOOP)
    results = gradescope_results(report)
    tests = results["tests"]
    assert results["score"] == report.score == pytest.approx(sum(test.get("score", 0) for test in tests), abs=0.05)
    assert (tests[0]["name"], tests[0]["status"]) == ("maze.acyclic [3x3]", "failed")
    assert "A loop of 4 cells" in tests[0]["output"]
    assert [test["number"] for test in tests] == [str(number + 1) for number in range(len(tests))]
    assert {(part["visibility"], part["output_format"]) for part in (results, *tests)} == {("visible", "text")}


def test_nothing_visible_depends_on_a_hidden_case():
    public = report_of(PERFECT)

    def visible(output):
        hidden = report_of(output)
        checks = (*public.checks, *(replace(result, hidden=True) for result in hidden.checks))
        results = gradescope_results(replace(hidden, checks=checks))
        assert {test["visibility"] for test in results["tests"]} == {"visible", "after_published"}
        return results["output"], [test for test in results["tests"] if test["visibility"] == "visible"]

    assert visible(LOOP) == visible(PERFECT)


def test_the_graders_error_is_told_apart_from_a_zero():
    error = CheckResult("program.builds", "error", "No javac \ud800.")
    results = gradescope_results(Report("work", "mazes", None, 100, checks=(error,)))
    assert (results["score"], results["extra_data"]) == (0, {"graded": False})
    assert "not your mark" in results["output"]
    assert b"No javac" in json.dumps(results, ensure_ascii=False).encode()
