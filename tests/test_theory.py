"""The limits for any code, against published figures, brute force and perfect codes."""

import json
from fractions import Fraction
from functools import reduce
from itertools import combinations
from math import comb, log2, sqrt

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.stats import binom, norm

from partsym_opt import theory
from partsym_opt.channels import CHANNELS
from partsym_opt.evaluation.laws import law_of
from partsym_opt.finite_length.converse import converse
from partsym_opt.finite_length.meta_converse import meta_converse
from partsym_opt.finite_length.normal import gap_to_normal, normal_approximation

# The length, Eb/N0, normal approximation and converse at the rate 1/2, from bounds.csv in
# barryu9/polar-subcode-design.
PUBLISHED = [
    (64, 3, "1.703260e-03", 4.454226e-4),
    (128, 3, "6.173911e-05", 1.181997e-5),
    (256, 2.5, "1.528258e-05", 3.182356e-6),
]
IN_DECIBELS = [name for name, channel in CHANNELS.items() if channel.in_decibels]


def bound(channel, point, n, k):
    return converse(law_of(channel, point, k / n), n, k)


@pytest.mark.parametrize(("n", "point", "normal", "theirs"), PUBLISHED)
def test_the_published_gaussian_figures(n, point, normal, theirs):
    law = law_of("awgn", point, 1 / 2)
    assert f"{normal_approximation(law, n, n // 2):.6e}" == normal
    llrs, chances = law.density()
    assert meta_converse(abs(llrs), chances, n, n // 2, rho=0) == pytest.approx(theirs, rel=1e-3)
    assert 1.8 * theirs < converse(law, n, n // 2) < float(normal)


def test_the_published_erasure_figures():
    assert [f"{bound('bec', 0.4, n, n // 2):.6e}" for n in (128, 512)] == [
        "6.211035e-03",
        "1.430211e-06",
    ]


def test_the_normal_approximation_under_fading():
    def moment(power):
        """Over the gain and the noise, at Es/N0 = 1."""
        noise, weights = np.polynomial.hermite_e.hermegauss(120)

        def given(gain):
            bits = 1 - np.logaddexp2(0, -(4 * gain + sqrt(8 * gain) * noise) * log2(np.e))
            return np.exp(-gain) * np.average(bits**power, weights=weights)

        return quad(given, 0, 40)[0]

    expected = norm.sf((128 * moment(1) - 64 + 3.5) / sqrt(128 * (moment(2) - moment(1) ** 2)))
    found = normal_approximation(law_of("rayleigh", 10 * np.log10(2), 1 / 2), 128, 64)
    assert found == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("channel", CHANNELS)
def test_the_gap_leads_back_to_the_rate(channel):
    point, worse = (4.0, -1) if channel in IN_DECIBELS else (0.01, 1)
    gap = gap_to_normal(channel, point, 0.01, 128, 64)
    reached = normal_approximation(law_of(channel, point + worse * gap, 1 / 2), 128, 64)
    assert reached == pytest.approx(0.01, rel=1e-5)
    assert gap_to_normal(channel, point, 0, 128, 64) is None
    assert gap_to_normal(channel, point, 0.01, 128, 3) is None


def least_rate(transitions, n, k):
    """The ML rate of the best of all codes, linear or not."""
    likelihoods = reduce(np.kron, [transitions] * n)
    codes = [(0, *others) for others in combinations(range(1, 2**n), 2**k - 1)]
    return 1 - likelihoods[codes].max(axis=1).sum(axis=1).max() / 2**k


@pytest.mark.parametrize(("n", "k"), [(1, 1), (2, 1), (3, 1), (3, 2), (4, 2)])
@pytest.mark.parametrize("p", [0.02, 0.3, 0.8])
def test_no_tiny_code_beats_a_converse(n, k, p):
    erasures = least_rate(np.array([[1 - p, p, 0], [0, p, 1 - p]]), n, k)
    flips = least_rate(np.array([[1 - p, p], [p, 1 - p]]), n, k)
    assert bound("bec", p, n, k) <= erasures + 1e-12
    assert bound("bsc", p, n, k) == pytest.approx(flips)  # such short codes are quasi-perfect
    if k in (1, n - 1, n):  # there is a code that meets Singleton's bound
        assert bound("bec", p, n, k) == pytest.approx(erasures)
    outputs = np.array([0.7 * (1 - p), 0.2, 0.1, 0.7 * p])  # LLRs of two sizes
    sizes = np.abs(np.log(outputs / outputs[::-1]))
    least = least_rate(np.array([outputs, outputs[::-1]]), n, k)
    assert least / 4 < meta_converse(sizes, outputs, n, k) <= least


@pytest.mark.parametrize(("n", "k", "radius"), [(7, 4, 1), (23, 12, 3), (65535, 65519, 1)])
@pytest.mark.parametrize("p", [1e-9, 1e-4, 0.1])
def test_perfect_codes_meet_the_converse(n, k, radius, p):
    assert bound("bsc", p, n, k) == pytest.approx(binom.sf(radius, n, p), rel=1e-8, abs=0)


def test_sphere_packing_in_fractions():
    n, k, p, room, correct = 256, 128, Fraction(1, 16), 2**128, 0
    for weight in range(n):
        taken = min(room, comb(n, weight))
        room, correct = room - taken, correct + taken * p**weight * (1 - p) ** (n - weight)
    assert bound("bsc", 1 / 16, n, k) == pytest.approx(float(1 - correct), rel=1e-10)


@pytest.mark.parametrize("channel", IN_DECIBELS)
@pytest.mark.parametrize(("n", "point"), [(1, -10), (1, 0), (1, 10), (2, 5), (5, 0), (16, 8)])
def test_two_opposite_words_are_the_best_code_for_one_bit(channel, n, point):
    law = law_of(channel, point, 1 / n)
    best = np.exp(law.log_confusion(np.array(n)))
    assert (0.99 if n == 1 else 0.2) * best < converse(law, n, 1) <= best


@pytest.mark.parametrize("channel", CHANNELS)
@pytest.mark.parametrize(("n", "k"), [(1, 1), (128, 1), (128, 64), (128, 128)])
def test_perfect_and_useless_channels(channel, n, k):
    best, worst = (100, -100) if channel in IN_DECIBELS else (0, 0.5 if channel == "bsc" else 1)
    assert 0 <= bound(channel, best, n, k) <= n * 2.5e-11  # uncoded, under fading
    assert 1 - 2**-k - 1e-3 < bound(channel, worst, n, k) <= 1 - 2**-k
    normal = [normal_approximation(law_of(channel, at, k / n), n, k) for at in (best, worst)]
    assert normal == ([None, None] if k == 1 else pytest.approx([0, 1]))


def test_the_converse_nears_the_approximation_at_great_lengths():
    n, k = 65536, 32768
    for channel in CHANNELS:
        gap = gap_to_normal(channel, 0, 1e-3, n, k)
        point = -gap if channel in IN_DECIBELS else gap
        assert 0.8e-3 < bound(channel, point, n, k) < 1.3e-3


@pytest.mark.parametrize("channel", CHANNELS)
def test_a_small_code_has_all_its_words_counted(channel):
    """The extended Hamming code has 14 words of weight 4, and one of weight 8."""
    point = 8 if channel in IN_DECIBELS else 0.01
    [row] = theory("rm:1,3", channel=channel, at=point)
    rivals = np.exp(law_of(channel, point, 1 / 2).log_confusion(np.array([4, 8])))
    assert (row.union_estimate, row.weights_up_to) == (pytest.approx(rivals @ [14, 1]), 8)
    assert row.converse < row.union_estimate


def test_the_union_estimate_stops_at_the_chosen_weight(partsym):
    rows = json.loads(
        partsym("theory pac:7,64,133 --channel awgn --at -9,3 --weights 18 --json").out
    )
    tails = norm.sf(np.sqrt(np.array([16, 18]) * 10**0.3))
    assert [row["union_estimate"] for row in rows] == pytest.approx([1, tails @ [3120, 2696]])
    assert (rows[1]["point"], rows[1]["weights_up_to"]) == (3, 18)
    code, out, err = partsym("theory pac:7,64,133 --channel awgn --at 3 --weights 12")
    assert (code, out.split()[-5:]) == (0, ["3.0", "6.174e-05", "2.968e-05", "-", "12"])
    assert "no word up to weight 12" in err
    assert partsym("theory 5g:8,128 --channel bec --at 0.3 --weights 40 --time-limit 0").code == 3


def test_what_is_proved_needs_no_time():
    job = {"channel": "awgn", "at": 2, "time_limit": 0, "workers": 1}
    [lightest], [cut_short] = (theory("rm:4,9", weights=most, **job) for most in (32, 48))
    assert (cut_short, cut_short.weights_up_to) == (lightest, 32)
    assert cut_short.union_estimate
    [row] = theory("ebch:7,64", weights=22, **job)  # the BCH bound is 22
    assert (row.weights_up_to, row.union_estimate) == (21, None)


def test_the_limits_are_for_the_bits_sent_and_the_payload():
    [row] = theory("5g-ul:108,32", channel="awgn", at=2, weights=0)
    assert (row.n, row.k, row.union_estimate) == (108, 32, None)
    assert row.converse == bound("awgn", 2, 108, 32)


def test_a_formula_stands_in_where_counting_is_slow():
    [row] = theory("rm:4,9", channel="bec", at=0.3)
    assert row.union_estimate == pytest.approx(52_955_952 * 0.3**32, rel=1e-9, abs=0)
    assert len(theory("polar:4,8", channel="bec", at=[0.1, 0.6])) == 2
