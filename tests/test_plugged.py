"""A user's own decoder."""

import pickle
import re
import sys
import threading
from pathlib import Path

import numpy as np
import pytest
from scipy.sparse import csr_matrix

from partsym_opt import (
    InputError,
    InputWarning,
    SCDecoder,
    SCLDecoder,
    load_code,
    load_results,
    simulate,
)
from partsym_opt.codes.matching import gather
from partsym_opt.decoders import plugged

JOB = {"channel": "awgn", "at": [0, 2], "max_frames": 700, "workers": 1}


def decoding_by(function):
    """A factory whose `decode` is `function(code, llrs)`. Like a notebook's, it has no module."""

    class Decoder:
        def __init__(self, code):
            self.code = code

        def decode(self, llrs):
            return function(self.code, llrs)

    return Decoder


def counts(rates):
    return [(rate.frames, rate.errors, rate.ml_errors) for rate in rates]


@pytest.mark.parametrize(("channel", "at"), [("awgn", [0, 2]), ("bec", [0.3, 0.5]), ("bsc", 0.1)])
def test_it_sees_the_same_frames_as_ours_and_cannot_spoil_them(channel, at):
    def greedy(code, llrs):
        words = SCDecoder(code).decode(llrs)
        llrs[:] = 0
        return words.astype(bool).tolist()

    job = JOB | {"channel": channel, "at": at}
    rates = simulate("rm:2,5", decoders=[{"mine": decoding_by(greedy)}, "sc"], **job)
    assert (
        counts(rates[::2])
        == counts(rates[1::2])
        == counts(simulate("rm:2,5", **job, decoders="sc"))
    )


class Tensor:
    """Like PyTorch's, it is no array while it has a gradient or is on another device."""

    def __init__(self, words):
        self.cpu = lambda: words

    def detach(self):
        return self


@pytest.mark.parametrize("form", [iter, csr_matrix, Tensor, np.asfortranarray])
def test_its_words_may_come_in_other_forms(form):
    decoders = {
        "plain": decoding_by(lambda _, llrs: llrs < 0),
        "other": decoding_by(lambda _, llrs: form(llrs < 0)),
    }
    rates = simulate("rm:2,3", decoders=decoders, **JOB)
    assert counts(rates[::2]) == counts(rates[1::2])


def test_it_runs_on_workers_and_resumes(tmp_path):
    decoders = {"Mine, v2": decoding_by(lambda code, llrs: SCDecoder(code).decode(llrs))}
    job = JOB | {"decoders": decoders | {"scl:2": "scl:2"}, "output": tmp_path / "r.csv"}
    simulate("rm:2,5", **job | {"max_frames": 333})
    rates = simulate("rm:2,5", **job | {"workers": 2})
    assert counts(rates) == counts(simulate("rm:2,5", decoders="sc,scl:2", **JOB))
    assert set(load_results(tmp_path / "r.csv")) == set(rates)


def test_only_a_codeword_counts_for_the_ml_bound():
    """Hard decisions are likelier than any other word. The codewords have even weight."""
    odd = []

    def hard(_, llrs):
        odd.extend((llrs < 0).sum(axis=1) % 2)
        return llrs < 0

    [rate] = simulate("rm:3,4", decoders={"hard": decoding_by(hard)}, **JOB | {"at": 0})
    assert 0 < rate.ml_errors == rate.errors - sum(odd) < rate.errors


@pytest.mark.parametrize("name", ["BP", "=1+1", "'x", "#1", '```"a", b', "ε-decoder"])
def test_the_results_file_keeps_its_name(tmp_path, name):
    rates = simulate("rm:1,3", decoders={name: SCDecoder}, output=tmp_path / "r.csv", **JOB)
    assert load_results(tmp_path / "r.csv") == rates
    assert rates[0].decoder == name


