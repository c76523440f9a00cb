from datetime import datetime

import pytest

from class_support import RUBRIC, STYLE, assignment_in, write
from mazegrade.errors import UsageError
from mazegrade.gradebook.marks_file import read_marks
from mazegrade.lms.csv_table import csv_text
from mazegrade.lms.times import parse_time


def read(tmp_path, content, names=()):
    assignment = assignment_in(tmp_path, RUBRIC + STYLE)
    return read_marks(write(tmp_path / "marks.csv", content), assignment, names)


@pytest.mark.parametrize(
    "content",
    [
        "student,Style (out of 2),override,reason\nrésumé,1.5,,\nblank,,,\n",
        '\ufeffstudent,style\r\nrésumé,"1,5"\r\n',
        "Student;STYLE;\r\nrésumé;1,5;\r\n;;\r\n".encode("cp1252"),
        "student;style\rrésumé;1,5\r".encode("mac_roman"),
        "student\tstyle\nrésumé\t1.50E+00\n".encode("utf-16"),
        "sep=;\nMarks, week 4\n\n style ; student \n 1,5 ; résumé \n",
    ],
)
def test_marks_however_a_spreadsheet_saved_them(tmp_path, content):
    rows, notices = read(tmp_path, content, ["résumé"])
    assert ([(row.student, row.given) for row in rows], notices) == ([("résumé", {"Style": 1.5})], [])


@pytest.mark.parametrize(("name", "code_page"), [("лабиринт", "cp1251"), ("迷路", "cp932"), ("ścieżka", "cp1250")])
def test_the_class_list_tells_the_code_page(tmp_path, name, code_page):
    [row], _ = read(tmp_path, f"student;feedback\n{name};{name}!\n".encode(code_page), [name, "plain"])
    assert (row.student, row.feedback) == (name, f"{name}!")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("student,style\n\na,good\n", 'line 3: Style is "good"'),
        ("student,style\na,nan\n", "not a plain number"),
        ("student,style\na,2.5\n", "above 2"),
        ("student,style\na,1,5\n", "more cells than headings"),
        ("student,style,feedback\na,1,5,\n", "more cells than headings"),
        ('student,feedback\na,"open\nb,lost\n', "never closed"),
        ("student,override\na,5\n", "needs a reason"),
        ("student,override,reason\na,-5,late\n", "below 0"),
        ("student,overide\na,5\n", 'Did you mean "override"'),
        ("student,style,Style\na,1,2\n", "two columns"),
        ("student,style\n,1\n", "names no student"),
        ("student,submitted\na,2026-03-01 10:00\n", "no deadline.due"),
        ("who,style\na,1\n", '"student" column'),
        (b"PK\3\4xl/workbook", "Save it as CSV"),
    ],
)
def test_a_slip_is_an_error_that_names_its_cause(tmp_path, content, cause):
    with pytest.raises(UsageError, match=cause):
        read(tmp_path, content)


def test_a_column_of_the_instructors_own_is_mentioned(tmp_path):
    rows, [notice] = read(tmp_path, "student,tutor group\na,Monday\n")
    assert (rows, "tutor group" in notice) == ([], True)


@pytest.mark.parametrize(
    "text",
    [
        "2026-03-17T00:05",
        "2026/3/17 0:05",
        "17.03.2026 00:05:00",
        "3/17/26 12:05 AM",
        "17/03/2026 00:05",
        "Tuesday, 17 March 2026, 12:05\u202fAM",
        "Tuesday, March 17, 2026, 12:05 am",
        "Dienstag, 17. März 2026, 00:05",
        "martes, 17 de marzo de 2026, 00:05",
    ],
)
def test_times_as_they_are_written(text):
    assert parse_time(text) == datetime(2026, 3, 17, 0, 5)


def test_a_weekday_is_no_month():
    assert parse_time("mardi 7 juillet 2026, 13:05") == datetime(2026, 7, 7, 13, 5)


@pytest.mark.parametrize(
    ("text", "cause"),
    [("3/4/2026 10:00", "day or the month first"), ("2026-03-04", "time of day"), ("31.2.2026 10:00", "not a date")],
)
def test_a_time_is_never_guessed(text, cause):
    with pytest.raises(ValueError, match=cause):
        parse_time(text)


def test_no_text_becomes_a_formula():
    cells = ["=1+1", " +x", "-x", "@x", "\t=x", "a;=x", "-", "-3", -3.0, "a-b"]
    assert csv_text([cells]) == "'=1+1,'+x,'-x,'@x,'=x,a;'=x,-,-3,-3,a-b\r\n"
