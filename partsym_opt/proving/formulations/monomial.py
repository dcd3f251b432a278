"""The monomial model: one Boolean per monomial. See models/monomial.md.

The variable u<i> says whether row i of the polar transform is in the code. A row's variables
are at its zero bits, so setting a bit divides the monomial by that variable.
"""

from collections.abc import Iterator

from partsym_opt.proving.formulations.model import Model, Row, Values
from partsym_opt.proving.problem.classes import inner_bits
from partsym_opt.proving.problem.instance import Instance


def allowed_rows(instance: Instance) -> list[int]:
    m = instance.m
    return [row for row in range(1 << m) if m - row.bit_count() <= instance.r]


def divisors(row: int, m: int) -> Iterator[int]:
    """The rows reached by dropping one variable."""
    return (row | 1 << bit for bit in range(m) if not row >> bit & 1)


def shifts(row: int, m: int) -> Iterator[int]:
    """The rows reached by replacing some x_i with an absent x_(i+1)."""
    return (row ^ 3 << bit for bit in range(m - 1) if row >> bit & 3 == 1)


def order_name(row: int, needed: int) -> str:
    return f"o{row}_{needed}"


def order_row(row: int, needed: int) -> Row:
    return Row({f"u{needed}": 1, f"u{row}": -1}, ">=", 0)


def monomial_model(instance: Instance) -> Model:
    """The problem as it is stated, with no reduction."""
    m, t = instance.m, instance.t
    names = {row: f"u{row}" for row in allowed_rows(instance)}
    rows = {"size": Row(dict.fromkeys(names.values(), 1), "=", instance.k)}
    for i in range(1, (m if instance.strict else t) + 1):
        terms = {name: 1 for row, name in names.items() if not row >> (m - i) & 1} | {"D": -1}
        rows[f"d{i}"] = Row(terms, "=", 0) if i <= t else Row(terms, ">=", 1)
    for bit in (bit for bit in inner_bits(instance.profile) if bit < m - t):
        signs = {name: (0, 1, -1, 0)[row >> bit & 3] for row, name in names.items()}
        if terms := {name: sign for name, sign in signs.items() if sign}:
            rows[f"e{m - bit - 1}"] = Row(terms, "=", 0)
    closures = {"any": [], "weakly-decreasing": [divisors], "decreasing": [divisors, shifts]}
    for closure in closures[instance.structure]:
        for row in names:
            for needed in closure(row, m):
                rows[order_name(row, needed)] = order_row(row, needed)
    return Model("monomial", {**dict.fromkeys(names.values(), (0, 1)), "D": (0, instance.k)}, rows)


def chosen_rows(instance: Instance, values: Values) -> tuple[int, ...]:
    return tuple(row for row in allowed_rows(instance) if values[f"u{row}"])
