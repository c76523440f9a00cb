"""Prepares each maze for the checks: finds the case that it answers, its two ends, and its solvers' names."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from mazegrade.algorithms.replay import replay, searches
from mazegrade.checks.cases import is_text_case, loop_rule, makes_maze
from mazegrade.model.assignment import NO_ASSIGNMENT, Assignment, Case
from mazegrade.model.evidence import Evidence, Output
from mazegrade.model.finding import JudgedCase, JudgedMaze
from mazegrade.model.geometry import Cell, at, cell_shape, edge
from mazegrade.model.maze import Maze, digest
from mazegrade.model.program import STAND_IN
from mazegrade.model.reading import ParsedMaze, Reading, Remark, Solution
from mazegrade.model.report import case_name
from mazegrade.model.visits import Replay

_GRADERS_FILE = re.compile(rf"\.mazegrade-\d+$|^{re.escape(STAND_IN)}$")  # kept among those that a run wrote
_PARTS = ("numbering", "drawn_path", "path", "length", "visited")
_REMEMBERED = 16  # a section is compared with no more than this many others, which keeps the time linear


def match_to_cases(evidence: Evidence) -> tuple[JudgedMaze, ...]:
    assignment = evidence.assignment
    judged_mazes = []
    uses: Counter[str] = Counter()
    for output in evidence.outputs:
        if is_text_case(output.case):
            continue
        if output.case and output.given:
            answers = _answers(output, output.case)
            judged_mazes += [_judged(assignment, output.case, output, _best_answer(answers))] if answers else []
            continue
        if output.case:
            judged_mazes += [
                _judged(assignment, output.case, output, parsed) for parsed in _answers(output, output.case)
            ]
            continue
        for parsed in output.reading.mazes:
            case = _case_of(parsed, assignment)
            uses[case.name] += 1
            if uses[case.name] > 1:
                case = replace(case, name=f"{case.name} #{uses[case.name]}")
            judged_mazes.append(_judged(assignment, case, output, parsed))
    return tuple(judged_mazes)


def without_assignment(parsed_mazes: Sequence[ParsedMaze]) -> tuple[JudgedMaze, ...]:
    """With no assignment: each maze with the ends and the solvers' names that `check` would take."""
    return match_to_cases(Evidence(NO_ASSIGNMENT, (Output(Reading(None, tuple(parsed_mazes)), ""),)))


def cases_without_mazes(evidence: Evidence) -> list[tuple[Case | None, str]]:
    """Return each case that lacks the maze or answer that is due, or None for all, with the check that is to blame."""
    if evidence.build and not evidence.build.ok:
        return [(case, "program.builds") for case in evidence.assignment.cases or (None,) if not is_text_case(case)]
    if not evidence.outputs:
        return [(None, "output.readable")]
    empty = [output for output in evidence.outputs if not output.reading.mazes]
    return [(output.case, "output.readable") for output in empty if not is_text_case(output.case)]


def as_asked(case: Case, given: Maze | None) -> Case:
    """Return a case with the solvers that owe a solution: for a given maze, one at least."""
    if given is None:
        return case
    return replace(case, rows=given.rows, cols=given.cols, solvers=case.solvers or ("any",))


def judged_cases(evidence: Evidence, judged_mazes: Sequence[JudgedMaze]) -> Iterator[JudgedCase]:
    """Yield each run of a case with all the mazes that it gave. An output file is one case for each that it answers."""
    for output in evidence.outputs:
        by_case: dict[str, list[JudgedMaze]] = defaultdict(list)
        for judged in judged_mazes:
            if judged.output is output:
                by_case[case_name(judged.case.name)].append(judged)
        if output.case and is_text_case(output.case):
            yield _judged_case(output.case, (), output)
        elif output.case and output.given:
            yield _judged_case(output.case, by_case[case_name(output.case.name)], output)
        elif output.case:
            answers = {id(judged.parsed.drawings): judged for judged in by_case[case_name(output.case.name)]}
            mazes = [
                answers.get(id(parsed.drawings)) or _judged(evidence.assignment, output.case, output, parsed)
                for parsed in output.reading.mazes
            ]
            yield _judged_case(output.case, mazes, output)
        else:
            yield from (_judged_case(mazes[0].case, mazes, output) for mazes in by_case.values())


