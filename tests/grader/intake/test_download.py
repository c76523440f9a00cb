from datetime import datetime

import pytest

from class_support import write, write_tree, zipped
from mazegrade.errors import UsageError
from mazegrade.lms.canvas import without_copy_mark
from mazegrade.lms.download import open_download


def listing(source, **options):
    """The LMS, the entries by id, and each entry's files with their text."""
    with open_download(source, **options) as download:
        files = {e.id: {name: p.read_text() for name, p in e.items if p.is_file()} for e in download.entries}
        return download.lms, {entry.id: entry for entry in download.entries}, files


def test_a_plain_folder_has_one_student_an_entry(tmp_path):
    names = ["a.txt", "B.zip", "clone/Main.java", ".DS_Store", ".git/x", "__MACOSX/x", "out_4_4_dfs.txt"]
    source = write_tree(tmp_path, dict.fromkeys([*names, "old/.mazegrade/results/x", "runs/new/x"], ""))
    lms, entries, _ = listing(source, skip={source.resolve() / "runs" / "new"})
    assert (lms, list(entries)) == (None, ["a.txt", "B.zip", "clone", "out_4_4_dfs.txt"])


def test_the_only_folder_is_a_wrapper_in_an_archive_and_a_student_in_a_folder(tmp_path):
    files = {"only/a.txt": "", "only/b.txt": ""}
    assert list(listing(write(tmp_path / "class.zip", zipped(files)))[1]) == ["a.txt", "b.txt"]
    assert list(listing(write_tree(tmp_path / "class", files))[1]) == ["only"]


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [("a.txt", "text", "mazegrade check"), ("a.zip", "PK\3\4", "cut off"), ("a.zip", zipped({}), "no submissions")],
)
def test_what_is_no_class_is_wrong_usage(tmp_path, name, content, cause):
    with pytest.raises(UsageError, match=cause):
        listing(write(tmp_path / name, content))


@pytest.mark.parametrize(
    ("renamed", "original"),
    [
        ("Maze-1.java", "Maze.java"),
        ("maze.tar-1.gz", "maze.tar.gz"),
        ("maze-2.tar.gz", "maze.tar.gz"),
        ("Makefile-12", "Makefile"),
        ("Maze-1-3.java", "Maze.java"),
        ("cs-146.zip", "cs-146.zip"),
        ("maze-1-final.txt", "maze-1-final.txt"),
    ],
)
def test_canvas_renames_are_undone(renamed, original):
    assert without_copy_mark(renamed) == original


def test_canvas(tmp_path):
    files = {
        "twofiles_11_901_Maze-1.java": "maze",
        "twofiles_11_902_my_7_8_notes.txt": "notes",
        "tardy_LATE_12_903_out.txt": "late",
        "résumé_again_13_99_Maze.java": "old",
        "résumé_again_13_100_Maze-1.java": "new",
        "sizes_14_905_maze-4.txt": "4",
        "sizes_14_906_maze-6.txt": "6",
        "linkonly_15_link.html": "",
        "sizes_16_907_out.txt": "a namesake",
        "my notes.txt": "",
    }
    lms, entries, found = listing(write(tmp_path / "submissions.zip", zipped(files)))
    assert lms == "canvas"
    assert found == {
        "twofiles_11": {"Maze.java": "maze", "my_7_8_notes.txt": "notes"},
        "tardy_12": {"out.txt": "late"},
        "résumé_again_13": {"Maze.java": "new"},
        "sizes_14": {"maze-4.txt": "4", "maze-6.txt": "6"},
        "linkonly_15": {},
        "sizes_16": {"out.txt": "a namesake"},
        "my notes.txt": {"my notes.txt": ""},
    }
    assert [entry.lms_id for entry in entries.values() if entry.late] == ["12"]
    assert "a link" in entries["linkonly_15"].held
    assert entries["my notes.txt"].lms_id is None
    assert len(listing(tmp_path / "submissions.zip", plain=True)[1]) == len(files)


@pytest.mark.parametrize(
    "names",
    [
        ["first_2026_12_01.txt", "second_2026_12_02.txt"],
        ["out_10_10_bfs.txt", "out_10_10_dfs.txt"],
        ["student_01_4_out.txt", "student_02_4_out.txt"],
    ],
)
def test_ordinary_names_with_numbers_are_not_taken_for_canvas(tmp_path, names):
    lms, entries, _ = listing(write_tree(tmp_path, dict.fromkeys(names, "")))
    assert (lms, list(entries)) == (None, names)


def test_anonymous_canvas(tmp_path):
    _, entries, _ = listing(write_tree(tmp_path, {"anon_aB3xZ_1_a.txt": "", "LATE_anon_12345_2_a.txt": ""}))
    assert {e.id: (e.late, e.lms_id) for e in entries.values()} == {
        "anon_aB3xZ": (False, None),
        "anon_12345": (True, None),
    }


def test_moodle_in_folders_or_flat_and_unpacked_into_a_wrapper(tmp_path):
    files = {
        "download/In Folder_21_assignsubmission_file_/a.txt": "a",
        "download/In Folder_21_assignsubmission_onlinetext_/onlinetext.html": "",
        "download/Newer Moodle_22_assignsubmission_file/b.txt": "b",
        "download/Flat 迷路_23_assignsubmission_file_c_1.txt": "c",
        "download/Flat 迷路_23_assignsubmission_file_d.txt": "d",
        "download/Text Only_24_assignsubmission_onlinetext/onlinetext.html": "",
    }
    lms, entries, found = listing(write_tree(tmp_path, files))
    assert lms == "moodle"
    assert found == {
        "In Folder_21": {"a.txt": "a"},
        "Newer Moodle_22": {"b.txt": "b"},
        "Flat 迷路_23": {"c_1.txt": "c", "d.txt": "d"},
        "Text Only_24": {},
    }
    assert [entry.student for entry in entries.values() if entry.held] == ["Text Only"]


