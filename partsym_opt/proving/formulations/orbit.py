"""The orbit model: how many monomials to take from each orbit. See models/orbit.md."""

from dataclasses import replace

from partsym_opt.proving.formulations.model import Model, Row, Values
from partsym_opt.proving.problem.instance import Instance
from partsym_opt.proving.problem.orbits import Counts, Orbit, orbit_sizes


def count_name(orbit: Orbit) -> str:
    return f"y{orbit[0]}_{orbit[1]}"


def orbit_model(instance: Instance) -> Model:
    """Exact without a structure, and a relaxation with one."""
    m, t = instance.m, instance.t
    sizes = orbit_sizes(m, t, instance.r)
    bounds = {count_name(orbit): (0, size) for orbit, size in sizes.items()}
    targets = {count_name((l, j)): l for l, j in sizes if l}
    others = {count_name((l, j)): j for l, j in sizes if j}
    rows = {
        "size": Row(dict.fromkeys(bounds, 1), "=", instance.k),
        "targets": Row({**targets, "D": -t}, "=", 0),
    }
    if instance.strict and t < m:
        rows["others"] = Row({**others, "D": t - m}, ">=", m - t)
    return Model("orbit", {**bounds, "D": (0, instance.k)}, rows)


def staircase_model(instance: Instance) -> Model:
    """The orbit model, with an orbit used only if the two below it are full.

    Any code with such counts is weakly decreasing. Not every such code has them, so this model
    finds codes but bounds nothing.
    """
    model = orbit_model(instance)
    sizes = orbit_sizes(instance.m, instance.t, instance.r)
    for (l, j), size in sizes.items():
        count, used = count_name((l, j)), f"z{l}_{j}"
        model.bounds[used] = (0, 1)
        model.rows[f"use{l}_{j}"] = Row({used: size, count: -1}, ">=", 0)
        for below in ((l - 1, j), (l, j - 1)):
            if below in sizes:
                name = count_name(below)
                model.rows[f"{name}_{used}"] = Row({name: 1, used: -sizes[below]}, ">=", 0)
    return replace(model, name="staircase")


def chosen_counts(instance: Instance, values: Values) -> Counts:
    orbits = orbit_sizes(instance.m, instance.t, instance.r)
    return {orbit: count for orbit in orbits if (count := values[count_name(orbit)])}