def _judged_case(case: Case, mazes: Sequence[JudgedMaze], output: Output) -> JudgedCase:
    variables = {
        "case": case.name,
        "rows": case.rows,
        "cols": case.cols,
        "size": case.rows,
        "seed": case.seed,
        "grid": cell_shape(case.grid),
        "generator": case.generator,
        "solvers": case.solvers,
        "path": case.path,
        **dict(case.variables),
    }
    if output.run is None:
        return JudgedCase(case, tuple(mazes), "\n".join(output.reading.lines), {}, variables, output)
    printed = output.run.stdout.decode(errors="replace").replace("\r\n", "\n")
    files = {name: data for name, data in output.run.files if not _GRADERS_FILE.search(name)}
    return JudgedCase(case, tuple(mazes), printed, files, variables, output)


def _answers(output: Output, case: Case) -> tuple[ParsedMaze, ...]:
    """Return the mazes of the size asked for, or else the first. A program may print other sizes too."""
    parsed_mazes = output.reading.mazes
    return tuple(parsed for parsed in parsed_mazes if _has_size(parsed.maze, case)) or parsed_mazes[:1]


def _best_answer(parsed_mazes: Sequence[ParsedMaze]) -> ParsedMaze:
    """A program may print its input before its answer, so take the last maze that has a solution."""
    return next((parsed for parsed in reversed(parsed_mazes) if parsed.solutions), parsed_mazes[-1])


def _has_size(maze: Maze, case: Case) -> bool:
    return (maze.rows, maze.cols) == (case.rows, case.cols)


def _case_of(parsed: ParsedMaze, assignment: Assignment) -> Case:
    """The assignment's case that a maze in an output file names or fits best, or else one made for it."""
    maze, all_cases = parsed.maze, assignment.cases
    assignment = replace(assignment, cases=tuple(filter(makes_maze, all_cases)))
    for case in assignment.cases:
        if case.name == parsed.case:
            return case
    generators = {case.generator for case in assignment.cases} | {assignment.maze.generator}
    # A claim to be a braid must not excuse loops where the assignment has no braids.
    claimed = parsed.generator if parsed.generator in generators or generators == {None} else None
    same_shape = [case for case in assignment.cases if cell_shape(case.grid) == cell_shape(maze.grid)]
    fitting = [
        case for case in same_shape if _has_size(maze, case) and (claimed is None or case.generator in (claimed, None))
    ]
    if fitting:
        best = max(fitting, key=lambda case: _fit(parsed, case))
        return replace(best, generator=best.generator or claimed)
    generator = claimed or assignment.maze.generator
    alike = [case for case in assignment.cases if case.generator == generator]
    free = not assignment.cases and assignment.maze.grid == "square"
    return Case(
        name=f"{maze.rows}x{maze.cols}",
        rows=maze.rows,
        cols=maze.cols,
        grid=maze.grid if free or same_shape else assignment.maze.grid,
        generator=generator,
        solvers=alike[0].solvers if alike else assignment.solving.solvers,
        tunnels=maze.tunnels if not assignment.cases or any(case.tunnels for case in assignment.cases) else (),
        **_mildest_rules(assignment, all_cases),
    )


def _mildest_rules(assignment: Assignment, all_cases: Sequence[Case]) -> dict[str, Any]:
    """Return the rules on loops and reach for a maze that fits no case. It may have been meant for any of them."""
    rules = assignment.maze
    if all_cases and not assignment.cases:  # it must be one of the mazes that are given out
        return {"loops": "allowed", "reach": "ends"}
    loops = {loop_rule(assignment, case) for case in assignment.cases} or {rules.loops}
    if len(loops) > 1:
        loops = {"allowed" if loops - {None, "forbidden"} else None}
    return {
        "loops": loops.pop(),
        "least_loops": min((case.least_loops for case in assignment.cases), default=rules.least_loops),
        "reach": "ends" if "ends" in (rules.reach, *(case.reach for case in assignment.cases)) else "all",
    }


