"""What can be proved about the minimum distance of a linear code, from the code alone.

models/distance.md proves each bound.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from partsym_opt.codes.base import Code, PrecodedCode, position_kinds
from partsym_opt.codes.binary import polar_transform
from partsym_opt.codes.field import cyclotomic_cosets, power_rows
from partsym_opt.codes.halves import Block, halves
from partsym_opt.codes.weights import distance_by_listing, rows_to_list, search
from partsym_opt.limits import MAX_LINEAR_M

_MAX_LISTED = 22  # the dimension of a code, or of its dual, whose words are all listed
_MAX_LISTED_IN_BLOCK = 16
_MAX_LEADS = 3
_EFFORT = 2**24  # of each search for a light word
_BY_ROWS = "by the weights of its information rows"


class Distance(NamedTuple):
    """A lower bound, whether a codeword is known to meet it, and in words how it is proved."""

    low: int
    exact: bool
    reason: str


class _Bound(NamedTuple):
    """A `Distance` that was proved on blocks of this `length`.

    `leads` are blocks, each with a weight. A word of that weight would make the bound exact.
    """

    low: int
    exact: bool
    reason: str
    length: int
    leads: tuple[tuple[Block, int], ...] = ()


class BoundedCode(PrecodedCode):
    """A code whose distance has no formula, and is bounded when it is first asked for."""

    @property
    def min_distance(self) -> int | None:
        return self.distance.low if self.distance.exact else None

    @property
    def min_distance_bound(self) -> int:
        return self.distance.low

    @cached_property
    def distance(self) -> Distance:
        """What is proved about the minimum distance, and how."""
        return distance(self)


def distance(code: Code) -> Distance:
    """The best bound that we can prove for `code`, in a time that suits a `repr`.

    >>> from partsym_opt.codes.bch import extended_bch
    >>> distance(extended_bch(7, 64))
    Distance(low=22, exact=True, reason='by the BCH bound')
    """
    if code.mother is not code:
        return _as_sent(code)
    whole = Block(code.mask, code.precoder)
    low, exact, reason, length, leads = _prove(whole, _MAX_LISTED, {})
    if length < code.n:
        reason += f", on blocks of length {length}"
    smallest = sorted(dict.fromkeys(leads), key=lambda lead: lead[0].n)[:_MAX_LEADS]
    inner = (lead for lead in smallest if lead[0] is not whole)
    if exact or any(search(block, weight, _EFFORT)[1] == weight for block, weight in inner):
        return Distance(low, True, reason)
    return _by_information_sets(whole, low, reason)


def row_bound(code: Code) -> int:
    """A bound at no cost: a codeword weighs at least as much as the first row that it uses."""
    return max((1 << int(np.bitwise_count(np.flatnonzero(code.mask)).min())) - _punctured(code), 1)


def weight_divisor(code: Code) -> int:
    """A divisor of every weight, by McEliece's theorem. It is even if the degree is below m."""
    if code.mother is not code and (code.copies + code.shortened != 1).any():
        return 1
    return 1 << (code.m - 1) // max(code.degree, 1)


def _punctured(code: Code) -> int:
    return 0 if code.mother is code else int(position_kinds(code)["punctured"].sum())


def _as_sent(code: Code) -> Distance:
    """Each punctured bit takes at most one from a weight, and a shortened one nothing."""
    mother, punctured = code.mother, _punctured(code)
    if mother.min_distance and not punctured and code.copies.max() == 1:
        return Distance(mother.min_distance, True, "as that of the mother code")
    if rows_to_list(code) <= _MAX_LISTED:
        return _by_listing(code)
    reason = "by that of the mother code" + ", less the punctured bits" * bool(punctured)
    return _by_information_sets(code, max(mother.min_distance_bound - punctured, 1), reason)


def _by_listing(code: Code) -> Distance:
    listed = "every codeword" if code.k <= code.n - code.k else "the dual's codewords"
    return Distance(distance_by_listing(code), True, f"by listing {listed}")


def _by_information_sets(code: Code, low: int, reason: str) -> Distance:
    proved, lightest = search(code, low, _EFFORT)
    if (proved := _rounded_up(code, proved)) > low:
        low, reason = proved, "by listing the words that are light on an information set"
    return Distance(low, low == lightest, reason)


def _prove(code: Block, most_listed: int, known: dict[Block, _Bound]) -> _Bound:
    """Bound a code through its halves. The blocks of a chain code repeat, so `known` keeps them."""
    if not len(code.precoder.rows):
        return _Bound(code.min_distance_bound, True, _BY_ROWS, code.n)
    if rows_to_list(code) <= most_listed:
        return _Bound(*_by_listing(code), code.n)
    found = _by_halves(code, known)
    if not found.exact and code.m <= MAX_LINEAR_M and (bch := bch_bound(code)) > found.low:
        found = _Bound(bch, False, "by the BCH bound", code.n)
    elif found.low == code.min_distance_bound:
        found = found._replace(reason=_BY_ROWS, length=code.n)
    if (low := _rounded_up(code, found.low)) > found.low:
        found = _Bound(low, False, f"{found.reason} and the weights' divisor", found.length)
    return found._replace(leads=(*found.leads[:_MAX_LEADS], (code, low)))


def _rounded_up(code: Code, weight: int) -> int:
    return weight + -weight % weight_divisor(code)


def _by_halves(code: Block, known: dict[Block, _Bound]) -> _Bound:
    bounds: list[_Bound] = []
    for block, factor, is_subcode in halves(code):
        at_least = factor * block.min_distance_bound, not is_subcode
        if bounds and (bounds[0].low, not bounds[0].exact) <= at_least:
            break  # this half can neither lower the bound nor make it exact
        if block not in known:
            known[block] = _prove(block, _MAX_LISTED_IN_BLOCK, known)
        half = known[block] if is_subcode else known[block]._replace(exact=False, leads=())
        bounds.append(half._replace(low=factor * half.low))
    least = min(bounds, key=lambda bound: (bound.low, not bound.exact))
    leads = (lead for bound in bounds if bound.low == least.low for lead in bound.leads)
    return least._replace(leads=tuple(dict.fromkeys(leads)))


def bch_bound(code: Code) -> int:
    """The largest d such that every codeword has the zeros 0 to d - 2."""
    rows, matrix = code.precoder
    sums = np.packbits(matrix, axis=0).T.copy()  # the message bits that each dynamic row adds up
    for zero in cyclotomic_cosets(code.m):
        on_inputs = polar_transform(power_rows(code.m, [zero])[:, ::-1].copy())[:, ::-1]
        for check in on_inputs.astype(bool):
            through_rows = np.bitwise_xor.reduce(sums[check[rows]], axis=0)
            if (through_rows != np.packbits(check[code.mask])).any():
                return zero + 1
    raise AssertionError("only the zero word has every zero")
