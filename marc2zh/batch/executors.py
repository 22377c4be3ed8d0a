"""Batches run in order on an executor, with a bounded number under way."""

import os
import pickle
import signal
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, wait
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import dataclass
from itertools import chain, islice
from typing import Any

from marc2zh.batch.entries import Batch
from marc2zh.batch.worker import Result, Worker, convert_batch
from marc2zh.errors import UsageError, WorkerError

# Fewer batches than this are done sooner than workers can start.
_WORTH_WORKERS = 4
_BATCHES_PER_WORKER = 3


def usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    # A container's CPU quota does not show in the affinity.
    with suppress(OSError, ValueError), open("/sys/fs/cgroup/cpu.max") as file:
        quota, period = map(int, file.read().split())
        cores = min(cores, -(-quota // period))
    return min(cores, 60)  # the most that Windows can wait for


def _start_worker() -> None:
    import multiprocessing

    # The parent decides what an interrupt means, and no worker outlives it.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)

    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=follow_parent, daemon=True).start()


@contextmanager
def _process_pool(jobs: int) -> Iterator[tuple[Executor, Callable[[], bool]]]:
    """Return the pool, and a test of whether one of its workers has died."""
    from concurrent.futures import ProcessPoolExecutor

    pool = ProcessPoolExecutor(jobs, initializer=_start_worker)
    # The pool waits for ever if a worker dies halfway through sending a result. Only these show and undo that.
    processes, results = pool._processes, pool._result_queue
    calls = pool._call_queue  # type: ignore[attr-defined]
    try:
        yield pool, lambda: any(process.exitcode is not None for process in list(processes.values()))
    except BaseException:
        for process in list(processes.values()):
            process.kill()
        results._writer.close()  # type: ignore[attr-defined]
        # Before Python 3.11.5, it also waits for ever to send a batch that no worker is left to read.
        with suppress(OSError):
            calls._reader.close()
        raise
    finally:
        pool.shutdown(cancel_futures=True)


@contextmanager
def dask_executor(address: str) -> Iterator[tuple[Executor, int]]:
    """Return an executor on a running Dask cluster, and the number of its threads."""
    try:
        from distributed import Client
    except ImportError:
        raise UsageError("--scheduler needs Dask; install marc2zh with its dask extra") from None
    try:
        client: Any = Client(address, timeout=10, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise UsageError(f"no Dask scheduler answers at {address}: {error}") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=60)
        except TimeoutError:
            raise UsageError(f"the Dask scheduler at {address} has no workers") from None
        executor = client.get_executor(pure=False)
        try:
            yield executor, sum(client.nthreads().values())
        finally:
            executor.shutdown(wait=False)


@contextmanager
def _blaming_worker() -> Iterator[None]:
    try:
        yield
    except Exception as error:
        cause = f"{type(error).__name__}: {error}"
        raise WorkerError(f"a worker died or failed, perhaps for want of memory ({cause})") from error


def _result(future: Future[Result], has_lost_worker: Callable[[], bool]) -> Result:
    with _blaming_worker():
        while not wait([future], timeout=1).done:
            if has_lost_worker():
                raise BrokenExecutor("its process is gone")
        return future.result()


@dataclass
class _Task:
    batch: Batch
    future: Future[Result] | None = None


def _rest(batch: Batch, result: Result) -> list[Batch]:
    """Return what a worker left for its size, in batches that it can be expected to finish."""
    done = result.titles_done
    return [batch[start : start + done] for start in range(done, len(batch), done)]


def _in_order(
    executor: Executor, job: bytes, batches: Iterator[Batch], most: int, has_lost_worker: Callable[[], bool]
) -> Iterator[Result]:
    tasks: deque[_Task] = deque()
    try:
        while True:
            tasks.extend(map(_Task, islice(batches, max(most + 1 - len(tasks), 0))))
            for task in islice(tasks, most + 1):
                with _blaming_worker():
                    task.future = task.future or executor.submit(convert_batch, job, task.batch)
            if not tasks:
                return
            first = tasks.popleft()
            assert first.future is not None
            result = _result(first.future, has_lost_worker)
            tasks.extendleft(map(_Task, reversed(_rest(first.batch, result))))
            yield result
    finally:
        # Not on a pool that has broken: it is failing these itself, and trips over a cancelled one.
        for task in () if has_lost_worker() else tasks:
            if task.future:
                task.future.cancel()


def _here(worker: Worker, batches: Iterable[Batch]) -> Iterator[Result]:
    for batch in batches:
        while batch:
            result = worker.convert(batch)
            batch = batch[result.titles_done :]
            yield result


def run_batches(
    worker: Worker, batches: Iterable[Batch], jobs: int, executor: Executor | None
) -> Generator[Result, None, None]:
    batches = iter(batches)
    first = list(islice(batches, _WORTH_WORKERS))
    if executor is None and (jobs == 1 or len(first) < _WORTH_WORKERS):
        yield from _here(worker, chain(first, batches))
        return
    pool = nullcontext((executor, lambda: False)) if executor else _process_pool(jobs)
    with pool as (executor, has_lost_worker):
        most = _BATCHES_PER_WORKER * jobs
        yield from _in_order(executor, pickle.dumps(worker.job), chain(first, batches), most, has_lost_worker)
