"""Whether a program builds, and whether it ends by itself within its limits."""

import re
from collections.abc import Iterator
from dataclasses import replace

from mazegrade.algorithms import allows_loops
from mazegrade.checks.base import solution_check, submission_check
from mazegrade.checks.cases import has_crashed
from mazegrade.checks.sections import gives_up
from mazegrade.model.assignment import Case, Limits
from mazegrade.model.evidence import Evidence
from mazegrade.model.finding import Finding, JudgedMaze, failed, passed, skipped, warning
from mazegrade.model.program import Run
from mazegrade.model.reading import Solution
from mazegrade.text import decode

_ENDS_OF_STDERR = 12  # lines
_LINE_LENGTH = 300
_FLOOD = 200_000  # bytes
_SIGNALS = {
    11: ("a segmentation fault", "Look for an index outside an array, a null pointer, or recursion that never ends."),
    6: ("an abort", "Look for an exception that nothing catches, a failed assertion, or memory freed twice."),
    8: ("an arithmetic error", "Look for a division, or a remainder, by zero: `rand() % n` when n is 0, say."),
    4: ("an illegal instruction", "Look for a function that should return a value and does not."),
}
_STDERR_HINTS = (
    (r"RecursionError|StackOverflowError", "The recursion goes too deep. Use a stack of your own, and a loop."),
    (r"Read-only file system|Permission denied", "Write files in the working folder only, by a relative name."),
    (r"ModuleNotFoundError", "Hand in every module that you wrote, and import it by the path that it has there."),
    (r"FileNotFound|NoSuchFile", "Hand in every file that the program reads, and open it by a relative name."),
    (r"HeadlessException|TclError", "The grader has no screen. Print the maze instead of opening a window."),
)


@submission_check("program.builds")
def builds(evidence: Evidence, judged_mazes: tuple[JudgedMaze, ...]) -> Iterator[Finding]:
    """The project builds from its sources. It warns if a makefile or a source had to be passed over."""
    build = evidence.build
    if build and build.ok and build.log and build.language in ("c", "cpp"):
        hint = "It is judged all the same. Make it build, as handed in, on a machine that is not yours."
        yield warning(f"The project builds only with the grader's help. {build.how}.", hint, detail=build.log)
    elif build and build.ok:
        yield passed(f"{build.how}.", detail=build.log)
    elif build:
        hint = "Mend the first error: the others often follow from it. Hand in every source file that is needed."
        yield failed(f"The project does not build. {build.how.removesuffix('.')}.", hint, detail=build.log)


@solution_check("program.runs", sections=(), shares_id=True)
def solver_finishes(judged: JudgedMaze, solution: Solution) -> Finding | None:
    """Under a harness, a solver that crashes or hangs fails for itself alone."""
    if solution.crash is None:
        return None
    # The solver may be right, and lost only because the maze is not perfect.
    if solution.maze.pieces > 1:
        return skipped("maze.connected")
    if solution.maze.loops and not allows_loops(judged.assignment, judged.case):
        return skipped("maze.acyclic")
    cause, _, rest = solution.crash.strip().partition("\n")
    hint = "Try it on this case. One row, one column and tunnels are where solvers most often go wrong."
    return failed(f"The solver did not finish: {cause}", hint, detail=rest)


@submission_check("program.runs")
def runs(evidence: Evidence, judged_mazes: tuple[JudgedMaze, ...]) -> Iterator[Finding]:
    """Each run ends by itself and within its limits, with an allowed exit status and no crash."""
    if evidence.build and not evidence.build.ok:
        yield from (
            skipped("program.builds", case=case)
            for case in evidence.assignment.cases or (None,)
            if not (case and case.bad_input)
        )
    judged: list[Run] = []
    for output in evidence.outputs:
        run = output.run
        if output.case and output.case.bad_input:
            continue  # input.refused judges how it ends
        if run is None or (output.case is None and any(run is other for other in judged)):
            continue
        judged.append(run)
        if evidence.assignment.output.file_is_answer and output.reading.mazes and "file" not in output.missing:
            yield passed("The program wrote its file.", case=output.case)
            continue
        # Programs differ in their exit status when they find no path, and path.none judges whether they were right.
        answers = [one for one in judged_mazes if one.output is output]
        finds_none = any(one.has_no_way or gives_up(one, it) for one in answers for it in one.parsed.solutions)
        fault = ending_fault(run, output.case, evidence.assignment.limits, any_status=finds_none)
        yield fault or passed("The program ended by itself.", case=output.case)


