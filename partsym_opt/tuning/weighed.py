"""Codes whose rows are chosen by weighing their reliability against their lightest words."""

import random
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from partsym_opt.codes.base import Code
from partsym_opt.codes.convolution import convolved
from partsym_opt.codes.crc import CrcCode
from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.codes.reliability import Floats
from partsym_opt.proving.formulations.model import Deadline
from partsym_opt.proving.formulations.weighted import cheapest_rows
from partsym_opt.proving.problem.classes import representatives
from partsym_opt.proving.problem.instance import pose
from partsym_opt.tuning.candidate import Recipe
from partsym_opt.tuning.goal import Goal

_MAX_MARGIN = _MAX_WEIGHT = 16
_SPREAD = 9.0  # costs count from exp(-this) to exp(this) times that of the k-th cheapest row


@dataclass(frozen=True)
class Weighed(Recipe):
    """docs/tuning.md explains each setting. Without `blocks`, no symmetry is asked for."""

    blocks: tuple[int, ...] = ()
    margin: int = 0  # in half decibels
    weight: int = 0  # of the lightest words: none for 0, and else 10^(weight/2 - 1)
    crc: int = 0
    taps: int = 0  # the seed of a convolution, or 0 for none
    extra: int = 0  # rows that are chosen too, and then left to the convolution
    jitter: int = 0  # the seed of random factors on the costs, or 0 for none

    def build(self, goal: Goal, seconds: float) -> Code | None:
        size = goal.k + self.crc + self.extra
        if size > goal.n or max(abs(self.margin), abs(self.weight)) > _MAX_MARGIN:
            return None
        costs = self._log_costs(goal)
        rows: tuple[int, ...] | None = tuple(np.argsort(costs, kind="stable")[:size].tolist())
        if self.blocks:
            relative = np.clip(costs - np.sort(costs)[size - 1], -_SPREAD, _SPREAD)
            whole = np.exp(relative + _SPREAD).round().astype(np.int64).tolist()
            instance = pose(goal.m, None, None, size, blocks=self.blocks)
            rows = cheapest_rows(instance, whole, Deadline(seconds))
        if rows is None:
            return None
        code = MonomialCode(goal.m, rows)
        if self.taps:
            return self._convolved(code.mask.copy())
        return CrcCode(code, f"crc{self.crc}") if self.crc else code

    def _log_costs(self, goal: Goal) -> Floats:
        costs = goal.log_costs(self.margin / 2, 10 ** (self.weight / 2 - 1) if self.weight else 0)
        if not self.jitter:
            return costs
        draw = random.Random(self.jitter)
        spread = draw.uniform(0.5, 2.5)
        factors = np.array([draw.uniform(-spread, spread) for _ in costs])
        costs += factors[representatives(self.blocks)] if self.blocks else factors
        return costs

    def _convolved(self, mask: NDArray[np.bool_]) -> Code | None:
        """The extra rows become checks on all before them. The last of the lightest serve best."""
        length = len(mask) >> (self.blocks[-1] if self.blocks else 0)
        spare = mask.copy()
        if self.blocks:  # the inner codes must stay nested, so only the largest may shrink
            spare[:-length] = False
            spare[-length:] &= ~mask[-2 * length : -length]
        rows = sorted(np.flatnonzero(spare).tolist(), key=lambda row: (row.bit_count(), -row))
        if len(rows) < self.extra:
            return None
        mask[rows[: self.extra]] = False
        draw = random.Random(self.taps)
        taps = [1, *(draw.random() < 0.5 for _ in range(length - 1))]
        return convolved(mask, np.array(taps, np.uint8))

    def varied(self, goal: Goal, draw: random.Random) -> "Weighed":
        step, seed = draw.choice((-2, -1, -1, 1, 1, 2)), draw.randrange(1, 10**4)
        changes = [
            replace(self, margin=self.margin + step),
            replace(self, weight=min(max(self.weight + step, 0), _MAX_WEIGHT)),
            replace(self, jitter=seed),
        ]
        if goal.gains_from_checks:
            changes.append(replace(self, taps=seed, crc=0))
        if self.taps:
            changes.append(replace(self, extra=max(self.extra + step, 0)))
        if self.blocks:
            changes += [replace(self, blocks=_recut(self.blocks, draw))] * 2
        return draw.choice(changes)


def _recut(blocks: tuple[int, ...], draw: random.Random) -> tuple[int, ...]:
    """Split a block in two, or join two."""
    m = sum(blocks)
    ends = sorted({*np.cumsum(blocks).tolist()} ^ {draw.randint(1, m)} | {m})
    return tuple(np.diff([0, *ends]).tolist())
