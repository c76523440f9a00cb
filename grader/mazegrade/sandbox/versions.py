"""The earlier contents of files that a run overwrote, as each language's hooks keep them.

They go to a folder outside the project, where the program cannot stumble on them, as files named 1, 2 and so on. Each
starts with "TIME SIZE NAME" and a zero byte: when the content was written, in nanoseconds, its length, and whose it is.
"""

import os
import re
from collections import Counter
from collections.abc import Callable
from pathlib import Path

from mazegrade.sandbox import tree

MOST_VERSIONS = 50
MOST_BYTES = 4 << 20
_VERSION = re.compile(rb"(\d{1,20}) (\d{1,10}) ([^\0]+)\0(.*)", re.DOTALL)


def take_versions(folder: Path, predates_run: Callable[[str, int], bool]) -> list[tuple[str, bytes]]:
    """Empties the folder. Returns each version that the run itself wrote, as `NAME.mazegrade-N` and its content."""
    versions = []
    counts: Counter[str] = Counter()
    folder.chmod(0o755)
    tree.remove_traps(folder)
    for number in range(1, MOST_VERSIONS + 1):
        if not (folder / str(number)).is_file():
            break
        with (folder / str(number)).open("rb") as file:
            version = _VERSION.fullmatch(file.read(MOST_BYTES))
        if version is None or int(version[2]) != len(version[4]):  # the run was stopped in the middle of the copy
            continue
        name = os.fsdecode(version[3])
        if not predates_run(name, int(version[1])):
            counts[name] += 1
            versions.append((f"{name}.mazegrade-{counts[name]}", version[4]))
    for entry in list(folder.iterdir()):
        tree.remove(entry)
    return versions
