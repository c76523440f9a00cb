"""A messy download of each LMS, graded through to its import file."""

import pytest

from class_support import LOOP, PERFECT, RAR, RUBRIC, STYLE, assignment_in, csv_rows, tarred, write, write_tree, zipped
from mazegrade import UsageError, grade
from mazegrade.batch.grading import grade_class
from mazegrade.batch.options import Options

DEADLINE = '[deadline]\ndue = 2026-03-17T23:00:00\ntimezone = "Europe/Berlin"\nearly_bonus = 1\nlate_penalty = 3\n'
CANVAS_EXPORT = """Student,ID,SIS User ID,SIS Login ID,Section,Quiz (70),Mazes (71),Current Score
,,,,,,Manual Posting,
    Points Possible,,,,,5.00,10.00,(read only)
"Nested, Whole",11,0011,nested,A,4,,80
"Late, Loop",12,0012,tardy,A,5,,100
=Broken,13,0013,broken,A,,,
"Rar, Held",14,0014,held,B,3,7.00,60
"Absent, Partner",15,0015,partner,B,,,
"Absent, Wholly",16,0016,absent,B,,2.00,
"""


def graded(tmp_path, files, rules=RUBRIC, export=None, marks=None, **options):
    source = write(tmp_path / "download.zip", zipped(files))
    export, marks = export and write(tmp_path / "export.csv", export), marks and write(tmp_path / "mine.csv", marks)
    settings = Options(tmp_path / "out", jobs=1, gradebook=export, marks=marks, **options)
    outcome = grade_class(source, assignment_in(tmp_path, rules), settings)
    return outcome, csv_rows(tmp_path / "out" / outcome.upload.name)


def test_canvas(tmp_path):
    files = {
        "nestedwhole_11_501_My Work-1.zip": zipped({"w/in.zip": zipped({"m.json": PERFECT}), "__MACOSX/._w": "x"}),
        "nestedwhole_11_502_report.pdf": "%PDF-1.4",
        "lateloop_LATE_12_503_maze.tar-1.gz": tarred({"maze/m.json": LOOP}),
        "broken_13_504_work.zip": zipped({"m.json": PERFECT})[:60],
        "rarheld_14_505_work.rar": RAR,
        "dropped_17_506_m.json": PERFECT,
    }
    outcome, rows = graded(tmp_path, files, RUBRIC + DEADLINE, CANVAS_EXPORT, "student;partner\nnested;partner\n")
    assert rows == [
        ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", "Mazes (71)"],
        ["Points Possible", "", "", "", "", "10.00"],
        ["Nested, Whole", "11", "0011", "nested", "A", "10"],
        ["Late, Loop", "12", "0012", "tardy", "A", "6"],
        ["'=Broken", "13", "0013", "broken", "A", "0"],
        ["Absent, Partner", "15", "0015", "partner", "B", "10"],
    ]
    flagged = {report.submission for report in outcome.reports if report.attention}
    assert flagged == {"broken_13", "dropped_17", "lateloop_12", "rarheld_14"}
    assert "No time of submission is known for 6 of 6" in outcome.notices[0]
    [held] = [row for row in csv_rows(tmp_path / "out" / "grades.csv") if row[0] == "rarheld_14"]
    assert held[1:5] == ["Rar, Held", "", "10", "error"]

    _, rows = graded(tmp_path, files)
    assert rows[:3] == [
        ["Student", "ID", "Section", "mazes"],
        ["Points Possible", "", "", "10"],
        ["broken", "13", "", "0"],
    ]


def test_moodle_in_german(tmp_path):
    files = {
        "Früh Ganz_21_assignsubmission_file_/m.json": PERFECT,
        "Spät Schleife_22_assignsubmission_file/a.zip": zipped({"m.json": LOOP}),
        "Nur Text_23_assignsubmission_onlinetext/onlinetext.html": "<p>sorry</p>",
    }
    export = (
        "\ufeffID,Vollständiger Name,Status,Bewertung,Bestwertung,Bewertung kann geändert werden,"
        "Zuletzt geändert (Abgabe),Texteingabe online,Zuletzt geändert (Bewertung),Feedback als Kommentar\n"
        'Teilnehmer/in21,Früh Ganz,Abgegeben,,"10,00",Ja,"Sonntag, 15. März 2026, 09:00",=1+1,-,Gut\n'
        'Teilnehmer/in22,Spät Schleife,Abgegeben,,"10,00",Ja,"Dienstag, 17. März 2026, 23:01",,-,\n'
        'Teilnehmer/in23,Nur Text,Abgegeben,,"10,00",Ja,"Dienstag, 17. März 2026, 20:00",sorry,-,\n'
    )
    outcome, rows = graded(tmp_path, files, RUBRIC + DEADLINE, export)
    assert [report.score for report in outcome.reports] == [11, None, 3]
    assert [(row[0], row[3], *row[7:]) for row in rows[1:]] == [
        ("Teilnehmer/in21", "10", "'=1+1", "-", "Gut"),
        ("Teilnehmer/in22", "3", "", "-", "Marks: Connected 6 (of 6), No loop 0 (of 4). 1 day late (-3)."),
    ]
    assert "cut to it: Früh Ganz_21" in outcome.notices[-1]

    _, rows = graded(tmp_path, files)
    assert rows[0] == ["Identifier", "Full name", "Grade", "Last modified (grade)", "Feedback comments"]
    assert rows[1][:3] == ["Participant 21", "Früh Ganz", "10"]


