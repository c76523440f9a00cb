"""What a sandboxed command cannot see or touch."""

import os
import socket
from dataclasses import replace
from pathlib import Path

import pytest

from mazegrade.languages.python.interpreter import environment
from mazegrade.model.assignment import Limits
from mazegrade.sandbox import open_workspace
from mazegrade.sandbox.command import Command
from program_support import require_sandbox, write_project


@pytest.fixture
def course(tmp_path):
    require_sandbox()
    files = {"class/ada/a.py": "", "class/bob/b.py": "", "staff/assignment.toml": "hidden", "jdk/release": "17"}
    write_project(tmp_path, files).chmod(0o755)
    return tmp_path


def printed(workspace, script, **options):
    return workspace.run(Command(("sh", "-c", script), **options), Limits()).stdout.decode().split()


def by_python(workspace, code):
    base = environment(workspace)
    return workspace.run(replace(base, argv=(*base.argv, "-c", code)), Limits())


def test_only_software_and_its_own_folder_are_there(course):
    elsewhere = [course, Path.home(), Path.cwd(), "/opt", "/srv", "/home", "/var", "/usr/src", "/etc/passwd"]
    with open_workspace(course / "class/ada", "required") as workspace:
        assert printed(workspace, "ls -d a.py " + " ".join(map(str, elsewhere))) == ["a.py"]
        assert len(printed(workspace, "echo /proc/[0-9]*")) == 2


def test_private_paths_are_hidden_inside_a_visible_folder(course):
    private = [course / "staff/assignment.toml"]
    with open_workspace(course / "class/ada", "required", private) as workspace:
        script = f"cd {course}; cat jdk/release staff/assignment.toml; ls class"
        assert printed(workspace, script, readable=(course,)) == ["17"]


def test_a_tool_shows_inside_a_hidden_folder(course):
    with open_workspace(course / "class/ada", "required", [course / "class"]) as workspace:
        assert printed(workspace, f"ls {course}/class", readable=(course, course / "class/bob")) == ["bob"]


def test_nothing_outside_can_be_written(course):
    name = f"mazegrade-stray-{os.getpid()}"
    targets = [f"{folder}/{name}" for folder in ("", "/usr/lib", "/dev", "/etc", course / "jdk")]
    with open_workspace(course / "class/ada", "required") as workspace:
        script = f"for path in {' '.join(targets)} /tmp/{name}; do touch $path && echo $path; done"
        assert printed(workspace, script, readable=(course / "jdk",)) == [f"/tmp/{name}"]
        assert printed(workspace, f"ls /tmp/{name}") == []
        assert printed(workspace, "grep -E 'CapEff|NoNewPrivs' /proc/self/status")[1::2] == ["0" * 16, "1"]
    assert not any(map(os.path.exists, [*targets, f"/tmp/{name}"]))


@pytest.mark.parametrize(("sandbox", "ending"), [("required", "crash"), ("off", "ok")])
def test_there_is_no_network(course, sandbox, ending):
    with socket.create_server(("127.0.0.1", 0)) as listener, open_workspace(course / "class/ada", sandbox) as workspace:
        done = by_python(workspace, f"import socket; socket.create_connection({listener.getsockname()}, 5)")
    assert done.ending == ending
    assert (b"ConnectionRefusedError" in done.stderr) == (ending == "crash")


def test_python_has_our_libraries_but_not_the_reference_solution(course):
    with open_workspace(course / "class/ada", "required") as workspace:
        assert by_python(workspace, "import psutil").ending == "ok"
        assert by_python(workspace, "from mazeref import generate").ending == "crash"
