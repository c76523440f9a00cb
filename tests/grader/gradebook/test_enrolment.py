"""Whose each submission is, and what the LMS's own files say of them. No work is examined."""

import csv
import io
import zipfile

import pytest

from class_support import RUBRIC, assignment_in, write, write_tree
from mazegrade.errors import UsageError
from mazegrade.gradebook.final import final_report
from mazegrade.gradebook.roster import build_roster
from mazegrade.gradebook.uploads import feedback_zip, import_file, zip_bytes
from mazegrade.lms.download import open_download
from mazegrade.lms.people import names_agree
from mazegrade.model.report import CheckResult, MazeSummary, Report

DEADLINE = '[deadline]\ndue = 2026-03-17T23:00:00\ntimezone = "Europe/London"\nlate_penalty = 1\n'
TEAMS = {"Team A_12_assignsubmission_file/m": "whole", "Team B_13_assignsubmission_file/m": "loop"}
WORKSHEET = """Identifier,Full name,Status,Group,Grade,Maximum Grade,Last modified (submission),Last modified (grade)
Participant 12,Ann One,Submitted,Team B,,10,-,-
Participant 13,Bob Two,Submitted,Team_A,,10,-,-
Participant 14,Cy Three,Submitted,Team_A,,10,-,-
Participant 15,Di Four,No submission,Team C,,10,-,-
"""
CANVAS = 'Student,ID,Section,Mazes (1)\n"One, Ann",4701,A,\n"Two, Bob",4702,A,\n"Three, Cy",4703,A,\n'
CANVAS_TEAMS = {"team_1_4701_9001_m": "whole", "mazerunners_4703_9002_m": "loop"}
GROUP_SET = """name,canvas_user_id,user_id,login_id,sections,group_name,canvas_group_id,group_id
"One, Ann",4701,,one,A,Team_1,1,
"Two, Bob",4702,,two,A,Team_1,1,
"Three, Cy",4703,,three,A,Maze Runners!,2,
"""


class Graded:
    """Work that says "whole" earns 10, and any other 6."""

    def __init__(self, folder, files, export=None, marks=None, groups=None, rules=""):
        assignment = assignment_in(folder, RUBRIC + rules)
        texts = {"m.csv": marks, "e.csv": export, "g.csv": groups}
        marks, export, groups = (text and write(folder / name, text) for name, text in texts.items())
        with open_download(write_tree(folder / "class", files)) as download:
            self.roster = build_roster(download, assignment, marks, export, None, groups)
        self.reports = [final_report(self.examined(one.work), one, assignment) for one in self.roster.students]
        self.upload = import_file(self.reports, self.roster, assignment, False)
        self.listed = {one.entry.id: one.concerns[0] for one in self.roster.students if one.concerns}

    @staticmethod
    def examined(work):
        status = "passed" if any(path.read_text() == "whole" for _, path in work.items) else "failed"
        checks = (CheckResult("maze.connected", "passed", ""), CheckResult("maze.acyclic", status, ""))
        return Report("", "", mazes=(MazeSummary("2x2", "square", 2, 2, 3),), checks=checks, kind="output")

    @property
    def marks(self):
        """The import file, by the LMS's id."""
        header, *rows = csv.reader(io.StringIO(self.upload.text))
        key, grade = header.index("ID") if "ID" in header[1:] else 0, header.index(self.upload.column)
        return {row[key].split()[-1]: float(row[grade]) for row in rows if row[key]}

    @property
    def handed_back(self):
        archive = zipfile.ZipFile(io.BytesIO(zip_bytes(feedback_zip(self.reports, self.roster))))
        return {name: archive.read(name) for name in archive.namelist()}


@pytest.mark.parametrize(
    "worksheet",
    [
        WORKSHEET,
        WORKSHEET.replace("Identifier,Full name,Status,Group,Grade,Maximum Grade", "Id,Nazwa,Stan,Zespół,Ocena,Maks"),
        "\n".join(",".join(line.split(",")[:1] + line.split(",")[2:]) for line in WORKSHEET.splitlines()),
    ],
    ids=["English", "another language", "anonymous"],
)
def test_each_member_of_a_moodle_group_gets_its_mark(tmp_path, worksheet):
    graded = Graded(tmp_path, TEAMS, worksheet)
    assert (graded.marks, graded.listed, len(graded.reports)) == ({"12": 6, "13": 10, "14": 10}, {}, 3)


@pytest.mark.parametrize("worksheet", [None, WORKSHEET.replace("Group", "Other").replace("Team", "X")])
def test_a_moodle_group_whose_members_are_unknown_gives_nobody_a_mark(tmp_path, worksheet):
    graded = Graded(tmp_path, {**TEAMS, "Minotaurs_14_assignsubmission_file/m": "whole"}, worksheet)
    assert (graded.marks, len(graded.listed)) == ({}, 3)
    assert "worksheet" in graded.listed["Minotaurs_14"].remedy


