"""Each method and kernel of the erasure decoders against its plain version."""

from contextlib import nullcontext

import numpy as np
import plain
import plain_erasure
import pytest

from partsym_opt import ERASED, InputError, MLDecoder, MonomialCode, PADecoder, load_code, polar
from partsym_opt.codes.chain import chain_code
from partsym_opt.codes.linear import linear_code
from partsym_opt.decoders import inactivating
from partsym_opt.decoders.costs import decoding_by_inactivation, simulating_by_inactivation
from partsym_opt.decoders.dense import DenseElimination
from partsym_opt.decoders.inactivating import Inactivation
from partsym_opt.decoders.kernels.compiling import LANES
from partsym_opt.decoders.kernels.factoring import SPARE_ROWS, factor
from partsym_opt.decoders.kernels.layout import frames_of
from partsym_opt.evaluation.batch import Batch, run_batch
from partsym_opt.evaluation.transmission import Transmission


def random_code(k, n):
    return linear_code(np.random.default_rng(0).integers(0, 2, (k, n)))


CODES = [
    MonomialCode(1, [0]),
    MonomialCode(3, range(8)),
    MonomialCode(7, range(64)),
    MonomialCode(7, np.random.default_rng(0).permutation(128)[:30].tolist()),
    load_code("rm:4,8"),
    load_code("5g:7,50"),
    load_code("ebch:7,64"),
    chain_code(7, [26, 16, 6]),
    random_code(3, 8),
    random_code(100, 256),
]
each_code = pytest.mark.parametrize("code", CODES, ids=repr)
each_method = pytest.mark.parametrize("method", [DenseElimination, Inactivation])


def draws_for(code):
    channel = Transmission(code, "bec", 1, 0)
    next(channel.chunks(32))
    return channel.draws


def sent_and_erased(code, rates):
    draw = np.random.default_rng(0)
    sent = code.encode(draw.integers(0, 2, (len(rates), code.k)))
    return sent, draw.random(sent.shape) < np.array(rates)[:, None]


@each_code
@each_method
def test_a_curve_fails_where_the_plain_rank_does(code, method):
    capacity, draws, generator = 1 - code.k / code.n, draws_for(code), code.generator_matrix()
    points = sorted({0, 1, *(capacity * share for share in (0.05, 0.7, 0.9, 1))})
    thresholds = np.array([*map(plain.threshold, points)])
    decoded = np.array(
        [
            [not plain_erasure.unresolved(generator, frame >> 1 < at).any() for at in thresholds]
            for frame in frames_of(draws)[:12]
        ]
    )
    decoder = method(code)
    assert (decoder.first_failures(draws, thresholds)[:12] == decoded.sum(axis=1)).all()
    for level, column in enumerate(decoded.T):
        assert (decoder.first_failures(draws, thresholds[level : level + 1])[:12] == column).all()


@each_code
@each_method
def test_words_are_decoded_as_far_as_they_are_fixed(code, method):
    sent, erased = sent_and_erased(code, np.linspace(0, 1, 11))
    words = np.where(erased, ERASED, sent).astype(np.uint8)
    assert method(code).decode_in_place(words) == -1
    left = [plain_erasure.unresolved(code.generator_matrix(), lost) for lost in erased]
    assert (words == np.where(left, ERASED, sent)).all()


@each_method
def test_a_word_that_fits_no_codeword_is_named(method):
    code = load_code("ebch:7,64")
    sent, erased = sent_and_erased(code, [0.3] * 3)
    sent[1, erased[1].argmin()] ^= 1
    assert method(code).decode_in_place(np.where(erased, ERASED, sent).astype(np.uint8)) == 1


@each_code
def test_plain_inactivation_leaves_as_much_freedom_as_the_kernels_find(code):
    draws, threshold = draws_for(code), plain.threshold(0.9 * (1 - code.k / code.n))
    found = Inactivation(code).first_failures(draws, np.array([threshold]))
    for frame, passed in zip(frames_of(draws)[:8], found, strict=False):
        unknowns, equations = plain_erasure.inactivation(code, frame >> 1 < threshold)
        assert (len(plain_erasure.basis_of(equations)) == unknowns) == passed


def test_unknowns_that_outgrow_the_work_space_are_decoded_frame_by_frame(monkeypatch):
    code, thresholds = CODES[-1], np.array([*map(plain.threshold, (0.3, 0.6))])
    expected = DenseElimination(code).first_failures(draws_for(code), thresholds)
    monkeypatch.setattr(inactivating, "MAX_DECODER_BYTES", 4 * LANES * code.n)  # one slice
    assert (Inactivation(code).first_failures(draws_for(code), thresholds) == expected).all()
    assert set(expected) == {1, 2}


