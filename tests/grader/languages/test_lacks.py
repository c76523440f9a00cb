"""What this machine lacks is named as the grader's error, and what the student left out is not."""

import sys

import pytest

from mazegrade.errors import GraderError
from mazegrade.languages.building import build_program, language_named, refuse_if_machine_lacks
from mazegrade.languages.detection import hold_foreign_project
from mazegrade.languages.native import project as native_project
from mazegrade.languages.native.compilers import Compiler
from mazegrade.languages.python.interpreter import OWN_RELEASE, Interpreter
from mazegrade.languages.python.lacks import newer_name, refuse_if_python_is_older
from mazegrade.model.assignment import Assignment, Case, RunRules, SubmissionRules
from mazegrade.sandbox import open_workspace
from program_support import require_sandbox, write_project
from support import require_tool

PYTHON_3_11 = Interpreter("3.11", "python3.11", None, (), ())


def tried(tmp_path, files, **rules):
    """The build, and the run if there is one."""
    require_sandbox()
    require_tool("g++")
    assignment = Assignment("test", run=RunRules(**rules))
    with open_workspace(write_project(tmp_path / "work", files), "required") as workspace:
        program = build_program(workspace, assignment)
        runs = [workspace.run(start.command(Case("case", 3, 5), 1), assignment.limits) for start in program.starts[:1]]
        refuse_if_machine_lacks(runs, workspace, language_named(program.build.language, assignment), assignment.run)
        return program.build, *runs


@pytest.mark.parametrize(
    ("files", "rules", "message"),
    [
        ({"m.py": "import rare_library.plots"}, {}, r"imports rare_library, .*run\.python_libraries"),
        ({"m.py": "import rare"}, {"python_libraries": ("Rare>=2",)}, "allows and this machine lacks"),
        ({"m.py": "import msvcrt"}, {}, "only Windows"),
        ({"m.py": "print(("}, {"python": "3.99"}, r"states Python 3\.99, which this machine lacks"),
        ({"m.py": "import math\nmath.new()"}, {"python": "3.99"}, r"states Python 3\.99.*AttributeError"),
        ({"m.c": "#include <cs101.h>\nint main() {}"}, {}, r"needs <cs101\.h>.*run\.supplied"),
        (
            {"Makefile": "m:\n\tgcc m.c -lcs101", "m.c": "int f(); int main() { return f(); }"},
            {},
            r"needs -lcs101.*run\.supplied",
        ),
        ({"m.c": "#include <cs101.h>\nint main() {}"}, {"build": ("gcc", "m.c")}, r"needs <cs101\.h>"),
        ({"Makefile": "m:\n\tgcc -std=c98 m.c", "m.c": "int main() { ? }"}, {}, "older than the code.*-std=c98"),
    ],
)
def test_a_lack_is_named(tmp_path, files, rules, message):
    with pytest.raises(GraderError, match=message):
        tried(tmp_path, files, **rules)


def test_a_compiler_that_is_older_than_the_code_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr(native_project, "compiler_at", lambda path: Compiler(path, 12))
    with pytest.raises(GraderError, match=r"GCC 12, is older than the code: views::zip needs GCC 13"):
        tried(tmp_path, {"m.cpp": "int main() { std::views::zip(); }"})


@pytest.mark.parametrize(
    "files",
    [
        {"m.py": "import maze_solver"},
        {"m.py": "import shapes", "lib/deep/Shapes.py": ""},
        {"m.py": "import mazeref"},
        {"m.py": "try:\n    import rare_library\nexcept ImportError:\n    pass\n1 / 0"},
    ],
)
def test_a_crash_of_the_students_own_stays_theirs(tmp_path, files):
    assert tried(tmp_path, files)[1].ending == "crash"


def test_a_header_in_quotes_that_is_not_there_fails_the_build_and_names_the_key(tmp_path):
    (build,) = tried(tmp_path, {"m.c": '#include "kit.h"\nint main() {}'})
    assert not build.ok
    assert "needs kit.h, which the project does not hold" in build.how
    assert "run.supplied" in build.how


