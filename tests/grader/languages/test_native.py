"""C and C++ projects as they come: how they are built, and how a seed reaches them."""

import shutil
from pathlib import Path

import pytest

from mazegrade.errors import GraderError
from mazegrade.languages.building import build_program
from mazegrade.model.assignment import Assignment, Case, RunRules
from mazegrade.sandbox import open_workspace
from program_support import require_sandbox, write_project
from support import require_tool

CASE = Case("wide", 3, 5)
HELLO = '#include <stdio.h>\nint main() { puts("built"); }\n'
CALLER = '#include <stdio.h>\n#include "grid.h"\nint main() { puts(word()); }\n'
GRID = {"grid.h": "const char *word();\n", "grid.cpp": 'const char *word() { return "built"; }\n'}
TRUE = Path(shutil.which("true") or "")


@pytest.fixture(autouse=True)
def _compiler():
    require_tool("g++")
    require_tool("make")
    require_sandbox()


def built(tmp_path, files, seeds=(1,), **rules):
    """The program, and what its likeliest start prints for each seed."""
    assignment = Assignment("test", run=RunRules(**rules))
    with open_workspace(write_project(tmp_path / "work", files), "required") as workspace:
        program = build_program(workspace, assignment)
        commands = [start.command(CASE, seed) for start in program.starts[:1] for seed in seeds]
        return program, [workspace.run(command, assignment.limits).stdout.decode().strip() for command in commands]


LAYOUTS = {
    "plain C": {"maze.c": HELLO.replace("puts", "int new = 0; puts")},
    "src and include, with spaces": {
        "my src/main.cc": CALLER,
        "my src/grid.cpp": GRID["grid.cpp"],
        "inc/grid.h": GRID["grid.h"],
    },
    "a header in another case": {"main.cpp": CALLER.replace("grid.h", "Grid.H"), **GRID},
    "an included source": {"main.cpp": CALLER.replace("grid.h", "grid.cpp"), **GRID},
    "an old copy and a stray file": {
        "main.cpp": CALLER,
        "grid_old.cpp": GRID["grid.cpp"].replace("built", "old"),
        "x.cpp": "?",
        **GRID,
    },
    "a test with its own main": {"a_test.cpp": "int main() {}", "solver.cpp": HELLO},
    "UTF-16": {"main.cpp": HELLO.encode("utf-16")},
    "an older standard": {"main.cpp": HELLO + "void f() throw(int) {}"},
    "a makefile in a folder": {
        "p/MakeFile": "m: m.cpp\n\tg++ -DWORD=built -o m m.cpp",
        "p/m.cpp": HELLO + "int WORD;\n#ifndef WORD\n#error\n#endif",
    },
    "a makefile for another machine": {"Makefile": "m: m.cpp\n\tg++ -o m m.cpp -lcourse", "m.cpp": HELLO},
    "a makefile that starts with clean": {"Makefile": "clean:\n\trm -f m\n", "m.cpp": HELLO},
    "a plotting script beside it": {"Makefile": "m: m.cpp\n\tg++ -o m m.cpp", "m.cpp": HELLO, "plot.py": "#" * 999},
    "CMake's leavings": {
        "CMakeLists.txt": "project(m C)\nadd_executable(m m.c)",
        "Makefile": "# CMAKE generated file: DO NOT EDIT!\nall:\n\t/Applications/cmake",
        "CMakeCache.txt": "CMAKE_HOME_DIRECTORY:INTERNAL=/Users/ada",
        "CMakeFiles/id.c": "int main() {}",
        "m.c": HELLO,
    },
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_project_builds_as_it_comes(tmp_path, layout):
    program, lines = built(tmp_path, LAYOUTS[layout])
    assert lines == ["built"], program.build


def test_stale_binaries_are_never_the_program(tmp_path):
    stale = {"Makefile": "maze: maze.o\n\tg++ -o maze maze.o", "maze": TRUE.read_bytes(), "maze.o": "stale"}
    assert built(tmp_path / "1", {**stale, "maze.cpp": HELLO})[1] == ["built"]
    program, _ = built(tmp_path / "2", {**stale, "maze.cpp": "int main() { return rows; }"})
    assert not program.build.ok
    assert "'rows' was not declared" in program.build.log


def test_a_test_that_compiles_does_not_stand_in_for_a_program_that_does_not(tmp_path):
    program, _ = built(tmp_path, {"maze.cpp": b"int main() {\n caf\xe9 }", "test.cpp": HELLO})
    assert not program.build.ok
    assert "maze.cpp:2" in program.build.log


def test_the_assignment_may_say_how_to_build_and_start(tmp_path):
    source = '#include <stdio.h>\nint main(int n, char **a) { printf("%d %s %s", FLAG, a[1], a[2]); }'
    rules = {"build": ("gcc", "-DFLAG=7", "-o", "solve", "m.c"), "command": ("./solve", "{rows}x{cols}", "{seed}")}
    assert built(tmp_path, {"m.c": source}, **rules)[1] == ["7 3x5 1"]


def test_a_missing_compiler_is_the_graders_error(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    folder = write_project(tmp_path / "work", {"m.cpp": HELLO})
    with open_workspace(folder, "off") as workspace, pytest.raises(GraderError, match=r"package g\+\+"):
        build_program(workspace, Assignment("test"))


ENTROPY = r"""
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <fcntl.h>
#include <random>
#include <sys/random.h>
#include <sys/time.h>
#include <unistd.h>
void show(long long value) { printf("%lld\n", value); }
int main() {
    using namespace std::chrono;
    srand(42), show(rand());
    srand(time(NULL)), show(rand());
    show(std::random_device()()), show(std::random_device()());
    show(system_clock::now().time_since_epoch().count()), show(steady_clock::now().time_since_epoch().count());
    timeval now;
    gettimeofday(&now, NULL), show(now.tv_usec), show(clock()), show(getpid());
    int value;
    fread(&value, 4, 1, fopen("/dev/urandom", "rb")), show(value);
    read(open("/dev/urandom", O_RDONLY), &value, 4), show(value);
    getrandom(&value, 4, 0), show(value);
    for (time_t start = time(NULL); time(NULL) < start + 2;) {}
    show(now.tv_sec);
}
"""


def test_every_source_of_entropy_follows_the_seed_and_a_chosen_seed_does_not(tmp_path):
    program, printed = built(tmp_path, {"m.cpp": ENTROPY}, seeds=(7, 7, 8))
    first, again, other = (text.split() for text in printed)
    assert first == again
    assert [one == two for one, two in zip(first, other, strict=True)] == [True] + [False] * 12
    assert first[-1] == "7"
    assert program.uncontrolled_entropy is None


def test_a_sanitizer_runs_under_the_limits(tmp_path):
    files = {"Makefile": "m: m.c\n\tgcc -fsanitize=address -o m m.c", "m.c": HELLO}
    assert built(tmp_path, files)[1] == ["built"]


def test_what_printf_held_back_survives_a_crash(tmp_path):
    assert built(tmp_path, {"m.c": HELLO.replace("}", "return *(volatile int *)0; }")})[1] == ["built"]
