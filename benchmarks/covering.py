"""Short constraints that remove the lightest words: our local search against a CP-SAT model.

Both get the same information set, the same start and the same time. See models/covering.md.
"""

import argparse
import random
import time
from pathlib import Path

import numpy as np
from ortools.sat.python import cp_model

from partsym_opt import load_code
from partsym_opt.tuning.covering import Covering
from partsym_opt.tuning.goal import Goal
from partsym_opt.tuning.layouts import Layout
from partsym_opt.tuning.pricing import Pricing, Reach

CODES = Path(__file__).parents[1] / "tests/data/v2/tuned"
JOBS = {"n128-3db-scl8.json": (3, 14), "n256-3db-scl8.json": (3, 18)}  # Eb/N0, and the radius
PRECISION = 10**6  # of the costs, as integers


def best_for_rows(pricing, constraints, rows, sources, seconds):
    """The model: choose at most two terms for each of these rows, to leave the least cost."""
    words = pricing.words(constraints, pricing.radius, rows, slack=2 ** (len(rows) + 2))
    model, kept = cp_model.CpModel(), []
    terms = {row: {a: model.new_bool_var("") for a in sources if a < row} for row in rows}
    for row, choices in terms.items():
        model.add(sum(choices.values()) <= 2)
        for source, chosen in choices.items():
            model.add_hint(chosen, source in constraints.get(row, ()))
    for inputs in words.inputs:
        broken = [model.new_bool_var("") for _ in rows]
        for row, is_broken in zip(rows, broken, strict=True):
            ones = [chosen for source, chosen in terms[row].items() if inputs[source]]
            model.add_bool_xor([*ones, is_broken if inputs[row] else ~is_broken])
        kept.append(model.new_bool_var(""))
        model.add_bool_or([*broken, kept[-1]])
    costs = np.rint(words.costs / words.costs.sum() * PRECISION).astype(int).tolist()
    model.minimize(cp_model.LinearExpr.weighted_sum(kept, costs))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, 1
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return constraints
    chosen = {row: tuple(a for a, x in terms[row].items() if solver.value(x)) for row in rows}
    return {row: sum_ for row, sum_ in (constraints | chosen).items() if sum_}


def by_cpsat(pricing, rows, start, sources, size, seconds):
    """Solve for `size` rows at a time, the last ones first, and keep what is better."""
    best, end = start, time.monotonic() + seconds
    while (left := end - time.monotonic()) > 0:
        other = best_for_rows(pricing, best, tuple(rows[:size]), sources, min(left, seconds / 4))
        best, rows = min(best, other, key=pricing.total), rows[size:] + rows[:size]
    return best


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=4)
    seconds = parser.parse_args().seconds
    for name, (point, radius) in JOBS.items():
        code = load_code(CODES / name)
        law, sources = Goal(code.n, code.k, "awgn", point, "sc").law, np.flatnonzero(code.mask)
        pricing = Pricing(Layout(code.n), 1 - code.mask, law, Reach(radius, 1, 2**16, 2**22))
        covering = Covering(pricing, 2, False, random.Random(0))
        start = covering.shaken({}, covering.rows)
        pricing.words(start, radius)  # compiles
        found = {"local search": covering.search(start, 10**4, time.monotonic() + seconds)}
        for size in (1, 3):
            best = by_cpsat(pricing, covering.rows, start, sources.tolist(), size, seconds)
            found[f"CP-SAT on {size} at a time"] = best
        print(f"{name}, words up to weight {pricing.radius}; the union estimate over the start's:")
        for label, constraints in found.items():
            print(f"  {label:<24}{pricing.total(constraints) / pricing.total(start):.2f}")


if __name__ == "__main__":
    main()
