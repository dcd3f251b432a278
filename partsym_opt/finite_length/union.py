"""The union estimate of the ML error rate, from the light codewords."""

from math import exp, inf, log

import numpy as np
from scipy.special import logsumexp

from partsym_opt.codes.base import Code
from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.counting.count import DEFAULT_BUDGET, Count, Weights
from partsym_opt.counting.sharing import finish
from partsym_opt.evaluation.laws.base import Law
from partsym_opt.workers import worker_count


def light_weights(
    code: Code,
    most: int | None,
    workers: int | None = 1,
    deadline: float = inf,
    progress: bool = False,
) -> Weights:
    """The counts up to the weight `most`, or else as far as a fixed budget of work reaches."""
    if most == 0:
        return Weights({}, 0, {})
    least = code.min_distance_bound
    count = Count(code, most or code.n, least)
    known = count.weights
    if isinstance(code, MonomialCode) and code.min_weight_count and least <= count.most:
        known = Weights({least: code.min_weight_count}, least, {})  # by a formula
    if most is None:
        for _ in count.advance(DEFAULT_BUDGET):
            pass
    elif known.exact_up_to < count.most:
        finish(count, worker_count(workers), deadline, progress)
    return max(known, count.weights, key=lambda found: found.exact_up_to)


def union_estimate(law: Law, counts: dict[int, int]) -> float | None:
    """The sum over the counted words of the chance that each rivals the one sent, or 1 if less.

    It is no bound, as heavier words are left out. Without any word, it is None.

    >>> from partsym_opt.evaluation.laws import law_of
    >>> round(union_estimate(law_of("bec", 0.1, 1 / 2), {4: 14, 8: 1}), 10)
    0.00140001
    """
    if not counts:
        return None
    terms = law.log_confusion(np.array(list(counts))) + [log(count) for count in counts.values()]
    return exp(min(logsumexp(terms), 0))


def none_counted(name: str, weights: Weights) -> str:
    """Why a code has no estimate."""
    return (
        f"{name} has no union estimate, as it has no word up to weight {weights.exact_up_to},"
        " where the count ended; --weights counts further"
    )
