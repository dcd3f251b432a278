"""A code's constraints as tables with an encoder: a C header, and a MATLAB script."""

import re
from collections.abc import Iterator, Sequence
from itertools import accumulate, chain
from pathlib import PurePath
from string import Template

import numpy as np

from partsym_opt.codes.base import Code
from partsym_opt.codes.crc import CrcCode
from partsym_opt.exchange.constraints import dynamic_rows

_PER_LINE = 12  # numbers of up to seven digits, within about 100 columns

_C_OPENING = Template("""\
/* A binary linear code of length $n and dimension $k, written by partsym-opt.
 *
 * A codeword is u times the Kronecker power of [[1,0],[1,1]], with no bit reversal.
 * Bit j of the message is u[${name}_info[j]], and rows count from 0.
 */
#ifndef $guard
#define $guard

#include <stdint.h>

#define ${NAME}_N $n
#define ${NAME}_K $k
#define ${NAME}_DYNAMIC $dynamic /* the number of other rows that are not always 0 */
""")
_C_CONSTRAINTS = Template("""
/* u[${name}_rows[j]] is the sum of u[${name}_terms[i]], for each i from ${name}_starts[j]
 * up to but not including ${name}_starts[j + 1]. */""")
_C_SUMS = Template("""\
    for (j = 0; j < ${NAME}_DYNAMIC; j++)
        for (i = ${name}_starts[j]; i < ${name}_starts[j + 1]; i++)
            word[${name}_rows[j]] ^= word[${name}_terms[i]];
""")
_C_ENCODER = Template("""
/* Encode ${NAME}_K bits into ${NAME}_N. Each byte holds one bit. The arrays must not overlap. */
static inline void ${name}_encode(const uint8_t *message, uint8_t *word)
{
    uint32_t i, j, half;
    for (i = 0; i < ${NAME}_N; i++)
        word[i] = 0;
    for (j = 0; j < ${NAME}_K; j++)
        word[${name}_info[j]] = message[j];
${sums}\
    for (half = 1; half < ${NAME}_N; half *= 2)
        for (j = 0; j < ${NAME}_N; j += 2 * half)
            for (i = j; i < j + half; i++)
                word[i] ^= word[i + half];
}

#endif
""")

_MATLAB_OPENING = Template("""\
% A binary linear code of length $n and dimension $k, written by partsym-opt.
%
% After this script, encode(messages) gives a codeword for each row of k bits. A codeword is u
% times the Kronecker power of [1 0; 1 1], with no bit reversal. Rows count from 1 here.
n = $n;
k = $k;

% Bit j of the message is u(info(j)).
""")
_MATLAB_CONSTRAINTS = """
% u(dynamic_rows(j)) is the sum of the next term_counts(j) of u(terms). All other rows are 0.
"""
_MATLAB_ENCODER = Template("""
% u = mod(message * precoder, 2)
precoder = sparse(1:k, info, 1, k, n);
${sums}
% The transform is applied as two Kronecker factors, so that no n x n matrix is needed.
polar_low = 1;
polar_high = 1;
for polar_stage = 1:$m
    [polar_low, polar_high] = deal(kron([1 0; 1 1], polar_high), polar_low);
end
polar_step = @(u, F) reshape(permute(reshape( ...
    F' * reshape(u, size(F, 1), []), size(F, 1), n / size(F, 1), []), [2 1 3]), n, []);
encode = @(messages) mod(polar_step(polar_step( ...
    full(double(messages) * precoder)', polar_low), polar_high), 2)';
clear polar_low polar_high polar_stage polar_step
""")
_MATLAB_SUMS = """\
precoder = precoder + precoder * sparse(terms, repelem(dynamic_rows, term_counts), 1, n, n);
"""


def write_c(code: Code, path: str) -> Iterator[str]:
    """The names start with that of the file, so that a program can include several codes."""
    sums, name = dynamic_rows(code), _c_name(path)
    fields = {"name": name, "NAME": name.upper(), "n": code.n, "k": code.k, "dynamic": len(sums)}
    yield _C_OPENING.substitute(fields, guard=f"{name}_{code.digest[:8]}_H".upper())
    yield _c_table(f"{name}_info", _message_rows(code))
    if sums:  # C has no empty arrays
        yield _C_CONSTRAINTS.substitute(fields)
        yield _c_table(f"{name}_rows", list(sums))
        yield _c_table(f"{name}_starts", list(accumulate(map(len, sums.values()), initial=0)))
        yield _c_table(f"{name}_terms", list(chain(*sums.values())))
    yield _C_ENCODER.substitute(fields, sums=_C_SUMS.substitute(fields) if sums else "")


def write_matlab(code: Code) -> Iterator[str]:
    sums = dynamic_rows(code)
    yield _MATLAB_OPENING.substitute(n=code.n, k=code.k)
    yield _matlab_row("info", [row + 1 for row in _message_rows(code)])
    yield _MATLAB_CONSTRAINTS
    yield _matlab_row("dynamic_rows", [row + 1 for row in sums])
    yield _matlab_row("term_counts", list(map(len, sums.values())))
    yield _matlab_row("terms", [row + 1 for row in chain(*sums.values())])
    yield _MATLAB_ENCODER.substitute(m=code.m, sums=_MATLAB_SUMS if sums else "")


def _message_rows(code: Code) -> list[int]:
    """The row of each message bit. They ascend, unless a CRC's interleaver moves the bits."""
    rows = np.flatnonzero(code.mask)
    if isinstance(code, CrcCode) and code.interleaver:
        rows = rows[np.argsort([bit for bit in code.interleaver if bit < code.k])]
    return list(map(int, rows))


def _c_name(path: str) -> str:
    stem = "_".join(re.findall(r"[a-z0-9]+", PurePath(path).stem.lower()))[:40]
    return stem if stem[:1].isalpha() else f"code_{stem}".rstrip("_")


def _c_table(name: str, values: Sequence[int]) -> str:
    kind = "uint16_t" if max(values) < 2**16 else "uint32_t"
    body = ",\n    ".join(_lines(values, ", "))
    return f"\nstatic const {kind} {name}[{len(values)}] = {{\n    {body}\n}};\n"


def _matlab_row(name: str, values: Sequence[int]) -> str:
    body = " ...\n    ".join(_lines(values, " "))
    return f"{name} = [{body}];\n"


def _lines(values: Sequence[int], separator: str) -> Iterator[str]:
    for start in range(0, len(values), _PER_LINE):
        yield separator.join(map(str, values[start : start + _PER_LINE]))
