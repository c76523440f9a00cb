"""Bytes to text, however the file was saved."""

import codecs
import re
from contextlib import suppress


class NotText(ValueError):
    """The bytes are no text. The message names what they are, as in "this is a PDF document, not plain text"."""

    def __init__(self, kind: str) -> None:
        super().__init__(f"this is {kind}, not plain text")


# How an archive begins, as a regular expression in which "." matches any byte.
ARCHIVE_SIGNATURES = {
    "zip": rb"PK\x03\x04|PK\x05\x06",
    "gzip": rb"\x1f\x8b",
    "bzip2": rb"BZh\d1AY&SY",
    "xz": rb"\xfd7zXZ",
    "7z": rb"7z\xbc\xaf",
    "rar": rb"Rar!\x1a",
    "tar": rb".{257}ustar(?:\0|  \0)",
}
_SIGNATURES = (
    (rb"\s*%PDF-", "a PDF document"),
    (rb"\{\\rtf", "a rich text (RTF) document from Word, WordPad or TextEdit"),
    (rb"\xd0\xcf\x11\xe0", "a Word or other Office document"),
    (rb"\x89PNG", "a PNG image"),
    (rb"\xff\xd8\xff", "a JPEG image"),
    (rb"GIF8[79]a", "a GIF image"),
    (rb"BM.{4}\0\0\0\0", "a BMP image"),
    (rb"II\*\0|MM\0\*", "a TIFF image"),
    (rb"RIFF.{4}WEBP", "a WebP image"),
    (rb"\0\0\0.ftyp", "a HEIC image or a video"),
    (ARCHIVE_SIGNATURES["gzip"], "a gzip archive"),
    (ARCHIVE_SIGNATURES["bzip2"], "a bzip2 archive"),
    (ARCHIVE_SIGNATURES["xz"], "an xz archive"),
    (ARCHIVE_SIGNATURES["7z"], "a 7z archive"),
    (ARCHIVE_SIGNATURES["rar"], "a RAR archive"),
    (ARCHIVE_SIGNATURES["tar"], "a tar archive"),
    (rb"\x7fELF|MZ.\0|\xcf\xfa\xed\xfe|\xca\xfe\xba\xbe", "a compiled program (a binary file)"),
)
_ZIP_MEMBERS = (
    (b"word/document.xml", "a Word document"),
    (b"xl/workbook", "an Excel workbook"),
    (b"ppt/presentation.xml", "a PowerPoint presentation"),
    (b"opendocument", "an OpenDocument file"),
)
# The UTF-32 mark begins with the UTF-16 one, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
_SAMPLE = 1 << 16
# NUL is left out: it is what a program prints for a character that it never set.
_CONTROLS = re.compile(r"[\x01-\x06\x0e-\x19\x1c-\x1f]")
_DOS_DRAWING = re.compile(rb"[\xb0-\xdf]")
_DOS_WALLS = re.compile(rb"([\xb0-\xb2\xc4\xcd\xdb])\1\1|[\xda\xc9][\xc4\xcd\xc2\xcb]|[\xc4\xcd][\xd9\xbc]")
# How a line or a block in UTF-8 begins when a Windows console has taken it for its own code page.
_GARBLED = (("Γö", "cp437"), ("Γò", "cp437"), ("Γû", "cp437"), ("Ôö", "cp850"), ("Ôò", "cp850"), ("Ôû", "cp850"))
# Colours and cursor moves, also where an editor has dropped the ESC or put a sign for it; titles; character sets.
_ESCAPES = re.compile(
    r"[\x1b←␛]\[[0-9;:?]*+[A-Za-z]|\[[0-9]{1,2}(?:;[0-9]{1,3}){0,9}m"
    r"|\x1b\][^\a\x1b\n]*+(?:\a|\x1b\\)?|\x1b[()][0-9A-Z]"
)
_BLANKS = re.compile("[\0\xa0\u2000-\u200a\u202f\u205f\u3000]")
_INVISIBLE = re.compile("[\a\f\u200b-\u200f\u2060\ufe0e\ufe0f]")
_TAGS = re.compile(r"</?(?:pre|code|tt|html|body|span|font|div|br|b|p)(?: [^<>\n]{0,200})?/?>", re.IGNORECASE)
_ENTITY = re.compile(r"&(?:nbsp|lt|gt|amp|quot|#[0-9]{1,5}|#x[0-9a-fA-F]{1,4});")


