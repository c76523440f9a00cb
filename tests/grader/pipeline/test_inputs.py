"""Given mazes, a start for each case, input files, menus and drivers, through real programs."""

import subprocess
import sys

import pytest

from mazegrade.assignment import load_assignment
from mazegrade.languages.placeholders import fill, unknown_placeholders
from mazegrade.model.assignment import Assignment, Case, RunRules
from mazegrade.pipeline.examine import examine_output
from program_support import examined, faults, results, statuses, write_project
from support import require_tool

MAZE = "S.#.\n#...\n..#F\n"
SOLVED = "S*#.\n#***\n..#F\n"
TILES = '[tiles]\nwall = "#"\nfree = "."\nentrance = "S"\nexit = "F"\npath = "*"\n'
SOLVING = f'{TILES}[solving]\nsolvers = ["any"]\n[output]\nno_path = "no way"\n'
GIVEN = 'cases = [{ maze = "m.txt" }]\n'
SEARCH = """
import sys
def solve(text, most_steps=10**6):
    width = text.index("\\n") + 1
    queue, tiles = [[text.index("S")]], list(text)
    seen = set(queue[0])
    for path in queue:
        if text[path[-1]] == "F" and len(path) <= most_steps:
            for at in path[1:-1]:
                tiles[at] = "*"
            return "".join(tiles)
        for at in (path[-1] + step for step in (1, -1, width, -width)):
            if 0 <= at < len(text) and text[at] in ".F" and at not in seen:
                seen.add(at)
                queue.append([*path, at])
    return "no way"
"""
COMB = """
def comb(rows, cols):
    top = "+--" * cols + "+\\n"
    teeth = "+  " * cols + "+\\n" + "|  " * cols + "|\\n"
    return top + "|  " + "   " * (cols - 1) + "|\\n" + teeth * (rows - 1) + top
"""


def assignment_in(tmp_path, toml, **files):
    return load_assignment(write_project(tmp_path / "course", {"a.toml": toml, "m.txt": MAZE, **files}) / "a.toml")


def graded(tmp_path, toml, files, **course):
    return examined(write_project(tmp_path / "work", files), assignment_in(tmp_path, toml, **course))


@pytest.mark.parametrize(
    ("source", "way"),
    [
        ("open(sys.argv[1]).read()", "with the maze's file as its argument"),
        ("sys.stdin.read()", "with the maze on stdin"),
        ("open(input()).read()", "with the name of the maze's file on stdin"),
    ],
)
def test_the_way_to_give_a_maze_is_found(tmp_path, source, way):
    report = graded(tmp_path, GIVEN + SOLVING, {"main.py": f"{SEARCH}print(solve({source}))"})
    assert (faults(report), statuses(report, "path.valid")) == (set(), ["passed"])
    assert way in report.notes[0]


def test_a_program_that_ignores_its_input_fails_and_is_shown_the_input(tmp_path):
    toml = f'{GIVEN}{SOLVING}[run]\nstdin = "{{maze_text}}"'
    report = graded(tmp_path, toml, {"main.py": 'print("S***\\n###*\\n...F")'})
    assert "passed" not in statuses(report, "path.valid")
    assert results(report, "maze.given")[0].input == (("stdin.txt", MAZE),)


def test_a_simple_language_is_given_a_maze(tmp_path):
    require_tool("node")
    language = '[languages.javascript]\nsuffixes = [".js"]\nstart = ["node", "{main}"]'
    program = 'process.stdin.on("data", text => console.log(`${text}`.replace("S.", "S*").replace("#...", "#***")))'
    report = graded(tmp_path, GIVEN + SOLVING + language, {"main.js": program})
    assert (faults(report), statuses(report, "path.valid")) == (set(), ["passed"])


def test_no_path_may_be_said_on_stderr(tmp_path):
    report = graded(tmp_path, GIVEN + SOLVING, {"main.py": 'exit("No  way!")'}, **{"m.txt": "S#.\n.#F\n"})
    assert (faults(report), statuses(report, "path.none")) == (set(), ["passed"])


def test_a_failure_on_a_large_maze_comes_with_a_small_one_that_repeats_it(tmp_path):
    cases = 'cases = [{ maze = "m.txt" }, { kind = "perfect", rows = 61, cols = 61 }]'
    toml = f'{cases}\n{SOLVING}[run]\nargs = ["{{maze_file}}"]'
    report = graded(tmp_path, toml, {"main.py": f"{SEARCH}print(solve(open(sys.argv[1]).read(), 10))"})
    [failure] = (result for result in results(report, "path.none") if result.status == "failed")
    [(name, maze), (_, large)] = failure.input
    assert len(large.splitlines()) == 61
    assert (failure.case, failure.reproduce) == ("perfect-61x61", f"python main.py {name}")
    assert len(maze.splitlines()) <= 15
    (tmp_path / "work" / name).write_text(maze)
    assert subprocess.check_output([sys.executable, "main.py", name], cwd=tmp_path / "work").strip() == b"no way"


def test_no_maze_is_tried_below_the_one_size_that_an_assignment_gives(tmp_path):
    toml = f'cases = [{{ kind = "perfect", rows = 21, cols = 21 }}]\n{SOLVING}[run]\nstdin = "{{maze_text}}"'
    [failure] = results(graded(tmp_path, toml, {"main.py": 'print("no way")'}), "path.none")
    assert [len(text.splitlines()) for _, text in failure.input] == [21]


