"""Wrong keys get useful advice, and a declaration that contradicts itself is refused."""

import json
import re

import pytest

from class_support import assignment_in, write
from mazegrade.assignment.validate import SCHEMA
from mazegrade.cli.init import init
from mazegrade.errors import AssignmentError


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ('cases = [{ rows = 3, cols = 3, input = "3" }]', "Did you mean 'stdin'?"),
        ("cases = [{ rows = 3, cols = 3, timeout = 3 }]", "Did you mean 'cpu_seconds'?"),
        ("cases = [{ rows = 3, cols = 3, memory_mb = 3 }]", "'memory_mb' belongs in [limits]."),
        ('[maze]\nstdin = "3"', "'stdin' belongs in [run] or a case."),
        ('[tiles]\nstart = "S"', "Did you mean 'entrance'?"),
        ("[tests]\nzzz = 1", "The keys here are student, instructor, coverage."),
        ('[tiles]\nwall = "#*"\npath = "*"', "'*' stands for both wall and path"),
        ('[tiles]\nheader = "{height}"', "{height} is not one of {rows}, {cols}"),
        ("[tiles]\n[encoding]\nbase = 16", "two ways to write a maze"),
        ('[tiles]\n[maze]\nends = "marked"', "must give the marks"),
        ('[encoding]\nbits = ["up", "down"]', "one of left and right"),
        ('[directions]\nup = "N"', "give up, right, down and left"),
        ('[directions]\nforward = "F"\nturn_left = "f"\nturn_right = "R"', "'f' stands for two directions"),
        ("[output]\nlength_pattern = 'Length'", "put the claim in a group"),
        ("[output]\nlength_pattern = '('", "no regular expression"),
        ("[output]\nfile_is_answer = true", "needs output.file"),
        ('cases = [{ name = "empty" }]', "asks for nothing"),
        ('cases = [{ maze = "gone.txt" }]', "there is no file"),
        ('cases = [{ kind = "trap", rows = 9, cols = 9 }]', "asks for no solver"),
        ('cases = [{ name = "bad", bad_input = true, exit_status = [300] }]', "300 is greater than the maximum"),
    ],
)
def test_the_error_names_the_cause(tmp_path, text, advice):
    with pytest.raises(AssignmentError, match=re.escape(advice)):
        assignment_in(tmp_path, text)


def test_a_case_with_a_maze_file_is_named_after_it_and_has_no_generator(tmp_path):
    write(tmp_path / "mazes/Small.txt", "S.F")
    text = 'maze.generator = "prim"\nsolving.solvers = ["bfs"]\ncases = [{ maze = "mazes/Small.txt" }]'
    (case,) = assignment_in(tmp_path, text).cases
    assert (case.name, case.given, case.generator, case.gives_maze) == ("Small", b"S.F", None, True)


def test_init_points_editors_to_the_schema(tmp_path):
    init("dfs-bfs", tmp_path)
    directive, target = (tmp_path / "assignment.toml").read_text().split("\n")[0].split()
    assert directive == "#:schema"
    assert json.loads((tmp_path / target).read_text()) == json.loads(SCHEMA.read_text())