def test_moodles_default_group_and_its_older_folder_for_each_member(tmp_path):
    worksheet = WORKSHEET.replace("Team C", "Default group")
    graded = Graded(tmp_path / "new", {"Default group_assignsubmission_file/m": "whole"}, worksheet)
    assert (graded.marks, list(graded.listed)) == ({"15": 10}, ["Di Four_15"])
    assert Graded(tmp_path / "old", {"Team B-Ann One_12_assignsubmission_file_/m": "loop"}, worksheet).marks == {
        "12": 6
    }


@pytest.mark.parametrize(
    ("marks", "expected"),
    [
        ("Team A_12,7,regraded,,\nCy Three,8,did more,,", {"12": 6, "13": 7, "14": 8}),
        ("Bob Two,,,,20", {"12": 6, "13": 2.5, "14": 10}),
        ("Bob Two,,,Ann One,\nDi Four,,,Team A_12,", {"12": 6, "13": 6, "14": 10, "15": 10}),
    ],
)
def test_the_marks_file_speaks_of_a_group_or_of_one_member(tmp_path, marks, expected):
    assert Graded(tmp_path, TEAMS, WORKSHEET, f"student,override,reason,partner,share\n{marks}").marks == expected


@pytest.mark.parametrize(
    ("export", "groups"),
    [(CANVAS, GROUP_SET), (None, GROUP_SET), (CANVAS, "student;group\nAnn One;team 1\n4702;team 1\n4703;MazeRunners")],
)
def test_each_member_of_a_canvas_group_gets_its_mark(tmp_path, export, groups):
    graded = Graded(tmp_path, CANVAS_TEAMS, export, groups=groups)
    assert (graded.marks, graded.listed) == ({"4701": 10, "4702": 10, "4703": 6}, {})


def test_canvas_groups_with_no_list_of_members_are_listed(tmp_path):
    graded = Graded(tmp_path, CANVAS_TEAMS, CANVAS)
    assert graded.marks == {"4701": 10}
    assert ["--groups" in concern.remedy for concern in graded.listed.values()] == [True, True]


def test_canvas_is_told_to_grade_individually_where_members_differ(tmp_path):
    graded = Graded(tmp_path, CANVAS_TEAMS, CANVAS, "student,override,reason\n4702,3,absent", GROUP_SET)
    assert graded.marks == {"4701": 10, "4702": 3, "4703": 6}
    assert "members of team_1_4701 have different marks" in graded.upload.notices[0]


def test_a_student_in_two_groups_is_an_error(tmp_path):
    with pytest.raises(UsageError, match="line 5: One, Ann is in two groups"):
        Graded(tmp_path, CANVAS_TEAMS, CANVAS, groups=GROUP_SET + '"One, Ann",4701,,one,A,Other,3,')


def test_a_number_beside_another_name_gives_no_mark_until_the_instructor_says_whose(tmp_path):
    files = {"oneann_4701_1_m": "whole", "twobobby_4703_2_m": "loop"}
    graded = Graded(tmp_path, files, CANVAS)
    assert (graded.marks, "Three, Cy" in graded.listed["twobobby_4703"].detail) == ({"4701": 10}, True)
    graded = Graded(tmp_path, files, CANVAS, "student,partner\n4702,twobobby_4703")
    assert (graded.marks, graded.listed, len(graded.reports)) == ({"4701": 10, "4702": 6}, {}, 2)


@pytest.mark.parametrize(
    ("written", "known", "agree"),
    [
        ("mullerzoe", "Zoë Müller", True),
        ("zo\udcc3\udcab", "Zoe", True),  # as an ASCII locale lists a file
        ("Zoe Mueller", "Müller, Zoë", True),
        ("mllerzo", "Müller, Zoë", True),
        ("Mu\u0308ller Zoe\u0308", "Zoë Müller", True),
        ("obrien-lakesoren", "Søren O'Brien-Lake", True),
        ("Ann Mary One", "One, Ann", True),
        ("oneann", "Ann Mary One", True),
        ("迷路太郎", "太郎 迷路", True),
        ("迷宮花子", "太郎 迷路", False),
        ("Ann Two", "Ann One", False),
        ("Student 12", "Student 1", False),
        ("Team A", "Ann One", False),
    ],
)
def test_names_agree_however_they_are_spelt(written, known, agree):
    assert names_agree(written, known) == agree


def test_ids_that_a_spreadsheet_saved_as_decimals_and_an_excused_student(tmp_path):
    export = CANVAS.replace("4701", "4701.0").replace("4702,A,", "4702.0,A,ex")
    files = {"oneann_4701_1_m": "whole", "twobob_4702_2_m": "whole", "threecy_4703_3_m": "whole"}
    graded = Graded(tmp_path, files, export, "student,override,reason\n4703.0,5,ill\n4702,1,copied")
    assert (graded.marks, list(graded.listed)) == ({"4701": 10, "4703": 5}, ["twobob_4702"])


