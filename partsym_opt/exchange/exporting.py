"""The `export` command: choose a writer that can hold the code, and write atomically."""

import os
from collections.abc import Callable, Iterable
from contextlib import nullcontext
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from partsym_opt.codes.base import Code
from partsym_opt.codes.crc import CrcCode, crc_of
from partsym_opt.codes.minimal import minimal_set
from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.errors import InputError, require_choice, warn
from partsym_opt.exchange import (
    aff3ct,
    alist,
    constraints,
    encoders,
    latex_table,
    matrices,
    monomials,
    partsym_codes,
)
from partsym_opt.exchange.conventions import Conventions
from partsym_opt.exchange.fitting import as_constraints, as_rows
from partsym_opt.exchange.format_names import (
    EXPORT_FORMATS,
    MATRICES,
    MODEL_FORMATS,
)
from partsym_opt.exchange.npy_files import npy_bytes
from partsym_opt.files.arrays.numbers import spaced
from partsym_opt.files.text import located
from partsym_opt.files.writing import PathLike, atomic
from partsym_opt.names import MODELS
from partsym_opt.proving.exports import model_files
from partsym_opt.proving.exports.coq import warn_of_file_name, write_coq
from partsym_opt.proving.exports.vipr import write_vipr
from partsym_opt.proving.problem.solution import Solution
from partsym_opt.sources import CodeLike, code_of, load, name_of

Chunks = Iterable[str | bytes]

_MATRIX_WRITERS = {
    "generator": matrices.write_rows,
    "parity-check": matrices.write_rows,
    "alist": alist.write_alist,
    "gap": matrices.write_gap,
    "sage": matrices.write_sage,
    "magma": matrices.write_magma,
}
_ROW_WRITERS: dict[str, Callable[[MonomialCode], Chunks]] = {
    "monomials": monomials.write_monomials,
    "aff3ct": aff3ct.write_aff3ct,
    "partsym-codes": partsym_codes.write_frozen_rows,
}
_CONSTRAINT_WRITERS = {
    "constraints": constraints.write_constraints,
    "matlab": encoders.write_matlab,
    "latex": latex_table.write_latex,
}
_MODEL_WRITERS = {
    "lp": model_files.write_lp,
    "mps": model_files.write_mps,
    "opb": model_files.write_opb,
}
_PROOF_WRITERS = {"vipr": write_vipr, "coq": write_coq}


def export(
    source: CodeLike,
    format: str,
    output: PathLike | BinaryIO,
    *,
    model: str = "orbit",
    one_based: bool = False,
    bit_reversed: bool = False,
    ones_frozen: bool = False,
) -> str:
    """Write the code, model or proof of `source` to `output`, a file name or a binary stream.

    `source` is whatever `load_code` takes. For any code, `format` is "generator", "parity-check",
    "alist", "gap", "sage" or "magma". One of length 2^m also has "constraints", "latex", and with
    an encoder "c" and "matlab". A monomial code also has "indices", "frozen", "mask", "monomials",
    "aff3ct", "sionna" and "partsym-codes", and a decreasing one "minimal". A solution has "vipr"
    and "coq", and "lp", "mps" and "opb" for the `model` "orbit" or "monomial". A file name that
    ends in .npy gets an array, for a list, a mask or a matrix.

    `one_based` counts a list's rows from 1, `bit_reversed` reverses the bits of each position, and
    `ones_frozen` writes a mask with 1 at the frozen rows.

    The result is "", or for "aff3ct" the command line that simulates the code there.

    >>> import io
    >>> _ = export("rm:1,3", "frozen", stream := io.BytesIO(), one_based=True)
    >>> stream.getvalue().split()
    [b'1', b'2', b'3', b'5']
    """
    require_choice("format", format, EXPORT_FORMATS)
    require_choice("model", model, MODELS)
    conventions = Conventions(one_based, bit_reversed, ones_frozen)
    conventions.require_fit(format)
    loaded = load(source)
    name = os.fspath(output) if isinstance(output, str | os.PathLike) else ""
    stream = atomic(output) if isinstance(output, str | os.PathLike) else nullcontext(output)
    with stream as target, located(name_of(source)):
        if format in MODEL_FORMATS:
            chunks = _model(loaded, format, model)
        else:
            chunks = _code(code_of(loaded), format, conventions, name)
        for chunk in chunks:
            target.write(chunk.encode() if isinstance(chunk, str) else chunk)
    if name.lower().endswith(".mat"):
        warn(f"{name} is not in MATLAB's binary format; a list or a matrix opens with load -ascii")
    if format == "coq":
        warn_of_file_name(name)
    if format != "aff3ct":
        return ""
    code = code_of(loaded)
    rows = as_rows(code, format, conventions)
    return aff3ct.aff3ct_command(rows, crc_of(code), name or "FILE.pc")


def _model(source: Code | Solution, format: str, model: str) -> Chunks:
    if not isinstance(source, Solution):
        raise InputError(f"--format {format} needs a solution file, as a code has no instance")
    if format in _PROOF_WRITERS:
        return _PROOF_WRITERS[format](source)
    return _MODEL_WRITERS[format](model_files.model_of(source, model))


def _code(code: Code, format: str, conventions: Conventions, name: str) -> Chunks:
    if format == "c":
        return encoders.write_c(as_constraints(code, format), name)
    if format in _CONSTRAINT_WRITERS:
        return _CONSTRAINT_WRITERS[format](as_constraints(code, format))
    as_array = name.lower().endswith(".npy")
    if format in _MATRIX_WRITERS:
        is_checks = format in ("parity-check", "alist")
        matrix = code.parity_check_matrix() if is_checks else code.generator_matrix()
        matrix = conventions.reorder(matrix)
        if crc := crc_of(code):
            warn(f"the matrix has the checks of {crc}, but does not mark them as a CRC")
        as_array &= format in MATRICES
        return [npy_bytes(matrix)] if as_array else _MATRIX_WRITERS[format](matrix)
    rows = as_rows(code, format, conventions)
    if isinstance(code, CrcCode):
        warn(f"the file has the rows of the payload and {code.crc}; the command line adds the CRC")
    if format in _ROW_WRITERS:
        return _ROW_WRITERS[format](rows)
    vector = _vector(code, rows, format, conventions)
    if as_array or format == "sionna":
        return [npy_bytes(vector)]
    return [spaced(vector.tolist()) if len(vector) else "[]\n"]  # an empty file looks lost


def _vector(code: Code, rows: MonomialCode, format: str, conventions: Conventions) -> NDArray[Any]:
    if format == "mask":
        return np.asarray(rows.mask != conventions.ones_frozen, np.uint8)
    listed = rows.mask if format == "indices" else ~rows.mask
    if format == "minimal":
        if (least := minimal_set(code)) is None:
            raise InputError(
                "--format minimal cannot hold a code that is not decreasing; use indices, frozen"
                " or mask"
            )
        listed = conventions.reorder(MonomialCode(code.m, least).mask)
    return np.flatnonzero(listed).astype(np.int64) + conventions.one_based
