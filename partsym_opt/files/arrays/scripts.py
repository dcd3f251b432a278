"""The arrays in a text, told apart from the titles and settings around them."""

import re
from collections.abc import Sequence

from partsym_opt.errors import InputError, shown, warn
from partsym_opt.files.arrays.labels import Parts, declared_shape, split_label
from partsym_opt.files.arrays.listing import Listing
from partsym_opt.files.arrays.literals import Literal
from partsym_opt.files.arrays.tokens import Token, statements
from partsym_opt.files.lines import is_title, skip_title, words
from partsym_opt.limits import MAX_CODE_M

_MAX_SKIPPED = 200  # titles, settings and other arrays
_ONLY_LOOKS = re.compile(
    r"([\w: ]+= ?)?(sizeof|numel|length|len|print|disp)\(\w+\)( ?/.*|;)?|(np\.)?save\w*\([^;]*;?"
)
_CODE_NAME = re.compile(
    r"([a-z]+ ){0,5}(rm|e?bch|pc?|polar|code) ?[(\[]\d+(, ?\d+){1,2}[)\]]", re.IGNORECASE
)
_LIST_AT_END = re.compile(r"\d[ ,]+\d+(,|[ ,]+\d+)$|=.*[\[{] *\d|:.*[\[{] *\d+[ ,]")


def read_listing(text: str, variable: str | None = None) -> Listing:
    """The one array in a text, or the one that is named `variable`.

    The titles above an array without a label of its own become its label.

    >>> read_listing("N = 8; info = [3 5:7]; % rate one half", "info").words
    ['3', '5', '6', '7']
    """
    script = _Script(text.replace("\r\n", "\n").replace("\r", "\n") + "\n", variable)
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
    is_number = len(listing.words) == 1 and len(listing.words[0]) < 8  # and no string of bits
    return is_number and not listing.bracketed


class _Script:
    """Sorts a text's statements into listings and titles."""

    def __init__(self, text: str, variable: str | None) -> None:
        self.text, self.variable = text, variable
        self.listings: list[Listing] = []
        self.maybe_titles: list[Listing] = []  # those such as `A polar code (8, 4)`
        self.titles: list[tuple[int, str]] = []
        self.announced: Listing | None = None  # a label or a size whose numbers are yet to come
        self.growing: Listing | None = None  # the listing that a line without a label continues
        self.refusal: InputError | None = None  # why the first title with a number is no array
        self.budget = 1 << MAX_CODE_M  # of entries that ranges stand for
        for statement in statements(text):
            if statement[0].kind in ("size", "columns"):
                self._display(statement[0])
            else:
                self._read(statement)
            if len(self.titles) + len(self.listings) > _MAX_SKIPPED:
                raise statement[0].error(f"more than {_MAX_SKIPPED} lines are not part of a list")

    def _read(self, statement: list[Token]) -> None:
        parts = split_label(statement)
        listing = Listing(statement[0].line, self._source(parts.head)[:200], parts.name)
        literal = Literal(parts.body, listing, self.budget)
        try:
            parts.require_plain_label()
            literal.read()
        except InputError as error:
            self._skip(statement, parts, error)
            return
        finally:
            self.budget = literal.budget
        if listing.bracketed or not listing.words:
            listing.shape = declared_shape(listing.label)
        if not listing.words and not listing.bracketed:
            if parts.head:
                self.announced, self.growing = listing, None
        elif parts.head:
            self._add_labelled(listing, statement, parts.sign)
        else:
            self._add_unlabelled(listing)

    def _add_unlabelled(self, listing: Listing) -> None:
        is_whole = bool(listing.offset or listing.transposed)
        if self.growing and self.growing.bracketed == listing.bracketed and not is_whole:
            self.growing.extend(listing)
            return
        if above := self.announced:
            listing.label, listing.name = above.label, above.name
            listing.shape, listing.blocks = above.shape, above.blocks
        self.listings.append(listing)
        self.announced, self.growing = None, None if is_whole else listing

    def _add_labelled(self, listing: Listing, statement: list[Token], sign: str) -> None:
        is_prose = self._is_prose(statement)
        is_aside = sign != "=" and listing.bracketed and not listing.flat  # a code [8,4,4]
        if is_prose and not self._has_array and (is_aside or "," in listing.label):  # n, k = 8, 4
            self.maybe_titles.append(listing)
        if not sign and " " in listing.label and not re.search(r"[<\[]|::", listing.label):
            warn(f"line {listing.line}: {shown(listing.label)} is taken as the list's name")
        # Numbers go on below a label, unless its line could as well be a title or a setting.
        goes_on = statement[-1].kind == "," or not (is_prose or _is_scalar(listing))
        self.listings.append(listing)
        self.announced, self.growing = None, listing if goes_on and not listing.bracketed else None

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

    def _skip(self, statement: list[Token], parts: Parts, error: InputError) -> None:
        """Pass over a title above the array, or below it over what cannot change it."""
        source = self._source(statement)
        if source in ("end", "endfunction") and self.listings:
            return
        if self.variable is not None and self._leaves_alone(parts, self.variable):
            return
        names = {one.name for one in self.listings if not _is_scalar(one)} - {""}
        if self.variable is None and names and self._leaves_alone(parts, name := min(names)):
            error = InputError(f"{error}, or give --variable {name} if that is the array")
        if not self._is_prose(statement):
            raise error from None
        if self._has_array:
            names = {one.name for one in self.listings} - {""}
            is_text = all(token.kind == "word" for token in parts.body)  # channel = "awgn"
            is_setting = parts.sign and is_text and names.isdisjoint(words(source))
            if not is_setting and (parts.name in names or not _ONLY_LOOKS.fullmatch(source)):
                raise error from None
        elif _LIST_AT_END.search(source):
            raise error from None
        if not self.refusal and any(token.kind in ("values", "range") for token in statement):
            self.refusal = error
        self.titles.append((statement[0].line, source))

    def _leaves_alone(self, parts: Parts, name: str) -> bool:
        """Whether a statement sets another variable, and calls no method of this one."""
        is_set = name.rpartition(".")[2] in re.findall(r"\w+", self._source(parts.head))
        is_called = any(
            token.text.startswith(f"{name}.") or "!" in token.text for token in parts.body
        )
        return parts.sign == "=" and bool(parts.name) and not is_set and not is_called

    @property
    def _has_array(self) -> bool:
        arrays = [one for one in self.listings if not (one.name and _is_scalar(one))]
        return len(arrays) > len(self.maybe_titles)

    def _is_prose(self, statement: list[Token]) -> bool:
        source = self._source(statement)
        if len(source) >= 1000 or "\n" in source:
            return False
        return is_title(words(source)) or _CODE_NAME.fullmatch(source) is not None

    def _source(self, tokens: list[Token]) -> str:
        return self.text[tokens[0].start : tokens[-1].stop].strip() if tokens else ""
