"""Codes that are not monomial, and codes with a CRC, in other tools' files and in `inspect`."""

import json
import shutil
import subprocess
from itertools import combinations
from pathlib import Path

import numpy as np
import plain
import pytest
from in_memory import exported, read
from scipy.io import savemat
from scipy.sparse import csc_array

from partsym_opt import (
    InputError,
    InputWarning,
    MonomialCode,
    export,
    import_code,
    inspect,
    linear_code,
    load_code,
)
from partsym_opt.codes.crc import POLYNOMIALS

pytestmark = pytest.mark.filterwarnings("ignore::partsym_opt.InputWarning")

ROWS_ONLY = ["indices", "frozen", "minimal", "mask", "monomials", "sionna", "partsym-codes"]


def text_of(matrix):
    return "\n".join(" ".join(map(str, row)) for row in matrix)


def random_matrices(count, sizes=(2, 3, 4, 5)):
    draw = np.random.default_rng(1)
    for m in draw.choice(sizes, count):
        matrix = draw.integers(0, 2, (draw.integers(1, 2**m - 1), 2**m))
        matrix[0, 0] = 1
        yield np.vstack([matrix, matrix.sum(axis=0) % 2])  # with a dependent row


def test_matrices_give_their_span_and_their_null_space():
    for matrix in random_matrices(20):
        rank, n = plain.rank(matrix), matrix.shape[1]
        code = read(text_of(matrix), "generator")
        assert code.k == rank == plain.rank([*matrix, *code.generator_matrix()])
        dual = read(text_of(matrix), "parity-check")
        assert dual.k == n - rank
        assert not (matrix @ dual.generator_matrix().T % 2).any()
        for format in ("generator", "parity-check", "alist"):
            assert read(exported(code, format), format) == code


def test_a_matrix_of_a_monomial_code_gives_that_code():
    code = load_code("5g:5,16,none")
    mixed = np.tril(np.ones((16, 16), int)) @ plain.generator(code) % 2
    found = read(text_of(mixed), "generator")
    assert (type(found), found.information_set) == (MonomialCode, code.information_set)


def test_binary_matrices(tmp_path):
    code = load_code("ebch:4,7")
    generator, checks = code.generator_matrix(), code.parity_check_matrix()
    np.save(tmp_path / "G.npy", np.asfortranarray(generator, float))
    savemat(tmp_path / "code.mat", {"G": generator > 0, "H": csc_array(checks * 1.0), "n": 16})
    assert import_code(tmp_path / "G.npy", "generator") == code
    assert import_code(tmp_path / "code.mat", "generator", variable="G") == code
    assert import_code(tmp_path / "code.mat", "parity-check", variable="H") == code
    with pytest.raises(InputError, match=r"several arrays \(G, H\)"):
        import_code(tmp_path / "code.mat", "generator")
    with pytest.raises(InputError, match="use --format generator"):
        import_code(tmp_path / "G.npy", "mask")


def test_only_a_monomial_code_may_be_longer_than_the_limit(tmp_path):
    path = tmp_path / "a.npy"
    for name, format in (("rm:1,15", "generator"), ("rm:13,15", "parity-check")):
        export(name, format, path)
        assert import_code(path, format) == load_code(name)
        np.save(path, np.roll(np.load(path), 1))
        with pytest.raises(InputError, match="limit of 14 for codes that are not monomial"):
            import_code(path, format)


def test_a_transposed_matrix_is_pointed_out():
    with pytest.warns(InputWarning, match="transposed"):
        read(text_of(plain.generator(load_code("rm:1,3")).T), "generator")


@pytest.mark.parametrize("format", ROWS_ONLY)
@pytest.mark.parametrize(("name", "what"), [("ebch:4,7", "not monomial"), ("5g:5,10", "crc11")])
def test_a_format_that_cannot_hold_a_code_names_those_that_can(format, name, what):
    with pytest.raises(InputError, match=f"cannot hold .*{what}; use generator, parity-check"):
        exported(name, format)


