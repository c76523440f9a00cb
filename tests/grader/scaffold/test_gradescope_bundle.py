import json
import os
import shutil
import zipfile

import pytest

from mazegrade.cli.init import init
from mazegrade.scaffold.autograder import autograde
from mazegrade.scaffold.packing import zipped
from page_support import ASSIGNMENT, LOOPING_PROGRAM, PERFECT, PROGRAM

INSTRUCTOR = """\
extends = "assignment.toml"
hidden_cases = [{ name = "secret", rows = 5, cols = 2, seed = 987654 }]
maze.given = ["../given/maze.txt"]
run = { supplied = ["../course"], python_libraries = ["allowed"] }
copies.earlier = ["../last-year"]
"""
DEADLINE = """
[deadline]
due = 2030-01-31T23:00:00-05:00
late_penalty = 3
extensions = { "extended@example.edu" = 2030-02-01T23:00:00-05:00 }
"""


def hand_in(root, name, text, created_at="2030-01-30T12:00:00.365935-08:00", email="on-time@example.edu"):
    shutil.rmtree(root / "submission", ignore_errors=True)
    (root / "submission").mkdir()
    (root / "submission" / name).write_text(text)
    metadata = {"created_at": created_at, "users": [{"email": email, "id": 1, "name": "Correct", "sid": None}]}
    (root / "submission_metadata.json").write_text(json.dumps(metadata))


def results_in(root):
    return json.loads((root / "results/results.json").read_text())


def library_wheel(folder):
    """The one package that pip can find: `allowed`, which holds an empty module."""
    members = {
        "allowed.py": "",
        "allowed-1.dist-info/METADATA": "Metadata-Version: 2.1\nName: allowed\nVersion: 1\n",
        "allowed-1.dist-info/WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
        "allowed-1.dist-info/RECORD": "",
    }
    (folder / "allowed-1-py3-none-any.whl").write_bytes(zipped({name: text.encode() for name, text in members.items()}))
    return str(folder)


def built_image(machine):
    """The bundle, unpacked and set up as on Ubuntu 22.04, whose python3 is too old."""
    course, root = machine.root / "course", machine.root / "autograder"
    for name, text in (
        ("work/assignment.toml", ASSIGNMENT),
        ("work/instructor.toml", INSTRUCTOR),
        ("given/maze.txt", PERFECT),
        ("course/kit.py", ""),
    ):
        (course / name).parent.mkdir(parents=True, exist_ok=True)
        (course / name).write_text(text)
    init("braid", course / "work", gradescope=True)
    with zipfile.ZipFile(course / "work/gradescope.zip") as bundle:
        bundle.extractall(root / "source")
        mode = bundle.getinfo("run_autograder").external_attr >> 16
    shutil.rmtree(course)
    shutil.copy(root / "source/run_autograder", root)
    (root / "run_autograder").chmod(mode & 0o777)
    machine.tool("python3", "exit 1")
    machine.tool("python3.12", 'test "$1 $2" = "-m venv" && new-python "$3"')
    setup = machine.run(
        "bash source/setup.sh", root, AUTOGRADER_ROOT=str(root), PIP_FIND_LINKS=library_wheel(machine.root)
    )
    assert setup.returncode == 0, setup.stderr
    assert machine.system_changes[-1] == "apt-get install -y python3.12 python3.12-venv"
    (machine.root / "bin/python3").unlink()
    return root


def test_the_bundle_grades_in_gradescopes_layout_and_always_leaves_results(machine):
    root = built_image(machine)

    def graded(program):
        hand_in(root, "maze.py", program)
        run = machine.run("./run_autograder", root, AUTOGRADER_ROOT=str(root))
        print(run.stdout, run.stderr)
        return results_in(root)

    # As root, which Gradescope always is, the program also shows that the instructor's files are closed to it.
    private = [str(root / name) for name in ("source", "venv", "results", "submission_metadata.json")]
    private += map(str, (root / "source/secret", *root.glob("venv/lib/*/site-packages/mazeref/*.py")))
    assert len((root / "source/secret").read_text()) > 30
    closed = f"import os\nassert not any(os.access(path, os.R_OK) for path in {private!r})\n"
    results = graded("import allowed, kit\n" + PROGRAM + closed * (os.geteuid() == 0))
    assert (results["score"], {test["status"] for test in results["tests"]}) == (10, {"passed"})

    results = graded(LOOPING_PROGRAM)
    loops = {test["name"]: test["visibility"] for test in results["tests"] if "A loop" in test["output"]}
    assert loops == {"maze.acyclic [2x4] and 1 more": "visible", "maze.acyclic [secret]": "after_published"}
    assert results["score"] == 4
    assert "987654" not in json.dumps(results)

    shutil.rmtree(root / "venv")
    results = graded(PROGRAM)
    assert (results["score"], results["extra_data"]) == (0, {"graded": False})
    assert "not your mark" in results["output"]


@pytest.mark.parametrize(
    ("created_at", "email", "score"),
    [
        ("2030-01-31T19:59:59.999999-08:00", "on-time@example.edu", 100),
        ("2030-01-31T20:00:01.000000-08:00", "late@example.edu", 97),
        ("2030-02-01T20:00:01.000000-08:00", "late@example.edu", 94),
        ("2030-02-01T20:00:01.000000-08:00", "Extended@example.edu", 97),
    ],
)
def test_lateness_comes_from_the_time_of_the_submission(tmp_path, created_at, email, score):
    (tmp_path / "assignment.toml").write_text(DEADLINE)
    hand_in(tmp_path, "maze.txt", PERFECT, created_at, email)
    autograde(tmp_path, tmp_path / "assignment.toml")
    assert results_in(tmp_path)["score"] == score
