"""Chain codes: each target monomial of degree l times each word of an inner code D_l.

The inner codes have length 2^(m-t) and are nested, so one list of words holds them all: D_l is
the span of its first `dims[l]`. models/chain.md proves what is used here.
"""

from bisect import bisect_left
from collections.abc import Sequence
from functools import cache

import numpy as np
from numpy.typing import NDArray

from partsym_opt.codes.base import Code
from partsym_opt.codes.bch import bch_dimension, bch_generator, designed_distances
from partsym_opt.codes.binary import Bits, echelon, from_ints, polar_transform, systematic, to_ints
from partsym_opt.codes.field import cyclotomic_cosets, power_rows
from partsym_opt.codes.linear import precoded, spanned_by
from partsym_opt.errors import InputError, require_int, shown
from partsym_opt.limits import MAX_LINEAR_M, require_m


def chain_code(m: int, dims: Sequence[int], r: int | None = None) -> Code:
    """The chain of extended BCH codes of length 2^`m` whose inner codes have these dimensions.

    `dims` lists the dimensions of D_0 to D_t, so t is one less than their number. With `r`, the
    code has at most that degree. `solve(structure="chain")` chooses the dimensions for you.

    >>> chain_code(9, [57, 51, 15, 1])
    <LinearCode [512,256,24]>
    """
    m, dims = _checked(m, dims)
    r = m if r is None else require_int("r", r, 0, m)
    return assemble(m, dims, inner_words(m + 1 - len(dims), dims, r))


def sparse_chain_code(m: int, dims: Sequence[int]) -> Code:
    """The chain of `chain_code(m, dims)`, but filled with sparse words of low degree.

    It keeps the designed distance. Which of the two decodes better depends on the dimensions.

    >>> code = sparse_chain_code(9, [113, 71, 1])
    >>> code, code == chain_code(9, [113, 71, 1])
    (<LinearCode [512,256,24]>, False)
    """
    m, dims = _checked(m, dims)
    t, distance = len(dims) - 1, designed_distance(m, dims, m)
    order = sorted(range(1 << (m - t)), key=lambda row: (-row.bit_count(), -row))
    words: list[int] = []
    span: dict[int, int] = {}
    for level in reversed([level for level, dim in enumerate(dims) if dim]):
        allowed = bch_generator(m - t, -(-distance >> (t - level)), m - t)
        basis, _ = systematic(polar_transform(allowed).take(order, axis=1))
        for word in to_ints(polar_transform(basis.take(np.argsort(order), axis=1))):
            if len(words) < dims[level] and len(span := echelon([*span.values(), word])) > len(
                words
            ):
                words.append(word)
    return assemble(m, dims, words)


def _checked(m: int, dims: Sequence[int]) -> tuple[int, list[int]]:
    m = require_int("m", m, 1, MAX_LINEAR_M)
    if isinstance(dims, str) or not hasattr(dims, "__len__") or not 2 <= len(dims) <= m + 1:
        raise InputError(f"dims must list between 2 and {m + 1} dimensions, not {shown(dims)}")
    dims = [require_int("each of dims", dim, 0, 1 << (m + 1 - len(dims))) for dim in dims]
    if dims != sorted(dims, reverse=True):
        raise InputError(f"the inner codes are nested, so dims cannot rise as in {shown(dims)}")
    if not dims[0]:
        raise InputError("the chain holds only the zero word")
    return m, dims


def designed_distance(m: int, dims: Sequence[int], r: int) -> int:
    """The largest designed distance of a chain with these dimensions and at most this degree."""
    t = len(dims) - 1
    steps = sorted(designed_distances(m - t).values())

    def best(level: int) -> int:
        too_far = bisect_left(
            steps, True, key=lambda d: bch_dimension(m - t, d, r - level) < dims[level]
        )
        return steps[too_far - 1] << (t - level)

    return min(best(level) for level, dim in enumerate(dims) if dim)


def inner_words(inner: int, dims: Sequence[int], r: int) -> tuple[int, ...]:
    """Fill each level with the words of largest designed distance that its degree allows.

    Bit c of a word is its position c. Where r does not bind, each inner code lies between two
    neighbouring BCH codes. docs/chains.md compares this rule with others.
    """
    words: dict[int, None] = {}
    for level, dim in reversed(list(enumerate(dims))):
        for nonzero in reversed(cyclotomic_cosets(inner)):
            if len(words) < dim and inner - nonzero.bit_count() <= r - level:
                words |= dict.fromkeys(_step(inner, nonzero))
        if len(words) < dim:
            raise InputError(f"with r = {r}, level {level} has only {len(words)} words, not {dim}")
        words = dict.fromkeys(list(words)[:dim])
    return tuple(words)


@cache
def _step(inner: int, nonzero: int) -> tuple[int, ...]:
    """A basis of the words that have every zero but this one and its conjugates."""
    return tuple(echelon(to_ints(power_rows(inner, [(1 << inner) - 1 - nonzero]))).values())


def assemble(m: int, dims: Sequence[int], words: Sequence[int]) -> Code:
    """The chain code of any inner words. On the inputs u, it is a direct sum of the inner codes."""
    require_m(m, MAX_LINEAR_M, "a chain as an explicit code")
    t = len(dims) - 1
    length = 1 << (m - t)
    inputs = polar_transform(from_ints(words, length))
    systems = {dim: _system(inputs[:dim]) for dim in {*dims}}
    blocks = [systems[dims[t - block.bit_count()]] for block in range(1 << t)]
    mask = np.concatenate([mask for mask, _, _ in blocks])
    rows = np.concatenate([rows + at * length for at, (_, rows, _) in enumerate(blocks)])
    matrix = np.zeros((mask.sum(), len(rows)), np.uint8)
    top = left = 0
    for _, _, part in blocks:
        matrix[top : top + part.shape[0], left : left + part.shape[1]] = part
        top, left = top + part.shape[0], left + part.shape[1]
    return precoded(mask, rows, matrix)


def _system(inputs: Bits) -> tuple[NDArray[np.bool_], NDArray[np.intp], Bits]:
    """The mask, dynamic frozen rows and precoder matrix of an inner code, however small."""
    if inputs.shape[1] == 1 or not inputs.any():
        mask = np.asarray(inputs.any(axis=0))
        return mask, np.zeros(0, np.intp), np.zeros((mask.sum(), 0), np.uint8)
    code = spanned_by(inputs)
    return code.mask, *code.precoder
