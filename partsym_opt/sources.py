"""What a CODE argument can be: a solution file, a code file, or the name of a known code."""

import os
from collections.abc import Callable

from partsym_opt.codes.families import polar, polar_awgn, reed_muller
from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.errors import InputError, shown
from partsym_opt.files.records import dump, require_format, require_ints, require_keys
from partsym_opt.files.text import located, parse_float, parse_int, parse_json, read_text
from partsym_opt.files.writing import PathLike, write_text
from partsym_opt.proving.problem.solution import Solution, from_document

FORMAT = "partsym-code/1"

CodeLike = MonomialCode | Solution | PathLike

_FAMILIES: dict[str, tuple[Callable[..., MonomialCode], str]] = {
    "rm": (reed_muller, "R,M"),
    "polar": (polar, "M,K,EPSILON"),
    "polar-ga": (polar_awgn, "M,K,EBN0"),
}


def load_code(source: CodeLike) -> MonomialCode:
    """The code in a solution or code file, or "rm:R,M", "polar:M,K,EPSILON", "polar-ga:M,K,EBN0".

    >>> load_code("rm:2,5")
    <MonomialCode [32,16,8]>
    """
    loaded = load(source)
    with located(name_of(source)):
        return code_of(loaded)


def save_code(code: MonomialCode, path: PathLike) -> None:
    """Write a code file, which every command takes as a CODE."""
    write_text(path, dump({"format": FORMAT, "m": code.m, "information_set": code.information_set}))


def load(source: CodeLike) -> MonomialCode | Solution:
    if isinstance(source, MonomialCode | Solution):
        return source
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"expected a code, a solution or a file name, not {shown(source)}")
    with located(source):
        if named := split_name(source):
            return _named(*named)
        text = read_text(source)
        if not text.lstrip().startswith("{"):
            raise InputError("not a solution or code file; `partsym import` converts other formats")
        document = parse_json(text)
        if not str(document.get("format")).startswith("partsym-code/"):
            return from_document(document)
        require_format(document, FORMAT)
        require_keys("the code", document, ["format", "m", "information_set"])
        rows = require_ints("information_set", document["information_set"])
        return MonomialCode(document["m"], rows)


def code_of(source: MonomialCode | Solution) -> MonomialCode:
    if isinstance(source, MonomialCode):
        return source
    if source.code is not None:
        return source.code
    if source.orbit_counts is not None:
        raise InputError("it holds orbit counts and no code; solve again without --bound-only")
    raise InputError(f"it holds no code, as its status is {source.status}")


def name_of(source: CodeLike) -> str:
    if isinstance(source, MonomialCode):
        return f"[{source.n},{source.k},{source.min_distance}]"
    return source.instance.name if isinstance(source, Solution) else str(source)


def split_name(source: object) -> tuple[str, list[str]] | None:
    """The family and the arguments of a name such as rm:2,5. None for anything else."""
    if not isinstance(source, str):
        return None
    family, colon, arguments = source.partition(":")
    if not colon or family.lower() not in _FAMILIES:
        return None
    return family.lower(), [argument.strip() for argument in arguments.split(",")]


def _named(family: str, arguments: list[str]) -> MonomialCode:
    build, signature = _FAMILIES[family]
    if len(arguments) != len(signature.split(",")):
        raise InputError(f"expected {family}:{signature}")
    return build(*map(parse_int, arguments[:2]), *map(parse_float, arguments[2:]))
