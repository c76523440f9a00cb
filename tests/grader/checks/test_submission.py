import pytest

from mazegrade.checks.submission import required_files
from mazegrade.model.assignment import Assignment, SubmissionRules
from mazegrade.model.evidence import Evidence
from mazegrade.model.program import Build

BUILT = Build(True, "cpp", "make")


def verdicts(rules, build=BUILT, **evidence):
    findings = required_files.judge(Evidence(Assignment("a", submission=rules), build=build, **evidence), ())
    return [(finding.part, finding.status) for finding in findings]


@pytest.mark.parametrize(
    ("pattern", "name", "status"),
    [
        ("makefile", "src/Makefile", "passed"),
        ("makefile | *.dsp", "maze.DSP", "passed"),
        ("docs/*.pdf", "project/docs/Report.pdf", "passed"),
        ("docs/*.pdf", "report.pdf", "failed"),
        ("makefile", "makefile.bak", "failed"),
        ("readme*", "readme/Main.java", "failed"),
    ],
)
def test_required_files(pattern, name, status):
    assert verdicts(SubmissionRules(files=(pattern,)), file_names=(name,)) == [("files", status)]


@pytest.mark.parametrize(
    ("texts", "status"),
    [
        (("int x;", "// ON MY HONOR:"), "passed"),
        (("/* On my   *\n * honor    */",), "passed"),
        (("# on\n#\tmy\u00a0honor",), "passed"),
        (("// On my", "// honor"), "failed"),
        (("// upon my honorary degree",), "failed"),
        ((), "failed"),
    ],
)
def test_required_text(texts, status):
    assert verdicts(SubmissionRules(text=("On my honor",)), source_texts=texts) == [("text", status)]


def test_files_and_text_are_judged_apart_and_even_when_the_build_failed():
    rules = SubmissionRules(files=("makefile",), text=("pledge",))
    found = verdicts(rules, Build(False, "cpp", "make"), source_texts=("pledge",))
    assert found == [("files", "failed"), ("text", "passed")]


def test_it_is_left_out_for_output_files_and_where_nothing_is_required():
    assert verdicts(SubmissionRules(files=("makefile",)), build=None) == []
    assert verdicts(SubmissionRules()) == []
