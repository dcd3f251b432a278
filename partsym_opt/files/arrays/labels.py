"""What stands before an array: a declaration, a key, or a few words of prose."""

import re
from typing import NamedTuple

from partsym_opt.files.arrays.literals import TYPE
from partsym_opt.files.arrays.tokens import CLOSERS, Token
from partsym_opt.files.lines import words

_SIZE = re.compile(r"\[ ?(\d{1,9}) ?\]|; ?(\d{1,9})\]|array<[\w: ]+, ?(\d{1,9})>")


class Parts(NamedTuple):
    """A statement's label, the `=` or `:` after it if there is one, and the rest."""

    head: list[Token]
    sign: str
    body: list[Token]

    @property
    def name(self) -> str:
        """The variable that is set: the label's last word before any annotation."""
        name = ""
        for token in self.head:
            if token.kind == ":" and name:
                break
            if token.kind in ("word", "label") and not token.depth and token.text != "_":
                name = token.text.split()[-1].partition("::")[0]
        return name[:60]

    def require_plain_label(self) -> None:
        """Refuse a label that holds data, picks entries, or belongs to an operator such as +=."""
        head, sign, body = self
        if not head:
            return
        holds_list = any(one.kind == "values" and len(words(one.text)) > 3 for one in head)
        is_slice = any(one.kind == "range" or (one.depth and one.kind == ":") for one in head)
        is_entry = head[-1].kind in (")", "]") and len(body) == 1 and len(body[0].text) < 6
        is_operator = head[-1].kind in ("sign", "other", "|", "&")
        # Q[5:7] is a slice, and `Saved: 12:30` a time.
        kinds = [one.kind for one in body]
        is_false_range = sign != "=" and kinds in (["range"], ["[", "range", "]"])
        if holds_list or is_slice or is_entry or is_operator or is_false_range:
            raise head[0].error("this computes an array, and nothing is evaluated; save the result")


def split_label(statement: list[Token]) -> Parts:
    if statement[0].kind == "label":
        return Parts(statement[:1], "=", statement[1:])
    if statement[0].kind in ("values", "range"):
        return Parts([], "", statement)
    outer = ["" if token.depth else token.kind for token in statement]
    for sign in ("=", ":"):
        if sign in outer[1:]:
            at = outer.index(sign, 1)
            return Parts(statement[:at], sign, statement[at + 1 :])
    at = _words_before_array(statement, outer)
    return Parts(statement[:at], "", statement[at:])


def declared_shape(label: str) -> tuple[int, ...]:
    """The sizes in a declaration of C, C++ or Rust."""
    return tuple(int("".join(size)) for size in _SIZE.findall(label))


def _words_before_array(statement: list[Token], outer: list[str]) -> int:
    """Where the array starts if no sign shows it. A function's name belongs to the array."""
    at = next((at for at, kind in enumerate(outer) if kind != "word"), 0)
    if not at or outer[at] not in CLOSERS:
        return 0
    if outer[at] != "(" and "{" in outer:  # int info[4]{...}
        return outer.index("{")
    if TYPE.fullmatch(statement[at - 1].text):
        return at - 1
    inside = statement[at + 1].kind
    is_aside = statement[at - 1].stop < statement[at].start and inside == "values"  # a code (8, 4)
    is_declared = at > 1 and "<" in statement[at - 2].text and inside == "{"  # set<int> a({...})
    is_named = at == 1 and _is_plain_list(statement[2:-1])  # A(3 5 6 7)
    return at if outer[at] == "[" or is_aside or is_declared or is_named else at - 1


def _is_plain_list(tokens: list[Token]) -> bool:
    """Numbers alone, which are too many for a call such as range(3, 8, 2), or have no commas."""
    if not all(token.depth and token.kind in ("values", ",", "end") for token in tokens):
        return False
    text = " ".join(token.text for token in tokens)
    return len(words(text)) > (3 if "," in text else 1)
