"""The environment in which C and C++ are compiled, whoever starts the compiler: a makefile, CMake or the grader."""

from pathlib import Path

from mazegrade.run.cache import cached
from mazegrade.run.contract import Command


def build_environment() -> Command:
    """A command, as yet without its words."""
    headers = _engine_headers()
    return Command((), env={"LC_ALL": "C", "CPLUS_INCLUDE_PATH": str(headers)}, readable=(headers,))


def _engine_headers() -> Path:
    text = Path(__file__).with_name("engines.h").read_bytes()

    def make(folder: Path) -> None:
        (folder / "bits").mkdir()
        (folder / "bits/random.tcc").write_bytes(text)

    return cached("engines", (text,), make)
