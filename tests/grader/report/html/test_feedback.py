from dataclasses import replace

import pytest

from mazegrade.model.report import Adjustment, CheckResult, Report, RubricScore
from mazegrade.report.html import feedback_page
from page_support import LOOP, LOOP_CELLS, MARKUP, PERFECT, SEALED, SEALED_CELLS, comb, report_of


def marked_cells(figure):
    cells = figure.locator(".maze .witness").evaluate_all("marks => marks.map(mark => mark.dataset.cell)")
    return {tuple(map(int, cell.split(","))) for cell in cells}


def centre(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def card(page, check_id):
    return page.locator(f'.fault[data-check="{check_id}"]')


@pytest.mark.parametrize(
    ("output", "check_id", "cells"), [(LOOP, "maze.acyclic", LOOP_CELLS), (SEALED, "maze.connected", SEALED_CELLS)]
)
def test_the_witness_lies_on_its_cells_beside_the_students_lines(visit, output, check_id, cells):
    fault = card(visit(feedback_page(report_of(output))), check_id)
    assert marked_cells(fault) == cells
    maze = fault.locator(".maze .walls").bounding_box()
    for row, col in cells:
        x, y = centre(fault.locator(f'.witness[data-cell="{row},{col}"]'))
        assert (3 * (y - maze["y"]) // maze["height"], 3 * (x - maze["x"]) // maze["width"]) == (row, col)
    assert fault.locator(".excerpt [data-line]").all_text_contents() == output.splitlines()
    marked = {int(line.get_attribute("data-line")) for line in fault.locator(".excerpt mark").all()}
    assert marked == {2 * row + 2 for row, _ in cells}
    assert fault.locator(".hint").is_visible()


def test_the_walls_drawn_are_the_students(visit):
    walls = card(visit(feedback_page(report_of(LOOP))), "maze.acyclic").locator(".maze .walls")
    # Character (line, column) of the drawing is half a cell from the next, and cell (0,0) is at the origin.
    drawn = [(line, column) for line in range(7) for column in range(7) if (line + column) % 2]
    standing = walls.evaluate(
        "(path, places) => places.map(([y, x]) => path.isPointInStroke(new DOMPoint(16 * x - 16, 16 * y - 16)))", drawn
    )
    assert standing == [LOOP.splitlines()[line][column] != " " for line, column in drawn]


@pytest.mark.parametrize("grid", ["square", "hex"])
def test_a_step_through_a_wall_marks_the_wall_between_its_two_cells(visit, grid):
    path = [[0, 0], [1, 0], [1, 1], [2, 1], [2, 2]]
    report = report_of(comb(3, 3, grid=grid, solutions=[{"solver": "dfs", "path": path}]))
    fault = card(visit(feedback_page(report)), "path.valid")
    assert marked_cells(fault) == {(1, 0), (1, 1)}
    one, other = (centre(fault.locator(f'.witness[data-cell="1,{col}"]')) for col in (0, 1))
    wall = centre(fault.locator(".maze .witness-wall.standing"))
    assert wall == pytest.approx(((one[0] + other[0]) / 2, one[1]), abs=1)
    shift = (one[0] - centre(fault.locator(".entrance"))[0]) / (other[0] - one[0])
    assert shift == pytest.approx(0.5 if grid == "hex" else 0, abs=0.02)


def test_a_large_maze_gets_a_close_up_of_the_witness(visit):
    maze = comb(120, 120, [[1, 90], [1, 91]])
    fault = card(visit(feedback_page(report_of(maze)), width=360), "maze.acyclic")
    loop = {(0, 90), (0, 91), (1, 90), (1, 91)}
    assert marked_cells(fault.locator(".overview")) == marked_cells(fault.locator(".close-up")) == loop
    assert fault.locator(".close-up .maze .witness").first.bounding_box()["width"] > 20
    assert "of your 120×120 maze" in fault.locator(".overview figcaption").inner_text()


def test_a_cell_just_off_the_grid_is_drawn_and_one_far_off_is_counted(visit):
    report = report_of(LOOP)
    result = next(result for result in report.checks if result.sketch)
    result = replace(result, id="path.valid", cells=((3, 2), (10**9, 0)), walls=(((2, 2), (3, 2)), ((7, 7), (0, 0))))
    fault = card(visit(feedback_page(replace(report, checks=(result,)))), "path.valid")
    assert marked_cells(fault) == {(3, 2)}
    assert fault.locator(".maze .witness-wall.open").get_attribute("data-wall") == "2,2 3,2"
    assert "1 more marked cell" in fault.inner_text()


def test_a_fault_names_the_checks_that_it_blocks():
    checks = (
        CheckResult("path.valid", "failed", "Through a wall.", "4x4", "dfs"),
        CheckResult("path.shortest", "skipped", "Not judged.", "4x4", "dfs", blocked_by="path.valid"),
        CheckResult("path.length", "skipped", "Not judged.", "4x4", "dfs", blocked_by="output.sections"),
    )
    assert "earn nothing: <code>path.shortest</code>." in feedback_page(Report("work", "mazes", 0, 9, checks=checks))


def test_one_fault_in_ten_cases_reads_as_one(visit):
    page = visit(feedback_page(report_of("\n".join([LOOP] * 10))))
    fault = card(page, "maze.acyclic")
    assert fault.count() == 1
    assert "1 fault to fix" in page.inner_text("#tally")
    fault.locator("summary").press("Enter")
    assert fault.locator(".results li:visible").count() == 9


def test_the_mark_and_its_rubric_come_first_then_failures_then_warnings(visit):
    report = Report(
        "late-loop",
        "mazes",
        12.5,
        20,
        checks=(CheckResult("output.format", "warning", "Odd."), CheckResult("maze.size", "failed", "Small.")),
        rubric=(RubricScore("Maze", 15.5, 20), RubricScore("Style", None, 2, by_person=True)),
        adjustments=(Adjustment("1 day late", -3),),
    )
    text = " ".join(visit(feedback_page(report), width=360, color_scheme="dark").inner_text("main").split())
    parts = ["12.5 / 20", "Maze 15.5 / 20", "Style a person marks this", "1 day late −3", "Small.", "Odd."]
    places = [text.index(part) for part in parts]
    assert places == sorted(places)


def test_a_students_markup_stays_text(visit):
    report = report_of(LOOP)
    result = next(result for result in report.checks if result.sketch)
    texts = dict.fromkeys(("message", "hint", "case", "solver", "source", "detail", "reproduce"), MARKUP)
    sketch = replace(result.sketch, labels=(((0, 0), "<img>"),))
    result = replace(result, **texts, excerpt=((1, MARKUP + "\0\ud800"),), sketch=sketch)
    page = visit(feedback_page(replace(report, checks=(result,), student=MARKUP, notes=(MARKUP,))), width=360)
    assert page.locator("img, script").count() == 0
    assert page.title().startswith(MARKUP)
    assert page.inner_text("h1") == page.inner_text("h3") == page.inner_text(".detail") == MARKUP
    assert page.inner_text(".excerpt [data-line]") == MARKUP + r"\x00\ud800"
    assert page.get_attribute(".maze", "aria-label") == MARKUP


def test_hidden_seeds_and_the_instructors_remarks_are_left_out():
    report = report_of(LOOP)
    result = replace(
        next(result for result in report.checks if result.sketch),
        hidden=True,
        message="It differs from the reference (prim, java, seed 987654).",
        hint="It stopped with ValueError: 1987654321.",
        excerpt=((1, "987654"),),
        detail="987654",
        reproduce="mazegrade check . --case secret",
    )
    overall = CheckResult("generator.random", "failed", "Seeds 1 and 987654 give one maze.")
    page = feedback_page(replace(report, checks=(result, overall), attention=("Like another's work",)))
    assert "It differs from the reference" in page
    assert 'data-cell="1,1"' in page
    assert [secret for secret in ("987654", "--case", "another") if secret in page] == []


def test_only_a_self_check_says_that_it_is_not_the_final_mark():
    report = report_of(PERFECT)
    assert "Nothing to fix" in feedback_page(report)
    assert "not the final mark" not in feedback_page(report)
    assert "not the final mark" in feedback_page(report, self_check=True)


def test_the_graders_error_is_no_mark():
    page = feedback_page(
        Report("held", "mazes", None, 100, checks=(CheckResult("program.builds", "error", "No javac."),))
    )
    assert "No mark yet" in page
    assert "not your fault" in page
    assert "Nothing to fix" not in page
