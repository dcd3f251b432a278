"""Decoders by the names that `simulate` takes."""

import re
from functools import lru_cache

from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.decoders.ensemble import AEDecoder
from partsym_opt.decoders.erasure import ErasureDecoder, MLDecoder, PADecoder
from partsym_opt.decoders.successive import SCDecoder, SCLDecoder, SoftDecoder
from partsym_opt.errors import InputError, shown

_NAME = re.compile(r"ml|sc|sc:exact|(pa|scl|ae):\d{1,9}|ae:\d{1,9}:exact", re.ASCII)


def require_decoder(name: object, channel: str) -> str:
    """Return the name as it is spelled in results."""
    if not isinstance(name, str) or not _NAME.fullmatch(name := name.strip().lower()):
        known = "ml, pa:B, sc, sc:exact, scl:L, ae:M and ae:M:exact"
        raise InputError(f"unknown decoder {shown(name)}; the decoders are {known}")
    if name.startswith(("ml", "pa")) and channel != "bec":
        raise InputError(f"the decoder {name} works only on bec, not on {channel}")
    return re.sub(r":0+(?=\d)", ":", name)


@lru_cache(maxsize=64)
def decoder_for(code: MonomialCode, name: str) -> ErasureDecoder | SoftDecoder:
    kind, size, exact = _parts(name)
    if kind == "ml":
        return MLDecoder(code)
    if kind == "pa":
        return PADecoder(code, size)
    if kind == "scl":
        return SCLDecoder(code, size)
    return AEDecoder(code, size, exact=exact) if kind == "ae" else SCDecoder(code, exact=exact)


def effort(code: MonomialCode, name: str) -> int:
    """Roughly the nanoseconds that a frame takes. It sizes batches, so it must not be measured."""
    kind, size, exact = _parts(name)
    if kind in ("ml", "pa"):
        return (6 * code.n + code.n**3 // 2**17) * (1 if kind == "ml" else 4 + size // 16)
    return code.n * (2 + size * (3 if kind == "scl" else 1) * (100 if exact or size > 64 else 1))


def _parts(name: str) -> tuple[str, int, bool]:
    kind, *options = name.split(":")
    size = int(options[0]) if options and options[0].isdigit() else 1
    return kind, size, "exact" in options
