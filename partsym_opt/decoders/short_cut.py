"""The words of a list, from cheaper lists wherever those prove them. See models/short-cut.md.

Frames pass through stages, and leave at the first that settles them. The stages are the short lists
of 1, 2, 4, ... paths, and for a long list the list itself, pruned by the best word found so far.
Which stages run changes no word, so each runs only while it saves more than it costs. A cost is a
number of lanes times a number of frames.
"""

from dataclasses import dataclass

from partsym_opt.decoders.kernels.compiling import LANE_BITS, LANES
from partsym_opt.decoders.kernels.layout import Words, padded
from partsym_opt.decoders.kernels.workspace import Shape
from partsym_opt.decoders.protocol import Decisions
from partsym_opt.decoders.walker import Listing, frame_numbers

# `python benchmarks/lists.py in-vain curve` shows what a change of these does.
_TRIALS = 0.005  # of the full list's cost goes to each idle stage, to learn whether it would pay
_MEMORY = 256  # after so many frames a stage's balance counts half, so it follows the input
_PRUNED_COST = 0.9  # of the full list's, when there is little to prune: only the sorting is saved
_PRUNED_LANES = 2 * LANES  # what the pruned list spends on a frame that a short list could settle
_TIGHTENING = 0.25  # of its cost, the pruned list saves on a frame that was given a better word


@dataclass(eq=False)
class _Stage:
    shape: Shape
    cost: float  # of one frame
    balance: float = 0  # what it has lately saved, less what it has cost
    trials: float = 1  # how many frames it may try while it does not pay

    @property
    def pays(self) -> bool:
        return self.balance > 0

    @property
    def together(self) -> int:
        """How many frames share a vector."""
        return max(LANES // self.shape.span, 1)

    @property
    def is_pruned(self) -> bool:
        return self.shape.size > LANES


class ShortCut:
    """It learns from the frames that it decodes. Threads may share it, as only time is at stake."""

    def __init__(self, size: int) -> None:
        self._full = Shape.of(size, final=True)
        self._cost = min(self._full.span, padded(size))
        shorter = (1 << level for level in range(LANE_BITS + 1) if 1 << level < size)
        self._stages = [_Stage(Shape.of(paths), paths) for paths in shorter]
        if size > LANES:
            self._stages.append(_Stage(Shape.of(size), _PRUNED_COST * self._cost))

    def decode(self, listing: Listing, count: int) -> Decisions:
        frames = frame_numbers(count)
        for stage in self._stages:
            tried = 0
            if not stage.pays:
                stage.trials += _TRIALS * count * self._cost / stage.cost
                tried = self._try(stage, listing, frames)
            if runs := stage.pays:
                self._run(stage, listing, frames[tried:])
            if runs or tried:
                frames = frames[~listing.found.settled.take(frames)]
        listing.run(self._full, frames)
        return listing.decisions

    def _try(self, stage: _Stage, listing: Listing, frames: Words) -> int:
        """Spend the trials of an idle stage on whole vectors of frames, and return how many."""
        together = stage.together
        sample = frames[: padded(int(max(stage.trials, 0)), together)]
        stage.trials = min(stage.trials - padded(len(sample), together), together)
        self._run(stage, listing, sample)
        return len(sample)

    def _run(self, stage: _Stage, listing: Listing, frames: Words) -> None:
        if not len(frames):
            return
        settled, tightened = listing.run(stage.shape, frames)
        later = self._stages[self._stages.index(stage) + 1 :]
        following = next((other for other in later if other.pays), None)
        saving = self._cost if following is None else following.cost
        if following is not None and following.is_pruned:
            saving = min(saving, _PRUNED_LANES)
        gain = settled * saving - padded(len(frames), stage.together) * stage.cost
        if later and later[-1].is_pruned and later[-1].balance >= 0:
            gain += tightened * _TIGHTENING * self._cost
        stage.balance = stage.balance * 0.5 ** (len(frames) / _MEMORY) + gain
