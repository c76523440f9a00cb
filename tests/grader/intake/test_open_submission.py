import gzip
import os
import resource
import stat
import struct
import subprocess
import sys
import tarfile
import zipfile
import zlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from class_support import RAR, read_tree, tarred, write, write_tree, zipped
from mazegrade.errors import UsageError
from mazegrade.intake import Unopenable, open_submission, opening
from mazegrade.intake.allowance import Allowance

MAIN = b"class Main { public static void main(String[] a) {} }"


def opened(path):
    with open_submission(path) as found:
        return read_tree(found.path), " ".join(found.remarks)


def refusal(path):
    with pytest.raises(Unopenable) as caught, open_submission(path):
        pass
    return caught.value


def test_an_output_file_is_used_where_it_lies(tmp_path):
    path = write(tmp_path / "out.txt", "+-+")
    with open_submission(path) as found:
        assert (found.id, found.path) == ("out.txt", path)


def test_a_lone_source_file_is_a_project_that_is_removed_afterwards(tmp_path):
    with open_submission(write(tmp_path / "Main.java", MAIN)) as found:
        assert read_tree(found.path) == {"Main.java": MAIN}
    assert not found.path.exists()


def test_a_missing_path_is_wrong_usage(tmp_path):
    with pytest.raises(UsageError, match="absent"):
        opened(tmp_path / "absent")


@pytest.mark.parametrize(
    ("name", "pack"),
    [
        ("work.zip", zipped),
        ("work.tar.gz", tarred),
        ("work.tar", lambda files: tarred(files, "w")),
        ("work.tar.bz2", lambda files: tarred(files, "w:bz2")),
        ("work.txz", lambda files: tarred(files, "w:xz")),
        ("really a tar.zip", tarred),
        ("no-extension", zipped),
        ("twice.tgz", lambda files: gzip.compress(tarred(files))),
        ("exported.jar", zipped),
    ],
)
def test_wrappers_and_clutter_go_from_every_kind_of_archive(tmp_path, name, pack):
    files = {"My Project/My Project/Main.java": MAIN, "My Project/.DS_Store": b"x", "__MACOSX/._Main.java": b"x"}
    assert opened(write(tmp_path / name, pack(files))) == ({"Main.java": MAIN}, "")


def test_an_exported_project_inside_a_zip_comes_up_beside_the_report(tmp_path):
    report = zipped({"word/document.xml": "text"})
    inner = zipped({"Maze/src/Main.java": MAIN, "Maze/lib/data.zip": b"kept"})
    files, _ = opened(write(tmp_path / "a.zip", zipped({"all/export.zip": inner, "all/report.docx": report})))
    assert files == {"src/Main.java": MAIN, "lib/data.zip": b"kept", "report.docx": report}


@pytest.mark.parametrize(
    "files",
    [
        {"src/Main.java": MAIN},
        {"edu/maze/Main.java": b"package edu.maze;" + MAIN},
        {"maze/__init__.py": b"", "maze/__main__.py": b""},
    ],
)
def test_a_source_folder_or_package_is_no_wrapper(tmp_path, files):
    assert opened(write(tmp_path / "a.zip", zipped(files)))[0] == files


def test_a_backup_beside_the_sources_stays_packed(tmp_path):
    files = {"Main.java": MAIN, "old.zip": zipped({"Main.java": MAIN + b"//"})}
    found, remarks = opened(write_tree(tmp_path / "work", files))
    assert found == files
    assert "old.zip was left packed" in remarks


def test_a_test_handed_in_both_loose_and_packed_is_there_once(tmp_path):
    files = {"MainTest.java": b"t", "all.zip": zipped({"src/Main.java": MAIN, "test/MainTest.java": b"t"})}
    assert set(opened(write_tree(tmp_path / "work", files))[0]) == {"src/Main.java", "test/MainTest.java"}
    assert read_tree(tmp_path / "work") == files


def test_windows_separators_and_folders_listed_as_files(tmp_path):
    files = {"P": b"", "P\\src\\": b"", "P\\src\\Main.java": MAIN, "P\\README": b"r"}
    assert set(opened(write(tmp_path / "a.zip", zipped(files)))[0]) == {"src/Main.java", "README"}


@pytest.mark.parametrize(
    ("raw", "name"),
    [("迷路.txt".encode(), "迷路.txt"), ("é.txt".encode("cp437"), "é.txt"), ("e\u0301.txt".encode(), "é.txt")],
)
def test_zip_names_without_the_unicode_flag(tmp_path, raw, name):
    placeholder = "Q" * len(raw)
    data = zipped({placeholder: "maze"}).replace(placeholder.encode(), raw)
    assert opened(write(tmp_path / "a.zip", data))[0] == {name: b"maze"}