def test_blackboard(tmp_path):
    files = {
        "Lab_4_s_again_attempt_2026-03-01-10-00-00.txt": "Name: Tried (Twice) Over (s_again)\r\nAssignment: Lab_4",
        "Lab_4_s_again_attempt_2026-03-01-10-00-00_old.txt": "old",
        "Lab_4_s_again_attempt_2026-03-02-09-00-00_new.txt": "new",
        "Lab_4_s_again_attempt_2026-03-03-09-00-00.txt": "Name: Tried (Twice) Over (s_again)\r\nComments: thanks",
        "Lab_4_s_noreceipt_attempt_2026-03-01-11-00-00_out.txt": "out",
    }
    lms, entries, found = listing(write_tree(tmp_path, files))
    assert (lms, found) == ("blackboard", {"s_again": {"new.txt": "new"}, "s_noreceipt": {"out.txt": "out"}})
    assert entries["s_again"].student == "Tried (Twice) Over"
    assert entries["s_again"].submitted == datetime(2026, 3, 2, 9)
    assert "holds no file" in entries["s_again"].remarks[0]


@pytest.mark.parametrize(
    ("name", "student", "file"),
    [
        ("team_1_4701_9001_a.txt", "team_1_4701", "a.txt"),
        ("rockets_12_4701_9001_a.txt", "rockets_12_4701", "a.txt"),
        ("team_1_LATE_4701_9001_a.txt", "team_1_4701", "a.txt"),
        ("team_1_4701_text.html", "team_1_4701", None),
        ("ann_4701_9001_1_a.txt", "ann_4701", "1_a.txt"),
        ("teama_4701_9001_2026_a.txt", "teama_4701", "2026_a.txt"),
    ],
)
def test_a_canvas_groups_name_may_end_in_a_number(tmp_path, name, student, file):
    assert listing(write_tree(tmp_path, {name: ""}))[2] == {student: {file: ""} if file else {}}


@pytest.mark.parametrize(
    ("names", "students"),
    [
        ("submissions/ann.txt submissions/bob.txt", "ann.txt bob.txt"),
        ("hw4/ann/Main.java hw4/bob.zip hw4/cy/maze.py list.csv", "ann bob.zip cy list.csv"),
        (
            "Section_1/ann/Main.java Section_1/cy.txt sec2/ann/Main.java sec2/bob.py",
            "bob.py cy.txt sec2/ann Section_1/ann",
        ),
        ("all/SectionA/ann.txt all/SectionB/bob.txt", "ann.txt bob.txt"),
        ("mon/a_11_901_m.txt mon/b_12_902_m.txt tue/c_13_903_m.txt", "a_11 b_12 c_13"),
        ("ann/Maze.java ann/Wall.java ann/notes.txt", "ann"),
        ("ann/part1/maze.py ann/part2/maze.py ann/part3/maze.py", "ann"),
        ("ann/out_4x4.txt ann/out_8x8.txt", "ann"),
        ("submissions/src/Main.java submissions/README.md", "submissions"),
        ("ann_section1/dfs.txt ann_section1/bfs.txt bob_section2/maze.txt", "ann_section1 bob_section2"),
        ("ann/first.txt ann/second.txt bob/first.txt bob/second.txt", "ann bob"),
        ("ann/maze_10_20_out.txt bob/maze_30_40_out.txt", "ann bob"),
    ],
)
def test_wrappers_and_sections_are_opened_and_a_students_own_folder_is_not(tmp_path, names, students):
    _, entries, _ = listing(write_tree(tmp_path, dict.fromkeys(names.split(), "")))
    assert list(entries) == students.split()
    assert [entry.id for entry in entries.values() if entry.remarks] == []


def test_sections_may_be_zips(tmp_path):
    files = {"Section 1.zip": zipped({"a_11_901_m.txt": "a"}), "Section 2.zip": zipped({"b_12_902_m.txt": "b"})}
    assert listing(write_tree(tmp_path, files))[2] == {"a_11": {"m.txt": "a"}, "b_12": {"m.txt": "b"}}


def test_a_folder_that_may_hold_several_students_is_listed_and_depth_settles_it(tmp_path):
    source = write_tree(tmp_path, dict.fromkeys(["mon/ann.txt", "mon/bob.txt", "tue/cy.txt", "tue/di.txt"], ""))
    assert ["--depth 1" in entry.remarks[0] for entry in listing(source)[1].values()] == [True, True]
    assert list(listing(source, depth=1)[1]) == ["ann.txt", "bob.txt", "cy.txt", "di.txt"]
    assert [entry.remarks for entry in listing(source, depth=0)[1].values()] == [(), ()]


def test_brightspace_says_what_only_an_earlier_attempt_holds_and_guesses_no_date(tmp_path):
    files = ["1-5 - A - Mar 1, 2026 900 AM/Cell.java", "1-5 - A - Mar 1, 2026 100 PM/Main.java"]
    files += ["2-5 - B - 3-4-2026 900 AM/a.txt", "2-5 - B - 4-3-2026 900 AM/a.txt"]
    _, entries, found = listing(write_tree(tmp_path, dict.fromkeys(files, "")))
    assert (found["A_1"], "Cell.java" in entries["A_1"].remarks[0]) == ({"Main.java": ""}, True)
    assert "cannot be read" in entries["B_2"].held
