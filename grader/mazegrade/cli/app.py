"""The `mazegrade` command."""

import io
import os
import sys
from importlib import import_module
from typing import Annotated

import typer

from mazegrade.collector import collect_rarely
from mazegrade.errors import GraderError, UsageError

# Each is a module of this package with a function of the same name.
COMMANDS = ("check", "read", "grade", "generate", "solve", "view", "compare", "init", "verify", "doctor")


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"mazegrade {version('mazegrade')}")
        raise typer.Exit


def _root(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Show the version.")] = False,
) -> None:
    """Grade maze assignments: judge what is legal, and show the evidence."""


def build_app(first_argument: str | None = None) -> typer.Typer:
    """Only the command that was named is imported, to keep start-up short."""
    app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)
    app.callback()(_root)
    for name in (first_argument,) if first_argument in COMMANDS else COMMANDS:
        app.command(name)(getattr(import_module(f"mazegrade.cli.{name}"), name))
    return app


def main() -> None:
    collect_rarely()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a student's text may hold what this terminal cannot
    try:
        _refuse_to_answer_for_a_student()
        build_app(sys.argv[1] if len(sys.argv) > 1 else None)(prog_name="mazegrade")
    except UsageError as error:
        _stop(str(error), 2)
    except GraderError as error:
        _stop(str(error), 3)
    except OSError as error:
        _stop(f"{error.strerror or error}: {error.filename}" if error.filename else str(error), 3)
    except Exception as error:
        if os.environ.get("MAZEGRADE_DEBUG"):
            raise
        _stop(f"internal error, {type(error).__name__}: {error}. Set MAZEGRADE_DEBUG=1 to see where.", 3)


def _refuse_to_answer_for_a_student() -> None:
    """Without the sandbox, a program that is being graded finds this command on its PATH."""
    if "MAZEGRADE_RUN" in os.environ and sys.argv[1:2] in (["generate"], ["solve"]):
        raise UsageError("a program that is being graded cannot use the reference solution")


def _stop(message: str, status: int) -> None:
    print(f"mazegrade: {message}", file=sys.stderr)
    sys.exit(status)
