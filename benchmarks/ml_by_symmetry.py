"""How the ML error rate of the optimal codes inside RM(4,m) changes with t, at rate one half."""

import argparse
from functools import cache

from partsym_opt import Code, simulate, solve
from partsym_opt.counting.count import count_weights

DEGREE, EB_N0 = 4, 3.0
STRUCTURES = ("any", "decreasing")


@cache
def measured(code: Code, errors: int) -> str:
    """The code's lightest words and its rate, as cells. Several t may share one code."""
    budget = {"max_errors": errors, "seed": 1, "workers": 1}
    (rate,) = simulate(code, channel="awgn", at=EB_N0, decoders="ml", **budget)
    ((weight, words),) = count_weights(code, code.min_distance_bound).counts.items()
    unfinished = f", {rate.errors - rate.ml_errors} unfinished" * (rate.errors > rate.ml_errors)
    interval = f"{rate.ci_low:#.2g} to {rate.ci_high:#.2g}"
    return f"A{weight} = {words} | {rate.fer:#.2g} ({interval}){unfinished}"


def cells(m: int, t: int, structure: str, errors: int) -> str:
    solution = solve(m=m, t=t, r=DEGREE, k=2 ** (m - 1), structure=structure)
    if solution.code is None:
        return "none | |"
    return f"{solution.projected_dim} | {measured(solution.code, errors)}"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--errors", type=int, default=400, help="for each code")
    errors = parser.parse_args().errors
    for m in (7, 8):
        for t in range(1, m + 1):
            row = " | ".join(cells(m, t, structure, errors) for structure in STRUCTURES)
            print(f"| ({2**m},{2 ** (m - 1)}) | {t} | {row} |", flush=True)