def test_a_python_that_is_stated_and_missing_is_named_even_where_the_program_runs(tmp_path):
    build, run = tried(tmp_path, {"m.py": "print(1)"}, python="3.99")
    assert f"runs on Python {OWN_RELEASE}, because this machine lacks the assignment's 3.99" in build.how
    assert run.stdout == b"1\n"


def test_the_stated_python_and_its_libraries_are_used(tmp_path, monkeypatch):
    """The stand-in is our own interpreter, which says that it is another release with libraries of its own."""
    libraries = write_project(tmp_path / "libraries", {"rare.py": "WORD = 'found'"})
    said = f'["3.98", "python3.98", "{sys._base_executable}", "{sys.base_prefix}", "lib", ["{libraries}"]]'
    launcher = write_project(tmp_path / "bin", {"python3.98": f"#!/bin/sh\necho '{said}'"}) / "python3.98"
    launcher.chmod(0o755)
    monkeypatch.setenv("PATH", str(launcher.parent), prepend=":")
    build, run = tried(tmp_path, {"m.py": "import rare\nprint(rare.WORD)"}, python="3.98")
    assert (build.how, run.stdout) == ("Python found no syntax error in the program", b"found\n")


@pytest.mark.parametrize(
    ("line", "release"),
    [
        ('print(f"{cell["row"]}")', "3.12"),
        ("print(f'a {', '.join(row)} b')", "3.12"),
        ("type Cell = tuple[int, int]", "3.12"),
        ("class Stack[T]:", "3.12"),
        ("except ValueError, IndexError:", "3.14"),
        ("except ValueError, error:", None),
        ('print(f"{cell["row"]")', None),
        ('print(f"{row}", f"{col}"', None),
        ("print 'maze'", None),
    ],
)
def test_newer_syntax_is_told_from_a_slip(line, release):
    errors = f'  File "m.py", line 1\n    {line}\n    ^\nSyntaxError: invalid syntax'
    if release is None:
        assert refuse_if_python_is_older(PYTHON_3_11, "3.11", errors) is None
    else:
        with pytest.raises(GraderError, match=f"older than the code: .* needs Python {release}"):
            refuse_if_python_is_older(PYTHON_3_11, None, errors)


def test_a_name_from_a_newer_standard_library_is_told_from_a_slip():
    complaint = "ImportError: cannot import name 'batched' from 'itertools' (unknown location)"
    assert "itertools.batched needs Python 3.12" in newer_name(PYTHON_3_11, complaint)
    assert newer_name(PYTHON_3_11, complaint.replace("batched", "batch")) is None


@pytest.mark.parametrize(
    ("files", "language"),
    [
        ({"go.mod": "module maze", "main.go": "package main", "out.txt": "+-+"}, "Go"),
        ({"src/Program.CS": "class P {}" * 50, "plot.py": "print()"}, "C#"),
        ({"maze.ipynb": "{}"}, "a Jupyter notebook"),
        ({"maze.js": "let x"}, "JavaScript"),
        ({"maze.txt": "+-+", "maze.ps": "%!", "page_files/site.js": "let x"}, None),
        ({"Maze.java": "class Maze {}", "doc/search.js": "let x;" * 999, "plots.ipynb": "{}" * 999}, None),
    ],
)
def test_a_project_in_another_language_is_held(tmp_path, files, language):
    folder = write_project(tmp_path / "work", files)
    hold_foreign_project(folder, Assignment("test", submission=SubmissionRules(kind="output")))
    hold_foreign_project(folder, Assignment("test", run=RunRules(command=("go", "run", "."))))
    if language is None:
        assert hold_foreign_project(folder, Assignment("test")) is None
        return
    for path in (folder, *folder.glob("maze.*")):
        with pytest.raises(GraderError, match=f"written in {language} "):
            hold_foreign_project(path, Assignment("test"))


def test_a_test_that_lacks_its_framework_does_not_excuse_a_typo_in_the_program(tmp_path):
    files = {"maze.c": "int main(void) { typo }", "tests/test_maze.c": "#include <framework/none.h>"}
    [build] = tried(tmp_path, files)
    assert (build.ok, "typo" in build.log, "none.h" in build.log) == (False, True, False)
