"""The instructor's files reach every build, and take the place of the student's own."""

import subprocess

import pytest

from mazegrade.languages.building import build_program
from mazegrade.languages.supplied import lay_supplied
from mazegrade.model.assignment import Assignment, Case, RunRules
from mazegrade.sandbox import open_workspace
from program_support import require_sandbox, write_project
from support import require_tool

MAIN = "#include <stdio.h>\n#include <kit.h>\nint main() { puts(word()); }\n"
QUOTED = MAIN.replace("<kit.h>", '"kit.h"')
INLINE = 'static const char *word(void) { return "course"; }\n'
DECLARED = "const char *word(void);\n"
DEFINED = 'const char *word(void) { return "course"; }\n'
MAKEFILE = "m: m.c\n\tgcc -I$(HOME)/include -L$(HOME)/lib -o m m.c"


def started(tmp_path, files, supplied):
    """The build, and what the likeliest start prints."""
    require_sandbox()
    require_tool("gcc")
    contents = tuple((name, text.encode() if isinstance(text, str) else text) for name, text in supplied.items())
    assignment = Assignment("test", run=RunRules(supplied=contents))
    with open_workspace(write_project(tmp_path / "work", files), "required") as workspace:
        program = build_program(workspace, assignment)
        assert program.build.ok, program.build
        done = workspace.run(program.starts[0].command(Case("case", 3, 5), 1), assignment.limits)
        return program.build, (done.stdout + done.stderr).decode().strip()


PROJECTS = {
    "a header in brackets": ({"Makefile": MAKEFILE, "m.c": MAIN}, {"include/kit.h": INLINE}),
    "a header under its folder's name": ({"m.c": MAIN.replace("<kit", "<cs/kit")}, {"include/cs/kit.h": INLINE}),
    "the student's own copy": (
        {"src/m.c": QUOTED, "src/Kit.h": INLINE.replace("course", "student")},
        {"kit.h": INLINE},
    ),
    "the student's header of a system's name": ({"Makefile": MAKEFILE, "m.c": MAIN, "stdio.h": "?"}, {"kit.h": INLINE}),
    "a source": ({"m.c": QUOTED, "lib/kit.c": "?"}, {"kit.h": DECLARED, "kit.c": DEFINED}),
    "sources for -l": ({"Makefile": f"{MAKEFILE} -lcs101", "m.c": MAIN}, {"kit.h": DECLARED, "kit.c": DEFINED}),
    "a makefile in a folder": (
        {"p/Makefile": "m: m.c kit.h\n\tgcc -o m m.c kit.c", "p/m.c": QUOTED},
        {"kit.h": DECLARED, "kit.c": DEFINED},
    ),
    "a supplied program beside the student's": ({"z.c": QUOTED}, {"kit.h": INLINE, "main.c": "int main() {}"}),
    "a supplied driver": ({"word.c": DEFINED}, {"kit.h": DECLARED, "driver.c": QUOTED}),
    "a driver for the student's header": ({"kit.h": INLINE}, {"driver.c": QUOTED}),
    "a long script": ({"m.c": QUOTED}, {"kit.h": INLINE, "main.py": "print()\n" * 999}),
    "a module": (
        {"src/z.py": "import kit\nprint(kit.WORD)", "src/kit.py": "WORD = 'student'"},
        {"kit.py": "WORD = 'course'", "main.py": "print()", "long.c": "\n" * 999},
    ),
    "a package": (
        {"z.py": "import own, cs.kit\nprint(own.START + cs.kit.END)", "own/__init__.py": "START = 'co'"},
        {"cs/__init__.py": "", "cs/kit.py": "END = 'urse'"},
    ),
    "a Python driver": ({"maze.py": "WORD = 'course'"}, {"drive.py": "import maze\nprint(maze.WORD)"}),
}


@pytest.mark.parametrize("name", PROJECTS)
def test_a_project_finds_what_is_supplied(tmp_path, name):
    build, printed = started(tmp_path, *PROJECTS[name])
    assert (printed, build.log) == ("course", "")


@pytest.mark.parametrize("library", ["libkit.a", "libkit.so"])
@pytest.mark.parametrize("makefile", [{}, {"Makefile": f"{MAKEFILE} -lkit"}])
def test_a_compiled_library_is_linked(tmp_path, library, makefile):
    (tmp_path / "kit.c").write_text(DEFINED)
    steps = "gcc -fPIC -c kit.c && ar rcs libkit.a kit.o && gcc -shared -o libkit.so kit.o"
    require_tool("gcc")
    subprocess.run(steps, shell=True, cwd=tmp_path, check=True)
    supplied = {"kit.h": DECLARED, f"lib/{library}": (tmp_path / library).read_bytes()}
    build, printed = started(tmp_path, {**makefile, "m.c": MAIN, library: "stale"}, supplied)
    assert (printed, build.log) == ("course", "")


def test_a_java_class_is_replaced_only_in_its_own_package(tmp_path):
    files = {"src/cs/Node.java": "package cs; // changed", "src/own/Node.java": "package own;"}
    project = write_project(tmp_path / "project", files)
    lay_supplied(project, [("cs/Node.java", b"package cs;")])
    left = {path.relative_to(project).as_posix(): path.read_text() for path in project.rglob("*.java")}
    assert left == {"cs/Node.java": "package cs;", "src/own/Node.java": "package own;"}
