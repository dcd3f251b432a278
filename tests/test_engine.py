"""The simulator's engine: where points stop, deadlines, interruptions, and its checks."""

import json
import random
import threading
import time

import pytest

from partsym_opt import InputError, InputWarning, SCDecoder, load_code, load_results, simulate
from partsym_opt.cli.points import parse_points
from partsym_opt.evaluation import batching, simulator
from partsym_opt.evaluation.simulator import Simulator
from partsym_opt.evaluation.task import make_tasks

JOB = {"channel": "bec", "at": [0.25, 0.3, 0.5], "decoders": "ml,sc", "max_errors": 200}
# Frames and errors of `JOB` on rm:2,5, as version 1 of the results format has them.
STORED = [(32768, 292), (32768, 1145), (8192, 271), (8192, 728), (512, 295), (512, 296)]


def counts(rates):
    return [(rate.frames, rate.errors) for rate in rates]


@pytest.fixture
def odd_batches(monkeypatch):
    sizes = random.Random(0)
    monkeypatch.setattr(batching.Batcher, "_size", lambda *_: sizes.choice([16, 50, 700, 9000]))


@pytest.mark.usefixtures("odd_batches")
def test_the_size_of_batches_moves_no_stop():
    for _ in range(5):
        assert counts(simulate("rm:2,5", workers=1, **JOB)) == STORED


@pytest.mark.usefixtures("odd_batches")
def test_a_run_that_is_interrupted_again_and_again_ends_with_the_same_counts(tmp_path, monkeypatch):
    count_batch, luck, interruptions = simulator.count_batch, random.Random(1), 0

    def unlucky(batch):
        if luck.random() < 0.3:
            raise KeyboardInterrupt
        return count_batch(batch)

    monkeypatch.setattr(simulator, "count_batch", unlucky)
    for name in "abcde":
        while True:
            try:
                assert (
                    counts(simulate("rm:2,5", workers=1, output=tmp_path / name, **JOB)) == STORED
                )
                break
            except KeyboardInterrupt:
                interruptions += 1
    assert interruptions > 10


def tasks_for(decoders, frames):
    return make_tasks([("rm", load_code("rm:2,5"), 1.0)], "awgn", decoders, max_frames=frames)


def soon():
    return time.monotonic() + 0.02


def test_a_deadline_keeps_the_counts_and_waits_for_no_decoder(tmp_path):
    free = threading.Event()

    class Stalling(SCDecoder):
        seen = 0

        def decode(self, llrs):
            self.seen += len(llrs)
            if self.seen > 500:
                free.wait()
            return super().decode(llrs)

    tasks = tasks_for({"mine": Stalling}, 9000)
    with Simulator(workers=1, output=tmp_path / "r.csv") as engine:
        assert engine.run(tasks_for("sc", 9000))
        assert not engine.run(tasks, deadline=time.monotonic() - 1)
        assert engine.rates(tasks)[0].ci_high == 1
        while not engine.rates(tasks)[0].frames:
            assert not engine.run(tasks, deadline=soon())
        assert load_results(tmp_path / "r.csv")[1:] == engine.rates(tasks)
        free.set()
        assert engine.run(tasks)
    ours, theirs = counts(load_results(tmp_path / "r.csv"))
    assert ours == theirs


def test_work_that_misses_a_deadline_is_not_done_again(tmp_path):
    """No call of the decoder ends before the run that waits for it has given up."""
    turns, seen = threading.Semaphore(0), []

    class Late:
        def __init__(self, code):
            pass

        def decode(self, llrs):
            turns.acquire()
            seen.append(len(llrs))
            return llrs < 0

    tasks = tasks_for({"mine": Late}, 300)
    with Simulator(workers=1, output=tmp_path / "r.csv") as engine:
        while not engine.run(tasks, deadline=soon()):
            turns.release()
        assert engine.rates(tasks)[0].frames == 300
    assert sum(seen) == 2 * 64 + 300  # the two probes for the fingerprint, and each frame once


def test_every_pair_that_cannot_run_is_named_before_the_first_frame(partsym, tmp_path):
    line = "simulate rm:2,5 rm:1,2 rm:1,3 --channel bec --at 0.4 --decoder ml,pa:8 -o r.csv"
    code, _, err = partsym(line)
    assert (code, list(tmp_path.iterdir())) == (2, [])
    assert ["rm:2,5" in err, "rm:1,2 with pa:8" in err, "rm:1,3 with pa:8" in err] == [0, 1, 1]


def test_a_list_that_skips_bits_of_the_crc_gets_one_warning(partsym):
    line = "simulate 5g:6,3 5g:6,20 --channel awgn --at 1,2 --decoder sc,scl:2 --max-frames 1"
    err = partsym(line, "--workers", 1).err
    assert err.count("warning") == err.count("5g:6,3: some bits of the CRC are always zero") == 1


def test_the_true_size_of_an_ensemble_shows_everywhere(partsym, tmp_path):
    line = "simulate polar:7,64,0.5 --channel awgn --at 1 --decoder ae:32,ae:2,sc --max-frames 16"
    line += " --workers 1 -o r.csv"
    _, table, err = partsym(line)
    assert "warning: polar:7,64,0.5: SC tells only 3 automorphisms apart" in err
    assert table.count("automorphisms") == table.count("ae:32 (3 automorphisms)") == 1
    printed = json.loads(partsym(line, "--json").out)
    assert [row["ensemble_size"] for row in printed] == [3, 2, None]
    assert json.loads(partsym("rates r.csv --json").out) == printed
    partsym("plot r.csv -o r.tex")
    assert "{polar:7,64,0.5, ae:32 (3 automorphisms)}" in (tmp_path / "r.tex").read_text()


@pytest.mark.parametrize(
    ("text", "points"),
    [
        ("0.3:0.4:0.1", [0.3, 0.4]),
        ("2:2:0.5", [2]),
        ("0:0:1", [0]),
        ("3:1:-1", [3, 2, 1]),
        ("0:1:0.4", [0, 0.4, 0.8]),
    ],
)
@pytest.mark.filterwarnings("error")
def test_ranges_with_one_reading(text, points):
    assert parse_points(text) == points


@pytest.mark.parametrize(
    ("text", "ours"),
    [("0:0.5:3", "0:3:0.5"), ("1:1:5", "1:5:1"), ("1:0.5:3", "1:3:0.5"), ("3:-1:0", "3:0:-1")],
)
def test_matlabs_ranges_are_refused_with_our_spelling(text, ours):
    with pytest.raises(InputError, match=f"is written {ours}"):
        parse_points(text)


def test_a_range_with_two_readings_gets_a_warning():
    with pytest.warns(InputWarning, match="has 2 points.* is written -2:3:1"):
        assert parse_points("-2:1:3") == [-2, 1]