def test_blackboard(tmp_path):
    files = {
        "Lab 4_again_attempt_2026-03-10-10-00-00.txt": "Name: Tried Again (again)\n",
        "Lab 4_again_attempt_2026-03-10-10-00-00_m.json": LOOP,
        "Lab 4_again_attempt_2026-03-18-10-00-00.txt": "Name: Tried Again (again)\n",
        "Lab 4_again_attempt_2026-03-18-10-00-00_m.zip": zipped({"m.json": PERFECT}),
        "Lab 4_on_time_attempt_2026-03-17-23-00-00_m.json": LOOP,
    }
    export = (
        '"Last Name"\t"First Name"\t"Username"\t"Last Access"\t"Total [Total Pts: up to 20 Score] |1"\t'
        '"Lab 4 [Total Pts: 20 Score] |2"\n"Again"\t"Tried"\t"again"\t""\t""\t"Needs Grading"\n'
        '"Time"\t"On"\t"on_time"\t""\t""\t"Needs Grading"\n'
    ).encode("utf-16")
    outcome, rows = graded(tmp_path, files, RUBRIC + DEADLINE, export)
    assert rows == [
        ["Last Name", "First Name", "Username", "Lab 4 [Total Pts: 20 Score] |2"],
        ["Again", "Tried", "again", "7"],
        ["Time", "On", "on_time", "6"],
    ]
    assert "out of 20" in outcome.notices[0]
    outcome, rows = graded(tmp_path, files, RUBRIC + DEADLINE, export, scale=True)
    assert ([row[-1] for row in rows[1:]], outcome.notices) == (["14", "12"], ())


def test_an_import_file_says_while_marks_are_outstanding_and_then_gives_way(tmp_path):
    files = {"whole_11_501_m.json": PERFECT}
    outcome, _ = graded(tmp_path, files, RUBRIC + STYLE)
    assert outcome.upload.name == "canvas-import-INCOMPLETE.csv"
    assert (tmp_path / "out" / "canvas-feedback-INCOMPLETE.zip").exists()
    marks = tmp_path / "out" / "marks.csv"
    edited = marks.read_bytes().replace(b"whole,,", b"whole,1.5,")
    marks.write_bytes(edited)
    _, rows = graded(tmp_path, files, RUBRIC + STYLE)
    assert [path.name for path in marks.parent.glob("*.zip")] == ["canvas-feedback.zip"]
    assert [row[-1] for row in rows[1:]] == ["12", "11.5"]
    assert [path.name for path in marks.parent.glob("*import*")] == ["canvas-import.csv"]
    assert marks.read_bytes() == edited


def test_repositories_named_by_login_go_into_the_gradebook(tmp_path):
    _, rows = graded(tmp_path, {"tardy/m.json": LOOP, "nested.json": PERFECT}, export=CANVAS_EXPORT, column="quiz")
    assert [(row[1], row[-1]) for row in rows] == [("ID", "Quiz (70)"), ("", "5.00"), ("11", "10"), ("12", "6")]


@pytest.mark.parametrize(
    ("name", "export", "marks", "cause"),
    [
        ("a_11_1_m.json", CANVAS_EXPORT.replace("Mazes", "Lab"), None, r"--column. The choices: Quiz \(70\); Lab"),
        ("a_99_1_m.json", CANVAS_EXPORT, None, "lists none of the students"),
        ("a_11_assignsubmission_file_m.json", CANVAS_EXPORT, None, "download is from Moodle"),
        ("a_11_1_m.json", "a,b\n1,2\n", None, "no header row"),
        ("a_11_1_m.json", CANVAS_EXPORT, "student,partner\npartnr,nested", 'nearest is "Absent, Partner_15"'),
        ("a_11_1_m.json", CANVAS_EXPORT, "student,days late\nabsent,1", "has no submission"),
    ],
)
def test_a_gradebook_that_does_not_fit_stops_the_run_before_any_work(tmp_path, name, export, marks, cause):
    source = write_tree(tmp_path / "class", {name: PERFECT})
    options = {"gradebook": write(tmp_path / "e.csv", export), "marks": marks and write(tmp_path / "m.csv", marks)}
    with pytest.raises(UsageError, match=cause):
        grade(source, assignment_in(tmp_path), tmp_path / "out", **options)
    assert not (tmp_path / "out").exists()


def test_an_override_grades_a_student_who_handed_in_nothing(tmp_path):
    marks = "student,override,reason\nabsent,4,sent by e-mail"
    _, rows = graded(tmp_path, {"held_14_1_w.rar": RAR}, export=CANVAS_EXPORT, marks=marks)
    assert [(row[1], row[-1]) for row in rows[2:]] == [("16", "4")]
