"""The shake, the count of draws and the versions of overwritten files, in C, C++ and Python."""

from contextlib import contextmanager
from dataclasses import replace

import pytest

from mazegrade.languages.building import build_program
from mazegrade.model.assignment import Assignment, Case, Limits
from mazegrade.sandbox import open_workspace
from program_support import require_sandbox, write_project
from support import require_tool

DRAWS = ".mazegrade-draws"


@contextmanager
def runner(tmp_path, files, sandbox="required", **limits):
    """Gives a function that runs the project, under a shake if it is given one, and counting if it is told to."""
    require_sandbox()
    require_tool("g++")
    with open_workspace(write_project(tmp_path / "work", files), sandbox) as workspace:
        program = build_program(workspace, Assignment("test"))
        assert program.build.ok, program.build.log
        command = program.starts[0].command(Case("case", 3, 5), 7)

        def run(shake=None, count=False):
            env = dict(command.env)
            if shake is not None:
                env["MAZEGRADE_SHAKE"] = str(shake)
            if count:
                env["MAZEGRADE_DRAWS"] = str(workspace.project / DRAWS)
            done = workspace.run(replace(command, env=env), Limits(**limits))
            assert done.ending == "ok", done.stderr
            return done

        yield run


# Each prints the first number of an unseeded generator, then one number twice from equal seeds, then others.
SEEDED = {
    "m.c": r"""#include <stdio.h>
#include <stdlib.h>
int main() {
    unsigned state = 3;
    printf("%d ", rand());
    srand(42), printf("%d ", rand());
    srand(42), printf("%d ", rand());
    srandom(5), srand48(5);
    printf("%ld %.15f %ld %d", random(), drand48(), mrand48(), rand_r(&state));
}""",
    "m.cpp": r"""#include <iostream>
#include <random>
using namespace std;
int main() {
    seed_seq sequence{1, 2};
    cout << mt19937()() << " " << mt19937(42)() << " " << mt19937(42)() << " " << mt19937_64()() << " "
         << default_random_engine()() << " " << minstd_rand()() << " " << mt19937(sequence)();
}""",
    "m.py": """import random
print(random.random())
for _ in "ab":
    random.seed(42)
    print(random.random())
print(random.Random(0).random(), random.Random("word").getrandbits(40), random.SystemRandom().random())""",
}
# What they print with no grader around them. Python's first number is that of the injected seed.
PLAIN = {
    "m.c": "1804289383 71876166 71876166 590011675",
    "m.cpp": "3499211612 1608637542 1608637542 14514284786278117030 16807 48271",
    "m.py": "0.32383276483316237 0.6394267984578837 0.6394267984578837 0.8444218515250481",
}
COUNTS = {"m.c": b"7\n", "m.cpp": None, "m.py": b"6\n"}


@pytest.mark.parametrize("name", SEEDED)
def test_a_shake_changes_every_generator_and_keeps_equal_seeds_equal(tmp_path, name):
    with runner(tmp_path, {name: SEEDED[name]}) as run:
        plain, shaken, again, other, after = (run(shake).stdout.split() for shake in (None, 0, 0, -2, None))
        counted = run(count=True)
        assert run().files == ()
    assert b" ".join(plain).decode().startswith(PLAIN[name])
    assert plain == after == counted.stdout.split()
    assert shaken == again
    assert shaken[1] == shaken[2]
    assert all(len(set(numbers)) == 3 for numbers in zip(plain, shaken, other, strict=True))
    assert dict(counted.files).get(DRAWS) == COUNTS[name]


@pytest.mark.parametrize(
    ("name", "source", "count"),
    [
        ("m.c", '#include <stdlib.h>\nint main() { return system("bash -c :"); }', b"0\n"),
        ("m.py", "print()", b"0\n"),
        ("m.py", "import os\nos.system('python3 -c pass')", None),
    ],
)
def test_no_draws_count_as_0_unless_the_count_may_be_too_low(tmp_path, name, source, count):
    with runner(tmp_path, {name: source}) as run:
        assert dict(run(count=True).files).get(DRAWS) == count


OVERWRITING = {
    "m.cpp": r"""#include <cstdio>
#include <fstream>
#include <sys/stat.h>
#include <unistd.h>
int main() {
    std::ofstream("out.txt") << "one";
    freopen("out.txt", "w", stdout), printf("two");
    freopen("out.txt", "w", stdout), printf("three"), fflush(stdout);
    std::ofstream("new") << "four";
    rename("new", "out.txt");
    std::ofstream("out.txt", std::ios::app) << "!";
    mkdir("d", 0755);
    std::ofstream("d/gone") << "five";
    return remove("d/gone") || rmdir("d");
}""",
    "m.py": """import os, pathlib, shutil
for word in ("one", "two", "three"):
    pathlib.Path("out.txt").write_text(word)
open("new", "w").write("four")
os.replace("new", "out.txt")
open("out.txt", "a").write("!")
os.mkdir("d")
open("d/gone", "w").write("five")
shutil.rmtree("d")""",
}


@pytest.mark.parametrize(("name", "sandbox"), [("m.cpp", "required"), ("m.py", "required"), ("m.py", "off")])
def test_each_version_that_the_run_wrote_is_kept(tmp_path, name, sandbox):
    with runner(tmp_path, {name: OVERWRITING[name], "out.txt": "shipped"}, sandbox) as run:
        first, second = run(), run()
    assert first.files == second.files
    assert dict(first.files) == {
        "out.txt": b"four!",
        "out.txt.mazegrade-1": b"one",
        "out.txt.mazegrade-2": b"two",
        "out.txt.mazegrade-3": b"three",
        "d/gone.mazegrade-1": b"five",
    }


REPEATING = {
    "m.c": '#include <stdio.h>\nint main() { for (int n = 0; n < 60; n++) { FILE *f = fopen("out", "w");'
    ' fprintf(f, "%SIZEd", n); fclose(f); } }',
    "m.py": 'for n in range(60): open("out", "w").write("%SIZEd" % n)',
}


@pytest.mark.parametrize("name", REPEATING)
@pytest.mark.parametrize(("size", "kept"), [(10, 50), (900_000, 4)])
def test_versions_are_bounded_and_trip_no_limit(tmp_path, name, size, kept):
    with runner(tmp_path, {name: REPEATING[name].replace("SIZE", str(size))}, files_mb=1) as run:
        files = dict(run().files)
    versions = {f"out.mazegrade-{number + 1}": number for number in range(kept)}
    assert {name: int(content.strip()) for name, content in files.items()} == {"out": 59, **versions}
