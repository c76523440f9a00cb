"""The copy, the limits and the end of a run, with the sandbox and without it."""

import json
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from mazegrade.errors import GraderError
from mazegrade.sandbox import open_workspace, sandbox_problem
from mazegrade.sandbox.cache import cached
from mazegrade.sandbox.command import Command
from program_support import TIGHT, processes_named, require_sandbox, write_project

ENDINGS = {
    "ok": "echo fine",
    "crash": "kill -SEGV $$",
    "cpu": "n=0; while [ $n -lt 20000000 ]; do n=$((n+1)); done",
    "wall": "sleep 20",
    "input": "read answer",
    "memory": "head -c 400000000 /dev/zero | tail -c 400000000 | wc -c",
    "output": "head -c 50000000 /dev/zero",
    "files": "head -c 50000000 /dev/zero > big",
    "processes": "for n in $(seq 60); do sleep 10 & done; wait",
}


@pytest.fixture(params=["required", "off"])
def mode(request):
    if request.param == "required":
        require_sandbox()
    return request.param


@pytest.fixture
def folder(tmp_path):
    return write_project(tmp_path / "ada", {"old.txt": "old", "data/deep.txt": "deep"})


@pytest.fixture
def workspace(folder, mode):
    with open_workspace(folder, mode) as opened:
        yield opened


def sh(script, **options):
    return Command(("sh", "-c", script), **options)


def unique_sleep():
    return f"sleep 20.{os.getpid()}{time.monotonic_ns()}"


@pytest.mark.parametrize("ending", ENDINGS)
def test_each_limit_has_its_own_ending_and_keeps_what_was_printed(workspace, ending):
    done = workspace.run(sh(f"echo before; {ENDINGS[ending]}"), TIGHT)
    assert done.ending == ending
    assert done.stdout.startswith(b"before\n")
    assert len(done.stdout) <= 1 << 20
    assert workspace.run(sh("true"), TIGHT).ending == "ok"


@pytest.mark.parametrize(
    ("script", "ending"),
    [
        ("for n in 1 2 3 4 5; do head -c 900000 /dev/zero > $n; done", "files"),
        ('for n in 1 2 3 4 5; do head -c 900000 /dev/zero > "$TMPDIR/$n"; done', "files"),
        ("touch $(seq 2000)", "files"),
        ("head -c 50000000 /dev/zero >&2", "output"),
        ("for n in $(seq 16); do sleep 10 & done; exit 0", "processes"),
        ("for n in $(seq 60); do sh -c 'n=0; while [ $n -lt 100000 ]; do n=$((n+1)); done'; done", "cpu"),
        ("cat; echo reading to the end is no fault", "ok"),
        ("echo 'Out of memory' >&2", "ok"),
        ("echo 'bwrap: a program cannot pass for a broken sandbox' >&2; exit 1", "crash"),
    ],
)
def test_limits_count_the_whole_run(workspace, script, ending):
    assert workspace.run(sh(script), TIGHT).ending == ending


def test_waiting_for_a_busy_machine_is_not_sleeping(workspace):
    one_core = f"taskset -c {min(os.sched_getaffinity(0))}"
    rival = subprocess.Popen([*one_core.split(), "timeout", "1.5", "sh", "-c", "while :; do :; done"])
    try:
        work = "n=0; while [ $n -lt 60000 ]; do n=$((n+1)); done"
        done = workspace.run(sh(f"exec nice -n 19 {one_core} sh -c '{work}'"), replace(TIGHT, wall_seconds=0.6))
    finally:
        rival.terminate()
        rival.wait()
    assert done.ending == "ok"


def test_a_crash_gives_its_signal_and_only_the_programs_own_words(workspace):
    done = workspace.run(sh(r"printf 'caf\351' >&2; kill -ABRT $$"), TIGHT)
    assert (done.exit_code, done.stderr) == (-signal.SIGABRT, b"caf\xe9")


def test_stdin_arguments_and_environment_arrive_as_given(workspace, monkeypatch):
    monkeypatch.setenv("COURSE_SECRET", "1")
    script = 'read size; echo "$size|$1|$GIVEN|$COURSE_SECRET|${PWD##*/}" > /dev/stdout'
    command = Command(("sh", "-c", script, "sh", "$(a b)"), "data", b"4 5\n", {"GIVEN": "x y"})
    assert workspace.run(command, TIGHT).stdout == b"4 5|$(a b)|x y||data\n"


def test_a_run_is_undone_and_a_build_stays(workspace, folder):
    assert workspace.build(sh("echo built > program"), TIGHT).ending == "ok"
    done = workspace.run(sh("echo new > old.txt; rm -r data program; mkdir out; echo maze > out/m; chmod 0 out"), TIGHT)
    assert done.files == (("old.txt", b"new\n"), ("out/m", b"maze\n"))
    after = workspace.run(sh("ls; cat old.txt data/deep.txt program; echo again >> data/deep.txt"), TIGHT)
    assert after.stdout == b"data\nold.txt\nprogram\nolddeepbuilt\n"
    assert after.files == (("data/deep.txt", b"deepagain\n"),)
    assert sorted(path.name for path in folder.rglob("*")) == ["data", "deep.txt", "old.txt"]


def test_a_file_written_again_with_the_same_bytes_counts_and_one_only_read_does_not(workspace):
    for _ in range(2):
        assert workspace.run(sh("printf old > old.txt; cat data/deep.txt"), TIGHT).files == (("old.txt", b"old"),)


