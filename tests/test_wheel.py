"""The wheel holds everything, and works from outside the checkout."""

import json
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

from support import FIXTURES, require_tool

ROOT = FIXTURES.parent


def test_the_wheel_grades_a_class(tmp_path):
    require_tool("javac")
    require_tool("bwrap")
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    (wheel,) = tmp_path.glob("*.whl")
    sources = {
        path.relative_to(folder).as_posix()
        for folder in (ROOT / "grader", ROOT / "reference")
        for path in folder.rglob("*")
        if path.is_file() and "__pycache__" not in path.parts
    }
    assert {name for name in zipfile.ZipFile(wheel).namelist() if ".dist-info/" not in name} == sources

    site = tmp_path / "site"
    install = [sys.executable, "-m", "pip", "install", "--no-index", "--no-deps", "--no-compile", "--target", site]
    subprocess.run([*install, wheel], check=True, capture_output=True)
    outside = {"cwd": tmp_path, "env": {**os.environ, "PYTHONPATH": str(site)}, "text": True}
    home = subprocess.check_output([sys.executable, "-c", "import mazegrade; print(mazegrade.__file__)"], **outside)
    assert Path(home.strip()).is_relative_to(site)

    shutil.copytree(FIXTURES / "programs/correct/java-dfs-bfs", tmp_path / "class/program")
    shutil.copy(FIXTURES / "demo-class/loop.txt", tmp_path / "class")
    (tmp_path / "small.toml").write_text('extends = "dfs-bfs"\ncases = [{ rows = 5, cols = 5 }]')
    subprocess.check_output([site / "bin/mazegrade", "grade", "class", "-a", "small.toml", "--out", "out"], **outside)
    reports = json.loads((tmp_path / "out/results.json").read_text())["submissions"]
    assert {report["submission"]: report["score"] for report in reports} == {"loop.txt": 76, "program": 100}
    assert len(list((tmp_path / "out/feedback").glob("*.html"))) == 2
