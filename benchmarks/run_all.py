"""Runs every benchmark in this folder, one after another, and fails if any misses a bound that it must hold."""

import subprocess
import sys
from pathlib import Path

if __name__ == "__main__":
    missed = []
    for script in sorted(set(Path(__file__).parent.glob("*.py")) - {Path(__file__)}):
        print(f"\n== {script.stem}", flush=True)
        if subprocess.run([sys.executable, script], check=False).returncode:
            missed.append(script.stem)
    sys.exit(f"\nMissed: {', '.join(missed)}" if missed else 0)
