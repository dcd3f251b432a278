"""The calculations behind `tune`, each against brute force or simulation."""

import itertools
import math
import random

import numpy as np
import plain
import pytest

from partsym_opt import MonomialCode, load_code, simulate
from partsym_opt.codes.symmetry import is_symmetric
from partsym_opt.tuning.covering import Covering
from partsym_opt.tuning.goal import Goal
from partsym_opt.tuning.layouts import PATTERNS, WHOLE, Layout
from partsym_opt.tuning.losing import RIVALS_PER_PATH, draw_hard_frames
from partsym_opt.tuning.pricing import Pricing, Reach
from partsym_opt.tuning.profiles import Profiles, levels_of
from partsym_opt.tuning.requirements import constraint_sizes
from partsym_opt.tuning.sparse import Sparse, mother_code
from partsym_opt.tuning.spectra import led_words, row_costs

LAW = Goal(16, 8, "awgn", 3, "sc").law
LAYOUTS = [Layout(16), *(Layout(11, name) for name in PATTERNS if name != WHOLE)]


def union(code):
    weights = plain.span(code.generator_matrix()).sum(axis=1).astype(int)
    return np.exp(LAW.log_confusion(weights[weights > 0])).sum()


def covering_of(layout, levels, terms):
    return Covering(
        Pricing(layout, levels, LAW, Reach(16, 1, 999, 2**20)), terms, True, random.Random(0)
    )


def profiles_of(layout, size):
    return Profiles(layout, size, layout.erasures(0.4), random.Random(0))


@pytest.mark.parametrize("layout", LAYOUTS, ids=str)
def test_the_words_that_each_row_leads_against_brute_force(layout):
    n = layout.block
    inputs = plain.span(np.eye(n, dtype=int))
    words = inputs @ plain.generator(MonomialCode(layout.m, range(n))) % 2
    fits = inputs.any(axis=1) & ~words[:, layout.shortened].any(axis=1)
    expected = np.zeros((n, 17))
    np.add.at(expected, (inputs[fits].argmax(axis=1), (words[fits] @ layout.copies).astype(int)), 1)
    assert np.array_equal(led_words(layout, 16), expected)


def test_the_expected_union_is_the_mean_over_all_constraints():
    levels, layout = np.array([1, 1, 0, 0, 1, 0, 1, 0]), Layout(8)
    sums = [
        [terms for size in range(4) for terms in itertools.combinations(sources, size)]
        for sources in ([2, 3], [2, 3, 5])
    ]
    codes = [mother_code(layout, levels, {4: a, 6: b}) for a, b in itertools.product(*sums)]
    costs = row_costs(layout, LAW, 8, 1, 1, True)
    assert (costs.shares(levels) * costs.union).sum() == pytest.approx(
        np.mean([*map(union, codes)])
    )


def test_without_constraints_it_counts_the_lightest_words_of_reed_muller():
    layout = Layout(32, t=2)
    levels = np.clip(3 - np.bitwise_count(np.arange(8)).astype(int), 0, 3)
    assert mother_code(layout, levels, {}) == load_code("rm:2,5")
    costs = row_costs(layout, LAW, 8, 1, 0, False)
    lightest = costs.shares(levels) * costs.union
    lightest *= np.bitwise_count(np.arange(8)) + np.arange(3)[:, None] == 3
    assert lightest.sum() == pytest.approx(620 * math.exp(LAW.log_confusion(np.array(8))))


@pytest.mark.parametrize("layout", [*LAYOUTS, Layout(32, t=1), Layout(32, t=3)], ids=str)
def test_every_profile_gives_a_code_of_the_right_size_and_symmetry(layout):
    size = layout.n // 2
    profiles, costs = profiles_of(layout, size), row_costs(layout, LAW, 8, 1, 1, True)
    seen = profiles.anneal(profiles.most_reliable(), lambda _: 1, costs, 20, math.inf)
    assert len(seen) > 3
    for levels in map(levels_of, seen):
        covering = covering_of(layout, levels, 2)
        recipe = Sparse.of(layout, levels, covering.shaken({}, covering.rows))
        code = recipe.build(Goal(layout.n, size, "awgn", 3, "sc"), 0)
        assert (code.n, code.k) == (layout.n, size)
        assert max(constraint_sizes(code), default=0) <= 2
        assert not layout.t or is_symmetric(code, layout.t)


def test_symmetry_needs_the_translations_too():
    assert is_symmetric(load_code("rm:1,3"), 3)
    assert not is_symmetric(MonomialCode(3, [3, 5]), 1)
    assert not is_symmetric(MonomialCode(3, [5, 7]), 2)


@pytest.mark.parametrize("terms", [1, 2, 3])
def test_no_other_constraint_on_one_row_leaves_fewer_light_words(terms):
    layout, levels = Layout(16), np.array([1, 1, 1, 0, 1, 0, 0, 0, 1, 0, 1, 0, 1, 0, 0, 1])
    covering = covering_of(layout, levels, terms)
    found = covering.search(None, 3, math.inf)
    code = mother_code(layout, levels, found)
    assert max(constraint_sizes(code)) <= terms
    assert union(code) < 0.8 * union(mother_code(layout, levels, {}))
    for row in covering.rows if terms < 3 else ():
        sources = np.flatnonzero(levels[:row] == 0).tolist()
        for other in (
            c for size in range(terms + 1) for c in itertools.combinations(sources, size)
        ):
            assert union(mother_code(layout, levels, {**found, row: other})) > 0.995 * union(code)


def test_the_estimate_of_losing_the_path_is_near_the_simulation():
    """The rival paths are taken to meet frozen rows by chance, as they do in a PAC code."""
    code, goal = load_code("pac:7,64,133"), Goal(128, 64, "awgn", 2.5, "scl:8")
    frames = draw_hard_frames(goal, code, code.mask, 0, 50_000, math.inf)
    [rate] = simulate(code, channel="awgn", at=2.5, decoders="scl:8", max_errors=500, workers=1)
    assert frames.loss(code.mask, RIVALS_PER_PATH * 8) == pytest.approx(rate.fer, rel=0.3)
