"""The grammar of one statement: a label, and an array that no operation changes.

Nothing is evaluated. A token is either known to leave the entries as they are, or refused.
"""

import re
from collections import deque

from partsym_opt.errors import InputError, shown
from partsym_opt.files.arrays.listing import Listing
from partsym_opt.files.arrays.tokens import CLOSERS, Token
from partsym_opt.limits import MAX_CODE_M

TYPE = re.compile(
    r"(\w+(\.|::))*("
    r"u?(int|float)\d*(_t)?|integer|unsigned|short|long|char|byte|size_t|double|single|logical"
    r"|bool(ean)?_?|(as_?|nd|to_|bit|s|static)?(array|vector)|[a-z]{0,5}_?tensor|constant|matrix"
    r"|list|tuple|series|index|from_numpy|vec!|collect|c|asList|of|sparse"
    r"|(gpu|int|byte|boolean)array(of)?|(integer|numeric|logical)vector|u?int\d+index|gf2?|seq"
    r"|listOf|deque|dict_(keys|values)|orderedset|(?P<turned>transpose)"
    r"|(?P<unordered>(frozen|bit)?set)|(?P<sorted>sort(ed)?|sortedset|unique)"
    r")([<{].*)?",
    re.IGNORECASE,
)
_KEYWORDS = ("dtype", "device", "requires_grad", "shape")
_METHODS = (
    *("astype", "tolist", "to", "long", "int", "bool", "float", "double", "cpu", "cuda", "numpy"),
    *("copy", "clone", "detach", "flatten", "ravel", "squeeze"),
)
_HEX = re.compile(r"(?=.*\d|.*ff)[a-f\d]{4,}|ff|(np|numpy)\.(true|false)_", re.IGNORECASE)
_BYTE = re.compile(r"[a-f\d]{1,16}", re.IGNORECASE)
_NOT_EVALUATED = "nothing is evaluated, so save the resulting numbers"


