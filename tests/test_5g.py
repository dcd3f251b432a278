"""The 5G codes, against Sionna where it is installed and against AFF3CT's table."""

import zlib

import numpy as np
import pytest

from partsym_opt import InputError, InputWarning, load_code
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


def test_the_uplink_has_sionnas_codewords(samples):
    paths = sorted(samples.glob("E*_u.npy"))
    assert len(paths) == 5
    for path in paths:
        payloads, words = np.load(path), np.load(str(path).replace("_u.npy", "_c.npy"))
        code = load_code(f"5g-ul:{words.shape[1]},{payloads.shape[1]}")
        assert (code.encode(payloads) == words).all()
        assert (code.unencode(words) == payloads).all()


@pytest.mark.parametrize(("sent", "k"), [(512, 64), (864, 32), (1728, 140), (576, 41)])
def test_the_downlink_has_py3gpps_codewords(sent, k):
    """py3gpp knows only the mother length 512, and no puncturing or shortening."""
    theirs, code = pytest.importorskip("py3gpp"), load_code(f"5g-dl:{sent},{k}")

    def encode(payload, start):
        block = theirs.nrCRCEncode(np.r_[np.full(24, start), payload], "24C")[24:, 0]
        return theirs.nrRateMatchPolar(theirs.nrPolarEncode(block, sent, iil=True), k + 24, sent)

    fixed = encode(np.zeros(k, int), start=1)
    for payload in np.random.default_rng(k).integers(0, 2, (3, k)):
        assert (encode(payload, start=0) == code.encode(payload)).all()
        assert (encode(payload, start=1) == code.encode(payload) ^ fixed).all()


# The CRC-32 of the digits that polar-3gpp-matlab gives for one payload, less its fixed word.
MAUNDER = """
    5g-ul:50,12 0377b2f7 5g-ul:28,12 0d54b19e 5g-ul:32,14 ffc8c7b0 5g-ul:100,19 f7a80137
    5g-ul:300,13 ca10f5f3 5g-ul:209,12 598735bc 5g-ul:207,12 6aaee0d9 5g-ul:208,12 7904e0db
    5g-ul:1000,19 8252ebaf 5g-ul:100,20 d36e2d94 5g-ul:70,20 fd8dca94 5g-ul:96,25 9305a20e
    5g-ul:140,40 6be12283 5g-ul:300,100 abd6917b 5g-ul:200,100 e54c74ca 5g-dl:108,40 a822b786
    5g-dl:70,12 6eb0158b 5g-dl:50,12 721002f6 5g-dl:216,64 d3930815 5g-dl:432,128 ec6c5565
    5g-dl:100,12 8bf0724b 5g-dl:140,30 15c8f82c 5g-dl:300,20 e7523812 5g-dl:330,12 c6483f6e
    5g-dl:864,32 d836b243 5g-dl:200,140 5944832c
"""


@pytest.mark.parametrize(("name", "digest"), np.reshape(MAUNDER.split(), (-1, 2)).tolist())
def test_a_codeword_is_that_of_polar_3gpp_matlab(name, digest):
    code = load_code(name)
    word = code.encode(np.arange(1, code.k + 1) ** 2 // 3 % 2)
    assert zlib.crc32("".join(map(str, word)).encode()) == int(digest, 16)


def test_any_polynomial_gives_the_remainder_of_long_division():
    code = load_code("5g:6,20,0x1D5")
    for word in code.inner.unencode(code.generator_matrix()):
        rest = int("".join(map(str, word)), 2)
        while rest.bit_length() > 8:
            rest ^= 0x1D5 << rest.bit_length() - 9
        assert rest == 0
    assert (code.crc, code.inner.k) == ("0x1d5", 28)
    assert load_code("5g:7,64,0x11021") == load_code("5g:7,64,crc16")


@pytest.mark.parametrize(("crc", "words"), [("0x1021", "is 0x11021"), ("0xea", "for 0x1d5")])
def test_a_polynomial_in_another_notation_gets_a_warning(crc, words):
    with pytest.warns(InputWarning, match=words):
        load_code(f"5g:7,64,{crc}")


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
        ("5g:7,64,11021", "in hex with its leading term"),
        ("5g:7,64,0x1", "from 1 to 64 bits"),
        ("5g:7", "expected 5g:M,K"),
        ("5g:200,100", "use 5g-ul or 5g-dl:200,100"),
        ("pac", "did you mean pac:M,K,TAPS"),
        ("5g-ul:1088,360", "two segments"),
        ("5g-ul:2000,1013", "two segments"),
        ("5g-ul:100,11", "too few"),
        ("5g-ul:30,20", "cannot hold the 31"),
        ("5g-ul:20,12", "cannot hold the 21"),
        ("5g-ul:8193,20", "E must be between 1 and 8192"),
        ("5g-dl:864,141", "at most 140"),
        ("5g-up:200,100", "did you mean 5g-ul:E,K"),
        ("pca:7,64", "did you mean pac:M,K,TAPS"),
        ("hamming:7,4", "the families are rm, "),
        ("pac:7,64,139", "octal"),
        ("pac:7,64,0", "octal"),
    ],
)
def test_bad_names(name, words):
    with pytest.raises(InputError, match=words):
        load_code(name)
