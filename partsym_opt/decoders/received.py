"""Received words of the erasure channel: as symbols, and as the packed bits that kernels take."""

import numpy as np

from partsym_opt.codes.binary import Bits
from partsym_opt.decoders.kernels.layout import Words, packed

ERASED = 2


def flags_of(words: Bits) -> Words:
    """For each word, a row that flags the known positions and a row of their bits."""
    return packed(np.stack([words != ERASED, words == 1], axis=1))


def restore(words: Bits, unresolved: Words, values: Words) -> None:
    erased, bits = (
        np.unpackbits(rows.view(np.uint8), axis=1, count=words.shape[1], bitorder="little")
        for rows in (unresolved, values & ~unresolved)
    )
    words[:] = ERASED * erased | bits
