"""Projects in a language that the grader does not run. They are held for a person, never marked as empty."""

from collections import Counter
from pathlib import Path

from mazegrade.errors import GraderError
from mazegrade.languages.sources import language_of
from mazegrade.model.assignment import Assignment
from mazegrade.projects import project_files

_SUFFIXES = {
    "a Jupyter notebook": ".ipynb",
    "Ada": ".adb",
    "assembly language": ".asm .s",
    "C#": ".cs",
    "Clojure": ".clj",
    "Dart": ".dart",
    "Elixir": ".ex .exs",
    "Erlang": ".erl",
    "F#": ".fs .fsx",
    "Fortran": ".f90 .f95",
    "GDScript": ".gd",
    "Go": ".go",
    "Groovy": ".groovy",
    "Haskell": ".hs",
    "JavaScript": ".js .mjs .cjs .jsx",
    "Julia": ".jl",
    "Kotlin": ".kt",
    "Lisp": ".lisp",
    "Lua": ".lua",
    "MATLAB or Objective-C": ".m .mlx",
    "Nim": ".nim",
    "OCaml": ".ml",
    "Pascal": ".pas",
    "Perl or Prolog": ".pl",
    "PHP": ".php",
    "Processing": ".pde",
    "R": ".r .rmd",
    "Racket or Scheme": ".rkt .scm",
    "Ruby": ".rb",
    "Rust": ".rs",
    "Scala": ".scala",
    "Scratch": ".sb3",
    "Swift": ".swift",
    "TypeScript": ".ts .tsx",
    "Visual Basic": ".vb",
    "Zig": ".zig",
}
_LANGUAGES = {suffix: language for language, suffixes in _SUFFIXES.items() for suffix in suffixes.split()}
# These are often large beside a real program: generated documentation, a viewer, plots, a compiler's listing.
_SIDELINES = ("JavaScript", "TypeScript", "a Jupyter notebook", "assembly language")
_OUTWEIGHS = 4


def hold_foreign_project(path: Path, assignment: Assignment) -> None:
    """Raises GraderError for a file or folder of such source, unless the assignment says what to do with it."""
    rules = assignment.run
    if assignment.submission.kind == "output" or rules.command or rules.build:
        return
    files = [path / name for name in project_files(path)] if path.is_dir() else [path]
    supplied = {Path(name).name for name, _ in rules.supplied}
    files = [file for file in files if file.name not in supplied and not _belongs_to_a_page(file.relative_to(path))]
    ours = sum(file.stat().st_size for file in files if language_of(file))
    sizes: Counter[str] = Counter()
    for file in files:
        language = _LANGUAGES.get(file.suffix.lower())
        if language and not (ours and language in _SIDELINES):
            sizes[language] += file.stat().st_size
    for language, size in sizes.most_common(1):
        if size > _OUTWEIGHS * ours:
            example = next(file.name for file in files if _LANGUAGES.get(file.suffix.lower()) == language)
            raise GraderError(
                f"This project is written in {language} ({example}), and the grader runs only Java, C, C++ and Python. "
                'Give its command under [students."ID".run], or run it yourself and grade its output.'
            )


def _belongs_to_a_page(path: Path) -> bool:
    """A browser saves a page's scripts in NAME_files."""
    return path.name.endswith(".min.js") or any(part.endswith("_files") for part in path.parts[:-1])
