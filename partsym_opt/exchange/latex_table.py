"""A code's constraints as a LaTeX table that needs no package, and fits one column of a paper."""

from collections.abc import Iterator
from textwrap import wrap

import numpy as np

from partsym_opt.codes.base import Code
from partsym_opt.exchange.constraints import dynamic_rows

MAX_TERMS = 2**16  # a few hundred pages

_BLOCK_LINES = 10  # a tabular cannot break, so pages and columns break between short ones
_WIDTH = 36  # characters of a list that fit the second column
_TERMS_PER_LINE = {1: 7, 2: 6, 3: 5, 4: 4, 5: 4}  # by the digits of a row's number

_OPENING = r"""% Written by partsym-opt. Use \input, or compile this file alone.
\let\constraintsdone\relax
\expandafter\ifx\csname @nodocument\endcsname\relax\else
  \documentclass{article}\begin{document}\def\constraintsdone{\end{document}}
\fi
\begin{flushleft}
"""
_CLOSING = "\\end{flushleft}\n\\constraintsdone\n"


def write_latex(code: Code) -> Iterator[str]:
    sums = dynamic_rows(code, MAX_TERMS)
    zeros = [row for row in np.flatnonzero(~code.mask).tolist() if row not in sums]
    lines = list(_zero_lines(zeros))
    for row, terms in sums.items():
        per_line = _TERMS_PER_LINE[len(str(row))]
        for start in range(0, len(terms), per_line):
            part = " + ".join(f"u_{{{term}}}" for term in terms[start : start + per_line])
            lines.append(f"& ${{}} + {part}$" if start else f"$u_{{{row}}} =$ & ${part}$")
    others = "Each row $u_i$ that is not listed" if lines else "Every row $u_i$"
    yield _OPENING
    yield f"The $({code.n}, {code.k})$ code, with rows counted from 0. {others} carries"
    yield " information.\\par\\smallskip\n"
    for start in range(0, len(lines), _BLOCK_LINES):
        yield "\\begin{tabular}{@{}p{4.5em}@{}p{17em}@{}}\n" + "\\hline\n" * (start == 0)
        yield "".join(f"{line} \\\\\n" for line in lines[start : start + _BLOCK_LINES])
        yield "\\hline\n" * (start + _BLOCK_LINES >= len(lines))
        yield "\\end{tabular}\\par\\nointerlineskip\n"
    yield _CLOSING


def _zero_lines(zeros: list[int]) -> Iterator[str]:
    """The rows that are always 0, with each run of three or more as its two ends."""
    parts = []
    for run in np.split(zeros, np.flatnonzero(np.diff(zeros) != 1) + 1):
        parts += [f"{run[0]}--{run[-1]}"] if len(run) > 2 else list(map(str, run))
    text = f"for~$i$~= {', '.join(parts)}" if zeros else ""
    for at, line in enumerate(wrap(text, _WIDTH, break_on_hyphens=False)):
        yield f"& {line}" if at else f"$u_i = 0$ & {line}"
