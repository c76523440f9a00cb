"""Compares a class's sources with one another, with earlier years' and with the reference."""

import hashlib
import os
import re
from array import array
from collections import defaultdict
from collections.abc import Collection, Iterator
from contextlib import ExitStack, suppress
from functools import lru_cache, partial
from importlib.resources import files
from pathlib import Path

from mazegrade.batch.digests import release_digest
from mazegrade.batch.reuse import ReusingWriter
from mazegrade.copies.cache import FingerprintStore, may_hold_sources, sources_of
from mazegrade.copies.fingerprints import is_compared
from mazegrade.copies.page import pair_page
from mazegrade.copies.pairs import Pair, Work, alike_pairs, reference_pairs
from mazegrade.errors import UsageError
from mazegrade.gradebook.roster import Roster
from mazegrade.intake import Unopenable
from mazegrade.intake.entry import Entry
from mazegrade.intake.folders import RESULTS_MARK
from mazegrade.intake.packing import PackedFile, PackedSubmission, digest, pack
from mazegrade.lms.download import open_download
from mazegrade.model.assignment import Assignment
from mazegrade.model.report import Concern

CAUSE = "The source code is like other work"
REMEDY = (
    "Read the two side by side. No mark was changed. If the course gave the code out, name it in copies.starter. "
    "If the students are partners, say so in the marks file."
)
PAGES = "copies"
_OUR_PAGE = re.compile(r"[\w-]*-[0-9a-f]{16}\.html")
_REFERENCE = "the reference, mazeref"


def check_copy_paths(assignment: Assignment) -> None:
    """Raises UsageError if the assignment names starter code or earlier work that is not there."""
    rules = assignment.copies
    for key, paths in (("starter", rules.starter), ("earlier", rules.earlier)):
        for path in paths:
            if rules.compare and not path.exists():
                raise UsageError(f"copies.{key}: there is no file or folder {path}")


def compare_sources(
    roster: Roster, assignment: Assignment, writer: ReusingWriter | None, skip: Collection[Path]
) -> dict[str, list[Concern]]:
    """The concerns of each student whose source is like another's, by id. Call it while the download is open."""
    check_copy_paths(assignment)
    with ExitStack() as downloads:
        reader = _Reader(_fingerprint_store(writer.out if writer else None))
        pairs = _find_pairs(roster, assignment, skip, reader, downloads) if assignment.copies.compare else []
        links = _write_pages(pairs, reader, writer) if writer else {}
        reader.store.remove_unused()
    by_work = defaultdict(list)
    for pair in pairs:
        for work, other, share in ((pair.one, pair.other, pair.shares[0]), (pair.other, pair.one, pair.shares[1])):
            if work.in_class:
                detail = f"{share:.0%} of the compared source code is like that of {other.name}."
                by_work[work.name].append(Concern(CAUSE, REMEDY, detail, at_stake=0, link=links.get(pair)))
    return {student.entry.id: by_work[student.work.id][:] for student in roster.students if student.work.id in by_work}


class EarlyFingerprints:
    """Stores fingerprints while the workers examine other submissions, so that `compare_sources` finds them ready."""

    def __init__(self, out: Path, skip: Collection[Path]) -> None:
        self._store = _fingerprint_store(out)
        self._skip = skip
        self._has_reference = False

    def take(self, entry: Entry) -> None:
        for packed in _with_sources([entry], self._skip):
            with suppress(Unopenable):
                self._store.fingerprints(packed, digest(packed))
            if not self._has_reference:
                reference, self._has_reference = _packed_reference(), True
                self._store.fingerprints(reference, digest(reference))


def _fingerprint_store(out: Path | None) -> FingerprintStore:
    return FingerprintStore(out / RESULTS_MARK / "fingerprints" if out else None, release_digest())


class _Reader:
    """Takes the fingerprints of submissions, and remembers which submission each work came from."""

    def __init__(self, store: FingerprintStore) -> None:
        self.store = store
        self.submissions: dict[Work, PackedSubmission] = {}
        self.digests: dict[Work, str] = {}
        self._given: set[int] = set()

    def leave_out(self, packed: PackedSubmission) -> None:
        """Leave this code out of every work that is read later."""
        self._given.update(self.store.fingerprints(packed, digest(packed)))

    def read(self, packed: PackedSubmission, name: str, team: str, in_class: bool) -> Work:
        key = digest(packed)
        values = array("Q", (value for value in self.store.fingerprints(packed, key) if value not in self._given))
        work = Work(name, values, team, in_class)
        self.submissions[work], self.digests[work] = packed, key
        return work


