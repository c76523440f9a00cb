import json
import shlex

import pytest
from typer.testing import CliRunner

from mazegrade.assignment import load_assignment
from mazegrade.cli.app import build_app
from mazegrade.errors import UsageError
from support import mazegrade


@pytest.fixture(autouse=True)
def _in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def generate(arguments):
    result = CliRunner().invoke(build_app("generate"), ["generate", *shlex.split(arguments)], catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.stdout


def documents(arguments):
    return [json.loads(line) for line in generate(f"{arguments} --format json").splitlines()]


def solvers(document):
    return [solution["solver"] for solution in document["solutions"]]


def test_the_real_command_prints_the_courses_counts():
    lines = mazegrade("generate", 8, "-a", "dfs-bfs", "--seed", 0).stdout.splitlines()
    assert [line for line in lines if line.startswith(("DFS", "BFS", "Length", "Visited"))] == [
        *("DFS:", "Length of path: 45", "Visited cells: 45"),
        *("BFS:", "Length of path: 45", "Visited cells: 60"),
    ]


def test_without_arguments_it_draws_a_bare_maze():
    assert [len(line) for line in generate("").splitlines()] == [21] * 21


def test_without_a_size_it_prints_the_public_cases(tmp_path):
    (tmp_path / "own.toml").write_text(
        'extends = "dfs-bfs"\ncases = [{rows = 2, cols = 3}, {rows = 5, cols = 5}]\n'
        "hidden_cases = [{rows = 4, cols = 4, seed = 9}]"
    )
    assert [document["case"] for document in documents("-a own.toml")] == ["2x3", "5x5"]
    assert documents("4 -a own.toml")[0]["seed"] == 0


def test_a_default_size_is_printed_alone_after_the_first_line():
    lines = generate("-a union-find").splitlines()
    assert (lines[0], len(lines[1]), lines.count("DFS:")) == ("<pre>", 41, 1)
    assert not any(line.startswith("Path") for line in lines)


def test_grid_and_generator_narrow_the_cases():
    cases = load_assignment("hex-tunnel").cases
    assert [document["case"] for document in documents("-a hex-tunnel --grid hex --generator prim")] == [
        case.name for case in cases if (case.grid, case.generator) == ("hex", "prim")
    ]


def test_a_size_finds_its_case_or_makes_one():
    (known,) = documents("7 11 -a braid --generator braid")
    assert (known["case"], known["seed"]) == ("braid-small", 5)
    (new,) = documents("3 4 -a braid --generator braid")
    assert "case" not in new
    assert (new["rows"], new["cols"], solvers(new)) == (3, 4, solvers(known))


def test_flags_override_the_assignment():
    (document,) = documents(
        "4 -a dfs-bfs --seed -3 --rng msvc --generator prim --grid hex --solver astar --solver astar "
        "--entrance 1,0 --exit '(0, 2)' --tunnel 1,1,3,3 --recipe start=2,2 --recipe newest-percent=9"
    )
    assert [document[key] for key in ("seed", "rng", "generator", "grid")] == [-3, "msvc", "prim", "hex"]
    assert [document[key] for key in ("entrance", "exit", "tunnels")] == [[1, 0], [0, 2], [[[1, 1], [3, 3]]]]
    assert document["recipe"] == {"order": ["down", "right", "up", "left"], "start": [2, 2], "newest_percent": 9}
    assert solvers(document) == ["astar"]


def test_a_parameter_file_gives_the_case(tmp_path):
    (tmp_path / "p.para").write_text("tunnel kruskal biDirrecurBack 4 5 0 2 3 1 1 1 2 4", encoding="utf-16")
    (document,) = documents("--params p.para --seed 2")
    assert [document[key] for key in ("rows", "cols", "generator", "seed")] == [4, 5, "kruskal", 2]
    assert (document["tunnels"], solvers(document)) == ([[[1, 1], [2, 4]]], ["bidirectional-dfs"])
    with pytest.raises(UsageError, match="would replace"):
        generate("--params p.para -o p.para")


@pytest.mark.parametrize(("name", "start"), [("m.SVG", "<svg"), ("m.ps", "%!PS"), ("m.json", "{"), ("m.html", "+ +")])
def test_the_ending_of_the_output_file_chooses_the_format(tmp_path, name, start):
    assert generate(f"3 -o {name}") == ""
    assert (tmp_path / name).read_text().startswith(start)


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        ("0", "at least one row"),
        ("1 5 --generator braid", "too thin"),
        ("--format pdf", "unknown format 'pdf'"),
        ("--solver guess", "unknown solver"),
        ("--grid round", "unknown grid"),
        ("--exit 3", "--exit takes ROW,COL"),
        ("--tunnel 1,1,x,2", "--tunnel takes ROW,COL,ROW,COL"),
        ("--recipe left", "KEY=VALUE"),
        ("--recipe hand=both", "hand must be one of right, left"),
        ("--params missing.para", "cannot read missing.para"),
        ("-a dfs-bfs --format ps", "one solver"),
        ("-o .", "cannot write"),
    ],
)
def test_a_refusal_gives_its_reason(arguments, reason):
    with pytest.raises(UsageError, match=reason):
        generate(arguments)
