"""`init --from`: an assignment that is guessed from one answer works as it is."""

from class_support import write
from mazegrade import check
from mazegrade.assignment import load_assignment
from mazegrade.cli.init import init
from mazegrade.model_answer import prepare_cases

MAZE = "* * * * * * *\n* S _ _ _ _ *\n* _ * * * _ *\n* _ * _ _ F *\n* * * * * * *\n"
ANSWER = "* * * * * * *\n* S o o o o *\n* @ * * * o *\n* @ * _ _ F *\n* * * * * * *\n"


def test_the_given_maze_tells_walls_from_marks_and_new_mazes_look_like_it(tmp_path):
    maze, answer = write(tmp_path / "maze.txt", MAZE), write(tmp_path / "answer.txt", ANSWER)
    init(None, tmp_path, sample=answer, given=maze)
    assignment = load_assignment(tmp_path / "assignment.toml")
    assert (assignment.tiles.wall, assignment.tiles.free, assignment.tiles.path) == ("*", "_", "o")
    assert check(answer, assignment, given=maze).score == 100
    made = prepare_cases(assignment).cases[-1]
    assert (made.kind, made.given.decode().splitlines()[0]) == ("trap", " ".join("*" * 11))
