"""Under the harness, a generator's fault costs the generator alone."""

from dataclasses import replace

from java_support import write
from mazegrade.assignment import load_assignment
from mazegrade.scoring import score
from program_support import examined
from support import require_tool


def generator(name, body):
    text = f"public class {name} implements MazeGenerator {{ public void generateMaze(maze.Maze maze) {{ {body} }} }}"
    return {f"mazeGenerator/{name}.java": f"package mazeGenerator; {text}"}


def test_a_stub_and_a_typo_cost_their_generators_and_not_the_solvers(tmp_path):
    require_tool("javac")
    files = generator("ModifiedPrimsGenerator", "") | generator("GrowingTreeGenerator", "typo")
    preset = load_assignment("hex-tunnel")
    assignment = replace(preset, cases=tuple(case for case in preset.cases if case.name.endswith("-square")))
    report = score(examined(write(tmp_path, files, "java-hex-tunnel"), assignment), assignment)
    earned = {line.name: line.earned for line in report.rubric}
    assert (earned["Wall follower"], earned["Bidirectional backtracker"]) == (2.5, 2.5)
    assert (earned["Prim: the maze asked for"], earned["Growing tree: the maze asked for"]) == (0, 0)
