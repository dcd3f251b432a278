"""A code taken apart as (u + v | v): the codes on the two halves of its inputs."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from partsym_opt.codes.base import PrecodedCode, Precoder


class Block(PrecodedCode):
    """A code on an aligned run of the inputs u, given that all earlier inputs are zero."""

    @property
    def min_distance(self) -> None:
        return None

    @cached_property
    def min_distance_bound(self) -> int:
        """A codeword weighs at least as much as the first row of the transform that it uses."""
        return 1 << int(np.bitwise_count(np.flatnonzero(self.mask)).min())


class Half(NamedTuple):
    """Each word of `block` stands for codewords that are at least `factor` times as heavy."""

    block: Block
    factor: int
    is_subcode: bool  # one of those codewords is exactly that heavy


def halves(code: Block) -> list[Half]:
    """The halves of the inputs that carry a message, the one with the lighter rows first."""
    middle, (rows, matrix) = code.n // 2, code.precoder
    early, cut = int(code.mask[:middle].sum()), int(rows.searchsorted(middle))
    first = code.mask[:middle], rows[:cut], matrix[:early, :cut]
    second = code.mask[middle:], rows[cut:] - middle, matrix[early:, cut:]
    found = []
    for factor, (mask, dynamic, part) in enumerate((first, second), 1):
        if mask.any():
            used = part.any(axis=0)
            block = Block(mask, Precoder(dynamic[used], part.compress(used, axis=1)))
            found.append(Half(block, factor, factor == 2 or not matrix[:early, cut:].any()))
    return sorted(found, key=lambda half: half.factor * half.block.min_distance_bound)
