"""Error-rate curves, gathered from results files and AFF3CT traces."""

from collections.abc import Iterable
from pathlib import Path

from partsym_opt.evaluation.aff3ct_traces import is_trace, parse_trace
from partsym_opt.evaluation.error_rate import ErrorRate, Tally
from partsym_opt.evaluation.results_file import Row, Totals, parse_results, total
from partsym_opt.files.text import located, read_text
from partsym_opt.files.writing import PathLike

TRACE = "AFF3CT"  # stands for the decoder of a trace


def load_results(*paths: PathLike) -> list[ErrorRate]:
    """The totals of results files and AFF3CT traces. Seeds are pooled, and no frame counts twice.

    If one name was given to different codes at the same point, each gets part of its code_id.
    """
    rows: list[Row] = []
    traced: list[ErrorRate] = []
    for path in paths:
        with located(path):
            text = read_text(path)
            if is_trace(text):
                trace = parse_trace(text)
                name = trace.title or Path(path).stem
                for point, frames, errors in trace.points:
                    traced.append(ErrorRate(name, trace.channel, point, TRACE, frames, errors, 0))
            else:
                rows += parse_results(text)[0]
    return [*_pooled(total(rows)), *dict.fromkeys(traced)]


def _pooled(totals: Totals) -> Iterable[ErrorRate]:
    codes: dict[tuple[str, str, float], set[str]] = {}
    for label, key in totals.labels:
        codes.setdefault((label.name, key.channel, key.point), set()).add(key.code_id)
    reused = {name for (name, _, _), identities in codes.items() if len(identities) > 1}
    pooled: dict[tuple[str, str, float, str], Tally] = {}
    for name, key in dict.fromkeys((label.name, key) for label, key in totals.labels):
        name = f"{name} ({key.code_id[:7]})" if name in reused else name
        place = (name, key.channel, key.point, key.decoder)
        pooled[place] = pooled.get(place, Tally()).plus(totals.tallies[key])
    return (ErrorRate(*place, *tally) for place, tally in pooled.items() if tally.frames)
