"""A count for each level, which branching proofs can split on. See models/symmetric.md."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from partsym_opt.proving.formulations.model import Model, Row
from partsym_opt.proving.problem.instance import Instance
from partsym_opt.proving.problem.orbits import orbit_of


def level_members(variables: Iterable[str], instance: Instance) -> dict[str, list[str]]:
    """n<l> is the sum of the Booleans whose monomials have l target variables."""
    members = defaultdict(list)
    for name in variables:
        if name.startswith("u"):
            members[f"n{orbit_of(int(name[1:]), instance.m, instance.t)[0]}"].append(name)
    return dict(members)


def level_row(count: str, members: Iterable[str]) -> Row:
    return Row(dict.fromkeys(members, 1) | {count: -1}, "=", 0)


def with_levels(model: Model, instance: Instance) -> Model:
    """The counts exclude nothing. But divisibility shows in a few of them, not in many Booleans."""
    levels = level_members(model.bounds, instance)
    bounds = {count: (0, len(members)) for count, members in levels.items()}
    rows = {count: level_row(count, members) for count, members in levels.items()}
    return replace(model, bounds=model.bounds | bounds, rows=model.rows | rows)
