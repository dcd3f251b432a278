"""A cleaned text as statements: each a label, if it has one, and a value."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from partsym_opt.errors import InputError
from partsym_opt.files.arrays.cleaning import line_of
from partsym_opt.files.arrays.functions import ANY_NAME, TYPE, is_known
from partsym_opt.files.arrays.listing import Listing
from partsym_opt.files.arrays.literals import NOT_EVALUATED, read_literal
from partsym_opt.files.lines import closing, is_title, outside_brackets, words

_LONGEST_LINE = 1000  # of a label or a title

# Data starts with an entry, after any brackets and calls. The titles "5G", "True rows"
# and "E128" do not.
_ENTRY = (
    r"(?:(?!5G\b|3GPP)[+-]?\.?\d|(?:true|false)\b(?! +(?!true|false)[a-z])"
    r"|ff\b|(?![a-f]\d+\n(?!\w{4,}\n|\s*\Z))(?=[a-f]*\d|\w*ff)[a-f\d]{4,}\b)"
)
_OPENING = rf"[\s,;|&(\[{{]|{TYPE}(?=[(\[{{])|{ANY_NAME}(?=\((?:[(\[{{]|{TYPE}\())"
_DATA = re.compile(
    rf"(?:{_OPENING})*+(?:{_ENTRY}|(?<=[\[{{])[\]}}]|Columns? \d|\.\.\.|\u22ee)", re.I
)
_PLAIN_LINES = re.compile(rf"(?:[\s,;|]*+{_ENTRY}[^\n(\[{{=]*+(?=\n))++", re.I)  # to save time
_GAP = re.compile(r"(?:[\s,;|]|#if\b|\bend(?:function)?(?=[ ;]*\n))*+")
_NEXT_STATEMENT = (
    r"[}\])]|;(?![ \t]*(?:[\d(\[{+-]|(?i:true|false)\b))"  # a semicolon, unless an entry follows
    r"|[ \t,](?=[^\W\d][\w.]* ?=(?!=))|,(?= *[^\W\d][\w ]*:)"  # another label
)
_SIGNS = (re.compile(r"(?<![=<!~])=(?!=)"), re.compile(r"(?<!:):(?!:)"))

_ASSIGNED_LIST = re.compile(r"[\w.]+ *[=:] *([\w.]+\()?[(\[{]+ *\d|.*[=:] *[01]{8,}$")
_CODE_NAME = re.compile(r"([a-z]+ ){0,5}(rm|e?bch|pc?|polar|code) ?[(\[]\d+(, ?\d+){1,2}.", re.I)
_GOES_ON = re.compile(  # entries that end in a comma, unless they set the size n, k or m
    rf"(?!.*\b[nkm] ?[=:][^=:]*$).*([=:]|(\d\.?|true|false)[\s,;])[\s|]*{_ENTRY}[\w.+]* *,", re.I
)
_OPERATION = re.compile(  # Q(1:2) = ..., Q[4] = 7, Q += ... and Q[5:7]
    r"[\w.]+(\(.*\)|\[.*[:\[].*\]) *=|[\w.]+\[\w+\] *= *\w{1,5}$|[^=]*[-+*/|&^]=|\w+\[\d+:\d+\]$"
)


class Statement(NamedTuple):
    """`sign` is "=", ":" or "". The value runs from `middle` to `end` in the text."""

    text: str
    start: int
    middle: int
    end: int
    label: str
    sign: str

    @property
    def line(self) -> int:
        return line_of(self.text, self.start)

    @property
    def source(self) -> str:
        return self.text[self.start : self.end].strip()

    @property
    def value(self) -> str:
        return self.text[self.middle : self.end]

    @property
    def is_empty(self) -> bool:
        return not self.value.strip(" \t\n\v,;.)]}")

    @property
    def name(self) -> str:
        """The variable that is set: the label's last word before any annotation."""
        declared = re.split(r"(?<!:):(?!:)|::[A-Z]\w*(?:\{ *\})?$", outside_brackets(self.label))[0]
        return "".join(re.findall(r"[^\W\d_][\w.]*|_\w+", declared)[-1:])

    @property
    def is_prose(self) -> bool:
        """Whether it is one line, mostly of words, as a title or a setting is."""
        if self.end - self.start > _LONGEST_LINE or "\n" in (line := self.source):
            return False
        is_wordy = is_title(words(line)) and not _ASSIGNED_LIST.match(line)
        return is_wordy or bool(_CODE_NAME.fullmatch(line))

    def before(self, characters: str) -> str:
        """The run of these characters that stands right before the statement."""
        return str(re.findall(rf"{characters}*\Z", self.text[: self.start][-99:])[0])

    def read(self) -> Listing:
        has_type = self.before(r"[\w\] ]").strip()
        if _OPERATION.match(self.source[:_LONGEST_LINE]) and not has_type:
            raise InputError(f"line {self.line}: this computes an array; {NOT_EVALUATED}")
        if self.is_empty:
            raise InputError(f"line {self.line}: no numbers follow; the file may be cut short")
        listing = Listing(line_of(self.text, self.middle), self.label, self.name)
        if re.search(r"\w *\[[1-9]\d*:0\]$", self.label):  # Verilog lists the highest index first
            listing.calls.append("reverse")
        return read_literal(self.value, listing)


