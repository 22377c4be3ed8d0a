import io
import multiprocessing
import os
import signal
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool

import pytest

import marc2zh
from marc2zh.batch import executors, run
from tests.benchmark.exports import generated
from tests.helpers import iso

EXPORT = b"".join(record.as_marc() for record in generated(600)) + iso("004 b1; 004 b399", "852 -")


@pytest.fixture(autouse=True)
def small_batches(monkeypatch):
    monkeypatch.setattr(run, "_BATCH_BYTES", 4000)


def written(source=EXPORT, grouped=False, **options):
    output = io.BytesIO()
    report = marc2zh.Converter("C-4", grouped=grouped).write(source, output, **options)
    return output.getvalue(), report.as_dict()


def test_workers_give_the_same_bytes_and_report():
    alone = written()
    assert (alone[1]["read"], alone[1]["rejected"], alone[1]["titles"]) == (602, 1, 400)
    assert written(jobs=2) == alone
    with ThreadPoolExecutor(3) as threads:
        assert written(executor=threads) == alone
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as spawned:
        assert written(executor=spawned) == alone


def test_a_small_input_starts_no_worker(monkeypatch):
    monkeypatch.setattr(executors, "_process_pool", None)
    assert written(iso(""), jobs=8)[1]["titles"] == 1


@pytest.mark.skipif(not hasattr(signal, "SIGKILL"), reason="needs SIGKILL")
def test_a_dead_worker_ends_the_run_and_leaves_the_earlier_file(tmp_path):
    def kill_one(stage, *_):
        for child in multiprocessing.active_children()[:1] if stage == "converting" else ():
            os.kill(child.pid, signal.SIGKILL)

    (output := tmp_path / "out.xml").write_text("earlier")
    with pytest.raises(marc2zh.WorkerError, match="worker died"):
        marc2zh.Converter().write(EXPORT, output, jobs=2, on_progress=kill_one)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["earlier"]


@pytest.mark.skipif(not hasattr(signal, "SIGKILL"), reason="needs SIGKILL")
def test_a_batch_that_is_under_way_to_a_dead_worker_holds_nothing_up():
    with pytest.raises(BrokenProcessPool), executors._process_pool(1) as (pool, _):
        futures = [pool.submit(time.sleep, 30), pool.submit(len, b"more than a pipe takes" * 100_000)]
        time.sleep(0.2)
        for child in multiprocessing.active_children():
            os.kill(child.pid, signal.SIGKILL)
        futures[0].result()


def test_grouped_input_streams_to_the_same_bytes():
    grouped = iso("004 a", "004 a; 004 b", "004 b; 852 ##$aOTHER", "004 c")
    assert written(grouped, grouped=True) == written(grouped)
    report = written(iso("004 a", "004 b", "004 a"), grouped=True)[1]
    assert (report["titles"], [each["code"] for each in report["warningCounts"]]) == (3, ["not-grouped"])


def test_grouped_input_is_not_read_ahead():
    source = iter(sorted(generated(600), key=lambda record: record["004"].data))
    next(marc2zh.convert(source, grouped=True))
    assert len(list(source)) > 400


def test_a_dask_cluster_gives_the_same_bytes_even_if_a_worker_is_lost(cli):
    distributed = pytest.importorskip("distributed")
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with distributed.LocalCluster(**options, worker_dashboard_address="127.0.0.1:0") as cluster:
        result = cli("convert", "-", "-l", "C-4", "--scheduler", cluster.scheduler_address, stdin=EXPORT)
        assert (result.exit_code, result.stdout_bytes) == (1, written()[0])
        doomed = [cluster.workers[0].pid]

        def kill_one(stage, *_):
            if stage == "converting" and doomed:
                os.kill(doomed.pop(), signal.SIGKILL)

        with executors.dask_executor(cluster.scheduler_address) as (executor, threads):
            assert written(executor=executor, jobs=threads, on_progress=kill_one) == written()
        assert not doomed
