"""The sizes and the codes behind some curves. Results hold a code's name and id, not the code."""

import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from partsym_opt.codes.base import Code
from partsym_opt.errors import InputError, require_int, warn
from partsym_opt.evaluation.error_rate import ErrorRate
from partsym_opt.evaluation.results_rows import code_id
from partsym_opt.limits import MAX_CODE_M
from partsym_opt.points import designs_of
from partsym_opt.sources import CodeLike, name_of, split_name

Theory = bool | CodeLike | Iterable[CodeLike] | Mapping[str, CodeLike]


class Subjects(NamedTuple):
    """Each (n, k) has the name of its first code. The names are those of curves, where possible."""

    sizes: dict[tuple[int, int], str]
    codes: dict[str, Code]


def subjects(rows: list[ErrorRate], theory: Theory, with_codes: bool) -> Subjects:
    """If `theory` gives no codes, they are found by their names, and checked by their ids."""
    by_name: dict[str, list[ErrorRate]] = {}
    for rate in rows:
        by_name.setdefault(rate.code, []).append(rate)
    if theory is True:
        found = {name: _find(name, rates) for name, rates in by_name.items()}
        codes = {name: code for name, code in found.items() if code is not None}
    else:
        codes = _given(theory, rows)
    sized = [(rate.n, rate.k, rate.code) for rate in rows if rate.n and rate.k]
    sized += [(code.n, code.k, name) for name, code in codes.items()]
    if not sized:
        raise InputError("the results do not say n and k; name a code with --theory-of CODE")
    sizes: dict[tuple[int, int], str] = {}
    for n, k, name in sized:
        require_int(f"n of {name}", n, 1, 2**MAX_CODE_M)
        sizes.setdefault((n, require_int(f"k of {name}", k, 1, n)), name)
    for name, rates in by_name.items():
        if theory is True and name not in codes:
            _warn_of(name, rates, with_codes)
    return Subjects(sizes, codes if with_codes else {})


def _find(name: str, rates: list[ErrorRate]) -> Code | None:
    """The name comes from a file, so it must not make us read a pipe or a device."""
    if split_name(name) or os.path.isfile(name):  # noqa: PTH113, as Path fails on a long name
        with suppress(InputError):
            code = _one_design(name, rates)
            facts = {(rate.n or code.n, rate.k or code.k) for rate in rates}
            if facts == {(code.n, code.k)} and _ids(rates) <= {code_id(code)}:
                return code
    return None


def _given(theory: Theory, rows: list[ErrorRate]) -> dict[str, Code]:
    """A code without a name of the caller's takes that of the curve with its id."""
    if isinstance(theory, Mapping):
        codes = {str(name): _one_design(source, rows) for name, source in theory.items()}
    else:
        names = {rate.code_id: rate.code for rate in reversed(rows)}
        several = isinstance(theory, Iterable) and not isinstance(theory, str)
        sources: Any = theory if several else [theory]
        codes = {}
        for source in sources:
            code = _one_design(source, rows)
            name = names.get(code_id(code), name_of(source))
            codes[name if codes.get(name, code) == code else f"{name} ({len(codes) + 1})"] = code
    for name, code in codes.items():
        ids = _ids([rate for rate in rows if rate.code == name])
        if ids and code_id(code) not in ids:
            raise InputError(f"the code given as {name} is not the one that was simulated as that")
    return codes


def _one_design(source: CodeLike, rates: list[ErrorRate]) -> Code:
    """The code that `source` stands for at all the points of these rates."""
    code, *others = set(designs_of(source, rates[0].channel, sorted({r.point for r in rates})))
    if others:
        raise InputError(
            f"{source} is another code from point to point; name one design, as"
            " polar:M,K,EPSILON or polar-ga:M,K,EBN0"
        )
    return code


def _ids(rates: list[ErrorRate]) -> set[str]:
    return {rate.code_id for rate in rates if rate.code_id}


def _warn_of(name: str, rates: list[ErrorRate], with_codes: bool) -> None:
    advice = "name a code with --theory-of CODE"
    if not any(rate.n and rate.k for rate in rates):
        warn(f"{name} gets no theory of its own, as its results do not say n and k; {advice}")
    elif with_codes and len(_ids(rates)) > 1:
        warn(f"{name} gets no union estimate, as it is another code from point to point")
    elif with_codes:
        warn(f"{name} gets no union estimate, as that name does not lead to its code; {advice}")
