"""Each channel's law against closed forms, and the frames of codes that are not sent whole."""

from math import comb, sqrt

import numpy as np
import plain
import pytest

from partsym_opt import InputError, linear_code, load_code, load_results, simulate
from partsym_opt.channels import CHANNELS
from partsym_opt.codes.matching import gather, matched
from partsym_opt.decoders.kernels.layout import CERTAIN, frames_of
from partsym_opt.evaluation.laws import law_of
from partsym_opt.evaluation.transmission import Transmission

POINTS = {"bec": 0.4, "bsc": 0.1, "awgn": 1.0, "rayleigh": 3.0}


def first_chunk(code, channel, frames):
    transmission = Transmission(code, channel, 0, 0)
    next(transmission.chunks(frames))
    return transmission


@pytest.mark.parametrize("channel", CHANNELS)
def test_the_parts_of_a_law_agree_with_each_other(channel):
    law = law_of(channel, POINTS[channel], 0.5)
    llrs, chances = law.density()
    assert chances.sum() == pytest.approx(1)
    assert chances @ np.exp(-llrs / 2) == pytest.approx(law.bhattacharyya, rel=1e-4)
    frames = first_chunk(load_code("rm:2,5"), channel, 8000)
    signs = 1.0 - 2 * (frames_of(frames.sent) >> np.arange(32) & 1)
    drawn = frames.received(POINTS[channel]) * signs
    for edge in (-3, -0.5, 0.5, 2, 6):
        assert (drawn < edge).mean() == pytest.approx(chances[llrs < edge].sum(), abs=0.005)
    for distance in (1, 2, 4):
        confused = drawn.reshape(-1, distance).sum(axis=1) < 1e-6
        expected = np.exp(law.log_confusion(np.array(distance)))
        assert confused.mean() == pytest.approx(expected, abs=0.004)


@pytest.mark.parametrize("n", [1, 4, 5])
def test_a_repetition_code_under_fading_has_the_rate_of_maximal_ratio_combining(n):
    """The closed form for BPSK over n independent Rayleigh branches."""
    snr = 10**0.6 / n
    mu = sqrt(snr / (1 + snr))
    rate = ((1 - mu) / 2) ** n * sum(comb(n - 1 + j, j) * ((1 + mu) / 2) ** j for j in range(n))
    job = {"channel": "rayleigh", "at": 6, "max_frames": 400_000, "workers": 1}
    [found] = simulate(linear_code([[1] * n]), **job)
    assert plain.agrees(found.errors, found.frames, rate, 10**12)


def test_the_fading_frames_stay_the_same():
    [found] = simulate("rm:2,5", channel="rayleigh", at=4, max_frames=5000, seed=3, workers=1)
    assert (found.errors, found.ml_errors) == (817, 195)


@pytest.mark.parametrize("channel", CHANNELS)
@pytest.mark.parametrize("name", ["5g-ul:200,100", "5g-ul:100,20", "5g-dl:140,30"])
def test_a_decoder_gets_the_sum_of_each_positions_copies(name, channel):
    code, point = load_code(name), POINTS[channel]
    frames = first_chunk(code, channel, 48)
    expected = gather(code, frames.received(point), CERTAIN)
    assert np.allclose(frames_of(frames.llrs(point)), expected, atol=1e-4)
    if CHANNELS[channel].erases:
        assert np.array_equal(frames_of(frames.draws) >> 1 < frames.threshold(point), expected == 0)


@pytest.mark.parametrize("channel", CHANNELS)
def test_the_copies_of_a_bit_are_independent_and_follow_the_law(channel):
    code, point = matched(load_code("rm:0,1"), [0, 1, 0, 0]), POINTS[channel]
    frames = first_chunk(code, channel, 50_000)
    drawn = frames.received(point) * (1.0 - 2 * (frames_of(frames.sent) & 1))[: frames.count]
    llrs, chances = law_of(channel, point, 1 / 4).density()
    low = drawn < 0.3
    assert low.mean(axis=0) == pytest.approx([chances[llrs < 0.3].sum()] * 4, abs=0.01)
    assert np.corrcoef(low.T) == pytest.approx(np.eye(4), abs=0.02)


@pytest.mark.parametrize("channel", CHANNELS)
def test_the_frames_of_a_pattern_stay_the_same_from_any_start(channel):
    code, point = load_code("5g-dl:140,30"), POINTS[channel]
    whole, later = Transmission(code, channel, 0, 0), Transmission(code, channel, 0, 8)
    received = [
        np.vstack([one.received(point) for _ in one.chunks(count)])
        for one, count in ((whole, 5000), (later, 4992))
    ]
    assert np.array_equal(received[0][8:], received[1])
    job = {"channel": channel, "at": point, "decoders": "sc", "max_frames": 2000, "workers": 1}
    assert (
        simulate(code, **job)[0].errors
        == {"bec": 74, "awgn": 1847, "bsc": 376, "rayleigh": 1625}[channel]
    )


@pytest.mark.parametrize("point", [0, 0.3, 1])
def test_ml_on_erasures_has_the_exact_rate_of_the_code_as_sent(point):
    code = matched(linear_code([[1, 0, 1, 1, 0, 1], [0, 1, 1, 0, 1, 1]]), [1, 2, 2, 3, 4, 5])
    generator, patterns = code.generator_matrix(), plain.span(np.eye(6, dtype=int)).astype(bool)
    lost = [int(gone.sum()) for gone in patterns if plain.rank(generator * ~gone) < 2]
    rate = sum(point**count * (1 - point) ** (6 - count) for count in lost)
    [found] = simulate(code, channel="bec", at=point, max_frames=50_000, workers=1)
    assert found.fer == pytest.approx(rate, abs=4 * sqrt(abs(rate * (1 - rate)) / 50_000))


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ("--chn-type RAYLEIGH", ""),
        ("--chn-type RAYLEIGH --mdm-type PSK --mdm-bps 2", "modulation"),
        ("--chn-type RAYLEIGH --chn-blk-fad FRAME", "block fading"),
        ("--chn-type RAYLEIGH_USER", "we have only"),
    ],
)
def test_only_traces_of_our_fading_channel_load(tmp_path, settings, words):
    path = tmp_path / "trace.txt"
    path.write_text(f"command=aff3ct {settings}\n# Eb/N0 || FRA | FE\n 0.1 || 1000 | 100\n")
    if words:
        with pytest.raises(InputError, match=words):
            load_results(path)
    else:
        assert load_results(path)[0].channel == "rayleigh"
