"""The decoders that `simulate` knows by name."""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from partsym_opt.codes.base import Code
from partsym_opt.decoders.ensemble import QuietAEDecoder
from partsym_opt.decoders.erasure import MLDecoder, PADecoder
from partsym_opt.decoders.protocol import Decoder
from partsym_opt.decoders.successive import SCDecoder, SCLDecoder
from partsym_opt.errors import InputError, shown


class _Kind(NamedTuple):
    """`build` takes a code and `effort` its length, and then each the numbers in the name."""

    build: Callable[..., Decoder]
    effort: Callable[..., int]
    erasures_only: bool = False


def _rank(n: int) -> int:
    return 6 * n + n**3 // 2**17


def _paths(n: int, count: int, each: int, exact: bool = False) -> int:
    return n * (2 + count * each * (100 if exact or count > 64 else 1))


# A capital letter stands for a number.
_KINDS = {
    "ml": _Kind(MLDecoder, _rank, True),
    "pa:B": _Kind(PADecoder, lambda n, count: _rank(n) * (4 + count // 16), True),
    "sc": _Kind(SCDecoder, lambda n: _paths(n, 1, 1)),
    "sc:exact": _Kind(lambda code: SCDecoder(code, exact=True), lambda n: _paths(n, 1, 1, True)),
    "scl:L": _Kind(SCLDecoder, lambda n, size: _paths(n, size, 3)),
    "ae:M": _Kind(QuietAEDecoder, lambda n, size: _paths(n, size, 1)),
    "ae:M:exact": _Kind(
        lambda code, size: QuietAEDecoder(code, size, exact=True),
        lambda n, size: _paths(n, size, 1, True),
    ),
    "ae:MxL": _Kind(
        lambda code, size, paths: QuietAEDecoder(code, size, list_size=paths),
        lambda n, size, paths: n * (2 + 3 * size * paths),
    ),
}


def _look_up(name: str) -> tuple[_Kind, list[int]] | None:
    for pattern, kind in _KINDS.items():
        if match := re.fullmatch(re.sub("[A-Z]", "([0-9]{1,9})", pattern), name):
            return kind, [int(number) for number in match.groups()]
    return None


def _parts(name: object) -> tuple[_Kind, list[int]]:
    if not isinstance(name, str) or not (found := _look_up(name.strip().lower())):
        raise InputError(f"unknown decoder {shown(name)}; the decoders are {', '.join(_KINDS)}")
    return found


def is_decoder(name: str) -> bool:
    return _look_up(name.strip().lower()) is not None


def require_decoder(name: object, channel: str) -> str:
    """Return the name as it is spelled in results."""
    kind, _ = _parts(name)
    spelled = re.sub(r"\d+", lambda number: str(int(number[0])), str(name).strip().lower())
    if kind.erasures_only and channel != "bec":
        raise InputError(f"the decoder {spelled} works only on bec, not on {channel}")
    return spelled


@lru_cache(maxsize=64)
def decoder_for(code: Code, name: str) -> Decoder:
    kind, numbers = _parts(name)
    return kind.build(code, *numbers)


def effort(code: Code, name: str) -> int:
    """A nominal cost of one frame, in nanoseconds.

    It decides at which frames a run may stop, so it is part of the results format and stays the
    same however fast the decoder is.
    """
    kind, numbers = _parts(name)
    return kind.effort(code.n, *numbers)
