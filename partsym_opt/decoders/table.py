"""The decoders that `simulate` knows by name. Only building one loads numpy and numba."""

import re
from collections.abc import Callable
from functools import lru_cache
from pkgutil import resolve_name
from typing import TYPE_CHECKING, NamedTuple

from partsym_opt.channels import CHANNELS
from partsym_opt.errors import InputError, shown

if TYPE_CHECKING:
    from partsym_opt.codes.base import Code
    from partsym_opt.decoders.protocol import Decoder


class Named(NamedTuple):
    """What a decoder's name says. Its `family` is the part before the first colon.

    >>> found = named("ae:4x8")
    >>> found.family, found.automorphisms, found.list_size, found.paths
    ('ae', 4, 8, 32)
    """

    family: str
    automorphisms: int = 1
    list_size: int = 1
    projections: int = 0
    exact: bool = False

    @property
    def paths(self) -> int:
        """How many words it compares in the end. That is 1 for sc and pa, and nominally for ml."""
        return self.automorphisms * self.list_size


class _Method(NamedTuple):
    """The class at `place` in this package takes a code, and then its `arguments` by name.

    `effort` takes the code's length.
    """

    place: str
    effort: Callable[[int, Named], int]
    arguments: Callable[[Named], dict[str, int]] = lambda _: {}


class _Kind(NamedTuple):
    """`soft` works on every channel, unless there is a method for `erasures` there."""

    summary: str
    soft: _Method | None
    erasures: _Method | None = None


def _rank(n: int) -> int:
    return 6 * n + n**3 // 2**17


def _paths(n: int, name: Named, each: int) -> int:
    return n * (2 + name.paths * each * (100 if name.exact or name.paths > 64 else 1))


_SC = _Method("successive:SCDecoder", lambda n, a: _paths(n, a, 1), lambda a: {"exact": a.exact})
_SCL = _Method(
    "successive:SCLDecoder", lambda n, a: _paths(n, a, 3), lambda a: {"list_size": a.list_size}
)
_ASCL = _Method(
    _SCL.place,
    lambda n, a: n * (4 + a.list_size // 4),
    lambda a: {"list_size": a.list_size, "adaptive": True},
)
_AE = _Method(
    "ensemble:QuietAEDecoder",
    lambda n, a: _paths(n, a, 1),
    lambda a: {"size": a.automorphisms, "list_size": a.list_size, "exact": a.exact},
)
_PA = _Method(
    "erasure:PADecoder",
    lambda n, a: _rank(n) * (4 + a.projections // 16),
    lambda a: {"projections": a.projections},
)

_NUMBERS = {"B": "projections", "L": "list_size", "M": "automorphisms"}  # the capitals in a name
_KINDS = {
    "ml": _Kind(
        "maximum likelihood",
        _Method("likelihood:SoftMLDecoder", lambda n, _: 8 * n**2),
        _Method("erasure:MLDecoder", lambda n, _: _rank(n)),
    ),
    "pa:B": _Kind("projection-aggregation with B projections, for erasures", None, _PA),
    "sc": _Kind("successive cancellation", _SC),
    "sc:exact": _Kind("the same without min-sum", _SC),
    "scl:L": _Kind("a list of L paths", _SCL),
    "ascl:L": _Kind("ever longer lists up to L, until a word passes the CRC", _ASCL),
    "ae:M": _Kind("SC on M automorphisms", _AE),
    "ae:M:exact": _Kind("the same without min-sum", _AE),
    "ae:MxL": _Kind("a list on each", _AE._replace(effort=lambda n, a: n * (2 + 3 * a.paths))),
}

DECODER_HELP = "; ".join(f"{pattern}: {kind.summary}" for pattern, kind in _KINDS.items())


def _look_up(name: str) -> tuple[_Kind, Named] | None:
    for pattern, kind in _KINDS.items():
        groups = re.sub("[A-Z]", lambda letter: f"(?P<{_NUMBERS[letter[0]]}>[0-9]{{1,9}})", pattern)
        if match := re.fullmatch(groups, name.strip().lower()):
            numbers = {field: int(digits) for field, digits in match.groupdict().items()}
            return kind, Named(pattern.partition(":")[0], exact="exact" in pattern, **numbers)
    return None


def _parts(name: object) -> tuple[_Kind, Named]:
    if not isinstance(name, str) or not (found := _look_up(name)):
        raise InputError(f"unknown decoder {shown(name)}; the decoders are {', '.join(_KINDS)}")
    return found


def _spelled(name: object) -> str:
    return re.sub(r"\d+", lambda number: str(int(number[0])), str(name).strip().lower())


def _method(name: object, channel: str) -> _Method:
    kind, _ = _parts(name)
    method = (kind.erasures if CHANNELS[channel].erases else None) or kind.soft
    if method is None:
        erasing = " and ".join(other for other, one in CHANNELS.items() if one.erases)
        raise InputError(f"the decoder {_spelled(name)} works only on {erasing}, not on {channel}")
    return method


def is_decoder(name: str) -> bool:
    return _look_up(name) is not None


def named(name: object) -> Named:
    return _parts(name)[1]


def require_decoder(name: object, channel: str) -> str:
    """Return the name as it is spelled in results."""
    _method(name, channel)
    return _spelled(name)


@lru_cache(maxsize=64)
def decoder_for(code: "Code", name: str, channel: str) -> "Decoder":
    method = _method(name, channel)
    build: Callable[..., Decoder] = resolve_name(f"{__package__}.{method.place}")
    return build(code, **method.arguments(named(name)))


def effort(code: "Code", name: str, channel: str) -> int:
    """A nominal cost of one frame, in nanoseconds.

    It decides at which frames a run may stop, so it is part of the results format and stays the
    same however fast the decoder is.
    """
    return _method(name, channel).effort(code.mother.n, named(name))
