"""Branch and bound that leaves a proof behind.

A floating-point LP guides the search. A case is closed only by integer multipliers that pass an
exact test, so a rounding error can cost a proof, but cannot forge one.
"""

from dataclasses import dataclass, replace
from math import floor, inf

import numpy as np
from numpy.typing import NDArray

from partsym_opt.errors import CheckError
from partsym_opt.limits import MAX_PROOF_TERMS
from partsym_opt.proving.formulations.level_guide import LevelGuide, Ranges
from partsym_opt.proving.formulations.model import Answer, Deadline, Model, Values
from partsym_opt.proving.formulations.relaxation import Relaxation, StalledError
from partsym_opt.proving.problem.certificate import Refutation, Split, Step, Subproof

TRUSTED = 2**62
INTERRUPTIBLE = True

_MAX_MULTIPLIERS = 1_500_000  # keeps a solution file below the size limit
_MAX_TRIALS = 6  # trial branchings at one node
_MAX_ROWS_FOR_TRIALS = 1000  # in a larger LP they cost more than they save
_TOLERANCE = 1e-6


def minimise(model: Model, deadline: Deadline) -> Answer:
    return certify(model, Answer("unknown"), deadline)[0]


def certify(
    model: Model,
    answer: Answer,
    deadline: Deadline,
    effort: float = inf,
    guide: LevelGuide | None = None,
) -> tuple[Answer, Refutation | None]:
    """Refute every point better than a solver's best, or every point if it found none.

    If the solver had not finished, the search may improve its answer. The refutation is None
    unless the search ends in time, and within `effort`, which `Relaxation` counts. With a
    `guide`, it may use the level model.
    """
    if answer.values is not None:
        model = model.within(model.objective, high=answer.values[model.objective] - 1)
    steps: Refutation | None = ()
    if not model.is_empty:
        if not deadline.left:
            return answer, None
        tree = _Tree(model, Relaxation(model, deadline, effort), guide)
        try:
            steps = tree.explore()
        except StalledError:
            steps = None
        if tree.best is not None:
            if answer.settled:
                raise CheckError(f"a solver called the {model.name} model {answer.status}, wrongly")
            answer = Answer("feasible", tree.best, answer.bound)
            if steps is None and effort == inf:
                # A split on the objective can lie past the lowered cutoff, where no LP closes it.
                return certify(model, answer, deadline, effort, guide)
    return answer if steps is None else answer.finished(), steps


class _History:
    """Pseudo-costs: how far the bound rose, per unit, on each side of each variable."""

    def __init__(self, size: int) -> None:
        self.gain, self.seen = np.zeros((2, size)), np.zeros((2, size))

    def learn(self, column: int, side: int, gain: float) -> None:
        self.gain[side, column] += gain
        self.seen[side, column] += 1

    def expect(self, columns: NDArray[np.intp]) -> NDArray[np.float64]:
        seen = self.seen[:, columns]
        average = (self.gain.sum() + 1e-3) / (self.seen.sum() + 1)
        return np.where(seen > 0, self.gain[:, columns] / np.maximum(seen, 1), average)


@dataclass(frozen=True)
class _Case:
    """One side (0 is down) of a split on a variable that the parent's LP put at `position`."""

    column: int
    side: int
    position: float
    span: tuple[int, int]
    parent_value: float

    @property
    def narrowed(self) -> tuple[int, int]:
        at = floor(self.position)
        return (at + 1, self.span[1]) if self.side else (self.span[0], at)

    @property
    def distance(self) -> float:
        return abs(floor(self.position) + self.side - self.position)


