"""Which works are alike, once the code that the class shares is left out. The time is linear in the class."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass
from itertools import chain

from mazegrade.copies.fingerprints import TOKENS_PER_FINGERPRINT

# Sizes, in fingerprints. A line of code has about ten tokens.
LEAST_MATCH = 150 // TOKENS_PER_FINGERPRINT  # two honest programs may have this much in common
LONG_MATCH = 400 // TOKENS_PER_FINGERPRINT  # enough by itself, however large the works are
LITTLE_CODE = 500 // TOKENS_PER_FINGERPRINT
MUCH_CODE = 600 // TOKENS_PER_FINGERPRINT
LEAST_SHARE = 0.25  # of the smaller work

MOST_PAIRS = 3  # sought for each work, so that a ring of copies does not give every pair within it
_NEIGHBOURS = 4
_CANDIDATES = 8


@dataclass(frozen=True, eq=False)
class Work:
    name: str
    fingerprints: Collection[int]  # each once, and none of the starter code's
    team: str  # the works of one team are not compared
    in_class: bool = True  # False for an earlier year's work, and for the reference


@dataclass(frozen=True)
class Pair:
    one: Work  # always of this class
    other: Work
    matches: frozenset[int]
    shares: tuple[float, float]  # how much of each work's compared code matches


def alike_pairs(works: Sequence[Work]) -> list[Pair]:
    """The pairs to look at, longest match first."""
    shared = _shared_code(works)
    compared = {work: [value for value in work.fingerprints if value not in shared] for work in works}
    # Works with almost nothing but shared code may be a ring of copies that is large enough to pass for the class.
    bare = {work: work.fingerprints for work in works if _is_little(len(compared[work]), work)}
    pairs = {(pair.one, pair.other): pair for pair in chain(_pairs(compared), _pairs(bare))}
    return sorted(pairs.values(), key=lambda pair: -len(pair.matches))


def reference_pairs(works: Sequence[Work], reference: Work) -> list[Pair]:
    """The works that hold some of the reference. That counts however many of the class do so."""
    known = frozenset(reference.fingerprints)
    found = ((work, known.intersection(work.fingerprints)) for work in works if work.in_class)
    return [
        Pair(work, reference, matches, (len(matches) / len(work.fingerprints), len(matches) / len(known)))
        for work, matches in found
        if len(matches) >= LEAST_MATCH
    ]


def _shared_code(works: Sequence[Work]) -> Set[int]:
    """The fingerprints of skeletons, libraries and idioms.

    Many students hold a skeleton, but many hold the code of a ring of copies too. The difference is that those who
    hold a skeleton have each added code of their own. So only such works are counted, and the fewer of them hold a
    piece of code, the more of their own they must have.
    """
    widespread = _held_by(works, share=1 / 2, least=3) | _held_by(works, share=1 / 5, least=5)
    own = {work: sum(value not in widespread for value in work.fingerprints) for work in works}
    with_some = [work for work in works if not _is_little(own[work], work)]
    with_much = [work for work in works if own[work] >= MUCH_CODE]
    with_a_third = [work for work in works if 3 * own[work] >= len(work.fingerprints)]
    return (
        _held_by(with_some, share=1 / 2, least=5)
        | _held_by(with_much, share=1 / 2, least=3)
        | _held_by(with_a_third, share=1 / 5, least=5)
    )


def _held_by(works: Sequence[Work], share: float, least: int) -> set[int]:
    """The fingerprints that more than this share of the works hold, and at least so many works."""
    holders = Counter(chain.from_iterable(work.fingerprints for work in works))
    return {value for value, count in holders.items() if count >= least and count > share * len(works)}


def _is_little(own: int, work: Work) -> bool:
    return own < LITTLE_CODE and 4 * own < len(work.fingerprints)


def _pairs(compared: Mapping[Work, Collection[int]]) -> Iterator[Pair]:
    order = {work: index for index, work in enumerate(compared)}
    for work, candidates in _candidates(compared):
        mine = frozenset(compared[work])
        alike = [(other, mine.intersection(compared[other])) for other in candidates]
        alike = [(other, found) for other, found in alike if _is_enough(len(found), len(mine), len(compared[other]))]
        for other, matches in sorted(alike, key=lambda found: -len(found[1]))[:MOST_PAIRS]:
            one, two = sorted((work, other), key=lambda each: (not each.in_class, order[each]))
            yield Pair(one, two, matches, (len(matches) / len(compared[one]), len(matches) / len(compared[two])))


def _is_enough(matches: int, size: int, other_size: int) -> bool:
    return matches >= LONG_MATCH or matches >= max(LEAST_MATCH, LEAST_SHARE * min(size, other_size))


def _candidates(compared: Mapping[Work, Collection[int]]) -> Iterator[tuple[Work, list[Work]]]:
    """Each work of the class, with the few others that it meets most often among the holders of its fingerprints.

    Where a fingerprint has many holders, a work meets only those next to it in the list. That keeps the time linear.
    """
    holders = defaultdict(list)
    for work, values in compared.items():
        for value in values:
            holders[value].append(work)
    passed: Counter[int] = Counter()  # how many of a fingerprint's holders have had their turn
    for work, values in compared.items():
        met: Counter[Work] = Counter()
        for value in values:
            if len(holders[value]) > 1:
                place = passed[value]
                passed[value] += 1
                met.update(holders[value][max(place - _NEIGHBOURS, 0) : place + _NEIGHBOURS + 1])
        if work.in_class:
            yield work, [other for other, _ in met.most_common() if other.team != work.team][:_CANDIDATES]
