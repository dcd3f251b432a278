"""What a CODE argument can be: a solution file, a code file, or the name of a known code."""

import os
import re
from collections.abc import Callable
from difflib import get_close_matches
from typing import Any, NamedTuple

from partsym_opt.codes import code_file
from partsym_opt.codes.base import Code, require_code
from partsym_opt.codes.bch import extended_bch
from partsym_opt.codes.convolution import pac
from partsym_opt.codes.families import polar, polar_awgn, reed_muller
from partsym_opt.codes.minimal import decreasing_closure
from partsym_opt.codes.nr import downlink, polar_5g, uplink
from partsym_opt.errors import InputError, shown
from partsym_opt.files.records import dump
from partsym_opt.files.text import (
    located,
    parse_float,
    parse_int,
    parse_json,
    read_text,
    require_unfenced,
)
from partsym_opt.files.writing import PathLike, write_text
from partsym_opt.proving.problem.solution import Solution, from_document

CodeLike = Code | Solution | PathLike


class _Family(NamedTuple):
    """`parsers` read the arguments in turn. The last of them reads any further ones."""

    build: Callable[..., Code]
    signature: str
    parsers: tuple[Callable[[str], Any], ...]
    counts: range


_FAMILIES = {
    "rm": _Family(reed_muller, "R,M", (parse_int,), range(2, 3)),
    "polar": _Family(polar, "M,K,EPSILON", (parse_int, parse_int, parse_float), range(3, 4)),
    "polar-ga": _Family(polar_awgn, "M,K,EBN0", (parse_int, parse_int, parse_float), range(3, 4)),
    "5g": _Family(polar_5g, "M,K or 5g:M,K,CRC", (parse_int, parse_int, str.lower), range(2, 4)),
    "5g-ul": _Family(uplink, "E,K", (parse_int, parse_int, str.lower), range(2, 4)),
    "5g-dl": _Family(downlink, "E,K", (parse_int,), range(2, 3)),
    "pac": _Family(pac, "M,K,TAPS", (parse_int, parse_int, str), range(3, 4)),
    "ebch": _Family(extended_bch, "M,K", (parse_int,), range(2, 3)),
    "imin": _Family(
        lambda m, *rows: decreasing_closure(m, rows), "M,ROW,...", (parse_int,), range(2, 2**20)
    ),
}


def load_code(source: CodeLike) -> Code:
    """The code that `source` stands for: a code, a solution, the file of either, or a name.

    The names are "rm:R,M", "polar:M,K,EPSILON", "polar-ga:M,K,EBN0", "imin:M,ROW,..." for the
    decreasing closure of some rows, "ebch:M,K" for an extended BCH code, and "pac:M,K,TAPS" for a
    PAC code with octal taps. "5g-ul:E,K" and "5g-dl:E,K" are 5G's codes as they are sent, with E
    bits for K payload bits. "5g:M,K" is 5G's sequence with CRC11 at the length 2^M. A third
    argument picks another CRC there, such as crc6, 0x11021 or none.

    >>> load_code("rm:2,5"), load_code("imin:7,27")
    (<MonomialCode [32,16,8]>, <MonomialCode [128,60,16]>)
    """
    loaded = load(source)
    if isinstance(loaded, Code):
        return loaded
    with located(name_of(source)):
        return code_of(loaded)


def save_code(code: Code, path: PathLike) -> None:
    """Write `code` to a code file at `path`, which every command takes as a CODE.

    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     save_code(load_code("5g:7,64"), f"{folder}/code.json")
    ...     load_code(f"{folder}/code.json").crc
    'crc11'
    """
    write_text(path, dump(code_file.to_document(require_code(code))))


def load(source: CodeLike) -> Code | Solution:
    if isinstance(source, Code | Solution):
        return source
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"expected a code, a solution or a file name, not {shown(source)}")
    with located(source):
        if named := split_name(source):
            return _named(*named)
        _require_no_name(source)
        text = read_text(source)
        if not text.lstrip().startswith("{"):
            require_unfenced(text)
            raise InputError("not a solution or code file; `partsym import` converts other formats")
        document = parse_json(text)
        if str(document.get("format")).startswith(f"{code_file.FAMILY}/"):
            return code_file.from_document(document)
        return from_document(document)


def code_of(source: Code | Solution) -> Code:
    if isinstance(source, Code):
        return source
    if source.code is not None:
        return source.code
    if source.orbit_counts is not None:
        raise InputError("it holds orbit counts and no code; solve again without --bound-only")
    raise InputError(f"it holds no code, as its status is {source.status}")


def name_of(source: CodeLike) -> str:
    if isinstance(source, Code):
        return source.parameters
    return source.instance.name if isinstance(source, Solution) else str(source)


def split_name(source: object) -> tuple[str, list[str]] | None:
    """The family and the arguments of a name such as rm:2,5. None for anything else."""
    if not isinstance(source, str) or source.endswith(".json"):
        return None
    family, colon, arguments = source.partition(":")
    if not colon or family.lower() not in _FAMILIES:
        return None
    return family.lower(), [argument.strip() for argument in arguments.split(",")]


def _require_no_name(source: PathLike) -> None:
    """What looks like a name, and is no file, has a family that was mistyped."""
    like = re.fullmatch(r"([\w-]{2,20})([:(,] *[\d(][\w,. +()-]*)?", str(source))
    is_named = like is not None and (like[2] or like[1].lower() in _FAMILIES)
    if like and is_named and not os.path.lexists(source) and not str(source).endswith(".json"):
        names = {name: f"{name}:{family.signature}" for name, family in _FAMILIES.items()}
        close = get_close_matches(like[1].lower(), names, 1)
        hint = (
            f"did you mean {names[close[0]]}?" if close else f"the families are {', '.join(names)}"
        )
        raise InputError(f"this is neither a file nor the name of a code; {hint}")


def _named(name: str, arguments: list[str]) -> Code:
    build, signature, parsers, counts = _FAMILIES[name]
    if len(arguments) not in counts:
        raise InputError(f"expected {name}:{signature}")
    return build(*(parsers[min(at, len(parsers) - 1)](word) for at, word in enumerate(arguments)))