@pytest.mark.parametrize("crc", POLYNOMIALS)
def test_a_crc_on_import(crc):
    code = load_code(f"5g:6,20,{crc}")
    for format in ("aff3ct", "frozen", "generator"):
        assert read(exported(code.inner, format), format, m=6, k=20, crc=crc.upper()) == code
    with pytest.raises(InputError, match=rf"dimension 20 beside the \d+ bits of {crc}, but -k"):
        read(exported(code.inner, "mask"), "mask", k=code.inner.k, crc=crc)


def test_a_crc_needs_room_and_a_length_that_is_a_power_of_two():
    with pytest.raises(InputError, match="with the 6 bits of the CRC, must be between 1 and 8"):
        read("0 1 2 4 3 5 6 7", "ranking", k=3, crc="crc6")
    with pytest.raises(InputError, match="not one of length 50"):
        read(exported("5g-ul:50,20", "alist"), "alist", crc="crc6")


def test_a_crc_is_never_dropped_silently(tmp_path):
    code = load_code("5g:7,64")
    with pytest.warns(InputWarning, match="crc11"):
        plain_checks = read(exported(code, "parity-check"), "parity-check")
    assert (plain_checks.k, plain_checks.contains(code.generator_matrix()).all()) == (64, True)
    with pytest.warns(InputWarning, match="crc11"):
        command = export(code, "aff3ct", tmp_path / "a.pc")
    assert "-K 75 -D SCL" in command
    assert "--crc-type 0x621 --crc-size 11 --enc-no-sys" in command
    assert import_code(tmp_path / "a.pc", "aff3ct", k=64, crc="crc11") == code


@pytest.mark.skipif(not shutil.which("gap"), reason="gap is not on the PATH")
def test_guava_finds_the_same_distances(tmp_path):
    names = ["ebch:5,11", "5g:5,10,crc6"]
    for at, name in enumerate(names):
        export(name, "gap", tmp_path / f"{at}.g")
    script = "".join(f'Read("{at}.g"); Print(" d", MinimumDistance(C));' for at in range(2))
    printed = subprocess.run(
        ["gap", "-q"], input=f"{script}QUIT;", text=True, capture_output=True, cwd=tmp_path
    ).stdout
    assert [f"d{inspect(name).min_distance}" for name in names] == printed.split()[-2:]


def test_inspect_agrees_with_brute_force():
    for matrix in random_matrices(25, sizes=(2, 3)):
        n = matrix.shape[1]
        found = inspect(linear_code(matrix), projections=True)
        weights = plain.span(matrix).sum(axis=1)
        assert found.min_distance == found.min_distance_bound == weights[weights > 0].min()
        dims = {b: plain.rank(matrix ^ matrix[:, np.arange(n) ^ b]) for b in range(1, n)}
        assert found.projection_dims == dims
        for t, bound in enumerate(found.linear_bounds, 1):
            chosen = (
                one
                for one in combinations(dims, t)
                if plain.rank([[b >> bit & 1 for bit in range(3)] for b in one]) == t
            )
            least = min(max(dims[b] for b in one) for one in chosen)
            assert bound <= least == found.independent_dims[t - 1]
            assert found.independent_gaps[t - 1] == least - bound <= found.linear_gaps[t - 1]


def test_no_code_exists_does_not_carry_over_to_polynomial_codes():
    parity = [index.bit_count() % 2 for index in range(32)]
    polynomial, monomial = inspect(linear_code([[1] * 32, parity])), inspect("imin:5,30")
    assert (polynomial.bounds[4], polynomial.gaps[4], polynomial.degree) == (1, 0, 1)
    assert (monomial.bounds[4], monomial.linear_bounds[4], monomial.linear_gaps[4]) == (None, 1, 0)


