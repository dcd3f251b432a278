"""The wrong payload bits of each frame, and whether its error went undetected."""

from collections.abc import Sequence
from functools import lru_cache, reduce
from operator import or_
from typing import Any

import numpy as np
from numpy.typing import NDArray

from partsym_opt.codes.base import Code, syndromes
from partsym_opt.codes.binary import Bits, echelon, polar_transform, to_ints
from partsym_opt.decoders.erasure import ERASED, ErasureDecoder, MLDecoder
from partsym_opt.decoders.kernels.layout import frames_of
from partsym_opt.decoders.protocol import Decisions, Decoder, JudgingDecoder, WordDecoder
from partsym_opt.evaluation.transmission import Transmission
from partsym_opt.limits import MAX_PROJECTIONS_M, require_m

DETAILS = np.dtype([("outcome", np.uint8), ("wrong_bits", np.uint32), ("undetected", np.bool_)])


def require_countable(decoder: Decoder) -> None:
    """Finding the open bits takes a dense matrix, as large as that of a projection."""
    if isinstance(decoder, ErasureDecoder):
        require_m(decoder.code.m, MAX_PROJECTIONS_M, "the bit errors of an erasure decoder")


def details(
    decoder: Decoder, mother: Code, frames: Transmission, points: Sequence[float]
) -> NDArray[Any]:
    """As `decoder.outcomes`, but with the DETAILS of each frame."""
    found = np.zeros((len(points), frames.count), DETAILS)
    if isinstance(decoder, ErasureDecoder):
        found["outcome"] = decoder.outcomes(frames, points)
        for row, point in zip(found, points, strict=True):
            if len(failed := np.flatnonzero(row["outcome"])):
                erased = frames_of(frames.llrs(point))[failed] == 0
                row["wrong_bits"][failed] = _open_bits(decoder, erased)
        return found
    for row, point in zip(found, points, strict=True):
        decided, row["outcome"] = _judged(decoder, frames, point)
        wrong = np.flatnonzero(row["outcome"])
        row["undetected"][wrong] = ~decided.detected[wrong]
        # The payload is linear in the word, so the difference of two words holds its wrong bits.
        packed = np.ascontiguousarray(frames_of(decided.words ^ frames.sent)[wrong])
        flips = np.unpackbits(packed.view(np.uint8), axis=1, count=mother.n, bitorder="little")
        row["wrong_bits"][wrong] = polar_transform(flips)[:, mother.mask].sum(axis=1)
    return found


def _judged(decoder: Decoder, frames: Transmission, point: float) -> tuple[Decisions, Bits]:
    if isinstance(decoder, JudgingDecoder):
        return decoder.judged(frames, point)
    assert isinstance(decoder, WordDecoder)
    decided = decoder.decisions(frames, point)
    return decided, frames.judge(point, decided.words)


def _open_bits(decoder: ErasureDecoder, erased: NDArray[np.bool_]) -> list[int]:
    """For each frame, how many payload bits the decoder leaves open. It never guesses.

    For ML, a bit is open if two codewords that fit what was received differ in it. Any other
    decoder reads a bit as a sum of positions, and leaves it open if one of those is unresolved.
    """
    k, effects = decoder.code.k, _effects(decoder.code)
    counts = []
    for unresolved in decoder.decode(erased * np.uint8(ERASED)).unresolved:
        flips = [effects[position] for position in np.flatnonzero(unresolved).tolist()]
        if isinstance(decoder, MLDecoder):  # keep the sums that break no check
            flips = [flip for top, flip in echelon(flips).items() if top < k]
        counts.append((reduce(or_, flips, 0) % (1 << k)).bit_count())
    return counts


@lru_cache(maxsize=8)
def _effects(code: Code) -> list[int]:
    """What flipping each position changes: the payload in the low k bits, and above it checks."""
    units: Bits = np.eye(code.n, dtype=np.uint8)
    payloads = polar_transform(units.copy())[:, code.mask]
    return to_ints(np.hstack([payloads, syndromes(code, units)[:, ~code.mask]]))
