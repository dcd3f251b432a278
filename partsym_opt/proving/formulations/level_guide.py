"""Lead a branching proof into the cases that the level model refutes. See models/levels.md.

An LP sees neither divisibility nor Harper's theorem, so its counts often belong to no code. Then
there is a whole box of such counts around them, and splitting along its sides cuts it away.
"""

from collections.abc import Mapping
from math import ceil, floor

from partsym_opt.proving.formulations.level_search import Counts, LevelSearch
from partsym_opt.proving.problem.certificate import Split, Subproof
from partsym_opt.proving.problem.instance import Instance

Ranges = Mapping[str, tuple[int, int]]  # of D and of each n<l>

_TOLERANCE = 1e-6


class LevelGuide:
    """For the symmetric model, with its level counts, of an instance without blocks."""

    def __init__(self, instance: Instance) -> None:
        self._search = LevelSearch(instance)
        self._counts = [f"n{l}" for l in range(min(instance.t, instance.r) + 1)]
        self.variables = [*self._counts, "D"]

    def subproof(self, ranges: Ranges) -> Subproof | None:
        """A refutation of this case, if the level model has no point in it."""
        box, cap = self._box(ranges), ranges["D"][1]
        if self._search.has_point(*box, cap):
            return None
        return Subproof("levels", self._search.refutation(*box, cap))

    def split(self, ranges: Ranges, point: Mapping[str, float]) -> Split | None:
        """One side of a large box around the point in which the level model has no point."""
        whole, cap = self._box(ranges), ranges["D"][1]
        near = {
            n: (floor(point[n] + _TOLERANCE), ceil(point[n] - _TOLERANCE)) for n in self._counts
        }
        box = self._box(near)
        if self._search.has_point(*box, cap):
            return None

        def move(l: int, side: int, to: int) -> bool:
            before, box[side][l] = box[side][l], to
            if self._search.has_point(*box, cap):
                box[side][l] = before
            return box[side][l] == to

        # Small classes decide divisibility, so their sides are the last to be given up.
        levels = sorted(range(len(self._counts)), key=lambda l: -self._search.sizes[l])
        needed = [(l, side) for l in levels for side in (0, 1) if not move(l, side, whole[side][l])]
        if not needed:
            return None
        l, side = needed[-1]
        too_far = whole[side][l]
        while abs(too_far - box[side][l]) > 1:
            if not move(l, side, middle := (too_far + box[side][l]) // 2):
                too_far = middle
        return Split(f"n{l}", min(too_far, box[side][l]))

    def _box(self, ranges: Ranges) -> tuple[Counts, Counts]:
        spans = [ranges.get(f"n{l}", (0, 0)) for l in range(len(self._search.sizes))]
        return [low for low, _ in spans], [high for _, high in spans]