def statements(text: str) -> Iterator[Statement]:
    start = 0
    while (start := _past_gap(text, start)) < len(text):
        statement = _statement(text, start, *_label(text, start))
        if text[start] in "([{" or words(statement.source):
            yield statement
        start = max(statement.end, start + 1)


def mentions(text: str, name: str) -> Iterator[Statement]:
    """The statements that may define a name: it has a sign or braces, or opens a line."""
    for match in re.finditer(rf"(?<!\w){re.escape(name)}(?![\w.])", text):
        label, sign, middle = _label(text, match.start())
        if not re.match(r" *([\[(:]|$)", label[len(name) :]):
            continue
        one = _statement(text, match.start(), label or name, sign, max(middle, match.end()))
        opens_line = not one.before(".").strip()
        if sign or opens_line or one.value.lstrip("( ").startswith("{"):
            yield one


def _statement(text: str, start: int, label: str, sign: str, middle: int) -> Statement:
    """A value goes on over the data below it, unless its line is a title or has closed it."""
    first = Statement(text, start, middle, end := _end(text, middle, bool(label)), label, sign)
    is_heading = first.is_prose and (label or not _DATA.match(text, start))
    if is_heading and not (first.is_empty or _GOES_ON.fullmatch(first.source)):
        return first
    is_closed = bool(label) and first.source.endswith(tuple(")]}"))
    while _DATA.match(text, below := _past_gap(text, end)) and not _label(text, below)[1]:
        if is_closed and text[below] not in "([{":
            break
        end = max(_end(text, below, bool(label)), below + 1)
    return first._replace(end=end)


def _label(text: str, start: int) -> tuple[str, str, int]:
    """The label, its sign, and where the value starts."""
    line = text[start : start + _LONGEST_LINE].partition("\n")[0]
    if re.match(r"(?!5G\b|3GPP)[+-]?\d", line):
        return "", "", start
    outer = re.split(r";(?=.*=)", outside_brackets(line))[0]
    for pattern in _SIGNS:
        if sign := pattern.search(outer, 1):
            return line[: sign.start()].strip(), sign[0], start + sign.end()
    # With no sign, the label is the words before a bracket. A function belongs to the value.
    if not (found := re.match(rf"([^(\[{{]*?)({ANY_NAME})( *)(?=[(\[{{])", line)):
        return "", "", start
    before, last, space = found.groups()
    at = found.end()
    if is_known(last) or re.match(r"\([\[\d]" if before and not space else r"\(\[", line[at:]):
        at = len(before)
    elif outer.startswith("[", at) and "{" in outer[at:]:  # int info[4]{...}
        at = outer.index("{", at)
    return line[:at].strip(), "", start + at


def _end(text: str, at: int, is_labelled: bool) -> int:
    """A value ends with its line, and after a label also where the next statement begins."""
    if plain := not is_labelled and _PLAIN_LINES.match(text, at):
        return plain.end()
    stops = re.compile(r"[\n(\[{]" + f"|{_NEXT_STATEMENT}" * is_labelled)
    while (stop := stops.search(text, at)) and stop[0] in "([{":
        at = closing(text, stop.start())
    return stop.start() if stop else len(text)


def _past_gap(text: str, at: int) -> int:
    return gap.end() if (gap := _GAP.match(text, at)) else at
