"""The frames of one code at points that share them: what is left to run, and when to stop."""

from dataclasses import dataclass

import numpy as np

from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.decoders.table import effort
from partsym_opt.evaluation.batch import ML_WRONG, Batch, Outcomes
from partsym_opt.evaluation.error_rate import Tally
from partsym_opt.evaluation.results_file import Key, code_id

_FIRST_BATCH = 256
_BATCH_NANOSECONDS = 2 * 10**8


@dataclass(frozen=True)
class Plan:
    channel: str
    decoders: tuple[str, ...]
    seed: int
    max_frames: int
    max_errors: int | None


class Series:
    """Batches end at frames that depend only on the code and the decoders, and are counted in
    order. So a point stops at the same frame for any number of workers, and after any restart.
    """

    def __init__(
        self, code: MonomialCode, points: list[float], plan: Plan, tallies: dict[Key, Tally]
    ) -> None:
        self.code, self._plan, self._tallies = code, plan, tallies
        identity = code_id(code)
        self._keys = {
            point: [Key(identity, plan.channel, point, name, plan.seed) for name in plan.decoders]
            for point in sorted(points)
        }
        for keys in self._keys.values():
            for key in keys:
                tallies.setdefault(key, Tally())
        fitting = _BATCH_NANOSECONDS // sum(effort(code, name) for name in plan.decoders)
        self._largest = 1 << min(max(fitting.bit_length() - 1, 3), 17)
        self._issued = 0

    def next_batch(self) -> Batch | None:
        """The next frames, for whatever may still need them."""
        wanting = self._wanting()
        if not wanting:
            return None
        first = max(self._issued, min(self._tallies[key].frames for key in wanting))
        doubled = max(_FIRST_BATCH, 1 << first.bit_length())
        last = min(doubled, (first // self._largest + 1) * self._largest, max(wanting.values()))
        if last <= first:
            return None
        self._issued = last
        points: dict[str, list[float]] = {}
        for key in wanting:
            if self._tallies[key].frames < last:
                points.setdefault(key.decoder, []).append(key.point)
        return Batch(self.code, self._plan.channel, self._plan.seed, first, last, points)

    def count(self, batch: Batch, outcomes: Outcomes) -> None:
        for key, target in self._wanting().items():
            tally = self._tallies[key]
            if batch.first <= tally.frames < batch.last:
                new = outcomes[key.decoder, key.point][: target - batch.first]
                new = new[tally.frames - batch.first :]
                errors, ml_errors = np.count_nonzero(new), np.count_nonzero(new == ML_WRONG)
                self._tallies[key] = tally.plus(Tally(len(new), int(errors), int(ml_errors)))

    def points_done(self) -> float:
        """An estimate, for the progress bar."""
        plan = self._plan

        def share(tally: Tally) -> float:
            by_errors = tally.errors / plan.max_errors if plan.max_errors else 0
            return min(max(tally.frames / plan.max_frames, by_errors), 1)

        return sum(min(share(self._tallies[key]) for key in keys) for keys in self._keys.values())

    def _wanting(self) -> dict[Key, int]:
        """The frame that each unfinished key is to reach. The decoders at a point stop together."""
        plan = self._plan
        wanting: dict[Key, int] = {}
        for keys in self._keys.values():
            tallies = [self._tallies[key] for key in keys]
            target = plan.max_frames
            if plan.max_errors and all(tally.errors >= plan.max_errors for tally in tallies):
                target = min(target, max(tally.frames for tally in tallies))
            wanting |= {key: target for key in keys if self._tallies[key].frames < target}
        return wanting
