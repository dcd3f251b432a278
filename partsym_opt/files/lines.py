"""Lines of words, the titles above them, and the brackets around them."""

import re
from collections.abc import Iterator

from partsym_opt.errors import InputError, shown, warn
from partsym_opt.files.text import is_number, numbered_lines, without_comment

_WORD = re.compile(r"[^\s,;|&\[\](){}\"']+")
_BRACKET = re.compile(r"[(\[{}\])]")
_MISSING = re.compile(r"[+-]?(nan|inf|infinity|n/?a|null|none|#.*)", re.IGNORECASE)
NUMBER_START = r"(?!5G\b|3GPP)\d"  # these two words start titles
_STARTS_AS_DATA = re.compile(rf"{NUMBER_START}|(?i:(true|false)($| (true|false|\d)))")


def words(line: str) -> list[str]:
    """Split at spaces, brackets, quotes and the punctuation of lists."""
    return _WORD.findall(line)


def content_lines(text: str) -> Iterator[tuple[int, str]]:
    """The lines that are left without `#` comments and empty spreadsheet rows."""
    for number, line in numbered_lines(text):
        line = without_comment(line)
        if _WORD.search(line):
            yield number, line


def is_title(found: list[str]) -> bool:
    """Mostly words, so that a mistyped line of data is an error and not a title."""
    if not found or any(map(_MISSING.fullmatch, found)):
        return False
    is_data = _STARTS_AS_DATA.match(" ".join(found[:2]))
    return 2 * sum(map(is_number, found)) <= len(found) and not is_data


def skip_title(number: int, line: str) -> None:
    warn(f"line {number}, {shown(line.strip())}, is taken as a title and skipped")


def require_closed(text: str) -> None:
    """An open bracket is the only sign that a list was cut short."""
    code = "".join(map(without_comment, text.splitlines())) if "#" in text else text
    for opening, closing in ("[]", "{}", "()"):
        if code.count(opening) > code.count(closing):
            raise InputError(f"a {opening!r} is never closed; the file may be cut short")


def closing(text: str, opener: int) -> int:
    """The place after the bracket that closes the one at `opener`, or else the end of the text."""
    depth = 0
    for bracket in _BRACKET.finditer(text, opener):
        if not (depth := depth + (1 if bracket[0] in "([{" else -1)):
            return bracket.end()
    return len(text)


def outside_brackets(line: str) -> str:
    """The line with spaces for all that its brackets hold, up to a bracket that closes nothing."""
    depth, kept = 0, []
    for character in line:
        if (depth := depth - (character in ")]}")) < 0:
            break
        kept.append(" " if depth else character)
        depth += character in "([{"
    return "".join(kept)
