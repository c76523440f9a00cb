import pytest

from mazegrade.checks.tests import unit_tests_cover, unit_tests_pass
from mazegrade.model import assignment as model
from mazegrade.model import program
from mazegrade.model.evidence import Evidence
from mazegrade.model.program import Build, Coverage

BUILT = Build(True, "java", "Built")
ASKED = model.TestRules(student=True, coverage=0.7)


def judge(check, rules=ASKED, build=BUILT, **evidence):
    return list(check.judge(Evidence(model.Assignment("a", tests=rules), build=build, **evidence), ()))


def statuses(check, *arguments, **evidence):
    return [finding.status for finding in judge(check, *arguments, **evidence)]


def students(*arguments, **fields):
    return (program.TestRun("student", *arguments, **fields),)


@pytest.mark.parametrize("check", [unit_tests_pass, unit_tests_cover])
def test_only_programs_under_an_assignment_that_asks_are_judged(check):
    assert judge(check, build=None) == []
    assert judge(check, model.TestRules()) == []
    assert judge(check, errors=((check.id, "not installed"),)) == []
    assert [finding.blocked_by for finding in judge(check, build=Build(False, "java", ""))] == ["program.builds"]


@pytest.mark.parametrize(
    ("tests", "status", "message"),
    [
        (students(3), "passed", "Your 3 JUnit tests passed."),
        ((), "failed", "No JUnit test of yours ran."),
        (students(0), "failed", "No JUnit test of yours ran."),
        (students(3, (("T.a", "wrong"),)), "failed", "1 of your 4 JUnit tests failed, the first being T.a."),
        (students(3, problem="T.java did not compile.\nT.java:1: error"), "failed", "T.java did not compile."),
    ],
)
def test_a_pass_needs_a_test_that_passed_and_nothing_amiss(tests, status, message):
    (finding,) = judge(unit_tests_pass, tests=tests)
    assert (finding.status, finding.message) == (status, message)


def test_a_failure_shows_its_reasons_and_the_compilers_errors():
    failures = tuple((f"T.t{number}", "wrong") for number in range(12))
    (finding,) = judge(unit_tests_pass, tests=students(0, failures, "U.java did not compile.\nU.java:1: error"))
    assert finding.detail.startswith("T.t0: wrong\n")
    assert finding.detail.endswith("T.t9: wrong\n... and 2 more\nU.java:1: error")


def test_each_owners_tests_are_judged_apart():
    both = model.TestRules(student=True, instructor=(("T.java", b""),))
    assert statuses(unit_tests_pass, both, tests=students(1)) == ["passed", "failed"]
    assert statuses(unit_tests_pass, both, tests=(program.TestRun("instructor", 1),)) == ["failed", "passed"]


@pytest.mark.parametrize(
    ("share", "covered", "lines", "status"),
    [(0.7, 7, 10, "passed"), (0.7, 699, 1000, "failed"), (0.55, 55, 100, "passed"), (1, 99, 100, "failed")],
)
def test_coverage_is_compared_exactly(share, covered, lines, status):
    assert statuses(unit_tests_cover, model.TestRules(coverage=share), coverage=Coverage(covered, lines)) == [status]


def test_too_little_coverage_names_the_classes():
    (finding,) = judge(unit_tests_cover, coverage=Coverage(699, 1000, (("Maze", 1, 302),)))
    assert finding.message == "Your tests run 699 of 1000 lines (69%), and 70% are asked for."
    assert finding.detail == "Maze: 1 of 302 lines"


def test_coverage_that_was_not_measured_earns_nothing():
    assert statuses(unit_tests_cover, tests=students(0)) == ["skipped"]
    assert statuses(unit_tests_cover, tests=students(1), coverage=Coverage(0, 0)) == ["failed"]
    assert statuses(unit_tests_cover, model.TestRules(coverage=0.7)) == ["failed"]
    assert statuses(unit_tests_cover, tests=()) == ["skipped"]
    assert statuses(unit_tests_cover, tests=(*students(1), program.TestRun("instructor", 0))) == ["failed"]


@pytest.mark.parametrize(
    ("run", "status", "credit"),
    [
        (students(9, (("T.a", "wrong"),)), "failed", 0.9),
        (students(3, problem="T.a hung.", unrun=9), "failed", 0.25),
        (students(2, empty=("T.a", "T.b")), "failed", 0),
        (students(2, empty=("T.a",)), "passed", 0),
        (students(3, (("T.c", "wrong"),), empty=("T.a", "T.b")), "failed", 0.5),
    ],
)
def test_tests_earn_in_proportion_and_empty_ones_count_neither_way(run, status, credit):
    (finding,) = judge(unit_tests_pass, tests=run)
    assert (finding.status, finding.credit) == (status, credit)


def test_coverage_earns_in_proportion_to_the_target():
    (finding,) = judge(unit_tests_cover, coverage=Coverage(63, 100, on_display=20))
    assert finding.credit == 0.9
    assert "not counting 20 lines of code that needs a display" in finding.message
