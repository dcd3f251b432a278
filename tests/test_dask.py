"""A Dask scheduler and workers of our own, on loopback."""

import os
import socket
import subprocess
import sys
import time
import types
from contextlib import closing, contextmanager
from itertools import count

import cloudpickle
import pytest
from distributed import LocalCluster, get_worker

from partsym_opt import InputError, SCDecoder, UnfinishedError, simulate
from partsym_opt.workers import run_in_order

LOOPBACK = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": None}
JOB = {"channel": "bec", "at": [0.3, 0.5], "max_errors": 300}


class Hard:
    def __init__(self, code):
        pass

    def decode(self, llrs):
        return llrs < 0


@pytest.fixture
def cluster():
    options = {"n_workers": 1, "threads_per_worker": 2, "processes": False, "silence_logs": 50}
    with LocalCluster(scheduler_kwargs={"dashboard": False}, **options, **LOOPBACK) as running:
        yield running


@contextmanager
def outside_worker(cluster, name, preload="pass"):
    """A worker in a process of its own, which first runs `preload`."""
    script = f"{preload}\nfrom distributed.cli.dask_worker import main\nmain()"
    options = f"--no-nanny --no-dashboard --nthreads 2 --host 127.0.0.1 --name {name}"
    command = [sys.executable, "-c", script, cluster.scheduler_address, *options.split()]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
        try:
            yield process
        finally:
            process.kill()


def named_naps(cluster):
    """The name of the worker that ran each of endless tasks."""

    def nap(_):
        time.sleep(0.01)
        return get_worker().name

    with closing(run_in_order(nap, count(), 1, cluster.scheduler_address)) as results:
        for expected, (task, name) in enumerate(results):
            assert task == expected
            yield name


def test_dask_gives_the_same_counts_with_our_decoders_and_a_users(cluster):
    class Local(Hard):
        """Only its source could tell another process about this class."""

    job = JOB | {"decoders": ["ml", {"mine": Local}]}
    there = simulate("rm:2,5", scheduler=cluster.scheduler_address, **job)
    assert there == simulate("rm:2,5", workers=1, **job)


def test_nothing_of_ours_travels_as_bytecode(cluster, monkeypatch):
    """It would crash a worker on another version of Python. Only cloudpickle can write it."""
    written = []
    table = cloudpickle.Pickler.dispatch_table.maps[0]
    reduce = table[types.CodeType]
    monkeypatch.setitem(table, types.CodeType, lambda code: written.append(code) or reduce(code))
    job = JOB | {"scheduler": cluster.scheduler_address}
    simulate("rm:2,5", decoders=["ml", {"mine": SCDecoder}], **job)
    assert not written
    simulate("rm:2,5", decoders={"mine": lambda code: Hard(code)}, **job)
    assert written


def test_bundled_tasks_keep_their_order_and_their_exceptions(cluster, monkeypatch):
    monkeypatch.setattr("partsym_opt.workers.cluster._THREADS_PER_BUNDLED_TASK", 1)

    def whereabouts(number):
        return 600 // (60 - number), get_worker().get_current_task()

    results = list(run_in_order(whereabouts, range(60), 1, cluster.scheduler_address, lead=8))
    assert [value for _, (value, _) in results] == [600 // (60 - i) for i in range(60)]
    assert len({task for _, (_, task) in results}) < 60
    with pytest.raises(ZeroDivisionError):
        list(run_in_order(whereabouts, range(70), 1, cluster.scheduler_address, lead=8))


def test_a_users_exception_comes_back_by_name(cluster):
    class Broken(Hard):
        def decode(self, llrs):
            raise KeyError("oops")

    with pytest.raises(InputError, match=r"decoder mine failed .* KeyError: 'oops'"):
        simulate("rm:2,5", decoders={"mine": Broken}, scheduler=cluster.scheduler_address, **JOB)


def test_a_late_worker_is_used_and_its_death_loses_no_task(cluster):
    names = named_naps(cluster)
    assert next(names) != "late"
    with outside_worker(cluster, "late") as worker:
        assert "late" in names
        worker.kill()
        worker.wait()
        assert [next(names) for _ in range(150)][-1] != "late"  # more than can have been waiting
    names.close()


@pytest.mark.parametrize(
    ("preload", "words"),
    [
        ("import sys; sys.modules['partsym_opt'] = None", "does not have partsym-opt installed"),
        ("import partsym_opt; partsym_opt.__version__ = '0.0.7'", "has partsym-opt version 0.0.7"),
        ("import partsym_opt.workers.identity as i; i.content = str", "has another build"),
    ],
)
def test_a_worker_with_another_package_is_refused_by_name(cluster, preload, words):
    names = named_naps(cluster)
    next(names)
    with outside_worker(cluster, "odd", preload):
        with pytest.raises(InputError, match=f"worker odd at tcp://127.0.0.1:.* {words}"):
            assert "odd" not in names
        with pytest.raises(InputError, match=words):  # it is there from the start, and gets no task
            list(run_in_order(os.getenv, ["HOME"], 1, cluster.scheduler_address))


def test_a_scheduler_that_goes_away_gets_one_message(cluster, caplog):
    names = named_naps(cluster)
    next(names)
    cluster.close()
    with pytest.raises(UnfinishedError, match="has gone away"):
        list(names)
    assert not [record for record in caplog.records if record.name == "distributed.client"]


def test_a_scheduler_that_is_not_there_gets_one_message(partsym, monkeypatch):
    monkeypatch.setattr("partsym_opt.workers.cluster._CONNECT_SECONDS", 0.2)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))  # ours, and not listening
        for address in (f"tcp://127.0.0.1:{closed.getsockname()[1]}", "nonsense://"):
            code, _, err = partsym("simulate rm:1,3 --channel bec --at 0.4 --scheduler", address)
            assert (code, err.count("partsym: error")) == (2, 1)
            assert "Traceback" not in err
