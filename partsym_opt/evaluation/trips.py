"""A batch's trip to a worker. Only counts come back, as the outcomes would be far larger."""

import time
from bisect import bisect_left
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from partsym_opt.decoders.protocol import ML_WRONG
from partsym_opt.evaluation.batch import Batch, run_batch
from partsym_opt.evaluation.error_rate import Tally
from partsym_opt.evaluation.results_format import Key


class Trip(NamedTuple):
    """`cuts` are the frames at which the counts are wanted, from the batch's first to its last."""

    series: int
    batch: Batch
    cuts: list[int]


class Report(NamedTuple):
    """By decoder and point, the errors and the ML errors before each cut."""

    cuts: list[int]
    counts: dict[tuple[str, float], tuple[list[int], list[int]]]
    seconds: float

    def gain(self, key: Key, first: int, last: int) -> Tally:
        start, end = bisect_left(self.cuts, first), bisect_left(self.cuts, last)
        errors, ml_errors = self.counts[key.decoder, key.point]
        return Tally(last - first, errors[end] - errors[start], ml_errors[end] - ml_errors[start])


def run_trip(trip: Trip) -> Report:
    start = time.perf_counter()
    parts = [slice(*ends) for ends in pairwise(cut - trip.batch.first for cut in trip.cuts)]

    def before_each_cut(flags: np.ndarray) -> list[int]:
        return [0, *accumulate(int(np.count_nonzero(flags[part])) for part in parts)]

    counts = {
        place: (before_each_cut(row), before_each_cut(row == ML_WRONG))
        for place, row in run_batch(trip.batch).items()
    }
    return Report(trip.cuts, counts, time.perf_counter() - start)