def _fit(parsed: ParsedMaze, case: Case) -> tuple[bool, ...]:
    """Rank cases of one size by whether the maze has their tunnels, then their ends, loops and seed."""
    maze = parsed.maze
    return (
        {edge(*tunnel) for tunnel in case.tunnels} == set(maze.tunnels),
        case.entrance in (maze.entrance, None) and case.exit in (maze.exit, None),
        case.loops in (None, "allowed") or (case.loops == "demanded") == bool(maze.loops),
        case.seed == parsed.seed,
        not case.default_size,
    )


def _judged(assignment: Assignment, case: Case, output: Output, parsed: ParsedMaze) -> JudgedMaze:
    if output.given:
        judged = _against_given(assignment, as_asked(case, output.given), output, parsed, output.given)
    else:
        digests = assignment.maze.given_digests
        was_given_out = bool(digests) and parsed.maze.pieces == 1 and digest(parsed.maze) in digests
        judged = JudgedMaze(assignment, case, output, parsed, *_ends(assignment, case, parsed), was_given_out)
    return _with_departures(_with_solver_names(judged))


def _against_given(assignment: Assignment, case: Case, output: Output, parsed: ParsedMaze, given: Maze) -> JudgedMaze:
    """Return an answer with each solution laid on the given maze, so that a changed drawing opens no wall for it."""

    def in_place_of(drawing: Maze) -> Maze:
        lines = (None, None) if drawing is given else (drawing.line, drawing.last_line)
        return replace(given, line=lines[0], last_line=lines[1])

    def on_given(solution: Solution) -> Solution:
        drawn, grid = solution.drawn_path, solution.numbering
        return replace(
            solution,
            maze=in_place_of(solution.maze),
            drawn_path=drawn and replace(drawn, maze=in_place_of(drawn.maze)),
            numbering=grid and replace(grid, maze=in_place_of(grid.maze)),
        )

    answer = replace(parsed, solutions=tuple(map(on_given, parsed.solutions)))
    ends = given.entrance or (0, 0), given.exit or (given.rows - 1, given.cols - 1)
    return JudgedMaze(assignment, case, output, answer, *ends, given=True, given_maze=in_place_of(parsed.maze))


def _ends(assignment: Assignment, case: Case, parsed: ParsedMaze) -> tuple[Cell, Cell]:
    """Return where a search must start and end: as the case says, or else as the maze shows, or else the corners."""
    maze, rules = parsed.maze, assignment.maze
    entrance, exit_cell = (0, 0), (maze.rows - 1, maze.cols - 1)
    are_shown = rules.ends != "corners" if rules.ends else rules.openings == "any" or maze.grid == "tiles"
    if are_shown:
        if maze.grid != "tiles" and rules.ends in (None, "gaps"):
            entrance, exit_cell = _shown_ends(parsed) or (entrance, exit_cell)
        entrance, exit_cell = maze.entrance or entrance, maze.exit or exit_cell
    if maze.grid == "tiles" and rules.ends == "gaps":
        entrance, exit_cell = _gaps_on_path(parsed, entrance, exit_cell)
    if _has_size(maze, case):
        entrance, exit_cell = case.entrance or entrance, case.exit or exit_cell
    return entrance, exit_cell


def _gaps_on_path(parsed: ParsedMaze, entrance: Cell, exit_cell: Cell) -> tuple[Cell, Cell]:
    """With more than two gaps, a path may join any two. maze.openings reports the others."""
    gaps = {tile for tile, _ in parsed.maze.gaps or ()}
    for solution in parsed.solutions if len(gaps) > 2 else ():
        used = sorted(gaps & solution.drawn_path.cells) if solution.drawn_path else []
        if len(used) == 2 and set(used) != {entrance, exit_cell}:
            return used[0], used[1]
    return entrance, exit_cell


