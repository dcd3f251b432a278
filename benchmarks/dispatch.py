"""What handing out the work costs: on a Dask cluster on loopback, and within one process."""

import logging
import time
from contextlib import closing
from itertools import count, islice

from distributed import LocalCluster
from measure import report

from partsym_opt import load_code, simulate
from partsym_opt.evaluation.batch import Batch, run_batch
from partsym_opt.workers import run_in_order

WORKERS, THREADS, SLEEP = 4, 25, 0.2


def sleeping_batches() -> None:
    """The scheduler shares this process, and so its time counts against us."""

    def batch(_: int) -> None:
        time.sleep(SLEEP)

    possible = WORKERS * THREADS / SLEEP
    loopback = {"host": "127.0.0.1", "dashboard_address": None}
    with (
        LocalCluster(
            n_workers=WORKERS,
            threads_per_worker=THREADS,
            scheduler_kwargs={"dashboard": False},
            silence_logs=logging.ERROR,
            **loopback,
        ) as cluster,
        closing(run_in_order(batch, count(), 1, cluster.scheduler_address)) as results,
    ):
        begun = time.perf_counter()
        rate = len(list(islice(results, 10_000))) / (time.perf_counter() - begun)
    report(
        f"{WORKERS * THREADS} threads, batches that sleep {SLEEP} s, with connecting",
        f"{rate:.0f} a second, {rate / possible:.1%} of the {possible:.0f} possible",
    )


def overhead() -> None:
    """The whole of `simulate` against one bare batch of the same frames, in processor time."""
    code, frames = load_code("polar-ga:10,512,2.5"), 2**18
    job = {"channel": "awgn", "at": 2.5, "max_frames": frames, "max_errors": 10**9, "workers": 1}
    jobs = (
        lambda: simulate(code, **job),
        lambda: run_batch(Batch(code, "awgn", 0, 0, frames, {"sc": [2.5]})),
    )
    best = [float("inf")] * 2
    for turn in range(10):
        start = time.process_time()
        jobs[turn % 2]()
        best[turn % 2] = min(best[turn % 2], time.process_time() - start)
    report(
        "sc at n = 1024, simulate against a bare batch",
        f"{best[0] / best[1]:.3f} times the time, {best[0] / frames * 1e6:.2f} us a frame",
    )


if __name__ == "__main__":
    sleeping_batches()
    overhead()
