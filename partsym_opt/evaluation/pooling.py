"""Error-rate curves, gathered from results files and AFF3CT traces."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path

from partsym_opt.errors import InputError, shown
from partsym_opt.evaluation.aff3ct_traces import is_trace, parse_trace
from partsym_opt.evaluation.error_rate import KEYS, ErrorRate
from partsym_opt.evaluation.results_format import (
    ENSEMBLE_SIZE,
    FINGERPRINT,
    Key,
    Label,
    Row,
    is_own_layout,
    parse_results,
    read_own_layout,
)
from partsym_opt.evaluation.stored_counts import StoredCounts, rate_of
from partsym_opt.files.text import located, read_text
from partsym_opt.files.writing import PathLike, csv_text, require_apart, require_output, write_text

TRACE = "AFF3CT"  # stands for the decoder of a trace

Results = PathLike | ErrorRate | Iterable[PathLike | ErrorRate]


def load_results(*paths: PathLike) -> list[ErrorRate]:
    """The totals of the results files and AFF3CT traces at `paths`.

    Seeds are pooled, and no frame counts twice. If one name was given to different codes at the
    same point, each gets part of its code_id.

    >>> import tempfile
    >>> from partsym_opt import simulate
    >>> job = {"channel": "bec", "at": 0.5, "max_frames": 50, "workers": 1}
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = f"{folder}/results.csv"
    ...     _ = [simulate("rm:1,3", seed=seed, output=path, **job) for seed in (0, 1)]
    ...     [rate.frames for rate in load_results(path, path)]
    [100]
    """
    rows: list[Row] = []
    traced: list[ErrorRate] = []
    for path in paths:
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"expected the name of a results file, not {shown(path)}")
        with located(path):
            if is_own_layout(path):
                rows += read_own_layout(path)
            elif is_trace(text := read_text(path)):
                trace = parse_trace(text)
                name = trace.title or Path(path).stem
                for point, frames, errors in trace.points:
                    traced.append(ErrorRate(name, trace.channel, point, TRACE, frames, errors, 0))
            else:
                rows += parse_results(text)[0]
    return [*_pooled(StoredCounts(rows)), *dict.fromkeys(traced)]


def rates(results: Results, output: PathLike | None = None) -> list[ErrorRate]:
    """One row for each point of each curve, with its rate and its interval.

    `results` are results files, AFF3CT traces, rows from `simulate`, or a list of any of those.
    The rows of a curve stand together, by ascending point. `output` is a CSV file to write them
    to, with the keys of `ErrorRate.to_dict` as its columns.

    >>> mine = [ErrorRate("mine", "awgn", point, "sc", 1000, 9, 0) for point in (2.0, 1.0)]
    >>> [(rate.point, rate.fer) for rate in rates(mine)]
    [(1.0, 0.009), (2.0, 0.009)]
    """
    if hasattr(results, "columns"):  # its column names would be taken for files
        raise InputError("expected rows from simulate or rates, or file names, not a DataFrame")
    single = isinstance(results, str | os.PathLike) or not isinstance(results, Iterable)
    given: list[PathLike | ErrorRate] = [results] if single else list(results)  # type: ignore
    paths = [one for one in given if not isinstance(one, ErrorRate)]
    if output is not None:
        require_output(output, "table")
    found = [one for one in given if isinstance(one, ErrorRate)] + load_results(*paths)
    curves: dict[tuple[str, str, str], list[ErrorRate]] = {}
    for rate in found:
        curves.setdefault((rate.code, rate.channel, rate.decoder), []).append(rate)
    rows = [rate for curve in curves.values() for rate in sorted(curve, key=lambda r: r.point)]
    if output is not None:
        for path in paths:
            require_apart(output, path)
        write_text(output, rates_csv(rows))
    return rows


def rates_csv(rows: Iterable[ErrorRate]) -> str:
    return csv_text([KEYS, *(list(rate.to_dict().values()) for rate in rows)])


def _pooled(stored: StoredCounts) -> Iterator[ErrorRate]:
    codes: dict[tuple[str, str, float], set[str]] = {}
    for label, key in stored.labels:
        codes.setdefault((label.name, key.channel, key.point), set()).add(key.code_id)
    reused = {name for (name, _, _), identities in codes.items() if len(identities) > 1}
    pooled: dict[tuple[str, str, float, str], dict[Key, Label]] = {}
    for label, key in stored.labels:
        if len(stored.noted(key, FINGERPRINT)) > 1:
            raise InputError(
                f"the results hold different decoders named {key.decoder} for {label.name}, whose"
                " counts cannot be pooled; rename one of them in its file"
            )
        name = f"{label.name} ({key.code_id[:7]})" if label.name in reused else label.name
        pooled.setdefault((name, *key[1:4]), {})[key] = label._replace(name=name)
    for seeds in pooled.values():
        key, label = next(iter(seeds.items()))
        size = min(map(int, stored.noted(key, ENSEMBLE_SIZE)), default=None)
        if (rate := rate_of(label, list(seeds), stored.counts, size)).frames:
            yield rate
