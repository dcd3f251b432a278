"""One batch of frames through its decoders."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from partsym_opt.codes.base import Code
from partsym_opt.codes.binary import Bits
from partsym_opt.decoders.plugged import Plugged
from partsym_opt.decoders.protocol import Decoder
from partsym_opt.decoders.table import decoder_for
from partsym_opt.evaluation.channels import Transmission
from partsym_opt.evaluation.uniform import SHARING

Outcomes = dict[tuple[str, float], Bits]  # by decoder and point, one for each frame


@dataclass(frozen=True)
class Batch:
    """Frames `first` to `last` - 1, for each decoder at its ascending points."""

    code: Code
    channel: str
    seed: int
    first: int
    last: int
    points: dict[str, list[float]]
    plugged: Mapping[str, Plugged] = field(default_factory=dict)


def decoder_of(code: Code, name: str, plugged: Mapping[str, Plugged]) -> Decoder:
    return plugged[name].decoder_for(code) if name in plugged else decoder_for(code, name)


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