@pytest.mark.filterwarnings("ignore:.* also names one of our decoders")
def test_a_users_adaptive_list_keeps_its_name_and_never_joins_ours(tmp_path):
    def run(decoders, name, frames=20):
        job = JOB | {"max_frames": frames, "output": tmp_path / name}
        return simulate("5g:5,8,crc6", decoders=decoders, **job)

    with pytest.warns(InputWarning, match="also names one of our decoders"):
        assert run({"ASCL:2": SCDecoder}, "upper.csv") == load_results(tmp_path / "upper.csv")
    mine = {"ascl:2": SCDecoder}
    for name, first, other in (("mine.csv", mine, "ascl:2"), ("ours.csv", "ascl:2", mine)):
        run(first, name)
        with pytest.raises(InputError, match="decoder ascl:2, which is another one"):
            run(other, name, 40)
        assert run(first, name, 30)[0].frames == 30


@pytest.mark.parametrize(
    ("decoders", "words"),
    [
        ({"SCL:08": SCDecoder}, "names one of our decoders"),
        ({"ml": SCDecoder}, "names one of our decoders"),
        *(({name: SCDecoder}, "cannot hold") for name in ("", " a", "a\nb", "1,5", 7)),
        ({"a [ensemble_size=3]": SCDecoder}, "cannot hold"),
        ([{"a": SCDecoder}, {"a": SCLDecoder}], "two decoders are named a"),
        ({"a": "sc"}, "keep their names"),
        ({"a": 3}, "must be a factory"),
        (SCDecoder, "expected a decoder name"),
        ({"mine": SCLDecoder}, "rm:1,3 with mine: .* could not be built: TypeError"),
        ({"mine": lambda code: None}, "mine has no decode method"),
    ],
)
def test_a_bad_decoder_is_refused_before_anything_is_written(tmp_path, decoders, words):
    with pytest.raises(InputError, match=words):
        simulate("rm:1,3", decoders=decoders, output=tmp_path / "r.csv", **JOB)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (lambda code, llrs: 1 / 0, "failed .* ZeroDivisionError"),
        (lambda code, llrs: sys.exit(0), "failed .* SystemExit"),
        (lambda code, llrs: None, "returned None"),
        (lambda code, llrs: llrs[0] < 0, r"returned the shape \(8,\)"),
        (lambda code, llrs: llrs[:, : code.k] < 0, "returned .* code.encode turns messages"),
        (lambda code, llrs: -np.ones(llrs.shape), "returned -1.0, but a bit is 0 or 1"),
        (lambda code, llrs: llrs * np.nan, "returned nan"),
        (lambda code, llrs: np.zeros(llrs.shape, "i4,i4"), "returned entries that are no numbers"),
        (lambda code, llrs: [[0], [0, 1]], "returned something that is no array"),
    ],
)
def test_a_fault_is_reported_with_the_decoders_name(function, words):
    with pytest.raises(InputError, match=f"the decoder mine {words}"):
        simulate("rm:1,3", decoders={"mine": decoding_by(function)}, **JOB)


def test_what_cannot_be_pickled_runs_on_one_worker_only():
    lock = threading.Lock()
    decoders = {"mine": lambda code: lock and SCDecoder(code)}
    assert simulate("rm:1,3", decoders=decoders, **JOB)
    with pytest.raises(InputError, match="mine cannot be sent to workers"):
        simulate("rm:1,3", decoders=decoders, **JOB | {"workers": 2})


def test_bytecode_is_refused_by_another_python_before_it_is_loaded(monkeypatch):
    factories = SCDecoder, lambda code: SCDecoder(code)
    by_name, by_value = (pickle.loads(pickle.dumps(plugged.Plugged("mine", f))) for f in factories)
    monkeypatch.setattr(plugged, "_PYTHON", "Python 4.0")
    assert by_name.decoder_for(load_code("rm:1,3"))
    with pytest.raises(InputError, match=r"bytecode of Python 3\.\d+, and a worker runs Python 4"):
        by_value.decoder_for(load_code("rm:1,3"))


