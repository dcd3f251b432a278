"""The number of minimum-weight codewords as a variable. See models/design.md."""

from collections import Counter
from dataclasses import replace

from partsym_opt.codes.rows import min_weight_words
from partsym_opt.proving.formulations.model import Model, Row
from partsym_opt.proving.formulations.monomial import allowed_rows
from partsym_opt.proving.problem.classes import representatives
from partsym_opt.proving.problem.instance import Instance


def with_word_count(model: Model, instance: Instance) -> Model:
    """Add A, the number of codewords of weight 2^(m-r), to a model of decreasing codes."""
    m = instance.m
    owners = representatives(instance.profile if model.name == "symmetric" else (1,) * m)
    terms: Counter[str] = Counter()
    for row in allowed_rows(instance):
        if m - row.bit_count() == instance.r:
            terms[f"u{owners[row]}"] += min_weight_words(row, m)
    bounds = model.bounds | {"A": (0, terms.total())}
    return replace(
        model, bounds=bounds, rows=model.rows | {"words": Row({**terms, "A": -1}, "=", 0)}
    )
