"""What the kernels of SC and of lists are given: a plan of the walk, and room to work in.

A list has a path in each lane. A short one takes `span` lanes, a power of two, so that several
frames share a vector. A long one takes as many vectors, called blocks, as its paths fill.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from partsym_opt.decoders.kernels.compiling import LANES
from partsym_opt.decoders.kernels.layout import (
    Checks,
    Flags,
    Llrs,
    Words,
    aligned,
    padded,
    words_for,
)
from partsym_opt.decoders.kernels.pending import Terms
from partsym_opt.decoders.kernels.simd import INFINITY


class Plan(NamedTuple):
    steps: NDArray[np.int64]  # the schedule
    checks: Checks  # the dynamic frozen rows of the walk
    terms: Terms  # the same, as lists need them
    crc: Checks  # the rows that a list's words must get right, though the walk leaves them free
    orders: Words  # of the positions, one for each member of an ensemble; the identity is first
    inverses: Words  # of those


class Work(NamedTuple):
    """The rows of SC."""

    llrs: Llrs  # a node of size s has the rows s to 2s - 1, but for the root
    shuffled: Llrs  # the root's, in a member's order
    bits: Words
    inputs: Words  # of the transform, for the dynamic frozen rows

    @classmethod
    def of(cls, n: int) -> "Work":
        llrs, bits = aligned((2, n * LANES), np.float32, zero=False), aligned((2, padded(n, 32)))
        return cls(llrs[0], llrs[1], bits[0], bits[1])


class Shape(NamedTuple):
    """A list, and its part in the short cut of models/short-cut.md."""

    size: int
    span: int
    final: bool  # its word counts whatever the doubts, so each path must take its proper lane

    @classmethod
    def of(cls, size: int, *, final: bool = False) -> "Shape":
        return cls(size, 1 << (size - 1).bit_length(), final)


class Paths(NamedTuple):
    """The rows of a list, each in the shape (blocks, rows, LANES)."""

    llrs: Words  # a node of size s has the rows s to 2s - 1
    bits: Words
    inputs: Words  # of the transform, for the node at hand
    pending: Words  # the sums so far of the dynamic frozen rows
    origins: Words  # for each level, those that its left child reported

    @classmethod
    def of(cls, n: int, size: int) -> "Paths":
        """An odd number of rows keeps the blocks' like rows out of each other's way in a cache."""
        blocks = padded(size) // LANES
        bits = aligned((4, blocks, max(words_for(n), n.bit_length()) | 1, LANES))
        return cls(aligned((blocks, 2 * n + 1, LANES), zero=False), *bits)


class State(NamedTuple):
    """A number for each lane of a list.

    Metrics are floats that are never negative, so they are compared as words.
    """

    metric: Words  # infinite in a lane without a path
    origin: Words  # the lane that the path had when the latest subtree began
    limit: Words  # paths with this metric or more are of no interest
    doubt: Words  # the least metric of a path that the full list might treat otherwise
    best: Words  # for each frame, the best score of the members so far

    @classmethod
    def of(cls, size: int) -> "State":
        return cls(*aligned((len(cls._fields), padded(size))))


class Long(NamedTuple):
    """What only a long list needs. All but `blocks_at` have a number for each lane."""

    candidate: Words  # the metric of the path with one more flip
    weakest: Words  # by origin: what the next flip costs
    place: Words  # by origin: where in the node the latest flip is
    sources: Words  # the lanes that paths are about to be copied from
    targets: Words  # and to
    keys: Words  # for sorting those
    ranks: Words
    scratch: Words
    blocks_at: Words  # for each level, how many blocks its older rows fill

    @classmethod
    def of(cls, size: int) -> "Long | None":
        return cls(*aligned((len(cls._fields), padded(size, 32)))) if size > LANES else None


class Findings(NamedTuple):
    """What the lists have found out so far, for each frame."""

    words: Words  # in the shape (groups, n / 32, LANES)
    detected: Flags  # no path passed the CRC
    settled: Flags  # the word is proved to be that of the full list
    limits: Words  # the next float above the metric of the best word that passed

    @classmethod
    def of(cls, groups: int, n: int) -> "Findings":
        flags, limits = np.zeros((2, groups * LANES), bool), np.empty(groups * LANES, np.uint32)
        limits.fill(INFINITY)
        return cls(aligned((groups, words_for(n), LANES)), flags[0], flags[1], limits)
