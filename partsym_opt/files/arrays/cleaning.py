"""Take out of a text what never bears on its numbers: comments, prompts, quotes and markup."""

import re

from partsym_opt.errors import InputError

SOFT_BREAK = "\v"  # a line break that ends no row and no statement, but counts in line numbers

# Each rule is a pattern and what takes its place. The first that fits wins.
_KEPT = r"\g<0>"
_PLAIN = r"(?<![\w.])(?:[0-9]++(?:\.[0-9]++)?+(?:e[+-][0-9]++)?+|[Tt]rue|[Ff]alse)"
_RULES = (
    (rf"(?:{_PLAIN}[ \t,;\n]++){{0,4096}}{_PLAIN}(?!'d)", _KEPT),  # only to save time
    # Other spellings of a label, of `=`, of a transpose and of the end of a row.
    (r"^[ \t]*#define[ \t]+(?P<macro>\w+)(?=[ \t]+[\d{(\\])", r"\g<macro> ="),
    (r"^# name: (?P<saved>\w+)(?=\n# type: )", r"\g<saved> ="),
    (r":=|<-|\\in\b|[\u2190\u2208\u225c]", "="),
    (r"(?<=[\])])\.?'", ".T"),
    (r"\\lbrace\b", "{"),
    (r"\\rbrace\b", "}"),
    (r"\\\\[ \t]*(?:\\hline[ \t]*)?$", ""),
    (r"\\\\", "\f"),
    # These look like comments, but are a remainder, a percentage and a spreadsheet's error.
    (r"(?<=\)) ?(?:%|//) ?\d+$|(?<=\d)%(?! ?[A-Za-z])|#(?:N/A\b|[A-Z/0]+[!?])", _KEPT),
    (r"^[ \t]*#(?:if|ifn?def|else|elif|endif)\b.*", "#if"),
    # Comments, and the marks that continue a line.
    (r"(?<![A-Za-z\"'*.])/\*(?s:.*?)(?:\*/|\Z)|^[ \t]*%\{[ \t]*\n(?s:.*?)(?:%\}|\Z)", " "),
    (r'^[ \t]*"""\s*[^\W\d](?s:.*?)"""|#=(?!=)[^#]*=#|(?:#|%|//|(?<!\S)-- ).*', " "),
    (r"^[ \t]*\.\.\.", _KEPT),
    (r"(?<![a-z])\.\.\.[ \t]*(?:%.*|(?!True|False)[A-Za-z][^\]\n]{0,200})?\n|\\[ \t]*\n", " "),
    # Prompts, Markdown, LaTeX and quotes.
    (r"^[ \t]*(?:>>>?|[a-z]+> |(?:In |Out)\[\d+\]:|[-*] |\[\d+\](?= +[\dTF]))", ""),
    (r"^<tf\.Tensor: .{1,99}numpy=|(?<=\))>$|^```.*|^[-|:+= ]{3,}$", ""),
    (r"\\(?:[,;! ()\[\]]|(?=[{}])|(?:left|right|[bB]igg?[lr]?|q?quad|hline)\b)", " "),
    (r"\\(?:begin|end)\{[\w*]{1,20}\}(?:\{[lcr|]{1,999}\})?", " "),
    (r"\b\d{1,2}'d(?=\d)|[\"'`$\u2018\u2019\u201c\u201d]|(?<=,)~|[^\S\n \t]", " "),
    # The braces of a namespace or a dictionary hold statements, not entries.
    (r"(?:namespace [\w:]{1,99}|extern \"C\")\s{0,9}\{", ";"),
    (r"\{(?=\s{0,99}[\"'][A-Za-z_][\w -]{0,99}[\"'] ?:)", ";"),
)
_RULE = re.compile("|".join(f"(?P<r{at}>{rule[0]})" for at, rule in enumerate(_RULES)), re.M)
_NOT_PLAIN = re.compile(r"^# (type: (sparse|diagonal|permutation|\w*range)|ndims: )", re.M)


def cleaned(text: str) -> str:
    """The text with the same line numbers. A form feed stands for LaTeX's end of a row.

    >>> cleaned("A := {'3', '5'} % two rows").split()
    ['A', '=', '{', '3', ',', '5', '}']
    """
    text = text.replace("\r\n", "\n").replace("\r", "\n") + "\n"
    if octave := _NOT_PLAIN.search(text):
        raise InputError(
            f"line {line_of(text, octave.start())}: Octave did not save the plain entries of this"
            " array; save it with the option -v7"
        )
    return _RULE.sub(_replacement, text)


def line_of(text: str, place: int) -> int:
    return 1 + text.count("\n", 0, place) + text.count(SOFT_BREAK, 0, place)


def _replacement(match: re.Match[str]) -> str:
    found, template = match[0], _RULES[int(str(match.lastgroup)[1:])][1]
    if template is _KEPT:
        return found
    if match.end() == len(match.string) and found.lstrip().startswith(("/*", "%{")):
        line = line_of(match.string, match.start())
        raise InputError(f"line {line}: a comment is never closed; the file may be cut short")
    new = match.expand(template) if "\\" in template else template
    return new + SOFT_BREAK * found.count("\n")