def test_what_inspect_prints(partsym):
    np.save("G.npy", np.random.default_rng(0).integers(0, 2, (128, 256)))
    assert "not monomial" in partsym("import G.npy --format generator -o c.json").out
    keys = json.loads(partsym("inspect c.json --json").out)
    assert (keys["k"], keys["min_distance"], keys["minimal_set"]) == (128, None, None)
    assert f"at least {keys['min_distance_bound']}, by" in partsym("inspect c.json").out
    keys = json.loads(partsym("inspect imin:7,27 --json").out)
    assert (keys["minimal_set"], keys["min_distance"], keys["min_distance_bound"]) == ([27], 16, 16)
    assert "crc11" in partsym("inspect 5g:7,64").out


def bch_63_45():
    """The shifts of the generator polynomial that tables give in octal as 1701317."""
    polynomial = [int(bit) for bit in f"{0o1701317:b}"]
    return np.array([[0] * at + polynomial + [0] * (44 - at) for at in range(45)])


@pytest.mark.parametrize("format", ["generator", "parity-check", "alist"])
def test_a_bch_code_of_length_63_goes_both_ways(format):
    generator = bch_63_45()
    code = read(text_of(generator), "generator")
    found = read(exported(code, format), format)
    assert (found, found.n, found.k, found.contains(generator).all()) == (code, 63, 45, True)


def test_the_hamming_code_of_length_7(partsym):
    path = Path(__file__).parent / "data" / "pastes" / "length-7-checks.txt"
    assert partsym("import --format parity-check -o c.json", path).out.startswith("[7,4,")
    words = plain.span(load_code("c.json").generator_matrix())
    assert np.bincount(words.sum(axis=1)).tolist() == [1, 0, 0, 7, 7, 0, 0, 1]
    assert not (words @ np.loadtxt(path).T % 2).any()
    for flag, cause in (("-m 3", "has length 7"), ("--bit-reversed", "needs a length 2^m")):
        assert cause in partsym(f"import --format parity-check {flag} -o d.json", path).err


@pytest.mark.parametrize(
    ("name", "what"),
    [("5g-ul:200,100", "shortened"), ("5g-ul:100,20", "punctured"), ("5g-dl:140,30", "repeated")],
)
def test_exports_are_of_the_bits_sent(name, what):
    code = load_code(name)
    words = code.encode(np.eye(code.k, dtype=int))
    checks = np.loadtxt(exported(code, "parity-check").splitlines())
    assert (checks.shape, (checks @ words.T % 2).any()) == ((code.n - code.k, code.n), False)
    assert (np.loadtxt(exported(code, "generator").splitlines()) == words).all()
    for format in [*ROWS_ONLY, "aff3ct"]:
        with pytest.raises(InputError, match=f"{what} positions; use generator"):
            exported(code, format)


@pytest.mark.parametrize("name", ["a.txt", "a.npy", "a.alist"])
def test_a_full_rate_code_has_checks_that_import(tmp_path, name):
    format = "alist" if name.endswith("alist") else "parity-check"
    for code in (load_code("rm:3,3"), linear_code(np.eye(5))):
        export(code, format, tmp_path / name)
        assert import_code(tmp_path / name, format) == code


def test_any_polynomial_and_a_convolution_on_import(tmp_path):
    profile = exported("rm:2,5", "mask")
    code = read(profile, "mask", taps="133", crc="0x1D5", k=8)
    assert (code.inner, code.crc) == (load_code("pac:5,16,133"), "0x1d5")
    command = export(read(profile, "mask", crc="0x1D5"), "aff3ct", tmp_path / "a.pc")
    assert "--crc-type 0xD5 --crc-size 8" in command
    for source, what in (
        (code, "dynamic frozen bits"),
        (load_code("5g-dl:140,30").mother, "interleaved crc24c"),
        ("5g:7,20,0x10000000001", "CRC of 40 bits"),
    ):
        with pytest.raises(InputError, match=f"{what}.*; use generator.*constraints"):
            exported(source, "aff3ct")
    with pytest.raises(InputError, match="not monomial"):
        read(exported("ebch:4,7", "alist"), "alist", taps="133")
