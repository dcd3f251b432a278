"""The chain model: the dimension of each inner code. See models/chain.md."""

from dataclasses import replace
from math import comb

from partsym_opt.proving.construction.chains import Dims, level_caps, projected_dim
from partsym_opt.proving.formulations.model import Model, Row, Values
from partsym_opt.proving.problem.instance import Instance


def chain_model(instance: Instance, distance: int | None = None) -> Model:
    """The chains of at least this designed distance, which by default is the instance's."""
    t, k = instance.t, instance.k
    caps = level_caps(instance.m, t, instance.r, distance or instance.min_distance or 1)
    bounds = {f"k{l}": (0, cap) for l, cap in enumerate(caps)}
    targets = {f"k{l + 1}": comb(t - 1, l) for l in range(t)}
    rows = {
        "size": Row({f"k{l}": comb(t, l) for l in range(t + 1)}, "=", k),
        "targets": Row(targets | {"D": -1}, "=", 0),
    }
    rows |= {f"nested{l + 1}": Row({f"k{l}": 1, f"k{l + 1}": -1}, ">=", 0) for l in range(t)}
    return Model("chain", bounds | {"D": (0, k)}, rows)


def maximising(model: Model, level: int) -> Model:
    """The same chains, with the largest inner code on this level as the best."""
    cap = model.bounds[f"k{level}"][1]
    rows = model.rows | {"spare": Row({f"k{level}": 1, "spare": 1}, "=", cap)}
    return replace(model, bounds=model.bounds | {"spare": (0, cap)}, rows=rows, objective="spare")


def chosen_dims(instance: Instance, values: Values) -> Dims:
    return tuple(values[f"k{l}"] for l in range(instance.t + 1))


def chain_point(dims: Dims) -> Values:
    return {f"k{l}": dim for l, dim in enumerate(dims)} | {"D": projected_dim(dims)}
