import csv
from statistics import fmean

import pytest

import mazeref
from mazegrade.cli.compare import compare
from mazegrade.errors import UsageError
from support import mazegrade


def test_the_table_the_csv_and_the_page_give_the_references_counts(tmp_path):
    arguments = "--generator prim --solver bfs --solver dfs --size 6 --size 10 --seeds 2 --csv t.csv --html t.html"
    run = mazegrade("compare", *arguments.split(), cwd=tmp_path)
    rows = list(csv.DictReader((tmp_path / "t.csv").read_text().splitlines()))
    assert [(row["size"], row["solver"]) for row in rows] == [("6", "bfs"), ("6", "dfs"), ("10", "bfs"), ("10", "dfs")]
    counts = [
        mazeref.solve(mazeref.generate(mazeref.Grid("square", 10, 10), "prim", seed), "dfs").visited for seed in (0, 1)
    ]
    figures = [float(rows[3][f"visited_{part}"]) for part in ("low", "mean", "high")]
    assert figures == [min(counts), fmean(counts), max(counts)]
    shown = f"{fmean(counts):.0f} ± "
    assert shown in next(line for line in run.stdout.splitlines() if "10x10 dfs" in line)
    assert shown in (tmp_path / "t.html").read_text(encoding="utf-8")


def test_a_dash_prints_only_the_csv():
    lines = mazegrade("compare", "--size", 3, "--seeds", 1, "--grid", "hex", "--csv", "-").stdout.splitlines()
    assert lines[0].startswith("generator,solver,size,")
    assert len(lines) == 1 + 3 * len(mazeref.SOLVERS)


def test_two_outputs_cannot_share_a_file(tmp_path):
    with pytest.raises(UsageError, match="a file of its own"):
        compare(csv=tmp_path / "out", html=tmp_path / "out")
