"""A profile's error rate by calculation: what ML would lose, plus the loss of the right path.

Both parts are scaled to what the race has measured for the leader. See models/estimates.md.
"""

from math import exp, log
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from partsym_opt.evaluation.error_rate import ErrorRate
from partsym_opt.evaluation.laws.base import Law
from partsym_opt.tuning.layouts import Flags, Integers, Layout
from partsym_opt.tuning.losing import RIVALS_PER_PATH, HardFrames
from partsym_opt.tuning.spectra import HEAVIEST, RowCosts

_FAINTEST = 1e-8  # words whose chance is below this share of the error rate are left out
_UNION_POWER = 0.8  # the ML rate grows like this power of the union estimate, which overcounts
_UNION_SHARE = 0.25  # with good constraints, the ML rate is seldom a smaller share of it
_LEAST_LOSS = 0.03  # of the errors are put down to the list, so that it is never ignored
_TELLING_LOSSES = 300  # with fewer among the frames drawn, a shorter list stands in
_ROOMS = 1e-3, 1e8  # in rivals
_TINY = 1e-300


def heaviest_weight(law: Law, fer: float) -> int:
    """The greatest weight whose words can matter at this error rate."""
    faint = law.log_confusion(np.arange(1, HEAVIEST + 1)) < log(fer * _FAINTEST)
    return int(faint.argmax()) + 1 if faint.any() else HEAVIEST


class Estimate(NamedTuple):
    """The error rate is `ml_scale` times a power of the union estimate, plus the scaled loss."""

    layout: Layout
    costs: RowCosts
    frames: HardFrames | None  # None for a decoder that follows no path
    ml_scale: float
    loss_scale: float
    room: float

    def score(self, levels: Integers, lean: float, tolerance: float) -> float:
        """`lean` weighs the ML part. `tolerance` is how many words that are too light may be left
        for the constraints to remove before the score doubles.
        """
        shares = self.costs.shares(levels)
        rate: float = (
            lean * self.ml_scale * float((shares * self.costs.union).sum()) ** _UNION_POWER
        )
        if self.frames is not None:
            rate += self.loss_scale * self.frames.loss(self.layout.mask(levels), self.room)
        return (rate + _TINY) * (1 + float((shares * self.costs.too_light).sum()) / tolerance)


def fitted(
    layout: Layout,
    costs: RowCosts,
    frames: HardFrames | None,
    levels: Integers,
    paths: int,
    measured: ErrorRate | None,
    fer: float,
) -> Estimate:
    """The estimate that gives the `measured` rate for these levels.

    Without a measurement, the union estimate is taken to be right at about the rate `fer`.
    """
    union = float((costs.shares(levels) * costs.union).sum()) + _TINY
    union_share = _UNION_SHARE / 2**layout.crc_bits
    if frames is None:
        return Estimate(layout, costs, None, 1, 0, 0)
    mask = layout.mask(levels)
    if measured is None:
        ml_scale = fer * (2 * union_share / fer) ** _UNION_POWER
        loss = frames.loss(mask, RIVALS_PER_PATH * paths)
    else:
        fer = (measured.errors + 1) / measured.frames
        # Ties are not counted among the ML errors, and on some channels they are all there is.
        ml = max((measured.ml_errors + 1) / measured.frames, min(union_share * union, fer / 2))
        ml_scale, loss = ml / union**_UNION_POWER, max(fer - ml, _LEAST_LOSS * fer)
    room = _room_for(frames, mask, max(loss, _TELLING_LOSSES / frames.drawn))
    return Estimate(layout, costs, frames, ml_scale, loss / (frames.loss(mask, room) + _TINY), room)


def _room_for(frames: HardFrames, mask: Flags, loss: float) -> float:
    least, most = _ROOMS
    if frames.loss(mask, least) <= loss:
        return least
    if frames.loss(mask, most) >= loss:
        return most
    return exp(brentq(lambda x: frames.loss(mask, exp(x)) - loss, log(least), log(most), xtol=0.01))
