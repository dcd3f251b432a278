"""numpy's PCG64DXSM stream of uniform draws, made a vector at a time.

Eight frames share a run of the stream, in which each position takes four numbers of 64 bits. The
generator is a linear congruential one of 128 bits, so each lane can leap over the others' numbers.
"""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from partsym_opt.decoders.kernels.compiling import LANES, inlined, kernel
from partsym_opt.decoders.kernels.layout import Words, aligned
from partsym_opt.decoders.kernels.simd import LONGS, Array, Vector, loader, store

SHARING = 8  # frames to a run
FOR_NOISE, FOR_BITS = 1, 2  # each goes before the seed, and so selects a stream of its own

_MULTIPLIER = 0xDA942042E4DD58B5
_SIGNED_MULTIPLIER = _MULTIPLIER - 2**64
_LOW = 0xFFFFFFFF

_STRIDE = 8  # the numbers of two positions, which fill one vector
_STEP_HIGH, _STEP_LOW = map(np.uint64, divmod(pow(_MULTIPLIER, _STRIDE, 2**128), 2**64))
_STEP_TOP, _STEP_BOTTOM = divmod(int(_STEP_LOW), 2**32)

Longs = NDArray[np.uint64]


_load = loader(LONGS)


@lru_cache(maxsize=256)
def _leap(steps: int) -> tuple[int, int]:
    """So many steps make a state s into a s + b c, where c is the increment. Return a and b."""
    power = pow(_MULTIPLIER, steps, (_MULTIPLIER - 1) << 128)
    return power % 2**128, (power - 1) // (_MULTIPLIER - 1)


def _halves(numbers: list[int]) -> list[list[int]]:
    return [[number >> shift & (2**64 - 1) for number in numbers] for shift in (0, 64)]


def stream(seed: int, n: int, first: int, purpose: int = FOR_NOISE) -> Longs:
    """The lanes' states at the run `first`, and their leaps to the next positions and group."""
    seeded = np.random.PCG64DXSM([purpose, seed]).advance(first * 4 * n).state["state"]
    state, increment = seeded["state"], seeded["inc"]
    runs = LANES // SHARING
    offsets = [
        4 * (position + run * n) + at
        for position in (0, 1)
        for run in range(runs)
        for at in range(4)
    ]
    rows = _halves([scale * state + shift * increment for scale, shift in map(_leap, offsets)])
    for scale, shift in map(_leap, (_STRIDE, (runs - 1) * 4 * n)):
        rows += _halves([scale] * LANES) + _halves([shift * increment] * LANES)
    return np.array(rows, np.uint64)


@inlined
def _advance(low: Vector, high: Vector, leap: Array) -> tuple[Vector, Vector]:
    """One multiplication and one addition, modulo 2^128."""
    by_low, by_high, plus_low, plus_high = leap
    first = (low & _LOW) * (by_low & _LOW) + (plus_low & _LOW)
    second = (low >> 32) * (by_low & _LOW) + (first >> 32) + (plus_low >> 32)
    third = (low & _LOW) * (by_low >> 32) + (second & _LOW)
    carried = (low >> 32) * (by_low >> 32) + (second >> 32) + (third >> 32)
    return third << 32 | first & _LOW, high * by_low + (low * by_high + plus_high + carried)


@inlined
def _step(low: Vector, high: Vector, plus_low: Vector, plus_high: Vector) -> tuple[Vector, Vector]:
    """`_advance` to the next two positions, in three quarters of the operations.

    What the lowest product adds to `middle` is below 2^32, and the new `low` shows where it led.
    So rounding up gives the same carry without it. Nothing overflows, as the halves of this
    multiplier add up to well below 2^32.
    """
    bottom, top, new_low = low & _LOW, low >> 32, low * _STEP_LOW + plus_low
    middle = bottom * _STEP_TOP + top * _STEP_BOTTOM + ((plus_low >> 32) + _LOW)
    carried = top * _STEP_TOP + (middle - (new_low >> 32) >> 32)
    return new_low, high * _STEP_LOW + (low * _STEP_HIGH + plus_high + carried)


@inlined
def _leap_at(state: Array, row: int) -> Array:
    return _load(state, row), _load(state, row + 1), _load(state, row + 2), _load(state, row + 3)


@inlined
def draw_rows(state: Array, draws: Array, first: int, count: int) -> None:
    """Fill an even number of rows with the next draws of this group."""
    low, high, (_, _, plus_low, plus_high) = _load(state, 0), _load(state, 1), _leap_at(state, 2)
    for pair in range(first >> 1, (first + count) >> 1):
        mixed = (high ^ high >> 32) * _SIGNED_MULTIPLIER
        store(draws, pair, (mixed ^ mixed >> 48) * (low | 1))
        low, high = _step(low, high, plus_low, plus_high)
    store(state, 0, low)
    store(state, 1, high)


@inlined
def next_group(state: Array) -> None:
    low, high = _advance(_load(state, 0), _load(state, 1), _leap_at(state, 6))
    store(state, 0, low)
    store(state, 1, high)


@kernel
def draw(state: Array, draws: Array) -> None:
    """Fill `draws` from the stream, and move the stream on."""
    n = draws.shape[1]
    for group in range(len(draws)):
        draw_rows(state, draws, group * n, n)
        next_group(state)


class Draws:
    """The uniform numbers of one chunk of frames at a time, drawn only when they are needed."""

    def __init__(self, seed: int, width: int, first: int, groups: int) -> None:
        self._state = self._start = stream(seed, width, first // SHARING)
        self._buffer = aligned((groups, width, LANES), zero=False)

    def begin(self, groups: int) -> None:
        self._start, self._groups, self._drawn = self._state, groups, False

    def end(self) -> None:
        if self._state is self._start:  # nothing has moved the stream on
            draw(self.stream(), self._buffer[: self._groups])

    def stream(self) -> Longs:
        """The stream at the start of this chunk. Drawing from it leaves it at the next one."""
        self._state = self._start.copy()
        return self._state

    @property
    def uniform(self) -> Words:
        draws: Words = self._buffer[: self._groups]
        if not self._drawn:
            draw(self.stream(), draws)
            self._drawn = True
        return draws
