"""Interruptions, dead workers and the cluster. The programs here log each start, and one waits to be let go."""

import json
import os
import resource
import signal
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager

import psutil
import pytest

from class_support import LOOP, PERFECT, PLUGIN, RUBRIC, WIDE, write
from copies_support import program
from mazegrade import grade
from results_support import results_in
from support import mazegrade

PROGRAM = """import os, time
with open({log!r}, "a") as log:
    print({name!r}, os.readlink("/proc/self"), file=log)
deadline = time.monotonic() + 50
while {waits} and not os.path.exists({go!r}) and time.monotonic() < deadline:
    time.sleep(0.02)
if time.monotonic() >= deadline:
    print("gave up", file=open({log!r}, "a"))
print({maze!r})
"""
RULES = 'cases = [{ rows = 2, cols = 2 }]\n[run]\ncommand = ["python3", "maze.py"]\n[limits]\nwall_seconds = 60\n'


class Course:
    def __init__(self, folder):
        self.folder, self.log, self.go = folder, write(folder / "log", ""), folder / "go"
        write(folder / "a.toml", RULES + RUBRIC)
        for out in ("resumed", "straight", "cluster", "here"):  # results are compared, and rest on the secret
            write(folder / out / ".mazegrade" / "secret", "0123456789abcdef" * 2)
        for name in ("1-first", "2-waits", "3-last"):
            self.hand_in(name, LOOP if name == "3-last" else PERFECT)

    def hand_in(self, name, maze):
        text = PROGRAM.format(log=str(self.log), go=str(self.go), name=name, waits="waits" in name, maze=maze)
        write(self.folder / "class" / name / "maze.py", text)

    def start(self, out, *more):
        self.log.write_text("")
        return started("mazegrade", "grade", "class", "-a", "a.toml", "--out", out, "--no-sandbox", "-j", 1, *more)

    def rerun(self, out, assignment="a.toml"):
        """The names of the programs that were started."""
        self.go.touch()
        self.log.write_text("")
        grade("class", assignment, out, jobs=1, sandbox=False)
        return set(self.log.read_text().split()[::2])

    def waiting_program(self):
        until(lambda: "2-waits" in self.log.read_text())
        words = self.log.read_text().split()
        return psutil.Process(int(words[words.index("2-waits") + 1]))

    def scores(self, out):
        return [
            report["score"] for report in json.loads((self.folder / out / "results.json").read_text())["submissions"]
        ]


@pytest.fixture
def course(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    course = Course(tmp_path)
    yield course
    course.go.touch()


@contextmanager
def started(module, *arguments, **options):
    process = subprocess.Popen(
        [sys.executable, "-m", module, *map(str, arguments)],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        **options,
    )
    try:
        yield process
    finally:
        process.kill()
        process.wait()


def until(condition):
    deadline = time.monotonic() + 90
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_a_stopped_and_resumed_batch_equals_an_uninterrupted_one(course):
    for blow, status in ((signal.SIGKILL, -9), (signal.SIGINT, 130)):
        with course.start("resumed") as batch:
            processes = [course.waiting_program(), *psutil.Process(batch.pid).children()]
            until(lambda: any(course.folder.glob("resumed/.mazegrade/results/*.json")))
            batch.send_signal(blow)
            assert batch.wait(30) == status
        until(lambda processes=processes: all(map(is_gone, processes)))
        assert "gave up" not in course.log.read_text()
    assert course.rerun("resumed") == {"2-waits", "3-last"}
    course.rerun("straight")
    assert results_in(course.folder / "resumed") == results_in(course.folder / "straight")
    assert course.scores("resumed") == [10, 10, 6]


def test_a_dead_worker_costs_one_error_and_only_changes_run_again(course):
    with course.start("out") as batch:
        course.waiting_program()
        [worker] = psutil.Process(batch.pid).children()
        worker.kill()
        assert batch.wait(60) == 3
    assert course.scores("out") == [10, None, 6]
    course.hand_in("1-first", LOOP)
    assert course.rerun("out") == {"1-first", "2-waits"}

    write(course.folder / "b.toml", RULES + RUBRIC.replace("= 6", "= 16"))
    write(course.folder / "out" / "marks.csv", "student,override,reason\n3-last,1,copied")
    assert course.rerun("out", assignment="b.toml") == set()
    assert course.scores("out") == [16, 20, 1]
    assert "a.toml" not in (course.folder / "out" / "results.json").read_text()

    write(course.folder / "b.toml", RULES.replace("60", "59") + RUBRIC)
    assert len(course.rerun("out", assignment="b.toml")) == 3


def test_after_a_full_disk_the_same_command_goes_on(tmp_path):
    for number in range(8):
        write(tmp_path / "class" / f"{number}.json", PERFECT)
    arguments = (
        "grade",
        tmp_path / "class",
        "-a",
        write(tmp_path / "a.toml", RUBRIC),
        "--out",
        tmp_path / "out",
        "-j",
        1,
    )
    no_bytecode = {**os.environ, "PYTHONDONTWRITEBYTECODE": "1"}
    full = mazegrade(
        *arguments, env=no_bytecode, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4096,) * 2)
    )
    assert (full.returncode, "0-json.html" in full.stderr) == (3, True)
    assert not list((tmp_path / "out" / "feedback").iterdir())
    assert "Graded 8 of 8 (1 unchanged" in mazegrade(*arguments).stdout


def test_a_cluster_that_loses_a_worker_gives_the_same_results(course, tmp_path):
    contact, elsewhere = tmp_path / "scheduler.json", tmp_path / "elsewhere"
    elsewhere.mkdir()
    write(tmp_path / "course.py", PLUGIN)
    write(tmp_path / "a.toml", f'plugins = ["course.py"]\n{RULES}{RUBRIC}{WIDE}')
    for name in ("1-first", "3-last"):
        write(tmp_path / "class" / name / "search.py", program(range(4), "python"))
    loopback = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
    with ExitStack() as stack:
        stack.enter_context(started("dask", "scheduler", *loopback, "--port", 0, "--scheduler-file", contact))
        until(lambda: contact.exists() and contact.read_text().endswith("}"))
        address = json.loads(contact.read_text())["address"]
        options = (*loopback, "--nthreads", 1, "--no-nanny", "--local-directory", elsewhere)
        workers = [stack.enter_context(started("dask", "worker", address, *options, cwd=elsewhere)) for _ in range(2)]
        with course.start("cluster", "--scheduler", address) as batch:
            ancestors = {parent.pid for parent in course.waiting_program().parents()}
            [busy] = [worker for worker in workers if worker.pid in ancestors]
            busy.kill()
            (tmp_path / "course.py").unlink()  # so that the last student's worker can have it only from the job
            course.go.touch()
            assert batch.wait(90) == 0
    assert course.scores("cluster") == [15, 15, 11]
    [page] = (tmp_path / "cluster" / "copies").iterdir()
    assert page.name.startswith("1-first--3-last-")
    write(tmp_path / "course.py", PLUGIN)
    course.rerun("here")
    assert results_in(tmp_path / "cluster") == results_in(tmp_path / "here")


def test_a_bad_scheduler_address_is_wrong_usage_with_no_traceback(course):
    run = mazegrade("grade", "class", "-a", "a.toml", "--out", "out", "--scheduler", "nonsense://")
    assert (run.returncode, "cannot reach" in run.stderr, "Traceback" in run.stderr) == (2, True, False)
