"""Runs jobs on a Dask cluster. Each task carries its submission and the assignment, so no disk is shared."""

import gc
import time
import uuid
import warnings
from collections.abc import Generator, Sequence
from dataclasses import replace
from importlib.metadata import version
from typing import Any

from mazegrade.batch.job import Job, describe, failed
from mazegrade.batch.pool import Worker
from mazegrade.errors import GraderError, UsageError
from mazegrade.intake.allowance import MEGABYTE
from mazegrade.intake.packing import portable
from mazegrade.model.report import Report

# Submissions wait in the scheduler's memory, so only so many are sent ahead.
_TASKS_PER_THREAD = 2
_BYTES_AHEAD = 1024 * MEGABYTE
_SECONDS_TO_CONNECT = 15
_SECONDS_FOR_A_WORKER = 60


def examine_remotely(job: Job, wanted_version: str) -> Report:
    """The task. A process of its own keeps a submission from taking down the Dask worker and its other tasks."""
    if (installed := version("mazegrade")) != wanted_version:
        return failed(job, f"A Dask worker has mazegrade {installed}, not {wanted_version}.")
    worker = Worker()
    try:
        return worker.examine(job)
    finally:
        worker.close()


def run_on_cluster(jobs: Sequence[Job], address: str) -> Generator[Report, None, None]:
    """Each job's report, as it is finished. Dask itself runs a lost worker's tasks again elsewhere."""
    with _connect(address) as client:
        waiting = list(reversed(jobs))
        running: dict[Any, tuple[Job, int]] = {}
        while waiting or running:
            room = _TASKS_PER_THREAD * _threads(client, address)
            while waiting and len(running) < room and sum(size for _, size in running.values()) < _BYTES_AHEAD:
                job = waiting.pop()
                future, size = _submit(client, job)
                running[future] = job, size
            for future in _finished(list(running)):
                yield _result(future, running.pop(future)[0])


def _connect(address: str) -> Any:
    try:
        import distributed
    except ImportError:
        raise UsageError("--scheduler needs Dask. Install mazegrade with its [cluster] extra.") from None
    dask: Any = distributed
    try:
        return dask.Client(address, set_as_default=False, timeout=_SECONDS_TO_CONNECT)
    except (OSError, ValueError) as error:
        cause = str(error)
    # A client that failed to start must be collected while its thread still runs. At exit it would hang for a minute.
    gc.collect()
    raise UsageError(f"cannot reach a Dask scheduler at {address}: {cause}")


def _threads(client: Any, address: str) -> int:
    try:
        if client.status == "running" and (threads := sum(client.nthreads().values())):
            return int(threads)
        client.wait_for_workers(1, timeout=_SECONDS_FOR_A_WORKER)
    except Exception as error:
        raise GraderError(
            f"the Dask scheduler at {address} is gone or has no workers ({describe(error)}). "
            "The same command goes on from here."
        ) from None
    return 1


def _submit(client: Any, job: Job) -> tuple[Any, int]:
    packed = portable(job.packed)
    with warnings.catch_warnings():
        # Data that is scattered instead, as the warning advises, is lost with the worker that holds it.
        warnings.filterwarnings("ignore", "Sending large graph")
        key = f"mazegrade-{uuid.uuid4().hex}"
        future = client.submit(examine_remotely, replace(job, packed=packed), version("mazegrade"), key=key)
    return future, sum(len(item.content) for item in packed.items if isinstance(item.content, bytes))


def _finished(futures: list[Any]) -> list[Any]:
    """Returns within seconds, even with none finished, so that the caller notices workers that come and go."""
    for _ in range(100):
        if done := [future for future in futures if future.done()]:
            return done
        time.sleep(0.03)
    return []


def _result(future: Any, job: Job) -> Report:
    try:
        report: Report = future.result()
    except Exception as error:
        return failed(job, f"The cluster could not examine it: {describe(error)}")
    return report
