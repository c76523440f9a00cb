"""Mazes that are made for a case, and the reference's answers in declared formats, read back by the readers."""

from dataclasses import replace

import networkx as nx
import pytest

from class_support import assignment_in, write
from mazegrade.assignment import load_assignment
from mazegrade.errors import UsageError
from mazegrade.formats import read
from mazegrade.formats.directions import walk
from mazegrade.model_answer import given_maze, model_output, prepare_cases
from support import mazegrade

STEPS = 'directions = { up = "N", right = "E", down = "S", left = "W" }\n'
FORMATS = {
    "corners": 'tiles = { wall = "X", free = "*", path = "o" }\nmaze = { ends = "corners" }\n',
    "marked": 'tiles = { free = ".", entrance = "S", exit = "F", path = "*", header = "{rows} {cols}", '
    "border = false }\n",
    "wide": 'tiles = { wall = "█", path = "/", width = 2 }\nmaze = { ends = "gaps" }\n',
    "turns": 'tiles = { ragged = true }\nmaze = { ends = "gaps" }\n'
    'directions = { forward = "F", turn_left = "L", turn_right = "R", counts = true }\n',
    "stated apart": 'tiles = { free = "0", wall = "1" }\nmaze = { ends = "stated" }\n',
    "masks": 'encoding = { trailer = ["", "{entrance}", "{exit}"] }\nmaze = { ends = "stated" }\n' + STEPS,
    "matrices": 'encoding = { kind = "matrices", bits = ["right", "down"], header = ["{rows} {cols}"] }\n',
    "decimal": 'encoding = { base = 10, one_means = "open" }\n'
    'directions = { up = "up", right = "right", down = "down", left = "left" }\n',
    "drawing": "",
    "hex drawing": 'maze = { grid = "hex" }\n',
}
BFS = 'solving = { solvers = ["bfs"] }\n'
RULES = 'solving = { solvers = ["bfs"] }\noutput = { no_path = ["No way out"] }\n'
KINDS = ("perfect", "loops", "rooms", "unsolvable", "spiral", "trap")
CASES = "".join(f'[[cases]]\nname = "{kind}"\nkind = "{kind}"\nrows = 15\ncols = 18\n' for kind in KINDS)


@pytest.mark.parametrize("declared", FORMATS)
def test_every_kind_of_maze_and_its_answer_are_read_back(tmp_path, declared):
    assignment = prepare_cases(assignment_in(tmp_path, FORMATS[declared] + RULES + CASES))
    assert prepare_cases(assignment) == assignment
    for case in assignment.cases:
        maze = given_maze(assignment, case)
        [parsed] = read(model_output(assignment, [case]).encode(), assignment, maze).mazes
        [solution] = parsed.solutions
        assert (maze.rows, maze.cols, solution.says_no_path) == (15, 18, case.kind == "unsolvable")
        assert nx.has_path(maze.graph, maze.entrance, maze.exit) != solution.says_no_path
        if not solution.says_no_path:
            cells = set(solution.path.value if solution.path else solution.drawn_path.cells)
            assert len(cells) == nx.shortest_path_length(maze.graph, maze.entrance, maze.exit) + 1
            assert nx.has_path(maze.graph.subgraph(cells), maze.entrance, maze.exit)


def test_the_mazes_follow_from_the_secret_and_from_each_case_alone(tmp_path):
    assignment = assignment_in(tmp_path, FORMATS["marked"] + RULES + CASES)
    first, again, other = (prepare_cases(replace(assignment, secret=secret)).cases for secret in "aab")
    assert first == again and all(
        one.given != two.given for one, two in zip(first, other, strict=True) if one.kind != "spiral"
    )
    assert prepare_cases(replace(assignment, secret="a", cases=assignment.cases[2:3])).cases == first[2:3]


def test_right_and_wrong_paths_are_so_from_either_end(tmp_path):
    cases = "".join(
        f'[[cases]]\nname = "{path}{seed}"\nkind = "perfect"\nrows = 11\ncols = 13\npath = "{path}"\n'
        f'seed = {seed}\nexpect = ["{path}"]\n'
        for path in ("right", "wrong")
        for seed in range(6)
    )
    assignment = prepare_cases(assignment_in(tmp_path, FORMATS["turns"] + "solving = { either_way = true }\n" + cases))
    for case in assignment.cases:
        maze = given_maze(assignment, case)
        cells = walk(case.path, maze, assignment)
        arrives = nx.is_path(maze.graph, cells) and {cells[0], cells[-1]} == {maze.entrance, maze.exit}
        assert arrives == case.name.startswith("right")
        assert model_output(assignment, [case]) == f"{case.name[:5]}\n"


