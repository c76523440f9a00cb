"""The tutorial's commands work, in order, and give the marks that it leads one to expect."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from class_support import csv_rows
from program_support import require_sandbox

ROOT = Path(__file__).parent.parent


def test_from_an_empty_folder_to_a_graded_class(tmp_path):
    require_sandbox()
    shutil.copytree(ROOT / "examples/own-assignment", tmp_path, dirs_exist_ok=True)
    page = next((ROOT / "docs").rglob("own-assignment.md")).read_text(encoding="utf-8")
    env = {**os.environ, "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    for commands in re.findall(r"```sh\n(.*?)```", page, re.DOTALL):
        done = subprocess.run(["sh", "-ec", commands], cwd=tmp_path, env=env, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
    header, *rows = csv_rows(tmp_path / "results/grades.csv")
    marks = {row[0]: float(row[header.index("score")]) for row in rows}
    assert marks["correct"] == 100
    assert 70 <= marks["depth-first"] < 100
    assert marks["asks-for-the-file"] < 10
    assert "asks-for-the-file" in [row[0] for row in rows if row[header.index("attention")]]
