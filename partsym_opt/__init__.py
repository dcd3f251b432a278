"""Optimal partially symmetric monomial codes, with proofs that check without a solver.

The names in `__all__` are the public API, described in docs/api.md. Each is imported on first
use, so that `verify` loads no solver and only the decoders load numba.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from partsym_opt.certificates.checker import Verdict, verify
    from partsym_opt.codes.families import polar, polar_awgn, reed_muller
    from partsym_opt.codes.monomial import MonomialCode
    from partsym_opt.codes.projections import projection, projection_dims
    from partsym_opt.construction.biregular import biregular_subgraph
    from partsym_opt.errors import CheckError, InputError, InputWarning, UnfinishedError
    from partsym_opt.evaluation.curves import load_results
    from partsym_opt.evaluation.ensemble import AEDecoder
    from partsym_opt.evaluation.erasure import ERASED, ErasureResult, MLDecoder, PADecoder
    from partsym_opt.evaluation.estimates import ErrorRate
    from partsym_opt.evaluation.simulation import simulate
    from partsym_opt.evaluation.successive import SCDecoder, SCLDecoder
    from partsym_opt.figures.bounds import plot_bounds
    from partsym_opt.figures.error_rates import plot
    from partsym_opt.figures.frontier import plot_frontier
    from partsym_opt.formats.exporting import export
    from partsym_opt.formats.importing import import_code
    from partsym_opt.formats.stored import load_code, save_code
    from partsym_opt.problem.bound import Bound, bounds
    from partsym_opt.problem.instance import Instance
    from partsym_opt.problem.solution import Solution
    from partsym_opt.reports.claims import Claim
    from partsym_opt.reports.inspection import Inspection, inspect
    from partsym_opt.reports.reproduction import reproduce
    from partsym_opt.reports.summary import summarize
    from partsym_opt.solving.batch import BatchReport, solve_batch
    from partsym_opt.solving.crosscheck import Crosscheck, crosscheck
    from partsym_opt.solving.design import design, frontier
    from partsym_opt.solving.solve import solve

__version__ = "0.1.0"

_HOMES = {
    "certificates.checker": ("Verdict", "verify"),
    "codes.families": ("polar", "polar_awgn", "reed_muller"),
    "codes.monomial": ("MonomialCode",),
    "codes.projections": ("projection", "projection_dims"),
    "construction.biregular": ("biregular_subgraph",),
    "errors": ("CheckError", "InputError", "InputWarning", "UnfinishedError"),
    "evaluation.curves": ("load_results",),
    "evaluation.ensemble": ("AEDecoder",),
    "evaluation.erasure": ("ERASED", "ErasureResult", "MLDecoder", "PADecoder"),
    "evaluation.estimates": ("ErrorRate",),
    "evaluation.simulation": ("simulate",),
    "evaluation.successive": ("SCDecoder", "SCLDecoder"),
    "figures.bounds": ("plot_bounds",),
    "figures.error_rates": ("plot",),
    "figures.frontier": ("plot_frontier",),
    "formats.exporting": ("export",),
    "formats.importing": ("import_code",),
    "formats.stored": ("load_code", "save_code"),
    "problem.bound": ("Bound", "bounds"),
    "problem.instance": ("Instance",),
    "problem.solution": ("Solution",),
    "reports.inspection": ("Inspection", "inspect"),
    "reports.claims": ("Claim",),
    "reports.reproduction": ("reproduce",),
    "reports.summary": ("summarize",),
    "solving.batch": ("BatchReport", "solve_batch"),
    "solving.crosscheck": ("Crosscheck", "crosscheck"),
    "solving.design": ("design", "frontier"),
    "solving.solve": ("solve",),
}

__all__ = [
    "ERASED",
    "AEDecoder",
    "BatchReport",
    "Bound",
    "CheckError",
    "Claim",
    "Crosscheck",
    "ErasureResult",
    "ErrorRate",
    "InputError",
    "InputWarning",
    "Inspection",
    "Instance",
    "MLDecoder",
    "MonomialCode",
    "PADecoder",
    "SCDecoder",
    "SCLDecoder",
    "Solution",
    "UnfinishedError",
    "Verdict",
    "biregular_subgraph",
    "bounds",
    "crosscheck",
    "design",
    "export",
    "frontier",
    "import_code",
    "inspect",
    "load_code",
    "load_results",
    "plot",
    "plot_bounds",
    "plot_frontier",
    "polar",
    "polar_awgn",
    "projection",
    "projection_dims",
    "reed_muller",
    "reproduce",
    "save_code",
    "simulate",
    "solve",
    "solve_batch",
    "summarize",
    "verify",
]

if not TYPE_CHECKING:  # or type checkers would accept any misspelt name

    def __getattr__(name: str) -> Any:
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"{__name__}.{home}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