def _shown_ends(parsed: ParsedMaze) -> tuple[Cell, Cell] | None:
    """The two gaps in the border, or in a closed drawing the two ends of the path drawn on it."""
    maze = parsed.maze
    ends = sorted(cell for cell, _ in maze.gaps or ())
    if len(ends) > 2:  # a corner may be open on both of its outer sides
        ends = sorted(set(ends))
    drawn = next((solution.drawn_path for solution in parsed.solutions if solution.drawn_path), None)
    if drawn and len(ends) < 2:
        ends = sorted(cell for cell in drawn.cells if len(drawn.cells.intersection(drawn.maze.graph[cell])) == 1)
    if len(ends) != 2:
        return None
    starts = [solution.path.value[0] for solution in parsed.solutions if solution.path and solution.path.value]
    backwards = ends[1] in (maze.entrance, *starts[:1]) or ends[0] == maze.exit
    return (ends[1], ends[0]) if backwards else (ends[0], ends[1])


def _with_solver_names(judged: JudgedMaze) -> JudgedMaze:
    """Name the solver of each solution that has no heading, and replay each search once for all the checks."""
    solutions = tuple(_named_by_case(judged, solution) for solution in judged.parsed.solutions)
    replays = [_replays(judged, solution) for solution in solutions]
    names = _names(judged, solutions, replays)
    named = [replace(solution, solver=name) for solution, name in zip(solutions, names, strict=True)]
    by_grid = {
        (name, id(one.numbering), id(one.visits)): tried[name]
        for one, name, tried in zip(solutions, names, replays, strict=True)
        if name in tried
    }
    if judged.output.reading.format == "ascii":
        named = _merged(named)
    chosen = {
        id(one): by_grid[key] for one in named if (key := (one.solver, id(one.numbering), id(one.visits))) in by_grid
    }
    return replace(judged, parsed=replace(judged.parsed, solutions=tuple(named)), replays=chosen)


def _named_by_case(judged: JudgedMaze, solution: Solution) -> Solution:
    """Settle a solver's name as far as the case does, before its order of visits is looked at."""
    asked = judged.case.solvers
    if "any" in asked and solution.solver not in asked:
        return replace(solution, solver="any")
    if judged.is_declared and len(asked) == 1 and solution.solver is None:
        return replace(solution, solver=asked[0])
    # A maze.ps is taken for the work of a DFS, but a path with no dead ends may be any solver's.
    is_any_solvers = judged.output.reading.format == "ps" and solution.dead_ends is None
    if is_any_solvers and judged.case.solvers and solution.solver not in judged.case.solvers:
        return replace(solution, solver=None)
    return solution


def _names(judged: JudgedMaze, solutions: Sequence[Solution], replays: Sequence[dict[str, Replay]]) -> list[str | None]:
    """Return a solver's name for each solution: the one in its heading, or else the best for its order of visits."""
    names = [solution.solver for solution in solutions]
    taken = set(names)
    originals = {index: _repeated_section(solutions, index) for index, name in enumerate(names) if name is None}
    # The clearest evidence chooses first, so that an order which suits both searches takes the name left over.
    # A section that repeats a grid comes last: it belongs with its original, unless a solver is still missing.
    repeats = [index for index, original in originals.items() if original is not None]
    others = [index for index, original in originals.items() if original is None]
    for index in (*sorted(others, key=lambda index: _doubt(replays[index])), *repeats):
        wanted = [name for name in judged.case.solvers if name not in taken]
        names[index] = _best_name(replays[index], wanted)
        original = originals[index]
        if original is not None and names[index] not in wanted:
            names[index] = names[original]
        taken.add(names[index])
    return names


def _best_name(replays: Mapping[str, Replay], wanted: Sequence[str]) -> str | None:
    """Choose the solver for a solution with no heading. `wanted` are those that are asked for and not yet seen."""
    legal = [name for name, attempt in replays.items() if attempt.legal]
    furthest = sorted(replays, key=lambda name: -len(replays[name].order))
    legal_and_wanted = [name for name in legal if name in wanted]
    furthest_and_wanted = [name for name in furthest if name in wanted]
    return next(iter([*legal_and_wanted, *legal, *furthest_and_wanted, *wanted, *furthest]), None)


