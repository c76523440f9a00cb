"""The class page and the comparison."""

from dataclasses import replace

import pytest

from mazegrade.model.report import CheckResult, Report
from mazegrade.model_answer.comparison import Measurement, Spread
from mazegrade.report.html import class_page
from mazegrade.report.html.comparison import comparison_page
from page_support import MARKUP


def submission(name, score, attention=(), **statuses):
    checks = tuple(CheckResult(f"maze.{check}", status, "Why.") for check, status in statuses.items() for _ in range(2))
    return Report(name, "mazes", score, 50, checks=checks, attention=attention)


CLASS = [
    submission("correct", 50, size="passed", acyclic="passed"),
    submission("loop-10", 9, size="passed", acyclic="failed"),
    submission("loop-9", 35, ("Handed in twice.",), size="passed", acyclic="failed"),
    submission("naïve", 55, size="warning", acyclic="passed"),
    submission("small", 0, size="failed", acyclic="skipped"),
    submission("ungraded", None, size="error"),
]


def names(page):
    return page.locator("#submissions tbody tr:visible th").all_inner_texts()


def test_the_figures_count_submissions_and_leave_out_the_ungraded(visit):
    page = visit(class_page(CLASS, {"correct": "feedback/correct.html"}))
    assert [page.inner_text(f"#{id}") for id in ("graded", "median", "mean")] == ["5 of 6", "35 / 50", "29.8"]
    assert page.locator("#histogram b").all_inner_texts() == ["1", "1", "", "", "", "", "", "1", "", "2"]
    rates = [" ".join(row.split()) for row in page.locator("#rates tr").all_inner_texts()]
    assert rates == ["maze.acyclic 50% 2 of 4", "maze.size 20% 1 of 5"]
    assert page.locator("#attention dt").all_inner_texts() == ["ungraded", "loop-9"]
    assert page.get_by_role("link", name="correct").get_attribute("href") == "feedback/correct.html"


def test_the_table_sorts_by_keyboard_and_filters(visit):
    page = visit(class_page(CLASS, {}), width=360, color_scheme="dark")
    page.get_by_role("button", name="Mark").press("Enter")
    assert names(page) == ["ungraded", "small", "loop-10", "loop-9", "correct", "naïve"]
    page.get_by_role("button", name="Mark").press("Enter")
    assert names(page)[:2] == ["naïve", "correct"]
    page.get_by_role("button", name="Name").press("Enter")
    assert names(page)[:3] == ["correct", "loop-9", "loop-10"]
    page.fill("#find", "NAIVE")
    assert (names(page), page.inner_text("#shown")) == (["naïve"], "1 of 6")
    page.get_by_role("button", name="maze.acyclic").click()
    assert names(page) == ["loop-9", "loop-10"]
    page.select_option("#show", "attention")
    assert names(page) == ["loop-9", "ungraded"]


def test_a_reason_that_many_share_is_said_once():
    reports = [submission(f"unmarked-{number}", 40, ("Awaits a mark for style.",)) for number in range(30)]
    assert class_page(reports, {}).count("Awaits a mark for style.") == 1


def test_markup_in_a_name_stays_text(visit):
    report = replace(submission(MARKUP, 1, (MARKUP,), size="failed"), student=MARKUP)
    page = visit(class_page([report], {MARKUP: "feedback/a.html"}), width=360)
    assert page.locator("img").count() == 0
    assert names(page) == page.locator("#attention dd").all_inner_texts() == [MARKUP]


def test_a_class_of_nobody_has_a_page(visit):
    assert visit(class_page([], {})).inner_text("#graded") == "0 of 0"


def test_the_charts_put_each_mean_at_its_height(visit):
    def measurement(solver, visited, seconds):
        spread = Spread(visited, 1, visited - 5, visited + 5)
        return Measurement("prim", solver, 10, 3, 3, spread, spread, Spread(seconds, 0, 0, seconds))

    page = visit(comparison_page([measurement("bfs", 75, 0.01), measurement("dfs", 25, 0.0001)], "square"), width=360)

    def middle(locator):
        box = locator.bounding_box()
        return box["y"] + box["height"] / 2

    for chart, solver, tick in ((0, "bfs", "75%"), (0, "dfs", "25%"), (1, "bfs", "10 ms"), (1, "dfs", "0.1 ms")):
        figure = page.locator("figure").nth(chart)
        marker = figure.locator(f'[data-solver="{solver}"] .marker')
        assert middle(marker) == pytest.approx(middle(figure.get_by_text(tick, exact=True)), abs=2)
    page.click("summary")
    assert "75 ± 1" in page.inner_text("table")
