"""Count all the ways to end a path at once, by linear algebra in the last node of some level.

The positions whose LLR is zero are unknowns that cost nothing. When the radius leaves room to go
against at most two of the others, elimination counts the solutions without visiting them. It meets
all the checks together, so it does not matter how late they come.
"""

from typing import NamedTuple

import numpy as np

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

_CHECKS = 64  # a syndrome is one integer
_MOST_UNKNOWNS = 100  # with a translation for each of 20 variables, the limbs still hold the count
_MOST_PAIRED = 256  # among more positions, the tree finds the pairs sooner
_SUMS_PER_STEP = 64  # of syndromes, in the time of one step of the walk


class Endings(NamedTuple):
    """The last node of N rows has the checks `columns[N:2 * N]`, as the syndrome of each position.

    Up to `longest_exact` rows, those are all its checks. A longer node has sums of them, which can
    only show that a path has no ending. The rest is room for the positions that a path may choose.
    """

    longest_exact: int
    columns: Integers
    syndromes: Integers
    costs: Integers


def endings_of(tree: Tree) -> Endings:
    n, frozen = len(tree.free), np.flatnonzero(~tree.free)[::-1]
    alone, mixed = frozen[:_CHECKS], frozen[_CHECKS:]
    checks = np.zeros(n, np.int64)
    checks[alone] = 1 << np.arange(len(alone), dtype=np.int64)
    checks[mixed] = np.random.PCG64(0).random_raw(len(mixed)).view(np.int64)
    room = np.zeros((2, _MOST_UNKNOWNS + _MOST_PAIRED + 1), np.int64)
    return Endings(n - 1 - int(mixed.max(initial=0)), _columns(tree, checks), *room)


@kernel
def _columns(tree: Tree, checks: Integers) -> Integers:
    """A free row takes part in the `checks` of the frozen rows that depend on it."""
    n = len(checks)
    for row in range(n // 2, n):
        for slot in range(len(tree.touched)):
            bits = tree.effects[row, slot]
            while bits:
                checks[row] ^= checks[64 * tree.touched[slot] + lowest_bit(bits)]
                bits &= bits - 1
    columns, size = np.zeros(n, np.int64), n // 2
    while size:
        for position in range(size):
            columns[size + position] = checks[n - size + position]
        for stage in range(lowest_bit(size)):
            for position in range(size):
                if position >> stage & 1:
                    columns[size + position] ^= columns[size + (position ^ 1 << stage)]
        size //= 2
    return columns


@inlined
def add_power(tally: Integers, weight: int, exponent: int) -> bool:
    """Add 2^`exponent` to a count, unless the exponent is negative."""
    if exponent >= 0:
        tally[weight, exponent // LIMB_BITS] += 1 << exponent % LIMB_BITS
    return True


@inlined
def _census(path: Path, first: int, size: int, slack: int) -> tuple[int, int, int, int]:
    """How many positions cost nothing, and how many more a third, a half or all of the slack."""
    unknown = cheap = paired = affordable = 0
    for at in range(first, first + size // LANES):
        costs = as_floats(load(path.llrs, at) & MAGNITUDE)
        unknown += ones(top_bits(costs < floats(1)))
        cheap += ones(top_bits(costs < floats(slack // 3 + 1)))
        paired += ones(top_bits(costs < floats(slack // 2 + 1)))
        affordable += ones(top_bits(costs < floats(slack + 1)))
    return unknown, cheap - unknown, paired - unknown, affordable - unknown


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
        nullity += column == 0
        pivot, later = column & -column, syndromes[index + 1 : count]
        for other in range(len(later)):
            later[other] ^= column if later[other] & pivot else 0
    return nullity


@inlined
def _tally_flips(endings: Endings, first: int, last: int, tally: Integers, doublings: int) -> bool:
    """Tally by their cost the sets of up to two positions whose syndromes add up to the last one.

    `tally` reaches to the slack. With negative `doublings`, only say whether there is such a set.
    """
    syndromes, costs, slack, found = endings.syndromes, endings.costs, len(tally) - 1, False
    if not syndromes[last]:
        found = add_power(tally, 0, doublings)
    for one in range(first, last):
        rest = syndromes[last] ^ syndromes[one]
        if not rest:
            found = add_power(tally, costs[one], doublings)
        for two in range(first, last if 2 * costs[one] <= slack else 0):
            if syndromes[two] != rest or costs[one] + costs[two] > slack:
                continue
            if (costs[one], one) < (costs[two], two):  # a pair counts at its cheaper position
                found = add_power(tally, costs[one] + costs[two], doublings)
    return found


@inlined
def settle(
    tree: Tree, path: Path, endings: Endings, row: int, tally: Integers, doublings: int
) -> bool:
    """Try to count each way to end a path 2^`doublings` times, in a `tally` of the added weights.

    With negative `doublings`, it only tries to show that there is none.
    """
    size, slack = len(tree.free) - row, len(tally) - 1
    first = place(tree, lowest_bit(size), row)
    unknown, cheap, paired, affordable = _census(path, first, size, slack)
    if cheap or unknown > _MOST_UNKNOWNS or affordable > _MOST_PAIRED:
        return False
    encode_node(path, lowest_bit(size), row)
    _gather(path, endings, first, size, slack, unknown)
    last, counts = unknown + affordable, doublings >= 0 and size <= endings.longest_exact
    nullity = _eliminate(endings.syndromes, unknown, last + 1)
    path.work[0] += size // LLRS_PER_STEP + (unknown * last + paired * affordable) // _SUMS_PER_STEP
    found = _tally_flips(endings, unknown, last, tally, doublings + nullity if counts else -1)
    return counts or not found
