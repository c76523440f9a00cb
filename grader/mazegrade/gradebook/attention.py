"""Why a person should look at a submission, and what they should do."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from mazegrade.display import marks as plain_number
from mazegrade.gradebook.deadline import after_last_day, time_matters
from mazegrade.gradebook.final import outstanding
from mazegrade.gradebook.roster import Roster, Student
from mazegrade.model.assignment import Assignment
from mazegrade.model.check_ids import EXTRA_RUN, TOO_SMALL, UNREAD
from mazegrade.model.report import CheckResult, Concern, Report
from mazegrade.scoring import gate_reason, marks_resting_on
from mazegrade.scoring.cases import unanswered

_OVERRIDE = "give an override in the marks file"
_OWN_START = 'tell the grader how to start it, under [students."ID".run] in the assignment, and grade again'
_BY_EYE = f"Look at the witness on the student's page. The marks were given; to take them back, {_OVERRIDE}."
# Each cause, as its heading and its remedy.
_NOT_GRADED = (
    "Not graded: the grader lacks something, or broke",
    "Mend the cause, and grade again. Or give an override.",
)
_HELD = "Not graded: held for you", f"Open it yourself. Put what it holds in its place and grade again, or {_OVERRIDE}."
_UNOPENED = "What was handed in cannot be opened or used", f"Ask for it again, or {_OVERRIDE}."
_NO_BUILD = (
    "No maze: the project does not build",
    "Read the compiler's errors on the student's page. If it needs the course's files, name them in run.supplied. "
    'If it builds in another way, set build under [students."ID".run]. Otherwise the mark stands.',
)
_NO_START = (
    "No maze: the program crashes, waits or prints none",
    f"The student's page says how it was started. If it wants something else, {_OWN_START}. If not, the mark stands.",
)
_NO_MAZE = (
    "No maze could be read in the file",
    f"Look at the file. If it holds right work in a form that was refused, {_OVERRIDE}.",
)
_UNREAD = (
    "Part of the output could not be read",
    f"Look at the lines that the student's page quotes. If they are right work in another form, {_OVERRIDE}.",
)
_MISMATCHED = (
    "A solution may have been set beside the wrong maze",
    f"See on the student's page whether the output mixes its mazes. If that costs more than it should, {_OVERRIDE}.",
)
_NO_SOLUTION = (
    "A solver's path or search shows in no case",
    f"See whether the project has it. If another main or input shows it, {_OWN_START}. If not, the mark stands.",
)
_WAITS = "The program waits for more input", f"If it is right to ask, {_OWN_START}, with stdin."
_WRONG_SIZE = (
    "Mazes of another size than was asked for earn nothing",
    f"If the program takes its size in another way that you accept, {_OWN_START}.",
)
_ALL_TOO_SMALL = "Every maze is smaller than the smallest case", f"They earn nothing. To accept them, {_OVERRIDE}."
_SOME_CASES = (
    "Only some of the cases are answered",
    "The mark rests on those that are. To charge the others, set submission.all_cases = true; to accept such work "
    "and end this listing, set submission.some_cases = true.",
)
_STORED = (
    "The output is stored, not made when the program runs",
    f"It earns nothing. The evidence is on the student's page; if you disagree, {_OVERRIDE}.",
)
_EMPTY_TESTS = "The tests check nothing", f"They earn nothing for passing. If they do check something, {_OVERRIDE}."
_KNOWN_MAZES = (
    "Only mazes that students could know are solved",
    f"See whether the answers are stored in the program. If so, {_OVERRIDE}.",
)
_OTHER_WORDS = (
    "The program may give its answer in other words",
    'See what it printed, on the student\'s page. To accept those words, add them to expect after a "|".',
)
_OUTPUT_FILE = (
    "An output file, where the class hands in programs",
    'Ask for the program. With submission.kind = "program" such work earns 0.',
)
_GATED = "Earns 0 by a gate of the assignment", f"See that the gate was rightly failed. If not, {_OVERRIDE}."
_TOO_LATE = "Handed in after the last day", "If you allowed it, add the student to deadline.extensions."
_LATE = "Late, by an unknown time", 'Fill in "submitted" or "days late" in the marks file.'
_PACKING = "Something is odd about what was handed in", "See that the right files were graded."
_UNKNOWN = "Not in the import file", "Enter this mark by hand, or grade again with the class's --gradebook."
_HIGH_OVERRIDE = "An override is above the total", "Check it in the marks file."
_AWAITS = "Awaits your mark", "Fill it in in the marks file, and grade again."
_SHOWN_BY = {"path.valid": "path", "visits.order": "search"}
_DOUBTS = {
    "generator.live": "The mazes may not be made when the program runs",
    "generator.algorithm": "The mazes look like another generator's",
    "generator.random": "The mazes may not be random",
    "rerun.repeatable": "Two runs differ, for a reason that the grader cannot control",
    "program.builds": "The project builds only with the grader's help",
    "visits.order": "The visits may not be the named solver's",
}


def with_attention(
    reports: Sequence[Report],
    roster: Roster,
    assignment: Assignment,
    more: Mapping[str, Sequence[Concern]] | None = None,
) -> list[Report]:
    """`reports` are in the roster's order. `more` holds concerns that were found elsewhere, by student."""
    mostly_programs = 2 * sum(report.kind == "program" for report in reports) > len(reports)
    programs = assignment.submission.kind == "program" or (assignment.submission.kind == "any" and mostly_programs)
    flagged = []
    for report, student in zip(reports, roster.students, strict=True):
        # An override is a person's last word on the work itself.
        work = () if student.marks.override is not None else _about_work(report, student, assignment, programs)
        found = (*work, *_about_record(report, student, roster, assignment), *(more or {}).get(report.submission, ()))
        concerns = {concern.detail: concern for concern in reversed(found)}
        ordered = tuple(dict.fromkeys(concern.detail for concern in found))
        flagged.append(replace(report, attention=ordered, concerns=tuple(concerns[detail] for detail in ordered)))
    return flagged


