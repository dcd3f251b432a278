from functools import partial

import numpy as np
import plain
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from partsym_opt import (
    AEDecoder,
    InputError,
    InputWarning,
    MonomialCode,
    SCDecoder,
    SCLDecoder,
    polar_awgn,
    reed_muller,
    simulate,
    solve,
)
from partsym_opt.decoders.kernels.layout import frames_of
from partsym_opt.evaluation.batch import Batch, run_batch
from partsym_opt.evaluation.transmission import Transmission

DECODERS = [
    SCDecoder,
    partial(SCDecoder, exact=True),
    partial(SCLDecoder, list_size=4),
    partial(SCLDecoder, list_size=20),
    partial(AEDecoder, size=4),
]


@settings(max_examples=60)
@given(plain.codes(max_m=6))
def test_sc_agrees_with_the_plain_decoder(code):
    llrs = plain.noisy(code, 9)
    assert (SCDecoder(code).decode(llrs) == [plain.list_decode(code, x, 1) for x in llrs]).all()
    if code.m <= 4:
        expected = [plain.list_decode(code, x, 1, plain.box_plus) for x in llrs]
        assert (SCDecoder(code, exact=True).decode(llrs) == expected).all()


@settings(max_examples=60)
@given(plain.codes(max_m=6), st.sampled_from([1, 2, 3, 8, 9, 20]))
def test_scl_takes_no_short_cut(any_code, size):
    for code in (any_code, plain.closure(any_code.m, any_code.information_set[-1:])):
        llrs = plain.noisy(code, 5, mean=0.5)
        expected = [plain.list_decode(code, x, size) for x in llrs]
        assert (SCLDecoder(code, size).decode(llrs) == expected).all()


def test_scl_takes_no_short_cut_on_long_rate_1_nodes():
    code = polar_awgn(8, 180, 2)
    llrs = plain.noisy(code, 30, mean=1.3)
    assert (SCLDecoder(code, 8).decode(llrs) == [plain.list_decode(code, x, 8) for x in llrs]).all()


def test_a_full_list_is_ml():
    code = reed_muller(2, 4)
    words, llrs = plain.span(plain.generator(code)), plain.noisy(code, 100, mean=0.7)
    likeliest = words[(llrs @ (1.0 - 2 * words).T).argmax(axis=1)]
    assert (SCLDecoder(code, 2**code.k).decode(llrs) == likeliest).all()


@pytest.mark.parametrize("code", [plain.closure(7, [27]), solve(m=6, t=4, k=22).code])
def test_the_ensemble_keeps_the_likeliest_of_distinct_automorphisms(code):
    decoder, llrs = AEDecoder(code, 8), plain.noisy(code, 200, mean=0.8)
    matrix, candidates = plain.generator(code), []
    for order in decoder.automorphisms:
        assert plain.rank(np.vstack([matrix, matrix[:, order]])) == code.k
        candidates.append(SCDecoder(code).decode(llrs[:, order])[:, np.argsort(order)])
    assert len({words.tobytes() for words in candidates}) == 8
    best = ((1.0 - 2 * np.array(candidates)) * llrs).sum(axis=2).argmax(axis=0)
    assert (decoder.decode(llrs) == np.array(candidates)[best, np.arange(200)]).all()


def test_codes_with_few_automorphisms():
    with pytest.raises(InputError, match="--structure decreasing"):
        AEDecoder(MonomialCode(3, [1, 3, 7]), 4)
    with pytest.warns(InputWarning, match="only 7 automorphisms"):
        AEDecoder(reed_muller(1, 3), 30)


@pytest.mark.parametrize("build", DECODERS)
def test_extreme_and_bad_llrs(build):
    code = reed_muller(2, 5)
    decoder = build(code)
    sent = code.encode(np.random.default_rng(0).integers(0, 2, (5, code.k)))
    llrs = np.where(sent, -np.inf, np.inf)
    llrs[:, [0, 9]] = 0
    assert (decoder.decode(llrs) == sent).all()
    assert not decoder.decode(np.zeros(32)).any()
    assert code.unencode(decoder.decode(llrs[:, np.r_[1:32, 0]])).shape == (5, code.k)
    assert decoder.decode(np.zeros((0, 32))).shape == (0, 32)
    llrs[3, 7] = np.nan
    with pytest.raises(InputError, match="frame 3, position 7 is NaN"):
        decoder.decode(llrs)
    with pytest.raises(InputError, match=r"\(frames, 32\), not \(32, 5\)"):
        decoder.decode(llrs.T)


def channel_output(code, channel, point, groups):
    frames, sent, llrs = Transmission(code, channel, 0, 0), [], []
    for _ in frames.chunks(8 * groups):
        octets = frames_of(frames.sent).copy().view(np.uint8)[: frames.count]
        sent.append(np.unpackbits(octets, axis=1, count=code.n, bitorder="little"))
        llrs.append(frames_of(frames.llrs(point))[: frames.count].astype(float))
    return np.vstack(sent), np.vstack(llrs)


def test_the_channel_sends_random_codewords_through_gaussian_noise():
    code = reed_muller(3, 7)
    sent, llrs = channel_output(code, "awgn", 0, 1000)  # rate 1/2 at 0 dB: sigma is 1
    assert abs(code.unencode(sent).mean() - 0.5) < 0.005
    noise = llrs * (1.0 - 2 * sent) / 2 - 1
    assert stats.kstest(noise.ravel(), "norm").pvalue > 0.001
    assert abs(np.corrcoef(noise[:, ::2].ravel(), noise[:, 1::2].ravel())[0, 1]) < 0.006
    assert plain.agrees(np.sum(abs(noise) > 3.5), noise.size, 2 * stats.norm.sf(3.5), np.inf)


@pytest.mark.parametrize(("channel", "point"), [("awgn", 1.0), ("bsc", 0.08)])
def test_the_ml_bound_counts_the_likelier_wrong_words(channel, point):
    code = reed_muller(2, 5)
    sent, llrs = channel_output(code, channel, point, 50)
    decided = SCDecoder(code).decode(llrs)
    likelier = (llrs * (sent.astype(float) - decided)).sum(axis=1) > 0
    [outcomes] = run_batch(Batch(code, channel, 0, 0, 400, {"sc": [point]})).values()
    assert (outcomes == (decided != sent).any(axis=1).astype(int) + likelier).all()
    assert set(outcomes) == {0, 1, 2}


@pytest.mark.parametrize(
    ("channel", "point", "expected"),
    [
        ("awgn", 1.0, stats.norm.sf((2 * 10**0.1) ** 0.5)),
        ("bsc", 0.2, stats.binom.sf(2, 4, 0.2) + stats.binom.pmf(2, 4, 0.2) / 2),
        ("bec", 0.7, 0.7**4 / 2),  # a guess is right half the time
    ],
)
def test_the_repetition_code_meets_theory(channel, point, expected):
    options = {"decoders": "sc", "max_frames": 100_000, "workers": 1}
    [rate] = simulate("rm:0,2", channel=channel, at=point, **options)
    assert plain.agrees(rate.errors, rate.frames, expected, np.inf)


def test_the_published_ensemble_error_rate():
    """Polar_AED's example gives 0.034, from 250 errors."""
    options = {"decoders": "ae:8", "max_frames": 50_000, "workers": 1}
    [rate] = simulate(plain.closure(7, [27]), channel="awgn", at=2, **options)
    assert plain.agrees(rate.errors, rate.frames, 0.034, 250 / 0.034)
