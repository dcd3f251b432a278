"""Soft decoding of codes with dynamic frozen bits or a CRC, and ensembles of lists."""

import numpy as np
import plain
import pytest

from partsym_opt import (
    AEDecoder,
    InputError,
    SCDecoder,
    SCLDecoder,
    linear_code,
    load_code,
    polar_awgn,
    reed_muller,
    simulate,
)
from partsym_opt.codes.crc import CrcCode
from partsym_opt.codes.linear import precoded
from partsym_opt.codes.matching import matched
from partsym_opt.decoders.kernels.layout import bits_into_lanes, frames_of
from partsym_opt.evaluation.transmission import Transmission


def randomly_precoded(inner, seed=0):
    rows = np.flatnonzero(~inner.mask)
    matrix = np.random.default_rng(seed).integers(0, 2, (inner.k, len(rows)), np.uint8)
    return precoded(inner.mask, rows, matrix * (np.flatnonzero(inner.mask)[:, None] < rows))


def likeliest(candidates, llrs):
    return candidates[((1.0 - 2 * candidates) @ llrs).argmax()]


@pytest.mark.parametrize("seed", range(6))
def test_a_full_list_is_ml_on_any_code(seed):
    draw = np.random.default_rng(seed)
    matrix = draw.integers(0, 2, (2 + seed, 2 ** (3 + seed)))
    matrix[:, ::3] = 0
    code, words = linear_code(matrix), plain.span(matrix)
    llrs = plain.noisy(code, 20, mean=0.2)
    assert (SCLDecoder(code, 2**code.k).decode(llrs) == [likeliest(words, x) for x in llrs]).all()


@pytest.mark.parametrize("size", [1, 2, 7, 24])
@pytest.mark.parametrize("inner", [reed_muller(2, 5), polar_awgn(8, 170, 2)])
def test_dynamic_frozen_bits_against_the_plain_decoder(inner, size):
    code = randomly_precoded(inner)
    llrs = plain.noisy(code, 6)
    expected = [plain.list_decode(code, x, size) for x in llrs]
    assert (SCLDecoder(code, size).decode(llrs) == expected).all()
    assert size > 1 or (SCDecoder(code).decode(llrs) == expected).all()


@pytest.mark.parametrize(("members", "size"), [(1, 1), (1, 6), (1, 24), (3, 1), (3, 2), (2, 24)])
def test_a_crc_picks_among_all_the_paths(members, size):
    inner = reed_muller(2, 6)
    code = CrcCode(inner, "crc6")
    decoder, llrs = AEDecoder(code, members, list_size=size), plain.noisy(code, 40, mean=0.65)
    rescued = 0
    for frame, decided, passed in zip(llrs, *decoder.decode_checked(llrs), strict=True):
        paths = np.vstack(
            [
                plain.final_list(inner, frame[order], size)[0][:, order.argsort()]
                for order in decoder.automorphisms
            ]
        )
        passing = paths[code.contains(paths)]
        assert passed == bool(len(passing))
        best = likeliest(passing if len(passing) else paths, frame)
        assert (decided == code.encode(inner.unencode(best)[: code.k])).all()
        rescued += (best != likeliest(paths, frame)).any()
    assert rescued or members * size < 6


@pytest.mark.parametrize("size", [2, 3, 24])
def test_an_ensemble_of_lists_keeps_the_likeliest_word(size):
    code = load_code("imin:7,27")
    decoder, llrs = AEDecoder(code, 4, list_size=size), plain.noisy(code, 50, mean=0.9)
    assert (decoder.automorphisms == AEDecoder(code, 4).automorphisms).all()
    lists = SCLDecoder(code, size)
    found = np.stack([lists.decode(llrs[:, p])[:, p.argsort()] for p in decoder.automorphisms], 1)
    assert (decoder.decode(llrs) == list(map(likeliest, found, llrs))).all()


def test_an_ensemble_finds_the_symmetry_of_a_chain():
    part = np.random.default_rng(0).integers(0, 2, (5, 8))
    levels = zip((0, 1), (part, part[:2]), strict=True)
    code = linear_code(
        np.vstack([np.kron(reed_muller(r, 3).generator_matrix(), d) for r, d in levels])
    )
    decoder = AEDecoder(code, 5)
    assert decoder.ensemble_size == 5
    assert all(code.contains(code.generator_matrix()[:, p]).all() for p in decoder.automorphisms)
    with pytest.raises(InputError, match="such as a chain code"):
        AEDecoder(linear_code(np.random.default_rng(0).integers(0, 2, (9, 32))), 2)


def test_the_simulator_sends_codewords_of_the_precoded_code():
    code = randomly_precoded(reed_muller(3, 7))
    job = {"decoders": "sc,scl:2", "max_frames": 100, "workers": 1}
    assert [rate.errors for rate in simulate([code], channel="bec", at=0, **job)] == [0, 0]


@pytest.mark.parametrize(
    ("name", "decoder", "errors", "frames"),
    [
        ("5g:7,64", "scl:8", 1026, 10000),
        ("rm:3,7", "scl:8", 1295, 20000),
        ("rm:3,7", "ae:8x4", 100, 5362),
    ],
)
def test_published_rates_at_2_db(name, decoder, errors, frames):
    """The first two are from Sionna's tutorial on polar codes, the last from ECC-HyperCube."""
    [rate] = simulate(name, channel="awgn", at=2, decoders=decoder, max_frames=20000, workers=1)
    assert plain.agrees(rate.errors, rate.frames, errors / frames, frames)


@pytest.mark.parametrize("name", ["5g:6,3", "5g:7,12,crc24b", "5g:6,3,0xe21f"])
def test_a_bit_of_the_crc_that_is_always_zero_is_checked(name):
    code = load_code(name)
    assert len(code.precoder.rows) < code.inner.k - code.k
    llrs = plain.noisy(code, 60, mean=0.4)
    for decoder in (SCLDecoder(code, 8), AEDecoder(code, 1, list_size=8)):
        words, passed = decoder.decode_checked(llrs)
        assert code.contains(words).all()
        lists = (plain.final_list(code.inner, frame, 8)[0] for frame in llrs[:12])
        assert passed[:12].tolist() == [code.contains(paths).any() for paths in lists]


def test_a_simulation_skips_such_bits_only_where_the_results_format_says_so():
    def agrees_with_decode(code, decoder):
        frames = Transmission(code, "awgn", 0, 0)
        next(frames.chunks(400))
        words = decoder.decode(frames_of(frames.llrs(0))[:400])
        return (decoder.decisions(frames, 0).words == bits_into_lanes(words)).all()

    released, in_hex = load_code("5g:6,3"), load_code("5g:6,3,0xe21f")
    assert not agrees_with_decode(released, SCLDecoder(released, 8))
    assert not agrees_with_decode(released, AEDecoder(released, 1, list_size=8))
    assert agrees_with_decode(released, SCLDecoder(released, 8, adaptive=True))
    assert agrees_with_decode(in_hex, SCLDecoder(in_hex, 8))
    assert agrees_with_decode(matched(released, range(63)), SCLDecoder(released, 8))
