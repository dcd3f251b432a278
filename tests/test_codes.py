"""The laws that every monomial code obeys, and the named families."""

from fractions import Fraction
from itertools import islice, permutations

import numpy as np
import plain
import pytest
from hypothesis import given, settings

from partsym_opt import (
    InputError,
    MonomialCode,
    inspect,
    polar,
    polar_awgn,
    projection,
    projection_dims,
    reed_muller,
    solve,
)
from partsym_opt.codes.symmetry import random_automorphisms


@given(plain.codes())
def test_matrices_and_encoding(code):
    generator, checks = code.generator_matrix(), code.parity_check_matrix()
    assert (generator == plain.generator(code)).all()
    assert not (generator.astype(int) @ checks.T % 2).any()
    assert plain.rank(checks) == len(checks) == code.n - code.k
    messages = np.random.default_rng(0).integers(0, 2, (3, code.k))
    assert (code.encode(messages) == messages @ generator % 2).all()
    assert (code.unencode(code.encode(messages)) == messages).all()


@given(plain.codes(max_m=4, max_k=10))
def test_parameters(code):
    assert code.min_distance == plain.span(plain.generator(code)).sum(axis=1)[1:].min()
    chosen = {plain.variables(row, code.m) for row in code.information_set}
    for name in ("weakly-decreasing", "decreasing"):
        closed = all(less in chosen for v in chosen for less in plain.needs(v, code.m, name))
        assert getattr(code, name.replace("-", "_")) == closed


@settings(max_examples=40)
@given(plain.codes())
def test_projections_in_every_direction(any_code):
    for code in (any_code, plain.closure(any_code.m, any_code.information_set[-2:])):
        dims, matrix = projection_dims(code), plain.generator(code)
        for b in range(1, code.n):
            u, v = plain.pairs(code.n, b)
            expected, found = matrix[:, u] ^ matrix[:, v], projection(code, b)
            assert dims[b] == len(found) == plain.rank(expected)
            assert plain.rank(np.vstack([expected, found])) == dims[b]
        assert code.derivative_dims == tuple(dims[code.n >> i] for i in range(1, code.m + 1))


def test_projections_of_a_symmetric_code_that_is_not_decreasing():
    code = solve(m=6, t=4, k=28).code
    assert not code.decreasing
    assert projection_dims(code) == {b: len(projection(code, b)) for b in range(1, 64)}


def test_duals():
    assert reed_muller(2, 6).dual() == reed_muller(3, 6)
    code = solve(m=6, t=4, k=28).code
    assert not (plain.generator(code) @ plain.generator(code.dual()).T % 2).any()
    with pytest.raises(InputError, match="not monomial"):
        MonomialCode(2, [0, 1, 3]).dual()


@pytest.mark.parametrize(("m", "epsilon"), [(3, 0.5), (10, 2**-7), (10, 1 - 2**-7), (8, 2**-60)])
def test_polar_codes_follow_the_exact_ranking(m, epsilon):
    erasures = [Fraction(epsilon)]
    for _ in range(m):
        erasures = [value for z in erasures for value in (2 * z - z * z, z * z)]
    if m == 3:
        assert [256 * z for z in erasures] == [255, 225, 207, 81, 175, 49, 31, 1]
    scale = max(z.denominator for z in erasures)
    order = sorted(range(2**m), key=lambda row: int(erasures[row] * scale))
    for k in range(1, 2**m + 1):
        assert set(polar(m, k, epsilon).information_set) == set(order[:k]), k


def test_the_polar_distance_jumps():
    assert [polar(9, 256, epsilon).min_distance for epsilon in (0.36, 0.37)] == [16, 8]


@pytest.mark.parametrize("ebn0", [-100, -10, 2, 20, 100])
def test_the_gaussian_approximation_gives_decreasing_codes(ebn0):
    assert all(polar_awgn(10, k, ebn0).decreasing for k in (5, 100, 512, 1000))


@settings(max_examples=60)
@given(plain.codes(max_m=4))
def test_variable_permutations_are_all_found(code):
    chosen = {plain.variables(row, code.m) for row in code.information_set}
    group = [
        image
        for image in permutations(range(1, code.m + 1))
        if {frozenset(image[i - 1] for i in v) for v in chosen} == chosen
    ]
    drawn = {tuple(order) for order in islice(random_automorphisms(code, 0), 300)}
    assert code.decreasing or len(drawn) == len(group)
    matrix = plain.generator(code)
    assert plain.rank(np.vstack([matrix, *(matrix[:, order] for order in drawn)])) == code.k


def test_inspection():
    assert inspect(plain.closure(7, [27])).block_profile == (3, 4)
    report = inspect(solve(m=9, t=4, r=5, k=256, structure="decreasing"), projections=True)
    assert report.bounds == (37, 68, 72, 81, 82, 88, 88, 93, 93)
    assert report.gaps[3] == 1
    assert len(report.projection_dims) == 511
