"""`mazegrade init`: sets up an assignment's repository, and never overwrites a file."""

import os
import shlex
from pathlib import Path
from typing import Annotated

import typer

from mazegrade.assignment import PRESETS, load_assignment
from mazegrade.assignment.validate import SCHEMA
from mazegrade.errors import UsageError
from mazegrade.scaffold import platforms
from mazegrade.scaffold.toml_files import PRIVATE, PUBLIC, SCHEMA_FILE, private_file, public_file


def init(
    preset: Annotated[
        str | None, typer.Argument(help=f"{', '.join(PRESETS)}. Leave it out with --from, or to add to an assignment.")
    ] = None,
    folder: Annotated[Path, typer.Argument(metavar="[DIR]", help="Made if need be.")] = Path(),
    hidden: Annotated[bool, typer.Option("--hidden", help=f"Add {PRIVATE}, with hidden cases.")] = False,
    github: Annotated[bool, typer.Option("--github", help="Add a GitHub Actions workflow.")] = False,
    gitlab: Annotated[bool, typer.Option("--gitlab", help="Add a GitLab CI job.")] = False,
    gradescope: Annotated[
        bool, typer.Option("--gradescope", help=f"Add {platforms.BUNDLE}, packed from the assignment as it is now.")
    ] = False,
    git_url: Annotated[
        str | None, typer.Option(metavar="URL", help="Install mazegrade from here, not from a bundled wheel.")
    ] = None,
    sample: Annotated[
        Path | None, typer.Option("--from", metavar="SAMPLE", help="Guess the assignment from your solution's output.")
    ] = None,
    given: Annotated[Path | None, typer.Option(metavar="FILE", help="The maze that the sample answers.")] = None,
) -> None:
    """Write a commented assignment.toml, and on request CI files or a Gradescope bundle. Never overwrites."""
    if preset and preset.lower() not in PRESETS and folder == Path() and (sample or Path(preset, PUBLIC).is_file()):
        folder, preset = Path(preset), None  # the one argument is the folder
    public = _public_file(preset, folder, sample, given)
    if git_url is not None and not (github or gitlab or gradescope):
        raise UsageError("--git-url goes with --github, --gitlab or --gradescope")
    url = None if git_url is None else platforms.pip_url(git_url)

    written = [_create(folder / PUBLIC, public)]
    files = {SCHEMA_FILE: SCHEMA.read_bytes()} if written[0] else {}
    if hidden:
        files[PRIVATE] = private_file(load_assignment(folder / PUBLIC))
    for platform, asked in (("github", github), ("gitlab", gitlab)):
        if asked:
            files |= platforms.ci_files(platform, load_assignment(folder / PUBLIC), url)
    written += [_create(folder / name, data) for name, data in files.items()]
    if gradescope:
        graded_by = folder / (PRIVATE if (folder / PRIVATE).exists() else PUBLIC)
        bundle = platforms.gradescope_bundle(graded_by, url)
        written.append(_create(folder / platforms.BUNDLE, bundle, f", which grades with {graded_by.name}"))
        if load_assignment(graded_by).submission.kind == "any":
            print('An output file can earn full marks. To ask for a program, set submission.kind = "program".')
    if hidden or gradescope:
        _keep_out_of_git(folder / ".gitignore")
    if sample and written[0]:
        words = ["mazegrade", "read", sample, "-a", folder / PUBLIC, *(["--given", given] if given else [])]
        print(f"It is a guess. See how it reads your sample: {shlex.join(map(str, words))}")
    if not any(written):
        raise UsageError("nothing was written, because init never overwrites. Delete a file to have it written again.")


def _public_file(preset: str | None, folder: Path, sample: Path | None, given: Path | None) -> bytes:
    if given and not sample:
        raise UsageError("--given goes with --from")
    if preset and sample:
        raise UsageError("give either a preset or --from, not both")
    if sample:
        from mazegrade.scaffold.from_sample import guessed_file

        for path in filter(None, (sample, given)):
            if not path.is_file():
                raise UsageError(f"there is no file {path}")
        maze = Path(os.path.relpath(given, folder)).as_posix() if given else None
        answered = given.read_bytes() if given else None
        return guessed_file(sample.read_bytes(), answered, folder.resolve().name or "mazes", maze)
    if preset is None and (folder / PUBLIC).is_file():
        return b""  # it is kept
    if preset is None or preset.lower() not in PRESETS:
        problem = f"unknown preset {preset!r}" if preset else "name a preset, or a sample with --from"
        raise UsageError(f"{problem}: choose from {', '.join(PRESETS)}")
    return public_file(preset.lower())


def _create(path: Path, data: bytes, remark: str = "") -> bool:
    """Whether the file is new."""
    if os.path.lexists(path):
        print(f"kept   {path}, which is already there")
        return False
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("xb") as file:
            file.write(data)
    except OSError as error:
        raise UsageError(f"cannot write {path}: {error.strerror}: {error.filename or path}") from error
    print(f"wrote  {path}{remark}")
    return True


def _keep_out_of_git(ignore_file: Path) -> None:
    private = [PRIVATE, platforms.BUNDLE]
    if not os.path.lexists(ignore_file):
        _create(ignore_file, "".join(f"{name}\n" for name in private).encode())
    elif missing := [name for name in private if name.encode() not in ignore_file.read_bytes()]:
        print(f"Students must not get hidden cases: add {' and '.join(missing)} to {ignore_file}.")
