from dataclasses import replace

import pytest

from java_support import PLAIN, built, main_class, require_library, write
from mazegrade.assignment import model
from mazegrade.model import program
from mazegrade.run.java import toolchain
from mazegrade.run.java.jdk import JACOCO, JUNIT4, JUNIT5

MEASURED = replace(PLAIN, tests=model.TestRules(student=True, coverage=0.5))
SUMS = """package sums;
public class Sums {
    public static int twice(int n) {
        return 2 * n;
    }
    public static int unused(int n) {
        return n;
    }
}"""
MAIN = main_class("Main", "", "package sums;")


def junit4(name, *bodies, package="package sums;"):
    tests = "".join(
        f"@Test public void t{number}() throws Exception {{ {body} }}" for number, body in enumerate(bodies)
    )
    return f"{package} import org.junit.*; import static org.junit.Assert.*; public class {name} {{ {tests} }}"


@pytest.fixture(autouse=True)
def _installed():
    for library in (JUNIT4, JUNIT5, JACOCO):
        require_library(library)


def test_every_version_of_junit_runs_once_and_lines_are_counted(tmp_path):
    files = {
        "src/Sums.java": SUMS,
        "src/Old.java": """package sums; public class Old extends junit.framework.TestCase {
            public void testTwice() { assertEquals(4, Sums.twice(2)); } }""",
        "src/Four.java": junit4("Four", 'System.out.print("a maze");', "assert false;", "Assume.assumeTrue(false);"),
        "src/All.java": """package sums; import org.junit.runners.Suite;
            @org.junit.runner.RunWith(Suite.class) @Suite.SuiteClasses(Old.class) public class All {}""",
        "test/Five.java": """package sums; import org.junit.jupiter.api.*; import org.junit.jupiter.params.*;
            class Five {
                @ParameterizedTest @org.junit.jupiter.params.provider.ValueSource(ints = {0, 1})
                void same(int n) { org.junit.Assert.assertEquals(n, Sums.twice(n)); }
                @Disabled @Test void off() {}
                @Nested class Inner { @Test void on() { new Helper(); } }
            }""",
        "test/Helper.java": "package sums; class Helper {}",
    }
    with built(write(tmp_path, files), MEASURED) as project:
        (run,), coverage, errors = project.tests()
        assert (project.ways, project.output()) == (["its JUnit tests"], "a maze")
    assert (run.passed, run.problem, errors) == (4, "", ())
    assert run.failures == (
        ("Five.same[2]", "java.lang.AssertionError: expected:<1> but was:<2> (Five.java, line 4)"),
        ("Four.t1", "java.lang.AssertionError (Four.java, line 1)"),
    )
    assert coverage == program.Coverage(1, 3, (("Sums", 1, 3),))


def test_a_test_that_exits_is_no_pass_and_a_broken_one_is_named_and_its_lines_still_count(tmp_path):
    files = {
        "Sums.java": SUMS,
        "Exits.java": junit4("Exits", "Sums.twice(1); System.exit(0);"),
        "Broken.java": junit4("Broken", "Sums.thrice(1);"),
    }
    with built(write(tmp_path, files), MEASURED) as project:
        (run,), coverage, _ = project.tests()
    assert (run.passed, coverage.covered) == (0, 1)
    assert run.problem.startswith("Exits.t0 ended the whole program, as System.exit does. Broken.java did not compile.")
    assert "thrice" in run.problem


def test_a_test_that_hangs_is_named_and_its_lines_still_count(tmp_path):
    spin = "Sums.twice(1); long sum = 0; for (long i = 0; i < 100_000_000_000L; i++) sum += i;"
    files = {"Sums.java": SUMS, "Hangs.java": junit4("Hangs", spin)}
    with built(write(tmp_path, files), replace(MEASURED, limits=model.Limits(cpu_seconds=0.1))) as project:
        (run,), coverage, _ = project.tests()
    assert (run.problem, coverage.covered) == ("Hangs.t0 ran past the limit on CPU time.", 1)


def test_the_instructors_tests_join_the_students_package_and_leave_no_trace(tmp_path):
    read = 'assertEquals("ours", java.nio.file.Files.readString(java.nio.file.Paths.get("data.txt")));'
    given = (
        ("SumsTest.java", junit4("SumsTest", read, "assertEquals(5, Sums.twice(2));", package="").encode()),
        ("Unfit.java", junit4("Unfit", "Sums.thrice(1);", package="").encode()),
        ("data.txt", b"ours"),
    )
    files = {"Sums.java": SUMS, "Main.java": MAIN, "SumsTest.java": junit4("SumsTest", ""), "data.txt": "theirs"}
    assignment = replace(PLAIN, tests=model.TestRules(student=True, instructor=given))
    with built(write(tmp_path, files), assignment) as project:
        before = {path: path.is_dir() or path.read_bytes() for path in project.workspace.project.rglob("*")}
        (students, instructors), coverage, _ = project.tests()
        assert before == {path: path.is_dir() or path.read_bytes() for path in project.workspace.project.rglob("*")}
    assert (students, coverage) == (program.TestRun("student", 1), None)
    assert (instructors.passed, [name for name, _ in instructors.failures]) == (1, ["SumsTest.t1"])
    assert instructors.problem.startswith("Unfit.java did not compile with this project.")


def test_without_jacoco_only_coverage_is_an_error(tmp_path, monkeypatch):
    found = toolchain.find_toolchain()
    without = replace(found, libraries={**found.libraries, JACOCO: ()})
    monkeypatch.setattr("mazegrade.run.java.project.find_toolchain", lambda: without)
    with built(write(tmp_path, {"Sums.java": SUMS, "T.java": junit4("T", "")}), MEASURED) as project:
        runs, coverage, ((check, cause),) = project.tests()
    assert (runs, coverage, check) == ((program.TestRun("student", 1),), None, "tests.coverage")
    assert "libjacoco-java" in cause
