"""What stands before a value: a name, a declaration or a sentence, with or without a sign."""

import re

from partsym_opt.files.arrays.functions import ANY_NAME, is_known
from partsym_opt.files.lines import NUMBER_START, outside_brackets

LONGEST_LINE = 1000  # of a label or a title

_EQUALS = re.compile(r"(?<![=<!~])=(?!=)")  # but no comparison
_COLON = re.compile(r"(?<!:):(?!:)")  # but not that of std::vector
_ANNOTATION = re.compile(rf"{_COLON.pattern} | ::[A-Z]\w* (?:\{{[ ]*\}})? $", re.X)  # Q::Vector
# The three parts of "The set is {": "The set ", "is" and a space.
_WORDS_BEFORE_BRACKET = re.compile(rf"([^(\[{{]*?) ({ANY_NAME}) ([ ]*) (?=[(\[{{])", re.X)


def split_label(text: str, start: int) -> tuple[str, str, int]:
    """The label, its sign, and where the value starts."""
    line = text[start : start + LONGEST_LINE].partition("\n")[0]
    if re.match(f"[+-]?{NUMBER_START}", line):
        return "", "", start
    outer = re.split(r";(?=.*=)", outside_brackets(line))[0]  # "clear" in "clear; N = 8"
    if sign := _EQUALS.search(outer, 1) or _COLON.search(outer, 1):
        return line[: sign.start()].strip(), sign[0], start + sign.end()
    if not (found := _WORDS_BEFORE_BRACKET.match(line)):
        return "", "", start
    before, last, space = found.groups()
    at = found.end()
    is_call = line.startswith("([", at) or (before and not space and re.match(r"\(\d", line[at:]))
    if is_call or is_known(last):  # a function belongs to the value
        at = len(before)
    elif outer.startswith("[", at) and "{" in outer[at:]:  # int info[4]{...}
        at = outer.index("{", at)
    return line[:at].strip(), "", start + at


def name_in(label: str) -> str:
    """The variable that is set: the label's last word before any annotation.

    >>> name_in("const int info[K]"), name_in("info: list[int]")
    ('info', 'info')
    """
    declared = _ANNOTATION.split(outside_brackets(label))[0]
    return "".join(re.findall(r"[^\W\d_][\w.]*|_\w+", declared)[-1:])
