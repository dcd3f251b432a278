"""Run every method on every small instance, and compare."""

from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass, replace

from partsym_opt.errors import CheckError, require_choice, require_int
from partsym_opt.names import DEFAULT_TIME_LIMIT, MODELS, STRUCTURES
from partsym_opt.progress import progress_bar
from partsym_opt.proving.construction.completion import complete
from partsym_opt.proving.construction.flow import networkx_flow
from partsym_opt.proving.construction.greedy import remove_greedily
from partsym_opt.proving.formulations.backends import minimise
from partsym_opt.proving.formulations.exact import solve_exactly
from partsym_opt.proving.formulations.model import Deadline
from partsym_opt.proving.formulations.structures import exact_model
from partsym_opt.proving.problem.bound import Curve
from partsym_opt.proving.problem.instance import Instance, all_instances
from partsym_opt.proving.problem.solution import Solution
from partsym_opt.proving.solving.findings import require_agreement, solver_finding
from partsym_opt.proving.solving.options import Options
from partsym_opt.proving.solving.solve import checked, solve_instance
from partsym_opt.workers import run_in_order, worker_count

_MAX_M = 10
_CHUNK = 25


@dataclass(frozen=True)
class Crosscheck:
    """How many instances were compared. Each disagreement and time-out names its instance."""

    instances: int
    disagreements: tuple[str, ...]
    timeouts: tuple[str, ...]


def crosscheck(
    max_m: int,
    *,
    structure: str = "any",
    time_limit: float = DEFAULT_TIME_LIMIT,
    workers: int | None = None,
    progress: bool = False,
) -> Crosscheck:
    """Compare every method and model on every instance with m up to `max_m`, strict or not."""
    max_m = require_int("max_m", max_m, 1, _MAX_M)
    require_choice("structure", structure, STRUCTURES)
    options = Options(method="exact" if structure == "any" else None, time_limit=time_limit)
    instances = [one for m in range(1, max_m + 1) for one in all_instances(m, structure)]
    chunks = ((instances[at : at + _CHUNK], options) for at in range(0, len(instances), _CHUNK))
    results = run_in_order(_compare_all, chunks, worker_count(workers), lead=8)
    disagreements: list[str] = []
    timeouts: list[str] = []
    with closing(results), progress_bar(progress, total=len(instances), unit=" instances") as bar:
        for _, part in results:
            disagreements += part.disagreements
            timeouts += part.timeouts
            bar.update(part.instances)
    return Crosscheck(len(instances), tuple(disagreements), tuple(timeouts))


def _compare_all(chunk: tuple[list[Instance], Options]) -> Crosscheck:
    instances, options = chunk
    disagreements: list[str] = []
    timeouts: list[str] = []
    for instance in instances:
        try:
            timeouts += [f"{instance}: {finding}" for finding in _compare(instance, options)]
        except CheckError as error:
            message = str(error)
            disagreements.append(message if str(instance) in message else f"{instance}: {message}")
    return Crosscheck(len(instances), tuple(disagreements), tuple(timeouts))


def _compare(instance: Instance, options: Options) -> Iterator[str]:
    """Yield what timed out, and raise CheckError on a disagreement."""
    solution = solve_instance(instance, options)  # runs the checker and the greedy constructor
    if solution.proof != "certificate":
        yield "no certificate was found"
    if not solution.settled:
        return
    models = (exact_model(instance, choice) for choice in MODELS)
    for model in {model.name: model for model in models}.values():
        for method in ("cpsat", "ilp"):
            answer = minimise(model, method, Deadline(options.time_limit))
            finding = solver_finding(method, model, answer)
            require_agreement(instance, finding, answer, solution.projected_dim)
            if not answer.settled:
                yield finding
    if instance.structure == "any":
        _compare_constructions(solution)


def _compare_constructions(solution: Solution) -> None:
    instance = solution.instance
    m, t, r, k = instance.m, instance.t, instance.r, instance.k
    if (remove_greedily(m, t, r, k) is not None) != Curve(m, t, r).is_granular(k):
        raise CheckError("the greedy constructor and the bound differ on whether k is granular")
    if counts := solve_exactly(instance).counts:
        checked(replace(solution, information_set=complete(m, t, counts, networkx_flow)))
