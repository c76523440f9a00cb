"""Small mazes with one known fault each, for the tests of pages and platforms."""

import json

from mazegrade.assignment import NO_ASSIGNMENT
from mazegrade.pipeline.examine import examine_output
from mazegrade.scoring import score

MARKUP = '</script></pre></title>"><img src=x onerror="document.title=1">{{7*7}}'

PERFECT = """\
+ +-+-+
|     |
+-+-+ +
|     |
+ +-+-+
|     |
+-+-+ +
"""
LOOP = PERFECT.replace("+-+-+ +\n|", "+-+ + +\n|")
LOOP_CELLS = {(0, 1), (0, 2), (1, 1), (1, 2)}
SEALED = PERFECT.replace("|     |\n+-+-+ +\n|     |\n+ +", "|     |\n+-+-+ +\n|     |\n+-+")
SEALED_CELLS = {(2, 0), (2, 1), (2, 2)}

# Prints a comb of the size that it is asked for. With a LOOP, two of the comb's teeth are joined.
PROGRAM = """\
import json
import sys

rows, cols = map(int, sys.argv[1:3])
passages = [[[0, col], [0, col + 1]] for col in range(cols - 1)]
passages += [[[row, col], [row + 1, col]] for row in range(rows - 1) for col in range(cols)]
# LOOP
print(json.dumps({"rows": rows, "cols": cols, "passages": passages}))
"""
LOOPING_PROGRAM = PROGRAM.replace("# LOOP", "passages.append([[1, 0], [1, 1]])")
ASSIGNMENT = """\
name = "comb"
cases = [{ rows = 3, cols = 3 }, { rows = 2, cols = 4 }]
rubric = [
    { name = "Runs", points = 4, checks = ["program.*", "output.readable"] },
    { name = "A perfect maze", points = 6, checks = ["maze.*"] },
]

[run]
command = ["python3", "maze.py", "{rows}", "{cols}"]
"""


def report_of(output, name="maze.txt"):
    """The scored report on a text, or on a maze's JSON."""
    text = output if isinstance(output, str) else json.dumps(output)
    return score(examine_output(text.encode(), name, NO_ASSIGNMENT), NO_ASSIGNMENT)


def comb(rows, cols, *more_passages, **fields):
    """A perfect maze on either grid: the top row, and a tooth down each column."""
    passages = [[[0, col], [0, col + 1]] for col in range(cols - 1)]
    passages += [[[row, col], [row + 1, col]] for row in range(rows - 1) for col in range(cols)]
    return {"rows": rows, "cols": cols, "passages": [*passages, *more_passages], **fields}
