"""How long Coq takes to check an exported solution, and how many solutions it checks."""

import argparse
import resource
import subprocess
import tempfile
from dataclasses import asdict
from importlib.resources import files
from pathlib import Path

from certificates import LIMIT, STRUCTURES, sample
from measure import report

from partsym_opt import Instance, Solution, solve, verify
from partsym_opt.proving.exports.coq import THEORIES, library, own_part, write_coq

CLOSED = "Closed under the global context"
BATCH = 25  # solutions in one run of Coq, which spends a second on starting and on listing axioms


def coqc(folder: Path, name: str, text: str) -> tuple[bool, str, float]:
    """Whether the text compiles, what Coq prints, and the CPU seconds that it takes."""
    (folder / f"{name}.v").write_text(text)
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    command = ["coqc", "-Q", ".", "Partsym", f"{name}.v"]
    result = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    seconds = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before
    return result.returncode == 0, result.stdout, seconds


def time_whole(folder: Path, name: str, solution: Solution, base: float) -> None:
    compiles, printed, seconds = coqc(folder, "Proof", "".join(write_coq(solution)))
    verdict = "" if compiles and CLOSED in printed else ", NOT PROVED"
    report(name, f"{seconds:.1f} s, {seconds / base:.1f} times the library alone{verdict}")


def times(folder: Path, count: int, seed: int, base: float) -> None:
    """Without a structure, the work grows with the code, its diagram and the number of steps."""
    for structure in ("any", "decreasing"):
        solution = solve(m=9, t=4, r=5, k=256, structure=structure)
        time_whole(folder, str(solution.instance), solution, base)
    instances = [*sample("any", count, (12, 12), seed), Instance(12, 12, 12, 4096)]
    solutions = [solve(**asdict(one), method="exact") for one in instances]
    for name, measure in {
        "largest code": lambda one: len(one.information_set or ()),
        "longest file": lambda one: len(own_part(one)),
        "most steps": lambda one: len(one.certificate.steps),
    }.items():
        worst = max(solutions, key=measure)
        time_whole(folder, f"{name}: {worst.instance}", worst, base)
    large = solve(m=20, t=10, r=12, k=500_000)
    time_whole(folder, str(large.instance), large, base)
    bound = solve(m=256, t=128, k=2**255, bound_only=True)
    time_whole(folder, "(m,t,r,k) = (256,128,256,2^255), bound only", bound, base)


def count_checked(folder: Path, solutions: list[Solution]) -> int:
    """Check the solutions' own parts against the compiled library, together if they all pass."""
    text = "From Coq Require Import List ZArith. Import ListNotations.\n"
    text += f"From Partsym Require Import {' '.join(THEORIES)}.\n"
    for at, solution in enumerate(solutions):
        text += f"Module Case{at}.\n{own_part(solution).partition('Check main.')[0]}End Case{at}.\n"
    theorems = "".join(f"let _ := Case{at}.main in " for at in range(len(solutions)))
    text += f"Definition together := {theorems}I.\nPrint Assumptions together.\n"
    compiles, printed, _ = coqc(folder, "Cases", text)
    if compiles and CLOSED in printed:
        return len(solutions)
    return sum(count_checked(folder, [one]) for one in solutions) if len(solutions) > 1 else 0


def survey(folder: Path, count: int, seed: int, base: float) -> None:
    """An instance that the solver leaves unproved counts against us."""
    for name in THEORIES:
        source = files("partsym_opt.proving.exports") / "theories" / f"{name}.v"
        if not coqc(folder, name, source.read_text())[0]:
            raise SystemExit(f"{name}.v does not compile")
    for structure in STRUCTURES:
        instances = sample(structure, count, (7, 10), seed)
        solutions = (solve(**asdict(one), time_limit=LIMIT) for one in instances)
        proved = [one for one in solutions if verify(one)]
        batches = (proved[at : at + BATCH] for at in range(0, len(proved), BATCH))
        checked = sum(count_checked(folder, batch) for batch in batches)
        report(
            f"{structure}, m = 7..10",
            f"{checked} of {count} ({checked / count:.1%}); {len(proved)} have a certificate",
        )
        longest = max(proved, key=lambda one: len(own_part(one)))
        time_whole(folder, f"  longest file: {longest.instance}", longest, base)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=("times", "survey"))
    parser.add_argument("--seed", type=int, default=0, help="of the random instances")
    parser.add_argument("--count", type=int, help="how many random instances each sample has")
    arguments = parser.parse_args()
    part, count = (times, 2000) if arguments.part == "times" else (survey, 300)
    with tempfile.TemporaryDirectory() as name:
        base = coqc(Path(name), "Library", library())[2]
        report("the library alone", f"{base:.1f} s")
        part(Path(name), arguments.count or count, arguments.seed, base)


if __name__ == "__main__":
    main()
