"""Compile kernels with numba, and keep their machine code for as long as it is right."""

import hashlib
import os
import pickle
import re
import secrets
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, NoReturn, TypeVar, cast

import llvmlite
import numba
from numba.core import caching, codegen, config, serialize
from numba.core.types.misc import unliteral

from partsym_opt.decoders.kernels.parts import PartCompiler, RolledCompiler
from partsym_opt.errors import InputError, require_choice

Function = TypeVar("Function", bound=Callable[..., Any])

_IMPORT = re.compile(rb"^from (partsym_opt[\w.]*) import", re.MULTILINE)


def _has(feature: str) -> bool:
    """Whether the processor that numba compiles for has this set of instructions."""
    chosen = config.CPU_FEATURES
    return f"+{feature}" in (codegen.get_host_cpu_features() if chosen is None else chosen)


def _vector_lanes() -> int:
    """How many 32-bit lanes the kernels use. Every width gives the same results."""
    if chosen := os.environ.get("PARTSYM_LANES"):
        require_choice("PARTSYM_LANES", chosen, ("8", "16"))
        return int(chosen)
    return 16 if _has("avx512dq") else 8


LANES = _vector_lanes()
LANE_BITS = LANES.bit_length() - 1
RANGES = LANES == 16 and _has("avx512dq")  # one instruction picks the float nearer to zero
PERMUTES = _has("avx512dq" if LANES == 16 else "avx2")  # one instruction can reorder a vector


def kernel(function: Function) -> Function:
    """Compile an entry point on first use, and keep the machine code where a folder allows it."""
    if config.DISABLE_JIT:
        return cast(Function, _refuse)
    compiled = numba.njit(nogil=True, error_model="numpy")(function)
    with suppress(RuntimeError, OSError):  # there is no writable folder, or no source to hash
        compiled._cache = _Cache(function)
    return cast(Function, compiled)


def inlined(function: Function) -> Function:
    """Compile a part of a kernel. It allocates nothing, so it need not count references."""
    return _part(function, PartCompiler)


def rolled(function: Function) -> Function:
    """Like `inlined`, for loops of few turns, which lose more by being unrolled than they gain."""
    return _part(function, RolledCompiler)


def _part(function: Function, compiler: type[PartCompiler]) -> Function:
    if config.DISABLE_JIT:
        return function
    options = {"forceinline": True, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    part = numba.njit(error_model="numpy", _nrt=False, pipeline_class=compiler, **options)(function)
    # numba would compile it again for each constant argument, which inlining makes needless.
    template = part.get_call_template
    part.get_call_template = lambda given, named: template([*map(unliteral, given)], named)
    return cast(Function, part)


def _refuse(*_: object) -> NoReturn:
    raise InputError("the decoders exist only as compiled code, so unset NUMBA_DISABLE_JIT")


@cache
def _source_digest(module: str) -> bytes:
    """A hash of a module, and of all that it imports from this package."""
    source = Path(sys.modules[module].__file__ or "").read_bytes()
    imported = (_source_digest(name.decode()) for name in _IMPORT.findall(source))
    return hashlib.sha256(b"".join([source, *imported])).digest()


class _Cache(caching.FunctionCache):  # type: ignore[misc]
    """numba's cache watches only a kernel's own file, and trusts whatever it reads back."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._cache_file = _SealedFiles(Path(self.cache_path), function)

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(OSError):  # a full or read-only disk only costs the next run some time
            super().save_overload(signature, compiled)


class _SealedFiles:
    """One file for each compiled version. It starts with a hash of its content and its sources,
    so a stale or damaged file is never loaded, but compiled again and replaced.
    """

    def __init__(self, folder: Path, function: Callable[..., Any]) -> None:
        self._folder, self._name = folder, function.__name__
        tools = f"{numba.__version__} {llvmlite.__version__} {sys.version}"
        self._sources = _source_digest(function.__module__) + tools.encode()
        self._variant = (function.__module__, LANES, sys.implementation.cache_tag)

    def load(self, key: Any) -> Any:
        with suppress(OSError):
            sealed = self._path(key).read_bytes()
            if sealed == self._sealed(key, sealed[32:]):
                return pickle.loads(sealed[32:])
        return None

    def save(self, key: Any, data: Any) -> None:
        scratch = self._folder / f"{secrets.token_hex(8)}.tmp"
        try:
            scratch.write_bytes(self._sealed(key, serialize.dumps(data)))
            scratch.replace(self._path(key))
        finally:
            scratch.unlink(missing_ok=True)

    def _path(self, key: Any) -> Path:
        signature, processor = key[:2]
        variant = hashlib.sha256(repr((signature, processor, self._variant)).encode())
        return self._folder / f"{self._name}-{variant.hexdigest()[:16]}.nbc"

    def _sealed(self, key: Any, payload: bytes) -> bytes:
        seal = hashlib.sha256(self._sources + self._path(key).name.encode() + payload)
        return seal.digest() + payload
