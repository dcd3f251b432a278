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


def noisy(code, count, mean=1.0):
    draw = np.random.default_rng(0)
    signs = 1.0 - 2 * code.encode(draw.integers(0, 2, (count, code.k)))
    return (mean * signs + draw.standard_normal(signs.shape)).astype(np.float32)


def final_list(code, llrs, size, check=min_sum):
    """The words and metrics of list decoding, bit by bit and copying whole paths."""
    dynamic = dict(zip(code.precoder.rows, code.precoder.matrix.T, strict=True))

    def walk(row, alpha, paths):
        if alpha.shape[1] == 1:
            options = []
            for path, ((metric, message), [llr]) in enumerate(zip(paths, alpha, strict=True)):
                forced = int(sum(dynamic[row][: len(message)] * message)) if row in dynamic else 0
                for bit in [0, 1] if code.mask[row] else [forced % 2]:
                    longer = [*message, bit] if code.mask[row] else message
                    options.append((metric + max(llr if bit else -llr, 0), path, bit, longer))
            metrics, origins, bits, messages = zip(*sorted(options)[:size], strict=True)
            return np.array([bits]).T, np.array(origins), [*zip(metrics, messages, strict=True)]
        a, b = np.hsplit(alpha, 2)
        left, first, paths = walk(row, check(a, b), paths)
        right, second, paths = walk(row + a.shape[1], b[first] + (1 - 2 * left) * a[first], paths)
        return np.hstack([left[second] ^ right, right]), first[second], paths

    words, _, paths = walk(0, np.array([llrs], float), [(0.0, [])])
    return words, [metric for metric, _ in paths]


def list_decode(code, llrs, size, check=min_sum):
    """A list of one is SC."""
    words, metrics = final_list(code, llrs, size, check)
    return words[np.argmin(metrics)]


def agrees(errors, frames, published, published_frames):
    """Whether two measured rates differ by less than 3.5 standard errors."""
    spread = published * (1 - published) * (1 / frames + 1 / published_frames)
    return abs(errors / frames - published) < 3.5 * spread**0.5


def draws(seed, n, frames):
    """The uniform numbers of the first frames, one a row, from numpy's own generator."""
    raw = np.random.PCG64DXSM([1, seed]).random_raw((-(-frames // 8), n, 4)).view(np.uint32)
    return raw.transpose(0, 2, 1).reshape(-1, n)[:frames]


def threshold(probability):
    return round(probability * 2**31)
