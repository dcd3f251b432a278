"""The arrays in a text, told apart from the titles and settings around them."""

import re
from collections.abc import Sequence
from contextlib import suppress

from partsym_opt.errors import InputError, shown, warn
from partsym_opt.files.lines import is_title, skip_title, words
from partsym_opt.files.listing import Listing
from partsym_opt.files.literals import TYPE, Literal
from partsym_opt.files.tokens import CLOSERS, Token, statements
from partsym_opt.limits import MAX_CODE_M

_MAX_SKIPPED = 200  # titles, settings and other arrays
_SIZE = re.compile(r"\[ ?(\d{1,9}) ?\]|; ?(\d{1,9})\]|array<[\w: ]+, ?(\d{1,9})>")
_LIST_AT_END = re.compile(r"\d[ ,]+\d+(,|[ ,]+\d+)$|=.*[\[{] *\d|:.*[\[{] *\d+[ ,]")


def read_listing(text: str, variable: str | None = None) -> Listing:
    """The one array in a text, or the one that is named `variable`.

    The titles above an array without a label of its own become its label.

    >>> read_listing("N = 8; info = [3 5:7]; % rate one half", "info").words
    ['3', '5', '6', '7']
    """
    script = _Script(text.replace("\r\n", "\n").replace("\r", "\n") + "\n")
    found = script.listings
    if last := script.announced:
        raise InputError(f"line {last.line}: no numbers follow; the file may be cut short")
    if not found:
        raise script.refusal or InputError("the file holds no numbers")
    chosen = _choose(found, script.maybe_titles, variable)
    for line, title in script.titles:
        skip_title(line, title)
    chosen.label = chosen.label or "".join(title for _, title in script.titles[-1:])
    chosen.arrange()
    return chosen


def several(names: Sequence[str]) -> InputError:
    listed = ", ".join(names[:20]) + ", ..." * (len(names) > 20)
    return InputError(f"the file holds several arrays ({listed}); choose one with --variable")


def unknown(variable: str, names: Sequence[str]) -> InputError:
    listed = ", ".join(names[:20]) or "none"
    return InputError(f"no array is named {shown(variable)}; the file's names are: {listed}")


def _choose(found: list[Listing], maybe_titles: list[Listing], variable: str | None) -> Listing:
    if variable is not None:
        if not (arrays := [one for one in found if one.name == variable]):
            raise unknown(variable, [one.name for one in found if one.name])
    else:
        minor = {id(one) for one in maybe_titles}
        minor |= {id(one) for one in found if one.name and _is_scalar(one)}
        names = {one.name for one in found if id(one) not in minor} - {""}
        arrays = [one for one in found if id(one) not in minor or one.name in names] or found
    if len(arrays) > 1:
        names = {one.name for one in arrays}
        if len(names) == len(arrays) and "" not in names:
            raise several([one.name for one in arrays])
        raise InputError(
            f"line {arrays[1].line}: a second array follows that of line {arrays[0].line};"
            " keep only one"
        )
    if variable is None and (others := [one for one in found if one is not arrays[0]]):
        warn("skipped: " + ", ".join(f"{shown(one.label)} on line {one.line}" for one in others))
    return arrays[0]


def _is_scalar(listing: Listing) -> bool:
    return len(listing.words) == 1 and not listing.bracketed