def ending_fault(run: Run, case: Case | None, limits: Limits, *, any_status: bool) -> Finding | None:
    """Return the failure of a run that was stopped, crashed, or ended with a status that its case does not allow.

    Where the case names no status, 0 is due, or with `any_status` whichever the program chooses.
    """
    allowed = case.exit_status if case else None
    if run.ending in ("ok", "crash") and not has_crashed(run):
        status = run.exit_code if run.ending == "crash" else 0  # a run that the grader ended for it is in order
        if allowed is not None and status not in allowed:
            message = f"The exit status is {status}, where {' or '.join(map(str, allowed))} is asked for."
            return failed(message, "End with the status that the sheet gives.", case=case, detail=_excerpt(run))
        if allowed is not None or any_status or run.ending == "ok":
            return None
    if case and case.cpu_seconds:
        limits = replace(limits, cpu_seconds=case.cpu_seconds)
    return failed(*_explain(run, limits), case=case, detail=_excerpt(run))


def _explain(run: Run, limits: Limits) -> tuple[str, str]:
    stopped = "The program was stopped"
    match run.ending:
        case "cpu" if len(run.stdout) > _FLOOD:
            return (
                f"{stopped} at its time limit, {limits.cpu_seconds:g} s of CPU time, in a flood of output.",
                "Look for printing in a loop that never ends.",
            )
        case "cpu":
            return (
                f"{stopped} at its time limit, {limits.cpu_seconds:g} s of CPU time.",
                "Look for a loop that never ends: a cell that is never marked as visited, say.",
            )
        case "wall":
            return (
                f"{stopped} at its wall-clock time limit: it was sleeping or waiting, not working.",
                "Remove pauses and animation, and do not wait for a window, a thread or a child that never ends.",
            )
        case "input":
            return (
                "The program waited for input that the assignment does not give.",
                'Take the size as the sheet says, and ask for nothing else: no menu, no "press Enter".',
            )
        case "memory":
            return (
                f"{stopped} at its memory limit, {limits.memory_mb} MB.",
                "Look for a list, stack or queue that grows for ever, or an array far larger than the maze.",
            )
        case "output":
            return (
                f"{stopped} at its output limit, {limits.output_mb:g} MB.",
                "Look for printing in a loop that never ends, and remove debugging output.",
            )
        case "files":
            return (
                f"{stopped} at its limit on files written, {limits.files_mb:g} MB.",
                "Look for writing in a loop that never ends, and remove logs.",
            )
        case "processes":
            return (
                f"{stopped} at its limit of {limits.processes} processes and threads.",
                "Look for a thread or process that is started for each cell, or in a loop that never ends.",
            )
    return _explain_crash(run)


def _explain_crash(run: Run) -> tuple[str, str]:
    if run.exit_code < 0:
        name, hint = _SIGNALS.get(-run.exit_code, (f"signal {-run.exit_code}", "Run this case under a debugger."))
        return f"The program crashed with {name}.", hint
    words = _excerpt(run)
    usual = "Its own message says where it failed." if words else "A program that succeeds must exit with status 0."
    hint = next((hint for pattern, hint in _STDERR_HINTS if re.search(pattern, words)), usual)
    return f"The program crashed or gave up, with exit status {run.exit_code}.", hint


def _excerpt(run: Run) -> str:
    """Both ends of stderr: Java names the fault at the top of a trace, and Python at the bottom."""
    size = _ENDS_OF_STDERR * _LINE_LENGTH
    data = run.stderr if len(run.stderr) <= 2 * size else run.stderr[:size] + b"\n" + run.stderr[-size:]
    lines = [line[:_LINE_LENGTH] for line in decode(data).strip("\n").splitlines()]
    if run.ending not in ("crash", "input"):
        return "\n".join(lines[:_ENDS_OF_STDERR])  # how far the rest got depends on when it was stopped
    if len(lines) > 2 * _ENDS_OF_STDERR:
        lines[_ENDS_OF_STDERR:-_ENDS_OF_STDERR] = ["..."]
    return "\n".join(lines)
