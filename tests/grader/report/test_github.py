from dataclasses import replace

from markdown_it import MarkdownIt

from mazegrade.model.report import CheckResult, Report
from mazegrade.report.github import annotations, step_summary
from page_support import LOOP, MARKUP, PERFECT, report_of
from support import mazegrade


def report_with(*checks):
    return Report("maze.txt", "mazes", 0, 100, checks=checks)


def test_a_fault_is_annotated_once_at_its_line():
    (line,) = annotations(report_of(f"{PERFECT}\n{LOOP}\n{LOOP}")).splitlines()
    assert line.startswith("::error file=maze.txt,line=9,title=maze.acyclic [3x3 #2] and 1 more::A loop of 4 cells")
    assert annotations(report_of(PERFECT)) == ""


def test_what_a_program_printed_names_no_file():
    assert annotations(replace(report_of(LOOP), kind="program")).startswith("::error title=")


def test_data_and_properties_are_escaped():
    result = CheckResult("maze.size", "warning", "5%\n::add-mask::x", case="a::b", source="x,y:z.txt", line=2)
    expected = "::warning file=x%2Cy%3Az.txt,line=2,title=maze.size [a%3A%3Ab]::5%25%0A::add-mask::x\n"
    assert annotations(report_with(result)) == expected


def test_ten_of_each_level_and_a_summary_within_a_mebibyte():
    checks = [
        CheckResult("maze.size", status, "𝕏" * 9000, solver=str(number), detail="`" * 9000)
        for status in ("failed", "warning")
        for number in range(60)
    ]
    levels = [line.split()[0] for line in annotations(report_with(*checks)).splitlines()]
    assert levels == ["::error"] * 10 + ["::warning"] * 10
    for long in (checks, [replace(check, message="", detail="`" * 1990 + "𝕏" * 9000) for check in checks]):
        assert len(step_summary(report_with(*long)).encode()) < 2**20


def test_a_students_text_stays_text_in_the_summary():
    text = f"[link](x) {MARKUP}\n```\n# heading\n````\n<b>"
    html = MarkdownIt().render(step_summary(report_with(CheckResult("maze.size", "failed", text, text, detail=text))))
    assert [tag for tag in ("<a", "<img", "<b>", "<h1") if tag in html] == []
    assert html.count("<pre>") == 1


def test_check_on_github_annotates_and_appends_a_summary(tmp_path, monkeypatch):
    summary = tmp_path / "summary.md"
    summary.write_text("An earlier step.\n")
    monkeypatch.setenv("GITHUB_ACTIONS", "true")
    monkeypatch.setenv("GITHUB_STEP_SUMMARY", str(summary))
    lines = mazegrade("check", "-", input=LOOP, cwd=tmp_path).stdout.splitlines()
    token = lines[0].removeprefix("::stop-commands::")
    assert lines[-2] == f"::{token}::"
    assert lines[-1].startswith("::error ")
    assert summary.read_text(encoding="utf-8").startswith("An earlier step.\n## stdin: ")
    assert "A loop of 4 cells" in summary.read_text(encoding="utf-8")
