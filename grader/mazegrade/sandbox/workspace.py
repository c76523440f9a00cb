"""A private copy of one project, and the commands that run in it."""

import os
import signal
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, field, replace
from importlib.util import find_spec
from pathlib import Path

from mazegrade.errors import GraderError, UsageError
from mazegrade.model.assignment import Limits
from mazegrade.model.program import Run
from mazegrade.projects import walk
from mazegrade.sandbox import disk, tree
from mazegrade.sandbox.bubblewrap import TOO_MANY_LEFT, Bubblewrap, View, find_bubblewrap, sandboxed
from mazegrade.sandbox.command import Command, Workspace, never
from mazegrade.sandbox.process_tree import MARKER
from mazegrade.sandbox.rlimits import MEGABYTE, STARTED, exports, start_script
from mazegrade.sandbox.versions import take_versions
from mazegrade.sandbox.warm import WarmInterpreter, server_command
from mazegrade.sandbox.watch import Launch, ending_of, watch

RUN_AS = "MAZEGRADE_RUN_AS"
SYSTEM_PATH = "/usr/local/bin:/usr/bin:/bin"
_SHORTCUT_MISSES = 2  # a program that misses the shortcut this often is not offered it again


@contextmanager
def open_workspace(folder: Path, sandbox: str = "auto", private: Iterable[Path] = ()) -> Iterator[Workspace]:
    """A copy of `folder`, removed on leaving. `private` paths are hidden even if they lie among system files.

    `sandbox` is "required", "off" for limits only, or "auto" for the sandbox wherever it can start.
    """
    if sandbox not in ("auto", "required", "off"):
        raise UsageError(f'sandbox must be "auto", "required" or "off", not {sandbox!r}.')
    found = "it was turned off" if sandbox == "off" else find_bubblewrap()
    if isinstance(found, str) and sandbox == "required":
        raise GraderError(f"Students' code must run in the sandbox, but {found}.")
    if sys.platform == "linux" and os.statvfs(tempfile.gettempdir()).f_flag & os.ST_NOEXEC:
        raise GraderError(f"No program can run in {tempfile.gettempdir()} (noexec). Point TMPDIR at another folder.")
    with _private_folder() as root:
        hidden = (Path(os.path.expanduser("~")), folder, folder.resolve().parent, *_own_packages(), *private)
        view = View(root / "project", root / "scratch", root / "versions", tuple(path.resolve() for path in hidden))
        try:
            tree.copy_project(folder, view.project)
        except OSError as error:
            if error.errno in disk.FULL_ERRORS:
                raise
            raise GraderError(f"Cannot copy the submission: {error}") from error
        with closing(_PrivateCopy(view, found)) as copy:
            yield copy


@contextmanager
def _private_folder() -> Iterator[Path]:
    try:
        root = Path(tempfile.mkdtemp(prefix="mazegrade-")).resolve()
        try:
            yield root
        finally:
            tree.remove(root)
    except OSError as error:
        if error.errno in disk.FULL_ERRORS:
            raise disk.full_disk_error() from error
        raise


def build_limits(limits: Limits) -> Limits:
    """What a compiler may use. An assignment's tight limits are meant for the program alone."""
    return Limits(
        cpu_seconds=limits.build_seconds,
        wall_seconds=limits.build_seconds + 10,
        memory_mb=max(limits.memory_mb, 2048),
        files_mb=max(limits.files_mb, 512),
        processes=max(limits.processes, 256),
        build_seconds=limits.build_seconds,
    )


def _own_packages() -> list[Path]:
    """The reference solution is installed beside the libraries that a Python program may import."""
    specs = (find_spec(name) for name in ("mazegrade", "mazeref"))
    return [Path(spec.origin).parent for spec in specs if spec and spec.origin]


def _account_to_run_as() -> tuple[int, int] | None:
    name = os.environ.get(RUN_AS)
    if sys.platform == "win32" or not name or os.geteuid() != 0:
        return None
    import pwd

    try:
        account = pwd.getpwnam(name)
    except KeyError:
        raise GraderError(f"{RUN_AS} names the user {name!r}, who does not exist.") from None
    return account.pw_uid, account.pw_gid


