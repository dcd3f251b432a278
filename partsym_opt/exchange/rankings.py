"""Rankings of all positions by reliability: alone, or in a table with their ranks, as 5G's is."""

import re
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from partsym_opt.codes.minimal import Mask, disorder
from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.errors import InputError, warn
from partsym_opt.exchange.conventions import FAR_CLOSER, Conventions, warn_of_other_conventions
from partsym_opt.exchange.inputs import Request, m_of_length, require_final
from partsym_opt.exchange.scores import best_rows, chosen_sizes, looks_like_scores
from partsym_opt.files.arrays.numbers import Numbers
from partsym_opt.files.lines import words
from partsym_opt.files.tables import parse_table
from partsym_opt.files.text import located, parse_int

_ROWS_COMPARED = 4096  # the first rows of a long ranking show how it is ordered
_HEADER = re.compile(
    r"(^|[,;\t\r\n])[\" ]*rank[\" ]*([,;\t\r\n]| +index)|index +rank", re.IGNORECASE
)
_RANK_SECOND = re.compile(r"(bit index|index|position|row|q\S*) (rank|reliab|w\b)", re.IGNORECASE)


def read_ranking(request: Request) -> MonomialCode:
    try:
        return _read_ranking(request)
    except InputError as error:
        if request.k is None or not looks_like_scores(request):
            raise
        raise InputError(f"{error}; for one number for each row, use --format scores") from None


def _read_ranking(request: Request) -> MonomialCode:
    text = None if request.is_binary else request.text
    if text is not None and request.variable is None and _HEADER.search(text[:2000]):
        order = _by_rank(*_named_columns(text))
    else:
        listed = request.numbers("ranking")
        order = _by_rank(*_pairs(listed)) if _is_table(listed) else listed
        if order is listed and listed.is_grouped:
            warn(
                "the ranking is written as a matrix, and is read row by row as it stands; if it"
                " runs down the columns, write it in one row"
            )
    if len(order.values) > 4 and _ascends(order):
        warn("the indices only count upwards, so they may be the ranks")
    return most_reliable(order, request, best_last=True)


def most_reliable(ranking: Numbers, request: Request, best_last: bool = False) -> MonomialCode:
    with located(f"the file ranks {len(ranking.values)} indices"):
        longest = m_of_length(len(ranking.values))
    order = _from_zero(ranking, request)[:: -1 if best_last else 1]
    m, k = chosen_sizes(longest, request)

    def read(conventions: Conventions) -> Mask:
        return best_rows(conventions.reorder(np.arange(len(order)))[order], m, k)

    mask = read(request.conventions)
    if ranking.source.calls and order.argmin() < order.argmax():  # row 0 beats the last row
        require_final(ranking.source)
    if best_last and _fits_better_as_ranks(order, request.conventions):
        warn(
            "the list fits better as the rank of each row than as the rows in order of rank; if"
            " that is what the file means, use --format scores"
        )
    elif order[0] == 0 and order[-1] == len(order) - 1:
        warn("row 0 is ranked the most reliable, so the file may be in the opposite order")
    else:
        warn_of_other_conventions(mask, request.conventions, "aff3ct", read)
    return MonomialCode(m, np.flatnonzero(mask).tolist())


def _fits_better_as_ranks(order: NDArray[np.intp], conventions: Conventions) -> bool:
    """Whether the inverse permutation gives codes that are far closer to decreasing."""
    n, in_ours = len(order), conventions.reorder(np.arange(len(order)))
    inverse, size = np.argsort(order[::-1]), min(n, _ROWS_COMPARED)

    def breaks(best_first: NDArray[np.intp]) -> int:
        kept, sizes = best_first[best_first < size], range(size // 8, size, max(size // 8, 1))
        return sum(disorder(best_rows(kept, size.bit_length() - 1, k)) for k in sizes)

    as_ranks = min(breaks(in_ours[inverse]), breaks(in_ours[inverse[::-1]]))
    bit_reversed = Conventions(bit_reversed=True).reorder(np.arange(n))[order]
    as_rows = min(map(breaks, (order, order[::-1], bit_reversed)))
    return FAR_CLOSER * as_ranks < as_rows


def _from_zero(numbers: Numbers, request: Request) -> NDArray[np.intp]:
    """A permutation shows by itself whether it counts from 0 or from 1."""
    n, offset = len(numbers.values), numbers.source.offset
    told = offset < 0 or (request.conventions.one_based and not offset)
    first = int(told or (0 not in numbers.values and n in numbers.values))
    values = np.array(numbers.values)
    if not np.array_equal(np.sort(values), np.arange(first, first + n)):
        numbers.require_distinct(range(first, first + n), "; the file does not count from 1" * told)
    if first and not told:
        warn(f"the ranking holds 1 to {n}, so it is read as counting from 1")
    return np.asarray(values - first, np.intp)


def _is_table(numbers: Numbers) -> bool:
    """A ranking holds each number once, and a table of ranks and indices holds most twice."""
    values = numbers.values
    if len(values) < 4 or np.diff(np.sort(values)).all():
        return False
    ranks = sorted(values[::2])
    in_pairs = ranks == list(range(ranks[0], ranks[0] + len(ranks))) and not len(values) % 2
    return in_pairs or any(len(row) == 2 for row in numbers.part(slice(5)).rows() if row.stop < 5)


def _named_columns(text: str) -> tuple[Numbers, Numbers]:
    columns = {"rank": Numbers(), "index": Numbers()}
    table = parse_table(text, columns)
    for number, line in table.lines:
        with located(f"line {number}"):
            record = table.record(line)
            for name, column in columns.items():
                column.values.append(parse_int(record.get(name, "")))
                column.lines.append(number)
    return columns["rank"], columns["index"]


def _pairs(numbers: Numbers) -> tuple[Numbers, Numbers]:
    """Each line holds a rank and an index, or several such pairs, unless all is one column."""
    for row in numbers.rows() if len(next(numbers.rows())) > 1 or len(numbers.values) % 2 else ():
        if len(row) % 2:
            raise numbers.error(row[0], f"expected a rank and an index, found {len(row)} values")
    ranks, indices = numbers.part(slice(0, None, 2)), numbers.part(slice(1, None, 2))
    if _RANK_SECOND.match(" ".join(words(numbers.source.label))):
        return indices, ranks
    if _runs_down(indices) and not _runs_down(ranks):
        raise InputError(
            "only the second column is in order, so it is unclear which is the rank;"
            " add the header rank;index or index;rank"
        )
    return ranks, indices


def _runs_down(numbers: Numbers) -> bool:
    """Whether the numbers ascend, along the lines or down each column."""
    width = len(next(numbers.rows()))
    return all(_ascends(numbers.part(slice(column, None, width))) for column in range(width))


def _by_rank(ranks: Numbers, indices: Numbers) -> Numbers:
    first = 0 if 0 in ranks.values else 1
    with located("the ranks"):
        ranks.require_distinct(range(first, first + len(ranks.values)))
    places = np.argsort(ranks.values).tolist()
    values, lines = ([column[at] for at in places] for column in (indices.values, indices.lines))
    return replace(indices, values=values, lines=lines)


def _ascends(numbers: Numbers) -> bool:
    return all(map(int.__lt__, numbers.values, numbers.values[1:]))
