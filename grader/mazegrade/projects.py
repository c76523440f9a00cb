"""A project's files: which are source code, which are clutter, and the walk over them."""

import os
import stat
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from pathlib import Path, PurePath

# Every language that is recognised, whether or not the grader can run it.
SUFFIXES = {
    language: tuple(suffixes.split())
    for language, suffixes in {
        "a Jupyter notebook": ".ipynb",
        "Ada": ".adb",
        "assembly language": ".asm .s",
        "C": ".c",
        "C#": ".cs",
        "C++": ".cc .cpp .cxx .c++",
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
        "Java": ".java",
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
        "Python": ".py",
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
    }.items()
}
HEADERS = frozenset({".h", ".hh", ".hpp", ".hxx", ".tpp", ".inl", ".inc"})
_LANGUAGES = {suffix: language for language, suffixes in SUFFIXES.items() for suffix in suffixes}
# Notebooks and assembly listings are more often a report or a by-product than the program.
_DOCUMENTS = {".ipynb", ".mlx", ".rmd", ".sb3", ".asm", ".s"}
_SOURCE = {*_LANGUAGES, *HEADERS, ".sh"} - _DOCUMENTS
_CLUTTER = {"__macosx", ".ds_store", "thumbs.db", "desktop.ini", ".git", ".hg", ".svn", ".idea", ".vs", ".metadata"}
_CLUTTER |= {".gradle", ".ipynb_checkpoints", "__pycache__", "node_modules", ".venv", "venv", "site-packages"}


def language_of(path: PurePath) -> str | None:
    """Return the key of `SUFFIXES` that a file's suffix belongs to, such as "C++"."""
    return _LANGUAGES.get(path.suffix.lower())


def is_source(name: str, also: Collection[str] = ()) -> bool:
    """Whether a file of this name is source code. `also` holds the suffixes of an assignment's own languages."""
    suffix = PurePath(name).suffix.lower()
    return suffix in _SOURCE or suffix in also


def is_clutter(name: str) -> bool:
    """Whether a system or a tool, and not the student, made a file or folder of this name."""
    return name.lower() in _CLUTTER or name.startswith(("._", "~$"))


def is_clutter_entry(entry: "os.DirEntry[str]") -> bool:
    """Whether an entry is clutter by its name, or is a Python virtual environment of any name."""
    is_environment = entry.is_dir(follow_symlinks=False) and os.path.isfile(os.path.join(entry, "pyvenv.cfg"))
    return is_environment or is_clutter(entry.name)


def walk(
    folder: Path,
    skip: "Callable[[os.DirEntry[str]], bool] | None" = None,
    *,
    unlock: bool = False,
    strict: bool = False,
) -> Iterator[tuple[str, os.stat_result]]:
    """Yield each entry's relative name and status, in a fixed order with parents first. No link is followed.

    An entry for which `skip` is true is left out, with all below it. `unlock` gives the owner back the rights that a
    program took away. What cannot be read, or vanishes during the walk, is left out; with `strict` it raises OSError.
    """
    ignored = () if strict else (OSError,)
    pending = [""]
    while pending:
        prefix = pending.pop()
        entries = []
        with suppress(*ignored), os.scandir(os.path.join(folder, prefix)) as found:
            entries = sorted(found, key=lambda entry: entry.name)
        for entry in entries:
            if skip and skip(entry):
                continue
            with suppress(*ignored):
                status = _unlocked(entry) if unlock else entry.stat(follow_symlinks=False)
                if stat.S_ISDIR(status.st_mode):
                    pending.append(f"{prefix}{entry.name}/")
                yield prefix + entry.name, status


def _unlocked(entry: "os.DirEntry[str]") -> os.stat_result:
    status = entry.stat(follow_symlinks=False)
    needed = 0o700 if stat.S_ISDIR(status.st_mode) else 0o600 if stat.S_ISREG(status.st_mode) else 0
    if status.st_mode & needed == needed:
        return status
    os.chmod(entry.path, status.st_mode | needed)
    return os.lstat(entry.path)


def project_files(folder: Path) -> list[Path]:
    """Return a project's regular files without clutter, relative and sorted. A link counts if it stays inside."""
    inside = folder.resolve()

    def is_file(path: Path, mode: int) -> bool:
        is_inner_link = stat.S_ISLNK(mode) and Path(os.path.realpath(path)).is_relative_to(inside)
        return stat.S_ISREG(mode) or (is_inner_link and os.path.isfile(path))

    entries = walk(folder, is_clutter_entry)
    return sorted(Path(name) for name, status in entries if is_file(folder / name, status.st_mode))
