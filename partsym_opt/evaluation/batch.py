"""One batch of frames through its decoders: the task that a worker runs."""

import warnings
from dataclasses import dataclass

import numpy as np

from partsym_opt.codes.binary import Bits
from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.decoders.erasure import ErasureDecoder
from partsym_opt.decoders.kernels.simd import LANES
from partsym_opt.decoders.table import decoder_for
from partsym_opt.errors import InputWarning
from partsym_opt.evaluation.channels import Frames, threshold
from partsym_opt.evaluation.noise import judge

ML_WRONG = 2  # a frame is 0 if right, 1 if wrong, and this if the wrong word is the more likely

_CHUNK = 2**17  # draws at a time, so that they stay in the cache

Outcomes = dict[tuple[str, float], Bits]  # by decoder and point, one for each frame


@dataclass(frozen=True)
class Batch:
    """Frames `first` to `last` - 1, for each decoder at its ascending points."""

    code: MonomialCode
    channel: str
    seed: int
    first: int
    last: int
    points: dict[str, list[float]]


def run_batch(batch: Batch) -> Outcomes:
    with warnings.catch_warnings(action="ignore", category=InputWarning):  # the planner gave them
        decoders = {name: decoder_for(batch.code, name) for name in batch.points}
    first, last = batch.first // LANES, -(-batch.last // LANES)
    frames = Frames(batch.code, batch.seed, first)
    outcomes = {
        name: np.empty((len(points), (last - first) * LANES), np.uint8)
        for name, points in batch.points.items()
    }
    step = max(_CHUNK // (batch.code.n * LANES), 1)
    for start in range(0, last - first, step):
        groups = min(step, last - first - start)
        draws, sent = frames.draws(groups), None
        for name, decoder in decoders.items():
            points, out = batch.points[name], outcomes[name][:, start * LANES :]
            if isinstance(decoder, ErasureDecoder):
                failures = decoder._first_failures(draws, np.array([*map(threshold, points)]))
                out[:, : len(failures)] = (
                    failures <= np.arange(len(points), dtype=np.uint8)[:, None]
                )
                continue
            sent = frames.codewords(groups) if sent is None else sent
            for point, row in zip(points, out, strict=True):
                llrs = frames.llrs(batch.channel, point, draws, sent)
                judge(llrs, sent, decoder._decode_lanes(llrs), row)
    wanted = slice(batch.first - first * LANES, batch.last - first * LANES)
    return {
        (name, point): row[wanted]
        for name, rows in outcomes.items()
        for point, row in zip(batch.points[name], rows, strict=True)
    }
