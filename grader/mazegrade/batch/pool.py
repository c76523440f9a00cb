"""Runs jobs on this machine's cores.

A ProcessPoolExecutor fails every job when one worker dies, and multiprocessing imports the caller's script again in
each worker. So each worker is a plain subprocess with a thread to wait on it, and its death costs one job.
"""

import json
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import contextmanager, suppress
from queue import SimpleQueue

from mazegrade.batch.job import Job, failed
from mazegrade.model.report import Report
from mazegrade.report.json_report import report_from_json

_SECONDS_TO_CLEAN_UP = 10


class Worker:
    """A process that is started when it is first needed, and again after it has died."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._closed = False
        self._lock = threading.Lock()

    def examine(self, job: Job) -> Report:
        process = self._running()
        assert process.stdin and process.stdout
        with suppress(OSError, ValueError):  # it has died, or has been closed
            pickle.dump(job, process.stdin)
            process.stdin.flush()
        answer = process.stdout.readline()
        if answer.endswith(b"\n"):
            return report_from_json(json.loads(answer))
        _end(process)
        how = f"signal {-process.returncode}" if process.returncode < 0 else f"exit status {process.returncode}"
        return failed(job, f"The worker died while it examined this submission ({how}).")

    def close(self) -> None:
        with self._lock:
            self._closed = True
        if self._process:
            _end(self._process)

    def _running(self) -> "subprocess.Popen[bytes]":
        with self._lock:
            if self._closed:
                raise RuntimeError("the worker is closed")
            if self._process is None or self._process.poll() is not None:
                # -P keeps a student's random.py in the current folder from being imported. In its own session, a
                # student's program is out of reach of Ctrl-C, which would pass for a crash.
                self._process = subprocess.Popen(
                    [sys.executable, "-P", "-m", "mazegrade.batch.worker"],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    start_new_session=True,
                )
            return self._process


def _end(process: "subprocess.Popen[bytes]") -> None:
    assert process.stdin and process.stdout
    with suppress(OSError):
        process.stdin.close()
    try:
        process.wait(_SECONDS_TO_CLEAN_UP)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()
    process.stdout.close()


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def run_here(jobs: Sequence[Job], cores: int) -> Iterator[Iterator[Report]]:
    """Each job's report, as it is finished. The workers start at once, and are stopped when the block ends."""
    workers = [Worker() for _ in range(min(cores, len(jobs)))]
    idle: SimpleQueue[Worker] = SimpleQueue()
    for worker in workers:
        idle.put(worker)

    def run(job: Job) -> Report:
        worker = idle.get()
        try:
            return worker.examine(job)
        finally:
            idle.put(worker)

    threads = ThreadPoolExecutor(len(workers))
    try:
        finished = as_completed([threads.submit(run, job) for job in jobs])
        yield (future.result() for future in finished)
    finally:
        threads.shutdown(wait=False, cancel_futures=True)
        for worker in workers:
            worker.close()
        threads.shutdown()
