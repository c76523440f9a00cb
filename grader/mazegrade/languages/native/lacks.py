"""Tells a fault of this machine from the student's: a compiler that is missing or old, or a missing library."""

import posixpath
import re
import shutil
from collections.abc import Iterator

from mazegrade.errors import GraderError
from mazegrade.languages.language import Need
from mazegrade.languages.native.compilers import C_COMPILERS, CPP_COMPILERS, compiler_at
from mazegrade.languages.native.project import COMMENT_OR_STRING, NativeProject
from mazegrade.languages.tools import install_command
from mazegrade.sandbox import sandbox_problem
from mazegrade.sandbox.workspace import SYSTEM_PATH

_MISSING_HEADER = re.compile(r"fatal error: '?([^\s:']+)(?:: No such file|' file not found)")
_UNKNOWN_STANDARD = re.compile(r"(?:unrecognized command.line option|invalid value \S+ in) \W{0,3}(-std=[\w+]+)")
MISSING_LIBRARY = re.compile(r"(?:cannot find|library not found for) -l([\w.+-]+)")
# What a source may use, and the first GCC that has it.
_FEATURES = (
    (r"<(ranges|concepts|span|compare|coroutine)>|<=>", 10),
    (r"<(source_location|syncstream|barrier|latch|semaphore)>|\busing enum\b", 11),
    (r"<(expected|stacktrace|spanstream)>", 12),
    (r"<(format|stdfloat)>|views::(zip|enumerate|cartesian_product|chunk|slide|stride|adjacent|pairwise|repeat)\b", 13),
    (r"ranges::(contains|fold_left|iota|find_last)\b", 13),
    (r"<(print|generator|stdbit\.h|stdckdint\.h)>|ranges::to\b|\(\s*this\s+(auto|const)\b", 14),
    (r"<(flat_map|flat_set)>|\b(append_range|insert_range|from_range)\b|#\s*embed\b", 15),
    (r"<(mdspan|inplace_vector)>", 16),
)
_REMEDY = "If the course gives it out, name it in run.supplied."


def refuse_if_machine_lacks(project: NativeProject, log: str) -> None:
    """Raises GraderError where a failed build needs a newer compiler, or a library that is not installed."""
    code = COMMENT_OR_STRING.sub(" ", "\n".join(project.texts.values()))
    gcc = project.compiler.gcc
    for pattern, release in _FEATURES:
        if gcc is not None and gcc < release and (used := re.search(pattern, code)):
            raise GraderError(
                f"This machine's compiler, GCC {gcc}, is older than the code: {used[0]} needs GCC {release}. "
                "Grade this work on a machine that has it."
            )
    if standard := _UNKNOWN_STANDARD.search(log):
        raise GraderError(
            f"This machine's compiler is older than the code: it does not know {standard[1]}. "
            "Grade this work on a machine with a newer one."
        )
    headers = [f"<{name}>" for name in _absent_headers(project, log) if f"<{name}>" in code]
    for missing in (*headers, *(f"-l{name}" for name in MISSING_LIBRARY.findall(log))):
        raise GraderError(
            f"The build needs {missing}, which neither the project nor this machine holds. "
            f"{_REMEDY} If it is a library that students may use, install it."
        )


def about_missing_header(project: NativeProject, log: str) -> str:
    """The end of the sentence that tells of a failed build. A header in quotes is most likely the student's to give."""
    absent = _absent_headers(project, log)
    return f": it needs {absent[0]}, which the project does not hold. {_REMEDY}" if absent else ""


def _absent_headers(project: NativeProject, log: str) -> list[str]:
    held = {path.name.lower() for path in project.texts}
    return [name for name in _MISSING_HEADER.findall(log) if posixpath.basename(name).lower() not in held]


def needs(*, with_cpp: bool) -> Iterator[Need]:
    """Yield the compilers and the build tools."""
    # The sandbox shows only the system's own folders, whatever else is on the PATH.
    path = None if sandbox_problem() else SYSTEM_PATH

    def find(*names: str) -> str | None:
        return next(filter(None, (shutil.which(name, path=path) for name in names if shutil.which(name))), None)

    def compiler(names: tuple[str, ...]) -> str | None:
        found = find(*names)
        release = compiler_at(found).gcc if found else None
        return f"GCC {release}, {found}" if release else found

    yield Need("C compiler", compiler(C_COMPILERS), install_command("build-essential"))
    if with_cpp:
        yield Need("C++ compiler", compiler(CPP_COMPILERS), install_command("build-essential"))
    yield Need("make", find("make", "gmake", "mingw32-make"), install_command("build-essential"))
    yield Need("CMake", find("cmake"), install_command("cmake"), "sources are compiled without it", optional=True)
