"""Automorphisms of codes. A variable is named here by its bit: xm is bit 0."""

import random
from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np
from numpy.typing import NDArray

from partsym_opt.codes.base import Code
from partsym_opt.codes.binary import echelon
from partsym_opt.codes.monomial import MonomialCode

Permutation = NDArray[np.uint32]  # of the n positions

_MAX_SEARCH_NODES = 20_000


def interchangeable(code: MonomialCode) -> list[list[int]]:
    """The classes of variables in which swapping any two preserves the code."""
    cube = code.mask.reshape((2,) * code.m)
    classes: list[list[int]] = []
    for bit in range(code.m):
        for bits in classes:
            if (cube == cube.swapaxes(-1 - bit, -1 - bits[0])).all():
                bits.append(bit)
                break
        else:
            classes.append([bit])
    return classes


def block_profile(code: MonomialCode) -> tuple[int, ...] | None:
    """The block sizes of a decreasing code's affine automorphism group, from xm up to x1."""
    return tuple(map(len, interchangeable(code))) if code.decreasing else None


def bit_reversed(code: MonomialCode) -> MonomialCode:
    reversed_mask = code.mask.reshape((2,) * code.m).T.ravel()
    return MonomialCode(code.m, np.flatnonzero(reversed_mask).tolist())


def linear_blocks(code: Code) -> tuple[int, ...]:
    """The sizes of the runs of variables whose linear maps all preserve a code, from xm up."""
    generator, sizes = code.generator_matrix(), [1]

    def allows_adding(source: int, target: int) -> bool:
        order = _linear_map([1 << bit | (bit == source) << target for bit in range(code.m)])
        return all(code.contains(rows[:, order]).all() for rows in (generator[:8], generator))

    for bit in range(1, code.m):  # adding neighbours to each other generates all the maps
        if allows_adding(bit, bit - 1) and allows_adding(bit - 1, bit):
            sizes[-1] += 1
        else:
            sizes.append(1)
    return tuple(sizes)


def is_symmetric(code: Code, t: int) -> bool:
    """Whether all affine maps of x1..xt preserve the code: the linear ones, and one translation."""
    if code.mother is not code or linear_blocks(code)[-1] < t:
        return False
    return bool(code.contains(np.roll(code.generator_matrix(), code.n // 2, axis=1)).all())


def random_automorphisms(code: Code, seed: int) -> Iterator[Permutation]:
    """An endless stream of linear maps within blocks of variables, or for a monomial code that is
    not decreasing, of permutations of the variables.

    Every block-lower-triangular affine map is a block-diagonal one times a lower-triangular one.
    SC cannot tell the second from the identity, so only the first is drawn.
    """
    draw = random.Random(seed)
    if not isinstance(code, MonomialCode):
        return _block_maps(linear_blocks(code), draw)
    profile = block_profile(code)
    return _block_maps(profile, draw) if profile else _variable_permutations(code, draw)


def _block_maps(profile: Sequence[int], draw: random.Random) -> Iterator[Permutation]:
    while True:
        images: list[int] = []
        for size in profile:
            images += [column << len(images) for column in _invertible(size, draw)]
        yield _linear_map(images)


def _variable_permutations(code: MonomialCode, draw: random.Random) -> Iterator[Permutation]:
    chain = _stabiliser_chain(code)
    while True:
        order = list(range(code.m))
        for cosets in chain:
            order = [order[bit] for bit in cosets[_below(len(cosets), draw)]]
        yield _linear_map([1 << bit for bit in order])


def _below(limit: int, draw: random.Random) -> int:
    return int(draw.random() * limit)  # random() is the one stream that Python keeps stable


def _invertible(size: int, draw: random.Random) -> list[int]:
    while True:
        columns = [_below(1 << size, draw) for _ in range(size)]
        if len(echelon(columns)) == size:
            return columns


def _linear_map(images: Sequence[int]) -> Permutation:
    """Where each position goes, given where each single bit goes."""
    positions = np.zeros(1, np.uint32)
    for image in images:
        positions = np.concatenate([positions, positions ^ np.uint32(image)])
    return positions


def _stabiliser_chain(code: MonomialCode) -> list[list[tuple[int, ...]]]:
    """For each variable, one automorphism per image of it that fixes the variables below it."""
    m, rows = code.m, np.array(code.information_set)
    degrees = np.bitwise_count(rows).astype(np.int64)
    budget = _MAX_SEARCH_NODES  # running out loses automorphisms, but admits no false one

    @cache
    def census(bits: tuple[int, ...]) -> int:
        """A hash of how many rows have each degree and each pattern on these bits."""
        keys = degrees
        for bit in bits:
            keys = 2 * keys + (rows >> bit & 1)
        return hash(np.sort(keys).tobytes())

    def extend(images: tuple[int, ...]) -> tuple[int, ...] | None:
        nonlocal budget
        budget -= 1
        if budget < 0 or census(images) != census(tuple(range(len(images)))):
            return None
        if len(images) == m:
            moved = code.mask[_linear_map([1 << bit for bit in images])]
            return images if (moved == code.mask).all() else None
        longer = (extend((*images, bit)) for bit in range(m) if bit not in images)
        return next(filter(None, longer), None)

    return [
        [tuple(range(m)), *filter(None, (extend((*range(bit), to)) for to in range(bit + 1, m)))]
        for bit in range(m)
    ]
