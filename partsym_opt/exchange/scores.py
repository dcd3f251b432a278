"""A code from one number for each row: an error count, a Bhattacharyya value, an LLR or a rank."""

import warnings

import numpy as np
from numpy.typing import NDArray

from partsym_opt.codes.minimal import Mask
from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.errors import InputError, require_int, shown, warn
from partsym_opt.exchange.conventions import Conventions, warn_of_other_conventions
from partsym_opt.exchange.inputs import Request, m_of_length
from partsym_opt.files.text import is_number, located


def read_scores(request: Request) -> MonomialCode:
    """The last row is the best, which tells whether high or low scores are good."""
    scores = _scores(request)
    m, k = chosen_sizes(m_of_length(len(scores)), request)
    if scores[0] == scores[-1]:
        raise InputError("the first and the last row score the same, so no direction is better")
    merits = scores if scores[-1] > scores[0] else -scores
    if merits[-1] < np.median(merits) or merits[0] > np.median(merits):
        warn("the last row should score best and the first worst; check that these are scores")
    elif len(scores) > 4 and (merits[1:] > merits[:-1]).all():
        warn("the scores are sorted, so they may not stand in the order of their rows")
    rows = np.arange(len(scores))

    def best_first(conventions: Conventions) -> NDArray[np.intp]:
        """Of rows that tie, the heavier wins, and then the later, as in a decreasing code."""
        return np.lexsort((rows, np.bitwise_count(rows), conventions.reorder(merits)))[::-1]

    def read(conventions: Conventions) -> Mask:
        return best_rows(best_first(conventions), m, k)

    mask, kept = read(request.conventions), request.conventions.reorder(merits)[: 1 << m]
    if (tied := kept == kept[mask].min())[~mask].any():
        warn(
            f"{tied.sum()} rows tie for the last {tied[mask].sum()} of the {k} places; the heavier"
            " rows are taken, and then the later"
        )
    warn_of_other_conventions(mask, request.conventions, "scores", read)
    return MonomialCode(m, np.flatnonzero(mask).tolist())


def looks_like_scores(request: Request) -> bool:
    """Whether the file has 2^m numbers, with the best at one end and the worst at the other."""
    try:
        with warnings.catch_warnings(action="ignore"):
            scores = _scores(request)
    except InputError:
        return False
    is_ranking = np.array_equal(np.sort(scores) - scores.min(), np.arange(len(scores)))
    middle = np.median(scores)
    return bool(not is_ranking and (scores[0] - middle) * (scores[-1] - middle) <= 0)


def chosen_sizes(longest: int, request: Request) -> tuple[int, int]:
    """The m and the number of information rows to take from a ranking of 2^`longest` rows."""
    m = longest if request.m is None else request.m
    if m > longest:
        raise InputError(f"-m {m} asks for more than the {1 << longest} indices in the file")
    if request.k is None:
        raise InputError("a ranking does not store k; give -k")
    name = f"k, with the {request.crc_bits} bits of the CRC," if request.crc_bits else "k"
    return m, require_int(name, request.k + request.crc_bits, 1, 1 << m)


def best_rows(best_first: NDArray[np.intp], m: int, k: int) -> Mask:
    mask = np.zeros(1 << m, bool)
    mask[best_first[best_first < 1 << m][:k]] = True
    return mask


def _scores(request: Request) -> NDArray[np.float64]:
    if request.is_binary:
        scores = request.array("scores")[1].ravel().astype(float)
        if np.isnan(scores).any():
            raise InputError(f"entry {np.isnan(scores).argmax() + 1} is not a number")
    else:
        listing = request.listing("scores")
        words = [word.rstrip("fFuUlL") for word in listing.words]  # C's suffixes
        for at, word in enumerate(words):
            if not is_number(word):
                raise listing.error(at, f"expected a number, found {shown(listing.words[at])}")
        scores = np.array(words, float)
        if set(listing.widths()) == {2} and len(scores) > 4:
            scores = _beside_row_numbers(scores)
    with located(f"the file has {len(scores)} scores"):
        m_of_length(len(scores))
    return scores


def _beside_row_numbers(pairs: NDArray[np.float64]) -> NDArray[np.float64]:
    """The second column in the order of the first, which must hold each row once."""
    rows, scores = pairs[::2], pairs[1::2]
    if rows.min() not in (0, 1) or (np.diff(np.sort(rows)) != 1).any():
        raise InputError(
            "the file has two columns, and the first does not number the rows; keep only the"
            " scores, with a point for any decimal comma"
        )
    return scores[np.argsort(rows)]
