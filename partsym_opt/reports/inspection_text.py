"""An `Inspection` in words."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

from partsym_opt.reports.summary import labelled, parameters, yes_no

Inspection = Any  # its module imports this one
Lines = Iterator[tuple[str, str]]

_MAX_SHOWN_ROWS = 40
_MAX_SHOWN_RUNS = 12


def described(code: Inspection) -> str:
    shape = _sending(code) if code.mother_length else _structure(code)
    return labelled([*_distance(code), *_weights(code), *shape, *_projections(code)])


def _distance(code: Inspection) -> Lines:
    if code.min_distance is None:
        yield "code", f"[{code.n},{code.k},>={code.min_distance_bound}]"
    else:
        yield "code", parameters(code.n, code.k, code.min_distance, code.min_weight_count)
    if not code.monomial:
        how = "exactly" if code.min_distance else "at least"
        yield "distance", f"{how} {code.min_distance_bound}, {code.distance_proof}"


def _weights(code: Inspection) -> Lines:
    if code.weights is None:
        return
    lines = [f"A{weight} = {count}" for weight, count in code.weights.items()]
    if code.weights_up_to:
        lines.append(f"no {'other ' * bool(lines)}weight from 1 to {code.weights_up_to} occurs")
    if code.weights_at_least is not None:
        lines += [f"A{weight} >= {count}" for weight, count in code.weights_at_least.items()]
        lines.append(f"cut short: a count above weight {code.weights_up_to} is only a lower bound")
    yield from (("" if place else "weights", line) for place, line in enumerate(lines))


def _sending(code: Inspection) -> Lines:
    yield "mother code", f"length {code.mother_length}" + _crc_note(code)
    kinds = {"punctured": code.punctured, "shortened": code.shortened, "repeated": code.repeated}
    for kind, positions in kinds.items():
        if positions:
            yield kind, f"{len(positions)} of its positions: {_runs(positions)}"
    if not any(kinds.values()):
        yield "order", "each position is sent once, in another order"


def _runs(positions: Sequence[int]) -> str:
    """Ascending positions in short.

    >>> _runs([0, 1, 2, 5, 7, 8])
    '0-2 5 7-8'
    """
    steps = groupby(enumerate(positions), lambda pair: pair[1] - pair[0])
    runs = [[position for _, position in run] for _, run in steps]
    shown = (f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs[:_MAX_SHOWN_RUNS])
    return " ".join(shown) + " ... (all in --json)" * (len(runs) > _MAX_SHOWN_RUNS)


def _crc_note(code: Inspection) -> str:
    return f"; k counts the bits before {code.crc}" if code.crc else ""


def _structure(code: Inspection) -> Lines:
    yield "degree", str(code.degree)
    yield "derivatives", " ".join(map(str, code.derivative_dims))
    if code.monomial:
        weakly, fully = yes_no(code.weakly_decreasing), yes_no(code.decreasing)
        yield "properties", f"weakly decreasing: {weakly}, decreasing: {fully}"
    else:
        yield "properties", "not monomial" + _crc_note(code)
    if code.block_profile is not None:
        yield "blocks", f"{list(code.block_profile)}, from the last variable to x1"
    if rows := code.minimal_set:
        more = f" ... ({len(rows)} rows, all in --json)" * (len(rows) > _MAX_SHOWN_ROWS)
        yield "minimal set", " ".join(map(str, rows[:_MAX_SHOWN_ROWS])) + more
    yield from _table(code)


def _table(code: Inspection) -> Lines:
    """Column t has the largest dimension among the t smallest derivatives, and its bounds."""
    rows: dict[str, Sequence[int | None]] = {
        "t": range(1, len(code.bounds) + 1),
        "dimension": sorted(code.derivative_dims),
        "bound": code.bounds,
        "gap": code.gaps,
    }
    if code.linear_bounds != code.bounds:
        rows |= {"linear bound": code.linear_bounds, "linear gap": code.linear_gaps}
    if code.independent_dims and code.independent_gaps:
        rows |= {"independent": code.independent_dims, "their gap": code.independent_gaps}
    width = len(str(code.k)) + 2
    for label, cells in rows.items():
        yield label, "".join(f"{'-' if cell is None else cell:<{width}}" for cell in cells).rstrip()


def _projections(code: Inspection) -> Lines:
    if code.projection_dims is not None:
        tally = sorted(Counter(code.projection_dims.values()).items())
        yield "projections", ", ".join(f"{n} of dimension {d}" for d, n in tally)
        m = len(code.derivative_dims)
        yield from (("", f"{b:0{m}b}  {dim}") for b, dim in code.projection_dims.items())
