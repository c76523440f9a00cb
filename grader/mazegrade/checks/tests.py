"""JUnit tests: the student's and the instructor's pass, and the student's run enough of the code."""

from collections.abc import Iterator
from fractions import Fraction

from mazegrade.checks.base import submission_check
from mazegrade.model.evidence import Evidence
from mazegrade.model.finding import Finding, JudgedMaze, count, failed, passed, skipped
from mazegrade.model.program import Coverage, TestRun

_FAILURES_SHOWN = 10
_HINTS = {
    "student": "Run your tests from a fresh copy of what you hand in. They must not need input, a file outside the "
    'project, Windows line ends or a lucky random maze, nor call System.exit. Remove "Not yet implemented" stubs.',
    "instructor": "These tests call your classes by the names that the assignment gives. Check the names, then the "
    "values that the failures show.",
}


@submission_check("tests.pass")
def unit_tests_pass(evidence: Evidence, judged_mazes: tuple[JudgedMaze, ...]) -> Iterator[Finding]:
    """The student's JUnit tests pass, and so do the instructor's. A failure earns the share that passed.

    In each of the two sets, at least one test must check something and pass. A test that hangs, calls `System.exit` or
    does not compile fails. Disabled tests and failed assumptions do not count.

    A student's test that only a crash could fail counts neither way, and if all are like that the check earns nothing.
    A test checks something if it, or a helper that it calls, has an assertion that could fail, a `throw`, an expected
    exception or a timeout. A call to a method that throws and is named like `verify` counts too. The quality of an
    assertion is not judged: `assertNotNull(new Object())` counts, but `assertTrue(true)` does not.
    """
    rules = evidence.assignment.tests
    if evidence.build is None:
        return
    for owner in [owner for owner, asked in (("student", rules.student), ("instructor", rules.instructor)) if asked]:
        if not evidence.build.ok:
            yield skipped("program.builds", part=owner)
        elif not _is_unjudged(evidence, "tests.pass"):
            yield _judge_run(owner, next((run for run in evidence.tests if run.owner == owner), None))


def _judge_run(owner: str, run: TestRun | None) -> Finding:
    whose = "your" if owner == "student" else "the instructor's"
    if run is None or not (run.passed or run.failures or run.problem):
        hint = "Hand in JUnit 3, 4 or 5 tests with your sources. Tests that are disabled do not count."
        return failed(f"No JUnit test of {'yours' if owner == 'student' else whose} ran.", hint, part=owner)
    total = count(run.passed + len(run.failures), "JUnit test")
    earning = run.passed - len(run.empty)
    if not (run.failures or run.problem or earning):
        return failed(
            f"{whose.capitalize()} {total} passed, but no test checks anything, so none could have failed.",
            "Assert what the result must be, as in assertEquals(15, maze.passages()). Calling or printing is no check, "
            "and nor is an assertion of constants.",
            detail="\n".join(run.empty[:_FAILURES_SHOWN]),
            part=owner,
        )
    if not (run.failures or run.problem):
        return passed(f"{whose.capitalize()} {total} passed.", part=owner)
    problem, _, compiler_errors = run.problem.partition("\n")
    said = [problem] if problem else []
    if run.failures:
        said.append(f"{len(run.failures)} of {whose} {total} failed, the first being {run.failures[0][0]}.")
    detail = [f"{name}: {reason}" for name, reason in run.failures[:_FAILURES_SHOWN]]
    if len(run.failures) > _FAILURES_SHOWN:
        detail.append(f"... and {len(run.failures) - _FAILURES_SHOWN} more")
    if run.empty:
        said.append(f"No credit goes to the {count(len(run.empty), 'test')} that passed without checking anything.")
    credit = earning / (earning + len(run.failures) + max(run.unrun, bool(run.problem)))
    shown = "\n".join([*detail, compiler_errors]).strip()
    return failed(" ".join(said), _HINTS[owner], detail=shown, part=owner, credit=credit)


@submission_check("tests.coverage")
def unit_tests_cover(evidence: Evidence, judged_mazes: tuple[JudgedMaze, ...]) -> Iterator[Finding]:
    """The student's tests run the share of lines that is asked for. Less earns in proportion.

    JaCoCo counts the lines of the student's classes, apart from tests and their helpers. Failing tests count, but the
    instructor's do not. Lines that were not run are left out if they need a display, as with Swing, JavaFX or
    `StdDraw`.
    """
    share = evidence.assignment.tests.coverage
    if evidence.build is None or share is None or _is_unjudged(evidence, "tests.coverage"):
        return
    if not evidence.build.ok:
        yield skipped("program.builds")
    elif evidence.coverage and evidence.coverage.lines:
        yield _judge_coverage(evidence.coverage, Fraction(str(share)))
    elif evidence.assignment.tests.student and not _students_tests_pass(evidence):
        yield skipped("tests.pass")
    else:
        yield failed(
            "No JUnit tests ran to their end on your classes, so no line counts as covered.",
            "Hand in JUnit tests that compile, call your classes and end by themselves.",
        )


def _students_tests_pass(evidence: Evidence) -> bool:
    return any(run.owner == "student" and _judge_run(run.owner, run).status == "passed" for run in evidence.tests)


def _judge_coverage(coverage: Coverage, share: Fraction) -> Finding:
    # Rounded down, so that a miss never reads as the figure asked for.
    percent = 100 * coverage.covered // coverage.lines
    ran = f"Your tests run {coverage.covered} of {count(coverage.lines, 'line')} ({percent}%)"
    if coverage.on_display:
        ran += f", not counting {count(coverage.on_display, 'line')} of code that needs a display"
    if coverage.covered >= share * coverage.lines:
        return passed(f"{ran}.")
    return failed(
        f"{ran}, and {float(100 * share):g}% are asked for.",
        "Add tests that call the classes listed, and delete code that nothing uses.",
        detail="\n".join(f"{name}: {covered} of {lines} lines" for name, covered, lines in coverage.least_covered),
        credit=float(coverage.covered / (share * coverage.lines)),
    )


def _is_unjudged(evidence: Evidence, check_id: str) -> bool:
    """A fault of this machine is reported as an error, and must not become the student's failure as well."""
    return any(failing == check_id for failing, _ in evidence.errors)
