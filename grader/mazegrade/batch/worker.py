"""A process that examines one submission after another: pickled jobs in, a line of JSON for each out."""

import json
import os
import pickle
import signal
import sys
import threading
from queue import SimpleQueue
from typing import IO

from mazegrade.batch.job import Job, do
from mazegrade.collector import collect_rarely
from mazegrade.report.json_report import report_to_json


def _listen(requests: IO[bytes], jobs: SimpleQueue[Job | None]) -> None:
    try:
        while True:
            jobs.put(pickle.load(requests))
    except (EOFError, pickle.UnpicklingError):
        pass
    finally:
        # The pipe closes however the batch ends, even by kill -9. The signal ends a run that is under way.
        os.kill(os.getpid(), signal.SIGTERM)
        jobs.put(None)


def _stop(*_: object) -> None:
    signal.signal(signal.SIGTERM, signal.SIG_IGN)  # a second one must not cut the clean-up short
    sys.exit(1)


def serve() -> None:
    collect_rarely()
    signal.signal(signal.SIGTERM, _stop)
    # The pipes move out of the way of stray prints, and of the processes that we start.
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    jobs: SimpleQueue[Job | None] = SimpleQueue()
    threading.Thread(target=_listen, args=(requests, jobs), daemon=True).start()
    while job := jobs.get():
        answer = json.dumps(report_to_json(do(job))).encode() + b"\n"
        try:
            answers.write(answer)
            answers.flush()
        except BrokenPipeError:
            os._exit(1)  # nobody is listening, and an orderly exit would try to flush again


if __name__ == "__main__":
    serve()
