"""The decreasing code of least total cost, for any costs of the rows. See models/weighted.md."""

from collections import Counter
from collections.abc import Sequence

from partsym_opt.proving.formulations.backends import minimise
from partsym_opt.proving.formulations.model import Deadline, Model, Row
from partsym_opt.proving.formulations.symmetric import chosen_classes, symmetric_model
from partsym_opt.proving.problem.classes import representatives
from partsym_opt.proving.problem.instance import Instance


def cheapest_rows(
    instance: Instance, costs: Sequence[int], deadline: Deadline
) -> tuple[int, ...] | None:
    """The rows of the cheapest code found, or None if there is none or time ran out first."""
    model = symmetric_model(instance)
    terms: Counter[str] = Counter()
    for cost, head in zip(costs, representatives(instance.profile), strict=True):
        if f"u{head}" in model.bounds:
            terms[f"u{head}"] += cost
    bounds = model.bounds | {"C": (0, terms.total())}
    rows = model.rows | {"cost": Row({**terms, "C": -1}, "=", 0)}
    answer = minimise(Model(model.name, bounds, rows, "C"), "cpsat", deadline)
    return None if answer.values is None else chosen_classes(instance, answer.values)
