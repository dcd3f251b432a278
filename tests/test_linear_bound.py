"""The bound W holds for every linear code and all independent directions."""

import itertools
import random
from functools import reduce
from operator import xor

import pytest

from partsym_opt import linear_code, reed_muller, solve, summarize
from partsym_opt.codes.binary import from_ints, to_ints
from partsym_opt.proving.problem.bound import Curve


def rank(words):
    basis = []
    for word in words:
        for other in basis:
            word = min(word, word ^ other)
        basis += [word] * bool(word)
    return len(basis)


def derivative(word, direction, m):
    return word ^ sum((word >> c & 1) << (c ^ direction) for c in range(2**m))


def subspaces(basis):
    """A basis of each subspace of the span, from its reduced echelon form."""
    if not basis:
        yield []
        return
    *rest, top = basis
    for smaller in subspaces(rest):
        yield smaller
        outside = []
        for word in rest:
            outside += [word] * (rank([*smaller, *outside, word]) > len(smaller) + len(outside))
        for picks in itertools.product(*((0, word) for word in outside)):
            yield [*smaller, reduce(xor, picks, top)]


@pytest.mark.parametrize(("m", "r", "count"), [(2, 2, 67), (3, 1, 67), (3, 2, 29212), (4, 1, 374)])
def test_every_small_code_obeys_the_bound_and_some_code_meets_it(m, r, count):
    codes = list(subspaces(to_ints(reed_muller(r, m).generator_matrix())))
    assert len(codes) == count  # the number of subspaces
    words, directions = set(itertools.chain(*codes)), range(1, 2**m)
    along = {b: {word: derivative(word, b, m) for word in words} for b in directions}
    profiles = {
        (len(code), *(rank(map(along[b].get, code)) for b in directions)) for code in codes[1:]
    }
    for t in range(1, m + 1):
        sets = [one for one in itertools.combinations(directions, t) if rank(one) == t]
        for k in range(1, reed_muller(r, m).k + 1):
            totals = (
                sum(dims[b] for b in one) for dims in profiles if dims[0] == k for one in sets
            )
            assert min(totals) == Curve(m, t, r).least_total(k)


def test_random_codes_and_directions():
    draw, tight = random.Random(0), 0
    for _ in range(400):
        m = draw.randint(3, 6)
        r, t = draw.randint(1, m), draw.randint(1, m)
        rows = to_ints(reed_muller(r, m).generator_matrix())
        code = [reduce(xor, draw.sample(rows, draw.randint(1, 2))) for _ in range(len(rows))]
        code = code[: draw.randint(1, len(code))]
        while rank(directions := draw.sample(range(1, 2**m), t)) < t:
            pass
        total = sum(rank(derivative(word, b, m) for word in code) for b in directions)
        bound = Curve(m, t, r).least_total(rank(code))
        assert total >= bound
        tight += total == bound
    assert tight > 10


def test_that_no_code_exists_does_not_carry_over():
    parity = sum((c.bit_count() & 1) << c for c in range(32))
    assert linear_code(from_ints([2**32 - 1, parity], 32)).derivative_dims == (1,) * 5
    solution = solve(m=5, t=5, r=2, k=2)
    assert solution.status == "infeasible"
    assert summarize(solution).endswith("the rest holds among monomial codes alone")


def test_the_summary_claims_the_optimum_for_all_codes_only_at_the_bound():
    question = {"m": 9, "t": 4, "r": 5, "k": 256}
    free, decreasing = (
        summarize(solve(**question)),
        summarize(solve(**question, structure="decreasing")),
    )
    assert "at least 81" in free
    assert "at least 81" in decreasing
    assert "optimal among all of them" in free
    assert "optimal among all of them" not in decreasing
