"""Real processes: interrupted, killed, side by side, and without their standard streams."""

import csv
import json
import os
import signal
import subprocess
import sys
import time
from contextlib import closing, contextmanager

import psutil
import pytest

from partsym_opt import UnfinishedError, load_results, simulate
from partsym_opt.workers import run_in_order

JOB = {"channel": "bec", "at": 0.45, "workers": 1}
COMMAND = "-m partsym_opt simulate rm:4,9 --channel bec --at 0.45 --json"


@contextmanager
def started(line, *more):
    """In a process group of its own, which a terminal's Ctrl-C would reach as a whole."""
    command = [sys.executable, *line.split(), *map(str, more)]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, process_group=0, **pipes) as process:
        try:
            yield process
        finally:
            process.kill()


def wait_until(condition):
    while not condition():
        time.sleep(0.01)


def has_rows(path):
    return path.exists() and path.read_text().count("\n") > 1


def assert_complete(path, frames):
    assert load_results(path) == simulate("rm:4,9", max_frames=frames, **JOB)
    with path.open() as stream:
        assert sum(int(row["frames"]) for row in csv.DictReader(stream)) == frames


@pytest.fixture
def path(tmp_path):
    simulate("rm:4,9", max_frames=8, **JOB)  # fills the cache of compiled kernels
    return tmp_path / "r.csv"


@pytest.mark.parametrize("blow", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_stopped_run_loses_nothing_and_leaves_no_worker(path, blow):
    most = 3 * 10**7  # far more than precede the blow, but a run that outlives pytest still ends
    with started(COMMAND, "--max-frames", most, "--workers", 2, "-o", path) as process:
        wait_until(lambda: process.poll() is not None or has_rows(path))
        children, recorded = psutil.Process(process.pid).children(), path.read_text()
        (os.kill if blow == signal.SIGKILL else os.killpg)(process.pid, blow)
        _, err = process.communicate()  # the workers hold the pipes until they end
    assert process.returncode == (-blow if blow == signal.SIGKILL else 128 + blow)
    assert children
    assert b"Traceback" not in err
    frames = load_results(path)[0].frames + 1000
    simulate("rm:4,9", max_frames=frames, output=path, **JOB)
    assert_complete(path, frames)
    assert path.read_text().startswith(recorded)


def test_ctrl_c_does_not_wait_for_a_call_that_never_returns():
    script = """if True:
        import ctypes, sys
        from partsym_opt.cli.main import main
        from partsym_opt.evaluation import vetting

        def stuck(*_, **__):
            print("stuck", flush=True)
            mutex, libc = ctypes.create_string_buffer(256), ctypes.CDLL(None)
            libc.pthread_mutex_init(mutex, None)
            libc.pthread_mutex_lock(mutex)
            libc.pthread_mutex_lock(mutex)  # like a long kernel, this heeds no signal

        vetting._try = stuck
        sys.exit(main())
    """
    with started("-c", script, *COMMAND.split()[2:], "--workers", 1) as process:
        assert process.stdout.readline() == b"stuck\n"
        process.send_signal(signal.SIGINT)
        _, err = process.communicate()
    assert process.returncode == 130
    assert err == b"partsym: interrupted: what was already written is kept\n"


def test_two_runs_share_a_file(path):
    arguments = (COMMAND, "--max-frames", 100_000, "--workers", 1, "-o", path)
    with started(*arguments) as first, started(*arguments) as second:
        printed = [json.loads(one.communicate()[0]) for one in (first, second)]
    assert_complete(path, 100_000)
    assert printed == [[load_results(path)[0].to_dict()]] * 2


def test_a_dead_worker_is_replaced(tmp_path, monkeypatch):
    def square(number):
        if number == 3 and not (tmp_path / "died").exists():
            (tmp_path / "died").touch()
            os._exit(1)
        return number**2

    monkeypatch.setattr(sys, "stdout", None)  # as in a program without a console
    monkeypatch.setattr(sys, "stderr", None)
    assert list(run_in_order(square, range(9), 2)) == [(i, i * i) for i in range(9)]
    assert (tmp_path / "died").exists()


def test_workers_that_keep_dying_end_the_run():
    with closing(run_in_order(os._exit, [1], 2)) as results, pytest.raises(UnfinishedError):
        next(results)


def test_workers_share_the_cores_for_their_blas_unless_the_user_decides(monkeypatch):
    monkeypatch.setattr("partsym_opt.workers.processes.cpu_count", lambda: 7)
    for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("MKL_NUM_THREADS", "5")
    found = run_in_order(os.getenv, ["OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], 2)
    assert [threads for _, threads in found] == ["3", "5"]


def test_results_are_written_where_the_file_system_has_no_flock(path):
    script = """if True:
        import errno, fcntl, sys
        from partsym_opt.cli.main import main

        def missing(*_):
            raise OSError(errno.ENOSYS, "Function not implemented")

        fcntl.flock = missing
        sys.exit(main())
    """
    options = "--workers", 1, "--max-frames", 99, "-o", path
    with started("-c", script, *COMMAND.split()[2:], *options) as process:
        process.communicate()
    assert_complete(path, 99)
