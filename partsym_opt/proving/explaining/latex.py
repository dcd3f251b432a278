r"""A lemma as one LaTeX file, which compiles alone and can also be \input into a paper."""

import re
import textwrap

from partsym_opt.proving.explaining.document import Block, Formula, Lemma, Omission, Table
from partsym_opt.proving.explaining.plain import plain_text

_WIDTH = 96  # of the source
_LINE = 60  # characters of mathematics that surely fit on a printed line
_WIDE_COLUMN = 36  # characters; a wider column wraps
_WIDE_SHARE = 0.45  # of the line; no table has two such columns
_DIGIT_GROUP = 10  # a number of more than two groups may be broken between them

# LaTeX makes \@nodocument mean \relax at \begin{document}. The file defines nothing else, and has
# no labels, so that one paper can hold several.
_FILE = r"""% {subject}
% Written by partsym verify --explain, from a certificate that was checked in exact arithmetic.
% Compile this file alone, or \input it, or paste the part between the two lines of dashes.
% A paper needs amsmath, a proof environment such as amsthm's, and \newtheorem{{lemma}}{{Lemma}}.
\expandafter\ifx\csname @nodocument\endcsname\relax
  \def\partsymend{{}}
\else
  \documentclass[11pt]{{article}}
  \usepackage[margin=1in]{{geometry}}
  \usepackage{{amsmath,amsthm}}
  \newtheorem{{lemma}}{{Lemma}}
  \def\partsymend{{\end{{document}}}}
  \begin{{document}}
\fi
% ----------------------------------------------------------------------
\begingroup\sloppy
{notation}

\begin{{lemma}}{remark}
{statement}
\end{{lemma}}

\begin{{proof}}
{proof}
\end{{proof}}
\endgroup
% ----------------------------------------------------------------------
\partsymend
"""


def as_latex(lemma: Lemma) -> str:
    return _FILE.format(
        subject=lemma.subject,
        notation=_blocks(lemma.notation),
        remark="[checked by computer]" * lemma.summarised,
        statement=_wrapped(lemma.statement),
        proof=_blocks(lemma.proof),
    )


def _blocks(blocks: list[Block]) -> str:
    """Only a heading starts a new paragraph, so the text runs on after a formula or a table."""
    parts = []
    for at, block in enumerate(blocks):
        if isinstance(block, Formula):
            parts.append(_formula(block))
        elif isinstance(block, Table):
            parts.append(_table(block))
        else:
            heading = "Summarised" if isinstance(block, Omission) else block.heading
            if heading and at:
                parts.append("\n\\smallskip")
            parts.append(_wrapped(rf"\emph{{{heading}.}} {block.text}" if heading else block.text))
    return "\n".join(parts)


def _wrapped(text: str) -> str:
    text = re.sub(rf"\d{{{2 * _DIGIT_GROUP + 1},}}", lambda found: _breakable(found[0]), text)
    return textwrap.fill(text, _WIDTH, break_long_words=False, break_on_hyphens=False)


def _breakable(digits: str) -> str:
    groups = (digits[at : at + _DIGIT_GROUP] for at in range(0, len(digits), _DIGIT_GROUP))
    return r"\allowbreak ".join(groups)


def _formula(formula: Formula) -> str:
    """LaTeX breaks no display, so a long formula is set as centred text."""
    if len(plain_text(f"${formula.text}$")) <= _LINE:
        tag = rf" \tag{{${formula.tag}$}}" if formula.tag else ""
        return rf"\[ {formula.text}{tag} \]"
    tag = rf"\quad (${formula.tag}$)" if formula.tag else ""
    return _centred(_wrapped(rf"$\displaystyle {formula.text}${tag}"))


def _table(table: Table) -> str:
    columns = list(zip(*table.rows, strict=True))
    wide = [max(len(plain_text(cell)) for cell in column) > _WIDE_COLUMN for column in columns]
    shape = "".join(rf"p{{{_WIDE_SHARE}\linewidth}}" if one else "r" for one in wide)
    lines = []
    for row in table.rows:
        cells = (r"\raggedleft " * one + cell for one, cell in zip(wide, row, strict=True))
        lines.append(_wrapped(" & ".join(cells) + r" \tabularnewline"))
    if table.summed:
        lines.insert(-1, r"\hline")
    lines.insert(1, r"\hline")
    return _centred("\n".join([rf"\begin{{tabular}}{{{shape}}}", *lines, r"\end{tabular}"]))


def _centred(text: str) -> str:
    return f"\\begin{{center}}\n{text}\n\\end{{center}}"
