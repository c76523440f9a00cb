"""Compiles a project with javac, and leaves out broken files where the program can do without them."""

import os
import re
import shutil
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import PurePosixPath

from mazegrade.errors import GraderError
from mazegrade.languages.java.sources import Source, reach, weight
from mazegrade.languages.java.toolchain import Toolchain
from mazegrade.model.assignment import Limits
from mazegrade.sandbox.command import Command, Workspace

OURS = ".mazegrade"  # the one folder of a project in which we write
_STAGE = f"{OURS}/sources"
_ERROR = re.compile(r"^(?:\.[/\\])?(.+\.java):\d+: error: ", re.MULTILINE)
_END_OF_ERRORS = re.compile(r"^(?:\d+ (?:error|warning)s?$|Note: |only showing|.+\.java:\d+: warning: )", re.MULTILINE)
_CANNOT_WRITE = re.compile(r"^\S.*: error: error while writing .*(No space|quota|Read-only|create parent)", re.M)
_OVERWHELMED = (3, 4)  # javac's status for a source that exhausts its stack or its heap
_ERRORS_SHOWN = 5
_LONGEST_ERROR = 1000
_MOST_ROUNDS = 12

Errors = dict[str, list[str]]  # javac's messages, by the path of their file; under "" those of no file


@dataclass(frozen=True)
class Javac:
    """One compilation's surroundings. Paths are absolute, or relative to the project."""

    workspace: Workspace
    toolchain: Toolchain
    limits: Limits
    class_path: Sequence[str]
    output: str

    def compile(self, sources: Sequence[Source]) -> Errors:
        """Compile copies in UTF-8, under the students' own names so that messages point at their files."""
        project = self.workspace.project
        stage = project / _STAGE
        for source in sources:
            (stage / source.path).parent.mkdir(parents=True, exist_ok=True)
            (stage / source.path).write_text(source.text, encoding="utf-8", errors="replace")
        shutil.rmtree(project / self.output, ignore_errors=True)
        here = PurePosixPath(_STAGE)
        class_path = os.pathsep.join(seen_from(here, entry) for entry in (self.output, *self.class_path))
        argv = self.toolchain.javac(
            *("-d", seen_from(here, self.output), "-cp", class_path, "-sourcepath", "", "-Xmaxerrs", "500"),
            "-XDshould-stop.ifError=FLOW",  # find the errors of every file at once
            *(f"./{source.path}" for source in sources),  # a bare name could pass for an option
        )
        done = self.workspace.build(Command(argv, _STAGE, readable=self.toolchain.readable), self.limits)
        shutil.rmtree(stage, ignore_errors=True)
        if done.ending == "ok":
            return {}
        log = (done.stdout + done.stderr).decode(errors="replace").replace(str(project), ".")
        did_not_start = done.ending == "crash" and done.exit_code not in _OVERWHELMED and "error: " not in log
        if did_not_start or _CANNOT_WRITE.search(log):
            raise GraderError(f"javac does not work here. It said: {log[:_LONGEST_ERROR].strip()}")
        errors = _errors_in(log, {str(source.path) for source in sources}) if done.exit_code == 1 else {}
        return errors or {"": [log.strip() or f"javac was stopped at the limit on {done.ending}."]}

    def compile_what_can_be(
        self, sources: Sequence[Source], can_spare: Callable[[set[Source]], bool]
    ) -> tuple[bool, Errors]:
        """Whether the project was built, with the errors of the files that were left out or that stopped it."""
        errors: Errors = {}
        for _ in range(_MOST_ROUNDS):
            new = self.compile([source for source in sources if str(source.path) not in errors])
            errors |= new
            broken = {source for source in sources if str(source.path) in errors}
            if not new:
                return True, errors
            if "" in new or len(broken) == len(sources) or not can_spare(broken):
                break
        return False, errors


def seen_from(folder: PurePosixPath, path: str) -> str:
    """A path of the project's as a command that starts in `folder` must spell it."""
    return path if os.path.isabs(path) else "/".join([".."] * len(folder.parts) + [path])


def _errors_in(log: str, paths: set[str]) -> Errors:
    errors: Errors = {}
    heads = [head for head in _ERROR.finditer(log) if head[1].replace("\\", "/") in paths]
    for head, following in zip(heads, [*heads[1:], None], strict=False):
        message = _END_OF_ERRORS.split(log[head.start(1) : following.start() if following else None])[0]
        errors.setdefault(head[1].replace("\\", "/"), []).append(message.rstrip())
    return errors


def first_errors(errors: Mapping[str, Sequence[str]]) -> str:
    messages = [message for messages in errors.values() for message in messages]
    more = [f"... and {len(messages) - _ERRORS_SHOWN} more"] if len(messages) > _ERRORS_SHOWN else []
    return "\n".join([*(message[:_LONGEST_ERROR] for message in messages[:_ERRORS_SHOWN]), *more])


def are_strays(broken: set[Source], sources: Sequence[Source]) -> bool:
    """Whether the program stands without these files, so that they are drafts, side shows or broken tests.

    A way to start it must remain that reaches about as much code as any way that is lost. Otherwise a project whose
    solver does not compile would pass for built on the strength of a leftover main or of one small test.
    """
    starts = {source: reach([source], sources) for source in sources if source.has_main or source.is_test}
    kept = {start: files for start, files in starts.items() if files.isdisjoint(broken)}
    mains = [files for start, files in kept.items() if start.has_main]
    tested = set().union(*(files for start, files in kept.items() if start.is_test))
    if not kept:
        return False
    for start, files in starts.items():
        if start in kept or (start.is_test and all(file.is_test for file in files & broken)):
            continue
        # Tests are no stand-in for a broken main that drives the very classes that they test.
        others = mains if start.has_main and not files.isdisjoint(tested) else [*mains, tested]
        if not any(weight(other) >= weight(files) * (0.25 if other.isdisjoint(files) else 0.75) for other in others):
            return False
    return True


def are_only_drivers(broken: set[Source], sources: Sequence[Source]) -> bool:
    """Whether these are mains, or strays beside them, whose work another start covers: the tests, as a rule.

    With such a main deleted the project would build, and a typo in it must not cost more than that.
    """
    drivers = {source for source in broken if source.has_main and not source.is_test}
    rest = [source for source in sources if source not in drivers]
    starts = [source for source in rest if source.has_main or source.is_test]
    covered = reach([start for start in starts if reach([start], sources).isdisjoint(broken)], rest)
    driven = reach(drivers, sources) - drivers
    if not driven or weight(driven & covered) < 0.75 * weight(driven):
        return False
    return broken == drivers or are_strays(broken - drivers, rest)
