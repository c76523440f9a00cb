"""The comparison of 1,000 students' sources beside that of 100: the time must grow in step with the class."""

import random
import sys
import tempfile
import time
from pathlib import Path

from mazegrade.assignment import load_assignment
from mazegrade.batch.copies import compare_sources
from mazegrade.batch.reuse import ReusingWriter
from mazegrade.gradebook.roster import build_roster
from mazegrade.lms.download import open_download

SMALL, LARGE = 100, 1000
MOST_TIMES = 11
RING = 10  # every tenth student has the same work, under other names


def java_class(seed: int, prefix: str) -> str:
    """About 100 lines, which no other seed gives."""
    chance = random.Random(seed)

    def statement() -> str:
        one, two, three = (prefix + letter for letter in chance.choices("abcde", k=3))
        return f"{one} = {two} {chance.choice('+-*%&|^')} {three} + {chance.randrange(50)};\n"

    methods = (f"void {prefix}{index}() {{\n{''.join(statement() for _ in range(14))}}}\n" for index in range(6))
    return f"class Maze {{\n{''.join(methods)}}}\n"


def make_class(folder: Path, students: int) -> None:
    for student in range(students):
        project = folder / str(student)
        project.mkdir(parents=True)
        (project / "Skeleton.java").write_text(java_class(-LARGE, "given"))
        (project / "Maze.java").write_text(java_class(student if student % RING else 0, f"of{students}n{student}"))


def measure(source: Path, out: Path) -> tuple[float, set[int]]:
    """Processor seconds, and the students who were listed."""
    assignment = load_assignment("dfs-bfs")
    with open_download(source) as download:
        roster = build_roster(download, assignment, None, None, None)
        start = time.process_time()
        writer = ReusingWriter(out)
        listed = compare_sources(roster, assignment, writer, ())
        writer.save_index()
        return time.process_time() - start, set(map(int, listed))


def main() -> int:
    seconds = {}
    with tempfile.TemporaryDirectory() as scratch:
        for students in (SMALL, LARGE):
            source, out = Path(scratch, f"class-{students}"), Path(scratch, f"out-{students}")
            make_class(source, students)
            seconds[students], listed = measure(source, out)
            if listed != set(range(0, students, RING)):
                sys.exit(f"Of {students} students, the {len(listed)} who were listed are not the ring of copies.")
            print(f"{students:>5} students: {seconds[students]:.1f} s, and {measure(source, out)[0]:.1f} s to regrade")
    times = seconds[LARGE] / seconds[SMALL]
    print(f"Comparing the sources of {LARGE} beside {SMALL}: {times:.1f}x; must {MOST_TIMES}x")
    return int(times > MOST_TIMES)


if __name__ == "__main__":
    sys.exit(main())
