"""Extended BCH codes and the bounds on a distance, against published tables and brute force."""

import numpy as np
import pytest

from partsym_opt import InputError, linear_code, reed_muller
from partsym_opt.codes import distance as distance_module
from partsym_opt.codes.bch import bch_dimension, bch_generator, designed_distances, extended_bch
from partsym_opt.codes.binary import to_ints
from partsym_opt.codes.chain import chain_code
from partsym_opt.codes.distance import bch_bound, distance
from partsym_opt.codes.field import field
from partsym_opt.codes.linear import spanned_by
from partsym_opt.codes.weights import distance_by_listing, search, weight_counts

TABLES = {
    4: "16/1 15/2 11/4 7/6 5/8 1/16",
    5: "32/1 31/2 26/4 21/6 16/8 11/12 6/16 1/32",
    6: "64/1 63/2 57/4 51/6 45/8 39/10 36/12 30/14 24/16 18/22 16/24 10/28 7/32 1/64",
}


def lightest(code):
    words = [0]
    for row in to_ints(code.generator_matrix()):
        words += [word ^ row for word in words]
    return min(word.bit_count() for word in words[1:])


def polar_like(draw):
    """A few polynomials with sparse tails, so that the halves of the code are of every kind."""
    m = int(draw.integers(3, 7))
    heavy = np.flatnonzero(np.bitwise_count(np.arange(2**m)) >= draw.integers(0, m - 1))
    inputs = np.zeros((draw.integers(2, 12), 2**m), np.uint8)
    for row in inputs:
        row[draw.choice(heavy, draw.integers(1, 5))] = 1
    return spanned_by(inputs)


@pytest.mark.parametrize("m", TABLES)
def test_the_classical_table(m):
    table = dict(map(int, entry.split("/")) for entry in TABLES[m].split())
    assert designed_distances(m) == table
    for k, designed in table.items():
        code = extended_bch(m, k)
        assert (code.k, code.min_distance, bch_bound(code)) == (k, designed, designed)


def test_known_weight_distributions():
    counts = weight_counts(extended_bch(5, 11).generator_matrix())
    assert {w: c for w, c in enumerate(counts) if c} == {0: 1, 12: 496, 16: 1054, 20: 496, 32: 1}
    assert weight_counts(extended_bch(5, 21).generator_matrix())[6] == 992


@pytest.mark.parametrize("m", range(1, 9))
def test_a_bch_code_is_cyclic_in_the_order_of_the_powers(m):
    labels = [0]
    for element in field(m).basis:
        labels += [label ^ element for label in labels]
    cycle = [labels.index(power) for power in field(m).powers]
    for k in list(designed_distances(m))[::3]:
        code = extended_bch(m, k)
        words = code.generator_matrix()
        words[:, cycle] = words[:, np.roll(cycle, 1)]
        assert code.contains(words).all()


def test_a_degree_cuts_a_bch_code_with_a_reed_muller_code():
    for degree in range(1, 6):
        for k, designed in list(designed_distances(6).items())[1:]:
            both = (extended_bch(6, k), reed_muller(degree, 6))
            checks = np.concatenate([code.parity_check_matrix() for code in both])
            common = linear_code(checks, parity_check=True)
            assert common == linear_code(bch_generator(6, designed, degree))
            assert common.k == bch_dimension(6, designed, degree)


@pytest.mark.parametrize(
    ("m", "k", "words"),
    [(7, 60, r"57 \(designed distance 24\) and 64"), (7, 129, "and 128"), (15, 1, "and 14")],
)
def test_codes_that_do_not_exist(m, k, words):
    with pytest.raises(InputError, match=words):
        extended_bch(m, k)


@pytest.mark.parametrize("listed", [0, 3, 22])
def test_no_bound_passes_the_true_distance(listed, monkeypatch):
    monkeypatch.setattr(distance_module, "_MAX_LISTED", listed)
    monkeypatch.setattr(distance_module, "_MAX_LISTED_IN_BLOCK", listed)
    monkeypatch.setattr(distance_module, "_EFFORT", 100)
    draw, exact = np.random.default_rng(listed), 0
    for _ in range(300):
        code = polar_like(draw)
        found, true = distance(code), lightest(code)
        assert found.low == true if found.exact else found.low <= true
        exact += found.exact
    assert exact > 200


def test_the_dual_and_the_search_agree_with_listing():
    draw = np.random.default_rng(0)
    for _ in range(60):
        code = linear_code(draw.integers(0, 2, (draw.integers(2, 13), 16)))
        low, seen = search(code, 0, 10**4)
        assert 0 < low <= lightest(code) == distance_by_listing(code) <= seen


def test_a_chain_is_recognised_from_any_generator():
    generator = chain_code(9, [106, 75, 0]).generator_matrix()
    code = linear_code(np.triu(np.ones((256, 256), int)) @ generator % 2)
    assert code.distance == (32, True, "by the BCH bound, on blocks of length 128")


def test_a_bound_that_no_word_is_seen_to_meet_is_not_exact():
    assert repr(extended_bch(10, 513)) == "<LinearCode [1024,513,>=116]>"


def test_shuffled_positions_lose_the_bch_bound():
    generator = extended_bch(7, 64).generator_matrix()
    code = linear_code(np.random.default_rng(0).permutation(generator, axis=1))
    assert code.min_distance is None
    assert 4 <= code.min_distance_bound < 22
