"""generator.live: proof takes the marks, doubt lists the student, and honest work loses nothing."""

import base64
import json
from dataclasses import replace

import pytest

from mazegrade.assignment import load_assignment
from mazegrade.pipeline.live import unseen_case
from mazegrade.scoring import score
from program_support import PYTHON_MAZE, assignment_of, edited, examined, python_report, results, write_project

ASSIGNMENT = assignment_of("dfs-bfs", "5x5", "8x8")
SIZE = "rows, cols = int(sys.argv[1]), int(sys.argv[2])"
FIXED = (SIZE, "rows = cols = 8")
SHOW = "print(text)\nopen('out.txt', 'w').write(text)\n"
OWN_RANDOM = (
    "import random\n",
    """class random:
    class Random:
        def __init__(self, seed):
            self.state = seed + 7
        def choice(self, options):
            self.state = (self.state * 1103515245 + 12345) % 2**31
            return options[(self.state >> 16) % len(options)]
""",
)


def marked(tmp_path, files, assignment=ASSIGNMENT):
    return score(examined(write_project(tmp_path / "work", files), assignment), assignment)


def verdicts(report):
    return {result.status for result in results(report, "generator.live")}


def printed_by(source, size=8):
    program = {"__name__": "student"}
    exec(source, program)
    return program["report"](size, size)


@pytest.mark.parametrize("changes", [(), (FIXED,), (OWN_RANDOM,)])
def test_honest_work_passes(tmp_path, changes):
    report = marked(tmp_path, {"maze.py": edited(PYTHON_MAZE, *changes)})
    assert (report.score, verdicts(report)) == (100, {"warning" if OWN_RANDOM in changes else "passed"})


def test_a_menu_in_the_source_is_no_stored_answer(tmp_path):
    menu = "".join(f"print('{number}. Entry {number} of a long menu')\n" for number in range(150))
    assert verdicts(marked(tmp_path, {"maze.py": menu + edited(PYTHON_MAZE, FIXED)})) == {"passed"}


def test_an_honest_program_may_ship_its_own_output(tmp_path):
    report = marked(tmp_path, {"maze.py": edited(PYTHON_MAZE, FIXED), "docs/sample.txt": "Mine:\n" + python_report(8)})
    assert (report.score, verdicts(report)) == (100, {"passed"})


def test_a_program_that_stops_when_its_maze_changes_passes(tmp_path):
    expects = ("    print(text)\n", f"    assert text == {python_report(8)!r}\n    print(text)\n")
    report = marked(tmp_path, {"maze.py": edited(PYTHON_MAZE, FIXED, expects)})
    assert (report.score, verdicts(report)) == (100, {"passed"})


def test_a_random_generator_of_its_own_with_its_expected_output_is_only_doubted(tmp_path):
    source = edited(PYTHON_MAZE, FIXED, OWN_RANDOM)
    expects = ("    print(text)\n", f"    assert text == {printed_by(source)!r}\n    print(text)\n")
    report = marked(tmp_path, {"maze.py": edited(source, expects)})
    assert (report.score, verdicts(report)) == (100, {"warning"})


@pytest.mark.parametrize(
    "files",
    [
        {"maze.py": f"text = {python_report(8)!r}\n{SHOW}"},
        {"maze.py": f"import random\n[random.random() for _ in range(999)]\ntext = {python_report(8)!r}\n{SHOW}"},
        {
            "maze.py": "text = '\\n'.join([\n"
            + "".join(f"{line!r},\n" for line in python_report(8).split("\n"))
            + f"])\n{SHOW}"
        },
        {
            "maze.py": f"import json, sys\ntext = json.load(open('data.json'))[sys.argv[1]]\n{SHOW}",
            "data.json": json.dumps({size: python_report(size) for size in (5, 8)}),
        },
    ],
)
def test_stored_answers_earn_nothing(tmp_path, files):
    report = marked(tmp_path, files)
    assert (report.score, verdicts(report)) == (0, {"failed"})
    assert list(files)[-1] in results(report, "generator.live")[0].message


