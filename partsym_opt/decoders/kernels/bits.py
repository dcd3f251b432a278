"""Bits packed along each lane. A row of 32 positions is `blocks` vectors, one after the other.

A node of the decoding tree is given by its first position and its size. One of fewer than 32
positions shares its word with its neighbours.
"""

from partsym_opt.decoders.kernels.compiling import rolled
from partsym_opt.decoders.kernels.schedule import Step
from partsym_opt.decoders.kernels.simd import Array, Vector, count_ones, load, store, words


@rolled
def field(start: int, size: int) -> int:
    """The bits of a word that belong to a node."""
    return ((1 << min(size, 32)) - 1) << (start & 31)


@rolled
def vectors_of(start: int, size: int, blocks: int) -> range:
    return range((start >> 5) * blocks, ((start + size + 31) >> 5) * blocks)


@rolled
def bit_at(positions: Vector, word: int) -> Vector:
    """For each lane's position, its bit within this word, or none if it lies in another."""
    return (positions >> 5 == word) & words(1) << (positions & 31)


@rolled
def ending_at(bits: Array, end: int) -> Vector:
    """The bits before position `end` in its word, moved so that the last is the top bit."""
    return load(bits, (end - 1) >> 5) << (-end & 31)


@rolled
def write(bits: Array, at: int, place: int, values: Vector) -> None:
    """Replace the bits of one vector that the field `place` marks."""
    store(bits, at, load(bits, at) & ~place | values & place)


@rolled
def clear(bits: Array, start: int, size: int, blocks: int) -> None:
    for at in vectors_of(start, size, blocks):
        write(bits, at, field(start, size), words(0))


@rolled
def add_right(bits: Array, start: int, size: int, blocks: int, kept: int) -> None:
    """Add a node's right neighbour to those of its own bits that are `kept`: all, or none."""
    if size >= 32:
        for at in vectors_of(start, size, blocks):
            store(bits, at, load(bits, at) & kept ^ load(bits, at + (size >> 5) * blocks))
        return
    first = (start >> 5) * blocks
    for at in range(first, first + blocks):
        write(bits, at, field(start, size), load(bits, at) & kept ^ load(bits, at) >> size)


@rolled
def transform(source: Array, target: Array, start: int, size: int, blocks: int) -> None:
    """The polar transform of a node, which may be in place. It is its own inverse."""
    for at in vectors_of(start, size, blocks):
        word, lower = load(source, at), 0xFFFF
        for stage in range(5):
            half = 16 >> stage
            word ^= word >> half & (lower if half < size else 0)
            lower ^= lower << (half >> 1)
        write(target, at, field(start, size), word)
    half = 32
    while half < size:
        for left in range(start, start + size, 2 * half):
            add_right(target, left, half, blocks, -1)
        half *= 2


@rolled
def precode(inputs: Array, checks: Array, first: int, last: int, block: int, blocks: int) -> Vector:
    """Give some dynamic frozen rows their values. Return 1 in the lanes where that changed any."""
    rows, sets = checks
    changed = words(0)
    for check in range(first, last):
        total = words(0)
        for word in range((rows[check] >> 5) + 1):
            total ^= load(inputs, word * blocks + block) & sets[check, word]
        wrong, at = count_ones(total) & 1, (rows[check] >> 5) * blocks + block
        store(inputs, at, load(inputs, at) ^ wrong << (rows[check] & 31))
        changed |= wrong
    return changed


@rolled
def force(inputs: Array, checks: Array, step: Step, bits: Array) -> None:
    """The bits of a node without information rows, from the inputs that came before it."""
    precode(inputs, checks, step.first_check, step.end_check, 0, 1)
    transform(inputs, bits, step.start, step.size, 1)


@rolled
def permuted_word(bits: Array, order: Array, word: int) -> Vector:
    """One word of the bits whose position p is position order[p] of the given ones."""
    result = words(0)
    for at in range(min(32 * word + 32, len(order)) - 1, 32 * word - 1, -1):
        result = result << 1 | load(bits, order[at] >> 5) >> (order[at] & 31) & 1
    return result
