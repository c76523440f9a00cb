"""Archives, classes and CSV files for the tests of intake, the batch and the gradebook."""

import csv
import io
import tarfile
import warnings
import zipfile

from mazegrade.assignment import load_assignment

# A 2x2 maze: its passages make a tree, or with one more a loop.
PERFECT = '{"rows": 2, "cols": 2, "passages": [[[0,0],[0,1]], [[0,1],[1,1]], [[1,0],[1,1]]]}'
LOOP = PERFECT.replace("]]]}", "]], [[0,0],[1,0]]]}")
RAR = b"Rar!\x1a\x07\x01\x00" + bytes(40)
RUBRIC = """
[[rubric]]
name = "Connected"
points = 6
checks = ["maze.connected"]

[[rubric]]
name = "No loop"
points = 4
checks = ["maze.acyclic"]
"""
PLUGIN = """from mazegrade.ext import failed, maze_check, passed

@maze_check("course.wide")
def wide(maze):
    return passed("Wide.") if maze.cols >= 2 else failed("Narrow.", hint="Widen it.")
"""
WIDE = '[[rubric]]\nname = "Wide"\npoints = 5\nchecks = ["course.wide"]\n'
STYLE = """
[[rubric]]
name = "Style"
points = 2
by_person = true
"""


def as_bytes(content):
    return content.encode() if isinstance(content, str) else content


def zipped(files):
    """Keys are names or ZipInfos."""
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive, warnings.catch_warnings(action="ignore"):
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def tarred(files, mode="w:gz", **options):
    """A value is a file's content, or a (type, target) pair for a link or a device."""
    data = io.BytesIO()
    with tarfile.open(fileobj=data, mode=mode, **options) as archive:
        for name, content in files.items():
            info = tarfile.TarInfo(name)
            if isinstance(content, tuple):
                info.type, info.linkname = content
                archive.addfile(info)
            else:
                info.size = len(as_bytes(content))
                archive.addfile(info, io.BytesIO(as_bytes(content)))
    return data.getvalue()


def write(path, content):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(as_bytes(content))
    return path


def write_tree(folder, files):
    for name, content in files.items():
        write(folder / name, content)
    return folder


def read_tree(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def assignment_in(folder, text=RUBRIC):
    return load_assignment(write(folder / "mazes.toml", text))


def csv_rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))
