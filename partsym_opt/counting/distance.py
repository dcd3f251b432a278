"""The minimum distance, wherever a fixed budget of work is enough to count up to it."""

from partsym_opt.codes.base import Code
from partsym_opt.codes.distance import Distance
from partsym_opt.counting.count import DEFAULT_BUDGET, Count, Weights

_BY_COUNTING = "by counting the light codewords"


def sharpened(known: Distance, weights: Weights) -> Distance:
    """What is known of the distance once these words have been counted."""
    low = min(weights.counts, default=weights.exact_up_to + 1)
    if known.exact or low < known.low:
        return known._replace(exact=known.exact or known.low in weights.at_least)
    exact = low in weights.counts or low in weights.at_least
    return Distance(low, exact, known.reason if low == known.low else _BY_COUNTING)


def counted_distance(code: Code, known: Distance, budget: int = DEFAULT_BUDGET) -> Distance:
    """Improve on what is `known`, and stop at the first word that meets the bound.

    >>> from partsym_opt import load_code
    >>> counted_distance(load_code("5g:7,64"), Distance(8, False, "by its rows"))
    Distance(low=12, exact=True, reason='by counting the light codewords')
    """
    count = Count(code, code.n, known.low)
    for _ in count.advance(budget):
        if sharpened(known, count.weights).exact:
            break
    return sharpened(known, count.weights)
