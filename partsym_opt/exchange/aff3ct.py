"""AFF3CT's .pc files, and the command line that simulates one."""

import re
import shlex
from collections.abc import Iterator

import numpy as np

from partsym_opt.codes.crc import crc_length, crc_polynomial
from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.errors import InputError, shown
from partsym_opt.exchange.inputs import Request, m_of_length
from partsym_opt.exchange.rankings import most_reliable
from partsym_opt.files.arrays.numbers import Numbers, plain_numbers, spaced
from partsym_opt.files.lines import content_lines, require_closed, skip_title, words
from partsym_opt.files.text import THOUSANDS, is_number, located, parse_int

MAX_CRC_BITS = 32  # AFF3CT keeps a polynomial in an unsigned int

_HEADER = ("the length n", "a channel such as awgn", "a noise value or *")


def write_aff3ct(code: MonomialCode) -> Iterator[str]:
    """The information rows first. Within each part, heavier rows come first."""
    rows = np.arange(code.n)
    order = np.lexsort((rows, np.bitwise_count(rows), code.mask))[::-1]
    yield f"{code.n}\nawgn\n*\n{spaced(order.tolist())}"


def aff3ct_command(code: MonomialCode, crc: str | None, path: str) -> str:
    """A command line that simulates SC decoding, or a list of 8 if the last rows hold a CRC."""
    command = ["aff3ct", "-C", "POLAR", "-N", str(code.n), "-K", str(code.k)]  # with the CRC
    command += ["-D", *(["SCL", "-L", "8"] if crc else ["SC"])]
    command += ["--enc-fb-gen-method", "FILE", "--enc-fb-awgn-path"]
    command += [f"./{path}" if path.startswith("-") else path]
    if crc:
        polynomial = crc_polynomial(crc) ^ 1 << crc_length(crc)
        command += ["--crc-type", f"0x{polynomial:X}", "--crc-size", str(crc_length(crc))]
    # Its systematic encoder puts the CRC elsewhere, and is wrong unless weakly decreasing.
    if crc or not code.weakly_decreasing:
        command += ["--enc-no-sys", "--dec-implem", "NAIVE"]
    return shlex.join([*command, "-m", "1", "-M", "3", "-s", "1"])


def read_aff3ct(request: Request) -> MonomialCode:
    text = request.text
    require_closed(text)
    header, rest = _split_header(text)
    for at, name in enumerate(_HEADER):
        if at == len(header):
            raise InputError(f"the file ends where {name} is expected")
        number, word = header[at]
        if at == 1 and number == header[0][0] and word.isdigit() and len(word) == 3:
            raise InputError(f"line {number}: {header[0][1][:9]},{word} {THOUSANDS}")
        if is_number(word) == (at == 1) and (at, word) != (2, "*"):
            raise InputError(f"line {number}: expected {name}, found {shown(word)}")
    with located(f"line {header[0][0]}"):
        n = 1 << m_of_length(parse_int(header[0][1]))
    numbers = plain_numbers(rest) if rest.strip() else Numbers()
    if len(numbers.values) != n:
        last = numbers.lines[-1] if numbers.lines else header[-1][0]
        raise InputError(f"line {last}: expected {n} indices, found {len(numbers.values)}")
    return most_reliable(numbers, request)


def _split_header(text: str) -> tuple[list[tuple[int, str]], str]:
    """The first three words with their lines, and the rest of the text on the same lines."""
    header: list[tuple[int, str]] = []
    for number, line in content_lines(text):
        has_decimals = ";" in line.strip("; ") or (len(header) == 2 and len(words(line)) == 2)
        found = words(re.sub(r"(?<=\d),(?=\d)", ".", line) if has_decimals else line)
        if not header and not is_number(found[0]) and found[0].lower() not in ("awgn", "bec"):
            skip_title(number, line)
            continue
        header += [(number, word) for word in found]
        if len(header) >= len(_HEADER):
            below = text.replace("\r\n", "\n").replace("\r", "\n").split("\n", number)[number:]
            rest = " ".join(word for _, word in header[len(_HEADER) :])
            rest = "\n" * (number - 1) + "\n".join([rest, *below])
            return header, rest.translate(str.maketrans("[]{}()", "      "))
    return header, ""
