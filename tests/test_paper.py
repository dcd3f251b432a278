"""The paper's example and propositions, and where it is wrong."""

from collections import Counter
from itertools import combinations, permutations
from math import comb

import networkx as nx
import numpy as np
import plain
import pytest
from hypothesis import given
from hypothesis import strategies as st

from partsym_opt import InputError, biregular_subgraph, bounds, reed_muller, solve
from partsym_opt.proving.construction.completion import complete
from partsym_opt.proving.construction.flow import networkx_flow, ortools_flow
from partsym_opt.proving.construction.greedy import remove_greedily


def greedy_codes(m, whole_orbits):
    """With `whole_orbits`, only those that the procedure reaches without the final max-flow."""
    for point in bounds(m, granular=True):
        t = point.t
        _, counts = remove_greedily(m, t, m, point.k)
        whole = all(count == comb(t, l) * comb(m - t, j) for (l, j), count in counts.items())
        if whole or not whole_orbits:
            yield t, solve(m=m, t=t, k=point.k, method="greedy").code


def monomials(code):
    return {plain.variables(row, code.m) for row in code.information_set}


def test_the_example():
    solution = solve(m=4, t=3, r=4, k=8)
    assert solution.information_set == (6, 7, 10, 11, 12, 13, 14, 15)
    assert set(solution.code.monomials) == {"x1x4", "x2x4", "x3x4", "x1", "x2", "x3", "x4", "1"}
    assert (solution.projected_dim, solution.code.min_distance) == (2, 4)


def test_the_distance_is_bounded_by_where_the_removal_stopped():
    m = 5
    for t, code in greedy_codes(m, whole_orbits=False):
        removed, level = 2**m - code.k, t
        while level and removed >= comb(t, level) * 2 ** (m - t):
            removed, level = removed - comb(t, level) * 2 ** (m - t), level - 1
        if level:
            degree = level + m - t - (removed >= comb(t, level))
            weights = plain.generator(code).sum(axis=1)
            assert weights.min() <= 2 ** (m - degree)


def test_translations_are_automorphisms():
    for _, code in greedy_codes(5, whole_orbits=False):
        matrix = plain.generator(code)
        shifted = [matrix[:, np.arange(32) ^ 1 << bit] for bit in range(5)]
        assert plain.rank(np.vstack([matrix, *shifted])) == code.k


def test_targets_and_others_can_be_permuted():
    for t, code in greedy_codes(5, whole_orbits=True):
        for targets in permutations(range(1, t + 1)):
            for others in permutations(range(t + 1, 6)):
                image = (0, *targets, *others)
                assert {frozenset(image[i] for i in v) for v in monomials(code)} == monomials(code)


def test_a_target_derivative_is_optimal_one_size_down():
    checked = 0
    for t, code in greedy_codes(6, whole_orbits=True):
        derivative = {frozenset(i - 1 for i in v - {1}) for v in monomials(code) if 1 in v}
        if t > 1 and derivative:
            assert derivative == monomials(solve(m=5, t=t - 1, k=len(derivative)).code)
            checked += 1
    assert checked > 30


def test_the_default_code_is_the_greedy_one_at_granular_k():
    for t, code in greedy_codes(6, whole_orbits=False):
        assert solve(m=6, t=t, k=code.k, method="exact").code == code


def test_greedy_reaches_exactly_the_granular_k():
    for point in bounds(7, r=4):
        removal = remove_greedily(7, point.t, 4, point.k)
        assert (removal and removal[0]) == (point.projected_dim if point.granular else None)


def test_the_construction_can_break_strictness():
    assert solve(m=9, t=8, r=5, k=256).code == reed_muller(4, 9)
    assert solve(m=9, t=8, r=5, k=256, strict=True).code.derivative_dims[8] > 93
    with pytest.raises(InputError, match=r"dim RM\(3,9\) = 130"):
        solve(m=9, t=4, r=3, k=256)


def test_the_papers_network_is_unsound():
    """Two disjoint pairs of four variables are wanted, yet a maximum flow may split them."""
    network = nx.DiGraph()
    for pair in combinations(range(4), 2):
        network.add_edge(pair, "sink", capacity=2)
        network.add_edges_from([(i, pair) for i in pair], capacity=1)
    network.add_edges_from([("source", i) for i in range(4)], capacity=1)
    split = {0: (0, 1), 1: (1, 2), 2: (2, 3), 3: (0, 3)}  # one unit along each of these arcs
    assert all(network.has_edge(*arc) for arc in split.items())
    assert len(split) == nx.maximum_flow_value(network, "source", "sink")
    assert set(Counter(split.values()).values()) == {1}  # no monomial takes both of its units


@pytest.mark.parametrize(("t", "l", "count"), [(4, 2, 2), (7, 3, 14), (10, 4, 105)])
def test_biregular_subgraph(t, l, count):
    graph = biregular_subgraph(t, l, count)
    degrees = Counter((kind, degree) for (kind, _), degree in graph.degree)
    assert degrees == {("variable", count * l // t): t, ("monomial", l): count}


@given(st.data(), st.sampled_from([ortools_flow, networkx_flow]))
def test_any_counts_can_be_balanced(data, flow):
    m = data.draw(st.integers(1, 7))
    t = data.draw(st.integers(1, m))
    counts = {
        (l, j): data.draw(st.integers(0, comb(t, l) * comb(m - t, j)))
        for l in range(t + 1)
        for j in range(m - t + 1)
    }
    chosen = [plain.variables(row, m) for row in complete(m, t, counts, flow)]
    orbits = Counter((sum(i <= t for i in v), sum(i > t for i in v)) for v in chosen)
    assert orbits == +Counter(counts)
    dims = [sum(i in v for v in chosen) for i in range(1, m + 1)]
    assert all(max(part) - min(part) <= 1 for part in (dims[:t], dims[t:]) if part)
