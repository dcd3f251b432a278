"""Slow, obvious versions of what the package computes. They share no code with it."""

from functools import cache, reduce
from itertools import combinations, product
from pathlib import Path

import numpy as np
from hypothesis import strategies as st

from partsym_opt import MonomialCode

ROOT = Path(__file__).parent.parent


@st.composite
def codes(draw, max_m=5, max_k=None):
    """Any set of rows, so most are not even weakly decreasing."""
    m = draw(st.integers(1, max_m))
    k = draw(st.integers(1, min(2**m, max_k or 2**m)))
    return MonomialCode(m, draw(st.permutations(range(2**m)))[:k])


def variables(row, m):
    return frozenset(i for i in range(1, m + 1) if format(row, f"0{m}b")[i - 1] == "0")


def row_of(monomial, m):
    return int("".join("0" if i in monomial else "1" for i in range(1, m + 1)), 2)


def needs(monomial, m, structure):
    """The monomials that a code with this one must also hold."""
    found = [monomial - {i} for i in monomial] if structure != "any" else []
    if structure == "decreasing":
        found += [monomial - {i} | {i + 1} for i in monomial if i < m and i + 1 not in monomial]
    return found


def closure(m, rows):
    found = {variables(row, m) for row in rows}
    while new := {less for one in found for less in needs(one, m, "decreasing")} - found:
        found |= new
    return MonomialCode(m, [row_of(monomial, m) for monomial in found])


def projected_dim(instance, rows):
    """The projected dimension of these rows, or None if they do not meet the instance."""
    m, t = instance.m, instance.t
    if len(set(rows)) != instance.k or not all(0 <= row < 2**m for row in rows):
        return None
    chosen = {variables(row, m) for row in rows}
    dims = [sum(i in monomial for monomial in chosen) for i in range(1, m + 1)]
    fits = (
        max(map(len, chosen)) <= instance.r
        and len(set(dims[:t])) == 1
        and (not instance.strict or all(dim > dims[0] for dim in dims[t:]))
        and all(less in chosen for one in chosen for less in needs(one, m, instance.structure))
    )
    return dims[0] if fits else None


@cache
def _all_sets(m):
    monomials = [variables(row, m) for row in range(2**m)]
    sets = np.arange(1, 2**2**m)[:, None] >> np.arange(2**m) & 1
    dims = sets @ np.array([[i in one for i in range(1, m + 1)] for one in monomials])
    closed = {}
    for structure in ("any", "weakly-decreasing", "decreasing"):
        closed[structure] = np.ones(len(sets), bool)
        for row, one in enumerate(monomials):
            for less in needs(one, m, structure):
                closed[structure] &= sets[:, row] <= sets[:, row_of(less, m)]
    return sets.sum(axis=1), (sets * [*map(len, monomials)]).max(axis=1), dims, closed


@cache
def optimum(instance):
    """By trying every set of monomials: the least projected dimension, then the least degree."""
    sizes, degrees, dims, closed = _all_sets(instance.m)
    fits = (sizes == instance.k) & (degrees <= instance.r) & closed[instance.structure]
    degrees, dims, t = degrees[fits], dims[fits], instance.t
    fits = (dims[:, :t] == dims[:, :1]).all(axis=1)
    if instance.strict:
        fits &= (dims[:, t:] > dims[:, :1]).all(axis=1)
    return min(zip(dims[fits, 0].tolist(), degrees[fits].tolist(), strict=True), default=None)


def decreasing_sets(m):
    """Every decreasing set of rows. A row needs only larger ones."""
    sets = [frozenset()]
    for row in reversed(range(2**m)):
        needed = {row_of(less, m) for less in needs(variables(row, m), m, "decreasing")}
        sets += [rows | {row} for rows in sets if needed <= rows]
    return sets[1:]


def generator(code):
    return reduce(np.kron, [np.array([[1, 0], [1, 1]])] * code.m)[list(code.information_set)]


def span(matrix):
    return np.array(list(product((0, 1), repeat=len(matrix)))) @ matrix % 2


def rank(matrix):
    matrix, found = np.array(matrix, bool), 0
    for column in range(matrix.shape[1]):
        ones = found + np.flatnonzero(matrix[found:, column])
        if len(ones):
            matrix[ones[1:]] ^= matrix[ones[0]]
            matrix[[found, ones[0]]] = matrix[[ones[0], found]]
            found += 1
    return found


def pairs(n, b):
    return np.array([(u, v) for u, v in combinations(range(n), 2) if u ^ v == b]).T


def bitwise_map(words, received):
    """The bits on which all the fitting words agree, and 2 elsewhere."""
    fitting = words[((words == received) | (received == 2)).all(axis=1)]
    return np.where((fitting == fitting[0]).all(axis=0), fitting[0], 2)


def projection_aggregation(words, directions, received):
    word = received.copy()
    while True:
        before = word.copy()
        for b in directions:
            u, v = pairs(len(word), b)
            seen = np.where((word[u] == 2) | (word[v] == 2), 2, word[u] ^ word[v])
            for a, c, total in zip(u, v, bitwise_map(words[:, u] ^ words[:, v], seen), strict=True):
                if total != 2 and (word[a] == 2) != (word[c] == 2):
                    word[a if word[a] == 2 else c] = min(word[a], word[c]) ^ total
        if (word == before).all():
            return word


def min_sum(a, b):
    return np.sign(a) * np.sign(b) * np.minimum(abs(a), abs(b))


def box_plus(a, b):
    return 2 * np.arctanh(np.tanh(a / 2) * np.tanh(b / 2))


def list_decode(mask, llrs, size, check=min_sum):
    """Bit by bit, copying whole paths. A list of one is SC."""

    def walk(mask, alpha, metrics):
        if len(mask) == 1:
            bits = [0, 1] if mask[0] else [0]
            options = [
                (metric + max(llr if bit else -llr, 0), path, bit)
                for path, (metric, llr) in enumerate(zip(metrics, alpha[:, 0], strict=True))
                for bit in bits
            ]
            metrics, origins, bits = map(np.array, zip(*sorted(options)[:size], strict=True))
            return bits[:, None], origins, metrics
        half = len(mask) // 2
        a, b = alpha[:, :half], alpha[:, half:]
        left, first, metrics = walk(mask[:half], check(a, b), metrics)
        right, second, metrics = walk(mask[half:], b[first] + (1 - 2 * left) * a[first], metrics)
        return np.hstack([left[second] ^ right, right]), first[second], metrics

    words, _, metrics = walk(mask, np.array([llrs], float), [0.0])
    return words[np.argmin(metrics)]


def agrees(errors, frames, published, published_frames):
    """Whether two measured rates differ by less than 3.5 standard errors."""
    spread = published * (1 - published) * (1 / frames + 1 / published_frames)
    return abs(errors / frames - published) < 3.5 * spread**0.5
