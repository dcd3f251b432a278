"""ML decoding from LLRs against brute force, and its part in a simulation."""

import os
import subprocess
import sys
from itertools import product

import numpy as np
import plain
import pytest

from partsym_opt import (
    ERASED,
    InputError,
    InputWarning,
    MLDecoder,
    PADecoder,
    SCLDecoder,
    SoftMLDecoder,
    linear_code,
    load_code,
    simulate,
)
from partsym_opt.codes.binary import polar_transform
from partsym_opt.codes.matching import matched
from partsym_opt.decoders.kernels.compiling import LANES
from partsym_opt.decoders.kernels.layout import frames_of
from partsym_opt.decoders.likelihood import BUDGET
from partsym_opt.decoders.protocol import ML_WRONG
from partsym_opt.decoders.table import DECODER_HELP, effort, named
from partsym_opt.evaluation.transmission import Transmission

NAMES = ["rm:0,1", "rm:1,2", "rm:1,3", "ebch:5,11", "pac:6,7,133", "5g:7,9,crc6", "5g:8,10"]
RANDOM = linear_code(np.random.default_rng(0).integers(0, 2, (10, 32)))


def best_words(code, llrs):
    """Try every codeword. The first of the best, in the order of their inputs, wins."""
    words = code.encode(list(product((0, 1), repeat=code.k)))
    words = words[np.lexsort(polar_transform(words.copy()).T[::-1])]
    return words[(llrs.astype(float) @ words.T).argmin(axis=1)]


def rows_of(lanes, frames, n):
    packed = np.ascontiguousarray(frames_of(lanes)).view(np.uint8)
    return np.unpackbits(packed, axis=1, bitorder="little")[: frames.count, :n]


@pytest.mark.parametrize("code", [*map(load_code, NAMES), RANDOM], ids=[*NAMES, "random"])
def test_the_best_word_is_found(code):
    draw, decoder = np.random.default_rng(1), SoftMLDecoder(code)
    signs = 1.0 - 2 * code.encode(draw.integers(0, 2, (150, code.k)))
    noisy = signs * 2 / code.n**0.5 + draw.normal(size=signs.shape)
    words, proved = decoder.decode_checked(noisy)
    assert proved.all()
    assert (words == best_words(code, noisy)).all()
    whole = np.rint(noisy)  # with many ties and zeros
    assert (decoder.decode(whole * np.log(7)) == best_words(code, whole)).all()
    sure = draw.random(signs.shape) < 0.02
    expected = best_words(code, np.where(sure, signs * 1e6, whole))
    assert (decoder.decode(np.where(sure, signs * np.inf, whole * np.log(7))) == expected).all()


def test_only_the_bits_sent_count():
    code = matched(load_code("5g-ul:28,12"), [*range(1, 28), 5])
    llrs = np.random.default_rng(0).normal(size=(50, code.n))
    words = code.encode(list(product((0, 1), repeat=code.k)))
    assert (SoftMLDecoder(code).decode(llrs) == words[(llrs @ words.T).argmin(axis=1)]).all()


def test_a_frame_that_says_nothing_gives_the_zero_word():
    word, proved = SoftMLDecoder(load_code("rm:4,9")).decode_checked(np.zeros(512))
    assert proved
    assert not word.any()


@pytest.mark.parametrize(
    ("name", "channel", "point"),
    [("pac:6,22,133", "awgn", 0.5), ("ebch:6,36", "bsc", 0.07), ("5g:6,20", "rayleigh", 2.0)],
)
def test_not_knowing_the_word_sent_changes_nothing(name, channel, point):
    code = load_code(name)
    decoder, frames = SoftMLDecoder(code), Transmission(code, channel, 0, 0)
    next(frames.chunks(200))
    words = decoder.decode(frames_of(frames.llrs(point))[:200])
    wrong = (words != rows_of(frames.sent, frames, code.n)).any(axis=1)
    assert 10 < wrong.sum() < 100
    assert (decoder.outcomes(frames, [point])[0] == ML_WRONG * wrong).all()
    assert (rows_of(decoder.judged(frames, point)[0].words, frames, code.n) == words).all()


