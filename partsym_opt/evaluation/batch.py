"""One batch of frames through its decoders."""

import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from partsym_opt.codes.base import Code
from partsym_opt.codes.crc import crc_of
from partsym_opt.decoders.plugged import Plugged
from partsym_opt.decoders.protocol import ML_WRONG, Decoder
from partsym_opt.decoders.table import decoder_for
from partsym_opt.evaluation.bit_errors import DETAILS, details
from partsym_opt.evaluation.counts import Counts
from partsym_opt.evaluation.one_pass import one_pass, takes_one_pass
from partsym_opt.evaluation.transmission import Transmission
from partsym_opt.evaluation.uniform import SHARING

# By decoder and point, the outcome of each frame. With `bit_errors`, its DETAILS instead.
Outcomes = dict[tuple[str, float], NDArray[Any]]
CountsAtCuts = dict[tuple[str, float], dict[int, Counts]]  # from the first frame up to each cut


@dataclass(frozen=True)
class Batch:
    """Frames `first` to `last` - 1, for each decoder at its ascending points.

    `cuts` are the frames in between, ascending, at which the counts are wanted too.
    """

    code: Code
    channel: str
    seed: int
    first: int
    last: int
    points: dict[str, list[float]]
    plugged: Mapping[str, Plugged] = field(default_factory=dict)
    cuts: Sequence[int] = ()
    bit_errors: bool = False


def decoder_of(code: Code, name: str, channel: str, plugged: Mapping[str, Plugged]) -> Decoder:
    """Ours work on the mother code, and a user's own on the code as it is sent."""
    if name in plugged:
        return plugged[name].decoder_for(code)
    return decoder_for(code.mother, name, channel)


def run_batch(batch: Batch) -> Outcomes:
    decoders = {
        name: decoder_of(batch.code, name, batch.channel, batch.plugged) for name in batch.points
    }
    first = batch.first - batch.first % SHARING
    is_plain = not (batch.bit_errors or batch.plugged)
    if is_plain and takes_one_pass(batch.code, batch.channel, list(decoders)):
        span = batch.seed, first, batch.last - first
        return {
            ("sc", point): one_pass(batch.code, point, *span)[batch.first - first :]
            for point in batch.points["sc"]
        }
    frames = Transmission(batch.code, batch.channel, batch.seed, first)
    outcomes = {
        name: np.empty((len(points), batch.last - first), DETAILS if batch.bit_errors else np.uint8)
        for name, points in batch.points.items()
    }
    for chunk in frames.chunks(batch.last - first):
        for name, decoder in decoders.items():
            if batch.bit_errors:
                found = details(decoder, batch.code.mother, frames, batch.points[name])
            else:
                found = decoder.outcomes(frames, batch.points[name])
            outcomes[name][:, chunk] = found
    return {
        (name, point): row[batch.first - first :]
        for name, rows in outcomes.items()
        for point, row in zip(batch.points[name], rows, strict=True)
    }


def count_batch(batch: Batch) -> tuple[CountsAtCuts, float]:
    """A worker's job. It returns counts, as the outcomes are far larger, and its seconds."""
    start = time.perf_counter()
    cuts = [batch.first, *batch.cuts, batch.last]
    parts = [slice(*ends) for ends in pairwise(cut - batch.first for cut in cuts)]
    found = {}
    for place, row in run_batch(batch).items():
        counts = (_counted(row[part], batch.code) for part in parts)
        sums = accumulate(counts, Counts.plus, initial=Counts())
        found[place] = dict(zip(cuts, sums, strict=True))
    return found, time.perf_counter() - start


def _counted(row: NDArray[Any], code: Code) -> Counts:
    if row.dtype != DETAILS:
        return Counts(len(row), int(np.count_nonzero(row)), int(np.count_nonzero(row == ML_WRONG)))
    bits = row["wrong_bits"].astype(np.int64)
    return _counted(row["outcome"], code)._replace(
        bit_errors=int(bits.sum()),
        bit_error_squares=int(bits @ bits),
        undetected=int(row["undetected"].sum()) if crc_of(code) else None,
    )
