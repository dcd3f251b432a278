"""Real processes: interrupted, killed, side by side, and on a Dask cluster on loopback."""

import csv
import json
import signal
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager
from functools import cache

import psutil
import pytest

from partsym_opt import load_results, simulate

FRAMES = 300_000
COMMAND = f"partsym_opt simulate rm:4,9 --channel bec --at 0.45 --max-frames {FRAMES} --json"


@cache
def expected():
    [rate] = simulate("rm:4,9", channel="bec", at=0.45, max_frames=FRAMES, workers=1)
    return rate


@contextmanager
def started(line, *more):
    command = [sys.executable, "-m", *line.split(), *map(str, more)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        try:
            yield process
        finally:
            process.kill()


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def wait_for_a_row(path):
    wait_until(lambda: path.exists() and path.read_text().count("\n") > 1)


def assert_complete(process, path):
    out, err = process.communicate(timeout=90)
    assert process.returncode == 0, err
    assert json.loads(out) == [expected().to_dict()]
    assert load_results(path) == [expected()]
    with path.open() as stream:
        assert sum(int(row["frames"]) for row in csv.DictReader(stream)) == FRAMES


@pytest.fixture
def path(tmp_path):
    expected()  # fills the cache of compiled kernels
    return tmp_path / "r.csv"


@pytest.mark.parametrize("blow", [signal.SIGINT, signal.SIGKILL])
def test_a_stopped_run_loses_nothing_and_leaves_no_worker(path, blow):
    with started(COMMAND, "--workers", 2, "-o", path) as process:
        wait_for_a_row(path)
        children, recorded = psutil.Process(process.pid).children(), path.read_text()
        process.send_signal(blow)
        _, err = process.communicate(timeout=30)  # the workers hold the pipes until they end
    assert process.returncode == (130 if blow == signal.SIGINT else -blow)
    assert children
    assert b"Traceback" not in err
    with started(COMMAND, "--workers", 1, "-o", path) as process:
        assert_complete(process, path)
    assert path.read_text().startswith(recorded)


def test_a_dead_worker_is_replaced(path):
    with started(COMMAND, "--workers", 2, "-o", path) as process:
        wait_for_a_row(path)
        children = psutil.Process(process.pid).children()
        max(children, key=lambda child: child.memory_info().rss).kill()
        assert_complete(process, path)


def test_two_runs_share_a_file(path):
    arguments = (COMMAND, "--workers", 1, "-o", path)
    with started(*arguments) as first, started(*arguments) as second:
        second.wait(timeout=90)
        assert_complete(first, path)
        assert_complete(second, path)


def test_dask_gives_the_same_counts_when_a_worker_is_killed(path):
    from distributed import LocalCluster

    options = {"host": "127.0.0.1", "dashboard_address": None, "protocol": "tcp"}
    with LocalCluster(n_workers=0, **options) as cluster, ExitStack() as stack:
        address, known = cluster.scheduler_address, cluster.scheduler.workers
        worker = (
            "distributed.cli.dask_worker --no-nanny --no-dashboard --nthreads 1 --host 127.0.0.1"
        )
        workers = [stack.enter_context(started(worker, address)) for _ in range(2)]
        wait_until(lambda: len(known) == 2)
        with started(COMMAND, "--scheduler", address, "-o", path) as process:
            wait_for_a_row(path)
            assert process.poll() is None
            workers[0].kill()
            assert_complete(process, path)


def test_a_scheduler_that_is_not_there_gets_one_message():
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))  # ours, and not listening
        for address in (f"tcp://127.0.0.1:{closed.getsockname()[1]}", "nonsense://"):
            with started(COMMAND, "--scheduler", address) as process:
                _, err = process.communicate(timeout=60)
            assert (process.returncode, err.count(b"partsym: error")) == (2, 1)
            assert b"Traceback" not in err