def test_a_frame_that_exhausts_its_budget_is_an_error_but_no_ml_error():
    code = load_code("pac:7,64,133")
    frames, hurried = Transmission(code, "awgn", 0, 0), SoftMLDecoder(code, budget=300)
    next(frames.chunks(300))
    exact, cut = (one.outcomes(frames, [1.5])[0] for one in (SoftMLDecoder(code), hurried))
    assert 30 < np.sum(cut == 1) < 270
    assert (cut == exact)[cut != 1].all()
    assert (hurried.judged(frames, 1.5)[0].detected[:300] == (cut == 1)).all()
    llrs = frames_of(frames.llrs(1.5))[:300].astype(float)
    (words, proved), listed = hurried.decode_checked(llrs), SCLDecoder(code, 8).decode(llrs)
    assert 0 < proved.sum() < 300
    assert code.contains(words).all()
    assert (words == SoftMLDecoder(code).decode(llrs))[proved].all()
    assert ((llrs * words).sum(axis=1) <= (llrs * listed).sum(axis=1)).all()
    with pytest.raises(InputError, match="budget"):
        SoftMLDecoder(code, budget=0)


def test_erasure_decoders_take_and_give_the_bits_sent():
    code = matched(load_code("5g-ul:28,12"), [*range(1, 28), 5])
    draw = np.random.default_rng(0)
    words = code.encode(list(product((0, 1), repeat=code.k)))
    for sent in words[draw.integers(0, len(words), 20)]:
        received = np.where(draw.random(code.n) < 0.55, ERASED, sent)
        fitting = words[((words == received) | (received == ERASED)).all(axis=1)]
        expected = np.where((fitting == sent).all(axis=0), sent, ERASED)
        assert (MLDecoder(code).decode(received).codewords == expected).all()
    assert (PADecoder(code, 3).decode(sent).codewords == sent).all()
    sent[-1] ^= 1
    with pytest.raises(InputError, match="word 0 is not a codeword"):
        MLDecoder(code).decode(sent)


def test_the_table_explains_names_without_numpy():
    assert [named(name).paths for name in ("sc", "SCL:8", "ae:4x8", "pa:16")] == [1, 8, 32, 1]
    assert (named("pa:16").projections, named("ae:3:exact").exact) == (16, True)
    assert "scl:L: " in DECODER_HELP
    program = "import sys, partsym_opt.decoders.table; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0


def test_the_efforts_are_part_of_the_results_format():
    names = ["ml", "pa:32", "sc", "sc:exact", "scl:8", "scl:128", "ae:8", "ae:8:exact", "ae:32x4"]
    code = load_code("rm:3,7")
    efforts = [784, 4704, 384, 13056, 3328, 4915456, 1280, 102656, 49408]
    assert [effort(code, name, "bec") for name in names] == efforts
    assert effort(code, "ml", "awgn") == 131072


def test_seeded_counts_are_part_of_the_results_format():
    """They hold the rule for ties, the budget, and how its steps are counted."""
    counts = []
    for code, channel, point, frames in [
        ("pac:7,64,133", "awgn", 1.5, 500),
        ("ebch:6,36", "bsc", 0.05, 500),
        ("5g-ul:100,30", "rayleigh", 2, 200),
    ]:
        job = {"channel": channel, "at": point, "decoders": "ml", "seed": 7, "workers": 1}
        (rate,) = simulate(code, max_frames=frames, **job)
        counts.append((rate.errors, rate.ml_errors))
    assert counts == [(10, 10), (16, 16), (14, 14)]
    with pytest.warns(InputWarning, match="upper bound"):
        (rate,) = simulate("ebch:8,131", max_frames=4, **job | {"channel": "awgn", "at": 2})
    assert (rate.errors, rate.ml_errors, BUDGET) == (4, 0, 2**22)
    code = load_code("5g:8,128")
    frames = Transmission(code, "awgn", 7, 0)
    next(frames.chunks(600))
    outcomes = SoftMLDecoder(code, budget=400).outcomes(frames, [2.5, 3.0])
    assert (outcomes == 1).sum(axis=1).tolist() == [38, 5]


def test_the_counts_are_the_same_at_the_other_width():
    test = "test_seeded_counts_are_part_of_the_results_format"
    paths = os.pathsep.join([str(plain.ROOT), str(plain.ROOT / "tests")])
    other = os.environ | {"PARTSYM_LANES": str(24 - LANES), "PYTHONPATH": paths}
    program = f"import test_likelihood; test_likelihood.{test}()"
    run = subprocess.run([sys.executable, "-c", program], env=other, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
