"""The 5G codes, against Sionna where it is installed and against AFF3CT's table."""

import numpy as np
import pytest

from partsym_opt import InputError, load_code
from partsym_opt.codes.crc import POLYNOMIALS


def test_the_sequence_is_the_one_in_aff3cts_table(samples):
    best_first = [int(word) for word in (samples / "N_1024.pc").read_text().split()[3:]]
    for k in range(1, 1025):
        assert load_code(f"5g:10,{k},none").information_set == tuple(sorted(best_first[:k]))


def test_sionna_has_the_same_sequence():
    utils = pytest.importorskip("sionna.phy.fec.polar.utils")
    for m in range(5, 11):
        worst_first, _ = utils.generate_5g_ranking(0, 2**m, sort=False)
        for k in range(1, 2**m + 1):
            assert load_code(f"5g:{m},{k},none").information_set == tuple(sorted(worst_first[-k:]))


@pytest.mark.parametrize("crc", POLYNOMIALS)
def test_sionna_has_the_same_polynomials(crc):
    torch, theirs = pytest.importorskip("torch"), pytest.importorskip("sionna.phy.fec.crc")
    code = load_code(f"5g:7,60,{crc}")
    expected = theirs.CRCEncoder(crc.upper())(torch.eye(60)).numpy()
    assert (code.inner.unencode(code.generator_matrix()) == expected).all()


@pytest.mark.parametrize(
    ("m", "k", "crc"), [(5, 16, "crc6"), (7, 64, "crc11"), (8, 128, "crc11"), (10, 700, "crc11")]
)
def test_sionna_has_the_same_codewords_but_for_its_interleavers(m, k, crc):
    torch, theirs = pytest.importorskip("torch"), pytest.importorskip("sionna.phy.fec.polar")
    encoder, positions = theirs.Polar5GEncoder(k, 2**m), np.arange(2**m)
    order = encoder.channel_interleaver(encoder.subblock_interleaving(positions)).astype(int)
    ours = load_code(f"5g:{m},{k},{crc}").generator_matrix()
    assert (ours[:, order] == encoder(torch.eye(k)).numpy()).all()


def test_k_counts_the_payload():
    code = load_code("5G:7,64")
    assert (code.k, code.crc, code.inner) == (64, "crc11", load_code("5g:7,75,none"))
    assert load_code("5g:7,64,CRC6").inner.k == 70
    assert load_code("5g:6,32,none").mask[[22, 26]].tolist() == [True, False]


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("5g:11,64", "m must be between 1 and 10"),
        ("5g:7,120", "at most 128 less the 11 bits of crc11"),
        ("5g:7,129,none", "at most 128$"),
        ("5g:7,0", "at least 1"),
        ("5g:7,64,crc8", "one of crc6, .* none"),
        ("5g:7", "expected 5g:M,K"),
    ],
)
def test_bad_names(name, words):
    with pytest.raises(InputError, match=words):
        load_code(name)
