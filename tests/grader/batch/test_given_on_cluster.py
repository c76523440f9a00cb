"""Given mazes reach the workers of a cluster, and give the marks that they give here."""

from distributed import LocalCluster

from class_support import assignment_in, write
from mazegrade import grade

RULES = """tiles = { wall = "X", free = ".", path = "o" }
maze = { ends = "corners" }
solving = { solvers = ["any"] }
run = { command = ["python3", "solve.py"], stdin = "{maze_text}" }
cases = [{ name = "file", maze = "m.txt" }, { name = "made", kind = "spiral", rows = 1, cols = 9 }]
rubric = [{ name = "A path", points = 10, checks = ["path.valid"] }]
"""


def test_a_cluster_gives_the_same_marks_for_given_mazes(tmp_path):
    write(tmp_path / "class" / "ann" / "solve.py", "import sys\nprint(sys.stdin.read().replace('.', 'o'))")
    write(tmp_path / "class" / "bob" / "solve.py", "print('oX\\noo')")
    maze = write(tmp_path / "m.txt", ".X\n..")
    assignment = assignment_in(tmp_path, RULES)
    maze.unlink()
    with LocalCluster(n_workers=1, threads_per_worker=1, processes=False, dashboard_address=None) as cluster:
        there = grade(tmp_path / "class", assignment, tmp_path / "there", scheduler=cluster.scheduler_address)
    write(tmp_path / "here/.mazegrade/secret", (tmp_path / "there/.mazegrade/secret").read_bytes())
    assert there == grade(tmp_path / "class", assignment, tmp_path / "here", jobs=1)
    assert [report.score for report in there] == [10, 5]
