"""Decreasing codes: one Boolean per class of monomials under permuting x1..xt.

See models/symmetric.md. Variables and rows keep the names of the monomial model's, taken at
the representative of each class.
"""

from math import comb

from partsym_opt.proving.formulations.model import Model, Row, Values
from partsym_opt.proving.formulations.monomial import allowed_rows, order_name, order_row, shifts
from partsym_opt.proving.problem.instance import Instance
from partsym_opt.proving.problem.orbits import orbit_of


def representative(row: int, m: int, t: int) -> int:
    """The least monomial of a row's class: its l target variables are the last l."""
    l, _ = orbit_of(row, m, t)
    return ((1 << t) - (1 << l)) << (m - t) | row & ((1 << (m - t)) - 1)


def symmetric_model(instance: Instance) -> Model:
    m, t = instance.m, instance.t
    levels = {
        row: l
        for l in range(t + 1)
        for others in range(1 << (m - t))
        if m - (row := ((1 << t) - (1 << l)) << (m - t) | others).bit_count() <= instance.r
    }
    sizes = {f"u{row}": comb(t, l) for row, l in levels.items()}
    with_x1 = {f"u{row}": comb(t - 1, l - 1) for row, l in levels.items() if l}
    rows = {"size": Row(sizes, "=", instance.k), "d1": Row(with_x1 | {"D": -1}, "=", 0)}
    if instance.strict and t < m:  # derivative dimensions never fall from x1 to xm
        with_next = {f"u{row}": sizes[f"u{row}"] for row in levels if not row >> (m - t - 1) & 1}
        rows[f"d{t + 1}"] = Row(with_next | {"D": -1}, ">=", 1)
    for row in levels:
        # With the shifts, dropping xm implies dropping any variable.
        for needed in [*shifts(row, m), *([] if row & 1 else [row | 1])]:
            needed = representative(needed, m, t)
            rows[order_name(row, needed)] = order_row(row, needed)
    return Model("symmetric", {**dict.fromkeys(sizes, (0, 1)), "D": (0, instance.k)}, rows)


def chosen_classes(instance: Instance, values: Values) -> tuple[int, ...]:
    """The rows of all the chosen classes."""
    m, t = instance.m, instance.t
    rows = allowed_rows(instance)
    return tuple(row for row in rows if values.get(f"u{representative(row, m, t)}"))
