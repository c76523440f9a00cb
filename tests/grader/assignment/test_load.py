import codecs
import json
import tomllib
from datetime import UTC, datetime

import pytest
from jsonschema import Draft202012Validator

from mazegrade.assignment import PRESETS, assignment_files, load_assignment, preset_text
from mazegrade.assignment.validate import SCHEMA, check_keys
from mazegrade.errors import AssignmentError

WIDE = """extends = "union-find"  # café

[limits]
cpu_seconds = 2

[[cases]]
name = "wide"
rows = 10
cols = 20
seed = 1
"""


@pytest.fixture
def load(tmp_path):
    def write_and_load(text):
        path = tmp_path / "course.toml"
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return load_assignment(path)

    return write_and_load


def test_the_schema_is_a_schema():
    Draft202012Validator.check_schema(json.loads(SCHEMA.read_text()))


@pytest.mark.parametrize(
    ("name", "total"), [("dfs-bfs", 100), ("union-find", 125), ("pathfinder", 100), ("hex-tunnel", 15), ("braid", 100)]
)
def test_each_preset_meets_the_schema_and_adds_up(name, total):
    assert name in PRESETS
    check_keys(tomllib.loads(preset_text(name)))
    assert sum(item.points for item in load_assignment(name).rubric) == total


def test_cases_replace_and_tables_merge(load):
    assignment = load(WIDE)
    (case,) = assignment.cases
    assert (case.name, case.seed, case.generator, case.solvers) == ("wide", 1, "kruskal", ("dfs", "bfs"))
    assert (assignment.name, assignment.limits.cpu_seconds, assignment.output.first_line) == ("course", 2, "<pre>")


def test_hidden_cases_add_to_the_file_that_is_extended(tmp_path, load):
    (tmp_path / "public").mkdir()
    (tmp_path / "public" / "assignment.toml").write_text(WIDE + '[maze]\ngiven = ["m.txt"]', encoding="utf-8")
    (tmp_path / "public" / "m.txt").write_text("maze")
    assignment = load('extends = "public/assignment.toml"\nhidden_cases = [{ rows = 3, cols = 9 }]')
    assert [(case.name, case.hidden) for case in assignment.cases] == [("wide", False), ("3x9", True)]
    assert assignment.maze.given == (b"maze",)
    assert [path.name for path in assignment_files(assignment.source)] == ["course.toml", "assignment.toml", "m.txt"]


def test_an_empty_value_takes_back_what_the_preset_asks(load):
    assignment = load('extends = "dfs-bfs"\noutput.file = ""\ntests = { student = false, coverage = 0 }')
    assert (assignment.output.file, assignment.tests.coverage) == (None, None)


@pytest.mark.parametrize(
    "saved",
    [
        codecs.BOM_UTF8 + WIDE.encode(),
        WIDE.encode("utf-16"),
        WIDE.encode("cp1252"),
        WIDE.replace("\n", "\r\n").encode(),
        WIDE.replace("\n", "\r").encode(),
        WIDE.replace(" ", "\xa0").encode(),
        f"```toml\n{WIDE}```\n".encode(),
        f"$ cat course.toml\n\x1b[32m{WIDE}\x1b[0m".encode(),
    ],
)
def test_a_file_as_people_save_it_loads_the_same(load, saved):
    assert load(saved) == load(WIDE)


def test_names_may_be_in_any_letter_case(load):
    text = 'extends = "{}"\nmaze.generator = "{}"\ncases = [{{ rows = 2, cols = 2, solvers = ["{}"] }}]'
    assert load(text.format("DFS-BFS", "Prim", "BFS")) == load(text.format("dfs-bfs", "prim", "bfs"))


def test_deadlines_take_the_zone_that_is_given(load):
    deadline = load(
        '[deadline]\ntimezone = "America/New_York"\ndue = 2030-07-01T23:00:00\nextensions = { ill = 2030-12-03 }'
    ).deadline
    assert deadline.due == datetime(2030, 7, 2, 3, tzinfo=UTC)
    assert deadline.extensions["ill"] == datetime(2030, 12, 4, 4, 59, 59, tzinfo=UTC)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[limits]\ncpu_second = 2", "unknown key 'limits.cpu_second'. Did you mean 'cpu_seconds'?"),
        ("[[cases]]\nrow = 2\ncols = 2", "unknown key 'cases[0].row'. Did you mean 'rows'?"),
        ("[[cases]]\nrows = 0\ncols = 2", "cases[0].rows"),
        ("[[cases]]\nrows = 2.0\ncols = 2", "cases[0].rows"),
        ("limits.cpu_seconds = nan", "limits.cpu_seconds"),
        ("cases = [{rows=2, cols=2}, {rows=2, cols=2}]", "2 cases are named '2x2'"),
        ("cases = [{rows=3, cols=3, exit=[1, 1]}]", "exit: [1, 1] is not on the border"),
        ("cases = [{rows=3, cols=3, entrance=[0, 3]}]", "outside the 3x3 grid"),
        ("cases = [{rows=3, cols=3, tunnels=[[[0,0],[2,2]], [[2,2],[0,0]]]}]", "make a loop"),
        ('cases = [{rows=1, cols=3, generator="braid"}]', "two rows and two columns"),
        ('maze.generator = "prims"', "Did you mean 'prim'?"),
        ('solving.order = ["up"]', "order"),
        ('extends = "dfs_bfs"', "Did you mean 'dfs-bfs'?"),
        ('extends = "course.toml"', "circle"),
        ('gates = ["program.build"]', "Did you mean 'program.builds'?"),
        ('rubric = [{name="a", points=1}]', "either checks or by_person"),
        ('rubric = [{name="a", points=1, checks=["maze.*"], cases=["big"]}]', "no case is named 'big'"),
        ('maze.given = ["absent.txt"]', "maze.given: there is no file"),
        ("deadline.due = 2030-01-01T10:00:00", "deadline.due has no time zone"),
        ('deadline.due = "soon"', "deadline.due"),
        ('deadline.timezone = "Mars/Olympus"', "deadline.timezone"),
        ("# nothing\n", "sets nothing"),
        ("rows = ", "Invalid value"),
        (b"%PDF-1.7\n\x00\x01", "PDF"),
    ],
)
def test_a_bad_assignment_names_the_file_and_the_cause(load, text, message):
    with pytest.raises(AssignmentError) as error:
        load(text)
    assert "course.toml" in str(error.value)
    assert message in str(error.value)
