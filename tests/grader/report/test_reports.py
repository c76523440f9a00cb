"""The terminal, JSON and JUnit reports."""

import json
import re
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from jsonschema import validate

import mazegrade
from mazegrade.display import marks
from mazegrade.model.report import CheckResult, Report
from mazegrade.report.faults import group_faults
from mazegrade.report.json_report import report_from_json, report_to_json
from mazegrade.report.junit import junit_xml
from mazegrade.report.terminal import fault_text, terminal_report
from student import ANY_TREE, correct_work, corridor, judged, only

SCHEMA = json.loads((Path(mazegrade.__file__).parent / "schemas" / "report.schema.json").read_text())
U = corridor((0, 0), (1, 0), (1, 1), (0, 1))

# The attributes that Jenkins' junit-10 schema allows.
ALLOWED = {
    "testsuites": {"name", "time", "tests", "failures", "errors"},
    "testsuite": {"name", "time", "tests", "failures", "errors", "skipped"},
    "testcase": {"name", "classname", "time"},
    "properties": set(),
    "property": {"name", "value"},
    "system-out": set(),
    **{tag: {"type", "message"} for tag in ("failure", "error", "skipped")},
}


def faulty(size=6):
    work = correct_work(size, size, 1, loops=1)
    work.answers["bfs"].visited += 1
    return work.text()


def test_a_step_through_a_wall_is_drawn_on_the_maze():
    maze = {"rows": 2, "cols": 2, "passages": U, "solutions": [{"solver": "dfs", "path": [(0, 0), (0, 1), (1, 1)]}]}
    picture = """\
         0   1
       +---+---+
     0 |[#]X[#]|
       +   +   +
     1 |     # |
       +---+---+
       [ ] look here   X this wall
"""
    assert picture in fault_text(only(judged(maze), "path.valid", "dfs"))


def test_a_hex_maze_is_drawn_in_hexagons():
    maze = {"grid": "hex", "rows": 2, "cols": 2, "passages": corridor((0, 0), (0, 1), (1, 0))}
    picture = r"""
        / \ / \
     0 |       |
        \ /   / \
     1   |   |[*]|
          \ / \ /
"""
    assert picture in fault_text(only(judged(maze), "maze.connected"))


def test_a_large_maze_is_cropped_to_its_witness():
    work = correct_work(70, 70, 1)
    work.maze.remove_edges_from(list(work.maze.edges((60, 65))))
    result = only(judged(work.drawing()), "maze.connected")
    assert (result.sketch.top, result.sketch.left, len(result.sketch.walls)) == (20, 20, 50)
    assert "[*]" in fault_text(result)
    assert len(fault_text(result).splitlines()) < 40


def test_one_fault_in_many_cases_reads_as_one():
    report = judged(faulty(5) + faulty(4) + faulty(6), ANY_TREE)
    loops = next(fault for fault in group_faults(report) if fault.first.id == "maze.acyclic")
    assert (loops.first.case, len(loops.results)) == ("4x4", 3)
    assert terminal_report(report).count("FAILED maze.acyclic") == 1


def test_a_claim_is_quoted_with_its_line():
    text = faulty()
    number = len(text.splitlines())
    assert f"{number} | {text.splitlines()[-1]}" in terminal_report(judged(text, ANY_TREE))


@pytest.mark.parametrize(("number", "text"), [(100, "100"), (92.5, "92.5"), (0, "0"), (-0.001, "0"), (1 / 3, "0.33")])
def test_marks_show_no_idle_zeros(number, text):
    assert marks(number) == text


@pytest.mark.parametrize("output", [faulty(), "", correct_work(3, 3, 1).text()])
def test_json_meets_its_schema_and_reads_back_whole(output):
    report = judged(output, ANY_TREE)
    data = json.loads(json.dumps(report_to_json(report)))
    validate(data, SCHEMA)
    assert report_from_json(data) == report


def test_junit_counts_each_status():
    statuses = ("passed", "warning", "failed", "failed", "skipped", "error")
    report = Report("work", "test", checks=tuple(CheckResult("maze.size", status, "") for status in statuses))
    root = ElementTree.fromstring(junit_xml([report, judged(faulty(), ANY_TREE)]))
    first, second = root
    assert [first.get(name) for name in ("tests", "failures", "errors", "skipped")] == ["6", "2", "1", "1"]
    assert int(root.get("tests")) == len(root.findall(".//testcase"))
    assert int(root.get("failures")) == len(root.findall(".//failure"))
    assert all(failure.get("message") and failure.text for failure in root.iter("failure"))
    assert first.find(".//property[@name='score']") is None
    assert 0 < float(second.find(".//property[@name='score']").get("value")) < 100


hostile = st.text(
    st.one_of(st.characters(), st.sampled_from('\x00\x1b[31m\ud800\ufffe\uffff<&]]>"\n\r:._')), max_size=20
)


@settings(max_examples=60)
@given(st.lists(hostile, min_size=1, max_size=4), hostile)
def test_any_text_stays_text(names, text):
    result = CheckResult("path.valid", "failed", text, text, text, hint=text, detail=text, excerpt=((1, text),))
    reports = [Report(name, text, 0, 1, checks=(result, replace(result, case=f"{text}!"))) for name in names * 2]
    root = ElementTree.fromstring(junit_xml(reports).encode())
    assert all(set(element.attrib) <= ALLOWED[element.tag] for element in root.iter())
    keys = [re.sub(r"[^0-9a-z]+", "-", f"{c.get('classname')} {c.get('name')}".lower()) for c in root.iter("testcase")]
    assert len(set(keys)) == len(root.findall(".//failure")) == 4 * len(names)
    shown = terminal_report(reports[0])
    assert not re.search("[\x00-\x08\x0b-\x1f\ud800-\udfff]", shown)
    assert not re.search(r"^\s*::", shown, re.MULTILINE)
