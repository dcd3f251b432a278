"""How many instances get a certificate that verifies, after a round trip through a file."""

import argparse
import random
import re
import subprocess
import tempfile
import time
from dataclasses import asdict
from pathlib import Path
from typing import NamedTuple

from measure import report

from partsym_opt import Instance, design, export, solve, verify
from partsym_opt.proving.formulations.level_search import solve_levels
from partsym_opt.proving.formulations.model import Deadline
from partsym_opt.proving.problem.bound import Curve
from partsym_opt.proving.problem.instance import all_instances, reed_muller_dim
from partsym_opt.workers import run_in_order, worker_count

STRUCTURES = ("weakly-decreasing", "decreasing")
LIMIT = 10.0


Job = tuple[Instance, int | None]  # with a cap on the projected dimension, it is a design


class Outcome(NamedTuple):
    job: Job
    status: str
    proved: bool
    seconds: float


def attempt(jobs: list[Job]) -> list[Outcome]:
    outcomes = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "solution.json")
        for instance, cap in jobs:
            start = time.perf_counter()
            if cap is None:
                solution = solve(**asdict(instance), time_limit=LIMIT)
            else:
                question = {
                    name: getattr(instance, name) for name in ("m", "t", "r", "k", "strict")
                }
                solution = design(**question, max_projected=cap, time_limit=LIMIT)
            path.write_text(solution.to_json())
            verdict, elapsed = verify(path), time.perf_counter() - start
            proved = bool(verdict) and elapsed <= LIMIT
            outcomes.append(Outcome((instance, cap), solution.status, proved, elapsed))
    return outcomes


def survey(name: str, jobs: list[Job], chunk: int, workers: int) -> None:
    """An instance that is left open counts among those that have a code, against us."""
    chunks = (jobs[at : at + chunk] for at in range(0, len(jobs), chunk))
    outcomes = [one for _, part in run_in_order(attempt, chunks, workers, lead=50) for one in part]
    with_code = [one for one in outcomes if one.status != "infeasible"]
    slowest = max(one.seconds for one in outcomes if one.proved)
    report(name, f"{share(outcomes)}; with a code: {share(with_code)}; slowest {slowest:.1f} s")
    for (instance, cap), status, proved, elapsed in outcomes:
        if not proved:
            capped = "" if cap is None else f", cap {cap}"
            report(f"  {instance}{capped}", f"{status}, not proved in time ({elapsed:.1f} s)")


def share(outcomes: list[Outcome]) -> str:
    proved = sum(one.proved for one in outcomes)
    return f"{proved} of {len(outcomes)} ({proved / max(len(outcomes), 1):.1%})"


def refused_by_viprchk(instances: list[Instance]) -> list[Instance]:
    """Those whose export viprchk rejects, or accepts with the bound raised by one."""

    def accepted(text: str) -> bool:
        path.write_text(text)
        result = subprocess.run(["viprchk", path], capture_output=True, text=True)
        return result.returncode == 0 and "Successfully verified" in result.stdout

    refused = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "proof.vipr")
        for instance in instances:
            solution = solve(**asdict(instance))
            export(solution, "vipr", path)
            text, dim = path.read_text(), (solution.projected_dim or 0) + 1
            raised = re.sub(r"RTP range .*", f"RTP range {dim} {dim}", text)
            if not accepted(text) or (raised != text and accepted(raised)):
                refused.append(instance)
    return refused


def survey_vipr(name: str, instances: list[Instance]) -> None:
    chunks = (instances[at : at + 20] for at in range(0, len(instances), 20))
    parts = run_in_order(refused_by_viprchk, chunks, worker_count(None), lead=50)
    report(f"{name}: {len(instances)}", f"failures: {[one for _, part in parts for one in part]}")


def up_to(m: int, structure: str) -> list[Instance]:
    return [one for size in range(1, m + 1) for one in all_instances(size, structure)]


def sample(structure: str, count: int, lengths: tuple[int, int], seed: int) -> list[Instance]:
    """m, then t, then r from 1, then k, then strictness, each uniformly."""
    draw, instances = random.Random(seed), []
    for _ in range(count):
        m = draw.randint(*lengths)
        t, r = draw.randint(1, m), draw.randint(1, m)
        k = draw.randint(1, reed_muller_dim(r, m))
        instances.append(Instance(m, t, r, k, draw.random() < 0.5, structure))
    return instances


def designs(count: int, m: int, seed: int, with_code: bool) -> list[Job]:
    """t, then k, then the cap, each uniformly. With `with_code`, a k that has none is drawn again.

    The cap runs from the least projected dimension to the bound for t = m, near which it stops
    mattering.
    """
    draw, jobs = random.Random(seed), []
    while len(jobs) < count:
        instance = Instance(m, draw.randint(1, m), m, draw.randint(1, 2**m), False, "decreasing")
        least = solve_levels(instance, Deadline(LIMIT)).projected_dim
        if least is not None or not with_code:
            loose = -(-Curve(m, m, m).least_total(instance.k) // m)
            jobs.append((instance, draw.randint(least or 0, max(least or 0, loose))))
    return jobs


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=("unstructured", "structured", "large", "designs", "vipr"))
    parser.add_argument("--seed", type=int, default=0, help="of the random instances")
    parser.add_argument("--count", type=int, help="how many random instances each sample has")
    parser.add_argument("--workers", type=int, help="default: one for each core")
    arguments = parser.parse_args()
    part, seed, count = arguments.part, arguments.seed, arguments.count
    workers = worker_count(arguments.workers)

    def solving(name: str, instances: list[Instance], chunk: int = 1) -> None:
        survey(name, [(instance, None) for instance in instances], chunk, workers)

    if part == "unstructured":
        solving("m <= 10", up_to(10, "any"), 200)
    elif part == "structured":
        for structure in STRUCTURES:
            solving(f"{structure}, m <= 6", up_to(6, structure), 50)
            solving(f"{structure}, m = 7..10", sample(structure, count or 300, (7, 10), seed))
    elif part == "large":
        for structure in STRUCTURES:
            solving(f"{structure}, m = 11..16", sample(structure, count or 200, (11, 16), seed))
    elif part == "designs":
        for name, with_code in (("any k", False), ("only k that have a code", True)):
            survey(
                f"designs, m = 12, {name}", designs(count or 40, 12, seed, with_code), 1, workers
            )
    else:
        for structure in ("any", *STRUCTURES):
            survey_vipr(f"{structure}, m <= 6", up_to(6, structure))
        survey_vipr("any, m = 7..14", sample("any", count or 200, (7, 14), seed))


if __name__ == "__main__":
    main()
