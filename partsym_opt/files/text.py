"""The one place where a user's file becomes text, lines and numbers."""

import codecs
import json
import re
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from pathlib import Path
from typing import Any

from partsym_opt.errors import InputError, shown, warn
from partsym_opt.files.writing import PathLike
from partsym_opt.limits import MAX_FILE_BYTES

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BINARY = {
    b"PK\x03\x04": "a zip archive, such as a workbook or .npz; save it as CSV, text or .npy",
    b"\x1f\x8b": "compressed with gzip; unpack it first",
    b"\x89HDF": "in HDF5; save the array as text or .npy",
    b"MATLAB 5.0 MAT": "a .mat file, which this format does not take",
    b"\x93NUMPY": "a .npy array, which this format does not take",
}
_LINE_BREAK = re.compile(r"\r\n|\r|\n")
_COLOURS = re.compile(r"\x1b\[[0-9;]*[A-Za-z]")  # from a terminal
_NUMBER = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d{1,3})?", re.ASCII)
_COMMENT = re.compile(r"#(?!N/A\b|[A-Z/0]+[!?])")
_FENCED_JSON = re.compile(r"(```|~~~)\w{0,9}\s{0,99}\{\s{0,99}\"")
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,' \xa0\u202f]\d{3})+")
_MAX_DIGITS = 100

THOUSANDS = "may be one number or two; write it without a thousands separator"


@contextmanager
def located(place: object) -> Iterator[None]:
    """Put a file name or a line number in front of any InputError from the block."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{place}: {error}") from None


def read_bytes(path: PathLike) -> bytes:
    try:
        with Path(path).open("rb") as stream:
            data = stream.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"the file exceeds the limit of {MAX_FILE_BYTES >> 20} MiB")
    return data


def decode(data: bytes) -> str:
    """Decode UTF-8, UTF-16, UTF-32 or a Windows code page.

    Every value that we read is ASCII, so the choice of code page can only alter a name.
    """
    for start, kind in _BINARY.items():
        if data.startswith(start):
            raise InputError(f"the file is {kind}")
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and b"\0" in data[:200]:
        even, odd = data[0:200:2].count(0), data[1:200:2].count(0)
        encoding = "utf-16-be" if even > odd else "utf-16-le"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            raise InputError(f"the file is binary, or {encoding} text that is cut short") from None
        if error.reason != "unexpected end of data":  # UTF-8 that was cut short stays UTF-8
            encoding = "cp1252"
        text = data.decode(encoding, errors="replace")
    if "\0" in text:
        raise InputError("the file is binary, not text")
    if encoding == "cp1252":
        warn("a file is not Unicode, so its titles and names are read as Windows-1252")
    text = _COLOURS.sub("", text) if "\x1b" in text else text
    text = text.replace("\ufeff", "").replace("\u2212", "-").replace("\u200b", "").rstrip("\x1a")
    if not text.strip():
        raise InputError("the file is empty")
    return text


def read_text(path: PathLike) -> str:
    return decode(read_bytes(path))


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """Yield the lines that are not blank or a Markdown fence, with their numbers in the file."""
    for number, line in enumerate(_LINE_BREAK.split(text), 1):
        if line.strip() and not line.startswith("```"):
            yield number, line


def without_comment(line: str) -> str:
    """Cut a line at `#`, unless that starts a spreadsheet's error value, which must be noticed."""
    return _COMMENT.split(line, maxsplit=1)[0] if "#" in line else line


def is_number(word: str) -> bool:
    return _NUMBER.fullmatch(word) is not None


def parse_int(word: str) -> int:
    """Read an integer however it is spelled, unless the spelling may have lost digits.

    >>> parse_int("3"), parse_int("3.0"), parse_int("5.120000e+02")
    (3, 3, 512)
    """
    if len(word) > _MAX_DIGITS:
        raise InputError(f"{shown(word)} has more than {_MAX_DIGITS} digits")
    if word.isascii() and word.isdigit():
        return int(word)
    if _GROUPED.fullmatch(word) and not word.endswith(".000"):
        raise InputError(f"expected an integer, found {word}; leave out any thousands separator")
    if not is_number(word):
        raise InputError(f"expected an integer, found {shown(word)}")
    value = Decimal(word)
    if value != value.to_integral_value():
        raise InputError(f"expected an integer, found {word}")
    if re.fullmatch(r"[+-]?[1-9]\d{0,2}\.000", word):
        raise InputError(
            f"{word} may be {int(value)} or {int(value) * 1000}; write it without decimals or a"
            " thousands separator"
        )
    has_lost_digits = int(value.as_tuple().exponent) > 0 or abs(value) > 2**53
    if has_lost_digits and not word[1:].isdigit():
        raise InputError(f"{word} may have been rounded; write the integer with all its digits")
    return int(value)


def parse_power(word: str) -> int:
    """Read an integer that may be written as a power of two, such as 2^63."""
    power = re.fullmatch(r"2(?:\^|\*\*)(\d{1,3})", word, re.ASCII)
    return 1 << int(power[1]) if power else parse_int(word)


def parse_float(word: str) -> float:
    if not is_number(word):
        raise InputError(f"expected a number, found {shown(word)}")
    return float(word)


def require_unfenced(text: str) -> None:
    if _FENCED_JSON.search(text):
        raise InputError(
            "the JSON is inside a Markdown fence; delete the fence's lines and all around them"
        )


def parse_json(text: str) -> Any:
    """Parse JSON, refusing repeated keys. Numbers such as 3.0 become integers."""

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        record: dict[str, Any] = {}
        for key, value in pairs:
            if key in record:
                raise InputError(f"the key {shown(key)} appears twice")
            record[key] = value
        return record

    def number(word: str) -> int | str:
        try:
            return parse_int(word)
        except InputError:
            return word  # whoever expects an integer here reports it, and knows the field

    try:
        return json.loads(text, object_pairs_hook=unique, parse_float=number, parse_constant=str)
    except InputError:
        raise
    except json.JSONDecodeError as error:
        require_unfenced(text)
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{place}: malformed or cut JSON ({error.msg})") from None
    except (RecursionError, ValueError):
        raise InputError("the JSON is nested too deeply, or holds too long a number") from None