class Literal:
    """Reads tokens into a listing. `budget` is how many entries its ranges may stand for."""

    def __init__(self, tokens: list[Token], listing: Listing, budget: int) -> None:
        self.rest, self.listing, self.budget = deque(tokens), listing, budget
        self.sealed = False  # an operation has applied to all entries so far
        self.signed = False

    def read(self) -> None:
        while self.rest and self.rest[-1].kind in (".", ",", ";"):
            self.rest.pop()
        listing, kinds = self.listing, [token.kind for token in self.rest]
        self._items(None)
        is_single = listing.shaped and kinds.count("[") + kinds.count("{") == 1
        if is_single and len(set(listing.widths())) > 1:  # Julia's [3; 5:7]
            listing.breaks, listing.wraps, listing.flat = [], listing.breaks, True

    def _items(self, opener: Token | None) -> int:
        """Read up to the bracket that closes `opener`, and count the items."""
        listing, items, bare = self.listing, 0, False
        previous = opener
        while self.rest and not (opener and self.rest[0].depth == opener.depth):
            token = self.rest.popleft()
            if token.kind in (",", "|", "&"):
                pass
            elif token.kind in ("end", "row"):
                listing.wraps.append(len(listing.words))
                listing.flat |= previous is not None and previous.kind == ","
            elif token.kind == ";":
                (listing.breaks if opener else listing.wraps).append(len(listing.words))
            elif token.kind == "word" and opener and opener.kind == "(" and self._option(token):
                pass
            elif token.kind in CLOSERS or (token.kind == "word" and self._next(*CLOSERS)):
                self._array(token)
                items += 1
            elif token.text == "1" and not listing.words and self._adds_to_array():
                self._array(self.rest.popleft(), offset=1)
            elif token.text == "new" and self._next("word"):
                pass
            else:
                self._entries(token, previous, opener)
                items, bare = items + 1, True
            if bare and not opener and listing.bracketed:
                raise token.error("there are numbers both inside and outside the brackets")
            previous = token
        if opener:
            self.rest.popleft()
        return items

    def _entries(self, token: Token, previous: Token | None, opener: Token | None) -> None:
        listing, text = self.listing, token.text
        if token.kind == "sign" and self._next("values") and self.rest[0].start == token.stop:
            self.signed |= not listing.words
            is_parted = previous is not None and previous.kind in (",", ";", "|", "end")
            spaced = previous is None or previous.stop < token.start or not listing.words
            if not is_parted and not (spaced and (self.signed or text == "-")):
                raise _unexpected(token)
            text = text.strip("+.") + self.rest.popleft().text
        elif token.kind == "range" and not (opener and opener.kind == "{"):
            text = self._expanded(token)
        elif token.kind == "word" and (_HEX.fullmatch(text) or self._continues_hex(text)):
            text = text.rpartition(".")[2].rstrip("_")
        elif token.kind != "values":
            raise _unexpected(token)
        if self.sealed:
            raise token.error(f"an operation applies to a part of the list; {_NOT_EVALUATED}")
        listing.flat |= ",\n" in text and (opener is not None or not text.rstrip().endswith(","))
        listing.add(text, token.line, nested=opener is not None)

    def _array(self, token: Token, offset: int = 0) -> None:
        """A bracket, or a call that only gives its content a type, with what follows either."""
        listing, start, is_turned = self.listing, len(self.listing.words), False
        if token.kind == "word":
            known = TYPE.fullmatch(token.text)
            if not known or not self._next(*CLOSERS) or (known["turned"] and start):
                raise token.error(f"{shown(token.text)} may change the list; {_NOT_EVALUATED}")
            listing.unordered |= bool(known["unordered"])
            listing.sorted |= bool(known["sorted"])
            is_turned = bool(known["turned"])
            token = self.rest.popleft()
            if token.kind == "[" and self._next("]") and self._next("{", at=1):  # int[]{...}
                self.rest.popleft()
                token = self.rest.popleft()
        listing.bracketed = True
        listing.flat |= token.kind == "{"
        items = self._items(token)
        is_scalar = token.kind == "(" and token.depth and len(listing.words) == start + 1
        if not is_scalar and not (token.kind == "(" and token.depth and items == 1 and start):
            listing.breaks.append(len(listing.words))
        if is_turned:
            listing.transposed, self.sealed = not listing.transposed, True
        self._suffixes(token, start, offset)

    def _suffixes(self, opener: Token, start: int, offset: int) -> None:
        listing = self.listing
        while True:
            if offset and (start or listing.offset):
                raise opener.error(f"1 is added twice, or to a part of the list; {_NOT_EVALUATED}")
            if offset:
                listing.offset, offset, self.sealed = offset, 0, True
            elif self._next("sign") and self._next("values", at=1) and self.rest[1].text == "1":
                offset = int(self.rest.popleft().text[-1] + self.rest.popleft().text)
            elif self._next("transpose") and not start:
                self.rest.popleft()
                listing.transposed, self.sealed = not listing.transposed, True
            elif self._next(".") and self._next("(", at=2) and self.rest[1].text in _METHODS:
                for _ in ".f(":
                    self.rest.popleft()
                while self.rest.popleft().depth > opener.depth:
                    pass
            else:
                return

    def _option(self, word: Token) -> bool:
        """Pass over a call's argument that gives a type or a device."""
        is_keyword = word.text in _KEYWORDS and self._next("=")
        if not is_keyword and not (TYPE.fullmatch(word.text) and self._next(")")):
            return False
        while (depth := self.rest[0].depth) >= word.depth:
            if depth == word.depth and self._next(","):
                break
            self.rest.popleft()
        return True

    def _adds_to_array(self) -> bool:
        """Whether `+ [` follows, in which case the sign is consumed."""
        found = self._next("sign") and "+" in self.rest[0].text
        if found := found and self._next("word", *CLOSERS, at=1):
            self.rest.popleft()
        return found

    def _continues_hex(self, text: str) -> bool:
        words = self.listing.words
        return bool(words and len(words[-1]) == len(text) > 1 and _BYTE.fullmatch(text))

    def _expanded(self, token: Token) -> str:
        """first:last or first:step:last, with both ends, as in MATLAB and Julia."""
        first, *steps, last = map(int, token.text.split(":"))
        step = steps[0] if steps else 1
        values = range(first, last + (1 if step > 0 else -1), step) if step else range(0)
        if not values:
            raise token.error(f"the range {token.text} is empty")
        self.budget -= len(values)
        if self.budget < 0:
            raise token.error(f"the ranges exceed the limit of 2^{MAX_CODE_M} entries")
        return " ".join(map(str, values))

    def _next(self, *kinds: str, at: int = 0) -> bool:
        return len(self.rest) > at and self.rest[at].kind in kinds


def _unexpected(token: Token) -> InputError:
    text = shown(token.text.strip())
    if token.kind == "elision":
        return token.error(f"{text} stands for entries that are left out; print the whole array")
    if token.kind in CLOSERS.values():
        return token.error(f"{text} closes no bracket; the start of the file may be missing")
    if token.kind == "word" or token.text.startswith("#"):
        return token.error(f"expected an integer, found {text}")
    return token.error(f"{text} may change the list; {_NOT_EVALUATED}")
