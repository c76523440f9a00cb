"""`mazegrade init`: sets up an assignment's repository, and never overwrites a file."""

import os
from pathlib import Path
from typing import Annotated

import typer

from mazegrade.assignment import PRESETS, load_assignment
from mazegrade.assignment.validate import SCHEMA
from mazegrade.errors import UsageError
from mazegrade.scaffold import platforms
from mazegrade.scaffold.toml_files import PRIVATE, PUBLIC, SCHEMA_FILE, private_file, public_file


def init(
    preset: Annotated[str, typer.Argument(help=f"{', '.join(PRESETS)}.")],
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
) -> None:
    """Write a commented assignment.toml, and on request CI files or a Gradescope bundle. Never overwrites."""
    if preset.lower() not in PRESETS:
        raise UsageError(f"unknown preset {preset!r}: choose from {', '.join(PRESETS)}")
    if git_url is not None and not (github or gitlab or gradescope):
        raise UsageError("--git-url goes with --github, --gitlab or --gradescope")
    url = None if git_url is None else platforms.pip_url(git_url)

    written = [_create(folder / PUBLIC, public_file(preset.lower()))]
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
    if not any(written):
        raise UsageError("nothing was written, because init never overwrites. Delete a file to have it written again.")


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
