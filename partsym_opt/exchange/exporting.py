"""The `export` command: choose a writer, and write atomically."""

import os
from collections.abc import Callable, Iterable
from contextlib import nullcontext
from typing import BinaryIO

import numpy as np
from numpy.typing import NDArray

from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.errors import InputError, require_choice
from partsym_opt.exchange import alist, constraints, index_lists, matrices, monomials
from partsym_opt.exchange.arrays import npy_bytes
from partsym_opt.exchange.format_names import EXPORT_FORMATS
from partsym_opt.exchange.rankings import aff3ct_command, write_aff3ct
from partsym_opt.files.text import located
from partsym_opt.files.writing import PathLike, atomic
from partsym_opt.names import MODELS
from partsym_opt.proving.exports import model_files
from partsym_opt.proving.exports.vipr import write_vipr
from partsym_opt.proving.problem.solution import Solution
from partsym_opt.sources import CodeLike, code_of, load, name_of

Chunks = Iterable[str | bytes]

_CODE_WRITERS: dict[str, Callable[[MonomialCode], Chunks]] = {
    "indices": index_lists.write_indices,
    "frozen": index_lists.write_frozen,
    "mask": index_lists.write_mask,
    "monomials": monomials.write_monomials,
    "aff3ct": write_aff3ct,
    "sionna": index_lists.write_sionna,
    "partsym-codes": constraints.write_constraints,
    "alist": alist.write_alist,
    "generator": matrices.write_generator,
    "parity-check": matrices.write_parity_check,
    "gap": matrices.write_gap,
    "sage": matrices.write_sage,
    "magma": matrices.write_magma,
}
_ARRAYS: dict[str, Callable[[MonomialCode], NDArray[np.generic]]] = {
    "indices": lambda code: np.array(code.information_set, np.int64),
    "frozen": lambda code: np.array(code.frozen_set, np.int64),
    "mask": lambda code: code.mask.astype(np.uint8),
    "generator": MonomialCode.generator_matrix,
    "parity-check": MonomialCode.parity_check_matrix,
}
_MODEL_WRITERS = {
    "lp": model_files.write_lp,
    "mps": model_files.write_mps,
    "opb": model_files.write_opb,
}


def export(
    source: CodeLike, format: str, output: PathLike | BinaryIO, *, model: str = "orbit"
) -> str:
    """Write a code, or a solution's model or proof, to a file or a binary stream.

    A file name that ends in .npy gets an array, where the format has one. `model` is "orbit" or
    "monomial", for lp, mps and opb. Return the command line that simulates the code in AFF3CT
    for that format, and else "".
    """
    require_choice("format", format, EXPORT_FORMATS)
    require_choice("model", model, MODELS)
    loaded = load(source)
    name = os.fspath(output) if isinstance(output, str | os.PathLike) else ""
    stream = atomic(output) if isinstance(output, str | os.PathLike) else nullcontext(output)
    with stream as target, located(name_of(source)):
        for chunk in _chunks(loaded, format, model, as_array=name.lower().endswith(".npy")):
            target.write(chunk.encode() if isinstance(chunk, str) else chunk)
    return aff3ct_command(code_of(loaded), name or "FILE.pc") if format == "aff3ct" else ""


def _chunks(source: MonomialCode | Solution, format: str, model: str, as_array: bool) -> Chunks:
    if as_array and format in _ARRAYS:
        return [npy_bytes(_ARRAYS[format](code_of(source)))]
    if format in _CODE_WRITERS:
        return _CODE_WRITERS[format](code_of(source))
    if not isinstance(source, Solution):
        raise InputError(f"--format {format} needs a solution file, as a code has no instance")
    if format == "vipr":
        return write_vipr(source)
    return _MODEL_WRITERS[format](model_files.model_of(source, model))
