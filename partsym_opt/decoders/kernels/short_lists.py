"""The forks of several lists side by side in one vector, each in `span` lanes.

At a fork, each path offers a candidate with one more bit flipped. The best candidate takes the lane
of the worst path, the next best that of the next worst, and so on while that is a gain. Among
equals, the lower lane comes first. Whatever is dropped is a doubt: a longer list might keep it.
"""

from partsym_opt.decoders.kernels.bits import bit_at, vectors_of
from partsym_opt.decoders.kernels.compiling import LANE_BITS, rolled
from partsym_opt.decoders.kernels.nodes import least_magnitude, strike
from partsym_opt.decoders.kernels.schedule import Step
from partsym_opt.decoders.kernels.simd import (
    Vector,
    as_floats,
    as_words,
    greater,
    lane_numbers,
    lesser,
    load,
    permute,
    select,
    store,
    top_bits,
    words,
)
from partsym_opt.decoders.kernels.workspace import Paths, Shape, State


@rolled
def _across(values: Vector, distance: int) -> Vector:
    """As the distance runs from 1 to span - 1, each lane meets each other lane of its list."""
    return permute(values, lane_numbers() ^ distance)


@rolled
def _greatest_of_list(values: Vector, span: int) -> Vector:
    for level in range(LANE_BITS):
        if 1 << level < span:
            values = greater(values, _across(values, 1 << level))
    return values


@rolled
def _partners(candidate: Vector, metric: Vector, span: int) -> Vector:
    """For the lane of the i-th worst path, the lane of the i-th best candidate. Masks are -1."""
    lanes = lane_numbers()
    better = worse = words(0)  # how many candidates come before this one, and how many paths
    for level in range(LANE_BITS):
        if 1 << level < span:
            loses_ties = lanes >> level & 1  # at these distances, the other lane is the lower
            for distance in range(1 << level, 2 << level):
                better -= _across(candidate, distance) < candidate + loses_ties
                worse -= metric < _across(metric, distance) + loses_ties
    partner = lanes
    for level in range(LANE_BITS):
        if 1 << level < span:
            for distance in range(1 << level, 2 << level):
                partner = select(_across(better, distance) == worse, lanes ^ distance, partner)
    return partner


@rolled
def fork_short(step: Step, shape: Shape, paths: Paths, state: State) -> bool:
    """Try to flip each hard decision of a node, the weakest first. Return whether a path moved."""
    lanes, span, moved = lane_numbers(), shape.span, False
    in_list = lanes & (span - 1) < shape.size
    metric, limit, doubt = load(state.metric, 0), load(state.limit, 0), load(state.doubt, 0)
    origin, weakest = lanes, least_magnitude(paths.llrs, step.size)
    for _ in range(step.size):
        worst = _greatest_of_list(metric & in_list, span)
        candidate = as_words(as_floats(metric) + as_floats(permute(weakest, origin)))
        if not top_bits(candidate < lesser(worst, limit)):
            doubt = lesser(doubt, candidate)
            break  # the later flips cost still more
        partner = _partners(candidate, metric & in_list, span)
        offer = permute(candidate, partner)
        taken = offer < metric & in_list
        doubt = lesser(doubt, select(taken, metric, offer))
        metric = select(taken, offer, metric)
        source, moved = select(taken, partner, lanes), True
        origin = permute(origin, source)
        place, weakest = strike(paths.llrs, step.size, weakest)
        flipped = permute(place, origin) + step.start
        for word in vectors_of(step.start, step.size, 1):
            bits = permute(load(paths.bits, word), source)
            store(paths.bits, word, bits ^ bit_at(flipped, word) & taken)
    store(state.metric, 0, metric)
    store(state.origin, 0, origin)
    store(state.doubt, 0, doubt)
    return moved