def test_a_case_has_its_own_time_limit_and_a_hidden_one_shows_no_input(tmp_path):
    toml = f'hidden_cases = [{{ maze = "m.txt", cpu_seconds = 0.2, args = ["{{maze_file}}"] }}]\n{SOLVING}'
    slow = f"{SEARCH}import os\nwhile os.times().user < 1: pass\nprint(solve(open(sys.argv[1]).read()))"
    [result] = results(graded(tmp_path, toml, {"main.py": slow}), "program.runs")
    assert (result.status, result.input) == ("failed", ())


def test_input_files_are_filled_in_and_the_written_file_is_the_answer(tmp_path):
    toml = """cases = [{ rows = 4, cols = 6, variables = { shape = "{rows} {cols}" } }]
        [run]
        files = { "config.txt" = "{shape} {exit_col}" }
        [output]
        stdout = false
        file = "out.txt"
        file_is_answer = true"""
    program = f"""{COMB}import sys
rows, _, last = map(int, open(sys.argv[1]).read().split())
with open("out.txt", "w") as file: file.write(comb(rows, last + 1))
raise RuntimeError("no screen")"""
    report = graded(tmp_path, toml, {"main.py": program, "config.txt": "9 9 9"})
    assert (faults(report), [(maze.rows, maze.cols) for maze in report.mazes]) == (set(), [(4, 6)])


@pytest.mark.parametrize("again", ['input("Again? ")', 'while sys.stdin.readline() != "n": print("Again?")'])
def test_asking_again_after_the_answer_costs_nothing(tmp_path, again):
    program = f"{COMB}import sys\nprint(comb(int(input()), int(input())))\n{again}"
    report = graded(tmp_path, "cases = [{ rows = 4, cols = 6 }, { rows = 5, cols = 3 }]", {"main.py": program})
    assert (faults(report), statuses(report, "program.runs")) == (set(), ["passed"] * 2)


def test_a_size_reaches_a_program_that_opens_two_scanners(tmp_path):
    require_tool("javac")
    source = """public class Maze { public static void main(String[] args) {
        int rows = new java.util.Scanner(System.in).nextInt(), cols = new java.util.Scanner(System.in).nextInt();
        String top = "+--".repeat(cols) + "+\\n", teeth = "+  ".repeat(cols) + "+\\n" + "|  ".repeat(cols) + "|\\n";
        System.out.print(top + "|  " + "   ".repeat(cols - 1) + "|\\n" + teeth.repeat(rows - 1) + top); } }"""
    report = graded(tmp_path, "cases = [{ rows = 4, cols = 6 }]", {"Maze.java": source})
    assert (faults(report), [(maze.rows, maze.cols) for maze in report.mazes]) == (set(), [(4, 6)])


ANSWER = SOLVED.replace("\n", "\\n")
DRIVERS = {
    "python3": (
        ["python3", "driver.py"],
        {"driver.py": "import work\nprint(work.solve())"},
        {"work.py": f'def solve(): return "{ANSWER}"\nif __name__ == "__main__": print("mine")'},
    ),
    "gcc": (
        ["./driver"],
        {"driver.c": "#include <stdio.h>\nconst char *solve(void);\nint main(void) { puts(solve()); }"},
        {
            "work.c": f'const char *solve(void) {{ return "{ANSWER}"; }}\nint main(void) {{ return 3; }}',
            "Makefile": "work: work.c",
        },
    ),
    "javac": (
        ["java", "Driver"],
        {"Driver.java": "class Driver { public static void main(String[] a) { System.out.print(Work.solve()); } }"},
        {
            "Work.java": f'class Work {{ static String solve() {{ return "{ANSWER}"; }} }}',
            "Main.java": "class Main { public static void main(String[] a) { typo } }",
        },
    ),
}


@pytest.mark.parametrize("tool", DRIVERS)
def test_a_driver_calls_the_students_functions(tmp_path, tool):
    require_tool(tool)
    command, course, files = DRIVERS[tool]
    toml = (
        f'cases = [{{ maze = "m.txt", command = {[*command, "{maze_file}"]} }}]\n{SOLVING}[run]\nsupplied = {[*course]}'
    )
    report = graded(tmp_path, toml, files, **course)
    assert (faults(report), statuses(report, "path.valid")) == (set(), ["passed"])


def test_saved_output_is_judged_against_a_maze_that_no_case_gives(tmp_path):
    assignment = assignment_in(tmp_path, GIVEN + SOLVING)
    assert statuses(examine_output(b"S*\n#F", "out", assignment, b"S.\n#F"), "path.valid") == ["passed"]
    assert "path.none" in faults(examine_output(b"no way", "out", assignment, b"S.\n#F"))


@pytest.mark.parametrize(
    ("rules", "problem"),
    [
        (RunRules(args=("{row}",)), "{row} is no placeholder. Did you mean {rows}?"),
        (RunRules(stdin="{colour}"), "{colour} is no placeholder. Give it under the case's `variables`."),
        (RunRules(args=("{maze_file}",)), "{maze_file} stands for nothing, since the case has no `maze` or `kind`"),
        (RunRules(files=(("../up", ""),)), "the input file '../up' needs a relative name inside the project"),
        (RunRules(command=("sh", "-c", "echo ${HOME} {rows} {a,b} | awk '{print}' | grep -E 'x{3}' {x}")), None),
    ],
)
def test_unknown_placeholders(rules, problem):
    found = unknown_placeholders(Assignment("test", cases=(Case("a", 2, 3), Case("b", 3, 3)), run=rules))
    assert found == ([f"case 'a': {problem}"] if problem else [])


def test_a_given_maze_reaches_the_program_byte_for_byte():
    case = Case("a", 1, 1, given=b"\xff{rows}\r\n")
    assert fill("{maze_text}", case, 0).encode(errors="surrogateescape") == case.given
