from datetime import datetime

import pytest

from class_support import write, write_tree, zipped
from mazegrade.errors import UsageError
from mazegrade.intake.download import open_download
from mazegrade.intake.lms_names import without_copy_mark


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
