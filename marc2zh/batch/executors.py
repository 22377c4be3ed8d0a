"""Running batches in order on an executor, with a bounded number under way."""

import os
import pickle
import signal
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Executor, Future, wait
from contextlib import ExitStack, contextmanager, suppress
from itertools import chain, islice
from typing import Any

from marc2zh.batch.worker import Result, Worker, convert_batch
from marc2zh.errors import UsageError, WorkerError

Batch = list[tuple[Any, ...]]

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
    """The pool, and a test of whether one of its workers has died."""
    from concurrent.futures import ProcessPoolExecutor

    pool = ProcessPoolExecutor(jobs, initializer=_start_worker)
    # The pool waits for ever if a worker dies halfway through sending a result. Only these show and undo that.
    processes, results = pool._processes, pool._result_queue
    try:
        yield pool, lambda: any(process.exitcode is not None for process in list(processes.values()))
    except BaseException:
        for process in list(processes.values()):
            process.kill()
        results._writer.close()  # type: ignore[attr-defined]
        raise
    finally:
        pool.shutdown(cancel_futures=True)


@contextmanager
def dask_executor(address: str) -> Iterator[tuple[Executor, int]]:
    """An executor on a running Dask cluster, and the number of its threads."""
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


def _result(future: Future[Result], has_lost_worker: Callable[[], bool]) -> Result:
    while not wait([future], timeout=1).done:
        if has_lost_worker():
            raise WorkerError("a worker died, perhaps for want of memory; the run was stopped")
    return future.result()


def run_batches(
    worker: Worker, batches: Iterable[Batch], jobs: int, executor: Executor | None
) -> Generator[Result, None, None]:
    batches = iter(batches)
    first = list(islice(batches, _WORTH_WORKERS))
    if executor is None and (jobs == 1 or len(first) < _WORTH_WORKERS):
        yield from map(worker.convert, chain(first, batches))
        return
    job = pickle.dumps(worker.job)
    with ExitStack() as stack:
        executor, has_lost_worker = (executor, bool) if executor else stack.enter_context(_process_pool(jobs))
        under_way: deque[Future[Result]] = deque()
        stack.callback(lambda: [future.cancel() for future in under_way] and None)
        for batch in chain(first, batches, [None]):
            try:
                if batch is not None:
                    under_way.append(executor.submit(convert_batch, job, batch))
                ready = []
                while under_way and (batch is None or len(under_way) > _BATCHES_PER_WORKER * jobs):
                    ready.append(_result(under_way.popleft(), has_lost_worker))
            except WorkerError:
                raise
            except Exception as error:
                raise WorkerError(
                    f"a worker died or failed ({type(error).__name__}: {error}); the run was stopped"
                ) from error
            yield from ready
