"""A full temporary disk is the grader's error at whatever point it strikes. The disk here is a 48 MB tmpfs."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from program_support import PROGRAMS, python_report, write_project
from support import require_tool

HERE = Path(__file__).parent
# The makefile hides its complaints and tidies up, and the program checks no write: neither says that the disk is full.
QUIET = {
    "Makefile": "maze:\n\thead -c 3000000 /dev/zero >big 2>/dev/null && gcc -o maze maze.c || { rm big; false; }",
    "maze.c": '#include <stdio.h>\nint main() { fputs(%s, fopen("maze.txt", "w")); }',
}


def attempts(tmp_path, plan, folder):
    private = [require_tool("unshare"), "--mount", *(["--map-root-user"] if os.geteuid() else [])]
    (tmp_path / "disk").mkdir()
    mount = 'mount -t tmpfs -o size=48m tmpfs "$TMPDIR"'
    env = {**os.environ, "TMPDIR": str(tmp_path / "disk"), "PYTHONPATH": str(HERE.parent.parent)}
    if (probe := subprocess.run([*private, "sh", "-c", mount], env=env, capture_output=True, text=True)).returncode:
        pytest.skip(f"no private mount namespace: {probe.stderr}")
    script = [sys.executable, HERE / "filling_disk.py", plan, folder]
    argv = [*private, "sh", "-c", f'{mount} && exec "$@"', "sh", *script]
    done = subprocess.run(argv, env=env, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    return [json.loads(line) for line in done.stdout.splitlines()]


@pytest.mark.parametrize("plan", ["with_little_room", "at_each_command"])
@pytest.mark.parametrize("language", ["c", "python"])
def test_work_is_judged_as_usual_or_not_at_all(tmp_path, plan, language):
    require_tool("make")
    folder = PROGRAMS / "correct/python-dfs-bfs"
    if language == "c":
        source = QUIET["maze.c"] % json.dumps(python_report(4))
        folder = write_project(tmp_path / "work", {**QUIET, "maze.c": source})
    *cramped, (errors, usual) = attempts(tmp_path, plan, folder)
    assert errors == []
    assert {"program.builds", "program.runs", "output.readable"}.isdisjoint(usual)
    held = [errors for errors, _ in cramped if errors]
    assert len(held) >= 2
    assert all("is full" in message for errors in held for message in errors), held
    assert all(failed == usual for errors, failed in cramped if not errors)


def test_a_program_that_passes_its_own_limit_is_at_fault(tmp_path):
    ((errors, failed),) = attempts(tmp_path, "with_a_low_limit", PROGRAMS / "program.runs/python-fills-the-disk")
    assert (errors, "program.runs" in failed) == ([], True)
