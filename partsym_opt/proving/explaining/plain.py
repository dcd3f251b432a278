"""A lemma as plain ASCII text, for a terminal."""

import re
import textwrap

from partsym_opt.files.writing import table_lines
from partsym_opt.proving.explaining.document import (
    Block,
    Formula,
    Lemma,
    Omission,
    Paragraph,
    Table,
)

_WIDTH = 92
_INDENT = "    "
_MAX_UNBROKEN = 30  # a longer formula would leave a ragged line before it
_GLUE = "\0"  # a space at which no line ends

_WORDS = {
    **{"le": "<=", "ge": ">=", "cdot": "*", "dots": "...", "in": "in", "notin": "not in"},
    **{"sum": "sum", "prod": "prod", "delta": "delta", "min": "min"},
    **{"lceil": "ceil(", "rceil": ")", "mathrm": ""},
}
_REWRITES = (
    (r"\\binom\{([^{}]*)\}\{([^{}]*)\}", r"binom(\1,\2)"),
    (r"(?<=[a-zA-Z])_(?:(\d)|\{(\d+)\})", r"\1\2"),
    (r"\^\{(\w+)\}", r"^\1"),
    (r"([_^])\{([^{}]*)\}", r"\1(\2)"),
    (r"\\([a-z]+)", lambda found: _WORDS[found[1]]),
    (r" ?\\, ?| +", " "),
    (r"[{}]", ""),
    (r"\( ", "("),
    (r" \)", ")"),
    (r" \* ", "*"),
)


def as_plain(lemma: Lemma) -> str:
    statement = Paragraph(lemma.statement, "Lemma")
    proof = [Paragraph("", "Proof"), *lemma.proof, Paragraph("", "End of proof")]
    blocks: list[Block] = []
    for block in [*lemma.notation, statement, *proof]:
        last = blocks[-1] if blocks else None
        if isinstance(block, Paragraph) and not block.heading and isinstance(last, Paragraph):
            blocks[-1] = last._replace(text=f"{last.text} {block.text}".strip())
        else:
            blocks.append(block)
    return "\n\n".join(map(_block, blocks)) + "\n"


def plain_text(text: str) -> str:
    r"""
    >>> plain_text(r"So $2 \cdot n_{10} \le \binom{t}{l-1}$, by \emph{counting}.")
    'So 2*n10 <= binom(t,l-1), by counting.'
    """
    return _glued(text).replace(_GLUE, " ")


def _glued(text: str) -> str:
    parts = re.sub(r"\\emph\{([^{}]*)\}", r"\1", text).replace("--", "-").split("$")
    return "".join(_mathematics(part) if at % 2 else part for at, part in enumerate(parts))


def _mathematics(text: str) -> str:
    for pattern, replacement in _REWRITES:
        text = re.sub(pattern, replacement, text)
    return text.replace(" ", _GLUE) if len(text) <= _MAX_UNBROKEN else text


def _wrapped(text: str, indent: str = "") -> str:
    lines = textwrap.wrap(
        _glued(text), _WIDTH - len(indent), break_long_words=False, break_on_hyphens=False
    )
    return "\n".join(indent + line for line in lines).replace(_GLUE, " ")


def _block(block: Block) -> str:
    if isinstance(block, Formula):
        tag = f"(${block.tag}$)  " if block.tag else ""
        return _wrapped(f"{tag}${block.text}$", _INDENT)
    if isinstance(block, Table):
        lines = table_lines([list(map(plain_text, row)) for row in block.rows])
        return "\n".join(_INDENT + line for line in lines)
    heading = "Summarised" if isinstance(block, Omission) else block.heading
    return _wrapped(f"{heading}. {block.text}" if heading else block.text)
