"""The nearest dimensions that have a decreasing code, where the one asked for has none."""

from dataclasses import replace

from partsym_opt.proving.formulations.backends import minimise
from partsym_opt.proving.formulations.level_search import solve_levels
from partsym_opt.proving.formulations.model import Answer, Deadline, Model, Row
from partsym_opt.proving.formulations.symmetric import symmetric_model
from partsym_opt.proving.problem.instance import Instance, reed_muller_dim


def nearest_k(instance: Instance, deadline: Deadline) -> str:
    """Name the nearest dimension on each side that has a code."""
    search = _gap_by_solver if instance.strict or instance.blocks else _gap_by_levels
    nearest = []
    for direction in (-1, 1):
        answer = search(instance, direction, deadline)
        if not answer.settled:
            return "Time ran out in the search for the nearest k that has such a code."
        if answer.values and (k := instance.k + direction * answer.values["gap"]):
            nearest.append(str(k))
    if not nearest:
        return "No other k has such a code either."
    return f"The nearest k with such a code: {' and '.join(nearest)}."


def _gap_by_levels(instance: Instance, direction: int, deadline: Deadline) -> Answer:
    end = reed_muller_dim(instance.r, instance.m) + 1 if direction > 0 else 0
    for k in range(instance.k + direction, end, direction):
        levels = solve_levels(replace(instance, k=k), deadline)
        if levels is None:
            return Answer("unknown")
        if levels.counts is not None:
            return Answer("optimal", {"gap": abs(k - instance.k)})
    return Answer("infeasible")


def _gap_by_solver(instance: Instance, direction: int, deadline: Deadline) -> Answer:
    model, most = symmetric_model(instance), reed_muller_dim(instance.r, instance.m)
    size = Row({**model.rows["size"].terms, "gap": -direction}, "=", instance.k)
    bounds = model.bounds | {"D": (0, most), "gap": (1, most)}
    return minimise(
        Model(model.name, bounds, model.rows | {"size": size}, "gap"), "cpsat", deadline
    )
