import struct
import sys
import zlib

import pytest

from class_support import read_tree, write, zipped
from mazegrade.intake import Unopenable, open_submission, opening
from mazegrade.intake.allowance import Allowance

try:
    import libarchive
except (ImportError, OSError, AttributeError, TypeError):
    pytest.skip("libarchive is not installed", allow_module_level=True)

FILES = {"work/Main.java": b"class Main {}", "work/data/é.txt": b"maze " * 30_000}
UNWRAPPED = {name.removeprefix("work/"): content for name, content in FILES.items()}


def seven_zip(files, options=""):
    blocks = []
    with libarchive.custom_writer(lambda data: blocks.append(bytes(data)) or len(data), "7zip", options=options) as out:
        for name, content in files.items():
            out.add_file_from_memory(name, len(content), content)
    return b"".join(blocks)


def rar4(files, flags=0):
    """No free program writes rar, so this one stores the files without compression."""

    def block(kind, flags, body):
        header = struct.pack("<BHH", kind, flags, 7 + len(body)) + body
        return struct.pack("<H", zlib.crc32(header) & 0xFFFF) + header

    data = b"Rar!\x1a\x07\x00" + block(0x73, 0, bytes(6))
    for name, content in files.items():
        size, raw = len(content), name.encode()
        fields = struct.pack("<IIBIIBBHI", size, size, 3, zlib.crc32(content), 0, 20, 0x30, len(raw), 0o100644)
        data += block(0x74, 0x8000 | flags, fields + raw) + content
    return data + block(0x7B, 0, b"")


def rar5(files):
    def number(value):
        return bytes([value]) if value < 128 else bytes([value & 127 | 128]) + number(value >> 7)

    def block(body):
        header = number(len(body)) + body
        return struct.pack("<I", zlib.crc32(header)) + header

    data = b"Rar!\x1a\x07\x01\x00" + block(b"\1\0\0")
    for name, content in files.items():
        size, raw, checksum = number(len(content)), name.encode(), struct.pack("<I", zlib.crc32(content))
        data += block(b"\2\2" + size + b"\4" + size + number(0o100644) + checksum + b"\0\1" + number(len(raw)) + raw)
        data += content
    return data + block(b"\5\0\0")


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
