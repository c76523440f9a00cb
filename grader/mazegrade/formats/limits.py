"""What one file may hold. Below these limits, reading takes time and memory in proportion to the file's size."""

from mazegrade.formats.refusal import OverLimit

MAX_FILE_BYTES = 64 * 1024 * 1024
MAX_LINES = 2_000_000
MAX_MAZE_CELLS = 2_000_000
MAX_FILE_CELLS = 5_000_000  # those of all different mazes, and the marked ones of all drawings
MAX_MAZES = 20_000  # drawings, pages, or JSON mazes and solutions
MAX_SOLVED_CELLS = 20_000_000  # a maze's cells for each solution of it, since judging one may walk them all
SOLVED_CELLS_A_BYTE = 8
MAX_TUNNELS_AT_A_CELL = 16  # a search weighs each of them every time that it passes
MAX_UNUSUAL_CHARACTERS = 4_500_000  # in one drawing of blocks, lines or underscores, or of very uneven lines
MAX_PATH_STEPS = 2_000_000  # in a path of directions, whose counts could ask for any number
MAX_FILE_TILES = 100_000_000  # in all drawings, once their ragged lines are filled up
MAX_JSON_DEPTH = 32
# Beyond this many cells a file needs a byte for each, so that a few bytes cannot ask for a huge empty grid.
FREE_CELLS = 250_000


def check_size(rows: int, cols: int, line: int | None) -> None:
    if max(rows, cols) > MAX_MAZE_CELLS:
        raise OverLimit(f"one side of this maze alone is past the limit of {MAX_MAZE_CELLS:,} cells", line)
    if rows * cols > MAX_MAZE_CELLS:
        raise OverLimit(f"a {rows}x{cols} maze is past the limit of {MAX_MAZE_CELLS:,} cells", line)


class ReadBudget:
    """What is left to one file. Readers draw on it before they build anything."""

    def __init__(self, file_bytes: int) -> None:
        self._allowed = min(MAX_FILE_CELLS, FREE_CELLS + file_bytes)
        self._solvable = min(MAX_SOLVED_CELLS, FREE_CELLS + SOLVED_CELLS_A_BYTE * file_bytes)
        self._cells = 0
        self._mazes = 0
        self._solved = 0
        self._tiles = 0

    def take_maze(self, line: int | None, count: int = 1) -> None:
        self._mazes += count
        if self._mazes > MAX_MAZES:
            raise OverLimit(f"the file holds more than the limit of {MAX_MAZES:,} mazes, drawings or solutions", line)

    def take_solutions(self, count: int, cells: int, line: int | None) -> None:
        self.take_maze(line, count)
        self._solved += count * cells
        if self._solved > self._solvable:
            raise OverLimit(f"the solutions times their mazes' cells are past the limit of {self._solvable:,}", line)

    def take_cells(self, rows: int, cols: int, line: int | None) -> None:
        check_size(rows, cols, line)
        self.take_marks(rows * cols, line)

    def take_tiles(self, rows: int, cols: int, line: int | None) -> None:
        """For a drawing of tiles, which is cheap until its graph is built."""
        check_size(rows, cols, line)
        self._tiles += rows * cols
        if self._tiles > MAX_FILE_TILES:
            raise OverLimit(f"the file's drawings are past the limit of {MAX_FILE_TILES:,} tiles in all", line)

    def take_marks(self, cells: int, line: int | None) -> None:
        self._cells += cells
        if self._cells > MAX_FILE_CELLS:
            raise OverLimit(f"the file's mazes are past the limit of {MAX_FILE_CELLS:,} cells in all", line)
        if self._cells > self._allowed:
            raise OverLimit(f"the file claims {self._cells:,} cells, far more than it describes", line)