class _Tree:
    def __init__(self, model: Model, lp: Relaxation, guide: LevelGuide | None) -> None:
        self.model, self.lp, self.guide = model, lp, guide
        self.subproof: Subproof | None = None  # for the present case, if the guide has one
        self.history = _History(len(model.bounds))
        self.cutoff = model.bounds[model.objective][1]
        self.best: Values | None = None

    def explore(self) -> Refutation:
        """Go depth first. A case closed at one cutoff stays closed at every lower one."""
        steps: list[Step] = []
        multipliers = terms = 0
        path: list[_Case] = []
        value = self._bound()
        while multipliers < _MAX_MULTIPLIERS and terms < MAX_PROOF_TERMS // 2:
            leaf: Step | None = self.subproof
            if leaf is None and value > self.cutoff:
                leaf = self.lp.combination(value, self.cutoff)
            if leaf is None:
                if case := self._branch(value):
                    steps.append(Split(self.lp.names[case.column], floor(case.position)))
                    path.append(case)
                    value = self._enter(case)
                continue
            steps.append(leaf)
            if isinstance(leaf, dict):
                multipliers += len(leaf)
                terms += sum(len(self.model.rows[name].terms) for name in leaf)
            elif self.subproof:
                multipliers += 2 * len(self.subproof.steps)
            while path and path[-1].side:
                done = path.pop()
                self.lp.set_range(done.column, *done.span)
            if not path:
                return tuple(steps)
            path[-1] = replace(path[-1], side=1)
            value = self._enter(path[-1])
        raise StalledError

    def _bound(self) -> float:
        self.subproof = self.guide.subproof(self._ranges(self.guide)) if self.guide else None
        return inf if self.subproof else self.lp.solve()

    def _ranges(self, guide: LevelGuide) -> Ranges:
        ranges = {name: self.lp.box[self.lp.column[name]] for name in guide.variables}
        if self.model.objective == "D":
            ranges["D"] = (0, self.cutoff)
        return ranges

    def _enter(self, case: _Case) -> float:
        self.lp.set_range(case.column, *case.narrowed)
        value = self._bound()
        gain = min(max(value - case.parent_value, 0), self._useful_gain(case.parent_value))
        self.history.learn(case.column, case.side, gain / case.distance)
        return value

    def _useful_gain(self, value: float) -> float:
        return max(min(self.cutoff + 1e-3 - value, 4 * value + 4), 1e-3)

    def _branch(self, value: float) -> _Case | None:
        """The first side of the most promising split, or None after taking an integer point."""
        if value > self.cutoff + 0.5:
            return self._any_case()
        point = self.lp.point()
        if self.guide:
            counts = {name: float(point[self.lp.column[name]]) for name in self.guide.variables}
            if split := self.guide.split(self._ranges(self.guide), counts):
                column = self.lp.column[split.variable]
                return _Case(column, 0, split.at + 0.5, self.lp.box[column], value)
        columns = np.flatnonzero(np.abs(point - np.rint(point)) > _TOLERANCE)
        if not len(columns):
            values = dict(zip(self.lp.names, map(round, point.tolist()), strict=True))
            if values[self.model.objective] > self.cutoff or self.model.violation(values):
                return self._any_case()
            self.best, self.cutoff = values, values[self.model.objective] - 1
            return None

        def case(place: int, side: int) -> _Case:
            column = int(columns[place])
            return _Case(column, side, float(point[column]), self.lp.box[column], value)

        def scores() -> NDArray[np.float64]:
            fraction, cap = point[columns] % 1, self._useful_gain(value)
            gains = np.minimum(self.history.expect(columns) * [fraction, 1 - fraction], cap)
            return np.asarray(np.prod(gains + 1e-4 * cap, axis=0))

        if len(self.model.rows) <= _MAX_ROWS_FOR_TRIALS and len(columns) > 1:
            order = np.argsort(-scores(), kind="stable")
            untried = order[self.history.seen[:, columns[order]].min(axis=0) == 0]
            for place in untried[:_MAX_TRIALS]:
                for trial in (case(place, 0), case(place, 1)):
                    self._enter(trial)
                    self.lp.set_range(trial.column, *trial.span)
        return case(int(scores().argmax()), 0)

    def _any_case(self) -> _Case:
        """Where the LP's numbers are too rough to close a case, those of smaller cases may do."""
        for column, (low, high) in enumerate(self.lp.box):
            if low < high and column != self.lp.objective:
                return _Case(column, 0, (low + high) // 2 + 0.5, (low, high), self.cutoff)
        raise StalledError