def _lost(report: Report) -> float:
    return round(max(report.max_score - (report.score or 0), 0), 2)


def _about_work(report: Report, student: Student, assignment: Assignment, programs: bool) -> Iterator[Concern]:
    errors = {check.id: check for check in reversed(report.checks) if check.status == "error"}
    for error in errors.values():
        cause = _HELD if error.id == "submission.files" else _NOT_GRADED
        yield Concern(*cause, error.message if error.message in report.attention else f"Not graded: {error.message}")
    if not report.mazes and not errors:
        yield _no_maze(report)
    for remark in (*report.attention, *student.work.remarks):
        if not any(remark == check.message for check in report.checks):
            yield Concern(*_PACKING, remark, _lost(report))
    if report.mazes:
        yield from _about_mazes(report, assignment)
    yield from _doubts(report, assignment)

    if report.kind == "output" and report.mazes and programs:
        detail = "This is an output file, where the class hands in programs. Nothing was built or run."
        yield Concern(*_OUTPUT_FILE, detail, report.score)
    if report.score == 0 and report.mazes and (gate := gate_reason(report, assignment)):
        yield Concern(*_GATED, f"Earns 0: {gate}.")
    elif report.score == 0 and report.mazes and after_last_day(student.days_late, assignment.deadline):
        yield Concern(*_TOO_LATE, "Earns 0: it was handed in after the last day.")
    if student.work.late and student.days_late is None:
        penalty = ", so no penalty was applied" if time_matters(assignment.deadline) else ""
        detail = f"Late, says the LMS, but by how much is not known{penalty}."
        yield Concern(*_LATE, detail, assignment.deadline.late_penalty)
    if names := outstanding(report):
        points = sum(line.points for line in report.rubric if line.earned is None)
        yield Concern(*_AWAITS, f"Awaits a person's mark for {', '.join(names)}.", points, routine=True)


def _no_maze(report: Report) -> Concern:
    failures = {check.id: check.message for check in reversed(report.checks) if check.status == "failed"}
    stages = {
        "program.builds": _NO_BUILD,
        "program.runs": _NO_START,
        "output.readable": _NO_START if report.kind == "program" else _NO_MAZE,
        "submission.files": _UNOPENED,
    }
    stage = next((stage for stage in stages if stage in failures), "submission.files")
    detail = f"Earns {plain_number(report.score or 0)}, with no maze to judge. {failures.get(stage, '')}".strip()
    return Concern(*stages[stage], detail, _lost(report))


def _about_mazes(report: Report, assignment: Assignment) -> Iterator[Concern]:
    """Marks that were lost, or given, for a reason that may lie in how the work was started or read."""
    failures = [check for check in report.checks if check.status == "failed"]
    blockers = {check.blocked_by for check in report.checks}
    found: dict[tuple[str, str], CheckResult] = {}
    for check in failures:
        if check.id == "generator.live":
            found.setdefault(_STORED, check)
        elif check.id == "maze.size" and check.part == TOO_SMALL:
            found.setdefault(_ALL_TOO_SMALL, check)
        elif check.id == "maze.size" and check.part is None and "maze.size" in blockers:
            found.setdefault(_WRONG_SIZE, check)
        elif check.id == "program.runs" and "waited for input" in check.message:
            found.setdefault(_WAITS, check)
        elif check.id == "tests.pass" and "checks anything" in check.message:
            found.setdefault(_EMPTY_TESTS, check)
        elif check.id == "path.valid" and "leaves the maze" in check.message:
            found.setdefault(_MISMATCHED, check)
        elif check.part == UNREAD or (check.id == "output.readable" and not _crashed_in(check.case, failures)):
            found.setdefault(_UNREAD, check)
    for cause, check in found.items():
        at_stake = marks_resting_on([check], report, assignment) if cause == _EMPTY_TESTS else _lost(report)
        yield Concern(*cause, check.message, at_stake)
    if report.kind == "program" and found.keys() <= {_EMPTY_TESTS} and (absent := _never_shown(report)):
        yield Concern(*_NO_SOLUTION, f"No case shows {', or '.join(absent)}.", _lost(report))

    if phrase := _phrase_never_printed(report, assignment):
        yield Concern(*_OTHER_WORDS, f'It fails every case that expects "{phrase}".', _lost(report))
    if _solves_only_known_mazes(report, assignment):
        detail = "It solves the mazes in the assignment's files, and none of those that were made for the class."
        yield Concern(*_KNOWN_MAZES, detail, report.score)

    rules = assignment.submission
    missing = [] if rules.all_cases or rules.some_cases or _ALL_TOO_SMALL in found else unanswered(report, assignment)
    if missing and report.score:
        share = len(missing) / sum(not case.hidden for case in assignment.cases)
        detail = f"Does not answer {', '.join(case.name for case in missing)}."
        yield Concern(*_SOME_CASES, detail, round(share * report.score, 2))


