"""Successive cancellation that names each bit it cannot resolve as an unknown, and goes on.

A form is a sum of unknowns, one to each of the low 31 bits of a word. Its top bit says that it is
erased, and then the others mean nothing. Wherever the code fixes a bit that is not erased, the two
forms make an equation. The codewords that fit a frame are exactly the solutions of its equations.

One walk follows a slice of 31 unknowns in each lane. The lanes may hold different frames, or
different slices of one frame.
"""

from partsym_opt.decoders.kernels.compiling import LANES, inlined, kernel
from partsym_opt.decoders.kernels.schedule import (
    COMBINE,
    COPY_RIGHT,
    DYNAMIC,
    FREE,
    LEFT,
    REMEMBER,
    RIGHT,
    RIGHT_OF_FROZEN,
)
from partsym_opt.decoders.kernels.simd import (
    MAGNITUDE,
    SIGN,
    Array,
    Vector,
    load,
    select,
    store,
    top_bits,
    words,
)

SLICE = 31


@inlined
def _sum(a: Vector, b: Vector) -> Vector:
    return (a ^ b) & MAGNITUDE | (a | b) & SIGN


@inlined
def _equate(equations: Array, rows: int, form: Vector) -> int:
    """Note that a form is zero. The row is kept unless it is erased in every lane."""
    store(equations, rows, select(form, 0, form))
    return rows + int(top_bits(form) != (1 << LANES) - 1)


@inlined
def _transform(source: Array, target: Array, start: int, size: int) -> None:
    for at in range(start, start + size):
        store(target, at, load(source, at))
    half = 1
    while half < size:
        for pair in range(size // 2):
            at = start + pair + (pair & -half)
            store(target, at, load(target, at) ^ load(target, at + half))
        half *= 2


@inlined
def _precode(inputs: Array, terms: Array, step: Array) -> None:
    """The inputs of a node without information rows, from those that came before it."""
    rows, ends, sources = terms
    for at in range(step[2], step[2] + step[1]):
        store(inputs, at, words(0))
    for check in range(step[3], step[4]):
        total = words(0)
        for source in sources[ends[check] : ends[check + 1]]:
            total ^= load(inputs, source)
        store(inputs, rows[check], total)


@kernel
def walk(steps: Array, terms: Array, forms: Array, numbers: Array, equations: Array) -> int:
    """Follow the schedule from the channel's forms in `forms[1]`. Return how many equations arose.

    The smaller nodes take `forms[0]`, the codeword is left in `forms[2]`, and `forms[3]` keeps the
    transform's inputs. `numbers` holds the bit that each lane's next unknown takes, and counts on.
    An unknown whose number is outside the slice is left out.
    """
    bits, inputs, number, rows = forms[2], forms[3], load(numbers, 0), 0
    for step in steps:
        operation, size, start = step[0], step[1], step[2]
        if operation == LEFT:
            for at in range(size, 2 * size):
                store(forms, at, _sum(load(forms, at + size), load(forms, at + 2 * size)))
        elif operation == RIGHT:
            for at in range(size, 2 * size):
                a, b = load(forms, at + size), load(forms, at + 2 * size)
                store(forms, at, select(b, a ^ load(bits, start + at - size), b))
        elif operation == COMBINE:
            for at in range(start, start + size):
                store(bits, at, load(bits, at) ^ load(bits, at + size))
        elif operation == RIGHT_OF_FROZEN:
            for at in range(size, 2 * size):
                a, b = load(forms, at + size), load(forms, at + 2 * size)
                rows = _equate(equations, rows, _sum(a, b))
                store(forms, at, select(b, a, b))
        elif operation == COPY_RIGHT:
            for at in range(start, start + size):
                store(bits, at, load(bits, at + size))
        elif operation == FREE:
            for at in range(size):
                form, unknown = load(forms, size + at), (number < SLICE) & words(1) << (number & 31)
                store(bits, start + at, select(form, unknown, form))
                number += form >> 31
        elif operation == REMEMBER:
            _transform(bits, inputs, start, size)
        else:
            if operation == DYNAMIC:
                _precode(inputs, terms, step)
                _transform(inputs, bits, start, size)
            for at in range(size):
                fixed = load(bits, start + at) if operation == DYNAMIC else words(0)
                rows = _equate(equations, rows, load(forms, size + at) ^ fixed)
                store(bits, start + at, fixed)
    store(numbers, 0, number)
    return rows