def test_a_shift_jis_name_is_not_split_at_its_second_byte(tmp_path):
    raw = "p/表.txt".encode("cp932")
    data = zipped({"Q" * len(raw): "maze", "p/b.txt": "b"}).replace(b"Q" * len(raw), raw)
    assert [name for name in opened(write(tmp_path / "a.zip", data))[0] if "/" in name] == []


def test_the_unicode_path_field_wins_over_the_legacy_name(tmp_path):
    info, name = zipfile.ZipInfo("legacy.txt"), "лабиринт.txt".encode()
    info.extra = struct.pack("<HHBI", 0x7075, 5 + len(name), 1, zlib.crc32(b"legacy.txt")) + name
    assert set(opened(write(tmp_path / "a.zip", zipped({info: "maze"})))[0]) == {"лабиринт.txt"}


def test_a_legacy_tar_name_and_an_overlong_one(tmp_path):
    data = tarred({"é.txt": "a", "n" * 300 + ".txt": "b"}, format=tarfile.GNU_FORMAT, encoding="latin-1")
    assert opened(write(tmp_path / "a.tgz", data))[0] == {"é.txt": b"a", "n" * 251 + ".txt": b"b"}


@pytest.mark.parametrize("pack", [zipped, tarred])
def test_no_entry_lands_outside_by_its_path(tmp_path, pack):
    outside = tmp_path / "outside.txt"
    names = [str(outside), "../" * 12 + str(outside), "..\\up.txt", "C:\\drive.txt"]
    files, remarks = opened(write(tmp_path / "a", pack(dict.fromkeys(names, "x"))))
    assert not outside.exists()
    assert {"up.txt", "drive.txt", str(outside).lstrip("/")} == set(files)
    assert "pointed out of the archive" in remarks


def test_no_entry_lands_outside_by_a_link_and_inner_links_become_copies(tmp_path):
    private = write(tmp_path / "private" / "marks.txt", "private")
    entries = {
        "door": (tarfile.SYMTYPE, str(private.parent)),
        "door/marks.txt": "overwritten",
        "peek": (tarfile.SYMTYPE, "../" * 12 + str(private)),
        "hard": (tarfile.LNKTYPE, str(private)),
        "pipe": (tarfile.FIFOTYPE, ""),
        "sub/soft": (tarfile.SYMTYPE, "../own.txt"),
        "own.txt": "own",
        "twin": (tarfile.LNKTYPE, "own.txt"),
    }
    files, remarks = opened(write(tmp_path / "a.tgz", tarred(entries)))
    assert files == {"door/marks.txt": b"overwritten", "own.txt": b"own", "sub/soft": b"own", "twin": b"own"}
    assert private.read_text() == "private"
    assert "peek" in remarks


def test_links_out_of_a_zip_or_a_cloned_repository_are_left_out(tmp_path):
    private = write(tmp_path / "private.txt", "private")
    link = zipfile.ZipInfo("out.txt")
    link.external_attr = (stat.S_IFLNK | 0o777) << 16
    clone = write_tree(tmp_path / "clone", {"Main.java": MAIN, ".git/config": "x"})
    (clone / "out.txt").symlink_to(private)
    for path in (clone, write(tmp_path / "a.zip", zipped({link: str(private), "Main.java": MAIN}))):
        files, remarks = opened(path)
        assert (files, "out.txt" in remarks) == ({"Main.java": MAIN}, True)


def test_a_script_stays_executable(tmp_path):
    script = zipfile.ZipInfo("run.sh")
    script.external_attr = 0o104755 << 16
    with open_submission(write(tmp_path / "a.zip", zipped({script: "true"}))) as found:
        assert stat.S_IMODE((found.path / "run.sh").stat().st_mode) == 0o755


TWO_FILES = {"a.txt": "a" * 512, "b.txt": "b" * 2000}


