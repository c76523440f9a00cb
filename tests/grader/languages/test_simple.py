"""Languages that an assignment or a plugin adds."""

import os
from dataclasses import replace

import pytest

from mazegrade.doctor import needs
from mazegrade.errors import AssignmentError
from mazegrade.languages.detection import detect_language
from mazegrade.languages.language import check_language_names
from mazegrade.model.assignment import Assignment, Case, Plugin, RunRules, SimpleLanguage
from program_support import examined, faults, results, write_project
from support import require_tool

CASES = (Case("3x4", 3, 4), Case("6x5", 6, 5))
PERL = SimpleLanguage((".pl", ".pm"), ("perl", "{main}"), ("perl", "-c", "{main}"))
NODE = SimpleLanguage((".js",), ("node", "{main}"))
# Both draw a comb: a corridor along the top, with a tooth under each of its cells.
PERL_COMB = r"""
my ($rows, $cols) = split ' ', join ' ', <STDIN>;
print "+--" x $cols, "+\n", "|  ", "   " x ($cols - 1), "|\n";
print "+  " x $cols, "+\n", "|  " x $cols, "|\n" for 2 .. $rows;
print "+--" x $cols, "+\n";
"""
NODE_COMB = r"""
module.exports = (rows, cols) => "+--".repeat(cols) + "+\n|  " + "   ".repeat(cols - 1) + "|\n"
    + ("+  ".repeat(cols) + "+\n" + "|  ".repeat(cols) + "|\n").repeat(rows - 1) + "+--".repeat(cols) + "+";
"""
FULL_LANGUAGE = b"""
from mazegrade.languages.language import Language, Program, add_language
from mazegrade.languages.starts import usual_starts
from mazegrade.model.program import Build
from mazegrade.sandbox.command import Command

class Perl(Language):
    title, suffixes = "Perl", (".pl",)

    def build(self, workspace, assignment, supplied):
        return Program(Build(True, "perl", "Left as it is"), usual_starts(Command(("perl", "a.pl")), assignment.run))

add_language("perl", Perl())
"""


def graded(tmp_path, files, **changes):
    return examined(write_project(tmp_path / "work", files), Assignment("test", cases=CASES, **changes))


def sizes(report):
    return [(maze.rows, maze.cols) for maze in report.mazes]


def test_a_language_is_held_until_the_assignment_describes_it(tmp_path):
    require_tool("perl")
    files = {"my maze.PL": PERL_COMB, "plot.py": "print()"}
    assert "written in Perl" in graded(tmp_path, files).checks[0].message
    report = graded(tmp_path, files, languages={"perl": PERL})
    assert sizes(report) == [(3, 4), (6, 5)]
    assert report.notes[0] == "Built with perl -c 'my maze.PL'. Started as perl 'my maze.PL', with the size on stdin."


def test_a_failed_build_quotes_the_error(tmp_path):
    require_tool("perl")
    report = graded(tmp_path, {"maze.pl": "if (1 {"}, languages={"perl": PERL})
    assert [result.status for result in results(report, "program.builds")] == ["failed"]
    assert "syntax error at maze.pl line 1" in str(report)


def test_the_program_is_the_file_that_no_other_imports(tmp_path):
    require_tool("node")
    files = {"maze.js": NODE_COMB, "go.js": 'console.log(require("./maze")(+process.argv[2], +process.argv[3]))'}
    report = graded(tmp_path, files, languages={"javascript": NODE})
    assert sizes(report) == [(3, 4), (6, 5)]
    assert "Started as node go.js, with the size as arguments" in report.notes[0]


def test_a_tool_is_seen_wherever_it_is_installed_and_its_neighbours_are_not(tmp_path_factory, tmp_path, monkeypatch):
    require_tool("perl")
    script = '#!/bin/sh\ntop=$(dirname "$0")/..\n[ -e "$top/answers" ] || exec perl "$top/lib/comb.pl"\n'
    prefix = write_project(
        tmp_path_factory.mktemp("tools"), {"bin/comb": script, "lib/comb.pl": PERL_COMB, "answers": ""}
    )
    (prefix / "bin/comb").chmod(0o755)
    languages = {"comb": SimpleLanguage((".comb",), ("comb", "{sources}"))}
    missing = graded(tmp_path, {"maze.comb": "comb"}, languages=languages)
    assert [(result.status, "needs comb" in result.message) for result in missing.checks] == [("error", True)]
    assignment = Assignment("test", run=RunRules(language="comb"), languages=languages)
    assert [need.found for need in needs(assignment) if need.name == "comb"] == [None]
    monkeypatch.setenv("PATH", f"{prefix / 'bin'}{os.pathsep}{os.environ['PATH']}")
    assert sizes(graded(tmp_path, {}, languages=languages)) == [(3, 4), (6, 5)]


def test_a_file_name_stays_a_name_in_a_shell_script(tmp_path):
    require_tool("perl")
    language = SimpleLanguage((".pl",), ("sh", "-c", "echo {rows} {cols} | perl {main}"))
    report = graded(tmp_path, {"-it's mine.pl": PERL_COMB}, languages={"perl": language})
    assert sizes(report) == [(3, 4), (6, 5)]


def test_a_plugin_adds_a_whole_language(tmp_path):
    require_tool("perl")
    report = graded(tmp_path, {"a.pl": PERL_COMB}, plugins=(Plugin("perl.py", FULL_LANGUAGE),))
    assert sizes(report) == [(3, 4), (6, 5)]
    assert "program.runs" not in faults(report)


def test_generated_manuals_do_not_make_a_project_javascript(tmp_path):
    files = {"Maze.java": "class Maze {}", "doc/element-list": "", "doc/jquery/ui.js": "let x;" * 99}
    assert detect_language(write_project(tmp_path, files), Assignment("test", languages={"js": NODE})) == "java"


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"run": RunRules(language="perl")}, "run.language: 'perl' is not one of java, c, cpp, python, js"),
        ({"students": {"s1": RunRules(harness="x")}}, "\"s1\".run.harness: 'x' is not one of maze-classes"),
        ({"languages": {"python": PERL}}, "languages.python: the grader has a language of that name"),
    ],
)
def test_unknown_and_taken_names_are_refused(changes, message):
    assignment = Assignment("test", run=RunRules(language="js", harness="maze-classes"), languages={"js": NODE})
    check_language_names(assignment)
    with pytest.raises(AssignmentError, match=message):
        check_language_names(replace(assignment, **changes))
