"""JUnit XML, as Jenkins' schema and GitLab accept it. The only module that knows junit-xml and its quirks."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from xml.etree import ElementTree

from junit_xml import TestCase, TestSuite

from mazegrade.display import marks, one_line, printable
from mazegrade.model.report import CheckResult, Report
from mazegrade.report.faults import group_faults, subject
from mazegrade.report.terminal import fault_text

JUNIT_END = "</testsuites>\n"
_NO_TIME = "0.000"  # reports hold no times, so that regrading repeats them, but readers need the attribute


def junit_xml(reports: Iterable[Report]) -> str:
    """One suite a submission, and one test case a check result."""
    reports = list(reports)
    return "".join([junit_start(reports), *map(junit_suite, reports, suite_names(reports)), JUNIT_END])


def junit_start(reports: Sequence[Report]) -> str:
    counts = Counter([result.status for report in reports for result in report.checks])
    totals = f'tests="{counts.total()}" failures="{counts["failed"]}" errors="{counts["error"]}"'
    return f'<?xml version="1.0" encoding="UTF-8"?>\n<testsuites name="mazegrade" {totals} time="{_NO_TIME}">\n'


def suite_names(reports: Sequence[Report]) -> list[str]:
    taken: set[str] = set()
    return [_distinct(one_line(report.submission) or "submission", taken) for report in reports]


def junit_suite(report: Report, name: str) -> str:
    """Each suite becomes text by itself, since a tree of a whole class is ten times the size."""
    return ElementTree.tostring(_suite(report, name), encoding="unicode") + "\n"


def _suite(report: Report, classname: str) -> ElementTree.Element:
    names: set[str] = set()
    # GitLab refuses files over 30 MB, so a fault that repeats is drawn once.
    drawn = {id(fault.first) for fault in group_faults(report)}
    cases = [
        _case(result, _distinct(one_line(subject(result)), names), classname, id(result) in drawn)
        for result in report.checks
    ]
    properties = {"assignment": one_line(report.assignment), "max_score": marks(report.max_score)}
    if report.score is not None:
        properties["score"] = marks(report.score)
    suite: ElementTree.Element = TestSuite(classname, cases, properties=properties).build_xml_doc()
    suite.attrib.pop("disabled", None)  # the schema has no such attribute
    for element in (suite, *suite.iter("testcase")):
        element.set("time", _NO_TIME)
    ElementTree.indent(suite)
    return suite


def _case(result: CheckResult, name: str, classname: str, with_witness: bool) -> TestCase:
    case = TestCase(name, classname)
    message = one_line(result.message) or result.status  # with an empty message, junit-xml writes a pass
    body = (fault_text(result) or message) if with_witness else printable(f"{result.message}\nHint: {result.hint}")
    if result.status == "failed":
        case.add_failure_info(message, body)
    elif result.status == "error":
        case.add_error_info(message, body)
    elif result.status == "skipped":
        case.add_skipped_info(message)
    elif result.status == "warning":
        case.stdout = f"Warning:\n{body}"
    return case


def _distinct(name: str, taken: set[str]) -> str:
    """GitLab drops a case whose names equal another's once all but letters and digits are flattened."""
    candidate, number = name, 1
    while (key := re.sub(r"[^0-9a-z]+", "-", candidate.lower()).strip("-")) in taken:
        number = max(number + 1, len(taken) + 1 if number > 9 else 0)
        candidate = f"{name} ({number})"
    taken.add(key)
    return candidate
