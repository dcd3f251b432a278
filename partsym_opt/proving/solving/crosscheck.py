"""Run every method on every small instance, and compare."""

from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass, replace

from partsym_opt.errors import CheckError, require_choice, require_int
from partsym_opt.names import ALL_STRUCTURES, DEFAULT_TIME_LIMIT, MODELS
from partsym_opt.progress import progress_bar
from partsym_opt.proving.construction.chains import chains, dimension, distance_steps, level_caps
from partsym_opt.proving.construction.completion import complete
from partsym_opt.proving.construction.flow import networkx_flow
from partsym_opt.proving.construction.greedy import remove_greedily
from partsym_opt.proving.formulations.backends import minimise
from partsym_opt.proving.formulations.chain import chain_model
from partsym_opt.proving.formulations.exact import solve_exactly
from partsym_opt.proving.formulations.model import Deadline
from partsym_opt.proving.formulations.structures import exact_model
from partsym_opt.proving.problem.bound import Curve
from partsym_opt.proving.problem.instance import Instance, all_instances, reed_muller_dim
from partsym_opt.proving.problem.solution import Solution
from partsym_opt.proving.solving.findings import require_agreement, solver_finding
from partsym_opt.proving.solving.options import Options
from partsym_opt.proving.solving.solve import checked, solve_instance
from partsym_opt.workers import run_in_order, worker_count

_MAX_M = 10
_CHUNK = 25


@dataclass(frozen=True)
class Crosscheck:
    """How many `instances` were compared. Each of `disagreements` and `timeouts` names its own.

    >>> Crosscheck(1, (), ("(m,t,r,k) = (1,1,0,1): no certificate was found",)).complete
    False
    """

    instances: int
    disagreements: tuple[str, ...]
    timeouts: tuple[str, ...]

    @property
    def complete(self) -> bool:
        """Whether every method finished on every instance, and all agree."""
        return not (self.disagreements or self.timeouts)


def crosscheck(
    max_m: int,
    *,
    structure: str = "any",
    time_limit: float = DEFAULT_TIME_LIMIT,
    workers: int | None = None,
    progress: bool = False,
    announce: Callable[[str], object] | None = None,
) -> Crosscheck:
    """Compare every method and model on every instance with m up to `max_m`.

    The instances have this `structure`. Monomial ones are strict or not, and chains have each
    designed distance. `time_limit` is in seconds for each run of a solver. `workers` is the number
    of processes, one for each core by default, and `progress` shows a bar. `announce` is called
    with each disagreement and time-out as it is found, so that an interruption loses none.

    >>> crosscheck(1, workers=1)
    Crosscheck(instances=6, disagreements=(), timeouts=())
    """
    max_m = require_int("max_m", max_m, 1, _MAX_M)
    require_choice("structure", structure, ALL_STRUCTURES)
    method = "exact" if structure in ("any", "chain") else None
    options = Options(method, time_limit=time_limit)
    instances = [one for m in range(1, max_m + 1) for one in _instances(m, structure)]
    chunks = ((instances[at : at + _CHUNK], options) for at in range(0, len(instances), _CHUNK))
    results = run_in_order(_compare_all, chunks, worker_count(workers), lead=8)
    disagreements: list[str] = []
    timeouts: list[str] = []
    with closing(results), progress_bar(progress, total=len(instances), unit=" instances") as bar:
        for _, part in results:
            disagreements += part.disagreements
            timeouts += part.timeouts
            for kind, found in (("disagreement", part.disagreements), ("time-out", part.timeouts)):
                for message in found:
                    if announce is not None:
                        announce(f"{kind}: {message}")
            bar.update(part.instances)
    return Crosscheck(len(instances), tuple(disagreements), tuple(timeouts))


def _instances(m: int, structure: str) -> Iterator[Instance]:
    """For chains, one instance for each distinct model, up to the first k that is too large."""
    if structure != "chain":
        yield from all_instances(m, structure)
        return
    for t in range(1, m + 1):
        models = {
            level_caps(m, t, r, d): (r, d) for r in range(m + 1) for d in distance_steps(m, t)
        }
        for caps, (r, distance) in models.items():
            for k in range(1, min(dimension(caps) + 1, reed_muller_dim(r, m)) + 1):
                yield Instance(m, t, r, k, structure="chain", min_distance=distance)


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
    if instance.structure == "chain":
        _compare_chains(solution)
        models = [chain_model(instance)]
    else:
        models = [exact_model(instance, choice) for choice in MODELS]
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


def _compare_chains(solution: Solution) -> None:
    """Compare with a direct listing of the chains, and with the code as it is built."""
    one, dim, code = solution.instance, solution.projected_dim, solution.code
    caps = level_caps(one.m, one.t, one.r, one.min_distance or 1)
    if better := next(chains(caps, one.k, one.k if dim is None else dim - 1), None):
        raise CheckError(f"the chain {better} is better than the proved answer")
    if code is not None and solution.chain is not None:
        if code.k != one.k or code.degree > one.r or set(code.derivative_dims[: one.t]) != {dim}:
            raise CheckError("the code that is built differs from its chain")
        if code.min_distance_bound < solution.chain.designed_distance:
            raise CheckError("the code that is built lacks the designed distance")