@pytest.mark.parametrize("name", ["5g-ul:200,100", "5g-ul:100,20", "5g-dl:140,30"])
def test_it_gets_the_bits_sent_of_a_shortened_punctured_or_repeated_code(name):
    def by_the_mother(code, llrs):
        return SCDecoder(code.mother).decode(gather(code, llrs, np.inf))[:, code.positions]

    def spoiled(code, llrs):
        return by_the_mother(code, llrs) ^ (np.arange(code.n) == 0)

    decoders = ["sc", {"mine": decoding_by(by_the_mother), "spoiled": decoding_by(spoiled)}]
    ours, theirs, wrong = counts(simulate(name, decoders=decoders, **JOB | {"at": 2}))
    assert ours == theirs
    assert 0 < ours[1] < 700
    assert wrong == (700, 700, 0)


def test_a_changed_decoder_does_not_inherit_the_counts_of_its_name(tmp_path):
    first, second = tmp_path / "a.csv", tmp_path / "b.csv"
    simulate("rm:2,5", decoders={"mine": lambda code: SCLDecoder(code, 2)}, output=first, **JOB)
    before, longer = first.read_bytes(), {"mine": lambda code: SCLDecoder(code, 4)}
    with pytest.raises(InputError, match="mine decides differently"):
        simulate("rm:2,5", decoders=longer, output=first, **JOB)
    assert first.read_bytes() == before
    simulate("rm:2,5", decoders=longer, output=second, seed=1, **JOB)
    with pytest.raises(InputError, match="different decoders named mine"):
        load_results(first, second)


def test_a_random_decoder_resumes_with_a_warning(tmp_path):
    random = np.random.default_rng(0)
    job = JOB | {"output": tmp_path / "r.csv"}
    job["decoders"] = {"mine": decoding_by(lambda _, llrs: random.random(llrs.shape) < 0.5)}
    simulate("rm:1,3", **job)
    with pytest.warns(InputWarning, match="mine is random"):
        assert simulate("rm:1,3", **job | {"max_frames": 900})[0].frames == 900


def test_random_decoders_pool_across_files(tmp_path):
    random = np.random.default_rng(0)
    decoders = {"mine": decoding_by(lambda _, llrs: random.random(llrs.shape) < 0.5)}
    for seed in (0, 1):
        simulate("rm:1,3", decoders=decoders, seed=seed, output=tmp_path / f"{seed}.csv", **JOB)
    assert {rate.frames for rate in load_results(*tmp_path.glob("*.csv"))} == {1400}


def test_a_name_that_another_run_takes_meanwhile_is_not_written(tmp_path):
    job = JOB | {"output": tmp_path / "r.csv"}
    theirs = []

    def overtaken(code):
        theirs.extend(simulate("rm:2,5", decoders={"mine": SCDecoder}, **job))
        return SCLDecoder(code, 4)

    with pytest.raises(InputError, match="mine decides differently"):
        simulate("rm:2,5", decoders={"mine": overtaken}, **job | {"max_frames": 900})
    assert load_results(tmp_path / "r.csv") == theirs


def test_the_worked_example(tmp_path, monkeypatch):
    page = (Path(__file__).parents[1] / "docs/own-decoder.md").read_text()
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "__main__"}
    exec(re.search(r"```python\n(.*?)```", page, re.DOTALL)[1], names)
    assert sorted(names["Nearest"](names["code"]).words.sum(axis=1))[:2] == [0, 6]
    hard, soft = names["results"][::2], names["results"][1::2]
    assert all(ours.ci_high < theirs.ci_low for theirs, ours in zip(hard, soft, strict=True))
    assert names["figure"].axes[0].get_legend_handles_labels()[1] == [
        "eBCH, nearest",
        "eBCH, scl:8",
    ]
    assert (tmp_path / "comparison.pdf").read_bytes().startswith(b"%PDF")
