"""The bubblewrap command line: what a student's command sees of this machine, and who it runs as."""

import os
import re
import shutil
import subprocess
import sys
import threading
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from mazegrade.model.assignment import Limits
from mazegrade.sandbox.command import Command
from mazegrade.sandbox.rlimits import exports, start_script

# The sandbox's exit status when the command left more processes behind than it may have.
TOO_MANY_LEFT = 251

# Only folders that hold software. Courses keep their files in the others: /opt, /srv, /usr/src, /usr/local/NAME.
_SYSTEM = (
    "bin",
    "sbin",
    "lib*",
    "usr/bin",
    "usr/sbin",
    "usr/lib*",
    "usr/include",
    "usr/share",
    "usr/*-linux*",
    "usr/local/bin",
    "usr/local/lib*",
    "usr/local/include",
    "etc/alternatives",
    "etc/ld.so.cache",
    "etc/java*",
    "nix/store",
)
_NAMESPACES = ("--unshare-ipc", "--unshare-pid", "--unshare-net", "--unshare-uts", "--unshare-cgroup-try")
_HOST = "localhost"  # Java looks any other name up, and log4j then prints a stack trace among the program's output
# Far above real accounts and the ranges that containers are given.
_FIRST_SPARE_USER = 2_000_000_000
_SETTINGS = Path("/proc/sys")
# A setting of the kernel, the value with which it stops bubblewrap, and the remedy. The first is Ubuntu 24.04's.
_KERNEL_SETTINGS = (
    (
        "kernel/apparmor_restrict_unprivileged_userns",
        "1",
        "sudo apt install apparmor-profiles"
        " && sudo cp /usr/share/apparmor/extra-profiles/bwrap-userns-restrict /etc/apparmor.d/"
        " && sudo apparmor_parser -r /etc/apparmor.d/bwrap-userns-restrict",
    ),
    ("kernel/unprivileged_userns_clone", "0", "sudo sysctl -w kernel.unprivileged_userns_clone=1"),
    ("user/max_user_namespaces", "0", "sudo sysctl -w user.max_user_namespaces=15000"),
)


@dataclass(frozen=True)
class Bubblewrap:
    """A way to use bubblewrap that works on this machine."""

    path: str
    # Root is exempt from the process limit and owns the devices, so its commands go through setpriv to a spare user.
    setpriv: str | None = None

    def user(self) -> int | None:
        """A user id that no other workspace has at the moment, or None to stay ourselves."""
        return _FIRST_SPARE_USER + threading.get_native_id() if self.setpriv else None


@dataclass(frozen=True)
class View:
    """The folders of one workspace."""

    project: Path
    scratch: Path  # also seen as /tmp and /dev/shm
    versions: Path  # where the hooks keep the files that a run overwrites
    private: tuple[Path, ...]  # hidden even where they lie inside something visible


def sandbox_problem() -> str | None:
    """Why bubblewrap cannot be used here, or None when it can."""
    found = find_bubblewrap()
    return found if isinstance(found, str) else None


def find_bubblewrap() -> Bubblewrap | str:
    """A bubblewrap that has been seen to start, or the reason why there is none."""
    if sys.platform != "linux":
        return "bubblewrap runs only on Linux"
    path = shutil.which("bwrap")
    return _probe(path) if path else "bubblewrap is not installed (the package is called bubblewrap)"


def sandbox_remedy() -> str:
    """What to do where there is a `sandbox_problem`."""
    if sys.platform != "linux":
        return "grade on Linux, which may be a virtual machine or WSL 2"
    if not shutil.which("bwrap"):
        return "sudo apt install bubblewrap"
    for setting, value, remedy in _KERNEL_SETTINGS:
        with suppress(OSError):
            if (_SETTINGS / setting).read_text().strip() == value:
                return remedy
    return "allow namespaces in this container (Docker: --privileged), or grade outside it"


@cache
def _probe(path: str) -> Bubblewrap | str:
    setpriv = shutil.which("setpriv", path="/usr/bin:/bin") if os.geteuid() == 0 else None
    reason = ""
    for candidate in ([Bubblewrap(path, setpriv)] if setpriv else []) + [Bubblewrap(path)]:
        mounts = [*_system_mounts(), "--proc", "/proc", "--dev", "/dev"]
        argv = [*_confinement(candidate), *mounts, "--", *_become(candidate, candidate.user()), "/bin/sh", "-c", ":"]
        try:
            tried = subprocess.run(argv, stdin=subprocess.DEVNULL, capture_output=True, timeout=60, check=False, env={})
        except (OSError, subprocess.TimeoutExpired) as error:
            reason = str(error)
            continue
        if tried.returncode == 0:
            return candidate
        reason = tried.stderr.decode(errors="replace").strip() or f"exit status {tried.returncode}"
    return f"bubblewrap cannot start here ({reason}). To mend it: {sandbox_remedy()}"


