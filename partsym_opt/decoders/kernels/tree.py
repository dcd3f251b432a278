"""A code as a tree of inputs, and one path through it. models/search.md has the proofs.

Sets of rows and of positions are packed in signed integers of 64 bits, the first one lowest.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from partsym_opt.codes.base import Code
from partsym_opt.codes.binary import Bits
from partsym_opt.decoders.kernels.compiling import LANES, inlined
from partsym_opt.decoders.kernels.layout import Llrs, aligned, padded
from partsym_opt.decoders.kernels.simd import lowest_bit

Integers = NDArray[np.int64]

_TOP_LEAF_LEVEL = 3  # a leaf of eight rows fits the narrowest vector
# For each stage of the transform, the positions of an integer that take in their partner.
FIRST_HALVES = tuple(sum(1 << p for p in range(64) if not p >> stage & 1) for stage in range(6))


class Tree(NamedTuple):
    """A node is an aligned run of 2^level rows. In a leaf, only the last row may be `free`.

    `leaf_levels` gives each row the level of its leaf. The dynamic frozen rows lie in the integers
    number `touched` of the inputs, and `effects[row]` is what a free row adds to those.
    """

    m: int
    free: NDArray[np.bool_]
    leaf_levels: NDArray[np.uint8]
    touched: Integers
    effects: Integers


class Path(NamedTuple):
    """Where a search stands. It holds all that is needed to go on, in any process.

    `inputs` are always those of a codeword, and each node keeps its own `llrs`. The first
    `height[0]` of `rows` are the free rows whose other value is still to be tried, at the cost in
    `metrics`. `work[0]` counts steps, and `word` has room for the codeword of one node.
    """

    inputs: Integers
    llrs: Llrs
    rows: Integers
    metrics: Llrs
    height: Integers
    work: Integers
    word: Integers


def in_integers(bits: Bits) -> Integers:
    """Pack along the last axis."""
    wide = np.zeros((*bits.shape[:-1], padded(bits.shape[-1], 64)), np.uint8)
    wide[..., : bits.shape[-1]] = bits
    return np.packbits(wide, axis=-1, bitorder="little").view(np.int64)


def tree_of(code: Code) -> Tree:
    free, (rows, matrix) = code.mask.copy(), code.precoder
    levels = np.zeros(len(free), np.uint8)
    for level in range(1, min(code.m - 1, _TOP_LEAF_LEVEL) + 1):
        levels += (~free.reshape(-1, 1 << level)[:, :-1].any(axis=1)).repeat(1 << level)
    touched, slots = np.unique(rows >> 6, return_inverse=True)
    spread = np.zeros((64 * len(touched), len(matrix)), np.uint8)
    spread[64 * slots + (rows & 63)] = matrix.T
    effects = np.zeros((len(free), len(touched)), np.int64)
    if len(rows):
        effects[free] = in_integers(spread.T)
    return Tree(code.m, free, levels, touched.astype(np.int64), effects)


def new_path(tree: Tree) -> Path:
    n = len(tree.free)

    def integers(count: int) -> Integers:
        return np.zeros(count, np.int64)

    llrs = aligned((n * LANES + n * (tree.m + 1),), np.float32, zero=False)
    inputs, word, metrics = integers(-(-n // 64)), integers(-(-n // 64)), np.empty(n, np.float32)
    return Path(inputs, llrs, integers(n), metrics, integers(1), integers(1), word)


@inlined
def place(tree: Tree, level: int, row: int) -> int:
    """The first vector of a node's LLRs. Those of a short node repeat to fill one vector."""
    n = 1 << tree.m
    if 1 << level <= LANES:
        return (n + row) >> level if level else 0
    return n + (level * n + row) // LANES


@inlined
def bit_at(integers: Integers, index: int) -> Any:
    return integers[index >> 6] >> (index & 63) & 1


@inlined
def toggle(tree: Tree, inputs: Integers, row: int) -> None:
    """Change a free input, and with it the later inputs that depend on it."""
    inputs[row >> 6] ^= 1 << (row & 63)
    for slot in range(len(tree.touched) - 1, -1, -1):
        if tree.touched[slot] < row >> 6:
            break
        inputs[tree.touched[slot]] ^= tree.effects[row, slot]


@inlined
def transformed(bits: int, level: int) -> int:
    """The polar transform of the lowest 2^level bits, which is its own inverse."""
    for stage in range(6):
        if stage == level:
            break
        bits ^= bits >> (1 << stage) & FIRST_HALVES[stage]
    return bits


@inlined
def short_word(inputs: Integers, level: int, row: int) -> int:
    """The codeword of a node of at most 64 rows, in the lowest bits."""
    return transformed(inputs[row >> 6] >> (row & 63), level)


@inlined
def take_word(tree: Tree, inputs: Integers, level: int, row: int, word: int) -> bool:
    """Give a node of at most 64 rows this codeword, if its frozen rows allow that."""
    wanted, unused = transformed(word, level), 64 - (1 << level)
    while True:
        wrong = (wanted ^ inputs[row >> 6] >> (row & 63)) << unused
        if not wrong:
            return True
        first = row + lowest_bit(wrong) - unused
        if not tree.free[first]:
            return False
        toggle(tree, inputs, first)


@inlined
def encode_node(path: Path, level: int, row: int) -> None:
    """Put the codeword of any node into `path.word`."""
    count = max(1 << level >> 6, 1)
    for index in range(count):
        path.word[index] = short_word(path.inputs, level, row + 64 * index)
    for stage in range(level - 6):
        for index in range(count):
            if index >> stage & 1:
                path.word[index ^ 1 << stage] ^= path.word[index]


@inlined
def lane_bits(integers: Integers, vector: int) -> Any:
    """The bits that belong to the lanes of one vector."""
    return integers[vector * LANES >> 6] >> (vector * LANES & 63) & (1 << LANES) - 1