def _replays(judged: JudgedMaze, solution: Solution) -> dict[str, Replay]:
    if solution.numbering is None and solution.visits is None:
        return {}
    names = [name for name in searches() if solution.solver in (name, None)]
    return {
        name: replay(name, solution, judged.entrance, judged.exit, judged.assignment.solving.order) for name in names
    }


def _doubt(attempts: dict[str, Replay]) -> int:
    """Rank how unclear a solution's solver is: 1 legal as one search, 2 as both, 3 as neither, 4 with no order."""
    legal = sum(attempt.legal for attempt in attempts.values())
    return legal or (3 if attempts else 4)


def _repeated_section(solutions: Sequence[Solution], index: int) -> int | None:
    """The nearest earlier solution that shows one of this one's grids too, and contradicts it in nothing."""
    own = solutions[index]
    for earlier in reversed(range(max(index - _REMEMBERED, 0), index)):
        other = solutions[earlier]
        if ((own.numbering and other.numbering) or (own.drawn_path and other.drawn_path)) and _agree(own, other):
            return earlier
    return None


def _merged(solutions: Sequence[Solution]) -> list[Solution]:
    """Merge the sections of one solver that agree. The reader takes a grid printed twice for two sections."""
    kept: list[Solution] = []
    for solution in solutions:
        for index in range(max(len(kept) - _REMEMBERED, 0), len(kept)):
            first = kept[index]
            if solution.solver and first.solver == solution.solver and _agree(first, solution):
                parts: dict[str, Any] = {part: getattr(first, part) or getattr(solution, part) for part in _PARTS}
                kept[index] = replace(first, **parts)
                break
        else:
            kept.append(solution)
    return kept


def _agree(one: Solution, other: Solution) -> bool:
    pairs = zip(_claims(one), _claims(other), strict=True)
    return one.maze.graph is other.maze.graph and all(None in pair or pair[0] == pair[1] for pair in pairs)


def _claims(solution: Solution) -> tuple[object, ...]:
    """What each part says, without the line on which it says so."""
    grid, drawn = solution.numbering, solution.drawn_path
    return (
        grid and (id(grid.maze.graph), grid.numbers),
        drawn and (id(drawn.maze.graph), drawn.cells),
        *(claim and claim.value for claim in (solution.path, solution.length, solution.visited)),
    )


def _with_departures(judged: JudgedMaze) -> JudgedMaze:
    """Add the harmless departures, for output.format, that show only once the ends and solvers are known."""
    departures = (*judged.parsed.departures, *_wide_openings(judged), *_in_solutions(judged))
    return replace(judged, parsed=replace(judged.parsed, departures=departures))


def _wide_openings(judged: JudgedMaze) -> Iterator[Remark]:
    if judged.assignment.maze.openings == "closed" or judged.is_declared:
        return  # maze.openings reports every gap that matters
    gaps = Counter(cell for cell, _ in judged.maze.gaps or ())
    for cell, usual in Counter((judged.entrance, judged.exit)).items():
        if gaps[cell] > usual:
            yield Remark(f"The border is open on {gaps[cell]} sides of {at(cell)}.", judged.maze.line)


def _in_solutions(judged: JudgedMaze) -> Iterator[Remark]:
    for solution in judged.parsed.solutions:
        replay, drawn = judged.replay(solution), solution.drawn_path
        if replay and replay.trace.counts_returns:
            message = "The DFS shows discovery times, which also count each cell that it backs out of."
            yield Remark(message, replay.trace.maze.line)
        if drawn and judged.output.reading.format == "ascii":
            for one, other in sorted(gap for gap in drawn.gaps if not drawn.cells.issuperset(gap))[:1]:
                yield Remark(f"The gap between {at(one)} and {at(other)} is marked, off the path.", drawn.maze.line)
