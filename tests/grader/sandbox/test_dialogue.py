"""Input that comes a line at a time, input files, and programs that never stop asking."""

import pytest

from mazegrade.model.assignment import Limits
from mazegrade.sandbox import open_workspace
from mazegrade.sandbox.command import Command
from program_support import require_sandbox, write_project

LIMITS = Limits(cpu_seconds=2, wall_seconds=3, output_mb=4)
# It takes all that there is at each read, as a new Scanner does.
GREEDY = "for n in 1 2 3; do dd bs=100 count=1 2>/dev/null | tr '\\n' ' '; echo; done"


@pytest.fixture(params=["required", "off"])
def workspace(request, tmp_path):
    require_sandbox()
    with open_workspace(write_project(tmp_path / "work", {"in.txt": "own"}), request.param) as opened:
        yield opened


def sh(script, **options):
    return Command(("sh", "-c", script), **options)


def has_maze(run):
    return b"maze" in run.stdout


def test_a_dialogue_gives_each_read_one_line(workspace):
    assert workspace.run(sh(GREEDY, stdin=b"a\nb\nc\n"), LIMITS).stdout == b"a b c \n\n\n"
    assert workspace.run(sh(GREEDY, stdin=b"a\nb\nc\n", dialogue=True), LIMITS).stdout == b"a \nb \nc \n"


@pytest.mark.parametrize("then", ["while :; do echo Again now?; done", "while :; do :; done", "echo Oh >&2; exit 3"])
def test_a_run_that_has_answered_counts_as_it_stood_when_it_asked_for_more(workspace, then):
    script = f"read size; echo maze $size | tee out; read more; : > out; {then}"
    done = workspace.run(sh(script, stdin=b"5\n"), LIMITS, has_maze)
    assert (done.ending, done.stdout, done.stderr, done.files) == ("ok", b"maze 5\n", b"", (("out", b"maze 5\n"),))


def test_a_program_that_reads_to_the_end_may_then_work_for_long(workspace):
    script = "cat >/dev/null; n=0; while [ $n -lt 100000 ]; do n=$((n+1)); done; echo maze"
    done = workspace.run(sh(script, stdin=b"5\n"), LIMITS, has_maze)
    assert (done.ending, done.stdout) == ("ok", b"maze\n")


def test_endless_prompts_with_no_answer_are_stopped_before_any_limit(workspace):
    done = workspace.run(sh("while :; do echo Give a size; read size; done"), LIMITS, has_maze)
    assert done.ending == "input"
    assert len(done.stdout) < 2 << 20


def test_an_endless_loop_after_reading_to_the_end_is_no_wait_for_input(workspace):
    command = sh("cat >/dev/null; while :; do :; done", stdin=b"S.F\n")
    assert workspace.run(command, Limits(cpu_seconds=0.2)).ending == "cpu"


def test_a_run_ends_once_its_file_is_the_answer(workspace):
    command = sh("echo maze > out; sleep 20", ends_with_file=True)
    done = workspace.run(command, LIMITS, lambda run: bool(run.files))
    assert (done.ending, done.files) == ("ok", (("out", b"maze\n"),))


def test_a_file_that_is_read_from_a_running_program_is_never_a_link(workspace, tmp_path):
    (tmp_path / "secret").write_text("secret")
    script = f"ln -s {tmp_path}/secret out; ln -s {tmp_path} up; echo maze; read more; exit 1"
    done = workspace.run(sh(script), LIMITS, has_maze)
    assert (done.ending, done.files) == ("ok", ())


def test_input_files_last_for_one_run_and_are_not_its_output(workspace):
    files = (("in.txt", b"given"), ("data/deep/more.txt", b" too"))
    done = workspace.run(sh("cat in.txt data/deep/more.txt", files=files), LIMITS)
    assert (done.stdout, done.files) == (b"given too", ())
    assert workspace.run(sh("cat in.txt; ls"), LIMITS).stdout == b"ownin.txt\n"
