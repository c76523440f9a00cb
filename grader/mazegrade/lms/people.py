"""Names of people and groups.

An LMS writes "Müller, Zoë" in one file and "mullerzoe" in another, so names are compared by their words.
"""

import re
import unicodedata

from mazegrade.lms.csv_table import as_utf8

# Letters that Unicode does not split into a plain letter and an accent.
_PLAIN_LETTERS = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "ð": "d", "ı": "i", "æ": "ae", "œ": "oe", "þ": "th"})
_SPELT_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "å": "aa", "ø": "oe"})
GROUP_HEADINGS = ("group name", "group", "team", "gruppe", "groep", "groupe", "grupo", "gruppo")
# Canvas drops the spaces from a name, so there the word must start it or end it.
GROUP_WORD = r"(?:team|group|groupe|gruppe|groep|grupo|gruppo|grupa|[eé]quipe|equipo)"
_GROUP_NAME = re.compile(
    rf"\b{GROUP_WORD}\b|^{GROUP_WORD}[a-z]?$|{GROUP_WORD}[ _]?[a-z]?[0-9]|^(?:pair|paar|duo|squad)[ _]?[0-9]+$"
)


def is_group_name(name: str) -> bool:
    """Whether a name is plainly a group's, such as "Team B" or "group_12". Many groups' names are not."""
    return bool(_GROUP_NAME.search(name.lower()))


def words(name: str) -> list[str]:
    """The words of a name, without letter case, accents and punctuation."""
    decomposed = unicodedata.normalize("NFKD", as_utf8(name)).casefold().translate(_PLAIN_LETTERS)
    letters = "".join(char for char in decomposed if not unicodedata.category(char).startswith("M"))
    return re.findall(r"[^\W_]+", re.sub("['’]", "", letters))


def squeezed(name: str) -> str:
    return "".join(words(name))


def same_name(written: str, known: str) -> bool:
    """Whether `written` holds just the words of `known`, in any order, with or without the spaces."""
    return any(not rest and not missing for rest, missing in _comparisons(written, known))


def names_agree(written: str, known: str) -> bool:
    """Whether one name is the other, or a part of it, as where only one has a middle name."""
    return not squeezed(written) or any(not rest or not missing for rest, missing in _comparisons(written, known))


def _comparisons(written: str, known: str) -> list[tuple[str, int]]:
    """For each way to spell both names: what is left of `written` without the words of `known`, and how many lack."""
    numbers, known_numbers = re.findall(r"\d+", written), re.findall(r"\d+", known)
    if numbers and known_numbers and not set(known_numbers) <= set(numbers):
        return []
    found = []
    for spelling in _spellings(written):
        for known_words in _spellings(known):
            rest, missing = "".join(spelling), 0
            if rest == "".join(known_words):
                return [("", 0)]
            for word in sorted(known_words, key=len, reverse=True):
                missing += word not in rest
                rest = rest.replace(word, " ", 1)
            found.append((rest.replace(" ", ""), missing))
    return found


def _spellings(name: str) -> list[list[str]]:
    """Without accents; with them spelt out; and without accented letters, as a wrong encoding leaves a name."""
    composed = unicodedata.normalize("NFC", as_utf8(name))
    forms = [words(composed)]
    if not composed.isascii():
        forms.append(words(composed.lower().translate(_SPELT_OUT)))
        ascii_only = words(composed.encode("ascii", "ignore").decode())
        if 2 * len("".join(ascii_only)) > len("".join(forms[0])):
            forms.append(ascii_only)
    return [form for form in forms if form]
