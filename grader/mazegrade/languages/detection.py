"""Which language a project is in. One that the grader cannot run is held for a person, never marked as empty."""

from collections import Counter
from collections.abc import Collection
from pathlib import Path

from mazegrade.errors import GraderError
from mazegrade.languages.language import known_languages, source_suffixes
from mazegrade.languages.sources import belongs_to_a_page, source_files
from mazegrade.model.assignment import Assignment
from mazegrade.projects import HEADERS, language_of, project_files

# These are often large beside a real program: generated documentation, a viewer, plots, a compiler's listing.
_SIDELINES = ("JavaScript", "TypeScript", "a Jupyter notebook", "assembly language")
_OUTWEIGHS = 4


def detect_language(folder: Path, assignment: Assignment, supplied: Collection[Path] = ()) -> str | None:
    """Return the language of most of the student's code, so a plotting script does not make a C++ project Python."""
    languages = known_languages(assignment)
    owners = {suffix: name for name, language in languages.items() for suffix in language.suffixes}  # the last wins
    sizes: Counter[str] = Counter()
    for path in source_files(folder, owners):
        if path not in supplied:
            sizes[owners[path.suffix.lower()]] += (folder / path).stat().st_size
    if not sizes and supplied and any(path not in supplied for path in source_files(folder, HEADERS)):
        return detect_language(folder, assignment)  # the student wrote only headers, for a supplied driver
    for name in list(sizes):
        for included in languages[name].includes if name in sizes else ():
            sizes[name] += sizes.pop(included, 0)
    claimed = next((name for name in sizes if languages[name].claims(folder, sizes)), None)
    return claimed or max(sizes, key=sizes.__getitem__, default=None)


def hold_foreign_project(path: Path, assignment: Assignment) -> None:
    """Raise GraderError for a file or folder in a language that we cannot run, unless the assignment says how."""
    rules = assignment.run
    if assignment.submission.kind == "output" or rules.command or rules.build or _cases_start_tools(assignment):
        return
    files = [path / name for name in project_files(path)] if path.is_dir() else [path]
    supplied = {Path(name).name for name, _ in rules.supplied}
    files = [file for file in files if file.name not in supplied and not belongs_to_a_page(file.relative_to(path))]
    suffixes = source_suffixes(assignment)
    ours = sum(file.stat().st_size for file in files if file.suffix.lower() in suffixes)
    foreign = [file for file in files if file.suffix.lower() not in suffixes]
    sizes: Counter[str] = Counter()
    for file in foreign:
        language = language_of(file)
        if language and not (ours and language in _SIDELINES):
            sizes[language] += file.stat().st_size
    for language, size in sizes.most_common(1):
        if size > _OUTWEIGHS * ours:
            example = next(file.name for file in foreign if language_of(file) == language)
            raise GraderError(
                f"This project is written in {language} ({example}), and the grader runs only "
                f"{language_titles(assignment, 'and')}. "
                'Give its command under [students."ID".run], or run it yourself and grade its output.'
            )


def _cases_start_tools(assignment: Assignment) -> bool:
    """Whether every case's own command starts an installed program, such as node, and none that must be built."""
    return bool(assignment.cases) and all(
        case.command and not _is_relative(case.command[0]) for case in assignment.cases
    )


def _is_relative(word: str) -> bool:
    return "/" in word and not word.startswith("/")


def language_titles(assignment: Assignment, conjunction: str) -> str:
    """Return the known languages as a phrase: "Java, C, C++ and Python"."""
    *others, last = (language.title for language in known_languages(assignment).values())
    return f"{', '.join(others)} {conjunction} {last}"
