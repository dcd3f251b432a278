"""Codes that are not monomial, against their lists of codewords."""

import itertools

import numpy as np
import pytest

from partsym_opt import InputError, MonomialCode, linear_code, reed_muller
from partsym_opt.codes.crc import POLYNOMIALS, CrcCode


def span(matrix):
    messages = np.array([*itertools.product((0, 1), repeat=len(matrix))])
    return {tuple(word) for word in messages @ matrix % 2}


@pytest.mark.parametrize("seed", range(20))
def test_a_code_is_the_span_of_its_matrix(seed):
    draw = np.random.default_rng(seed)
    m = int(draw.integers(2, 5))
    matrix = draw.integers(0, 2, (draw.integers(2, 9), 2**m))
    code, words = linear_code(matrix), span(matrix)
    assert span(code.generator_matrix()) == words
    assert 2**code.k == len(words)
    assert code.min_distance == min(sum(word) for word in words if any(word))
    checks = code.parity_check_matrix()
    assert not (matrix @ checks.T % 2).any()
    assert linear_code(checks, parity_check=True) == code == linear_code([*words])
    assert (code.encode(code.unencode(matrix)) == matrix).all()
    others = draw.integers(0, 2, (50, code.n))
    assert code.contains(others).tolist() == [tuple(word) in words for word in others]
    for axis, dim in enumerate(code.derivative_dims):
        sums = matrix ^ matrix[:, np.arange(code.n) ^ code.n >> (axis + 1)]
        assert len(span(sums)) == 2**dim
    assert reed_muller(code.degree, m).contains(matrix).all()
    assert not reed_muller(code.degree - 1, m).contains(matrix).all()


def test_a_matrix_of_a_monomial_code_gives_that_code():
    code = MonomialCode(4, [3, 5, 6, 9, 15])
    mixed = np.triu(np.ones((5, 5), int)) @ code.generator_matrix() % 2
    for found in (linear_code(mixed), linear_code(code.parity_check_matrix(), parity_check=True)):
        assert found.information_set == code.information_set


@pytest.mark.parametrize(
    ("matrix", "words"),
    [
        ([[]], "no columns"),
        ([[1, 0], [1]], "differ in length"),
        ([[0, 0]], "only the zero word"),
        ([[2, 0]], "only 0 and 1"),
        ([1, 0], "expected a matrix"),
        (np.ones((1, 2**15)), "limit of 14"),
    ],
)
def test_bad_matrices(matrix, words):
    with pytest.raises(InputError, match=words):
        linear_code(matrix)


@pytest.mark.parametrize("crc", POLYNOMIALS)
def test_the_polynomial_divides_payload_and_crc(crc):
    code = CrcCode(reed_muller(3, 7), crc)
    payload = np.random.default_rng(0).integers(0, 2, code.k)
    bits = code.inner.unencode(code.encode(payload))
    assert (bits[: code.k] == payload).all()
    for at in range(code.k):
        if bits[at]:
            bits[[at + POLYNOMIALS[crc][0] - power for power in POLYNOMIALS[crc]]] ^= 1
    assert not bits.any()
    assert code != linear_code(code.generator_matrix())