class _Script:
    def __init__(self, text: str) -> None:
        self.text = text
        self.listings: list[Listing] = []
        self.maybe_titles: list[Listing] = []  # such as `A polar code (8, 4)`
        self.titles: list[tuple[int, str]] = []
        self.announced: Listing | None = None  # a label or a size whose numbers are yet to come
        self.growing: Listing | None = None  # the listing that a line without a label continues
        self.refusal: InputError | None = None  # why the first title with a digit is no array
        self.budget = 1 << MAX_CODE_M
        for statement in statements(text):
            self._read(statement)
            if len(self.titles) + len(self.listings) > _MAX_SKIPPED:
                raise statement[0].error(f"more than {_MAX_SKIPPED} lines are not part of a list")

    def _read(self, statement: list[Token]) -> None:
        first = statement[0]
        if first.kind in ("size", "columns"):
            self._display(first)
            return
        head, sign, body = _split(statement)
        listing = Listing(first.line, self._source(head)[:200], _name(head))
        literal = Literal(body, listing, self.budget)
        try:
            _require_label(head, sign, body)
            literal.read()
        except InputError as error:
            self._skip(statement, head, body, error)
            return
        finally:
            self.budget = literal.budget
        if listing.bracketed or not listing.words:
            listing.shape = tuple(int("".join(size)) for size in _SIZE.findall(listing.label))
        if listing.words or listing.bracketed:
            self._place(listing, statement, sign)
        elif head:
            self.announced, self.growing = listing, None

    def _place(self, listing: Listing, statement: list[Token], sign: str) -> None:
        above, announced, self.announced = self.growing, self.announced, None
        is_whole = bool(listing.offset or listing.transposed)
        if above and not listing.label and not is_whole and above.bracketed == listing.bracketed:
            above.extend(listing)
            return
        self.growing = None if is_whole else listing
        if listing.label:
            # Numbers go on below a label, unless its line could as well be a title or a setting.
            is_prose = self._is_prose(statement)
            ends_open = statement[-1].kind == ","
            if listing.bracketed or ((is_prose or _is_scalar(listing)) and not ends_open):
                self.growing = None
            if is_prose and not self._has_array and (sign != "=" or "," in listing.label):
                is_list = "{" in self._source(statement) or not listing.bracketed
                self.maybe_titles += [listing] * ("," in listing.label or not is_list)
            if not sign and " " in listing.label and not re.search(r"[<\[]", listing.label):
                warn(f"line {listing.line}: {shown(listing.label)} is taken as the list's name")
        elif announced:
            listing.label, listing.name = announced.label, announced.name
            listing.shape, listing.blocks = announced.shape, announced.blocks
        self.listings.append(listing)

    def _display(self, token: Token) -> None:
        """The size that MATLAB or Julia prints above an array, or the columns of a block."""
        numbers = [int(digits) for digits in re.findall(r"\d+", token.text[:40])]
        if token.kind == "size" or not self.growing:
            self.announced = self.announced or Listing(token.line)
            self.growing = None
        if listing := self.growing or self.announced:
            if token.kind == "size":
                listing.shape = tuple(numbers[: 1 if "-element" in token.text else 2])
            else:
                listing.blocks.append((len(listing.words), numbers[0], numbers[-1]))

    def _skip(
        self, statement: list[Token], head: list[Token], body: list[Token], error: InputError
    ) -> None:
        """Pass over a title above the data, a setting such as `channel = awgn`, or a final end."""
        source = self._source(statement)
        if source in ("end", "endfunction") and self.listings:
            return
        is_setting = bool(head) and all(token.kind == "word" for token in head + body)
        is_setting &= not any(one.name in words(source) for one in self.listings)
        if not self._is_prose(statement) or (self._has_array and not is_setting):
            raise error from None
        if _LIST_AT_END.search(source):
            raise error from None
        if not self.refusal and any(token.kind in ("values", "range") for token in statement):
            self.refusal = error
        self.titles.append((statement[0].line, source))

    @property
    def _has_array(self) -> bool:
        arrays = [one for one in self.listings if not (one.name and _is_scalar(one))]
        return len(arrays) > len(self.maybe_titles)

    def _is_prose(self, statement: list[Token]) -> bool:
        source = self._source(statement)
        return len(source) < 1000 and "\n" not in source and is_title(words(source))

    def _source(self, tokens: list[Token]) -> str:
        return self.text[tokens[0].start : tokens[-1].stop].strip() if tokens else ""


def _split(statement: list[Token]) -> tuple[list[Token], str, list[Token]]:
    """The label, the sign after it, and the rest."""
    if statement[0].kind == "label":
        return statement[:1], "=", statement[1:]
    if statement[0].kind in ("values", "range"):
        return [], "", statement
    outer = [token.kind if not token.depth else "" for token in statement]
    for sign in ("=", ":"):
        with suppress(ValueError):
            at = outer.index(sign, 1)
            return statement[:at], sign, statement[at + 1 :]
    at = next((at for at, kind in enumerate(outer) if kind != "word"), 0)
    if not at or outer[at] not in CLOSERS:
        return [], "", statement
    if outer[at] == "[" and "{" in outer:  # int info[4]{...}
        at = outer.index("{")
    elif TYPE.fullmatch(statement[at - 1].text) and outer[at] != "{":
        at -= 1
    elif outer[at] == "(":
        is_apart = statement[at - 1].stop < statement[at].start
        is_declared = at > 1 and "<" in statement[at - 2].text  # std::set<int> info({...})
        inside = statement[at + 1].kind
        at -= not ((is_apart and inside == "values") or (is_declared and inside == "{"))
    return statement[:at], "", statement[at:]


def _require_label(head: list[Token], sign: str, body: list[Token]) -> None:
    """Refuse a label that holds data, picks a part of an array, or combines it with another."""
    if not head:
        return
    holds_list = any(one.kind == "values" and len(words(one.text)) > 3 for one in head)
    picks = any(one.kind == "range" or (one.depth and one.kind == ":") for one in head)
    picks |= head[-1].kind in (")", "]") and len(body) == 1 and len(body[0].text) < 6
    is_time = sign != "=" and len(body) in (1, 3) and body[len(body) // 2].kind == "range"
    if holds_list or picks or is_time or head[-1].kind in ("sign", "other", "|", "&"):
        raise head[0].error("this computes an array, and nothing is evaluated; save the result")


def _name(head: list[Token]) -> str:
    """The variable that a declaration sets: the last word before any annotation."""
    name = ""
    for token in head:
        if token.kind == ":" and name:
            break
        if token.kind in ("word", "label") and not token.depth and token.text != "_":
            name = token.text.split()[-1].partition("::")[0]
    return name[:60]