def test_unknowns_that_outgrow_a_vector():
    code = MonomialCode(11, range(200, 1500))
    sent, erased = sent_and_erased(code, [0.3, 0.5])
    assert plain_erasure.inactivation(code, erased[1])[0] > 31 * 16
    first, second = (np.where(erased, ERASED, sent).astype(np.uint8) for _ in range(2))
    assert Inactivation(code).decode_in_place(first) == -1
    assert DenseElimination(code).decode_in_place(second) == -1
    assert (first == second).all()


def test_each_pivot_comes_from_the_fewest_rows_that_have_the_rank():
    rows, draw = 72, np.random.default_rng(0)
    matrix = draw.integers(0, 2**32, (3, rows + SPARE_ROWS, LANES), np.uint32)
    matrix *= draw.random(matrix.shape[1:]) < 0.95
    lanes = [
        [int.from_bytes(row.astype("<u4").tobytes(), "little") for row in lane[:rows]]
        for lane in matrix.T
    ]
    origins, ends = np.zeros((rows, LANES), np.uint32), np.full(LANES, 68, np.uint32)
    for part in range(3):
        factor(matrix, part, 32, rows, origins, ends)

    def independent(vectors, columns):
        return len(plain_erasure.basis_of(row % 2**columns for row in vectors)) == columns

    assert ends.min() < ends.max() == 68
    for vectors, origin, end in zip(lanes, origins.T.tolist(), ends.tolist(), strict=True):
        assert end == 68 or not independent(vectors, end + 1)
        for columns in (1, 33, end):
            needed = max(origin[:columns]) + 1
            assert independent(vectors[:needed], columns)
            assert not independent(vectors[: needed - 1], columns)


@each_code
def test_pa_reaches_the_plain_fixed_point(code):
    decoder = PADecoder(code, min(5, code.n - 1))
    sent, erased = sent_and_erased(code, [0.03, 0.1, 0.2, 0.3, 0.45, 0.7])
    generator = code.generator_matrix()
    left = [plain_erasure.projection_aggregation(generator, decoder.directions, e) for e in erased]
    decoded = decoder.decode(np.where(erased, ERASED, sent))
    assert (decoded.codewords == np.where(left, ERASED, sent)).all()


@pytest.mark.parametrize("name", ["rm:2,6", "rm:4,6"], ids=["by generators", "by checks"])
def test_pa_refuses_exactly_the_words_whose_projection_fits_nothing(name):
    code, seen = load_code(name), set()
    decoder, generator = PADecoder(code, 1), code.generator_matrix()
    sent, erased = sent_and_erased(code, np.linspace(0.1, 0.6, 200) ** 1.3)
    sent[:, 9] ^= 1
    for word, lost in zip(sent, erased, strict=True):
        lost[:2] = True  # so that the word is never complete
        rows = np.vstack([generator, word])
        sums = (rows[:, ::2] ^ rows[:, 1::2])[:, ~(lost[::2] | lost[1::2])]
        clash = plain.rank(sums) > plain.rank(sums[:-1])
        seen.add(clash)
        with pytest.raises(InputError, match="not a codeword") if clash else nullcontext():
            decoder.decode(np.where(lost, ERASED, word))
    assert seen == {False, True}


def test_the_longest_code_needs_no_matrix():
    code = polar(16, 2**15, 0.47)
    erased = plain.draws(0, code.n, 2) >> 1 < np.array([[plain.threshold(p)] for p in (0.47, 0.52)])
    sent, _ = sent_and_erased(code, [0, 0])
    result = MLDecoder(code).decode(np.where(erased, ERASED, sent))
    assert (result.unresolved | (result.codewords == sent)).all()
    assert result.unresolved.any(axis=1).tolist() == [False, True]
    failed = run_batch(Batch(code, "bec", 0, 0, 2, {"ml": [0.47, 0.52]}))
    assert (failed["ml", 0.47][0], failed["ml", 0.52][1]) == (0, 1)


def test_each_method_is_chosen_where_it_is_far_faster():
    long, dense = polar(14, 2**13, 0.4), CODES[-1]
    assert simulating_by_inactivation(long, 0.49, 20)
    assert decoding_by_inactivation(long, 0.4)
    assert not simulating_by_inactivation(dense, 0.5, 1)
    assert not decoding_by_inactivation(dense, 0.5)


def test_limits_are_stated_in_lengths_and_projections():
    with pytest.raises(InputError, match="m = 17 exceeds the limit of 16"):
        MLDecoder(load_code("rm:1,17"))
    with pytest.raises(InputError, match="limit of 2048 for a code of length 4096 and dimension"):
        PADecoder(load_code("rm:6,12"), 2049)