@pytest.mark.parametrize(
    ("pattern", "line"),
    [
        (r"^Steps?\s*:\s*(\d+)$", "Step : 3"),
        (r"(?:found|took) (\d+) moves", "found 3 moves"),
        (r"cost[^0-9]*([0-9]+)", "cost 3"),
    ],
)
def test_a_number_is_written_so_that_its_pattern_finds_it(tmp_path, pattern, line):
    write(tmp_path / "m.txt", "*X\n**\nX*")
    rules = f"output = {{ length_counts = 'steps', length_pattern = '{pattern}' }}\ncases = [{{ maze = 'm.txt' }}]"
    assert model_output(assignment_in(tmp_path, FORMATS["corners"] + BFS + rules)) == f"oX\noo\nXo\n{line}\n"


def test_a_maze_that_cannot_be_made_or_read_is_the_instructors_fault(tmp_path):
    with pytest.raises(UsageError, match="case 'tiny': 3x3 is too small for a maze with a trap"):
        prepare_cases(
            assignment_in(
                tmp_path, FORMATS["corners"] + BFS + 'cases = [{ name = "tiny", kind = "trap", rows = 3, cols = 3 }]'
            )
        )
    write(tmp_path / "m.txt", "2 2\nS.\n..\n")
    with pytest.raises(UsageError, match="the exit is missing"):
        prepare_cases(assignment_in(tmp_path, FORMATS["marked"] + BFS + 'cases = [{ maze = "m.txt" }]'))


def test_a_generated_encoding_has_its_ends_its_loops_and_its_solid_picture(tmp_path):
    rules = """encoding = { trailer = ["", "{entrance}", "{exit}", "{path}"], solid_cells = true }
maze = { ends = "stated" }
recipe = { solid = ["X.X", "XXX"] }
solving = { solvers = ["bfs"] }
output = { coordinates = "col,row", first_index = 0 }
cases = [{ rows = 7, cols = 9, entrance = [2, 3], exit = [5, 7], loops = "demanded", least_loops = 2 }]
"""
    assignment = assignment_in(tmp_path, STEPS + rules)
    text = model_output(assignment)
    [parsed] = read(text.encode(), assignment).mazes
    maze = parsed.maze
    assert text.split("\n")[7:10] == ["", "3,2", "7,5"]
    assert (len(maze.solid), maze.pieces, maze.loops) == (5, 1, 2)
    assert list(parsed.solutions[0].path.value) in nx.all_shortest_paths(maze.graph, (2, 3), (5, 7))


def test_generate_solve_and_view_repeat_a_case(tmp_path):
    rules, maze, answer = write(tmp_path / "a.toml", FORMATS["turns"] + RULES + CASES), tmp_path / "m", tmp_path / "a"
    assert mazegrade("generate", "-a", rules, "--case", "rooms", "--input", "-o", maze).returncode == 0
    assert maze.read_bytes() == prepare_cases(assignment_in(tmp_path, rules.read_text())).cases[2].given
    assert mazegrade("solve", maze, "-a", rules, "-o", answer).returncode == 0
    assert answer.read_text() == mazegrade("generate", "-a", rules, "--case", "rooms").stdout
    page = mazegrade("view", answer, "-a", rules, "--given", maze, "-o", "-").stdout
    assert "15×18 tiles." in page.replace("\\u00d7", "×") and "(this file)" in page


def test_marked_ends_lie_in_the_frame_where_the_border_has_two_gaps(tmp_path):
    text = """cases = [{ kind = "loops", rows = 10, cols = 12 }]
tiles = { wall = "=", free = ".", entrance = "S", exit = "E", path = "*" }
maze = { ends = "marked", border_gaps = 2 }
solving.solvers = ["any"]"""
    (tmp_path / "a.toml").write_text(text)
    lines = prepare_cases(load_assignment(tmp_path / "a.toml")).cases[0].given.decode().split()
    frame = lines[0] + lines[-1] + "".join(line[0] + line[-1] for line in lines[1:-1])
    assert sorted(frame.replace("=", "")) == ["E", "S"]
