"""One tokenizer for array literals, as programs, consoles, spreadsheets and papers write them."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from partsym_opt.errors import InputError

CLOSERS = {"[": "]", "{": "}", "(": ")"}

_MAX_DEPTH = 20
_MAX_TOKENS = 2**23  # in one statement, where a run of plain numbers counts as one

_NUMERAL = r"(?:[0-9]+(?:\.(?!\.)[0-9]*)?(?:[eE][+-]?[0-9]+)?|(?i:true|false))"
_ALONE = rf"{_NUMERAL}(?!\w|\.(?!\.\.)| ?:)"
_BETWEEN = r' \t,;|"'

# The first rule that fits wins. One that can fail after a long scan is tied to the start of a line,
# or bounded, so the time is linear.
_RULES = (
    ("values", rf"^[{_BETWEEN}]*(?:{_NUMERAL}[{_BETWEEN}\n]+){{1,4096}}(?<=\n)"),  # whole lines
    ("skip", r"^(?:```.*|[-|:+= ]{3,}$|[ \t]*%\{[ \t]*\n(?s:.*?)(?:%\}|\Z))"),
    ("skip", r"^[ \t]*(?:>>>?|[a-z]+> |(?:In |Out)\[\d+\]:|[-*] |\[\d+\](?= +[\dTF]))"),  # prompts
    ("skip", r"^<tf\.Tensor: .{1,99}numpy=|(?<=\))>$"),
    ("size", r"^[ \t]*[1-9]\d{0,8}(?:-element| ?[x\xd7] ?\d{1,9}) [A-Za-z].*"),
    ("columns", r"^[ \t]*Columns? \d{1,9}(?: (?:through|and|to) \d{1,9})?:?[ \t]*$"),
    ("label", r"^(?:[ \t]*#define[ \t]+\w+(?=[ \t]+[\d{(\\])|# name: \w+(?=\n# type: ))"),
    ("other", r"^# (?:type: (?:sparse|diagonal|permutation|\w*range)|ndims: ).*"),  # Octave's
    ("condition", r"^[ \t]*#(?:if|ifn?def|else|elif|endif)\b.*"),
    ("end", r"\n"),
    ("other", r"(?<=\)) ?(?:%|//) ?\d+$|(?<=\d)%(?! ?[A-Za-z])|#(?:N/A\b|[A-Z/0]+[!?])"),
    ("elision", r"^[ \t]*\.\.\."),
    ("skip", r"(?<![a-z])\.\.\.[ \t]*(?:%.*|(?!True|False)[A-Za-z][^\]\n]{0,200})?\n"),  # MATLAB's
    ("skip", r"\\[ \t]*\n"),  # and others' continuation
    ("elision", r"\.\.+|[\u2026\u22ee-\u22f1]|\\[lcv]?dots"),
    ("skip", r"/\*(?s:.*?)(?:\*/|\Z)|#=(?!=)[^#]*=#|(?:#|%|//).*"),
    ("transpose", r"(?<=[\])])(?:\.?'|\.T\b)"),
    ("{", r"\\lbrace\b"),
    ("}", r"\\rbrace\b"),
    ("=", r":?=|<-|\\in\b|[\u2190\u2208\u225c]"),
    ("row", r"\\\\"),
    ("skip", r"[^\S\n]+|[\"'`$\u2018\u2019\u201c\u201d]|(?<=,)~"),
    ("skip", r"\\(?:[,;! ()\[\]]|(?=[{}])|(?:left|right|[bB]igg?[lr]?|q?quad|hline)\b)"),
    ("skip", r"\\(?:begin|end)\{[\w*]{1,20}\}(?:\{[lcr|]{1,999}\})?"),
    ("scope", r"(?:namespace [\w:]{1,99}|extern \"C\")\s{0,9}\{"),
    ("scope", r"\{(?=\s{0,99}[\"'][A-Za-z_][\w -]{0,99}[\"'] ?:)"),  # a JSON object
    ("range", r"[0-9]{1,9}(?:(?::-?[0-9]{1,9}){1,2}|(?: : -?[0-9]{1,9}){1,2})(?!\w|\.\d)"),
    ("values", r"[0-9][0-9 \t,;]{4000,40000}[ \t,;](?=[0-9])"),  # a shortcut for the next rule
    ("values", rf"{_ALONE}(?:[ \t,;]+{_ALONE}){{0,4096}}(?:;(?={_ALONE}))?"),
    (
        "word",
        r"(?:5G\b|3GPP|\\?[^\W\d]\w*)(?:(?:::|\.)[^\W\d]\w*){0,9}"
        r"(?:<[\w:, <>]{1,60}>|\{(?!True|False)[A-Z][\w, ]{0,40}\}|!(?=\[))?",
    ),
    ("values", r"\d\w*(?:\.(?!\.)\w*)?"),  # such as 3u, 1.f and 0x1F
    ("sign", r"\.?[+-]"),
    ("itself", r"[\[\]{}(),;:|&.]"),
    ("other", r"."),
)
_TOKEN = re.compile("|".join(f"({pattern})" for _, pattern in _RULES), re.MULTILINE)


class Token(NamedTuple):
    """`depth` counts the brackets around the token. Punctuation is its own kind."""

    kind: str
    text: str
    line: int
    start: int
    depth: int

    @property
    def stop(self) -> int:
        return self.start + len(self.text)

    def error(self, problem: str) -> InputError:
        return InputError(f"line {self.line}: {problem}")


def tokens(text: str) -> Iterator[Token]:
    """The tokens of a text whose lines all end in a line feed. Brackets must match.

    The braces of a namespace or a JSON object hold statements, so they count as ends of lines.
    """
    line, scopes = 1, 0
    opened: list[Token] = []
    for match in _TOKEN.finditer(text):
        kind, found = _RULES[(match.lastindex or 0) - 1][0], match[0]
        if kind == "itself":
            kind = found
        if not opened and (kind in ("scope", "condition") or (scopes and kind == "}")):
            scopes += (kind == "scope") - (kind == "}")
            kind = "end"
        if opened and kind in CLOSERS.values() and CLOSERS[opened.pop().kind] != kind:
            raise InputError(f"line {line}: {kind!r} closes another kind of bracket")
        if kind != "skip":
            yield (token := Token(kind, found, line, match.start(), len(opened)))
            if kind in CLOSERS:
                opened.append(token)
            if len(opened) > _MAX_DEPTH:
                raise token.error(f"brackets are nested more than {_MAX_DEPTH} deep")
        elif match.end() == len(text) and found.lstrip().startswith(("/*", "%{\n")):
            raise InputError(f"line {line}: a comment is never closed; the file may be cut short")
        line += found.count("\n")
    if opened:
        raise opened[0].error(f"a {opened[0].text!r} is never closed; the file may be cut short")
    if scopes:
        raise InputError("a '{' is never closed; the file may be cut short")


def statements(text: str) -> Iterator[list[Token]]:
    """Split outside brackets: at the ends of lines, and between two assignments on one line."""
    current: list[Token] = []
    assigned, comma = False, 0
    for token in tokens(text):
        outer = "" if token.depth else token.kind
        if outer in ("=", ":", "label"):
            if comma:
                yield current[:comma]
                del current[: comma + 1]
            assigned, comma = True, 0
        elif outer != "word":
            comma = len(current) if assigned and outer == "," else 0
        ends = outer == "end" or (assigned and outer == ";")
        if not ends:
            current.append(token)
        if len(current) > _MAX_TOKENS:
            raise token.error("the list is too long to read as text; save it as .npy")
        if current and (ends or (outer == "values" and token.text.endswith("\n"))):
            yield current
            current, assigned = [], False
    if current:
        yield current
