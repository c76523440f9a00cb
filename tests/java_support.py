"""Small Java projects, built and run through the real JDK and workspace."""

import shutil
from contextlib import contextmanager
from dataclasses import replace

import pytest

from mazegrade.languages.java import Java
from mazegrade.languages.language import harness_of
from mazegrade.languages.supplied import Supplied
from mazegrade.model.assignment import Assignment, Case
from mazegrade.sandbox import open_workspace
from support import FIXTURES, require_tool

CASE = Case("3x5", 3, 5)
PLAIN = Assignment("plain", cases=(CASE,))


def require_library(library):
    require_tool("javac")
    if not library.jars():
        pytest.skip(f"{library.name} is not installed")


def example(name):
    return next(FIXTURES.glob(f"programs/*/{name}"))


def write(folder, files, base=None):
    """A project of these files, laid over an example if one is named. None removes a file."""
    if base:
        shutil.copytree(example(base), folder, dirs_exist_ok=True)
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        if content is None:
            (folder / name).unlink()
        else:
            (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return folder


def main_class(name, body, before=""):
    return f"{before} public class {name} {{ public static void main(String[] args) throws Exception {{ {body} }} }}"


class Built:
    def __init__(self, workspace, assignment):
        self.workspace = workspace
        self.assignment = assignment
        harness = harness_of(assignment)
        self.program = (
            harness.build(workspace, assignment) if harness else Java().build(workspace, assignment, Supplied())
        )
        self.build = self.program.build
        self.ways = [start.how for start in self.program.starts]

    def run(self, start=0, case=CASE, seed=1, **env):
        command = self.program.starts[start].command(case, seed)
        return self.workspace.run(replace(command, env={**command.env, **env}), self.assignment.limits)

    def draws(self, start=0, case=CASE):
        """The count that each process reported."""
        run = self.run(start, case, MAZEGRADE_DRAWS=str(self.workspace.project / "draws"))
        return [int(line) for line in dict(run.files).get("draws", b"").splitlines()]

    def output(self, start=0, case=CASE, seed=1):
        run = self.run(start, case, seed)
        assert run.ending == "ok", run.stderr.decode()
        return run.stdout.decode().strip()

    def tests(self):
        return Java().run_tests(self.workspace, self.assignment)


@contextmanager
def built(folder, assignment=PLAIN):
    require_tool("javac")
    with open_workspace(folder) as workspace:
        yield Built(workspace, assignment)