def decode(data: bytes) -> str:
    """The text of a file, with "\\n" ending its lines. Raises NotText for a document, image, archive or binary."""
    kind = _kind_of_file(data)
    if kind:
        raise NotText(kind)
    text = _characters(data)
    sample = text[:_SAMPLE]
    if len(_CONTROLS.findall(sample)) * 25 > max(len(sample), 25) or (sample and not sample.strip("\0")):
        raise NotText("a binary file")
    text = _ungarbled(text.replace("\ufeff", "").removesuffix("\x1a"))
    if "\r" in text:
        # A program that writes "\r\n" in Windows text mode ends its lines with "\r\r\n".
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text


def plain(text: str) -> str:
    """Without colour codes and invisible characters, and with an ordinary blank for each odd one."""
    if "\x1b" in text or "[0m" in text:
        text = _ESCAPES.sub("", text)
    if not text.isascii() or any(control in text for control in "\0\a\f"):
        text = _INVISIBLE.sub("", _BLANKS.sub(" ", text))
    return text


def without_markup(text: str) -> str:
    """Without the tags and entities that a web page adds. Every line keeps its number."""
    if "<" in text:
        text = _TAGS.sub("", text)
    if "&" in text:
        import html  # its table of entities is slow to load

        text = _ENTITY.sub(lambda entity: plain(html.unescape(entity[0])).replace("\n", " "), text)
    return text


def find_phrase(phrase: str, text: str) -> re.Match[str] | None:
    """A phrase as whole words, in any letter case and spacing, with or without its closing punctuation."""
    words = (phrase.strip().rstrip(".!") or phrase).split()
    return re.search(r"(?<!\w)" + r"\s+".join(map(re.escape, words)) + r"(?!\w)", text, re.I) if words else None


def _kind_of_file(data: bytes) -> str | None:
    if re.match(ARCHIVE_SIGNATURES["zip"], data):
        return next((kind for member, kind in _ZIP_MEMBERS if member in data), "a zip archive")
    start = data[:1024]
    return next((kind for signature, kind in _SIGNATURES if re.match(signature, start, re.DOTALL)), None)


def _characters(data: bytes) -> str:
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None) or _wide_encoding(data)
    if encoding:
        return data.decode(encoding, "replace")
    text = data.decode("utf-8", "replace")
    broken = text.count("\ufffd")
    beyond_ascii = len(text) - len(text.encode("ascii", "ignore"))
    if broken * 2 < beyond_ascii or not broken:
        return text  # UTF-8, though perhaps cut off or with a stray byte
    return data.decode("cp437" if _draws_in_dos(data) else "cp1252", "replace")


def _wide_encoding(data: bytes) -> str | None:
    """UTF-32 or UTF-16 without a mark, told by where the high bytes lie: 0 for Latin letters, 0x25 for box drawing."""
    sample = data[:_SAMPLE]
    if b"\0" not in sample:
        return None

    def mostly_high(column: bytes, values: bytes) -> bool:
        return bool(column) and sum(column.count(value) for value in values) >= 0.8 * len(column)

    for encoding, top in (("utf-32-le", 2), ("utf-32-be", 0)):
        if mostly_high(sample[top::4], b"\0") and mostly_high(sample[top + 1 :: 4], b"\0"):
            return encoding
    for encoding, high in (("utf-16-le", 1), ("utf-16-be", 0)):
        if mostly_high(sample[high::2], b"\0\x25"):
            return encoding
    return None


def _draws_in_dos(data: bytes) -> bool:
    """Code pages 437 and 850 draw lines and blocks with the bytes that are accented capitals in 1252."""
    return _DOS_WALLS.search(data) is not None and len(_DOS_DRAWING.findall(data, 0, _SAMPLE)) >= 4


def _ungarbled(text: str) -> str:
    if not text.isascii():
        for sign, code_page in _GARBLED:
            if sign in text:
                with suppress(UnicodeError):
                    return text.encode(code_page).decode("utf-8")
    return text
