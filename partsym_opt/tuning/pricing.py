"""The exact light words of one profile under any constraints, and what they cost."""

import time
from typing import NamedTuple

import numpy as np

from partsym_opt.codes.binary import Bits
from partsym_opt.codes.matching import matched
from partsym_opt.codes.reliability import Floats
from partsym_opt.counting.count import count_weights
from partsym_opt.counting.words import light_words
from partsym_opt.evaluation.laws.base import Law
from partsym_opt.tuning.layouts import Integers, Layout
from partsym_opt.tuning.sparse import Constraints, inner_code, mother_code
from partsym_opt.tuning.spectra import outer_words

_SLACK = 4  # once the radius is set, other constraints may take so many times the room and steps
_LEAST_LOG = -600  # of a chance, so that a word costs something even on a perfect channel
_FORBIDDEN = 1e6  # a word below the distance asked for costs so many times its chance


class Reach(NamedTuple):
    """The words up to the weight `heaviest` matter, and those below the `distance` must go.

    One listing has `room` for so many words, and may take so many `steps`.
    """

    heaviest: int
    distance: int
    room: int
    steps: int


class Words(NamedTuple):
    """The inputs of some words, one a row, and what each adds to the union estimate."""

    inputs: Bits
    costs: Floats


class Pricing:
    """It looks at the words within a `radius`, which `widen` raises."""

    def __init__(self, layout: Layout, levels: Integers, law: Law, reach: Reach) -> None:
        self.layout, self.levels, self._reach = layout, levels, reach
        self._heaviest = min(max(reach.heaviest, reach.distance), layout.n)
        weights = np.arange(1, self._heaviest + 1)
        chances = np.exp(np.maximum(law.log_confusion(weights), _LEAST_LOG))
        self._costs = np.r_[0, chances * np.where(weights < reach.distance, _FORBIDDEN, 1)]
        self.radius, self._whole_radius = 0, 0

    @property
    def sees_all(self) -> bool:
        """Whether no word beyond the radius matters."""
        return self.radius == self._heaviest

    def widen(self, constraints: Constraints, deadline: float) -> bool:
        """Raise the radius for as long as its words can be listed. Say whether it rose."""
        before = self.radius
        while not self.sees_all and time.monotonic() < deadline:
            if self.words(constraints, self.radius + 1, slack=1) is None:
                break
            self.radius += 1
        return self.radius > before

    def words(
        self, constraints: Constraints, radius: int, free: tuple[int, ...] = (), slack: int = _SLACK
    ) -> Words | None:
        """The inner codes' words within the radius, or None if they are too many.

        Each costs as much as the lightest outer words that carry it. With `free` rows, the words
        that break only their constraints count too, at the levels where one of them is frozen.
        """
        layout, reach, parts = self.layout, self._reach, []
        for level in range(layout.t + 1):
            mask = self.levels <= level
            freed = [row for row in free if not mask[row]]
            if not mask.any() or (free and not freed):
                continue
            mask[freed] = True
            code = inner_code(mask, constraints)
            code = code if layout.t else matched(code, layout.positions)
            budget, room = slack * reach.steps, slack * reach.room
            found = light_words(code, radius >> level, budget, room, not_led_by=freed)
            if not found.complete:
                return None
            costs = self._costs[found.weights << level] * outer_words(layout.t, level)
            inputs = np.unpackbits(found.inputs.view(np.uint8), 1, layout.block, bitorder="little")
            parts.append((inputs, costs))
        return Words(*map(np.concatenate, zip(*parts, strict=True)))

    def total(self, constraints: Constraints) -> float:
        """The cost of all words within reach, or infinity if they are too many.

        A symmetric code also has light words that no inner code shows, so it is counted whole.
        """
        if not self.layout.t:
            words = self.words(constraints, self.radius)
            return np.inf if words is None else float(words.costs.sum())
        code, steps = mother_code(self.layout, self.levels, constraints), self._reach.steps
        if not self._whole_radius:
            self._whole_radius = count_weights(code, self._heaviest, steps).exact_up_to
        counts, reached, _ = count_weights(code, self._whole_radius, _SLACK * steps)
        total = sum(float(self._costs[weight]) * count for weight, count in counts.items())
        return total if reached == self._whole_radius else np.inf