def _find_pairs(
    roster: Roster, assignment: Assignment, skip: Collection[Path], reader: _Reader, downloads: ExitStack
) -> list[Pair]:
    entries = {student.work.id: student.work for student in roster.students}
    teams = {student.work.id: student.group.owner for student in roster.students if student.group}
    submissions = list(_with_sources(entries.values(), skip))
    if not submissions:
        return []
    _leave_out_given_code(assignment, reader)
    works = []
    for packed in submissions:
        with suppress(Unopenable):  # grading has listed this student already
            works.append(reader.read(packed, packed.id, teams.get(packed.id, packed.id), in_class=True))
    for folder in assignment.copies.earlier:
        for packed in _with_sources(downloads.enter_context(open_download(folder, skip)).entries, skip):
            with suppress(Unopenable):
                works.append(reader.read(packed, f"{packed.id} (in {folder.name})", team="", in_class=False))
    reference = reader.read(_packed_reference(), _REFERENCE, team="", in_class=False)
    works = [work for work in works if work.fingerprints]
    return reference_pairs(works, reference) + alike_pairs(works)


def _with_sources(entries: Collection[Entry], skip: Collection[Path]) -> Iterator[PackedSubmission]:
    for entry in entries:
        if entry.items and not entry.held:
            with suppress(Unopenable, OSError):
                packed = pack(entry, skip)
                # A file that cannot be read must fail here, where it cannot be taken for a fault of the results folder.
                if may_hold_sources(packed) and all(map(_is_readable, packed.items)):
                    yield packed


def _is_readable(item: PackedFile) -> bool:
    return not isinstance(item.content, Path) or os.access(item.content, os.R_OK)


def _leave_out_given_code(assignment: Assignment, reader: _Reader) -> None:
    for path in assignment.copies.starter:
        try:
            reader.leave_out(pack(Entry("starter", ((path.resolve().name, path),))))
        except Unopenable as refusal:
            raise UsageError(f"copies.starter: {refusal}") from None
    supplied = {file for run in (assignment.run, *assignment.students.values()) for file in run.supplied}
    for name, content in sorted(supplied):
        if is_compared(name):
            reader.leave_out(PackedSubmission("supplied", Path(name).name, (PackedFile(Path(name).name, content),)))


def _packed_reference() -> PackedSubmission:
    return pack(Entry("mazeref", (("mazeref", Path(str(files("mazeref")))),)))


def _write_pages(pairs: list[Pair], reader: _Reader, writer: ReusingWriter) -> dict[Pair, str]:
    """The link to each pair's page. A page's name changes with what it shows, so the name serves as its key."""
    out = writer.out
    links = {pair: f"{PAGES}/{_page_name(pair, reader)}" for pair in pairs}
    wanted = {out / link for link in links.values()}
    for page in (out / PAGES).glob("*.html"):
        if page not in wanted and _OUR_PAGE.fullmatch(page.name):
            page.unlink()
    if not pairs:
        with suppress(OSError):  # it is not there, or it holds the instructor's own files
            (out / PAGES).rmdir()
    sources = lru_cache(maxsize=32)(lambda work: sources_of(reader.submissions[work]))

    def page_of(pair: Pair) -> str:
        return pair_page(pair, sources(pair.one), sources(pair.other))

    order = {work: index for index, work in enumerate(reader.submissions)}
    for pair in sorted(pairs, key=lambda pair: order[pair.one]):  # so that a work is still at hand for its next pair
        writer.write(links[pair], links[pair], partial(page_of, pair))
    return links


def _page_name(pair: Pair, reader: _Reader) -> str:
    works = (pair.one, pair.other)
    shown = ([(work.name, reader.digests[work]) for work in works], pair.shares, sorted(pair.matches))
    slugs = (re.sub(r"[^A-Za-z0-9_]+", "-", work.name)[:40].strip("-") for work in works)
    return f"{'--'.join(slugs).strip('-')}-{hashlib.sha256(ascii(shown).encode()).hexdigest()[:16]}.html"
