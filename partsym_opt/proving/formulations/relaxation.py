"""A model's LP relaxation in HiGHS, and exact refutations rounded from its duals."""

from collections import defaultdict
from math import inf

import highspy
import numpy as np
from numpy.typing import NDArray

from partsym_opt.proving.formulations.model import Deadline, Model
from partsym_opt.proving.problem.certificate import Combination

_SPELL = 1000  # pivots
_PIVOTS_OF_OVERHEAD = 20  # what it costs to start a solve
_ROWS_OF_OVERHEAD = 500  # what a pivot costs in even the smallest LP


class StalledError(Exception):
    """The LP ran out of time or effort, or its numbers are too rough to go on."""


class Relaxation:
    """The LP within a box that the caller moves. Each solve starts from the last basis.

    `effort` limits the pivots, each counted at the size of the LP. Unlike a time limit, it ends the
    search at the same step on every machine.
    """

    def __init__(self, model: Model, deadline: Deadline, effort: float = inf) -> None:
        self.model, self.deadline = model, deadline
        self._pivots = effort / (len(model.rows) + _ROWS_OF_OVERHEAD)
        self.names, self._row_names = list(model.bounds), list(model.rows)
        self.column = {name: at for at, name in enumerate(self.names)}
        self.box = list(model.bounds.values())
        self.objective = self.column[model.objective]
        rows = list(model.rows.values())
        self._is_inequality = np.array([row.sense == ">=" for row in rows])

        self._highs = highspy.Highs()
        self._highs.silent()
        self._highs.setOptionValue("presolve", "off")
        self._highs.setOptionValue("simplex_iteration_limit", _SPELL)
        self._highs.addVars(len(self.box), *np.array(self.box, float).T)
        self._highs.changeColCost(self.objective, 1.0)
        self._highs.addRows(
            len(rows),
            np.array([row.rhs for row in rows], float),
            np.array([row.rhs if row.sense == "=" else inf for row in rows], float),
            sum(len(row.terms) for row in rows),
            np.cumsum([0] + [len(row.terms) for row in rows[:-1]], dtype=np.int32),
            np.array([self.column[name] for row in rows for name in row.terms], np.int32),
            np.array([c for row in rows for c in row.terms.values()], float),
        )
        # Without a cap on the objective, the LP says how far past the cutoff a case lies.
        self.set_range(self.objective, self.box[self.objective][0], 2**70)

    def set_range(self, column: int, low: int, high: int) -> None:
        self.box[column] = low, high
        self._highs.changeColBounds(column, float(low), float(high))

    def solve(self) -> float:
        """The least objective, which is infinite if the box holds no point."""
        for _ in range(2):
            status = self._run()
            if status == highspy.HighsModelStatus.kInfeasible:
                return inf
            if status == highspy.HighsModelStatus.kOptimal:
                return float(self._highs.getObjectiveValue())
            self._highs.clearSolver()  # a fresh basis usually mends numerical trouble
        raise StalledError

    def _run(self) -> highspy.HighsModelStatus:
        """Pivot in short spells, between which Python can hear Ctrl-C."""
        highs, status = self._highs, highspy.HighsModelStatus.kIterationLimit
        while status == highspy.HighsModelStatus.kIterationLimit:
            highs.setOptionValue("time_limit", highs.getRunTime() + self.deadline.left)
            highs.run()
            status = highs.getModelStatus()
            self._pivots -= highs.getInfo().simplex_iteration_count + _PIVOTS_OF_OVERHEAD
            if not self.deadline.left or self._pivots < 0:
                raise StalledError
        return status

    def point(self) -> NDArray[np.float64]:
        return np.array(self._highs.getSolution().col_value)

    def combination(self, value: float, cutoff: int) -> Combination | None:
        """Small integer multipliers that exclude an objective of at most `cutoff`, if found."""
        found = self._rounded(value, cutoff)
        if found is None and value == inf:  # a ray from an old basis can be stale
            self._highs.clearSolver()
            found = self._rounded(self.solve(), cutoff)
        return found

    def _rounded(self, value: float, cutoff: int) -> Combination | None:
        highs = self._highs
        duals = np.array(highs.getDualRay()[2] if value == inf else highs.getSolution().row_dual)
        duals[self._is_inequality & (duals < 0)] = 0
        largest = np.abs(duals).max()
        for bits in (3, 6, 10, 14, 20, 30, 40, 52, 70) if largest else ():
            # Where many digits matter, a power of two keeps the duals that are integers exact.
            unit = largest if bits <= 20 else 2.0 ** np.ceil(np.log2(largest))
            rounded = np.rint(duals * (2.0**bits / unit))
            found = {self._row_names[at]: int(rounded[at]) for at in np.flatnonzero(rounded)}
            if self._refutes(found, cutoff):
                return found
        return None

    def _refutes(self, combination: Combination, cutoff: int) -> bool:
        total: dict[str, int] = defaultdict(int)
        gap = 0
        for name, multiplier in combination.items():
            terms, _, rhs = self.model.rows[name]
            gap += multiplier * rhs
            for variable, c in terms.items():
                total[variable] += multiplier * c
        for variable, c in total.items():
            low, high = self.box[self.column[variable]]
            if variable == self.model.objective:
                high = min(high, cutoff)
            gap -= c * (high if c > 0 else low)
        return gap > 0
