"""What is decided from the text of the sources, with no JDK."""

from pathlib import PurePosixPath

import pytest

from java_support import main_class, write
from mazegrade.languages.java.compiler import are_strays
from mazegrade.languages.java.jdk import JUNIT4, JUNIT5
from mazegrade.languages.java.sources import find_sources, junit_versions, parse_source, working_folder


def source(text, path="A.java"):
    return parse_source(PurePosixPath(path), text)


def test_comments_and_strings_declare_nothing():
    parsed = source(
        """// package wrong;
        package a . b;
        /* public static void main(String[] args) {} @Test */
        class A { String s = "} class InString \\" {"; char c = '}'; class Inner {} Object o = A.class; }
        record B(int x) { String t = \"\"\"
            } class InBlock { \"\"\"; }"""
    )
    assert (parsed.class_names, parsed.has_main, parsed.is_test) == (["a.b.A", "a.b.B"], False, False)


@pytest.mark.parametrize(
    ("parameter", "body", "reads"),
    [("String[] args", "", False), ("String words[]", "f(words[0]);", True), ("final String... a", "f(a);", True)],
)
def test_a_main_reads_its_arguments_only_if_it_names_them(parameter, body, reads):
    assert source(f"class A {{ static void main({parameter}) {{ {body} }} }}").reads_args == reads


@pytest.mark.parametrize(
    ("imports", "versions"),
    [
        ("import junit.framework.TestCase;", [JUNIT4]),
        ("import org.junit.*;", [JUNIT4]),
        ("import org.junit.jupiter.api.Test;", [JUNIT5]),
        ("import org.junit.jupiter.api.Test; import static org.junit.Assert.*;", [JUNIT4, JUNIT5]),
        ("// import org.junit.Test;", []),
    ],
)
def test_the_junit_that_a_project_needs(imports, versions):
    assert junit_versions([source(f"{imports}\nclass A {{}}")]) == versions


@pytest.mark.parametrize(
    "copy", ["src/Maze copy.java", "src/Maze (1).java", "old/Maze.java", "bin/Maze.java", "a/Maze.java"]
)
def test_a_second_copy_of_a_class_is_passed_over(tmp_path, copy):
    files = dict.fromkeys((copy, "src/Maze.java"), "public class Maze {}")
    sources, spare = find_sources(write(tmp_path, {**files, "src/Cell.java": "class Cell {}"}))
    assert [str(each.path) for each in sources] == ["src/Cell.java", "src/Maze.java"]
    assert [str(each.path) for each in spare] == [copy]


@pytest.mark.parametrize(
    ("path", "mark", "folder"),
    [
        ("p/A.java", None, "."),
        ("work/src/p/A.java", None, "work"),
        ("work/src/main/java/p/A.java", None, "work"),
        ("work/code/p/A.java", "work/.project", "work"),
        ("work/A.java", None, "work"),
    ],
)
def test_a_program_starts_where_its_ide_would(tmp_path, path, mark, folder):
    write(tmp_path, {mark: ""} if mark else {})
    assert str(working_folder(source("package p; class A {}", path), tmp_path)) == folder


BULK = "int x; " * 60
PROJECT = {
    "Main": main_class("Main", "new Maze(); new Solver();"),
    "Maze": f"class Maze {{ {BULK} }}",
    "Solver": f"class Solver {{ Maze maze; {BULK} }}",
    "MazeTest": "class MazeTest { @Test void t() { new Maze(); } }",
    "SolverTest": "class SolverTest { @Test void t() { new Solver(); } }",
    "Hello": main_class("Hello", ""),
    "Draft": f"class Draft {{ Maze maze; {BULK * 5} }}",
    "OldMain": main_class("OldMain", "new Maze(); new Solver(); int longerThanMain;"),
    "Pasted": main_class("Pasted", BULK * 3),
}


@pytest.mark.parametrize(
    ("present", "broken", "stray"),
    [
        ("Main Maze Solver Draft", "Draft", True),
        ("Main Maze Solver MazeTest", "MazeTest", True),
        ("Main Maze Solver OldMain", "OldMain", True),
        ("Main Maze Solver Pasted", "Pasted", True),
        ("Maze Solver SolverTest Pasted", "Pasted", True),
        ("Maze Solver SolverTest MazeTest", "MazeTest", True),
        ("Main Maze Solver Hello", "Solver", False),
        ("Main Maze Solver Hello", "Main", False),
        ("Main Maze Solver MazeTest", "Solver", False),
        ("Main Maze Solver SolverTest", "Main", False),
        ("Maze Solver SolverTest MazeTest", "Solver", False),
        ("Maze MazeTest", "MazeTest", False),
    ],
)
def test_only_files_that_the_program_can_do_without_are_left_out(present, broken, stray):
    sources = {name: source(PROJECT[name], f"{name}.java") for name in present.split()}
    assert are_strays({sources[broken]}, list(sources.values())) == stray
