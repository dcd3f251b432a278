"""How many instances get a certificate that verifies, after a round trip through a file."""

import argparse
import random
import re
import subprocess
import tempfile
import time
from collections import Counter
from dataclasses import asdict
from pathlib import Path

from measure import report

from partsym_opt import Instance, export, solve, verify
from partsym_opt.proving.problem.instance import all_instances, reed_muller_dim
from partsym_opt.workers import run_in_order, worker_count

STRUCTURES = ("weakly-decreasing", "decreasing")
LIMIT = 10.0


def attempt(instances: list[Instance]) -> list[tuple[str, float]]:
    outcomes = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "solution.json")
        for instance in instances:
            start = time.perf_counter()
            solution = solve(**asdict(instance), time_limit=LIMIT)
            path.write_text(solution.to_json())
            proved, elapsed = verify(path), time.perf_counter() - start
            outcomes.append(
                (solution.status if proved and elapsed <= LIMIT else "unproved", elapsed)
            )
    return outcomes


def survey(name: str, instances: list[Instance], chunk: int) -> None:
    chunks = (instances[at : at + chunk] for at in range(0, len(instances), chunk))
    parts = run_in_order(attempt, chunks, worker_count(None), lead=50)
    outcomes = [outcome for _, part in parts for outcome in part]
    counts = Counter(status for status, _ in outcomes)
    slowest = max(elapsed for status, elapsed in outcomes if status != "unproved")
    share = 1 - counts["unproved"] / len(instances)
    report(f"{name}: {len(instances)}", f"{share:.1%} {dict(counts)}, slowest {slowest:.1f} s")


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


def sample(structure: str, count: int, max_m: int) -> list[Instance]:
    """m from 7, then t, then r from 1, then k, then strictness, each uniformly."""
    draw, instances = random.Random(0), []
    for _ in range(count):
        m = draw.randint(7, max_m)
        t, r = draw.randint(1, m), draw.randint(1, m)
        k = draw.randint(1, reed_muller_dim(r, m))
        instances.append(Instance(m, t, r, k, draw.random() < 0.5, structure))
    return instances


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=("unstructured", "structured", "vipr"))
    part = parser.parse_args().part
    if part == "unstructured":
        survey("m <= 10", up_to(10, "any"), 200)
    elif part == "structured":
        for structure in STRUCTURES:
            survey(f"{structure}, m <= 6", up_to(6, structure), 50)
            survey(f"{structure}, sample of m = 7..10", sample(structure, 300, 10), 1)
    else:
        for structure in ("any", *STRUCTURES):
            survey_vipr(f"{structure}, m <= 6", up_to(6, structure))
        survey_vipr("any, sample of m = 7..14", sample("any", 200, 14))


if __name__ == "__main__":
    main()