def sandboxed(bubblewrap: Bubblewrap, view: View, user: int | None, command: Command, limits: Limits) -> list[str]:
    """The command line that runs `command` in the sandbox."""
    # The kernel allows one process too many, so that the watcher can see the excess, and one for the shell below.
    processes = limits.processes + (1 if user else 2) if user or _counts_processes_per_namespace() else None
    start = start_script(limits, maps_terabytes=command.maps_terabytes, processes=processes)
    # The shell is the namespace's first process. It passes on the command's use of time and memory, which
    # bubblewrap's own does not, and its end is the end of every other. Its remarks ("Killed") are not the student's.
    script = (
        f"exec 3>&2 2>/dev/null; (exec 2>&3 3>&-; {start}); status=$?; "
        f"set -- /proc/[0-9]*; [ $# -gt {limits.processes} ] && exit {TOO_MANY_LEFT}; exit $status"
    )
    return [
        *_confinement(bubblewrap),
        *_mounts(view, command.readable),
        *("--chdir", str(view.project / command.cwd), "--"),
        *("/bin/sh", "-c", script, "sh", *exports(command.env), *_become(bubblewrap, user), *command.argv),
    ]


def _confinement(bubblewrap: Bubblewrap) -> list[str]:
    rights = ["--cap-add", "CAP_SETUID", "--cap-add", "CAP_SETGID"] if bubblewrap.setpriv else ["--unshare-user"]
    lifetime = ("--die-with-parent", "--new-session", "--as-pid-1")
    return [bubblewrap.path, *_NAMESPACES, *lifetime, "--hostname", _HOST, "--cap-drop", "ALL", *rights]


def _become(bubblewrap: Bubblewrap, user: int | None) -> list[str]:
    if not bubblewrap.setpriv:
        return []
    return [bubblewrap.setpriv, f"--reuid={user}", f"--regid={user}", "--clear-groups", "--inh-caps=-all", "--"]


def _counts_processes_per_namespace() -> bool:
    """Before Linux 5.14 the limit counts all of a user's processes, so marks would depend on what else runs."""
    return [int(number) for number in re.findall(r"\d+", os.uname().release)[:2]] >= [5, 14]


@cache
def _system_paths() -> tuple[Path, ...]:
    return tuple(path for pattern in _SYSTEM for path in sorted(Path("/").glob(pattern)))


@cache
def _system_mounts() -> tuple[str, ...]:
    words: list[str] = []
    for path in _system_paths():
        is_alias = path.is_symlink() and _inside(path.resolve(), _system_paths())
        words += ("--symlink", os.readlink(path), str(path)) if is_alias else ("--ro-bind-try", str(path), str(path))
    parents = dict.fromkeys(_parents(path) for path in _system_paths())
    return (*(word for parent in parents for word in parent), *words)


def _mounts(view: View, readable: tuple[Path, ...]) -> list[str]:
    scratch = str(view.scratch)
    words = [*_system_mounts(), "--proc", "/proc", "--dev", "/dev", "--bind", scratch, "/tmp"]
    words += ("--bind", scratch, "/dev/shm")
    layers, covers = _layers(readable, view.private)
    words += layers
    for folder in (view.project, view.scratch, view.versions):
        words += (*_parents(folder), "--bind", str(folder), str(folder))
    for memory_backed in (*covers, "/dev", "/"):
        words += ("--remount-ro", memory_backed)
    return words


def _layers(readable: tuple[Path, ...], private: tuple[Path, ...]) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Mounts that show and hide, outermost first, so that a JDK shows inside a hidden home; and the covers."""
    shown = dict.fromkeys(_system_paths(), True)
    words: list[str] = []
    covers = []
    wishes = {**dict.fromkeys(private, False), **dict.fromkeys(readable, True)}
    for path, show in sorted(wishes.items(), key=lambda wish: len(wish[0].parts)):
        is_shown = next((shown[above] for above in (path, *path.parents) if above in shown), False)
        if show == is_shown or path in shown or not path.exists():
            continue
        shown[path] = show
        if show:
            words += (*_parents(path), "--ro-bind", str(path), str(path))
        elif path.is_dir():
            words += ("--tmpfs", str(path))
            covers.append(str(path))
        else:
            words += ("--ro-bind", "/dev/null", str(path))
    return tuple(words), tuple(covers)


def _parents(path: Path) -> tuple[str, ...]:
    """Left to itself, bubblewrap makes a mount's parents so that only their owner can enter them."""
    return ("--dir", str(path.parent))


def _inside(path: Path, folders: Iterable[Path]) -> bool:
    return any(path.is_relative_to(folder) for folder in folders)
