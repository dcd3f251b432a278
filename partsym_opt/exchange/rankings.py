"""Rankings of all positions by reliability: AFF3CT's .pc files, and tables such as 5G's."""

import re
import shlex
from collections.abc import Iterator
from itertools import chain, islice

import numpy as np

from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.errors import InputError, require_int, shown, warn
from partsym_opt.exchange.arrays import is_array, m_of_length, read_numbers, spaced
from partsym_opt.files.numbers import (
    Numbers,
    content_lines,
    numbers_in,
    parse_numbers,
    skip_title,
    words,
)
from partsym_opt.files.tables import parse_table
from partsym_opt.files.text import decode, is_number, located, parse_int

_HEADER = re.compile(
    r"(^|[,;\t\r\n])[\" ]*rank[\" ]*([,;\t\r\n]| +index)|index +rank", re.IGNORECASE
)


def write_aff3ct(code: MonomialCode) -> Iterator[str]:
    """The information rows first. Within each part, heavier rows come first."""
    rows = np.arange(code.n)
    order = np.lexsort((rows, np.bitwise_count(rows), code.mask))[::-1]
    yield f"{code.n}\nawgn\n*\n{spaced(order.tolist())}"


def aff3ct_command(code: MonomialCode, path: str) -> str:
    """A command line that simulates SC decoding of the exported code."""
    command = ["aff3ct", "-C", "POLAR", "-N", str(code.n), "-K", str(code.k), "-D", "SC"]
    command += ["--enc-fb-gen-method", "FILE", "--enc-fb-awgn-path"]
    command += [f"./{path}" if path.startswith("-") else path]
    if not code.weakly_decreasing:  # its systematic encoder is wrong for such codes
        command += ["--enc-no-sys", "--dec-implem", "NAIVE"]
    return shlex.join([*command, "-m", "1", "-M", "3", "-s", "1"])


def read_aff3ct(data: bytes, m: int | None, k: int | None) -> MonomialCode:
    lines = content_lines(decode(data))
    header: list[tuple[int, str]] = []
    for number, line in lines:
        found = words(line)
        if not header and not is_number(found[0]) and found[0].lower() not in ("awgn", "bec"):
            skip_title(number, line)
            continue
        header += [(number, word) for word in found]
        if len(header) >= 3:
            break
    for at, name in enumerate(("the length n", "a channel such as awgn", "a noise value or *")):
        if at == len(header):
            raise InputError(f"the file ends where {name} is expected")
        number, word = header[at]
        if is_number(word) == (at == 1) and (at, word) != (2, "*"):
            raise InputError(f"line {number}: expected {name}, found {shown(word)}")
    with located(f"line {header[0][0]}"):
        n = 1 << m_of_length(parse_int(header[0][1]))
    numbers = numbers_in(chain(header[3:], lines), titled=False)
    if len(numbers.values) != n:
        last = numbers.lines[-1] if numbers.lines else header[-1][0]
        raise InputError(f"line {last}: expected {n} indices, found {len(numbers.values)}")
    numbers.require_distinct_below(n)
    return _most_reliable(numbers.values, m, k)


def read_ranking(data: bytes, m: int | None, k: int | None) -> MonomialCode:
    text = None if is_array(data) else decode(data)
    if text is not None and _HEADER.search(text[:2000]):
        order = _by_rank(*_named_columns(text))
    else:
        order = read_numbers(data) if text is None else parse_numbers(text)
        if len(order.values) > 2 and any(len(row) == 2 for row in islice(order.rows(), 2)):
            order = _by_rank(*_bare_columns(order))
    with located(f"the file ranks {len(order.values)} indices"):
        m_of_length(len(order.values))
    order.require_distinct_below(len(order.values))
    if len(order.values) > 4 and _ascends(order):
        warn("the indices only count upwards, so they may be the ranks")
    return _most_reliable(order.values[::-1], m, k)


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


def _bare_columns(numbers: Numbers) -> tuple[Numbers, Numbers]:
    for row in numbers.rows():
        if len(row) != 2:
            raise numbers.error(row[0], f"expected a rank and an index, found {len(row)} values")
    ranks, indices = numbers.part(slice(0, None, 2)), numbers.part(slice(1, None, 2))
    if _ascends(indices) and not _ascends(ranks):
        raise InputError(
            "only the second column is in order, so it is unclear which is the rank;"
            " add the header rank;index or index;rank"
        )
    return ranks, indices


def _by_rank(ranks: Numbers, indices: Numbers) -> Numbers:
    first = 0 if 0 in ranks.values else 1
    places = Numbers([rank - first for rank in ranks.values], ranks.lines)
    with located("the ranks"):
        places.require_distinct_below(len(ranks.values))
    ordered = indices.part(slice(None))
    for at, place in enumerate(places.values):
        ordered.values[place], ordered.lines[place] = indices.values[at], indices.lines[at]
    return ordered


def _ascends(numbers: Numbers) -> bool:
    return all(map(int.__lt__, numbers.values, numbers.values[1:]))


def _most_reliable(best_first: list[int], m: int | None, k: int | None) -> MonomialCode:
    longest = m_of_length(len(best_first))
    m = longest if m is None else m
    if m > longest:
        raise InputError(f"-m {m} asks for more than the {len(best_first)} indices in the file")
    if k is None:
        raise InputError("a ranking does not store k; give -k")
    k = require_int("k", k, 1, 1 << m)
    if best_first[0] == 0 and best_first[-1] == len(best_first) - 1:
        warn("row 0 is ranked the most reliable, so the file may be in the opposite order")
    return MonomialCode(m, [row for row in best_first if row < 1 << m][:k])
