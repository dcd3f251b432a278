"""Decreasing codes: one Boolean per class of monomials under permuting each block's variables.

See models/symmetric.md and models/blocks.md. Variables and rows keep the names of the monomial
model's, taken at the representative of each class.
"""

from partsym_opt.proving.formulations.model import Model, Row, Values
from partsym_opt.proving.formulations.monomial import order_name, order_row
from partsym_opt.proving.problem.classes import (
    class_sizes,
    classes_below,
    derivative_shares,
    representatives,
)
from partsym_opt.proving.problem.instance import Instance


def symmetric_model(instance: Instance) -> Model:
    """The decreasing codes of an instance, with its blocks if it has any."""
    m, t, profile = instance.m, instance.t, instance.profile
    sizes = class_sizes(profile, instance.r)

    def derivative(a: int) -> dict[str, int]:
        shares = derivative_shares(profile, sizes, m - a)
        return {f"u{row}": share for row, share in shares.items()} | {"D": -1}

    members = {f"u{row}": size for row, size in sizes.items()}
    rows = {"size": Row(members, "=", instance.k), "d1": Row(derivative(1), "=", 0)}
    if instance.strict and t < m:  # derivative dimensions never fall from x1 to xm
        rows[f"d{t + 1}"] = Row(derivative(t + 1), ">=", 1)
    for row, lower in classes_below(profile, sizes).items():
        rows |= {order_name(row, needed): order_row(row, needed) for needed in lower}
    return Model("symmetric", {**dict.fromkeys(members, (0, 1)), "D": (0, instance.k)}, rows)


def chosen_classes(instance: Instance, values: Values) -> tuple[int, ...]:
    """The rows of all the chosen classes."""
    chosen = {int(name[1:]) for name, value in values.items() if value and name[0] == "u"}
    heads = representatives(instance.profile)
    return tuple(row for row, head in enumerate(heads) if head in chosen)
