"""What must be handed in beside the code: required files, and required text such as a pledge."""

import re
import unicodedata
from collections.abc import Iterator
from fnmatch import fnmatchcase

from mazegrade.checks.base import submission_check
from mazegrade.model.evidence import Evidence
from mazegrade.model.finding import Finding, JudgedMaze, failed, passed


@submission_check("submission.files")
def required_files(evidence: Evidence, judged_mazes: tuple[JudgedMaze, ...]) -> Iterator[Finding]:
    """Each required pattern names a file of the project, in any folder, and some source holds each required phrase.

    It applies to programs, and to archives that cannot be opened.
    """
    rules = evidence.assignment.submission
    if evidence.build is None or not (rules.files or rules.text):
        return
    sources = [_words(text) for text in evidence.source_texts]
    absent_files = [pattern for pattern in rules.files if not _is_among(pattern, evidence.file_names)]
    absent_text = [phrase for phrase in rules.text if not any(_words(phrase) in source for source in sources)]
    for pattern in absent_files:
        yield failed(
            f"No file is named {' or '.join(_choices(pattern))}.",
            "Add it to what you hand in. It may be in any folder, and letter case does not matter.",
            part="files",
            credit=1 - len(absent_files) / len(rules.files),
        )
    for phrase in absent_text:
        yield failed(
            f'No source file holds the words "{phrase}".',
            "Copy the text from the assignment into a comment at the top of your main source file.",
            part="text",
        )
    if rules.files and not absent_files:
        yield passed("The required files are there.", part="files")
    if rules.text and not absent_text:
        yield passed("The required text is there.", part="text")


def _choices(pattern: str) -> list[str]:
    return [choice.strip() for choice in pattern.split("|")]


def _fold(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold()


def _is_among(pattern: str, names: tuple[str, ...]) -> bool:
    return any(
        fnmatchcase("/".join(_fold(name).split("/")[-1 - choice.count("/") :]), _fold(choice))
        for choice in _choices(pattern)
        for name in names
    )


def _words(text: str) -> str:
    """Only the words, so that line breaks, comment marks and punctuation between them do not matter."""
    return " " + " ".join(re.findall(r"[^\W_]+", _fold(text)) or text.split()) + " "
