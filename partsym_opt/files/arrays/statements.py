"""A cleaned text as statements: each a label, if it has one, and a value."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from partsym_opt.files.arrays.functions import ANY_NAME, TYPE, is_known
from partsym_opt.files.lines import is_title, words

_LONGEST_LABEL = 300
_LONGEST_TITLE = 1000

_FLAG = r"(?:true|false)(?! +(?!true|false)[a-z])"
_ENTRY = rf"(?:(?!5G\b|3GPP)[+-]?\.?\d|(?:{_FLAG}|ff|(?=[a-f]*\d|\w*ff)[a-f\d]{{4,}})\b)"
_IN_DATA = r"(?<=\[)\]|(?<=\{)\}|Columns? \d|\.\.\.|[\u2026\u22ee]"
_OPENING = rf"[\s,;|&(\[{{]|{TYPE}(?=[(\[{{])|{ANY_NAME}(?=\((?:[(\[{{]|{TYPE}\())"
_DATA = re.compile(rf"(?:{_OPENING})*+(?:{_ENTRY}|{_IN_DATA})", re.I)
_PLAIN_LINES = re.compile(rf"(?:[\s,;|]*+{_ENTRY}[^\n(\[{{=]*+(?=\n))++", re.I)
_GAP = re.compile(r"(?:[\s,;|]|#if\b|\bend(?:function)?(?=[ ;]*\n))*+")
_BRACKET = re.compile(r"[(\[{}\])]")
_STOP = re.compile(r"[\n(\[{]")
_STOP_AFTER_LABEL = re.compile(
    r"[\n(\[{}\])]|;(?![ \t]*(?:[\d(\[{+-]|(?i:true|false)\b))"
    r"|[ \t,](?=[^\W\d][\w.]* ?=(?!=))|,(?= *[^\W\d][\w ]*:)"
)
_SIGNS = (re.compile(r"(?<![=<!~])=(?!=)"), re.compile(r"(?<!:):(?!:)"))
_ASSIGNED_LIST = re.compile(r"[\w.]+ *[=:] *([\w.]+\()?[(\[{]+ *\d|.*[=:] *[01]{8,}$")
_CODE_NAME = re.compile(r"([a-z]+ ){0,5}(rm|e?bch|pc?|polar|code) ?[(\[]\d+(, ?\d+){1,2}.", re.I)
_OPEN_END = re.compile(r"(?!(.*, *)?[nkm] ?[=:][^=:]*$)(.*[=:] *|.*\d[ ,]+)\+?\d[\w.+]* *,", re.I)


class Statement(NamedTuple):
    """`sign` is "=", ":" or "". The value runs from `middle` to `end` in the text."""

    text: str
    start: int
    middle: int
    end: int
    label: str
    sign: str

    @property
    def value(self) -> str:
        return self.text[self.middle : self.end]

    @property
    def source(self) -> str:
        return self.text[self.start : self.end].strip()

    @property
    def name(self) -> str:
        """The variable that is set: the label's last word before any annotation."""
        declared = re.split(r"(?<!:):(?!:)|::(?=[A-Z]\w*(?:\{ *\})?$)", _outside(self.label))[0]
        return "".join(re.findall(r"[^\W\d_][\w.]*|_\w+", declared)[-1:])

    @property
    def is_prose(self) -> bool:
        """Whether it is one line, mostly of words, as a title or a setting is."""
        if self.end - self.start > _LONGEST_TITLE or "\n" in (line := self.source):
            return False
        is_wordy = is_title(words(line)) and not _ASSIGNED_LIST.match(line)
        return is_wordy or bool(_CODE_NAME.fullmatch(line))


def statements(text: str) -> Iterator[Statement]:
    start = 0
    while (start := _past(_GAP, text, start)) < len(text):
        yield (statement := statement_at(text, start))
        start = max(statement.end, start + 1)


def statement_at(text: str, start: int, key: str = "") -> Statement:
    """The statement that begins at `start`. A `key` that it begins with is a label in any case."""
    label, sign, middle = _label(text, start)
    if not label and key:
        label, middle = key, start + len(key)
    statement = Statement(text, start, middle, _end(text, middle, bool(label)), label, sign)
    is_empty = not statement.value.strip(" \t\v,;")
    stands_alone = statement.is_prose and (label or not _DATA.match(text, start))
    if stands_alone and not (is_empty or _OPEN_END.fullmatch(statement.source)):
        return statement
    # The value goes on over the lines of numbers below, unless its brackets have closed it.
    is_closed = bool(label) and statement.value.rstrip().endswith(tuple(")]}"))
    end = statement.end
    while _DATA.match(text, below := _past(_GAP, text, end)) and not _label(text, below)[1]:
        if is_closed and text[below] not in "([{":
            break
        end = max(_end(text, below, bool(label)), below + 1)
    return statement._replace(end=end)


def closing(text: str, opener: int) -> int:
    """The place after the bracket that closes the one at `opener`, or else the end of the text."""
    depth = 0
    for bracket in _BRACKET.finditer(text, opener):
        if not (depth := depth + (1 if bracket[0] in "([{" else -1)):
            return bracket.end()
    return len(text)


def _label(text: str, start: int) -> tuple[str, str, int]:
    """The label, its sign, and where the value starts."""
    line = text[start : start + _LONGEST_LABEL].partition("\n")[0]
    if re.match(r"(?!5G\b|3GPP)[+-]?\d", line):
        return "", "", start
    outer = re.split(r";(?=.*=)", _outside(line))[0]
    for pattern in _SIGNS:
        if sign := pattern.search(outer, 1):
            return line[: sign.start()].strip(), sign[0], start + sign.end()
    # With no sign, the label is the words before a bracket. A function belongs to the value.
    if not (found := re.match(rf"([^(\[{{]*?)({ANY_NAME})( *)(?=[(\[{{])", line)):
        return "", "", start
    before, last, space = found.groups()
    rest, at = outer[found.end() :], found.end()
    is_call = line.startswith("([", at) or (before and not space and re.match(r"\(\d", line[at:]))
    if is_known(last) or is_call:
        at = len(before)
    elif rest.startswith("[") and "{" in rest:  # int info[4]{...}
        at += rest.index("{")
    return (line[:at].strip(), "", start + at) if line[:at].strip("([{ ") else ("", "", start)


def _end(text: str, at: int, is_labelled: bool) -> int:
    """A value ends with its line, and after a label also where the next statement begins."""
    if plain := not is_labelled and _PLAIN_LINES.match(text, at):
        return plain.end()
    stops = _STOP_AFTER_LABEL if is_labelled else _STOP
    while (stop := stops.search(text, at)) and stop[0] in "([{":
        at = closing(text, stop.start())
    return stop.start() if stop else len(text)


def _outside(line: str) -> str:
    """The line with spaces for all that its brackets hold, up to a bracket that closes nothing."""
    depth, kept = 0, []
    for character in line:
        depth -= character in ")]}"
        if depth < 0:
            break
        kept.append(" " if depth else character)
        depth += character in "([{"
    return "".join(kept)


def _past(pattern: re.Pattern[str], text: str, at: int) -> int:
    return found.end() if (found := pattern.match(text, at)) else at
