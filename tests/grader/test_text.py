import gzip
import io
import zipfile

import pytest

from mazegrade.text import NotText, decode, plain

BOX = "┌───┬───┐\n│ é │   │\n└───┴───┘\n"
PLUS = "+ +-+\n|   |\n+-+ +\n"


@pytest.mark.parametrize("text", [BOX, PLUS])
@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-le", "utf-32-be", "cp437", "cp850"],
)
def test_encodings(text, encoding):
    assert decode(text.encode(encoding)) == text


@pytest.mark.parametrize("text", ["name,id\nÉlodie Müller,7\nÁÍ Øre,8\n", "“Größe” – 4\xa0x\xa04\n"])
def test_accents_in_the_windows_code_page_are_no_box_drawing(text):
    assert decode(text.encode("cp1252")) == text


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_line_ends(end):
    assert decode(f"a{end}{end}b{end}".encode()) == "a\n\nb\n"


def test_utf8_that_a_windows_console_took_for_its_code_page():
    assert decode(BOX.encode().decode("cp437").encode("utf-16")) == BOX


def test_one_stray_byte_does_not_spoil_utf8():
    assert decode(BOX.encode() + b"\xe2\x94").startswith(BOX)


def test_nul_characters_in_a_drawing_are_not_utf16():
    assert plain(decode(PLUS.replace(" ", "\0").encode())) == PLUS


def zipped(name):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr(name, PLUS)
    return data.getvalue()


@pytest.mark.parametrize(
    ("data", "kind"),
    [
        (b"%PDF-1.4\n", "PDF"),
        (zipped("word/document.xml"), "Word"),
        (zipped("maze.txt"), "zip archive"),
        (gzip.compress(PLUS.encode(), mtime=0), "gzip archive"),
        (b"{\\rtf1\\ansi", "RTF"),
        (b"\x89PNG\r\n", "image"),
        (b"\xff\xd8\xff\xe0", "image"),
        (bytes(range(256)), "binary"),
        (bytes(100), "binary"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_other_files_are_named(data, kind):
    with pytest.raises(NotText, match=kind):
        decode(data)


def test_plain_leaves_only_what_a_terminal_shows():
    assert plain("\x1b]0;title\a\x1b[2J\x1b[1;31m#\x1b[0m\xa0[0, 1]\u200b") == "# [0, 1]"
