"""Runs every case: by its own command, or by the project's program that turns out to answer it."""

import shlex
from collections.abc import Sequence
from dataclasses import replace

from mazegrade.languages.building import plain_start
from mazegrade.languages.language import Program
from mazegrade.languages.placeholders import MAZE_FILE, passes
from mazegrade.languages.starts import InputStyle, Start
from mazegrade.model.assignment import Case, RunRules
from mazegrade.pipeline.attempts import Attempt, Runner, is_answered_with_a_maze
from mazegrade.pipeline.choosing import choose_among, choose_start
from mazegrade.pipeline.picking import answer, own_mazes
from mazegrade.pipeline.reruns import Judged
from mazegrade.sandbox.command import Command, Workspace

_MOST_NAMED = 3
_STDIN_FILE = "stdin.txt"  # the name under which a page gives the standard input
_WAYS_TO_GIVE_A_MAZE = (
    InputStyle("with the maze's file as its argument", ("{maze_file}",)),
    InputStyle("with the maze on stdin", typed="{maze_text}"),
    InputStyle("with the name of the maze's file on stdin", typed="{maze_file}"),
)


def run_cases(runner: Runner, workspace: Workspace, program: Program) -> list[Judged]:
    """Return each case's attempt and the output to judge, in order. Mazes of the program's own sizes come first."""
    assignment = runner.assignment
    rules = assignment.run
    judged: list[Judged] = []
    chosen: dict[str, Start] = {}
    plain = [case for case in assignment.cases if _asks_only_for_a_size(case, rules)]
    if plain or not assignment.cases:
        choice = choose_start(runner, program.starts, plain)
        if choice.own:
            judged += ((choice.own, output) for output in own_mazes(choice.own.outputs))
        else:
            chosen |= dict.fromkeys((case.name for case in plain), choice.start)
    # Cases that are started alike share one choice. Those that ask only for text follow a choice already made.
    groups: dict[tuple[object, ...], list[Case]] = {}
    for case in sorted(assignment.cases, key=lambda case: not is_answered_with_a_maze(case)):
        if case not in plain:
            groups.setdefault((case.command, _ways(case, rules), case.wants_maze), []).append(case)
    for cases in groups.values():
        starts = starts_for(cases[0], rules, workspace, program)
        if not is_answered_with_a_maze(cases[0]):
            used = {start.program for start in chosen.values()}
            starts.sort(key=lambda start: start.program not in used)
        chosen |= dict.fromkeys((case.name for case in cases), choose_among(runner, starts, cases))
    attempts = [runner.attempt(chosen[case.name], case) for case in assignment.cases if case.name in chosen]
    return [*judged, *((attempt, answer(attempt.outputs, attempt.case, assignment)) for attempt in attempts)]


def starts_for(case: Case, rules: RunRules, workspace: Workspace, program: Program) -> list[Start]:
    """Return the starts that may suit a case, likeliest first."""
    if _asks_only_for_a_size(case, rules):
        return list(program.starts)
    if case.command:
        own = replace(rules, command=case.command, args=None, main=None)
        programs = [program.start_for(own) if program.start_for else plain_start(workspace, own)]
    else:
        mains = [start for start in program.starts if not start.by_tests] or program.starts
        programs = list({start.program: start for start in mains}.values())
    return [_given_in(style, start) for start in programs for style in _ways(case, rules)]


def _asks_only_for_a_size(case: Case, rules: RunRules) -> bool:
    has_own_start = case.command or case.args is not None or case.stdin is not None
    return case.wants_maze and not (has_own_start or case.files or rules.files)


def _ways(case: Case, rules: RunRules) -> tuple[InputStyle, ...]:
    """Return the way to give a case that the assignment sets, or the usual ways where it sets none."""
    args = None if case.command else rules.args
    stated = InputStyle("as the assignment says", args or (), rules.stdin or "")
    if any(setting is not None for setting in (args, rules.stdin, case.args, case.stdin)):
        return (stated,)
    if case.gives_maze and not (passes("maze_file", rules, case) or passes("maze_text", rules, case)):
        return _WAYS_TO_GIVE_A_MAZE
    files = {**dict(rules.files), **dict(case.files)}
    if len(files) == 1 and not (case.command or rules.command):
        return InputStyle("with its input file as its argument", tuple(files)), stated
    return (stated,)


def _given_in(style: InputStyle, start: Start) -> Start:
    """Return the same program's start, with this style in place of the one that it guessed."""

    def command(case: Case, seed: int) -> Command:
        args = style.words if case.args is None else case.args
        return start.command(replace(case, args=args, stdin=style.typed if case.stdin is None else case.stdin), seed)

    return Start(f"{start.program}, {style.how}", True, command)


def describe_starts(starts: Sequence[Start]) -> str:
    """Return the end of the sentence "Started as ..."."""
    hows = list(dict.fromkeys(start.how for start in starts))
    return "; and as ".join(hows) if len(hows) <= _MOST_NAMED else f"{hows[0]}, and in {len(hows) - 1} other ways"


def input_of(runner: Runner, attempt: Attempt) -> tuple[tuple[tuple[str, bytes], ...], str]:
    """Return what an attempt was given, as files by name, and the command that repeats it."""
    start, case = attempt.start, attempt.case
    command = runner.command(start, case, attempt.seeds)
    # The words that the case added are those that the same start lacks for a case with no arguments.
    added = command.argv[len(runner.command(start, replace(case, args=()), attempt.seeds).argv) :]
    stated = case.command or runner.assignment.run.command
    line = shlex.join(runner.fill_words(stated, case, attempt.seeds)) if stated else start.program
    line = " ".join(filter(None, (line, shlex.join(added), f"< {_STDIN_FILE}" if command.stdin else "")))
    files = [(name, data) for name, data in command.files if name != MAZE_FILE or _names_maze_file(command)]
    return (*files, *([(_STDIN_FILE, command.stdin)] if command.stdin else ())), line


def _names_maze_file(command: Command) -> bool:
    texts = (" ".join(command.argv).encode(errors="replace"), command.stdin, *(data for _, data in command.files))
    return any(MAZE_FILE.encode() in text for text in texts)
