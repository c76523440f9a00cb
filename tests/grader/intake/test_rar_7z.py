import sys

import pytest

from archive_support import rar4, rar5, seven_zip
from class_support import read_tree, write, zipped
from mazegrade.intake import Unopenable, open_submission, opening
from mazegrade.intake.allowance import Allowance

try:
    import libarchive  # noqa: F401
except (ImportError, OSError, AttributeError, TypeError):
    pytest.skip("libarchive is not installed", allow_module_level=True)

FILES = {"work/Main.java": b"class Main {}", "work/data/é.txt": b"maze " * 30_000}
UNWRAPPED = {name.removeprefix("work/"): content for name, content in FILES.items()}


def opened(tmp_path, data):
    with open_submission(write(tmp_path / "handed-in", data)) as work:
        return read_tree(work.path)


def refusal(tmp_path, data):
    with pytest.raises(Unopenable) as caught:
        opened(tmp_path, data)
    return caught.value


each_format = pytest.mark.parametrize("pack", [seven_zip, rar4, rar5])


@each_format
def test_it_opens_alone_or_inside_a_zip(tmp_path, pack):
    assert opened(tmp_path, pack(FILES)) == UNWRAPPED
    assert opened(tmp_path, zipped({"inner": pack(FILES)})) == UNWRAPPED


@each_format
def test_nothing_lands_outside(tmp_path, pack):
    assert opened(tmp_path, pack({"../a.txt": b"a", "/b.txt": b"b"})) == {"a.txt": b"a", "b.txt": b"b"}


@each_format
@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({"big": bytes(2 << 20)}, "1 MB"),
        ({".git/big": bytes(5 << 20)}, "1 MB"),
        ({str(n): b"x" for n in range(6)}, "5 files"),
        ({f".git/{n}": b"x" for n in range(21)}, "5 files"),
    ],
)
def test_the_limits_are_those_of_a_zip(tmp_path, monkeypatch, pack, files, cause):
    monkeypatch.setattr(opening, "SUBMISSION", Allowance(megabytes=1, files=5))
    found = refusal(tmp_path, pack(files))
    assert (cause in str(found), found.held) == (True, False)


@each_format
def test_an_archive_that_is_cut_off_is_held(tmp_path, pack):
    data = pack(FILES)
    assert refusal(tmp_path, data[: len(data) // 2]).held


def test_a_bad_checksum_in_a_7z_is_held(tmp_path):
    assert refusal(tmp_path, seven_zip(FILES, "compression=store").replace(b"class Main", b"class Mian")).held


def test_a_password_is_held(tmp_path):
    found = refusal(tmp_path, rar4(FILES, flags=0x04))
    assert (found.held, "password" in str(found)) == (True, True)


def test_without_the_library_it_is_held(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "libarchive", None)
    found = refusal(tmp_path, rar4(FILES))
    assert (found.held, "libarchive13" in str(found)) == (True, True)
