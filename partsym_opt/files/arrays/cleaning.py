"""Take out of a text what never bears on its numbers: comments, prompts, quotes and markup."""

import re

from partsym_opt.errors import InputError
from partsym_opt.files.arrays.functions import without_entry_types

SOFT_BREAK = "\v"  # a line break that ends no row and no statement, but counts in line numbers
ROW_END = "\f"  # the end of a row in the middle of a line

# Plain entries are passed over in long runs, which only saves time.
_ENTRY = r"""(?: [0-9]++ \. [0-9]++ (?:e[+-][0-9]++)?+ | 0x\w++ | [Tt]rue | [Ff]alse
             | [0-9]++ [0-9 \t,;\n]* (?<=[0-9]) )"""
_PLAIN_RUN = rf"(?<![\w.]) (?: {_ENTRY} [ \t,;\n]++ ){{0,4096}} {_ENTRY} \b (?!'d)"
_NO_COMMENT = r"""
      (?<=\)) [ ]? (?:%|//) [ ]? \d+ $      # a remainder, as in (a + b) % 8
    | (?<=\d) % (?![ ]?[A-Za-z])            # 50%
    | \#N/A\b | \#[A-Z/0]+[!?]              # a spreadsheet's error, such as #REF!
    | ^ [ \t]* \.\.\.                       # a line of entries that are left out
"""
_NAME_IN_A_DIRECTIVE = r"""
    (?: ^ [ \t]* \#define [ \t]+ (?=\w+ [ \t]+ [\d{(\\])    # C's #define A {3, 5}
      | ^ \#[ ]name:[ ] (?=\w+ \n \#[ ]type:)               # Octave's # name: A
    ) (?P<name>\w+)
"""
_CONDITION = r"^ [ \t]* \#(?:if|ifn?def|else|elif|endif)\b .*"  # C's #ifdef LONG
_COMMENT = r"""
      (?<![A-Za-z"'*.]) /\* (?s:.*?) (?:\*/|\Z)     # /* C */, but not the path data/*.txt
    | ^ [ \t]* %\{ [ \t]* \n (?s:.*?) (?:%\}|\Z)    # %{ MATLAB %}
    | ^ [ \t]* "{3} \s* [^\W\d] (?s:.*?) "{3}       # Python's docstring
    | \#= (?!=) [^#]* =\#                           # #= Julia =#
    | (?: \# | % | // | (?<!\S)--[ ] ) .*           # to the end of the line
"""
_CONTINUATION = r"""
      \\ [ \t]* \n                                  # a backslash
    | (?<![a-z]) \.\.\. [ \t]*                      # MATLAB's three dots, and any remark
      (?: %.* | (?!True|False) [A-Za-z] [^\]\n]{0,200} )? \n
"""
_PROMPT = r"""
      ^ [ \t]* (?: >>>? | [a-z]+>[ ] | (?:In[ ]|Out)\[\d+\]: )  # >>, gap> and Out[12]:
    | ^ [ \t]* \[\d+\] (?=[ ]+[\dTF])                           # R's [1] 3 5
    | ^ <tf\.Tensor:[ ] .{1,99} numpy= | (?<=\)) > $            # <tf.Tensor: ... numpy=array(...)>
"""
_MARKDOWN = r"^ [ \t]* [-*][ ] | ^ ``` .* | ^ [-|:+= ]{3,} $"  # a bullet, a fence or a rule
_LATEX = r"""
      \\\\ [ \t]* (?:\\hline [ \t]*)? $                         # \\ at the end of a line
    | \\ [,;! ()\[\]] | \\ (?=[{}]) | (?<=,) ~                  # \, and \[ and the \ of \{
    | \\ (?:left|right|[bB]igg?[lr]?|q?quad|hline) \b           # \left
    | \\ (?:begin|end) \{[\w*]{1,20}\} (?:\{[lcr|]{1,999}\})?   # \begin{array}{cc}
"""
_QUOTE_OR_SPACE = r"""["'`$\u2018\u2019\u201c\u201d] | [^\S\n \t]"""  # such as a no-break space
_WIDTH = r"\b \d{1,2} 'd (?=\d)"  # the 3'd of Verilog's 3'd5
_BRACE_AROUND_STATEMENTS = r"""
      namespace [ ] [\w:]{1,99} \s{0,9} \{ | extern [ ] "C" \s{0,9} \{
    | \{ (?= \s{0,99} ["'] [A-Za-z_][\w -]{0,99} ["'] [ ]? : )  # the first brace of {'info': ...}
"""

# Each pattern, and what takes its place. Where several fit, the first wins.
_KEPT = r"\g<0>"
_RULES = (
    (_PLAIN_RUN, _KEPT),
    (_NO_COMMENT, _KEPT),
    (_NAME_IN_A_DIRECTIVE, r"\g<name> ="),
    (_CONDITION, "#if"),
    (_COMMENT, " "),
    (_LATEX, " "),
    (r"\\\\", ROW_END),
    (r"\\lbrace\b", "{"),
    (r"\\rbrace\b", "}"),
    (r":= | <- | \\in\b | [\u2190\u2208\u225c]", "="),
    (r"(?<=[\])]) \.?'", ".T"),  # MATLAB's transpose, as NumPy spells it
    (_CONTINUATION, " "),
    (_PROMPT, ""),
    (_MARKDOWN, ""),
    (_WIDTH, " "),
    (_QUOTE_OR_SPACE, " "),
    (_BRACE_AROUND_STATEMENTS, ";"),
)
_ANY_RULE = re.compile(
    "|".join(f"(?P<rule{at}>{pattern})" for at, (pattern, _) in enumerate(_RULES)), re.M | re.X
)
_PACKED_BY_OCTAVE = re.compile(r"^# (type: (sparse|diagonal|permutation|\w*range)|ndims: )", re.M)


def cleaned(text: str) -> str:
    """The text with the same line numbers.

    >>> cleaned("A := {'3', '5'} % two rows").split()
    ['A', '=', '{', '3', ',', '5', '}']
    """
    text = text.replace("\r\n", "\n").replace("\r", "\n") + "\n"
    if "#" in text and (octave := _PACKED_BY_OCTAVE.search(text)):
        raise InputError(
            f"line {line_of(text, octave.start())}: Octave did not save the plain entries of this"
            " array; save it with the option -v7"
        )
    return _ANY_RULE.sub(_replacement, without_entry_types(text))


def line_of(text: str, place: int) -> int:
    return 1 + text.count("\n", 0, place) + text.count(SOFT_BREAK, 0, place)


def _replacement(match: re.Match[str]) -> str:
    found, template = match[0], _RULES[int(str(match.lastgroup).removeprefix("rule"))][1]
    if template == _KEPT:
        return found
    if match.end() == len(match.string) and found.lstrip().startswith(("/*", "%{")):
        line = line_of(match.string, match.start())
        raise InputError(f"line {line}: a comment is never closed; the file may be cut short")
    new = match.expand(template) if "\\" in template else template
    return new + SOFT_BREAK * found.count("\n")
