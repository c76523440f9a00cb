"""`mazegrade read`."""

from support import mazegrade

DECLARED = '[tiles]\nwall = "X"\nfree = "*"\npath = "o"\n[output]\nno_path = "no way"\nsections = ["length"]\n'
SHOWN = """\
Format: tiles

Maze 1 (lines 2-3): 2 rows and 3 columns of tiles
  5 free tiles, 4 passages, 1 connected piece, 0 loops
  Entrance (0,0), exit (1,2), as (row,col) from 0
  Drawn path (line 2): 4 tiles
  Length (line 4): 4

  S#
  **E
  # wall or solid, S entrance, E exit, * path, . visited

Ignored: 1 line
     1  Solving\\x08...
"""


def read(folder, text, *arguments):
    (folder / "assignment.toml").write_text(DECLARED)
    (folder / "maze.txt").write_text("*X*\n***\n")
    (folder / "out.txt").write_text(text)
    return mazegrade("read", "out.txt", *arguments, cwd=folder)


def test_it_shows_the_maze_the_claims_and_the_ignored_lines(tmp_path):
    done = read(tmp_path, "Solving\b...\noX*\nooo\nPath length: 4\n")
    assert (done.returncode, done.stdout) == (0, SHOWN)


def test_an_answer_to_a_given_maze(tmp_path):
    shown = read(tmp_path, "No way!\n", "--given", "maze.txt").stdout
    assert ("the given one" in shown, "Says that there is no path" in shown, "Ignored: 0" in shown) == (True,) * 3


def test_a_wrong_declaration_shows_what_was_expected(tmp_path):
    done = read(tmp_path, ".#.\n...\n")
    assert (done.returncode, "'X' for a wall" in done.stdout) == (1, True)