def test_links_and_pipes_bring_nothing_in(folder, mode, tmp_path):
    secret = write_project(tmp_path / "staff", {"answers.txt": "secret"})
    (folder / "file").symlink_to(secret / "answers.txt")
    (folder / "folder").symlink_to(secret)
    (folder / "inner").symlink_to("old.txt")
    os.mkfifo(folder / "pipe")
    with open_workspace(folder, mode) as workspace:
        assert workspace.run(sh("ls; cat inner"), TIGHT).stdout == b"data\ninner\nold.txt\nold"
        traps = f"ln -s {secret}/answers.txt maze.txt; mkfifo maze.ps; rm -r data; ln -s {secret} data"
        assert workspace.run(sh(traps), TIGHT).files == ()
        assert (workspace.project / "data/deep.txt").read_text() == "deep"
        workspace.build(sh(traps), TIGHT)
        assert sorted(os.listdir(workspace.project)) == ["inner", "old.txt"]
    assert os.listdir(secret) == ["answers.txt"]


def test_folders_too_deep_for_a_path_are_cleared_away(folder, mode):
    with open_workspace(folder, mode) as workspace:
        nest = "mkdir d; for n in $(seq 25); do mkdir e; mv d e/$(printf %0200d 0); mv e d; done"
        assert workspace.run(sh(nest), replace(TIGHT, cpu_seconds=5, wall_seconds=9)).ending == "ok"
        assert workspace.run(sh("ls"), TIGHT).stdout == b"data\nold.txt\n"
    assert not workspace.project.parent.exists()


@pytest.mark.parametrize("then", ["exit 0", "sleep 20"])
def test_no_child_outlives_its_run(workspace, then):
    child = unique_sleep()
    workspace.run(sh(f"(setsid {child} &); sleep 0.05; {then}"), TIGHT)
    assert processes_named(child) == []


def test_no_child_outlives_ctrl_c(folder, mode):
    child = unique_sleep()
    script = f"""
import signal, sys
from pathlib import Path
from mazegrade.model.assignment import Limits
from mazegrade.sandbox import open_workspace
from mazegrade.sandbox.command import Command
signal.signal(signal.SIGINT, signal.default_int_handler)
with open_workspace(Path(sys.argv[1]), sys.argv[2]) as workspace:
    workspace.run(Command(("sh", "-c", "(setsid {child} &); {child}")), Limits())
"""
    (folder.parent / "grader.py").write_text(script)
    grader = subprocess.Popen([sys.executable, folder.parent / "grader.py", folder, mode], stderr=subprocess.PIPE)
    while grader.poll() is None and sum(one.info["cmdline"][0] == "sleep" for one in processes_named(child)) < 2:
        time.sleep(0.05)
    grader.send_signal(signal.SIGINT)
    assert b"KeyboardInterrupt" in grader.communicate()[1]
    assert processes_named(child) == []


def test_limits_hold_for_an_ordinary_user(mode):
    script = """
import json, os, resource, sys, tempfile
from pathlib import Path
from mazegrade.sandbox import open_workspace
from mazegrade.sandbox.command import Command
from program_support import TIGHT
if os.geteuid() == 0:
    os.setgroups([]); os.setgid(65534); os.setuid(65534)
with tempfile.TemporaryDirectory() as folder, open_workspace(Path(folder), sys.argv[1]) as workspace:
    print(*(workspace.run(Command(("sh", "-c", script)), TIGHT).ending for script in json.loads(sys.argv[2])))
"""
    scripts = [*ENDINGS.values(), "mkdir -p a/b; echo x > a/b/c; chmod 0 a/b/c a/b a .", "test ! -e a"]
    env = {"PYTHONPATH": os.pathsep.join(sys.path), "PATH": "/usr/bin:/bin"}
    done = subprocess.run([sys.executable, "-c", script, mode, json.dumps(scripts)], capture_output=True, env=env)
    assert done.stdout.decode().split() == [*ENDINGS, "ok", "ok"], done.stderr


def test_root_can_hand_commands_to_another_user(folder, monkeypatch):
    monkeypatch.setenv("MAZEGRADE_RUN_AS", "nobody")
    with open_workspace(folder, "off") as workspace:
        done = workspace.run(sh("id -un; id -u > old.txt"), TIGHT)
    if os.geteuid() == 0:
        assert (done.ending, done.stdout) == ("ok", b"nobody\n")
    else:
        assert done.files == (("old.txt", b"%d\n" % os.geteuid()),)


def test_without_bubblewrap_auto_says_why_and_required_refuses(folder, monkeypatch):
    monkeypatch.setenv("PATH", str(folder))
    assert "not installed" in sandbox_problem()
    with open_workspace(folder, "auto") as workspace:
        assert "not installed" in workspace.not_sandboxed
    with pytest.raises(GraderError, match="bubblewrap"), open_workspace(folder, "required"):
        pass


def test_a_bubblewrap_that_cannot_start_is_quoted(tmp_path, monkeypatch):
    write_project(tmp_path, {"bwrap": "#!/bin/sh\necho 'bwrap: No permissions to create new namespace' >&2; exit 1"})
    (tmp_path / "bwrap").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    assert "No permissions to create new namespace" in sandbox_problem()


def test_racing_workers_share_one_whole_helper(tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))

    def fetch(_):
        return cached("helper", [b"v1"], lambda folder: (time.sleep(0.02), (folder / "lib").write_text("whole")))

    with ThreadPoolExecutor(4) as pool:
        (folder,) = set(pool.map(fetch, range(4)))
    (folder / "lib").unlink()
    assert (fetch(0) / "lib").read_text() == "whole"
    folder.parent.chmod(0o777)
    with pytest.raises(GraderError, match="Another user"):
        fetch(0)
