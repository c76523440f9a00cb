"""A course's own checks, languages and algorithms, in a class's results and in the reference's commands."""

from class_support import PERFECT, PLUGIN, RUBRIC, WIDE, write, zipped
from mazegrade.assignment import load_assignment
from mazegrade.batch.grading import grade_class
from mazegrade.batch.options import Options
from mazegrade.intake import open_submission
from support import mazegrade

ALGORITHMS = """import networkx as nx
from mazegrade.ext import add_generator, add_solver, failed, passed

def straight(maze):
    path = nx.shortest_path(maze.graph, maze.entrance, maze.exit)
    return path, path

def binary(grid, random):
    return [(cell, random.choice([other for other in grid[cell] if other < cell])) for cell in grid if any(cell)]

def is_binary(maze):
    if all(sum(other < cell for other in maze.graph[cell]) == 1 for cell in maze.graph if any(cell)):
        return passed("Each cell opens up or left.")
    return failed("A cell does not open either up or left.", hint="Open one of the two.")

add_solver("oracle", headings=["The seer"], reference=straight)
add_solver("secret")
add_generator("binary", test=is_binary, reference=binary)
"""
BINARY = """plugins = ["course.py"]
cases = [{ rows = 8, cols = 8 }]
maze = { generator = "binary" }
solving = { solvers = ["oracle"] }
output = { sections = ["maze", "path"] }
submission = { kind = "output" }
"""


def test_a_changed_plugin_or_a_newly_named_check_examines_the_class_again(tmp_path):
    write(tmp_path / "class" / "ann.json", PERFECT)

    def graded(plugin, rubric):
        write(tmp_path / "course.py", plugin)
        assignment = load_assignment(write(tmp_path / "a.toml", f'plugins = ["course.py"]\n{rubric}'))
        result = grade_class(tmp_path / "class", assignment, Options(tmp_path / "out", jobs=1))
        return result.reused, result.reports[0].score

    assert graded(PLUGIN, RUBRIC) == (0, 10)
    assert graded(PLUGIN, RUBRIC + WIDE) == (0, 15)
    assert graded(PLUGIN, RUBRIC + WIDE.replace("5", "7")) == (1, 17)
    assert graded(PLUGIN.replace(">= 2", ">= 3"), RUBRIC + WIDE) == (0, 10)


def test_a_file_of_the_assignments_own_language_is_a_project(tmp_path):
    lone, nested = write(tmp_path / "maze.awk", "BEGIN {}"), zipped({"maze.awk": "BEGIN {}", "data.zip": b"PK\x03\x04"})
    for path in (lone, write(tmp_path / "work.zip", nested)):
        with open_submission(path, {".awk"}) as opened:
            assert (opened.path / "maze.awk").is_file()


def test_generate_solve_and_verify_use_a_plugins_reference_or_say_that_it_has_none(tmp_path):
    write(tmp_path / "course.py", ALGORITHMS)
    rules, maze = write(tmp_path / "a.toml", BINARY), tmp_path / "maze.txt"
    assert mazegrade("generate", "-a", rules, "-o", maze).returncode == 0
    assert "The seer:\nPath: (0,0) " in maze.read_text()
    assert "The seer:" in mazegrade("solve", maze, "-a", rules, "--solver", "oracle").stdout
    verified = mazegrade("verify", rules)
    assert (verified.returncode, "binary: a backtracker in its place" in verified.stdout) == (0, True), verified.stdout

    write(rules, BINARY.replace("oracle", "secret"))
    for command in (("generate", "-a", rules), ("verify", rules), ("solve", maze, "-a", rules, "--solver", "secret")):
        run = mazegrade(*command)
        assert (run.returncode, "'secret' has no reference function" in run.stderr) == (2, True)