def _rights(path: Path, account: tuple[int, int]) -> int:
    try:
        status = path.stat()
    except OSError:
        return 0
    return status.st_mode >> (6 if status.st_uid == account[0] else 3 if status.st_gid == account[1] else 0)


@dataclass(frozen=True)
class _Warm:
    interpreter: WarmInterpreter
    made_for: tuple[Command, Limits]
    scratch_names: set[str] = field(default_factory=set)  # the sandbox's own mount points


class _PrivateCopy:
    def __init__(self, view: View, bubblewrap: Bubblewrap | str) -> None:
        self._view = view
        self._bubblewrap = bubblewrap
        if isinstance(bubblewrap, str):
            self._account = _account_to_run_as()
            view.project.parent.chmod(0o711 if self._account else 0o700)
        else:
            user = bubblewrap.user()
            self._account = (user, user) if user else None
        view.versions.mkdir()
        self._snapshot = tree.Snapshot(view.project, self._account)
        self._warm: _Warm | None = None
        self._shortcuts_left = 0 if self.not_sandboxed else _SHORTCUT_MISSES

    @property
    def project(self) -> Path:
        return self._view.project

    @property
    def not_sandboxed(self) -> str | None:
        return self._bubblewrap if isinstance(self._bubblewrap, str) else None

    def can_read(self, path: Path) -> bool:
        if self._account is None:
            return True
        # The sandbox mounts a path directly, whatever the folders above it allow.
        needs = [(path, 0o4), *((folder, 0o1) for folder in path.parents if self.not_sandboxed)]
        return all(_rights(step, self._account) & right for step, right in needs)

    def build(self, command: Command, limits: Limits) -> Run:
        done = self._execute(command, build_limits(limits))
        self.project.chmod(0o755)
        tree.remove_traps(self.project)
        self._take_versions()
        if done.ending == "crash" and disk.is_full(self.project, disk.ROOM_FOR_A_BUILD):
            raise disk.full_disk_error()
        return done

    def run(self, command: Command, limits: Limits, is_answer: Callable[[Run], bool] = never) -> Run:
        with tree.lent_files(self.project, Path(command.cwd), command.files):
            done = self._by_shortcut(command, limits) or self._execute(command, limits, is_answer)
            versions = self._take_versions()
            written = self._snapshot.restore(int(limits.files_mb * MEGABYTE))
        # A run that was cut back to its answer comes with its files as they were then.
        return replace(done, files=tuple(sorted((*(done.files or written), *versions))))

    def close(self) -> None:
        """Stop the warm interpreter, if there is one."""
        if self._warm:
            warm, self._warm = self._warm, None
            warm.interpreter.close()
            tree.remove(self._view.scratch)

    def _take_versions(self) -> list[tuple[str, bytes]]:
        return take_versions(self._view.versions, self._snapshot.holds)

    def _by_shortcut(self, command: Command, limits: Limits) -> Run | None:
        """Run a command in the warm interpreter. Returns None, with all undone, if it must run the ordinary way."""
        if not (command.warm_words and self._shortcuts_left):
            return None
        scratch, wanted = self._view.scratch, (server_command(command), limits)
        is_ready = True
        if self._warm and self._warm.made_for == wanted:
            self._snapshot.take()
        else:
            self._prepare(command)
            self._warm = _Warm(WarmInterpreter(self._launch(*wanted), limits), wanted)
            is_ready = self._warm.interpreter.is_ready()
            self._warm.scratch_names.update(name for name, _ in walk(scratch))
        done = self._warm.interpreter.run(command) if is_ready else None
        # The scratch folder cannot be emptied under a living sandbox, so it must not have been used.
        most = limits.files_mb * MEGABYTE / 2
        is_small = done and self._snapshot.bytes_written(scratch, self._view.versions, most) <= most
        is_sound = done and not (disk.is_full(scratch) or disk.complains_of_full_disk(done.stdout, done.stderr))
        if is_small and is_sound and {name for name, _ in walk(scratch)} == self._warm.scratch_names:
            return done
        self._shortcuts_left -= 1
        self.close()
        self._take_versions()
        self._snapshot.restore(0)
        return None

    def _prepare(self, command: Command) -> None:
        self.close()
        if disk.is_full(self.project):
            raise disk.full_disk_error()
        for path in command.readable:
            if path.exists() and not self.can_read(path):
                raise GraderError(f"Students' commands run as another user, who may not read {path}.")
        self._view.scratch.mkdir()
        for folder in (self.project, self._view.scratch, self._view.versions):
            folder.chmod(0o755)
            if self._account:
                os.chown(folder, *self._account)
        self._snapshot.take()

    def _execute(self, command: Command, limits: Limits, is_answer: Callable[[Run], bool] = never) -> Run:
        """Run a command in a sandbox of its own. Raises GraderError for a full disk, or a sandbox that fails."""
        self._prepare(command)
        scratch, versions, most = self._view.scratch, self._view.versions, limits.files_mb * MEGABYTE
        was_full = False

        def wrote_too_much() -> bool:
            nonlocal was_full
            was_full = was_full or disk.is_full(self.project.parent)
            return self._snapshot.bytes_written(scratch, versions, most) > most

        try:
            launch = replace(
                self._launch(command, limits),
                by_line=command.dialogue,
                ends_with_file=command.ends_with_file,
                files_so_far=lambda: self._snapshot.written_so_far(int(most)),
                is_answer=is_answer,
            )
            seen = watch(launch, limits, wrote_too_much)
        except OSError as error:
            raise GraderError(f"Cannot start {command.argv[0]}: {error}") from error
        finally:
            tree.remove(scratch)
        was_full = was_full or disk.complains_of_full_disk(bytes(seen.stdout), bytes(seen.stderr))
        if was_full and "files" not in seen.exceeded:  # a program that passed its own limit has filled the disk itself
            raise disk.full_disk_error()
        if seen.answer:
            return seen.answer
        if sys.platform != "win32":
            complaint, started, seen.stderr = seen.stderr.partition(STARTED)
            if not started and not seen.exceeded:
                raise GraderError(f"The sandbox did not start: {complaint.decode(errors='replace').strip()}")
            if seen.exit_code == TOO_MANY_LEFT and launch.own_tasks:
                seen.exceeded.add("processes")
            elif 128 < seen.exit_code < 128 + signal.NSIG:  # how a shell tells of a signal
                seen.exit_code = 128 - seen.exit_code
        ending = ending_of(seen, was_given_input=bool(command.stdin))
        return Run(ending, seen.exit_code, bytes(seen.stdout), bytes(seen.stderr))

    def _launch(self, command: Command, limits: Limits) -> Launch:
        scratch = str(self._view.scratch)
        env = {"PATH": SYSTEM_PATH, "HOME": scratch, "TMPDIR": scratch, "LANG": "C.UTF-8", "TZ": "UTC", "TERM": "dumb"}
        env["MAZEGRADE_VERSIONS"] = str(self._view.versions)
        env["MAZEGRADE_LARGEST_FILE"] = str(int(limits.files_mb * MEGABYTE))
        if isinstance(self._bubblewrap, Bubblewrap):
            user = self._account[0] if self._account else None
            argv = sandboxed(self._bubblewrap, self._view, user, command, limits)
            return Launch(argv, env, command.stdin, own_tasks=2)
        # With nothing hidden, tools are wherever this user has them: Homebrew, MinGW.
        env |= {"PATH": os.environ.get("PATH", SYSTEM_PATH), MARKER: self.project.parent.name}
        cwd = self.project / command.cwd
        if sys.platform == "win32":
            env |= {"SYSTEMROOT": os.environ.get("SYSTEMROOT", ""), "TEMP": scratch, "TMP": scratch}
            # Windows looks for a relative program from our folder, not from the child's.
            local = cwd / command.argv[0]
            argv = [str(local) if local.is_file() else command.argv[0], *command.argv[1:]]
            return Launch(argv, {**env, **command.env}, command.stdin, cwd)
        # Here the kernel counts all of a user's processes, so it can give only a backstop, to a user kept for this.
        backstop = 16 * max(limits.processes, 64) if self._account else None
        script = start_script(limits, maps_terabytes=command.maps_terabytes, processes=backstop)
        argv = ["/bin/sh", "-c", script, "sh", *exports(command.env), *command.argv]
        return Launch(argv, env, command.stdin, cwd, self._account)
