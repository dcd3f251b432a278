"""How many instances get a certificate that verifies, after a round trip through a file."""

import argparse
import random
import tempfile
import time
from collections import Counter
from dataclasses import asdict
from pathlib import Path

from measure import report

from partsym_opt import Instance, solve, verify
from partsym_opt.problem.instance import all_instances, reed_muller_dim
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


def sample(structure: str, count: int) -> list[Instance]:
    """m from 7 to 10, then t, then r from 1, then k, then strictness, each uniformly."""
    draw, instances = random.Random(0), []
    for _ in range(count):
        m = draw.randint(7, 10)
        t, r = draw.randint(1, m), draw.randint(1, m)
        k = draw.randint(1, reed_muller_dim(r, m))
        instances.append(Instance(m, t, r, k, draw.random() < 0.5, structure))
    return instances


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=("unstructured", "structured"))
    if parser.parse_args().part == "unstructured":
        survey("m <= 10", [one for m in range(1, 11) for one in all_instances(m)], 200)
        return
    for structure in STRUCTURES:
        every = [one for m in range(1, 7) for one in all_instances(m, structure)]
        survey(f"{structure}, m <= 6", every, 50)
        survey(f"{structure}, sample of m = 7..10", sample(structure, 300), 1)


if __name__ == "__main__":
    main()
