"""One batch of frames through its decoders."""

import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, pairwise

import numpy as np

from partsym_opt.codes.base import Code
from partsym_opt.codes.binary import Bits
from partsym_opt.decoders.plugged import Plugged
from partsym_opt.decoders.protocol import ML_WRONG, Decoder
from partsym_opt.decoders.table import decoder_for
from partsym_opt.evaluation.channels import Transmission
from partsym_opt.evaluation.counts import Counts
from partsym_opt.evaluation.uniform import SHARING

Outcomes = dict[tuple[str, float], Bits]  # by decoder and point, one for each frame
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


def decoder_of(code: Code, name: str, plugged: Mapping[str, Plugged]) -> Decoder:
    return plugged[name].decoder_for(code) if name in plugged else decoder_for(code.mother, name)


def run_batch(batch: Batch) -> Outcomes:
    decoders = {name: decoder_of(batch.code, name, batch.plugged) for name in batch.points}
    first = batch.first - batch.first % SHARING
    frames = Transmission(batch.code, batch.channel, batch.seed, first)
    outcomes = {
        name: np.empty((len(points), batch.last - first), np.uint8)
        for name, points in batch.points.items()
    }
    for chunk in frames.chunks(batch.last - first):
        for name, decoder in decoders.items():
            outcomes[name][:, chunk] = decoder.outcomes(frames, batch.points[name])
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
        sums = accumulate((_counted(row[part]) for part in parts), Counts.plus, initial=Counts())
        found[place] = dict(zip(cuts, sums, strict=True))
    return found, time.perf_counter() - start


def _counted(outcomes: Bits) -> Counts:
    errors, ml_errors = np.count_nonzero(outcomes), np.count_nonzero(outcomes == ML_WRONG)
    return Counts(len(outcomes), int(errors), int(ml_errors))
