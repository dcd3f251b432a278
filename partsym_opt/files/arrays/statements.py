"""A cleaned text as statements: each a label, if it has one, and a value."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from partsym_opt.errors import InputError
from partsym_opt.files.arrays.cleaning import line_of
from partsym_opt.files.arrays.entries import NOT_EVALUATED
from partsym_opt.files.arrays.functions import ANY_NAME, TYPE
from partsym_opt.files.arrays.labels import LONGEST_LINE, name_in, split_label
from partsym_opt.files.arrays.listing import Listing
from partsym_opt.files.arrays.literals import read_literal
from partsym_opt.files.lines import closing, is_title, words

_ENTRY = r"""(?:
      (?!5G\b|3GPP) [+-]? \.? \d                        # a number, but not the title "5G"
    | (?:true|false)\b (?! [ ]+ (?!true|false) [a-z])   # a flag, but not "True rows"
    | ff\b | (?=[a-f]*\d|\w*ff)                         # hex with no 0x,
      (?! [a-f]\d+ \n (?!\w{4,}\n|\s*\Z) ) [a-f\d]{4,}\b  # but not "E128" above a list
)"""
_DATA = re.compile(
    rf"""
    (?: [\s,;|&(\[{{]                                   # after any brackets,
      | {TYPE} (?=[(\[{{])                              # types,
      | {ANY_NAME} (?= \( (?: [(\[{{] | {TYPE}\( ) )    # and calls on a whole array, comes
    )*+                                                 # an entry, [], "Columns 1" or dots
    (?: {_ENTRY} | (?<=[\[{{]) [\]}}] | Columns?[ ]\d | \.\.\. | \u22ee )
    """,
    re.I | re.X,
)
# Lines that start with an entry and have no bracket or sign, such as "3, 5"
_PLAIN_LINES = re.compile(rf"(?: [\s,;|]*+ {_ENTRY} [^\n(\[{{=]*+ (?=\n) )++", re.I | re.X)
# What may stand between two statements, such as ";" or "end"
_GAP = re.compile(r"(?: [\s,;|] | \#if\b | \bend(?:function)? (?=[ ;]*\n) )*+", re.X)
_LINE_END_OR_BRACKET = re.compile(r"[\n(\[{]")
_STATEMENT_END_OR_BRACKET = re.compile(
    rf"""[\n()\[\]{{}}]
    | ; (?! [ \t]* (?: [(\[{{+-] | {_ENTRY} ) )         # a semicolon, unless an entry follows
    | [ \t,] (?= [^\W\d][\w.]* [ ]? = (?!=) )           # the space in "n = 8 k = 4"
    | , (?= [ ]* [^\W\d][\w ]* : )                      # the comma in "n: 8, k: 4"
    """,
    re.I | re.X,
)
_HIGHEST_INDEX_FIRST = re.compile(r"\w *\[[1-9]\d*:0\]$")  # Verilog's Q [7:0]
_ASSIGNED_LIST = re.compile(
    r"""  [\w.]+ [ ]*[=:][ ]* (?:[\w.]+\()? [(\[{]+ [ +]* \d    # info = [7]
        | .* [=:][ ]* [01]{8,} $                                # mask = 00010111
    """,
    re.X,
)
_CODE_NAME = re.compile(  # RM(1,3), or "The polar code [8,4,4]"
    r"([a-z]+ ){0,5}(rm|e?bch|pc?|polar|code) ?[(\[]\d+(, ?\d+){1,2}.", re.I
)
_UNFINISHED_LIST = re.compile(
    rf"""(?! .* \b[nkm] [ ]? [=:] [^=:]* $ )            # unless it sets a size, as "K = 4," does,
    .* (?: [=:] | (?:\d\.?|true|false) [\s,;] )         # a sign or an entry,
    [\s|]* {_ENTRY} [\w.+]* [ ]* ,                      # and then an entry and a comma
    """,
    re.I | re.X,
)
_OPERATION = re.compile(
    r"""  [\w.]+ (?: \(.*\) | \[.*[:\[].*\] ) [ ]* =    # Q(1:2) = [3 5]
        | [\w.]+ \[\w+\] [ ]*=[ ]* \w{1,5} $            # Q[4] = 7
        | [^=]* [-+*/|&^]=                              # Q += [3, 5]
        | \w+ \[\d+:\d+\] $                             # Q[5:7]
    """,
    re.X,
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
        return name_in(self.label)

    @property
    def is_prose(self) -> bool:
        """Whether it is one line, mostly of words, as a title or a setting is."""
        if self.end - self.start > LONGEST_LINE or "\n" in (line := self.source):
            return False
        is_wordy = is_title(words(line)) and not _ASSIGNED_LIST.match(line)
        return is_wordy or bool(_CODE_NAME.fullmatch(line))

    def before(self, characters: str) -> str:
        """The run of these characters that stands right before the statement."""
        return str(re.findall(rf"{characters}*\Z", self.text[: self.start][-99:])[0])

    def read(self) -> Listing:
        has_type = self.before(r"[\w\] ]").strip()
        if _OPERATION.match(self.source[:LONGEST_LINE]) and not has_type:
            raise InputError(f"line {self.line}: this computes an array; {NOT_EVALUATED}")
        if self.is_empty:
            raise InputError(f"line {self.line}: no numbers follow; the file may be cut short")
        listing = Listing(line_of(self.text, self.middle), self.label, self.name)
        if _HIGHEST_INDEX_FIRST.search(self.label):
            listing.calls.append("reverse")
        return read_literal(self.value, listing)


def statements(text: str) -> Iterator[Statement]:
    start = 0
    while (start := _past_gap(text, start)) < len(text):
        statement = _first_line(text, start, *split_label(text, start))
        if not _is_heading(statement):
            statement = _with_data_below(statement)
        if text[start] in "([{" or words(statement.source[:LONGEST_LINE]):
            yield statement
        start = max(statement.end, start + 1)


def mentions(text: str, name: str) -> Iterator[Statement]:
    """The statements that may define a name: it has a sign or braces, or opens a line."""
    for match in re.finditer(rf"(?<!\w){re.escape(name)}(?![\w.])", text):
        label, sign, middle = split_label(text, match.start())
        if label[len(name) :].lstrip(" ")[:1] not in "[(:":  # the label goes on to another word
            continue
        one = _first_line(text, match.start(), label or name, sign, max(middle, match.end()))
        if sign or not one.before(".").strip() or one.value.lstrip("( ").startswith("{"):
            yield _with_data_below(one)


def _first_line(text: str, start: int, label: str, sign: str, middle: int) -> Statement:
    return Statement(text, start, middle, _end(text, middle, bool(label)), label, sign)


def _is_heading(line: Statement) -> bool:
    """Whether it is a title or a setting, which the numbers below it do not belong to."""
    if not line.is_prose or line.is_empty or _UNFINISHED_LIST.fullmatch(line.source):
        return False
    return bool(line.label) or not _DATA.match(line.text, line.start)


def _with_data_below(first: Statement) -> Statement:
    """A value goes on over the data below it. After `A = [...]`, only more brackets do."""
    text, end, is_labelled = first.text, first.end, bool(first.label)
    is_closed = is_labelled and first.source.endswith((")", "]", "}"))
    while _DATA.match(text, below := _past_gap(text, end)):
        _, sign, _ = split_label(text, below)
        if sign or (is_closed and text[below] not in "([{"):
            break
        end = max(_end(text, below, is_labelled), below + 1)
    return first._replace(end=end)


def _end(text: str, at: int, is_labelled: bool) -> int:
    """A value ends with its line, and after a label also where the next statement begins."""
    if not is_labelled and (plain := _PLAIN_LINES.match(text, at)):  # this only saves time
        return plain.end()
    stops = _STATEMENT_END_OR_BRACKET if is_labelled else _LINE_END_OR_BRACKET
    while (stop := stops.search(text, at)) and stop[0] in "([{":
        at = closing(text, stop.start())
    return stop.start() if stop else len(text)


def _past_gap(text: str, at: int) -> int:
    return gap.end() if (gap := _GAP.match(text, at)) else at
