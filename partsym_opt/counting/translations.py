"""Translations that preserve a code map subtrees onto each other, so one can count for many."""

from typing import NamedTuple

import numpy as np

from partsym_opt.decoders.kernels.compiling import inlined, kernel
from partsym_opt.decoders.kernels.layout import Llrs
from partsym_opt.decoders.kernels.simd import lowest_bit
from partsym_opt.decoders.kernels.tree import FIRST_HALVES, Integers, Tree, bit_at, toggle


class Stabilisers(NamedTuple):
    """The translations that fix the inputs of a path so far.

    They have been halved `halvings[0]` times, at these `rows`. After h halvings, the first
    len(rows) - h entries of `bases[h]` are a basis of those that are left.
    """

    halvings: Integers
    rows: Integers
    bases: Integers


def stabilisers(basis: list[int]) -> Stabilisers:
    bases = np.zeros((len(basis) + 1, len(basis)), np.int64)
    bases[0] = basis
    return Stabilisers(np.zeros(1, np.int64), np.zeros(len(basis), np.int64), bases)


def preserving(tree: Tree, costs: Llrs) -> list[int]:
    """The translations along one variable that preserve the code and each position's cost."""
    found = []
    closed = _closed_directions(tree) if len(tree.touched) else None
    for bit in range(tree.m):
        if closed is None:
            free = tree.free.reshape(-1, 2, 1 << bit)
            if (free[:, 0] > free[:, 1]).any():
                continue
        elif not closed >> bit & 1:
            continue
        pairs = costs.reshape(-1, 2, 1 << bit)
        if (pairs[:, 0] == pairs[:, 1]).all():
            found.append(1 << bit)
    return found


@kernel
def _closed_directions(tree: Tree) -> int:
    """The set of variables along which the derivative of each generator is a codeword."""
    inputs = np.zeros((len(tree.free) + 63) >> 6, np.int64)
    derivative, closed = np.zeros(len(inputs), np.int64), 0
    for bit in range(tree.m):
        closed |= 1 << bit
        for row in range(len(tree.free)):
            if tree.free[row]:
                toggle(tree, inputs, row)
                _differentiate(inputs, bit, derivative)
                toggle(tree, inputs, row)
                if not _reduces_to_zero(tree, derivative):
                    closed ^= 1 << bit
                    break
    return closed


@inlined
def _differentiate(inputs: Integers, bit: int, derivative: Integers) -> None:
    for index in range(len(inputs)):
        if bit < 6:
            derivative[index] = (inputs[index] & FIRST_HALVES[bit]) << (1 << bit)
        else:
            derivative[index] = inputs[index ^ 1 << bit - 6] if index >> bit - 6 & 1 else 0


@inlined
def _reduces_to_zero(tree: Tree, inputs: Integers) -> bool:
    for index in range(len(inputs)):
        while inputs[index]:
            row = 64 * index + lowest_bit(inputs[index])
            if not tree.free[row]:
                return False
            toggle(tree, inputs, row)
    return True


@inlined
def _changes(inputs: Integers, translation: int, row: int) -> int:
    """Whether a translation changes the input at this row. Only earlier inputs decide that."""
    change, part = 0, translation & row
    while part:
        change ^= bit_at(inputs, row ^ part)
        part = (part - 1) & translation & row
    return change


@inlined
def halve(group: Stabilisers, inputs: Integers, row: int) -> bool:
    """If a translation swaps the two values of this row, keep only those that do not."""
    done, swapping, kept = group.halvings[0], 0, 0
    for index in range(len(group.rows) - done):
        translation = group.bases[done, index]
        if _changes(inputs, translation, row):
            if not swapping:
                swapping = translation
                continue
            translation ^= swapping
        group.bases[done + 1, kept] = translation
        kept += 1
    if swapping:
        group.rows[done], group.halvings[0] = row, done + 1
    return swapping != 0


@inlined
def go_back(group: Stabilisers, row: int) -> None:
    """Forget the halvings after this row."""
    while group.halvings[0] and group.rows[group.halvings[0] - 1] > row:
        group.halvings[0] -= 1
