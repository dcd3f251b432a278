"""Count all the ways to end a path at once, by linear algebra in the last node of some level.

The positions whose LLR is zero are unknowns that cost nothing. When the radius leaves room to go
against at most two of the others, elimination counts the solutions without visiting them. It meets
all the checks together, so it does not matter how late they come.
"""

from typing import NamedTuple

import numpy as np

from partsym_opt.codes.base import Code
from partsym_opt.decoders.kernels.compiling import LANES, inlined, kernel
from partsym_opt.decoders.kernels.intrinsics import ones
from partsym_opt.decoders.kernels.simd import (
    MAGNITUDE,
    as_floats,
    floats,
    load,
    lowest_bit,
    top_bits,
)
from partsym_opt.decoders.kernels.tree import Integers, Path, Tree, encode_node, lane_bits, place
from partsym_opt.decoders.kernels.walk import LLRS_PER_STEP

SHORTEST = 16  # a node must fill the widest vector
LIMBS, LIMB_BITS = 4, 32  # a count is a sum of powers of two, kept in limbs that cannot overflow

_MOST_CHECKS = 64  # a syndrome is one integer
_MOST_UNKNOWNS = 100  # with a translation for each of 20 variables, the limbs still hold the count
_MOST_PAIRED = 256  # among more positions, the tree finds the pairs sooner
_SUMS_PER_STEP = 64  # of syndromes, in the time of one step of the walk


class Endings(NamedTuple):
    """The last nodes of up to `longest` rows. That of N rows has the checks `columns[N:2 * N]`.

    `syndromes` and `costs` are room for the positions that a path may still choose.
    """

    longest: int
    columns: Integers
    syndromes: Integers
    costs: Integers


def endings_of(code: Code) -> Endings:
    n, frozen, (rows, matrix) = len(code.mask), np.flatnonzero(~code.mask), code.precoder
    room = n - 1 - int(frozen[-_MOST_CHECKS - 1]) if len(frozen) > _MOST_CHECKS else n // 2
    longest = 1 << room.bit_length() - 1
    checks = frozen[frozen >= n - longest]
    syndromes = np.zeros(n, np.int64)  # the checks that each input takes part in
    syndromes[checks] = 1 << np.arange(len(checks), dtype=np.int64)
    late = rows.searchsorted(n - longest)
    syndromes[code.mask] = matrix[:, late:] @ syndromes[rows[late:]]
    columns = np.zeros(2 * longest, np.int64)
    _fill_columns(syndromes, columns)
    return Endings(longest, columns, np.zeros(longest + 1, np.int64), np.zeros(longest, np.int64))


@kernel
def _fill_columns(syndromes: Integers, columns: Integers) -> None:
    size = len(columns) // 2
    while size:
        for position in range(size):
            columns[size + position] = syndromes[len(syndromes) - size + position]
        for stage in range(lowest_bit(size)):
            for position in range(size):
                if position >> stage & 1:
                    columns[size + position] ^= columns[size + (position ^ 1 << stage)]
        size //= 2


@inlined
def add_power(tally: Integers, weight: int, exponent: int) -> None:
    tally[weight, exponent // LIMB_BITS] += 1 << exponent % LIMB_BITS


@inlined
def _census(path: Path, first: int, size: int, slack: int) -> tuple[int, int, int]:
    """How many positions cost nothing, up to a third of the slack, and up to all of it."""
    unknown = cheap = affordable = 0
    for at in range(first, first + size // LANES):
        costs = as_floats(load(path.llrs, at) & MAGNITUDE)
        unknown += ones(top_bits(costs < floats(1)))
        cheap += ones(top_bits(costs < floats(slack // 3 + 1)))
        affordable += ones(top_bits(costs < floats(slack + 1)))
    return unknown, cheap - unknown, affordable - unknown


@inlined
def _gather(path: Path, endings: Endings, first: int, size: int, slack: int, unknown: int) -> None:
    """List the syndromes of the unknowns, of the affordable positions, and of the LLRs' signs."""
    syndrome, free, paid = 0, 0, unknown
    for at in range(size // LANES):
        llrs, start = load(path.llrs, first + at), size + at * LANES
        lanes = top_bits(llrs) ^ lane_bits(path.word, at)
        while lanes:
            syndrome ^= endings.columns[start + lowest_bit(lanes)]
            lanes &= lanes - 1
        lanes = top_bits(as_floats(llrs & MAGNITUDE) < floats(slack + 1))
        while lanes:
            cost = int(abs(path.llrs[(first + at) * LANES + lowest_bit(lanes)]))
            slot = paid if cost else free
            endings.syndromes[slot] = endings.columns[start + lowest_bit(lanes)]
            endings.costs[slot] = cost
            paid, free, lanes = paid + (cost > 0), free + (cost == 0), lanes & lanes - 1
    endings.syndromes[paid] = syndrome


@inlined
def _eliminate(syndromes: Integers, unknown: int, count: int) -> int:
    """Reduce the first `count` syndromes by those of the unknowns, and return their nullity."""
    nullity = 0
    for index in range(unknown):
        column = syndromes[index]
        if not column:
            nullity += 1
            continue
        pivot, later = column & -column, syndromes[index + 1 : count]
        for other in range(len(later)):
            later[other] ^= column if later[other] & pivot else 0
    return nullity


@inlined
def count_endings(
    tree: Tree, path: Path, endings: Endings, row: int, weight: int, tally: Integers, doublings: int
) -> int:
    """Add to `tally` the ways to go on from a path of this weight, each 2^`doublings` times.

    Return 1 if there are any and 0 if not, or -1 if the tree must go further first.
    """
    size, slack = len(tree.free) - row, len(tally) - 1 - weight
    first = place(tree, lowest_bit(size), row)
    unknown, cheap, affordable = _census(path, first, size, slack)
    if cheap or unknown > _MOST_UNKNOWNS or affordable > _MOST_PAIRED:
        return -1
    encode_node(path, lowest_bit(size), row)
    _gather(path, endings, first, size, slack, unknown)
    syndromes, costs, last = endings.syndromes, endings.costs, unknown + affordable
    doublings += _eliminate(syndromes, unknown, last + 1)
    found, sums = 0, unknown * last
    if not syndromes[last]:
        add_power(tally, weight, doublings)
        found = 1
    for one in range(unknown, last):
        rest = syndromes[last] ^ syndromes[one]
        if not rest:
            add_power(tally, weight + costs[one], doublings)
            found = 1
        if 2 * costs[one] > slack:
            continue
        sums += affordable
        for two in range(unknown, last):  # each pair is met from its cheaper position
            if syndromes[two] == rest and (costs[one], one) < (costs[two], two):  # noqa: SIM102
                if costs[one] + costs[two] <= slack:
                    add_power(tally, weight + costs[one] + costs[two], doublings)
                    found = 1
    path.work[0] += size // LLRS_PER_STEP + sums // _SUMS_PER_STEP
    return found
