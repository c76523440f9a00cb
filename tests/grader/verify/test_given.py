"""`verify` on assignments that give mazes, and final marks for work that answers none of their cases."""

from class_support import assignment_in, write
from mazegrade import check
from mazegrade.verify import verify
from support import mazegrade

RULES = """tiles = { wall = "X", free = ".", path = "o" }
maze = { ends = "corners" }
solving = { solvers = ["any"], shortest = ["any"] }
output = { no_path = ["no way"] }
run = { command = ["python3", "solve.py", "{maze_file}"] }
submission = { kind = "program" }
"""
PERFECT = '[[cases]]\nname = "perfect"\nkind = "perfect"\nrows = 900\ncols = 700\n'
OTHERS = """[[cases]]
name = "trap"
kind = "trap"
rows = 15
cols = 17
[[cases]]
name = "shut"
kind = "unsolvable"
rows = 9
cols = 9
"""
BAD = '[[cases]]\nname = "bad"\nbad_input = true\ncommand = ["python3", "solve.py"]\nexit_status = [2]\n'
SOLVER = """import sys
rows = [list(line) for line in open(sys.argv[1]).read().split()]
paths, goal = {(0, 0): [(0, 0)]}, (len(rows) - 1, len(rows[0]) - 1)
waiting = [(0, 0)]
while waiting:
    row, col = waiting.pop(0)
    for cell in (row + 1, col), (row, col + 1), (row - 1, col), (row, col - 1):
        if 0 <= cell[0] <= goal[0] and 0 <= cell[1] <= goal[1] and rows[cell[0]][cell[1]] == "." and cell not in paths:
            paths[cell] = [*paths[row, col], cell]
            waiting.append(cell)
for row, col in paths.get(goal, ()):
    rows[row][col] = "o"
print("\\n".join(map("".join, rows)) if goal in paths else "no way")
"""


def test_each_fault_of_a_solver_is_caught_only_where_a_case_shows_it(tmp_path):
    found = verify(assignment_in(tmp_path, RULES + PERFECT + OTHERS + BAD))
    assert not found.problems
    assert {(one.name, one.check) for one in found.faults if one.result == "caught"} >= {
        ("ignores its input, and solves a maze of its own", "maze.given"),
        ("changes the maze", "maze.given"),
        ("any: gives up, and says that there is no path", "path.none"),
        ("any: claims a path where there is none", "path.none"),
        ("any: a path that is not a shortest one", "path.shortest"),
        ("accepts bad input without a word", "input.refused"),
    }
    assert {one.name for one in verify(assignment_in(tmp_path, RULES + PERFECT)).problems} == {
        "any: claims a path where there is none",
        "never ends where there is no path",
        "any: a path that is not a shortest one",
    }


def test_the_instructors_own_solution_is_graded_beside_the_faults(tmp_path):
    rules = write(tmp_path / "a.toml", RULES + OTHERS)
    write(tmp_path / "right" / "solve.py", SOLVER)
    write(tmp_path / "deep" / "solve.py", SOLVER.replace("pop(0)", "pop()"))
    right, deep = (mazegrade("verify", rules, "--solution", tmp_path / name) for name in ("right", "deep"))
    assert (right.returncode, "your solution" in right.stdout) == (0, True)
    assert (deep.returncode, "Rejected: your solution (path.shortest in trap" in deep.stdout) == (1, True)


def test_a_maze_that_no_item_of_the_rubric_marks_earns_nothing(tmp_path):
    rules = """tiles = { wall = "X", free = "." }
cases = [{ name = "large", rows = 5, cols = 5 }]
rubric = [{ name = "A maze", points = 10, cases = ["large"], checks = ["output.readable", "maze.*"] }]
"""
    assignment = assignment_in(tmp_path, rules)
    for side in (3, 7):
        assert check(write(tmp_path / "m.txt", ("." * side + "\n") * side), assignment, final=True).score == 0