@pytest.mark.parametrize(
    ("status", "mark", "listed"),
    [
        ("Submitted - Extension granted until: Friday, 20 March 2026, 11:00 PM - ", 10, False),
        ("Zur Bewertung abgegeben - Verlängertes Abgabeende bis: Mittwoch, 18. März 2026, 23:00", 9, False),
        ("Submitted - 1 day 23 hours late", 8, False),
        ("Submitted - 延長: 2026年 03月 20日 23:00", 8, True),
        ("Submitted for grading", 8, True),
    ],
)
def test_moodles_extension_stands_under_anonymous_marking(tmp_path, status, mark, listed):
    worksheet = (
        "Identifier,Status,Grade,Maximum Grade,Last modified (submission),Last modified (grade)\n"
        f'Participant 501,"{status}",,10,"Thursday, 19 March 2026, 10:00 PM",-\n'
        "Participant 502,Submitted - 2 hours late,,10,-,-\n"
    )
    graded = Graded(tmp_path, {"Participant_501_assignsubmission_file/m": "whole"}, worksheet, rules=DEADLINE)
    assert (graded.marks, bool(graded.listed), graded.reports[0].student) == ({"501": mark}, listed, "Participant")
    assert "Allow updating records" in graded.upload.notices[0]


@pytest.mark.parametrize(
    ("due", "submitted", "mark"),
    [
        ("2026-10-24T23:00:00", "2026-10-25T22:30", 9),  # 24.5 hours, but less than a day by the clock
        ("2026-10-24T23:00:00", "2026-10-25T23:01", 8),
        ("2026-03-28T23:00:00", "2026-03-29T23:30", 9),  # more than a day by the clock, but 23.5 hours
        ("2026-10-25T01:30:00", "2026-10-25T01:10+00:00", 9),  # in the repeated hour
    ],
)
def test_late_days_across_a_clock_change(tmp_path, due, submitted, mark):
    rules = DEADLINE.replace("2026-03-17T23:00:00", due)
    graded = Graded(tmp_path, {"a_11_1_m": "whole"}, marks=f"student,submitted\n11,{submitted}", rules=rules)
    assert graded.marks == {"11": mark}


def test_brightspace(tmp_path):
    files = {
        "71-5 - Zoë One - Mar 9, 2026 900 PM/m": "loop",
        "71-5 - Zoë One - Mar 18, 2026 1215 AM/m": "whole",
        "72-5 - Bob Two - 17 March 2026 2215 - m": "loop",
        "73-5 - Same Name - Mar 17, 2026 800 PM/m": "whole",
        "index.html": "",
    }
    export = (
        "OrgDefinedId,Username,Last Name,First Name,Mazes Points Grade <Numeric MaxPoints:10>,"
        "Quiz Points Grade <Numeric MaxPoints:5>,End-of-Line Indicator\n"
        "#072,#one,One,Zoe,,1,#\n#71,#two,Two,Bob,,2,#\n#3,#s1,Name,Same,,,#\n#4,#s2,Name,Same,,,#\n"
    )
    graded = Graded(tmp_path, files, export, rules=DEADLINE)
    assert graded.upload.text.splitlines() == [
        "OrgDefinedId,Username,Mazes Points Grade <Numeric MaxPoints:10>,End-of-Line Indicator",
        "#072,#one,9,#",
        "#71,#two,6,#",
    ]
    assert list(graded.listed) == ["Same Name_73"]
    assert "71-5 - Zoë One - Mar 18, 2026 1215 AM/feedback.html" in graded.handed_back
    assert Graded(tmp_path, files, export, "student,partner\ns2,Same Name_73").marks["#4"] == 10
    graded = Graded(tmp_path, files)
    assert (graded.upload, "--gradebook" in graded.roster.notices[-1]) == (None, True)


def test_the_feedback_zip_for_canvas_keeps_both_ids_and_adds_no_number(tmp_path):
    files = {"team_1_4701_9001_m": "whole", "twobob_LATE_4702_9002_a.txt": "loop", "twobob_LATE_4702_9003_w.zip": ""}
    pages = Graded(tmp_path, {**files, "threecy_4703_text.html": ""}).handed_back
    assert list(pages) == ["team1_4701_9001_feedback.html", "twobob_4702_9003_feedback.zip"]
    assert b"team_1" in pages["team1_4701_9001_feedback.html"]
    assert b"twobob" in zipfile.ZipFile(io.BytesIO(pages["twobob_4702_9003_feedback.zip"])).read("feedback.html")


def test_the_feedback_zip_for_moodle_gives_a_group_nothing_personal(tmp_path):
    pages = Graded(tmp_path / "alone", {"Ann One_12_assignsubmission_file/m": "whole"}).handed_back
    assert list(pages) == ["Ann One_12_assignsubmission_file_feedback.html"]
    graded = Graded(tmp_path, TEAMS, WORKSHEET, "student,override,reason\nCy Three,1,a private matter")
    [(name, page)] = graded.handed_back.items()
    assert (name, b"Team B" in page, b"Ann" in page) == ("Team B_13_assignsubmission_file_feedback.html", True, False)
    assert "Bob Two_13, Cy Three_14" in feedback_zip(graded.reports, graded.roster).notices[0]
