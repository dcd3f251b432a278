"""The entry point: check a solution, and put its lemma and proof together."""

import os
from collections.abc import Iterator
from pathlib import Path

from partsym_opt.errors import InputError, shown
from partsym_opt.files.text import located
from partsym_opt.files.writing import PathLike, require_output, write_text
from partsym_opt.proving.certificates.proved import require_proved
from partsym_opt.proving.explaining.attaining import attaining_code
from partsym_opt.proving.explaining.chains import attaining_chain
from partsym_opt.proving.explaining.document import Block, Lemma
from partsym_opt.proving.explaining.impossible import no_better_design, no_smaller_projection
from partsym_opt.proving.explaining.latex import as_latex
from partsym_opt.proving.explaining.long_numbers import with_names
from partsym_opt.proving.explaining.plain import as_plain
from partsym_opt.proving.explaining.statement import claim, notation, types
from partsym_opt.proving.problem.solution import Solution

_WRITERS = {".tex": as_latex, ".txt": as_plain}


def explain(solution: Solution | PathLike, output: PathLike | None = None) -> str:
    """Check a `solution`, or a solution file, and return its proof as text that a person can read.

    The proof has the instance's own numbers, and comes from the certificate, without a solver.
    Steps that are too long to print are summarised, and marked so.

    If `output` ends in .tex, it gets a lemma and its proof, which compile alone and can be input
    into a paper. If it ends in .txt, it gets the text. A solution that is not proved raises
    UnfinishedError, and one with a false claim raises CheckError.

    >>> from partsym_opt import solve
    >>> "So 16 - 3D <= 10, that is, 3D >= 6." in explain(solve(m=4, t=3, k=8))
    True
    """
    if output is not None:
        require_proof_path(output)
    if not isinstance(solution, Solution):
        loaded = Solution.load(solution)
        with located(solution):
            lemma = lemma_of(loaded)
    else:
        lemma = lemma_of(solution)
    if output is not None:
        write_text(output, _WRITERS[Path(output).suffix.lower()](lemma))
    return as_plain(lemma)


def require_proof_path(path: PathLike) -> None:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"output must be a file name, not {shown(path)}")
    if Path(path).suffix.lower() not in _WRITERS:
        raise InputError(f"cannot write {path}: a proof's name must end in {' or '.join(_WRITERS)}")
    require_output(path)


def lemma_of(solution: Solution) -> Lemma:
    require_proved(solution, "only a proved solution is explained")
    instance = solution.instance
    proof = with_names(list(_proof(solution)), instance.k)
    return Lemma(str(instance), list(notation(instance)), claim(solution), proof)


def _proof(solution: Solution) -> Iterator[Block]:
    instance, design, dim = solution.instance, solution.design, solution.projected_dim
    if instance.structure != "chain":
        yield types(instance)
    if design is None or dim is None:
        yield from no_smaller_projection(solution)
    else:
        yield from no_better_design(instance, design, dim)
    if solution.chain is not None:
        yield from attaining_chain(instance, solution.chain, dim or 0)
    elif dim is not None:
        yield from attaining_code(solution)
