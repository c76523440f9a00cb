import os
import re

import pytest

from mazegrade.sandbox import bubblewrap
from program_support import require_sandbox, write_project
from support import mazegrade, require_tool


def doctor(tmp_path, settings, **variables):
    (tmp_path / "assignment.toml").write_text(f'extends = "union-find"\n{settings}')
    return mazegrade("doctor", cwd=tmp_path, env={**os.environ, **variables})


def missing(run):
    return re.findall(r"(?m)^MISSING +(.+?)  ", run.stdout)


def test_a_machine_that_has_all_is_told_so(tmp_path):
    require_sandbox()
    require_tool("g++")
    run = doctor(tmp_path, 'run.language = "cpp"')
    assert (run.returncode, missing(run)) == (0, [])
    assert "C++ compiler" in run.stdout
    assert "JDK" not in run.stdout


def test_each_lack_comes_with_its_command(tmp_path):
    run = doctor(tmp_path, 'run = { jdk = 99, python = "3.99" }', PATH=str(tmp_path), JAVA_HOME="")
    assert run.returncode == 3
    assert missing(run) == ["Sandbox", "C compiler", "C++ compiler", "make", "JDK 99", "Python 3.99"]
    for package in ("bubblewrap", "build-essential", "python3.99"):
        assert f"sudo apt install {package}" in run.stdout


def test_libraries_are_looked_for_by_name_and_version(tmp_path):
    require_sandbox()
    run = doctor(tmp_path, 'run = { language = "python", python_libraries = ["NetworkX>=3", "psutil<1", "rare"] }')
    assert missing(run) == ["psutil<1", "rare"]
    assert "-m pip install 'psutil<1'" in run.stdout


def test_output_files_need_no_tool(tmp_path):
    assert doctor(tmp_path, 'submission.kind = "output"', PATH=str(tmp_path)).returncode == 0


@pytest.mark.parametrize(("restricted", "remedy"), [("1", "apparmor_parser -r"), ("0", "container")])
def test_a_sandbox_that_cannot_start_names_its_remedy(tmp_path, monkeypatch, restricted, remedy):
    refusing = "#!/bin/sh\necho 'bwrap: setting up uid map: Permission denied' >&2; exit 1"
    write_project(tmp_path, {"bwrap": refusing, "kernel/apparmor_restrict_unprivileged_userns": f"{restricted}\n"})
    (tmp_path / "bwrap").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(bubblewrap, "_SETTINGS", tmp_path)
    assert re.search(f"uid map: Permission denied.*To mend it: .*{remedy}", bubblewrap.sandbox_problem())
