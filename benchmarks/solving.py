"""Solving, beside CP-SAT with its default settings on the plain monomial model."""

import argparse
import json
import random
import subprocess
import sys
from statistics import median

from measure import report, seconds
from ortools.sat.python import cp_model

from partsym_opt import frontier, reed_muller, solve, verify

PEER_LIMIT = 30

GROWTH = """
import json, resource, sys, time, tracemalloc
from partsym_opt import solve, verify
m, t = map(int, sys.argv[1:])
def job():
    start = time.perf_counter()
    assert verify(solve(m=m, t=t, k=2**m * 3 // 7))
    return time.perf_counter() - start
solve(m=4, t=3, k=9)
elapsed = min(job() for _ in range(5))
resident = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024
tracemalloc.start()
job()
print(json.dumps([elapsed, tracemalloc.get_traced_memory()[1], resident]))
"""


def plain_cpsat(m: int, t: int, r: int, k: int, decreasing: bool) -> tuple[float, str]:
    """The time in the solver alone, which may use every core, and its answer."""
    model = cp_model.CpModel()
    used = {v: model.new_bool_var("") for v in range(1 << m) if v.bit_count() <= r}
    dim = model.new_int_var(0, k, "")
    model.add(sum(used.values()) == k)
    for bit in range(m - t, m):
        model.add(sum(u for v, u in used.items() if v >> bit & 1) == dim)
    for v in used if decreasing else ():
        for bit in (bit for bit in range(m) if v >> bit & 1):
            model.add_implication(used[v], used[v ^ 1 << bit])
            if bit and not v >> (bit - 1) & 1:
                model.add_implication(used[v], used[v ^ 3 << (bit - 1)])
    model.minimize(dim)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = PEER_LIMIT
    status = solver.solve(model)
    answers = {cp_model.OPTIMAL: str(round(solver.objective_value)), cp_model.INFEASIBLE: "None"}
    return solver.wall_time, answers.get(status, "unsettled")


def against_cpsat(
    m: int, t: int, r: int, k: int, structure: str, method: str | None = None
) -> float:
    """Our time covers the code, its certificate and the check."""

    def job() -> object:
        solution = solve(m=m, t=t, r=r, k=k, structure=structure, method=method)
        assert verify(solution)
        return solution.projected_dim

    answer = job()
    ours = min(seconds(job) for _ in range(3))
    theirs, found = plain_cpsat(m, t, r, k, structure == "decreasing")
    assert found in (str(answer), "unsettled")
    ratio = f"{'over ' * (found == 'unsettled')}{theirs / ours:.0f}x"
    times = f"{ours:.4f} s, CP-SAT {theirs:.2f} s, {ratio}"
    report(f"({m},{t},{r},{k}) {structure}, {method or 'default'}: {answer}", times)
    return theirs / ours


def decreasing_sample(count: int, seed: int) -> None:
    draw, ratios = random.Random(seed), []
    for _ in range(count):
        t, r = draw.randint(1, 12), draw.randint(4, 12)
        k = draw.randint(1, reed_muller(r, 12).k)
        ratios.append(against_cpsat(12, t, r, k, "decreasing"))
    tenfold = sum(ratio >= 10 for ratio in ratios)
    spread = f"median {median(ratios):.0f}x, least {min(ratios):.1f}x, {tenfold} reach 10x"
    report(f"{count} random decreasing instances at m = 12", spread)


def growth(name: str, t_of_m: dict[int, int]) -> None:
    small, large = (
        json.loads(subprocess.check_output([sys.executable, "-c", GROWTH, str(m), str(t)]))
        for m, t in t_of_m.items()
    )
    time, allocated, _ = (b / a for a, b in zip(small, large, strict=True))
    peak = f"{large[0]:.2f} s and {large[2] / 1e6:.0f} MB resident at m = 20"
    report(f"m = 17 to 20, {name}", f"time {time:.1f}x, allocations {allocated:.1f}x; {peak}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0, help="of the random instances")
    parser.add_argument("--headline", action="store_true", help="measure only (14,9,8,8000)")
    arguments = parser.parse_args()
    for method in (None, "exact"):
        against_cpsat(14, 9, 8, 8000, "any", method)
    if arguments.headline:
        return
    growth("t = m/2", {17: 8, 20: 10})
    growth("t = m", {17: 17, 20: 20})
    against_cpsat(12, 7, 7, 3084, "decreasing")
    decreasing_sample(20, arguments.seed)
    against_cpsat(14, 9, 8, 8000, "decreasing")
    for t in range(2, 8):
        points = []
        elapsed = seconds(lambda t=t, points=points: points.extend(frontier(m=9, t=t, r=5, k=256)))
        proved = sum(map(bool, map(verify, points)))
        report(f"frontier (9,{t},5,256)", f"{proved} of {len(points)} proved, {elapsed:.1f} s")


if __name__ == "__main__":
    main()
