import numpy as np
import plain
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from partsym_opt import ERASED, InputError, MLDecoder, PADecoder, polar, simulate, solve
from partsym_opt.evaluation.batch import Batch, run_batch


def received_words(code, count):
    draw = np.random.default_rng(0)
    sent = code.encode(draw.integers(0, 2, (count, code.k)))
    return np.where(draw.random(sent.shape) < draw.random((count, 1)), ERASED, sent)


@given(plain.codes(max_m=7, max_k=9))
def test_ml_is_bitwise_map(code):
    words, received = plain.span(plain.generator(code)), received_words(code, 12)
    result = MLDecoder(code).decode(received)
    expected = np.array([plain.bitwise_map(words, word) for word in received])
    assert (result.codewords == expected).all()
    assert (result.unresolved == (expected == 2)).all()


@settings(max_examples=50)
@given(plain.codes(max_k=8), st.integers(1, 6))
def test_pa_reaches_the_plain_fixed_point(code, count):
    decoder = PADecoder(code, min(count, code.n - 1))
    words, received = plain.span(plain.generator(code)), received_words(code, 8)
    expected = [plain.projection_aggregation(words, decoder.directions, one) for one in received]
    assert (decoder.decode(received).codewords == expected).all()


def test_pa_takes_the_smallest_projections():
    code = solve(m=6, t=3, k=30).code
    matrix = plain.generator(code)
    dims = {b: plain.rank(matrix ^ matrix[:, np.arange(64) ^ b]) for b in range(1, 64)}
    assert list(PADecoder(code, 16).directions) == sorted(dims, key=lambda b: (dims[b], b))[:16]


def assert_fast_path_agrees(code, points, frames):
    draws = plain.draws(5, code.n, frames)
    sent = code.encode(np.random.default_rng(0).integers(0, 2, (frames, code.k)))
    count = min(16, code.n - 1)
    decoders = {"ml": MLDecoder(code), f"pa:{count}": PADecoder(code, count)}
    outcomes = run_batch(Batch(code, "bec", 5, 0, frames, dict.fromkeys(decoders, points)))
    for (name, point), failed in outcomes.items():
        result = decoders[name].decode(np.where(draws >> 1 < plain.threshold(point), ERASED, sent))
        assert (result.unresolved.any(axis=1) == failed).all(), (name, point)
        assert (result.unresolved | (result.codewords == sent)).all()
    return outcomes


@settings(max_examples=40)
@given(plain.codes(max_m=7))
def test_the_fast_path_agrees_frame_by_frame(code):
    assert_fast_path_agrees(code, [0, 0.02, 0.1, 0.3, 0.5, 0.8, 1], 48)


def test_the_fast_path_agrees_on_a_long_code():
    outcomes = assert_fast_path_agrees(solve(m=9, t=4, r=5, k=256).code, [0.4, 0.45, 0.5], 400)
    assert 0 < outcomes["ml", 0.45].sum() < outcomes["pa:16", 0.45].sum() < 400


def test_ml_fails_exactly_when_the_erased_checks_are_dependent_at_length_4096():
    code = polar(12, 3900, 0.02)
    checks, draws = code.parity_check_matrix(), plain.draws(0, code.n, 16)
    [failed] = run_batch(Batch(code, "bec", 0, 0, 16, {"ml": [0.043]})).values()
    erased = [draws[i] >> 1 < plain.threshold(0.043) for i in range(16)]
    assert failed.tolist() == [plain.rank(checks[:, one]) < one.sum() for one in erased]
    assert 0 < failed.sum() < 16


@pytest.mark.parametrize(
    ("code", "point", "decoder", "published", "frames"),
    [
        (5, 0.40, "ml", 0.1858, 10**6),
        (6, 0.40, "ml", 0.00903, 10**6),
        (6, 0.40, "pa:16", 0.0106, 40_000),
        ("rm:4,9", 0.40, "pa:16", 0.0127, 40_000),
        ("rm:4,9", 0.44, "ml", 0.00494, 10**6),
        ("polar:9,256", 0.40, "ml", 0.1090, 10**6),
    ],
)
def test_reference_error_rates(code, point, decoder, published, frames):
    code = solve(m=9, t=code, r=5, k=256) if isinstance(code, int) else code
    [rate] = simulate(code, channel="bec", at=point, decoders=decoder, max_frames=60_000, workers=1)
    assert plain.agrees(rate.errors, rate.frames, published, frames)


@pytest.mark.parametrize("build", [MLDecoder, lambda code: PADecoder(code, 3)])
def test_bad_words(build):
    decoder = build(polar(3, 4, 0.5))
    with pytest.raises(InputError, match="word 1 is not a codeword"):
        decoder.decode([[0] * 8, [1] + [0] * 7])
    with pytest.raises(InputError, match="only 0, 1 and ERASED"):
        decoder.decode([3] * 8)
    with pytest.raises(InputError, match="shape"):
        decoder.decode([0] * 7)
    assert decoder.decode(np.zeros((0, 8))).codewords.shape == (0, 8)