@pytest.mark.parametrize(
    ("name", "data", "cause"),
    [
        ("a.zip", b"", "empty"),
        ("a.zip", b"some text", "not a zip"),
        ("a.zip", zipped(TWO_FILES)[:-30], "cut off"),
        ("a.zip", zipped({zipfile.ZipInfo("a.txt"): "stored"}).replace(b"stored", b"stOred"), "CRC"),
        ("a.tgz", tarred(TWO_FILES)[:-4], "cut off"),
        ("a.tar", tarred(TWO_FILES, "w")[:1024], "no end mark"),
        ("a.tar", tarred(TWO_FILES, "w")[:2000], "cut off"),
        ("a.tgz", tarred({"n" * 100_000: "x"}), "oversized header"),
        ("a.zip", zipped({"a": "file", "a/b": "file"}), "a file and a folder"),
        ("a.zip", zipped({"d/" * 41 + "a": "x"}), "40 folders"),
        ("a.zip", zipped({"README.txt": "r", "code.zip": b"PK\x03\x04 cut"}), "code.zip: it is cut off"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_broken_archive_is_refused_with_its_cause(tmp_path, name, data, cause):
    found = refusal(write(tmp_path / name, data))
    assert cause in str(found)
    assert not found.held


def locked():
    data = bytearray(zipped({"Main.java": MAIN}))
    data[data.index(b"PK\x01\x02") + 8] |= 1
    return bytes(data)


@pytest.mark.parametrize(
    ("name", "data", "cause"),
    [
        ("a.rar", RAR, "rar"),
        ("a.zip", RAR, "rar"),
        ("a.7z", b"7z\xbc\xaf\x27\x1c", "7z"),
        ("a.zip", zipped({"notes.txt": "r", "code.rar": RAR}), "code.rar"),
        ("a.zip", locked(), "password"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_only_a_person_can_open_is_held(tmp_path, name, data, cause):
    found = refusal(write(tmp_path / name, data))
    assert cause in str(found)
    assert found.held


def test_an_unopenable_extra_does_not_cost_the_sources_beside_it(tmp_path):
    files, remarks = opened(write_tree(tmp_path / "work", {"Main.java": MAIN, "pictures.rar": RAR}))
    assert "Main.java" in files
    assert "pictures.rar" in remarks


def test_archives_nest_five_deep_and_no_more(tmp_path):
    data = zipped({"Main.java": MAIN})
    for _ in range(4):
        data = zipped({"inner.zip": data})
    assert opened(write(tmp_path / "five.zip", data))[0] == {"Main.java": MAIN}
    assert "5 deep" in str(refusal(write(tmp_path / "six.zip", zipped({"inner.zip": data}))))


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: zipped({"big": bytes(2 << 20)}), "1 MB"),
        (lambda: gzip.compress(bytes(b"x" * (2 << 20))), "1 MB"),
        (lambda: tarred({".git/big": bytes(5 << 20), "a": "a"}), "1 MB"),
        (lambda: zipped({f"{n}.zip": zipped({f"part{n}": bytes(400_000)}) for n in range(3)}), "1 MB"),
        (lambda: tarred({"big": bytes(600_000), "copy": (tarfile.LNKTYPE, "big")}), "1 MB"),
        (lambda: zipped({str(n): "" for n in range(51)}), "50 files"),
        (lambda: zipped({f"{n}/a/b/c/d/e": "" for n in range(10)}), "50 files"),
        (lambda: zipped({f".git/{n:0>200}": "" for n in range(1200)}), "50 files"),
        (lambda: tarred({f".git/{n}": "" for n in range(300)}), "50 files"),
    ],
)
def test_limits_hold_over_all_of_a_submissions_archives(tmp_path, monkeypatch, make, cause):
    monkeypatch.setattr(opening, "SUBMISSION", Allowance(megabytes=1, files=50))
    assert cause in str(refusal(write(tmp_path / "bomb", make())))


def test_a_disk_that_takes_no_more_is_not_the_students_fault(tmp_path):
    path = write(tmp_path / "a.zip", zipped({"a.txt": bytes(100_000)}))
    script = "import sys, mazegrade.intake as i\nwith i.open_submission(sys.argv[1]): pass"
    run = subprocess.run(
        [sys.executable, "-B", "-c", script, path],
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096)),
    )
    assert run.stderr.splitlines()[-1].startswith("OSError")


@settings(max_examples=150)
@given(
    st.sampled_from([zipped({zipfile.ZipInfo("d/a.txt"): "maze"}), tarred({"é/a.txt": "maze"}, "w")[:3072]]),
    st.lists(st.tuples(st.integers(0, 3071), st.integers(0, 255)), min_size=1, max_size=4),
)
def test_a_damaged_archive_opens_or_is_refused(tmp_path_factory, data, changes):
    damaged = bytearray(data)
    for position, byte in changes:
        damaged[position % len(data)] = byte
    try:
        with open_submission(write(tmp_path_factory.getbasetemp() / f"damaged{os.getpid()}.zip", damaged)) as found:
            assert found.path.is_dir()
    except Unopenable as error:
        assert "cannot be opened" in str(error)


def test_a_link_to_a_folder_of_the_project_is_a_copy_of_it(tmp_path):
    files = {"lib/include/maze.h": "int size;", "solver/main.c": "int main() {}"}
    links = {"solver/include": "../lib/include", "solver/up": "..", "solver/out": "../.."}
    project = write_tree(tmp_path / "project", files)
    for name, target in links.items():
        (project / name).symlink_to(target)
    archive = write(tmp_path / "a.tgz", tarred(files | {name: (tarfile.SYMTYPE, to) for name, to in links.items()}))
    for path in (project, archive):
        with open_submission(path) as opened:
            assert sorted(read_tree(opened.path)) == ["lib/include/maze.h", "solver/include/maze.h", "solver/main.c"]
            assert "solver/up" in opened.remarks[0] and "solver/out" in opened.remarks[0]
