"""Turns a finding into a result that holds its piece of the maze and its lines, so that showing it needs no file."""

from collections.abc import Mapping, Sequence

from mazegrade.model.finding import Finding, JudgedMaze
from mazegrade.model.geometry import Cell, around, window
from mazegrade.model.maze import Maze, is_open
from mazegrade.model.report import COSTLY, SOLID, CheckResult, MazeWindow

WINDOW = 50  # cells a side; the largest maze that a sheet asks for is drawn whole
MOST_CELLS = 10_000
MOST_LINES = 45
LONGEST_LINE = 240
LINES_AROUND = 2


def to_result(check_id: str, finding: Finding) -> CheckResult:
    judged = finding.judged
    output = finding.output or (judged.output if judged else None)
    case = finding.case or (judged.case if judged else None)
    maze = finding.maze or (judged.maze if judged else None)
    is_fault = finding.status in ("failed", "warning")
    in_maze = is_fault and bool(finding.cells or finding.walls)
    line = (finding.line or (maze.line if maze else None)) if is_fault else None
    return CheckResult(
        id=check_id,
        status=finding.status,
        message=finding.message,
        case=case.name if case else None,
        solver=finding.solver,
        generator=finding.generator or (case.generator if case else None),
        part=finding.part,
        hint=finding.hint,
        cells=finding.cells[:MOST_CELLS],
        walls=finding.walls[:MOST_CELLS],
        line=line,
        source=output.source if output and is_fault else None,
        excerpt=_excerpt(output.reading.lines, line, maze if in_maze else None) if output and line else (),
        detail=finding.detail,
        sketch=_maze_window(maze, finding, judged) if maze and in_maze else None,
        blocked_by=finding.blocked_by,
        hidden=bool(case and case.hidden),
        credit=round(finding.credit, 4),
        overlaps=finding.overlaps,
    )


def _excerpt(lines: Sequence[str], line: int, maze: Maze | None) -> tuple[tuple[int, str], ...]:
    """The drawing that the line belongs to where it is short, or else the lines around it."""
    first, last = line - LINES_AROUND, line + LINES_AROUND
    if maze and maze.line and maze.last_line and maze.line <= line <= maze.last_line < maze.line + MOST_LINES:
        first, last = maze.line, maze.last_line
    numbered = ((number, lines[number - 1]) for number in range(max(first, 1), min(last, len(lines)) + 1))
    return tuple(
        (number, text if len(text) <= LONGEST_LINE else text[:LONGEST_LINE] + "...") for number, text in numbered
    )


def _maze_window(maze: Maze, finding: Finding, judged: JudgedMaze | None) -> MazeWindow:
    focus = finding.walls[0][0] if finding.walls else finding.cells[0]
    rows, cols = window(focus[0], 0, maze.rows, WINDOW), window(focus[1], 0, maze.cols, WINDOW)
    labels: Mapping[Cell, object] = finding.labels
    if maze.grid == "tiles":  # where "#" would be taken for a wall
        labels = {cell: "o" if label == "#" else label for cell, label in labels.items()}
    return MazeWindow(
        maze.grid,
        maze.rows,
        maze.cols,
        top=rows[0],
        left=cols[0],
        walls=tuple(tuple(_wall_mask(maze, (row, col)) for col in cols) for row in rows),
        labels=tuple(((row, col), str(labels[row, col])) for row in rows for col in cols if (row, col) in labels),
        tunnels=tuple(ends for ends in maze.tunnels if any(row in rows and col in cols for row, col in ends)),
        entrance=judged.entrance if judged else maze.entrance,
        exit=judged.exit if judged else maze.exit,
    )


def _wall_mask(maze: Maze, cell: Cell) -> int:
    kind = SOLID if cell not in maze.graph else COSTLY if cell in maze.costs else 0
    if maze.grid == "tiles":
        return kind
    gaps = maze.gaps or frozenset()
    beyond = enumerate(around(maze.grid, cell))
    return kind + sum(
        1 << side for side, other in beyond if not is_open(maze, cell, other) and (cell, other) not in gaps
    )