def _phrase_never_printed(report: Report, assignment: Assignment) -> str | None:
    """A phrase that several cases expect, if all of those fail though the program ran well."""
    failed = {(check.id, check.case) for check in report.checks if check.status == "failed"}
    cases: dict[str, list[str]] = {}
    for case in assignment.cases:
        for phrase in case.expect:
            cases.setdefault(phrase, []).append(case.name)
    for phrase, names in cases.items():
        missed = [
            name for name in names if ("output.expected", name) in failed and ("program.runs", name) not in failed
        ]
        if len(missed) == len(names) > 1:
            return phrase
    return None


def _solves_only_known_mazes(report: Report, assignment: Assignment) -> bool:
    solved = {check.case for check in report.checks if (check.id, check.status) == ("path.valid", "passed")}
    fresh = {case.name for case in assignment.cases if case.kind not in (None, "unsolvable") and case.solvers}
    known = {case.name for case in assignment.cases if case.given is not None and not case.kind}
    return report.kind == "program" and bool(fresh) and bool(solved & known) and solved.isdisjoint(fresh)


def _crashed_in(case: str | None, failures: Sequence[CheckResult]) -> bool:
    return any(check.id == "program.runs" and check.case == case for check in failures)


def _never_shown(report: Report) -> list[str]:
    """The paths and searches that were asked for, and that no case showed. A solver that crashed is no riddle."""
    results = [check for check in report.checks if check.solver and check.id in _SHOWN_BY]
    excused = ("program.runs", "maze.size", "maze.connected", "maze.acyclic", "generator.live")
    seen = {(check.solver, check.id) for check in results if check.status != "skipped" or check.blocked_by in excused}
    absent = dict.fromkeys((check.solver, check.id) for check in results if (check.solver, check.id) not in seen)
    return [f"the {_SHOWN_BY[check_id]} of {solver}".removesuffix(" of any") for solver, check_id in absent]


def _doubts(report: Report, assignment: Assignment) -> Iterator[Concern]:
    """One for each check that warned, and so gave marks that a person may take back."""
    warnings: dict[tuple[str, bool], CheckResult] = {}
    # A doubt about a generator or solver that has been proved faulty in another case tells nobody anything.
    proved = {(check.id, check.generator, check.solver) for check in report.checks if check.status == "failed"}
    for check in report.checks:
        if (check.id, check.generator, check.solver) in proved:
            continue
        if check.status == "warning" and check.id != "output.format" and check.part != TOO_SMALL:
            warnings.setdefault((check.id, check.part == EXTRA_RUN), check)
    for (check_id, is_extra), check in warnings.items():
        detail = f"{check_id}: {check.message}"
        if is_extra:
            yield Concern("A fault shows only in a maze that carries no marks", _BY_EYE, detail, 0)
        else:
            at_stake = report.score if check_id == "generator.live" else marks_resting_on([check], report, assignment)
            yield Concern(_DOUBTS.get(check_id, f"{check_id} could not be settled"), _BY_EYE, detail, at_stake)


def _about_record(report: Report, student: Student, roster: Roster, assignment: Assignment) -> Iterator[Concern]:
    yield from student.concerns
    if not student.entry.items and student.entry is not student.work:
        for remark in student.entry.remarks:
            yield Concern("A student's record is in doubt", "Check it against your class list.", remark)
    if roster.lms and not student.entry.lms_id and not student.concerns:
        detail = f"Left out of the import file: no one {roster.lms.title()} student is known by this name."
        yield Concern(*_UNKNOWN, detail)
    override = student.marks.override
    if override is not None and override > report.max_score + assignment.deadline.early_bonus:
        detail = f"The override of {plain_number(override)} is above the total of {plain_number(report.max_score)}."
        yield Concern(*_HIGH_OVERRIDE, detail, override - report.max_score)
