from dataclasses import replace

import pytest

from java_support import PLAIN, built, main_class, require_library, write
from mazegrade.languages.java import toolchain
from mazegrade.languages.java.jdk import JACOCO, JUNIT4, JUNIT5
from mazegrade.model import assignment as model
from mazegrade.model import program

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
CHECK = "assertEquals(4, Sums.twice(2));"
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
    assert run.unrun == 2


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
    files = {"Sums.java": SUMS, "Main.java": MAIN, "SumsTest.java": junit4("SumsTest", CHECK), "data.txt": "theirs"}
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
    monkeypatch.setattr("mazegrade.languages.java.project.find_toolchain", lambda *_: without)
    with built(write(tmp_path, {"Sums.java": SUMS, "T.java": junit4("T", CHECK)}), MEASURED) as project:
        runs, coverage, ((check, cause),) = project.tests()
    assert (runs, coverage, check) == ((program.TestRun("student", 1),), None, "tests.coverage")
    assert "libjacoco-java" in cause


EMPTY = {
    "calls": "Sums.twice(1);",
    "prints": 'System.out.println(Sums.twice(1) > 1 ? "right" : "wrong");',
    "constants": 'Sums.twice(1); assertTrue(true); assertFalse("no", false); assertEquals(1, 1); assertNotNull("");',
    "boxed": "assertEquals((Object) 2.5, (Object) 2.5); assertNotEquals(1, 2); assert true;",
    "closes": 'try (java.io.Reader in = new java.io.StringReader("")) { Sums.twice(1); } finally { Sums.twice(2); }',
    "guarded": "Guard.size(4);",
}
REAL = {
    "compares": "assertTrue(Sums.twice(1) == 2);",
    "negates": "assertTrue(Sums.twice(1) != 2 ? false : true);",
    "fails": 'if (Sums.twice(1) != 2) fail("wrong");',
    "failsByFalse": "try { Guard.size(-1); assertTrue(false); } catch (RuntimeException e) { assertTrue(true); }",
    "throwsItself": "RuntimeException e = new RuntimeException(); if (Sums.twice(1) != 2) throw e;",
    "asserts": "assert Sums.twice(1) == 2;",
    "byHelper": "inherited(Sums.twice(1));",
    "byProgram": "Guard.verify(2);",
    "byCallback": "java.util.List.of(2).forEach(new java.util.function.Consumer<Integer>() {"
    " public void accept(Integer n) { assertEquals((int) n, Sums.twice(1)); } });",
    "byReference": "java.util.List.of(Sums.twice(1)).forEach(Assert::assertNotNull);",
    "matches": "org.hamcrest.MatcherAssert.assertThat(Sums.twice(1), org.hamcrest.CoreMatchers.is(2));",
    "byRule": "thrown.expect(RuntimeException.class); Guard.size(-1);",
}


def test_tests_that_check_nothing_are_told_from_every_way_to_check(tmp_path):
    methods = "".join(
        f"@Test public void {name}() throws Exception {{ {body} }}" for name, body in (EMPTY | REAL).items()
    )
    files = {
        "Sums.java": SUMS,
        "Guard.java": """package sums; class Guard {
            static void size(int n) { if (n < 0) throw new IllegalArgumentException(); }
            static void verify(int n) { size(n); } }""",
        "Base.java": "package sums; class Base { void inherited(int n) { org.junit.Assert.assertEquals(2, n); } }",
        "T.java": f"""package sums; import org.junit.*; import static org.junit.Assert.*; public class T extends Base {{
            @Rule public org.junit.rules.ExpectedException thrown = org.junit.rules.ExpectedException.none();
            @Test(expected = RuntimeException.class) public void expects() {{ Guard.size(-1); }}
            @Test(timeout = 9000) public void ends() {{ Sums.twice(1); }}
            @Ignore @Test public void off() {{ fail(); }}
            {methods} }}""",
        "Five.java": """package sums; import org.junit.jupiter.api.*; class Five {
            @Test void lambda() { Assertions.assertDoesNotThrow(() -> Sums.twice(1)); }
            @RepeatedTest(2) void again() { Sums.twice(1); }
            @Nested class Inner {
                @AfterEach void after() { Assertions.assertEquals(2, Sums.twice(1)); }
                @Test void byFixture() {} } }""",
    }
    with built(write(tmp_path, files), MEASURED) as project:
        (run,), _, _ = project.tests()
    assert (run.passed, run.failures) == (len(EMPTY) + len(REAL) + 6, ())
    assert set(run.empty) == {"Five.again[1]", "Five.again[2]", *(f"T.{name}" for name in EMPTY)}


def test_code_that_needs_a_display_is_not_counted_and_an_enum_with_bodies_is(tmp_path):
    files = {
        "Sums.java": SUMS,
        "Side.java": "package sums; enum Side { LEFT {\n int step() { return -1; } };\n abstract int step(); }",
        "View.java": """package sums; import javax.swing.*;
            class View {
                static void show() {
                    new JButton().addActionListener(event ->
                        Sums.twice(1));
                }
                static int cell() { return new java.awt.Point(1, 2).x; }
            }
            class Window extends JFrame { int size;
                void grow() { size++; } }""",
        "T.java": junit4("T", "assertEquals(-2, Sums.twice(Side.LEFT.step()));"),
    }
    with built(write(tmp_path, files), MEASURED) as project:
        _, coverage, errors = project.tests()
    assert (coverage, errors) == (program.Coverage(3, 7, (("Sums", 1, 3), ("View", 0, 2)), on_display=5), ())


def test_each_test_that_reads_the_size_gets_it_both_as_the_start_and_for_its_mark(tmp_path):
    ask = 'int n = Ask.size(); System.out.print(n + " "); assertTrue(n > 0);'
    files = {
        "Ask.java": """package sums; class Ask { static int size() {
            java.util.Scanner in = new java.util.Scanner(System.in);
            return Integer.parseInt(in.nextLine().split(" ")[1]); } }""",
        "T.java": junit4("T", ask, ask),
    }
    with built(write(tmp_path, files), MEASURED) as project:
        assert project.output(project.ways.index("its JUnit tests, with the size on one line of stdin")) == "5 5"
        assert project.tests()[0] == (program.TestRun("student", 2),)
    with built(tmp_path, replace(MEASURED, run=model.RunRules(stdin="size {rows}"))) as project:
        assert (project.ways, project.output()) == (["its JUnit tests, as the assignment says"], "3 3")
        assert project.tests()[0] == (program.TestRun("student", 2),)