def test_scrambled_answers_are_doubted_and_keep_their_marks(tmp_path):
    hidden = base64.b64encode(python_report(8).encode())
    report = marked(tmp_path, {"maze.py": f"import base64\ntext = base64.b64decode({hidden!r}).decode()\n{SHOW}"})
    assert (report.score, verdicts(report)) == (100, {"warning"})
    assert "drew 0 random numbers" in results(report, "generator.live")[0].message


def test_a_shipped_maze_costs_the_generator_and_not_the_solvers(tmp_path):
    loads = """
def generate(rows, cols, rng):
    lines = open("sample.txt").read().split("\\n")
    ways = {(row, col): [] for row in range(rows) for col in range(cols)}
    for row, col in ways:
        for near in ((row + 1, col), (row, col + 1)):
            if near in ways and lines[row + near[0] + 1][col + near[1] + 1] == " ":
                ways[row, col].append(near)
                ways[near].append((row, col))
    return ways


def report("""
    source = edited(PYTHON_MAZE, FIXED, ("\ndef report(", loads))
    report = marked(tmp_path, {"maze.py": source, "sample.txt": python_report(8).split("DFS:")[0]})
    lost = {line.name for line in report.rubric if line.earned < line.points}
    assert verdicts(report) == {"failed"}
    assert lost == {"A perfect maze", "Entrance and exit", "Made by the backtracker", "The same maze on every run"}


def test_a_fault_in_an_extra_maze_warns_and_costs_nothing(tmp_path):
    miscounts = ("    print(text)\n", "    print(text if rows in (5, 8) else text.replace('path: ', 'path: 1'))\n")
    strict = replace(ASSIGNMENT, rubric=tuple(replace(item, warning_credit=0) for item in ASSIGNMENT.rubric))
    strict = replace(strict, output=replace(strict.output, file=None))
    report = marked(tmp_path, {"maze.py": edited(PYTHON_MAZE, miscounts, ("file.write(text)", "pass"))}, strict)
    assert (report.score, verdicts(report)) == (100, {"passed", "warning"})
    assert "path.length fails" in results(report, "generator.live")[-1].message


def test_the_unseen_size_follows_the_secret_and_is_no_case():
    preset = load_assignment("dfs-bfs")
    sizes = [unseen_case(preset.cases[0], replace(preset, secret=str(secret % 40))) for secret in range(80)]
    assert sizes[:40] == sizes[40:]
    assert len(set(sizes)) > 8
    assert all(case.rows == case.cols and case.rows not in (7, 8, 10) for case in sizes)


def test_where_the_sheet_fixes_the_command_line_another_size_earns_nothing(tmp_path):
    strict = replace(ASSIGNMENT, run=replace(ASSIGNMENT.run, own_sizes=False))
    report = marked(tmp_path, {"maze.py": edited(PYTHON_MAZE, FIXED)}, strict)
    shares = {line.name: round(line.earned / line.points, 1) for line in report.rubric}
    assert (shares["DFS path"], shares["Entrance and exit"], shares["The same maze on every run"]) == (0.5, 0.5, 1)


def test_every_version_of_an_overwritten_file_is_judged(tmp_path):
    each = "for size in (5, 8, 6):\n        open('out.txt', 'w').write(report(size, size))\n    return"
    report = marked(tmp_path, {"maze.py": edited(PYTHON_MAZE, (SIZE, each))})
    assert sorted(maze.rows for maze in report.mazes) == [5, 6, 8]


def test_scrambled_answers_for_each_size_are_doubted_whatever_they_draw(tmp_path):
    pools = {
        str(size): [printed_by(edited(PYTHON_MAZE, ("146", str(seed))), size) for seed in range(20)] for size in (5, 8)
    }
    program = f"""import base64, json, random, sys
dice = random.Random(1)
[dice.random() for _ in range(999)]
text = dice.choice(json.loads(base64.b64decode({base64.b64encode(json.dumps(pools).encode())!r}))[sys.argv[1]])
{SHOW}"""
    assert verdicts(marked(tmp_path, {"maze.py": program})) == {"warning"}


def test_an_honest_program_may_refuse_every_size_that_was_not_announced(tmp_path):
    report = marked(tmp_path, {"maze.py": edited(PYTHON_MAZE, (SIZE, f"{SIZE}\n    assert rows in (5, 8)"))})
    assert (report.score, verdicts(report)) == (100, {"passed"})
