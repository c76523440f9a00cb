"""Fuzzes LMS names, archives and the instructor's CSV files. Needs the [fuzz] extra.

python fuzz/intake.py names -max_total_time=60     (or: archives, tables)
"""

import sys
import tarfile
import tempfile
import zlib
from contextlib import suppress
from datetime import UTC, datetime
from functools import cache
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["mazegrade"]):
    import mazegrade.intake.extract  # noqa: F401  (opening.py imports it late, and would leave it uninstrumented)
    from mazegrade.errors import UsageError
    from mazegrade.gradebook.roster import build_roster
    from mazegrade.intake import Unopenable, open_submission
    from mazegrade.intake.entry import Entry
    from mazegrade.intake.names import safe_parts
    from mazegrade.intake.packing import open_packed, pack
    from mazegrade.lms.base import Download
    from mazegrade.lms.download import open_download
    from mazegrade.model.assignment import Assignment, Deadline, RubricItem

sys.path.append(str(Path(__file__).resolve().parent.parent / "tests"))
from archive_support import rar4, rar5, seven_zip
from class_support import tarred, zipped

# Coverage cannot guide a fuzzer through a regular expression, so each byte from 128 up stands for one of these.
NAME_WORDS = ("_LATE", "anon_", "_12", "_12_34_", "_text.html", "-1", ".java", ".zip", "..", "/", "é", "(a)", "lab_a")
NAME_WORDS += (
    "_7_assignsubmission_file",
    "_assignsubmission_onlinetext_",
    "_attempt_2026-03-01-10-00-00",
    ".txt",
    "1-2 - a - Mar 1, 2026 900 PM",
    "team_1",
    "Section 1/",
    "\n",
)
TABLE_WORDS = ("student,partner,share,style,submitted,days late,override,reason\n", "a,", "b,", "1,", ",", "\n", '"')
TABLE_WORDS += ("Student,ID,Section,Lab (1)\n", "Last Name,First Name,Username,Lab [Pts: 1] |2\n", "Participant 1,")
TABLE_WORDS += ("Identifier,Full name,Grade,Maximum grade,Last modified (submission),x (y)\n", "0001-01-01 00:00", "é")
TABLE_WORDS += ("Username,First Name,Lab Points Grade <Numeric MaxPoints:1>\n", "Status,Group,", "EX,", "1.0,")
ASSIGNMENT = Assignment(
    "lab",
    rubric=(RubricItem("Style", 2, by_person=True),),
    deadline=Deadline(datetime(2026, 3, 1, tzinfo=UTC), "Asia/Tokyo", late_penalty=1),
)


def spelt(data: bytes, words: tuple[str, ...]) -> str:
    return "".join(chr(byte) if byte < 128 else words[byte % len(words)] for byte in data)


def names(data: bytes, folder: Path) -> None:
    """Every student appears once, and every student's files can be staged and opened."""
    for name in spelt(data, NAME_WORDS).split("\n")[:6]:
        with suppress(Unopenable, FileExistsError, NotADirectoryError, IsADirectoryError):
            path = folder.joinpath(*safe_parts(name))
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(f"Name: {name}")
    with suppress(UsageError), open_download(folder) as download:
        for entry in download.entries:
            assert entry.id and (entry.items or entry.held)
            if entry.items:
                with suppress(Unopenable), open_packed(pack(entry)):
                    pass


@cache
def sample_archives() -> list[bytes]:
    files = {"p/Main.java": b"package p; main() " * 5, "p/é.txt": b"maze"}
    linked = {"é/in.zip": zipped(files), "é/link": (tarfile.SYMTYPE, "in.zip")}
    tars = [tarred(linked, "w")[:4608], *(tarred(linked, f"w:{method}") for method in ("gz", "bz2", "xz"))]
    seven_zips = [seven_zip(files, f"compression={method}") for method in ("store", "lzma2", "ppmd", "deflate")]
    return [zipped(files), *tars, *seven_zips, rar4(files), rar5(files)]


@cache
def checksummed_headers(sample: bytes) -> list[tuple[int, int, int]]:
    """The (place, start, end) of each header of a rar or 7z that follows its own CRC, found by trying every place."""
    width = {b"Rar!\x1a\x07\x00": 2, b"Rar!\x1a\x07\x01": 4, b"7z\xbc\xaf\x27\x1c\x00": 4}.get(sample[:7])
    return [
        (place, place + width, end)
        for place in (range(len(sample)) if width else ())
        for end in range(place + width + 2, min(place + 64, len(sample) + 1))
        if sample[place : place + width] == crc(sample[place + width : end])[:width]
    ]


def crc(data: bytes | bytearray) -> bytes:
    return zlib.crc32(data).to_bytes(4, "little")


def mend_checksums(archive: bytearray, sample: bytes) -> None:
    """A reader looks no further than a header whose checksum is wrong."""
    for start in range(0, len(archive), tarfile.BLOCKSIZE):
        if archive[start + 257 : start + 262] == b"ustar":
            archive[start + 148 : start + 156] = b" " * 8
            archive[start + 148 : start + 155] = b"%06o\0" % sum(archive[start : start + tarfile.BLOCKSIZE])
    if sample.startswith(b"7z"):  # its first header holds the CRC of the list of files, which comes last
        archive[28:32] = crc(archive[32 + int.from_bytes(sample[12:20], "little") :])
    for place, start, end in checksummed_headers(sample):
        archive[place:start] = crc(archive[start:end])[: start - place]


def archives(data: bytes, folder: Path) -> None:
    """The input picks a sound archive and lists changes to it. It opens with no link in it, or is refused."""
    sample = sample_archives()[sum(data[:1]) % len(sample_archives())]
    archive = bytearray(sample)
    for high, low, byte in zip(data[1::3], data[2::3], data[3::3], strict=False):
        archive[(high * 256 + low) % len(archive)] = byte
    mend_checksums(archive, sample)
    (folder / "a.zip").write_bytes(archive)
    with suppress(Unopenable), open_submission(folder / "a.zip") as submission:
        assert not any(path.is_symlink() for path in submission.path.rglob("*"))


def tables(data: bytes, folder: Path) -> None:
    """As marks or as a gradebook, a file is read or is refused as wrong usage."""
    path = folder / "table.csv"
    path.write_text(spelt(data, TABLE_WORDS), encoding="cp1252")
    download = Download(tuple(Entry(name, ((name, path),)) for name in ("a", "b", "1", "é")))
    for marks, gradebook in ((path, None), (None, path)):
        with suppress(UsageError):
            build_roster(download, ASSIGNMENT, marks, gradebook, None)


def main() -> None:
    targets = {target.__name__: target for target in (names, archives, tables)}
    if len(sys.argv) < 2 or sys.argv[1] not in targets:
        sys.exit(__doc__)

    def one_input(data: bytes) -> None:
        with tempfile.TemporaryDirectory() as folder:
            targets[sys.argv[1]](data, Path(folder))

    atheris.Setup([sys.argv[0], *sys.argv[2:]], one_input)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
