"""SC alone in Gaussian noise, from the random bits to the verdict in one compiled loop.

SC is so quick that a `Transmission` would spend a sixth of the time on calls from Python and on
fetching its chunks from a far cache. Here the same kernels take turns on one group of frames.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from partsym_opt.codes.base import Code
from partsym_opt.codes.binary import Bits
from partsym_opt.decoders.kernels.cancellation import decode_ensemble
from partsym_opt.decoders.kernels.compiling import LANES, kernel
from partsym_opt.decoders.kernels.layout import Llrs, Words, aligned, padded, words_for
from partsym_opt.decoders.kernels.simd import Array
from partsym_opt.decoders.kernels.workspace import Plan, Work
from partsym_opt.decoders.walker import Walker
from partsym_opt.evaluation.laws import law_of
from partsym_opt.evaluation.laws.awgn import Gaussian
from partsym_opt.evaluation.noise import encode, gaussian_llrs, judge
from partsym_opt.evaluation.patterns import rescale, rescaling_of
from partsym_opt.evaluation.transmission import encoder_of
from partsym_opt.evaluation.uniform import FOR_BITS, SHARING, draw, stream

_SHORTEST = 64  # a stream makes two rows at a time, and a row has the random bits of 32 positions


class _Group(NamedTuple):
    """Room for one group of frames."""

    draws: Words  # the random bits, as the stream gives them
    quads: Words  # the same, with a row for each run of frames
    sent: Words
    llrs: Llrs
    decided: Words

    @classmethod
    def of(cls, n: int) -> "_Group":
        draws, sent, decided = aligned((3, 1, words_for(n), LANES))
        quads = aligned((LANES // SHARING, n // 4))
        return cls(draws, quads, sent, aligned((1, n, LANES), np.float32), decided)


@kernel
def _run(
    streams: Array, encoder: Array, law: Array, plan: Plan, work: Work, group: _Group, out: Array
) -> None:
    (bits, noise), (mask, checks), (draws, quads, sent, llrs, decided) = streams, encoder, group
    (sigma, rescaling), flat = law, llrs.reshape(1, -1)
    for first in range(0, len(out), LANES):
        draw(bits, draws)
        for word in range(len(mask)):
            for lane in range(LANES):
                quads[lane // SHARING, SHARING * word + lane % SHARING] = draws[0, word, lane]
        encode(quads, mask, checks, llrs.shape[1], sent)
        gaussian_llrs(noise, sent, sigma, llrs)
        rescale(llrs, sent, rescaling)
        decode_ensemble(flat, plan, None, work, decided)
        judge(llrs, sent, decided, out[first:])


@lru_cache(maxsize=64)
def _plan(code: Code) -> Plan:
    return Walker(code, lists=False, twigs=True).plan


def takes_one_pass(code: Code, channel: str, decoders: list[str]) -> bool:
    is_gaussian = isinstance(law_of(channel, 0, 1), Gaussian)
    return is_gaussian and decoders == ["sc"] and code.mother.n >= _SHORTEST


def one_pass(code: Code, point: float, seed: int, first: int, count: int) -> Bits:
    """The outcomes of `count` frames from `first` on, which is a multiple of eight."""
    law, mother = Gaussian(point, code.k / code.n), code.mother
    n, run, outcomes = mother.n, first // SHARING, np.empty(padded(count), np.uint8)
    streams = stream(seed, words_for(n), run, FOR_BITS), stream(seed, n, run)
    noise = law.sigma, rescaling_of(code, law)
    _run(streams, encoder_of(mother), noise, _plan(mother), Work.of(n), _Group.of(n), outcomes)
    return outcomes[:count]
