"""Runs every benchmark in this folder, and fails if any misses a bound that it must hold."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from time import perf_counter

from mazegrade.batch.pool import usable_cores

# These use one core and compare CPU times or counts, so two can run at once. The others need the machine to themselves.
BY_CPU_TIME = ("check", "fingerprints", "tiles", "copies", "readers", "generators", "graphs")


def holds(name: str) -> bool:
    start = perf_counter()
    script = Path(__file__).with_name(f"{name}.py")
    done = subprocess.run([sys.executable, script], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    sys.stdout.write(f"\n== {name} ({perf_counter() - start:.0f} s)\n{done.stdout}")
    sys.stdout.flush()
    return done.returncode == 0


if __name__ == "__main__":
    names = {script.stem for script in Path(__file__).parent.glob("*.py")} - {Path(__file__).stem}
    held = {name: holds(name) for name in sorted(names.difference(BY_CPU_TIME))}
    with ThreadPoolExecutor(min(usable_cores(), 2)) as pool:
        held.update(zip(BY_CPU_TIME, pool.map(holds, BY_CPU_TIME), strict=True))
    missed = [name for name in held if not held[name]]
    sys.exit(f"\nMissed: {', '.join(missed)}" if missed else 0)
